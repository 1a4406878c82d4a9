"""Pays sellers a whole delivery day at a time, oldest first, as the balance allows (6.17)."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from sqlalchemy import select

from gateway.calendar import day_bounds, romanian_date
from gateway.engine import alerts
from gateway.engine.status import Item
from gateway.engine.transaction import Transaction
from gateway.payments import balance, book
from gateway.payments.balance import Balance
from gateway.payments.book import ZERO, Payment, PaymentType, payments
from gateway.payments.issuing import Issuing
from gateway.settlement import cover, days
from gateway.settlement.instructions import holder_of, instruction, planned
from gateway.settlement.position import moved
from gateway.settlement.tables import dues, setbacks
from gateway.settlement.timetable import Timetable

_WAITING = "orders-waiting"


@dataclass(frozen=True)
class Funds:
    balance: Balance
    unpaid_sellers: Decimal
    """Whose orders have failed."""
    deposits: Decimal
    regularisation: Decimal
    """What has come in only to be paid back."""

    @property
    def reserved(self) -> Decimal:
        return self.unpaid_sellers + self.deposits + self.regularisation

    @property
    def available(self) -> Decimal:
        return self.balance.free - self.reserved

    def figures(self) -> dict[str, Decimal]:
        """The first, less those that follow, gives the last."""
        return {
            "booked": self.balance.booked,
            "later_outflows": self.balance.later_outflows,
            "live_orders": self.balance.live_orders,
            "unpaid_sellers": self.unpaid_sellers,
            "deposits": self.deposits,
            "regularisation": self.regularisation,
            "available": self.available,
        }


@dataclass(frozen=True)
class UnpaidDay:
    """`missing` is what the balance lacks for it and the days before it."""

    day: date
    orders: list[Payment]
    total: Decimal
    missing: Decimal
    obstacle: str | None


@dataclass(frozen=True)
class Orders:
    issuing: Issuing
    timetable: Timetable

    def send_orders(self, tx: Transaction) -> None:
        today = romanian_date(tx.now)
        self._pay_back(tx, today)
        late = []
        for unpaid in unpaid_days(tx):
            if unpaid.obstacle is None and self.timetable.calendar.is_banking_day(today):
                self._send(tx, unpaid.orders, today)
            elif unpaid.obstacle and today > self.timetable.paid_by(unpaid.day):
                late.append(alerts.Alert(_WAITING, str(unpaid.day), _in_words(unpaid)))
        alerts.reconcile(tx, {_WAITING}, late[:1])

    def _pay_back(self, tx: Transaction, today: date) -> None:
        """A regularisation's order is paid from its own debit, and joins no queue (6.19.2)."""
        due = [order for order in _payable(tx) if order.delivery_day is None]
        if not (due and self.timetable.calendar.is_banking_day(today) and (now := funds(tx))):
            return
        room, paid = now.available + now.regularisation, defaultdict(list)
        for order in due:
            same = payments.c.period == order.period, payments.c.participant == order.participant
            came_by = (p.entry for p in book.load(tx, *same) if p.entry and p.settled > 0)
            needed = order.amount - min(
                order.amount, balance.booked_since(tx, now.balance, came_by)
            )
            if needed <= max(room, ZERO):
                room -= needed
                paid[order.period].append(order)
        for orders in paid.values():
            self._send(tx, orders, today)

    def _send(self, tx: Transaction, orders: list[Payment], today: date) -> None:
        told = [(o, instruction(o, holder_of(tx, o, today), today)) for o in orders]
        self.issuing.send(tx, told, cause=orders[0].origin)


def funds(tx: Transaction) -> Funds | None:
    """None until a statement has given a balance."""
    if (known := balance.latest(tx)) is None:
        return None
    passing = {(d.period, d.participant) for d in tx.execute(select(dues).where(dues.c.passing))}
    held = defaultdict[object, Decimal](Decimal)
    for payment in book.having(tx, "period", (period for period, _ in passing)):
        if (key := (payment.period, payment.participant)) in passing:
            held[key] += moved(payment)
    return Funds(
        known,
        sum((amount for whose, amount in _failed_orders(tx) if whose not in passing), ZERO),
        cover.deposits(tx),
        sum((amount for amount in held.values() if amount > 0), ZERO),
    )


def _failed_orders(tx: Transaction) -> Iterable[tuple[object, Decimal]]:
    """A failure that the ledger has yet to take up is reserved already, and in full."""
    fresh = (p for p in book.load(tx, payments.c.news) if p.type == PaymentType.ORDER)
    owed = {p.id: ((p.period, p.participant), p.amount) for p in fresh if p.state in book.FAILED}
    for row in tx.execute(select(setbacks).where(setbacks.c.is_open, setbacks.c.owed < ZERO)):
        owed[row.payment] = (row.period, row.participant), -row.owed
    return owed.values()


def unpaid_days(tx: Transaction) -> list[UnpaidDay]:
    by_day = defaultdict(list)
    for order in _payable(tx):
        if order.delivery_day:
            by_day[order.delivery_day].append(order)
    if not by_day:
        return []
    now, unnoted = funds(tx), [row.day for row in days.pending(tx)]
    left, found = now.available if now else ZERO, []
    for day, orders in sorted(by_day.items()):
        total = sum((order.amount for order in orders), ZERO)
        left -= total
        obstacle = None
        if now is None:
            obstacle = "no statement has given a balance yet"
        elif left < 0:
            obstacle = f"{-left} RON is missing"
        elif unnoted and unnoted[0] <= day:
            obstacle = f"{unnoted[0]} waits for its notes"
        found.append(UnpaidDay(day, orders, total, max(-left, ZERO), obstacle))
    return found


def shortfall(tx: Transaction, amount: Decimal) -> str | None:
    """Why so much more should not leave the account without a person's word."""
    unpaid, now = unpaid_days(tx), funds(tx)
    if not (now and (unpaid or now.unpaid_sellers)):
        return None
    if (short := sum(day.total for day in unpaid) + amount - now.available) <= 0:
        return None
    return f"the balance would then be {short} RON short of what intraday sellers are owed"


def status(tx: Transaction) -> Iterator[Item]:
    if now := funds(tx):
        known = now.balance
        text = (
            f"{now.available} RON is available: {known.booked} booked on {known.day}, less "
            f"{known.later_outflows} gone since, {known.live_orders} in orders and "
            f"{now.reserved} reserved."
        )
        yield Item("money", "message", known.statement, "balance", text, known.as_of)
    for unpaid in unpaid_days(tx):
        origin, since = unpaid.orders[0].origin, day_bounds(unpaid.day)[1]
        yield Item("money", "message", origin, "waiting", _in_words(unpaid), since)


def _payable(tx: Transaction) -> list[Payment]:
    """A refund waits until the debit that it undoes is settled."""
    if not (orders := planned(tx, PaymentType.ORDER)):
        return []
    query = select(payments.c.period, payments.c.participant).where(
        payments.c.state.in_(book.LIVE), payments.c.type != PaymentType.ORDER
    )
    collecting = {(row.period, row.participant) for row in tx.execute(query)}
    return [order for order in orders if (order.period, order.participant) not in collecting]


def _in_words(unpaid: UnpaidDay) -> str:
    why = unpaid.obstacle or "they go on the next banking day"
    return f"The orders of {unpaid.day}, for {unpaid.total} RON, wait: {why}."
