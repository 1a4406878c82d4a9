"""Reads ready-made pain.008 and pain.001 files, strictly, since they go on to the bank as is."""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal
from functools import cache
from typing import TypeVar

from gateway.formats import identifiers, xml
from gateway.formats.pain import rules
from gateway.formats.pain.characters import require_plain
from gateway.formats.pain.model import Account, Initiation, Mandate, Transaction
from gateway.formats.pain.schemas import NAMESPACE_PREFIX, schema_problems
from gateway.formats.problems import Problem, Rejected
from gateway.formats.reading import File, Reader, Reading

T = TypeVar("T")


@dataclass(frozen=True)
class _Layout:
    """The names in which a file of debits and a file of orders differ."""

    kind: str
    message: str
    entry: str
    amount: str
    date: str
    own_role: str
    other_role: str
    total_column: str

    def match(self, file: File) -> float:
        root = file.root
        if root is None or xml.local_name(root) != "Document":
            return 0
        return float(f":{self.kind}." in str(root.tag) or _find(root, self.message) is not None)

    def read(self, file: File) -> Reading[Initiation]:
        root = xml.parse(file.data) if file.root is None else file.root
        version = self._version(root)
        walk = _Walk(self, schema_problems(root, version, file.resources))
        message_id, transactions = walk.message(root)
        if walk.findings.problems:
            raise Rejected(*_by_line(walk.findings.problems))
        own_accounts = tuple(dict.fromkeys(walk.own_accounts))
        return Reading(
            Initiation(message_id, version, transactions, own_accounts, xml.fingerprint(root)),
            {
                "id": message_id,
                "version": version,
                "transactions": len(transactions),
                self.total_column: f"{sum(t.amount for t in transactions):.2f}",
            },
            _by_line(walk.notes.problems),
        )

    def _version(self, root: xml.Element) -> str:
        namespace = str(root.tag).rpartition("}")[0].removeprefix("{")
        if re.fullmatch(re.escape(NAMESPACE_PREFIX + self.kind) + r"\.\d{3}\.\d\d", namespace):
            return namespace.removeprefix(NAMESPACE_PREFIX)
        found = f"the namespace {namespace}" if namespace else "no namespace"
        cause = f"it has {found}, where {NAMESPACE_PREFIX}{self.kind} and a version are needed"
        raise Rejected(Problem(cause, xml.place(root)))


class _Walk:
    """One pass over a file. It goes on past any fault, the schema's too, to list them all."""

    def __init__(self, layout: _Layout, schema_problems: list[Problem]) -> None:
        self.layout = layout
        self.findings = rules.Findings()
        self.findings.problems += schema_problems
        self.notes = rules.Findings()
        self.own_accounts: list[str] = []
        self._scheme: str | None = None
        self._iban = cache(identifiers.iban)

    def message(self, root: xml.Element) -> tuple[str, tuple[Transaction, ...]]:
        message = self._required(root, self.layout.message)
        if message is None:
            return "", ()
        message_id = self._value(message, "GrpHdr/MsgId", _message_id)
        transactions: list[Transaction] = []
        amounts: list[Decimal | None] = []
        for batch in message.iterchildren("{*}PmtInf"):
            entries = list(batch.iterchildren("{*}" + self.layout.entry))
            transactions += self._batch(batch, entries)
            in_batch = [_number(_text(entry, self.layout.amount)) for entry in entries]
            self._check_totals(batch, in_batch, "batch")
            amounts += in_batch
        if (header := _find(message, "GrpHdr")) is not None:
            self._check_totals(header, amounts, "file")
        if not amounts:
            self.findings.add("the file holds no transaction", xml.place(message))
        for creditor_id in message.iter("{*}CdtrSchmeId"):
            self._note(_find(creditor_id, "Id/PrvtId/Othr/Id"), identifiers.creditor_id)
        for text in message.iter("{*}MsgId", "{*}PmtInfId", "{*}Nm", "{*}Ustrd"):
            self._note(text, require_plain)
        return message_id or "", tuple(transactions)

    def _batch(self, batch: xml.Element, entries: list[xml.Element]) -> Iterator[Transaction]:
        own = self._required(batch, f"{self.layout.own_role}Acct/Id/IBAN")
        account = "" if own is None else (own.text or "").upper()
        if own is not None:
            self.own_accounts.append(account)
            self._note(own, identifiers.iban)
        day = self._value(batch, self.layout.date, _date)
        scheme = _find(batch, "PmtTpInf/LclInstrm/Cd")
        batch_id = _text(batch, "PmtInfId")
        for entry in entries:
            if transaction := self._transaction(entry, day, scheme):
                yield replace(transaction, batch=batch_id, own_account=account)

    def _transaction(
        self, entry: xml.Element, day: date | None, batch_scheme: xml.Element | None
    ) -> Transaction | None:
        reference = self._required(entry, "PmtId/EndToEndId")
        if reference is not None:
            self.findings.claim(reference.text or "", xml.place(reference))
        amount = self._value(entry, self.layout.amount, _amount)
        counterparty = self._counterparty(entry)
        mandate = self._mandate(entry, batch_scheme) if self.layout is _DEBITS else None
        instructed = _find(entry, self.layout.amount)
        if reference is None or instructed is None or not (day and amount and counterparty):
            return None
        return Transaction(
            reference.text or "",
            amount,
            instructed.get("Ccy", ""),
            day,
            _details(entry),
            counterparty,
            mandate,
            xml.place(entry),
        )

    def _counterparty(self, entry: xml.Element) -> Account | None:
        role = self.layout.other_role
        iban = self._value(entry, f"{role}Acct/Id/IBAN", self._iban)
        bank = f"{role}Agt/FinInstnId"
        bic = _text(entry, f"{bank}/BICFI") or _text(entry, f"{bank}/BIC") or None
        return Account(_text(entry, f"{role}/Nm"), iban, bic) if iban else None

    def _mandate(self, entry: xml.Element, batch_scheme: xml.Element | None) -> Mandate | None:
        scheme = self._scheme_of(entry, batch_scheme)
        mandate = self._required(entry, "DrctDbtTx/MndtRltdInf")
        if mandate is None:
            return None
        mandate_id = self._value(mandate, "MndtId", identifiers.mandate_id)
        signed = self._value(mandate, "DtOfSgntr", _date)
        return Mandate(mandate_id, signed, scheme) if mandate_id and signed and scheme else None

    def _scheme_of(self, entry: xml.Element, batch_scheme: xml.Element | None) -> str | None:
        stated = [e for e in (batch_scheme, _find(entry, "PmtTpInf/LclInstrm/Cd")) if e is not None]
        if not stated:
            cause = "neither this debit nor its batch names CORE or B2B in PmtTpInf/LclInstrm/Cd"
            self.findings.add(cause, xml.place(entry))
        for element in stated:
            scheme = self.findings.check(rules.scheme, element.text or "", xml.place(element))
            self._scheme = self._scheme or scheme
            if scheme and scheme != self._scheme:
                cause = f"{scheme} debits cannot share a file with {self._scheme} debits"
                self.findings.add(cause, xml.place(element))
        return self._scheme

    def _check_totals(
        self, parent: xml.Element, amounts: Sequence[Decimal | None], scope: str
    ) -> None:
        known = [amount for amount in amounts if amount is not None]
        count, total = _find(parent, "NbOfTxs"), _find(parent, "CtrlSum")
        if count is not None and _number(count.text or "") != len(amounts):
            cause = f"NbOfTxs says {count.text}, but the {scope} holds {len(amounts)}"
            self.findings.add(cause, xml.place(count))
        if total is None or len(known) < len(amounts):
            return
        if _number(total.text or "") != sum(known):
            cause = f"CtrlSum says {total.text}, but the {scope}'s amounts add up to {sum(known)}"
            self.findings.add(cause, xml.place(total))

    def _required(self, parent: xml.Element, path: str) -> xml.Element | None:
        element = _find(parent, path)
        if element is None:
            self.findings.add(f"{xml.local_name(parent)} has no {path}", xml.place(parent))
        return element

    def _value(self, parent: xml.Element, path: str, rule: Callable[[str], T]) -> T | None:
        element = self._required(parent, path)
        if element is None:
            return None
        # A later version wraps a date in Dt or DtTm.
        text = (element[0] if len(element) else element).text or ""
        return self.findings.check(rule, text, xml.place(element))

    def _note(self, element: xml.Element | None, rule: Callable[[str], str]) -> None:
        if element is not None:
            self.notes.check(rule, element.text or "", xml.place(element))


