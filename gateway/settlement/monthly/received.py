"""Awaits the participants' own invoices, and checks them against the summary (6.18.4)."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date, datetime
from decimal import Decimal
from typing import Any

from sqlalchemy import select

from gateway.calendar import DAY, last_of_month, romanian_date
from gateway.engine import alerts, obligations
from gateway.engine.obligations import Obligation
from gateway.engine.procedure import Case, Duplicate
from gateway.engine.schema import ObligationState, Record, messages
from gateway.engine.transaction import Transaction
from gateway.errors import NotPossible
from gateway.formats.invoices import ReceivedInvoice
from gateway.formats.problems import Problem, Rejected, printable
from gateway.parties import register
from gateway.payments.book import RON, ZERO
from gateway.settlement.monthly import comparing, figures, stages
from gateway.settlement.monthly.charges import Subject
from gateway.settlement.monthly.comparing import Part
from gateway.settlement.monthly.figures import Figures
from gateway.settlement.monthly.tables import months, received_invoices
from gateway.settlement.monthly.timetable import Timetable

YEARS = range(2000, 2100)

_AWAIT, _AWAIT_ORIGINAL = "await an invoice", "await an original"
_DIFFERS = "invoice-differs"


@dataclass(frozen=True)
class Entered:
    """An invoice as staff type it. A credit note's figures are below zero."""

    participant: str
    number: str
    month: date
    subject: Subject
    energy: Decimal
    net: Decimal
    vat: Decimal
    dated: date | None = None
    is_original: bool = False


