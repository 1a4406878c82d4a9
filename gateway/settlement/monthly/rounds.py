"""The rounds of a participant's regularisation: one, and another after each correction."""

from collections import defaultdict
from collections.abc import Collection
from datetime import date
from decimal import Decimal

from sqlalchemy import select

from gateway.calendar import romanian_date
from gateway.engine.schema import Record
from gateway.engine.transaction import Transaction
from gateway.settlement.monthly.tables import Mode, RoundState, regularisations


def of_months(tx: Transaction, months: Collection[date]) -> dict[tuple[date, str], list[Record]]:
    """By month and participant, oldest first. Any other key gives an empty list."""
    found = defaultdict(list)
    rows = tx.execute(select(regularisations).where(regularisations.c.month.in_(months)))
    for row in sorted(rows, key=lambda row: row.round):
        found[row.month, row.participant].append(row)
    return found


def request_number(month: date, participant: str, round_: int) -> str:
    return f"SC-{month:%Y%m}-{participant}-{round_}"


def start(
    tx: Transaction, bill: Record, round_: int, mode: Mode, amount: Decimal, state: RoundState
) -> int:
    text = f"The regularisation of {bill.month:%Y-%m} begins, by {mode}: {amount} RON."
    tx.log("regularisation-started", text, party=bill.participant)
    whose = {"month": bill.month, "participant": bill.participant}
    return tx.insert(regularisations, round=round_, mode=mode, amount=amount, state=state, **whose)


def finish(tx: Transaction, row: Record, how: str, confirmation: int | None = None) -> str:
    today = romanian_date(tx.now)
    tx.change(regularisations, row.id, state=RoundState.DONE, done=today, confirmation=confirmation)
    text = f"The regularisation of {row.participant} for {row.month:%Y-%m} is done: {how}."
    tx.log("regularisation-done", text, message=confirmation, party=row.participant)
    return text
