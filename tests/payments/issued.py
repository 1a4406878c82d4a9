"""Five payments that have gone to the bank, and two ways of showing the gateway its answers."""

from contextlib import suppress
from dataclasses import dataclass
from decimal import Decimal

from gateway import listings
from gateway.engine import receiving
from gateway.settlement import orders
from tests.sites import payment, table

MON, TUE, WED, THU, FRI = (f"2026-10-{day}" for day in range(26, 31))

LIST = table(
    payment("DEBIT-A", amount="100.00", date=TUE),
    payment("DEBIT-B", amount="200.00", date=TUE),
    payment("DEBIT-C", amount="350.00", date=WED),
    payment("ORDER-A", "order", amount="40.00", date=TUE),
    payment("ORDER-B", "order", amount="70.00", date=TUE),
)


def at(day, time="09:00"):
    return f"{day}T{time}+02:00"


def bank_says(site, *files, now=None, status=0):
    """One pass, which takes the files in this order."""
    taken = len(list(site.folder.glob("inbox/*/*")))
    for number, content in enumerate(files, taken):
        site.drop(f"bank-{number:03}", content)
    site.run(now, status=status)


def state_of(row):
    return " ".join(filter(None, (row["state"], row["reason"])))


def states(site):
    return {row["reference"]: state_of(row) for row in site.rows("payments")}


def balance(site, figure="available"):
    return site.column("bank balance", figure)[0]


def alert(site, code):
    (text,) = site.column("alerts", "text", code=code, closed=None)
    return text


@dataclass(frozen=True)
class Books:
    verdicts: list[str]
    states: dict[str, str]
    """Of the payments that are no longer just issued."""
    unmatched: list[str]
    figures: dict[str, str]
    alerts: list[str]


class _Undo(Exception):
    pass


def books_after(gateway, *files):
    """What the files would make of the store, which is left as it was. Far quicker than a pass."""
    with suppress(_Undo), gateway.store.write() as tx:
        verdicts = [
            receiving.take(tx, gateway.site.judge, "bank", file.encode(), "test", None)
            for file in files
        ]
        funds = orders.funds(tx)
        waiting = [row["amount"] for row in listings.ENTRIES.rows(tx, state="waiting")]
        books = Books(
            [verdict.state for verdict in verdicts],
            {
                r["reference"]: state_of(r)
                for r in listings.PAYMENTS.rows(tx)
                if r["state"] != "issued"
            },
            [f"{amount:.2f}" for amount in sorted(waiting, key=Decimal)],
            {name: f"{x:.2f}" for name, x in funds.figures().items()} if funds else {},
            sorted(row["code"] for row in listings.ALERTS.rows(tx) if not row["closed"]),
        )
        raise _Undo
    return books