@dataclass(frozen=True)
class Received:
    operator_tax_id: str
    timetable: Timetable

    def accept(self, case: Case, invoice: ReceivedInvoice) -> str:
        """An e-Factura invoice is the original."""
        tx = case.tx
        code = self._seller(case, invoice)
        if invoice.currency != RON:
            raise Rejected(
                Problem(f"it is in {invoice.currency}, and the notes are settled in RON")
            )
        for day in invoice.issued, *(invoice.period or ()):
            if day.year not in YEARS:
                raise Rejected(Problem(f"its date {day} cannot be right"))
        month = _month_of(tx, code, invoice)
        if (known := _numbered(tx, code, invoice.number, month)) and known.fingerprint:
            if known.fingerprint == invoice.fingerprint:
                raise Duplicate(f"message {known.message} has the same invoice")
            cause = (
                f"conflict: message {known.message} has invoice {known.number} with other content"
            )
            raise Rejected(Problem(cause))
        parts = comparing.parts_of(invoice, comparing.expected(_figures(tx, month, code).turnover))
        tx.change(messages, case.message, party=code)
        amounts = {"vat": invoice.vat, "total": invoice.total, "is_original": True}
        origin = {"fingerprint": invoice.fingerprint, "message": case.message}
        return self._enter(tx, code, invoice.number, month, invoice.issued, parts, amounts | origin)

    def enter(self, tx: Transaction, typed: Entered, reason: str) -> str:
        """Entering a number again mends what was typed, or records its original."""
        register.require_participant(tx, typed.participant)
        known = _numbered(tx, typed.participant, typed.number, typed.month)
        if known and known.fingerprint:
            raise NotPossible(f"Message {known.message} has brought invoice {known.number} itself.")
        if not typed.number.strip() or any(x != round(x, 2) for x in (typed.net, typed.vat)):
            raise NotPossible("An invoice needs a number, and amounts with two decimals at most.")
        if typed.energy != round(typed.energy, 3):
            raise NotPossible("A quantity in MWh has three decimals at most.")
        is_original = typed.is_original or bool(known and known.is_original)
        text = self._enter(
            tx,
            typed.participant,
            typed.number,
            typed.month,
            typed.dated or last_of_month(typed.month),
            {typed.subject: Part(typed.energy, typed.net + ZERO)},
            {"vat": typed.vat, "total": typed.net + typed.vat, "is_original": is_original},
        )
        text = f"Entered: {text}."
        tx.log("invoice-entered", f"{text} Reason: {reason}", party=typed.participant)
        return text

    def record_original(self, tx: Transaction, participant: str, number: str, reason: str) -> str:
        register.require_participant(tx, participant)
        if (row := _numbered(tx, participant, number)) is None:
            raise NotPossible(f"No invoice {_kept(number)} of {participant} has been entered.")
        if row.is_original:
            raise NotPossible(f"The original of {row.number} has come already.")
        tx.change(received_invoices, row.id, is_original=True)
        obligations.meet(tx, _AWAIT_ORIGINAL, str(row.id), None)
        text = f"The original of invoice {row.number} of {participant} has come."
        tx.log("invoice-entered", f"{text} Reason: {reason}", party=participant)
        return text

    def expect(self, tx: Transaction, bill: Record, now: Figures) -> None:
        """After a correction, what it has invoiced no longer agrees until it corrects that too."""
        month, code = bill.month, bill.participant
        come = {subject for row in of_month(tx, month, code) for subject in row.parts}
        corrected_on = romanian_date(tx.now) if stages.is_correction(bill) else None
        due = self.timetable.invoices_by(month, corrected_on)
        for subject in Subject:
            key = f"{month} {code} {subject}"
            if subject not in comparing.expected(now.turnover):
                obligations.drop(tx, _AWAIT, key, "The corrected notes leave nothing to invoice.")
            elif subject not in come:
                text = f"the {subject} invoice for {month:%Y-%m}"
                obligations.renew(tx, _awaited(_AWAIT, key, text, code, due))
        _check(tx, month, code, now)

    def _enter(
        self,
        tx: Transaction,
        code: str,
        number: str,
        month: date,
        dated: date,
        parts: Mapping[Subject, Part],
        more: Mapping[str, Any],
    ) -> str:
        stored = {
            s: [None if p.energy is None else str(p.energy), str(p.net)] for s, p in parts.items()
        }
        columns = {"month": month, "dated": dated, "parts": stored, **more}
        if known := _numbered(tx, code, number, month):
            tx.change(received_invoices, row := known.id, **columns)
        else:
            row = tx.insert(received_invoices, participant=code, number=_kept(number), **columns)
        message = more.get("message")
        for subject in parts:
            obligations.meet(tx, _AWAIT, f"{month} {code} {subject}", message)
        if more["is_original"]:
            obligations.meet(tx, _AWAIT_ORIGINAL, str(row), message)
        else:
            text = f"the original of invoice {_kept(number)}"
            due = self.timetable.originals_by(month)
            if dated > last_of_month(month):  # It follows a correction.
                due = max(due, self.timetable.correct_by(dated))
            obligations.ensure(tx, _awaited(_AWAIT_ORIGINAL, str(row), text, code, due))
        if known:
            _await_again(tx, known)
        if known and known.month != month and _is_closed(tx, known.month):
            _check(tx, known.month, code, _figures(tx, known.month, code))
        what = f"it is invoice {_kept(number)} of {code} for {month:%Y-%m}"
        if not _is_closed(tx, month):
            return f"{what}, and is checked when that month closes"
        found = _check(tx, month, code, _figures(tx, month, code))
        return f"{what}, and {found}" if found else f"{what}, and agrees with the summary"

    def _seller(self, case: Case, invoice: ReceivedInvoice) -> str:
        if _bare(self.operator_tax_id) not in map(_bare, invoice.buyer_ids):
            buyer = " or ".join(invoice.buyer_ids) or "nobody with a tax id"
            raise Rejected(Problem(f"it is addressed to {buyer}, not to {self.operator_tax_id}"))
        ids = set(map(_bare, invoice.seller_ids))
        sellers = {
            code
            for code, states in register.history(case.tx, register.participants).items()
            if any(_bare(columns["tax_id"]) in ids for columns, _ in states.values())
        }
        if case.parties and not sellers & case.parties:
            cause = f"it came from {min(case.parties)}, who can send only its own invoices"
        elif len(found := sellers & case.parties or sellers) == 1:
            return found.pop()
        elif found:
            cause = f"{' and '.join(sorted(found))} share its seller's tax id, so enter it by hand"
        else:
            cause = f"its seller, {invoice.seller_name}, has the tax id of no participant"
        raise Rejected(Problem(cause))


