"""Opens and revises BRP transfer cases. The last CET hour of D is the first Romanian one of D+1."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from enum import StrEnum
from itertools import pairwise

from sqlalchemy import func, select

from gateway.calendar import DAY, BankingCalendar, romanian_date
from gateway.dayahead import tables, transfer_tables
from gateway.dayahead.settings import TransferSettings
from gateway.dayahead.tables import editions, transfers
from gateway.engine import alerts, obligations
from gateway.engine.obligations import Obligation
from gateway.engine.schema import Record
from gateway.engine.transaction import Transaction
from gateway.formats.parties import BalanceResponsibleParty
from gateway.formats.transfer import TransferRow, read_table_1, write_table_1
from gateway.parties import register

SEND, PHONE_SENT, AWAIT = "send Table 1", "phone about Table 1", "await Table 2"
CONFIRM, PHONE_CONFIRMED = "confirm transfer", "phone the confirmation"
DIFFERS = "transfer-reply-differs"
TO_DO = "transfer-to-do"
TSO = "the TSO"

_SEEN = "transfers revised at"


class State(StrEnum):
    OPEN = "open"
    """Table 1 waits for the confirmations to be final."""
    ISSUED = "issued"
    SENT = "sent"
    DIFFERS = "differs"
    AGREED = "agreed"
    CONFIRMED = "confirmed"
    CANCELLED = "cancelled"


def case_of(tx: Transaction, day: date) -> Record | None:
    return tx.execute(select(transfers).where(transfers.c.delivery_day == day)).first()


def subject(case: Record) -> str:
    return f"{case.delivery_day} {case.round}"


def table_of(case: Record) -> tuple[TransferRow, ...]:
    return read_table_1(case.table_1.encode())


@dataclass(frozen=True)
class TransferCases:
    settings: TransferSettings
    calendar: BankingCalendar

    def revise(self, tx: Transaction) -> None:
        """Works the cases out again whenever results or the register have changed."""
        latest = tx.execute(select(func.max(editions.c.id))).scalar()
        if tx.fact(_SEEN) == (seen := f"{latest} {register.revision(tx)}"):
            return
        tx.set_fact(_SEEN, seen)
        moves = _moves(tx)
        known = tx.execute(select(transfers.c.delivery_day)).scalars()
        for day in sorted({*moves, *known}):
            if edition := tables.latest_edition(tx, day):
                self._revise(tx, edition, moves[day])

    def _revise(self, tx: Transaction, edition: Record, moves: Mapping[str, str]) -> None:
        day, case = edition.day, case_of(tx, edition.day)
        sold = {party: Decimal(mwh) for party, mwh in edition.last_hour.items()}
        as_sent: dict[str, str] = edition.brps
        moved = {
            party: moves[party]
            for party in sold
            if moves.get(party, as_sent[party]) != as_sent[party]
        }
        # Once the TSO has had a table, its BRPs stay in, so that a later one can put them back.
        told = case.brps if case and case.request else []
        codes = sorted({*told, *moved.values(), *(as_sent[party] for party in moved)})
        if not codes:
            if case and case.state != State.CANCELLED:
                self._drop(tx, case, "No transfer touches that hour any more.")
                tx.change(transfers, case.id, state=State.CANCELLED)
            return None

        sent = transfer_tables.net_by_brp(sold, as_sent)
        modified = transfer_tables.net_by_brp(sold, as_sent | moved)
        table = transfer_tables.table_1([_brp(tx, code, day) for code in codes], sent, modified)
        movers = " ".join(sorted(moved))
        content = {"participants": movers, "brps": codes, "table_1": write_table_1(table).decode()}
        if case is None:
            tx.insert(transfers, delivery_day=day, round=1, state=State.OPEN, **content)
        elif case.state == State.OPEN:
            return tx.change(transfers, case.id, **content)
        elif case.state == State.CANCELLED or transfer_tables.figures(table) != (
            transfer_tables.figures(table_of(case))
        ):
            self._drop(tx, case, "Table 1 has changed, and goes again.")
            tx.change(
                transfers, case.id, round=case.round + 1, state=State.OPEN, reply=None, **content
            )
        else:
            return None
        return self._open(tx, day)

    def _open(self, tx: Transaction, day: date) -> None:
        case = case_of(tx, day)
        assert case is not None
        tx.log(
            "transfer-opened",
            f"A BRP transfer touches the last hour of {day}: {case.participants or 'none now'}.",
        )
        due = self.calendar.end_of_day(day, banking_days_later=self.settings.request_days)
        if case.request:
            due = max(due, self.calendar.end_of_day(romanian_date(tx.now), banking_days_later=1))
        text = f"Table 1 of the BRP transfer after {day}"
        obligations.ensure(tx, Obligation(SEND, subject(case), text, TSO, due))

    def _drop(self, tx: Transaction, case: Record, why: str) -> None:
        for duty in SEND, PHONE_SENT, AWAIT, CONFIRM, PHONE_CONFIRMED:
            obligations.drop(tx, duty, subject(case), why)
        for code in DIFFERS, TO_DO:
            alerts.close(tx, code, str(case.delivery_day))


def _moves(tx: Transaction) -> dict[date, dict[str, str]]:
    """Each participant's new BRP, by the last day under its old one."""
    moves: dict[date, dict[str, str]] = defaultdict(dict)
    for code, states in register.history(tx, register.participants).items():
        for (old, _), (new, _) in pairwise(states.values()):
            if old["brp"] != new["brp"]:
                moves[new["valid_from"] - DAY][code] = new["brp"]
    return moves


def _brp(tx: Transaction, code: str, day: date) -> BalanceResponsibleParty:
    """The new BRP may itself begin on the day after."""
    columns = register.nearest_state(tx, register.brps, code, day)
    assert columns is not None, "participants are registered only after their BRPs"
    return BalanceResponsibleParty(**columns, place="")
