"""The bookings on the operator's account, one line for each payment, whoever reports it."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field, fields, replace
from datetime import date, datetime
from decimal import Decimal
from enum import StrEnum

from sqlalchemy import JSON, Boolean, Column, ColumnElement, Date, ForeignKey, Table, Text, select

from gateway.engine.schema import Moment, Money, metadata, serial
from gateway.engine.transaction import Transaction
from gateway.errors import NotPossible
from gateway.formats.bank import Detail, Entry
from gateway.formats.problems import printable
from gateway.payments.book import ZERO, Payment


class EntryState(StrEnum):
    WAITING = "waiting"
    MATCHED = "matched"
    ASSIGNED = "assigned"
    SET_ASIDE = "set-aside"
    """Real, and none of our payments: a fee, interest, a cash deposit."""
    REPEATED = "repeated"
    """Money that other lines already stand for."""


entries = Table(
    "entries",
    metadata,
    serial(),
    Column("message", ForeignKey("messages.id"), nullable=False),
    Column("day", Date, nullable=False, index=True),
    Column("time", Moment),
    Column("amount", Money, nullable=False),
    Column("currency", Text, nullable=False),
    *(Column(name, Text) for name in ("bank_reference", "reference", "batch", "file")),
    *(Column(name, Text) for name in ("name", "iban", "reason")),
    Column("ours", Text, index=True),
    Column("text", Text, nullable=False),
    Column("is_return", Boolean, nullable=False),
    Column("seen", JSON, nullable=False),
    Column("within", Moment),
    Column("state", Text, nullable=False, index=True),
)


@dataclass(slots=True, kw_only=True, eq=False)
class Line:
    """`amount` is above zero for money in. What is changed here is stored by `save`."""

    id: int = 0
    message: int
    day: date
    time: datetime | None
    amount: Decimal
    currency: str
    bank_reference: str | None
    reference: str | None
    batch: str | None
    file: str | None
    name: str | None
    iban: str | None
    reason: str | None
    text: str
    is_return: bool
    ours: str | None = None
    """The reference of the payment that it names."""
    seen: dict[str, list[str | None]] = field(default_factory=dict)
    """By kind of report: the bank's reference, the statement and the page that last showed it."""
    within: datetime | None = None
    """The bank's time of the earliest statement or interim report that shows it."""
    state: str = EntryState.WAITING

    def carries(self, payment: Payment) -> bool:
        """Whether it has that payment's reference as its own, and does not just quote it."""
        return (self.reference or "").upper() == payment.reference.upper()

    def shown_at(self, as_of: datetime | None) -> None:
        self.within = min(filter(None, (self.within, as_of)), default=None)


_FIELDS = [each.name for each in fields(Line)]
_LEARNT = "bank_reference", "reference", "batch", "file", "name", "iban", "reason", "text", "ours"
_CHANGING = "id", *_LEARNT, "is_return", "seen", "within", "state"


def load(tx: Transaction, *where: ColumnElement[bool]) -> list[Line]:
    rows = tx.execute(select(*(entries.c[name] for name in _FIELDS)).where(*where))
    found = (Line(**dict(zip(_FIELDS, row, strict=True))) for row in rows)
    return sorted(found, key=lambda line: line.id)


def numbered(tx: Transaction, entry: int) -> Line:
    if found := load(tx, entries.c.id == entry):
        return found[0]
    raise NotPossible(f"There is no entry {entry}.")


def waiting(tx: Transaction) -> list[Line]:
    return load(tx, entries.c.state == EntryState.WAITING)


def enter(tx: Transaction, line: Line) -> None:
    line.id = tx.insert(entries, **{name: getattr(line, name) for name in _FIELDS})


def save(tx: Transaction, lines: Iterable[Line]) -> None:
    tx.change_many(entries, [{name: getattr(line, name) for name in _CHANGING} for line in lines])


def learn(line: Line, again: Line) -> None:
    """A second report of a booking may say more about it."""
    for name in _LEARNT:
        setattr(line, name, getattr(line, name) or getattr(again, name))
    line.is_return |= again.is_return


def lines_of(entry: Entry, message: int, known: Mapping[str, Payment]) -> list[Line]:
    """They add up to the entry, which is what was booked. `known` are the payments it names."""
    details = entry.details
    if len(details) <= 1:
        return [_line(entry, details[0] if details else Detail(), entry.amount, message)]
    amounts = list(_amounts(entry, known))
    rest = entry.amount - sum(amounts, ZERO)
    is_stated = all(detail.amount is not None for detail in details)
    if len(amounts) < len(details) or (rest and not is_stated):
        words = " ".join(word for d in details for word in (d.reference, d.text) if word)
        return [_line(entry, Detail(text=words), entry.amount, message)]
    lines = [_line(entry, *part, message) for part in zip(details, amounts, strict=True)]
    if rest:
        remainder = Detail(text="What the entry's details leave over, such as charges.")
        lines.append(_line(replace(entry, batch=None, file=None), remainder, rest, message))
    return lines


def _amounts(entry: Entry, known: Mapping[str, Payment]) -> Iterator[Decimal]:
    for detail in entry.details:
        payment = known.get(detail.reference or "")
        if (amount := detail.amount or (payment.amount if payment else None)) is not None:
            yield amount if (entry.amount > 0) != detail.opposite else -amount


def _line(entry: Entry, detail: Detail, amount: Decimal, message: int) -> Line:
    # A batch's own text names none of its payments in particular.
    texts = [detail.text] if entry.details[1:] else dict.fromkeys([detail.text, entry.text])
    return Line(
        message=message,
        day=entry.day,
        time=entry.time,
        amount=amount,
        currency=entry.currency,
        bank_reference=_kept(entry.bank_reference),
        reference=_kept(detail.reference),
        batch=_kept(detail.batch or entry.batch),
        file=_kept(entry.file),
        name=_kept(detail.name),
        iban=_kept(detail.iban),
        reason=_kept(detail.reason),
        text=printable(" ".join(filter(None, texts))),
        is_return=detail.is_return or entry.reversal,
    )


def _kept(text: str | None) -> str | None:
    return text and printable(text)
