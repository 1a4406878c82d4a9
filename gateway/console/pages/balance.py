"""The operator's account against what sellers are owed, and the delivery days that wait."""

from collections.abc import Sequence
from datetime import date, timedelta
from decimal import Decimal
from itertools import accumulate

from fastapi.responses import Response
from sqlalchemy import func, select

from gateway.console.access import STAFF
from gateway.console.area import Advice, Area
from gateway.console.chart import Chart, Point
from gateway.console.language import Language
from gateway.console.visit import Visiting
from gateway.engine.transaction import Transaction
from gateway.listings import Record
from gateway.payments.balance import statements
from gateway.payments.book import FAILED, ZERO, PaymentType, payments
from gateway.settlement import orders
from gateway.settlement.orders import UnpaidDay
from gateway.settlement.tables import setbacks

area = Area()

_HISTORY = timedelta(days=42)
_MOST_TICKS = 16

area.advice = {
    "orders-waiting": Advice(
        "Follow up the refused debits and the missing statements, or have the account funded.",
        link="/balance",
    ),
}


@area.page("/balance", STAFF, menu="Balance")
def balance(visit: Visiting) -> Response:
    tx, language = visit.tx, visit.language
    funds, waiting = orders.funds(tx), _with_running_total(orders.unpaid_days(tx))
    charts = [_history(tx, funds.balance.day, language)] if funds else []
    if waiting:
        charts.insert(0, _queue(waiting, funds.available if funds else ZERO, language))
    return visit.show("balance.html", funds=funds, waiting=waiting, charts=charts)


def _with_running_total(days: Sequence[UnpaidDay]) -> list[Record]:
    return [
        {"delivery_day": each.day, "state": "waiting" if each.obstacle else "covered"}
        | {"orders": len(each.orders), "total": each.total, "with_earlier_days": running}
        | {"missing": each.missing, "detail": None if each.missing else each.obstacle}
        for each, running in zip(days, accumulate(day.total for day in days), strict=True)
    ]


def _queue(waiting: Sequence[Record], available: Decimal, language: Language) -> Chart:
    """A day whose bar rises above the line waits for money."""
    return _chart(
        language.say("Waiting days, RON"),
        (language.say("Owed, with earlier days"), language.say("Available")),
        {row["delivery_day"]: (row["with_earlier_days"], available) for row in waiting},
    )


def _history(tx: Transaction, last: date, language: Language) -> Chart:
    """Sellers are owed from the end of the delivery day until their order is booked."""
    first = last - _HISTORY
    query = select(statements.c.day, statements.c.ending)
    query = query.where(statements.c.is_balance, statements.c.day.between(first, last))
    in_order = query.order_by(*statements.c["day", "as_of", "closes_day", "number", "entries"])
    booked = {row.day: row.ending for row in tx.execute(in_order)}

    day, paid = payments.c.delivery_day, payments.c.booked_on
    is_order = payments.c.type == PaymentType.ORDER, day.is_not(None)
    standing = select(day, paid, func.sum(payments.c.amount)).group_by(day, paid)
    standing = standing.where(*is_order, payments.c.state.not_in(FAILED))
    failed = select(day, setbacks.c.owed).join_from(setbacks, payments)
    debts = [
        *tx.execute(standing.where(paid.is_(None) | (paid >= first))),
        *(
            (row.delivery_day, None, -row.owed)
            for row in tx.execute(failed.where(*is_order, setbacks.c.is_open))
        ),
    ]

    def owed(on: date) -> Decimal:
        return sum((x for since, until, x in debts if since <= on < (until or date.max)), ZERO)

    return _chart(
        language.say("At each day's end, RON"),
        (language.say("Booked balance"), language.say("Owed to sellers")),
        {on: (amount, owed(on)) for on, amount in booked.items()},
    )


def _chart(title: str, legend: tuple[str, str], days: dict[date, tuple[Decimal, Decimal]]) -> Chart:
    bars, line = ([Point(str(day), pair[n]) for day, pair in days.items()] for n in (0, 1))
    every = len(days) // _MOST_TICKS + 1
    ticks = {index: f"{day:%d.%m}" for index, day in enumerate(days) if index % every == 0}
    return Chart(title, "bars", bars, ticks, line, legend)
