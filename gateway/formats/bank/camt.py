"""Reads camt.052, camt.053 and camt.054, one entry at a time so that a large file stays small."""

from collections.abc import Sequence
from datetime import UTC, date, datetime
from functools import partial

from gateway.formats import xml
from gateway.formats.bank import messages
from gateway.formats.bank.accounts import account_id
from gateway.formats.bank.camt_entries import Heading, read_entry
from gateway.formats.bank.model import Balance, Entry, Statement
from gateway.formats.bank.notes import Notes
from gateway.formats.bank.parts import Part
from gateway.formats.bank.statements import reading_of
from gateway.formats.problems import Problem, Rejected
from gateway.formats.reading import File, Reader, Reading

_STATEMENTS = ("Rpt", "Stmt", "Ntfctn")
_BOOKED_BALANCES = ("OPBD", "PRCD", "CLBD", "ITBD")
_NO_TIME = datetime.min.replace(tzinfo=UTC)


def _read(kind: str, file: File) -> Reading[tuple[Statement, ...]]:
    walk = _Walk()
    for element in messages.stream(kind, file, "Ntry", *_STATEMENTS):
        name = xml.local_name(element)
        if name == "Ntry":
            walk.add_entry(element)
        elif name in _STATEMENTS:
            walk.end_statement(element)
        else:
            message = element
    if walk.problems:
        raise Rejected(*walk.problems)
    if not walk.statements:
        raise Rejected(Problem("it holds no account's statement", xml.place(message)))
    reading = reading_of(walk.statements, walk.statements[-1].closing, walk.notes)
    # Last, so that a flood of these cannot push out a statement that does not add up.
    walk.notes.extend(messages.deviations(kind, message, file))
    return Reading(reading.document, reading.summary, walk.notes.told())


class _Walk:
    """One pass over a file. It goes on past a faulty entry, to list them all."""

    def __init__(self) -> None:
        self.statements: list[Statement] = []
        self.problems: list[Problem] = []
        self.notes = Notes()
        self._heading: Heading | None = None
        self._entries: list[Entry] = []
        self._count = 0
        self._group_header: tuple[xml.Element, Part] | None = None

    def add_entry(self, element: xml.Element) -> None:
        statement = _parent(element, *_STATEMENTS)
        self._heading = self._heading or _heading(Part(statement), self._header_of(statement))
        self._count += 1
        entry = Part(element, f"entry {self._count}")
        try:
            self._entries.append(read_entry(entry, self._heading, self.notes))
        except Rejected as rejection:
            self.problems += rejection.problems
        element.clear()
        # The parser may still append after this entry, so only the one before it can go.
        if (before := element.getprevious()) is not None and before.tag == element.tag:
            statement.remove(before)

    def end_statement(self, element: xml.Element) -> None:
        part = Part(element)
        statement = _statement(part, self._header_of(element), tuple(self._entries))
        if not part.text("Id"):
            self.notes.add("the statement has no id", part.place)
        count = part.number("TxsSummry/TtlNtries/NbOfNtries")
        if count not in (None, self._count) and statement.page == 1 and statement.last_page:
            cause = f"its summary counts {count} entries, but it lists {self._count}"
            self.notes.add(cause, part.place)
        self.statements.append(statement)
        self._heading, self._entries, self._count = None, [], 0

    def _header_of(self, statement: xml.Element) -> Part:
        message = _parent(statement, *messages.MESSAGES.values())
        if self._group_header is None or self._group_header[0] is not message:
            self._group_header = message, Part(message)
        return self._group_header[1]


def _parent(element: xml.Element, *names: str) -> xml.Element:
    """Money in a place where the schema has none is neither counted nor passed over."""
    parent = element.getparent()
    if parent is None or xml.local_name(parent) not in names:
        cause = f"this {xml.local_name(element)} stands where the format has none"
        raise Rejected(Problem(cause, xml.place(element)))
    return parent


def _heading(statement: Part, message: Part) -> Heading:
    account = account_id(statement.text("Acct/Id/IBAN", "Acct/Id/Othr/Id", "Acct/Id"))
    if not account:
        raise statement.refusal("the statement names no account (Acct/Id)")
    balances = _booked_balances(statement)
    stated = (b.currency for code in _BOOKED_BALANCES for b in balances[code])
    currency = statement.code("Acct/Ccy") or next(stated, None)
    return Heading(account, currency, _day(statement, message, balances["CLBD"]))


def _day(statement: Part, message: Part, closing: Sequence[Balance]) -> date | None:
    if closing:
        return closing[-1].day
    when = (
        statement.when("FrToDt/ToDtTm")
        or statement.when("CreDtTm")
        or message.when("GrpHdr/CreDtTm")
    )
    return when.day if when else None


def _statement(statement: Part, message: Part, entries: tuple[Entry, ...]) -> Statement:
    account, currency, _ = _heading(statement, message)
    balances = _booked_balances(statement)
    page, last_page = _pagination(statement, message)
    return Statement(
        id=statement.text("Id") or message.text("GrpHdr/MsgId"),
        account=account,
        currency=currency,
        entries=entries,
        fingerprint="",
        number=statement.number("ElctrncSeqNb") or statement.number("LglSeqNb") or None,
        page=page,
        last_page=last_page,
        created=statement.moment("CreDtTm") or message.moment("GrpHdr/CreDtTm"),
        start=statement.moment("FrToDt/FrDtTm"),
        end=statement.moment("FrToDt/ToDtTm"),
        opening=_first(balances["OPBD"] or balances["PRCD"], currency),
        closing=_first(balances["CLBD"][::-1], currency),
        interim=_first(balances["ITBD"][::-1], currency),
        place=statement.place,
    )


def _pagination(statement: Part, message: Part) -> tuple[int, bool]:
    own = [(statement, f"{name}Pgntn") for name in _STATEMENTS]
    for part, path in [*own, (message, "GrpHdr/MsgPgntn")]:
        if part.has(path):
            return part.number(f"{path}/PgNb") or 1, part.truth(f"{path}/LastPgInd") is not False
    return 1, True


def _booked_balances(statement: Part) -> dict[str, list[Balance]]:
    """By type, oldest first."""
    found: dict[str, list[Balance]] = {code: [] for code in _BOOKED_BALANCES}
    for part in statement.parts("Bal"):
        if (code := part.code("Tp/CdOrPrtry/Cd", "Tp/CdOrPrtry/Prtry", "Tp/Cd")) in found:
            amount, currency = part.signed_money("balance", statement.code("Acct/Ccy") or None)
            if (when := part.when("Dt")) is None:
                raise part.refusal("the balance has no date (Dt)")
            found[code].append(Balance(amount, currency, *when))
    for balances in found.values():
        balances.sort(key=lambda balance: (balance.day, balance.time or _NO_TIME))
    return found


def _first(balances: Sequence[Balance], currency: str | None) -> Balance | None:
    """A bank may repeat a balance as its worth in another currency."""
    return min(balances, key=lambda balance: balance.currency != currency, default=None)


READERS = tuple(
    Reader(kind, partial(messages.match, kind), partial(_read, kind), streams=True)
    for kind in ("camt.052", "camt.053", "camt.054")
)