def of_month(tx: Transaction, month: date, participant: str) -> list[Record]:
    its = received_invoices.c.month == month, received_invoices.c.participant == participant
    return sorted(tx.execute(select(received_invoices).where(*its)), key=lambda row: row.id)


def is_awaited(tx: Transaction, bill: Record) -> bool:
    """Whether an invoice has yet to come, and is not late."""
    found = (obligations.find(tx, _AWAIT, f"{bill.month} {bill.participant} {s}") for s in Subject)
    return any(row and row.state == ObligationState.OPEN and tx.now <= row.due for row in found)


def _await_again(tx: Transaction, before: Record) -> None:
    """What was entered under the wrong month or subject has not come after all."""
    month, code = before.month, before.participant
    come = {subject for row in of_month(tx, month, code) for subject in row.parts}
    for subject in sorted(before.parts.keys() - come):
        row = obligations.find(tx, _AWAIT, f"{month} {code} {subject}")
        if row and row.state == ObligationState.MET:
            obligations.move(tx, row, row.due, f"{before.number} was entered by mistake.")


def _is_closed(tx: Transaction, month: date) -> bool:
    return tx.execute(select(months.c.id).where(months.c.month == month)).first() is not None


def _check(tx: Transaction, month: date, code: str, now: Figures) -> str | None:
    rows, subject = of_month(tx, month, code), f"{month} {code}"
    found = "; ".join(comparing.differences(rows, now.notes)) or None
    if rows and all(row.differences == found for row in rows):
        return found
    for row in rows:
        tx.change(received_invoices, row.id, differences=found)
    alerts.close(tx, _DIFFERS, subject, "its invoices have been checked again")
    if found:
        numbers = ", ".join(row.number for row in rows)
        text = (
            f"What {code} has invoiced for {month:%Y-%m} ({numbers}) differs from its summary: "
            f"{found}. Ask it for a correction. Regularisation goes by the notes meanwhile."
        )
        alerts.report(tx, alerts.Alert(_DIFFERS, subject, text))
    return found


def _month_of(tx: Transaction, code: str, invoice: ReceivedInvoice) -> date:
    """It should bear its month's last date. One that is dated early is for the month before."""
    if invoice.period:
        # Its middle, since in Romanian hours or in UTC a month may start or end a day off.
        first, last = invoice.period
        return (first + (last - first) / 2).replace(day=1)
    if corrected := next(filter(None, (_numbered(tx, code, n) for n in invoice.corrects)), None):
        month: date = corrected.month
        return month
    month = invoice.issued.replace(day=1)
    return month if invoice.issued.day > 20 else (month - DAY).replace(day=1)


def _awaited(duty: str, key: str, text: str, code: str, due: datetime) -> Obligation:
    return Obligation(duty, key, text, code, due, awaited=True, alarm="invoice-missing")


def _figures(tx: Transaction, month: date, code: str) -> Figures:
    return figures.of_month(tx, month, [code]).get(code, figures.NOTHING)


def _numbered(tx: Transaction, code: str, number: str, month: date | None = None) -> Record | None:
    """That of the month's year, since numbering may start again each year. Else the latest."""
    same = received_invoices.c.participant == code, received_invoices.c.number == _kept(number)
    rows = tx.execute(select(received_invoices).where(*same).order_by(received_invoices.c.month))
    found = [row for row in rows if month is None or row.month.year == month.year]
    return found[-1] if found else None


def _kept(number: str) -> str:
    return printable(" ".join(number.upper().split()))


def _bare(tax_id: str) -> str:
    return "".join(tax_id.upper().split()).removeprefix("RO")
