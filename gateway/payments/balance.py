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
    Column("as_of", Moment, nullable=False, index=True),
    Column("opening", Money),
    Column("ending", Money),
    Column("is_balance", Boolean, nullable=False),  # whether `ending` is the account's, in RON
    Column("closes_day", Boolean, nullable=False),
)


@dataclass(frozen=True)
class Balance:
    """The booked balance that is latest by the bank's time, and what is known to leave it."""

    statement: int
    day: date
    as_of: datetime
    booked: Decimal
    later_outflows: Decimal
    """Booked since, or announced as a return."""
    live_orders: Decimal

    @property
    def free(self) -> Decimal:
        return self.booked - self.later_outflows - self.live_orders


def latest(tx: Transaction) -> Balance | None:
    newest_first = (column.desc() for column in statements.c["as_of", "closes_day", "number"])
    query = select(statements).where(statements.c.is_balance)
    row = tx.execute(query.order_by(*newest_first, statements.c.entries.desc()).limit(1)).first()
    if row is None:
        return None
    outflows = _sum(tx, entries.c.amount, entries.c.amount < ZERO, *_later(row.day, row.as_of))
    ours = payments.c.currency == RON, ~payments.c.elsewhere
    returns_to_come = (
        payments.c.state == PaymentState.RETURNED,
        payments.c.booked > ZERO,
        payments.c.return_entry.is_(None),
        # A return whose entry waits for a person is among the bookings already.
        ~exists().where(
            entries.c.state == EntryState.WAITING,
            entries.c.ours == payments.c.reference,
            entries.c.amount < ZERO,
        ),
    )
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
        _sum(tx, payments.c.booked, *ours, *returns_to_come) - outflows,
        _sum(tx, payments.c.amount, *ours, *live, payments.c.file.is_not(None), ~held_for_funds),
    )


def booked_since(tx: Transaction, balance: Balance, lines: Iterable[int]) -> Decimal:
    """What these lines have brought in that the balance does not hold yet."""
    later = _later(balance.day, balance.as_of)
    return _sum(tx, entries.c.amount, entries.c.id.in_(list(lines)), *later)


def _later(day: date, as_of: datetime) -> tuple[ColumnElement[bool], ...]:
    is_days_end = as_of >= at(day + DAY, time(), ROMANIA) - timedelta(seconds=1)
    same_day = false() if is_days_end else entries.c.time.is_(None) | (entries.c.time > as_of)
    return (
        entries.c.day >= day,
        (entries.c.day > day) | same_day,
        entries.c.within.is_(None) | (entries.c.within > as_of),
        entries.c.currency == RON,
        entries.c.state != EntryState.REPEATED,
    )


def _sum(tx: Transaction, column: ColumnElement[Decimal], *where: ColumnElement[bool]) -> Decimal:
    return tx.execute(select(func.sum(column)).where(*where)).scalar() or ZERO
