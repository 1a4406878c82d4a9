"""Finds participants' months by their stage, and moves them on."""

from collections.abc import Sequence
from datetime import date
from itertools import groupby

from sqlalchemy import select

from gateway.engine.schema import Record
from gateway.engine.transaction import Transaction
from gateway.settlement import periods
from gateway.settlement.monthly import figures
from gateway.settlement.monthly.figures import Figures
from gateway.settlement.monthly.tables import Stage, bills


def bills_at(tx: Transaction, stage: Stage) -> list[Record]:
    """Oldest first."""
    rows = tx.execute(select(bills).where(bills.c.stage == stage))
    return sorted(rows, key=lambda row: (row.month, row.participant))


def bills_of(tx: Transaction, month: date) -> dict[str, Record]:
    return {row.participant: row for row in tx.execute(select(bills).where(bills.c.month == month))}


def with_figures(tx: Transaction, some: Sequence[Record]) -> list[tuple[Record, Figures]]:
    """A month's notes and payments are searched once for all of them."""
    pairs = list[tuple[Record, Figures]]()
    for month, group in groupby(some, lambda bill: bill.month):
        its = list(group)
        found = figures.of_month(tx, month, [bill.participant for bill in its])
        pairs += [(bill, found.get(bill.participant, figures.NOTHING)) for bill in its]
    return pairs


def is_correction(bill: Record) -> bool:
    """Whether what is billed now comes after the month's own documents."""
    return bool(bill.version or bill.is_added)


def take_stock(tx: Transaction, bill: Record, now: Figures) -> None:
    unpaid = [periods.of_day(day) for day in now.unpaid]
    tx.change(bills, bill.id, stage=Stage.UNPAID if unpaid else Stage.BALANCED, unpaid=unpaid)