def _find(parent: xml.Element, path: str) -> xml.Element | None:
    for tag in _tags(path):
        child = next(parent.iterchildren(tag), None)
        if child is None:
            return None
        parent = child
    return parent


@cache
def _tags(path: str) -> tuple[str, ...]:
    return tuple("{*}" + name for name in path.split("/"))


def _text(parent: xml.Element, path: str) -> str:
    element = _find(parent, path)
    return "" if element is None else (element.text or "").strip()


def _details(entry: xml.Element) -> str:
    lines = (line.text or "" for line in entry.iter("{*}Ustrd"))
    return " ".join(lines).strip() or _text(entry, "RmtInf/Strd/CdtrRefInf/Ref")


def _message_id(text: str) -> str:
    if not text.strip():
        raise ValueError("MsgId is blank, so the bank's answer could not name this file")
    return text.strip()


def _number(text: str) -> Decimal | None:
    return Decimal(text) if re.fullmatch(r"\s*[+-]?(\d+\.?\d*|\.\d+)\s*", text, re.ASCII) else None


def _amount(text: str) -> Decimal:
    if (number := _number(text)) is None:
        raise ValueError(f"{text!r} is not an amount such as 1234.56")
    return rules.amount(number)


def _date(text: str) -> date:
    """The day as written, whatever time or zone follows it."""
    try:
        return date.fromisoformat(text.strip()[:10])
    except ValueError:
        raise ValueError(f"{text!r} is not a date such as 2026-11-03") from None


def _by_line(problems: list[Problem]) -> tuple[Problem, ...]:
    """In the file's order, and each once: a batch's fault is met again with each of its debits."""
    return tuple(sorted(dict.fromkeys(problems), key=lambda p: (len(p.place), p.place)))


_DEBITS = _Layout(
    kind="pain.008",
    message="CstmrDrctDbtInitn",
    entry="DrctDbtTxInf",
    amount="InstdAmt",
    date="ReqdColltnDt",
    own_role="Cdtr",
    other_role="Dbtr",
    total_column="debits",
)
_ORDERS = _Layout(
    kind="pain.001",
    message="CstmrCdtTrfInitn",
    entry="CdtTrfTxInf",
    amount="Amt/InstdAmt",
    date="ReqdExctnDt",
    own_role="Dbtr",
    other_role="Cdtr",
    total_column="credits",
)

DEBITS: Reader[Initiation] = Reader(_DEBITS.kind, _DEBITS.match, _DEBITS.read)
ORDERS: Reader[Initiation] = Reader(_ORDERS.kind, _ORDERS.match, _ORDERS.read)
