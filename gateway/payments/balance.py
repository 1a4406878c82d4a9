"""How much of the operator's account is known to be free to pay out."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta
from decimal import Decimal

from sqlalchemy import (
    Boolean,
    Column,
    ColumnElement,
    Date,
    ForeignKey,
    Index,
    Integer,
    Table,
    Text,
    exists,
    false,
    func,
    select,
)

from gateway.calendar import DAY, ROMANIA, at
from gateway.engine.schema import DeliveryState, Moment, Money, deliveries, metadata, serial
from gateway.engine.transaction import Transaction
from gateway.payments.book import LIVE, RON, ZERO, PaymentState, PaymentType, payments
from gateway.payments.entries import EntryState, entries

statements = Table(
    "statements",
    metadata,
    serial(),
    Column("message", ForeignKey("messages.id"), nullable=False),
    *(Column(name, Text, nullable=False) for name in ("kind", "name", "fingerprint")),
    *(Column(name, Integer, nullable=False) for name in ("number", "page", "entries")),
    Column("day", Date, nullable=False, index=True),
    Column("as_of", Moment, nullable=False),
    Column("opening", Money),
    Column("moved", Money, nullable=False),  # the sum of its booked entries in RON
    Column("ending", Money),
    Column("is_balance", Boolean, nullable=False),  # whether `ending` is the account's, in RON
    Column("closes_day", Boolean, nullable=False),
    Index(None, "is_balance", "as_of"),
    Index(None, "closes_day", "day"),
)


@dataclass(frozen=True)
class Balance:
    """The booked balance that is latest by the bank's time, and what is known to leave it."""

    statement: int
    day: date
    as_of: datetime
    booked: Decimal
    later_outflows: Decimal
    """Booked since, recorded by staff as booked since, or announced as a return."""
    live_orders: Decimal

    @property
    def free(self) -> Decimal:
        return self.booked - self.later_outflows - self.live_orders


def days_end(day: date) -> datetime:
    """The bank's time of a balance that holds all of that day."""
    return at(day + DAY, time(), ROMANIA) - timedelta(seconds=1)


def latest(tx: Transaction) -> Balance | None:
    newest_first = (c.desc() for c in statements.c["as_of", "closes_day", "number", "entries"])
    # Of two that nothing else tells apart, the lower is the safe one.
    query = select(statements).where(statements.c.is_balance)
    row = tx.execute(query.order_by(*newest_first, statements.c.ending).limit(1)).first()
    if row is None:
        return None
    outflows = _sum(tx, entries.c.amount, entries.c.amount < ZERO, *_later(row.day, row.as_of))
    ours = payments.c.currency == RON, ~payments.c.elsewhere
    # Without the statement of its day, a debit may be in the balance though no entry shows it.
    may_be_unseen = (
        payments.c.booked.is_(None)
        & (payments.c.type == PaymentType.DEBIT)
        & (payments.c.date <= row.day)
        & ~exists().where(statements.c.day == payments.c.date, statements.c.closes_day)
    )
    coming_back = func.coalesce(payments.c.booked, payments.c.amount)
    returns_to_come = (
        payments.c.state == PaymentState.RETURNED,
        (payments.c.booked > ZERO) | may_be_unseen,
        payments.c.return_entry.is_(None),
        # A return with charges is among the bookings already, whatever staff make of its entry.
        ~exists().where(entries.c.ours == payments.c.reference, entries.c.amount <= -coming_back),
    )
    first_open_day = row.day + DAY if _is_days_end(row.day, row.as_of) else row.day
    by_word = payments.c.booked_on >= first_open_day, payments.c.entry.is_(None)
    outflows += _sum(tx, payments.c.booked, *ours, *by_word, payments.c.booked < ZERO)
    # An order that is held for lack of funds must not keep those funds from the sellers.
    held_for_funds = exists().where(
        deliveries.c.message == payments.c.file,
        deliveries.c.state.concat("") == DeliveryState.HELD,
        deliveries.c.detail.is_not(None),
    )
    live = payments.c.state.in_(LIVE), payments.c.type == PaymentType.ORDER
    return Balance(
        row.message,
        row.day,
        row.as_of,
        row.ending,
        _sum(tx, coming_back, *ours, *returns_to_come) - outflows,
        _sum(tx, payments.c.amount, *ours, *live, payments.c.file.is_not(None), ~held_for_funds),
    )


def booked_since(tx: Transaction, balance: Balance, lines: Iterable[int]) -> Decimal:
    """What these lines have brought in that the balance does not hold yet."""
    later = _later(balance.day, balance.as_of)
    return _sum(tx, entries.c.amount, entries.c.id.in_(list(lines)), *later)


def _later(day: date, as_of: datetime) -> tuple[ColumnElement[bool], ...]:
    in_the_day = entries.c.time.is_(None) | (entries.c.time > as_of)
    same_day = false() if _is_days_end(day, as_of) else in_the_day
    return (
        entries.c.day >= day,
        (entries.c.day > day) | same_day,
        entries.c.within.is_(None) | (entries.c.within > as_of),
        entries.c.currency == RON,
        entries.c.state != EntryState.REPEATED,
    )


def _is_days_end(day: date, as_of: datetime) -> bool:
    return as_of >= days_end(day)


def _sum(tx: Transaction, column: ColumnElement[Decimal], *where: ColumnElement[bool]) -> Decimal:
    return tx.execute(select(func.sum(column)).where(*where)).scalar() or ZERO
