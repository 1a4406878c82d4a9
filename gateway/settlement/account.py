"""A participant's account: what it was due, what has moved, and by which statement entry."""

from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from sqlalchemy import select

from gateway.engine.transaction import Transaction, slices
from gateway.parties import register
from gateway.payments import book
from gateway.payments.book import ZERO, PaymentState, PaymentType, payments
from gateway.payments.entries import entries
from gateway.settlement.tables import dues


@dataclass(frozen=True)
class AccountLine:
    """As the participant sees it: above zero is in its favour. A zero `balance` is all settled.

    `amount` is the note's net or the payment's face. `counts` is what it adds to the balance.
    """

    period: str
    what: str
    version: int | None
    amount: Decimal
    counts: Decimal
    balance: Decimal
    reference: str | None = None
    state: str | None = None
    reason: str | None = None
    booked_on: date | None = None
    entry: int | None = None
    bank_reference: str | None = None
    message: int | None = None
    """The trades, or the statement with the entry."""
    return_entry: int | None = None


def account(tx: Transaction, participant: str, month: date | None = None) -> list[AccountLine]:
    """By period. With a `month`, the balance starts at zero with it."""
    register.require_participant(tx, participant)
    prefix = f"{month:%Y-%m}" if month else ""
    owed = tx.execute(select(dues).where(dues.c.participant == participant)).all()
    owed = sorted((due for due in owed if due.period.startswith(prefix)), key=lambda d: d.period)
    moved: dict[str | None, list[book.Payment]] = {}
    for payment in book.load(tx, payments.c.participant == participant):
        if payment.state != PaymentState.CANCELLED:
            moved.setdefault(payment.period, []).append(payment)
    shown = {p.entry for due in owed for p in moved.get(due.period, ()) if p.entry}
    query = select(*entries.c["id", "bank_reference", "message"])
    booked = {
        e.id: e for some in slices(shown) for e in tx.execute(query.where(entries.c.id.in_(some)))
    }

    lines, balance = [], ZERO
    for due in owed:
        if due.day:
            balance += due.net
            figures = due.version, due.net, due.net, balance
            lines.append(AccountLine(due.period, "note", *figures, message=due.origin))
        for payment in moved.get(due.period, ()):
            balance += payment.settled
            entry, is_received = booked.get(payment.entry), payment.type == PaymentType.TRANSFER
            lines.append(
                AccountLine(
                    due.period,
                    payment.type,
                    payment.version,
                    payment.booked or payment.expected if is_received else payment.expected,
                    payment.settled,
                    balance,
                    payment.reference,
                    payment.state,
                    payment.reason,
                    payment.booked_on,
                    payment.entry,
                    entry.bank_reference if entry else None,
                    entry.message if entry else None,
                    payment.return_entry,
                )
            )
    return lines
