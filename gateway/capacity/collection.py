"""Follows each invoice to its payment, with exclusion and interest if it is late (4.8.4-7)."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date, time, timedelta
from decimal import Decimal

from sqlalchemy import select

from gateway.calendar import DAY, ROMANIA, BankingCalendar, at, romanian_date
from gateway.capacity.bills import EUR
from gateway.capacity.interest import NoReferenceRate, Receipt, interest, months_after
from gateway.capacity.office import Letter, Office, market_day
from gateway.capacity.settings import CapacitySettings
from gateway.capacity.standing import Standing
from gateway.capacity.tables import Ban, InvoiceState, invoices
from gateway.engine import alerts, obligations, schema
from gateway.engine.obligations import Obligation
from gateway.engine.schema import ObligationState, Record
from gateway.engine.transaction import Transaction
from gateway.parties import register
from gateway.payments import book
from gateway.payments.book import Payment, PaymentState, PaymentType, payments

OVERDUE = "capacity-invoice-overdue"
INTEREST_OVERDUE = "capacity-interest-overdue"
NO_RATE = "reference-rate-missing"
INTEREST = "-INT"
"""Follows an invoice's number in the reference of its interest."""

_AWAIT_INTEREST = "await capacity interest"


def due_date(asked_on: date, settings: CapacitySettings, calendar: BankingCalendar) -> date:
    """A term that ends when the banks are closed runs to the next working day (4.8.5)."""
    return calendar.first_banking_day_from(asked_on + timedelta(days=settings.payment_days))


def await_payment(
    tx: Transaction, code: str, reference: str, amount: Decimal, due: date, origin: int
) -> int:
    """A statement's line that quotes the reference, with this amount, settles it."""
    payer = register.nearest_participant(tx, code, due)
    awaited = Payment(
        reference=reference,
        type=PaymentType.TRANSFER,
        participant=code,
        counterparty=payer.name,
        iban=payer.iban,
        amount=amount,
        currency=EUR,
        date=due,
        state=PaymentState.WAITING,
        origin=origin,
    )
    return book.enter(tx, awaited).id


@dataclass(frozen=True)
class Collection:
    settings: CapacitySettings
    calendar: BankingCalendar
    standing: Standing
    office: Office

    def follow_capacity_invoices(self, tx: Transaction) -> None:
        present = []
        unpaid = invoices.c.state.in_([InvoiceState.OPEN, InvoiceState.LATE])
        for invoice in tx.execute(select(invoices).where(unpaid)).all():
            receipts = _receipts(tx, invoice.payment)
            owed = invoice.total - sum(receipt.amount for receipt in receipts)
            grace = self.calendar.banking_days_after(
                invoice.due, self.settings.exclusion_grace_days
            )
            if owed <= 0:
                self.standing.end_exclusion(tx, invoice)
                try:
                    self._close(tx, invoice, receipts)
                except NoReferenceRate as lack:
                    text = (
                        f"The interest on {invoice.number} waits: capacity.reference_rates "
                        f"has no rate for {lack}."
                    )
                    present.append(alerts.Alert(NO_RATE, invoice.number, text))
            elif market_day(tx) > grace:
                if invoice.state == InvoiceState.OPEN:
                    self._exclude(tx, invoice, grace + DAY)
                text = (
                    f"{invoice.participant} still owes {owed} EUR of the capacity invoice "
                    f"{invoice.number}, which was due on {invoice.due}."
                )
                present.append(alerts.Alert(OVERDUE, invoice.number, text))
        alerts.reconcile(tx, {OVERDUE, NO_RATE}, present)

    def follow_capacity_interest(self, tx: Transaction) -> None:
        table = schema.obligations
        awaited = table.c.duty == _AWAIT_INTEREST, table.c.state == ObligationState.OPEN
        for owed in tx.execute(select(table).where(*awaited)).all():
            claim = book.named(tx, owed.subject)
            receipts = _receipts(tx, claim.id)
            if sum(receipt.amount for receipt in receipts) >= claim.amount:
                paid_on = max(receipt.day for receipt in receipts)
                obligations.close_as_met(tx, owed, at(paid_on, time(), ROMANIA), None)

    def _exclude(self, tx: Transaction, invoice: Record, starts: date) -> None:
        tx.change(invoices, invoice.id, state=InvoiceState.LATE)
        ends = months_after(starts, self.settings.exclusion_months)
        reason = f"the invoice {invoice.number}, due on {invoice.due}, is not paid"
        self.standing.ban(
            tx, invoice.participant, Ban.EXCLUSION, starts, reason, ends=ends, invoice=invoice.id
        )

    def _close(self, tx: Transaction, invoice: Record, receipts: Sequence[Receipt]) -> None:
        """The day of payment is the bank's, however late its statement has reached us (4.8.4)."""
        terms, charged = self.settings, book.ZERO
        if terms.charge_interest:
            charged = interest(
                invoice.total,
                invoice.due,
                receipts,
                reference_rates=terms.reference_rates,
                points=terms.interest_points,
                year_days=terms.year_days,
            )
        paid_on = max(receipt.day for receipt in receipts)
        tx.change(invoices, invoice.id, state=InvoiceState.PAID, paid_on=paid_on, interest=charged)
        text = f"The invoice {invoice.number}, due on {invoice.due}, was paid on {paid_on}."
        tx.log("invoice-paid", text, message=invoice.message, party=invoice.participant)
        if charged:
            self._claim(tx, invoice, paid_on, charged)

    def _claim(self, tx: Transaction, invoice: Record, paid_on: date, charged: Decimal) -> None:
        reference, points = invoice.number + INTEREST, self.settings.interest_points
        due = due_date(romanian_date(tx.now), self.settings, self.calendar)
        claim = Letter(
            f"the claim for interest on the invoice {invoice.number}",
            f"Factura {invoice.number}, scadentă la {invoice.due}, a fost achitată la {paid_on}. "
            f"Penalitățile, la dobânda de referință a BNR plus {points} puncte, sunt de {charged} "
            f"EUR. Vă rugăm să le virați în contul din factură până la {due}, "
            f"cu referința {reference}.",
            f"The invoice {invoice.number}, due on {invoice.due}, was paid on {paid_on}. "
            f"Interest at BNR's reference rate plus {points} points comes to {charged} EUR. "
            f"Please transfer it to the invoice's account by {due}, quoting {reference}.",
        )
        message = self.office.notify(tx, invoice.participant, claim, invoice.message)
        await_payment(tx, invoice.participant, reference, charged, due, message)
        # An obligation, so that staff can waive it: 4.8.6 gives the office a right, not a duty.
        owed = Obligation(
            _AWAIT_INTEREST,
            reference,
            f"the interest {reference}, {charged} EUR,",
            invoice.participant,
            self.calendar.end_of_day(due),
            awaited=True,
            alarm=INTEREST_OVERDUE,
        )
        obligations.ensure(tx, owed)


def _receipts(tx: Transaction, awaited: int) -> list[Receipt]:
    """The awaited transfer, and whatever else staff have assigned towards it."""
    related = (payments.c.id == awaited) | (payments.c.follows == awaited)
    booked = book.load(tx, related)
    return [
        Receipt(each.booked_on, each.settled) for each in booked if each.booked_on and each.settled
    ]
