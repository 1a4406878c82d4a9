"""The rounds of a participant's regularisation: one, and another after each correction."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from datetime import date
from decimal import Decimal
from typing import NamedTuple

from sqlalchemy import select

from gateway.calendar import romanian_date
from gateway.engine.schema import Record
from gateway.engine.transaction import Transaction
from gateway.parties import register
from gateway.settlement.monthly import stages
from gateway.settlement.monthly.figures import Figures
from gateway.settlement.monthly.tables import Mode, RoundState, Stage, bills, regularisations

_AT_A_TIME = 40


class Candidate(NamedTuple):
    """A participant's month whose days were all paid, with its rounds so far."""

    bill: Record
    mode: Mode
    earlier: Sequence[Record]


def of_months(tx: Transaction, months: Collection[date]) -> dict[tuple[date, str], list[Record]]:
    """By month and participant, oldest first. Any other key gives an empty list."""
    found = defaultdict(list)
    rows = tx.execute(select(regularisations).where(regularisations.c.month.in_(months)))
    for row in sorted(rows, key=lambda row: row.round):
        found[row.month, row.participant].append(row)
    return found


def mode_of(tx: Transaction, participant: str, earlier: Sequence[Record]) -> Mode:
    """Its present choice, until a first round has fixed the way."""
    if earlier:
        return Mode(earlier[0].mode)
    today = romanian_date(tx.now)
    return Mode(register.nearest_participant(tx, participant, today).regularisation)


def candidates(tx: Transaction) -> Iterator[Candidate]:
    balanced = stages.bills_at(tx, Stage.BALANCED)
    rounds = of_months(tx, {bill.month for bill in balanced}) if balanced else {}
    for bill in balanced:
        earlier = rounds[bill.month, bill.participant]
        yield Candidate(bill, mode_of(tx, bill.participant, earlier), earlier)


def take_up(tx: Transaction, ready: Sequence[Candidate]) -> Iterator[tuple[Candidate, Figures]]:
    """The first few, less any with a debit that has come back since it was last looked at."""
    some = ready[:_AT_A_TIME]
    found = stages.with_figures(tx, [each.bill for each in some])
    for each, (bill, now) in zip(some, found, strict=True):
        tx.unfinished = True  # For the rest, and so that a planned debit goes at once.
        if now.unpaid:
            stages.take_stock(tx, bill, now)
        else:
            tx.change(bills, bill.id, stage=Stage.CLOSED)
            yield each, now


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
