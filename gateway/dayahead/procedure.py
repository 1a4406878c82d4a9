"""Takes day-ahead results and issues all the documents of their version at once."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from datetime import date
from typing import TypeVar

from sqlalchemy import select

from gateway.calendar import CET, DAY
from gateway.dayahead import ready_made
from gateway.dayahead.edition import Edition, schedule_id, schedule_key
from gateway.dayahead.settings import DayAheadSettings, TsoSettings
from gateway.dayahead.timetable import Timetable
from gateway.engine import documents, obligations
from gateway.engine.documents import Identity
from gateway.engine.procedure import Case, Duplicate, Incoming, MustWait, Outgoing, Procedure
from gateway.engine.routing import Router
from gateway.engine.schema import MessageState, messages
from gateway.engine.transaction import Transaction
from gateway.formats.confirmations import (
    PHYSICAL_NOTIFICATION,
    PRIORITY_CONFIRMATION,
    SETTLEMENT_CONFIRMATION,
    TRADE_CONFIRMATION,
)
from gateway.formats.problems import Problem, Rejected
from gateway.formats.reading import File
from gateway.formats.results import RESULTS, DayResults
from gateway.formats.schedule import SCHEDULES, Series, TsoProfile
from gateway.parties import register
from gateway.parties.operator import Operator
from gateway.resources import Resources

P = TypeVar("P")

_AWAITED_THROUGH = "day-ahead results awaited through"


@dataclass(frozen=True)
class DayAhead:
    settings: DayAheadSettings
    tso: TsoSettings
    operator: Operator
    router: Router

    def procedure(self) -> Procedure:
        nothing = "No confirmation, notification or schedule was issued from this file."
        return Procedure(
            incoming=[Incoming(RESULTS, self._accept, if_rejected=nothing), *ready_made.KINDS],
            outgoing=[
                Outgoing(TRADE_CONFIRMATION, register.participant_address),
                Outgoing(SETTLEMENT_CONFIRMATION),
                Outgoing(PRIORITY_CONFIRMATION),
                Outgoing(PHYSICAL_NOTIFICATION, register.brp_address),
                Outgoing(SCHEDULES.kind),
            ],
            duties=[self.await_results],
        )

    def await_results(self, tx: Transaction) -> None:
        """Results are expected every day, from the first day on which any came."""
        if through := tx.fact(_AWAITED_THROUGH):
            day = date.fromisoformat(through)
            while day <= tx.now.astimezone(CET).date():
                day += DAY
                obligations.ensure(tx, Timetable(self.settings).results(day))
                tx.set_fact(_AWAITED_THROUGH, day.isoformat())

    def _accept(self, case: Case, days: Sequence[DayResults]) -> str:
        tx = case.tx
        new, twins, problems = [], set(), list[Problem]()
        for results in days:
            try:
                if twin := documents.twin_of(tx, identity := _identity(results)):
                    twins.add(twin)
                else:
                    new.append((results, identity))
            except Rejected as rejection:
                problems += rejection.problems
        if problems:
            raise Rejected(*problems)
        if not new:
            raise Duplicate(f"message {', '.join(map(str, sorted(twins)))} has the same results")

        if tx.fact(_AWAITED_THROUGH) is None:
            tx.set_fact(_AWAITED_THROUGH, tx.now.astimezone(CET).date().isoformat())
        editions = [_edition(case, results) for results, _ in new]
        for edition, (_, identity) in zip(editions, new, strict=True):
            self._issue(case, edition, identity)
        issued = (f"version {results.version} of {results.delivery_day}" for results, _ in new)
        return f"it holds {', '.join(issued)}"

    def _issue(self, case: Case, edition: Edition, identity: Identity) -> None:
        tx, timetable = case.tx, Timetable(self.settings)
        day, version = edition.results.delivery_day, edition.results.version
        corrected = tx.now if documents.latest(tx, identity.document) else None
        documents.record(tx, identity, case.message)
        obligations.meet(tx, timetable.results(day), case.message)

        had_priority = bool(_addressees(tx, PRIORITY_CONFIRMATION, day))
        owed = obligations.ensure(tx, timetable.confirmations(day, version, corrected))
        confirmations = edition.confirmations(had_priority=had_priority)
        self.router.issue(tx, confirmations, cause=case.message, obligation=owed)

        tso, zone = self.tso, self.settings.national_zone.upper()
        profile = TsoProfile(tso.style, tso.eic, tso.area, tso.sender_role, tso.aggregation)
        schedule = edition.schedule(zone, self.operator.eic, profile, self._sent(tx, day, zone))
        owed = obligations.ensure(tx, timetable.notifications(day, version, corrected))
        notifications = [*edition.notifications(), schedule]
        self.router.issue(tx, notifications, cause=case.message, obligation=owed)

    def _sent(self, tx: Transaction, day: date, zone: str) -> Sequence[Series]:
        """The series of the day's latest schedule."""
        key = schedule_key(self.operator.eic, schedule_id(day, zone))
        message = documents.latest(tx, documents.document_key(SCHEDULES.kind, key))
        if message is None:
            return ()
        file = File(documents.payload(tx, message) or b"", Resources())
        return SCHEDULES.read(file).document.schedule.series


def _identity(results: DayResults) -> Identity:
    day = results.delivery_day
    return Identity(
        RESULTS.kind, str(day), results.version, results.fingerprint(), f"the day {day}"
    )


def _edition(case: Case, results: DayResults) -> Edition:
    """Membership is that of the delivery date. Whoever had an earlier version gets this one."""
    tx, day = case.tx, results.delivery_day
    offered = {row.participant for row in results.rows}
    codes = offered.union(_addressees(tx, TRADE_CONFIRMATION, day))
    participants = _registered("participant", codes, register.participant_on, tx, day)
    for code in sorted(offered):
        if "day-ahead" not in participants[code].markets:
            case.note(f"{code} offered for {day}, and is not in the day-ahead market.", party=code)
    traded = {row.participant for row in results.rows if row.traded_mw}
    codes = {participants[code].brp for code in traded}
    codes.update(_addressees(tx, PHYSICAL_NOTIFICATION, day))
    return Edition(
        results, tx.now, participants, _registered("BRP", codes, register.brp_on, tx, day)
    )


def _registered(
    role: str,
    codes: Iterable[str],
    find: Callable[[Transaction, str, date], P | None],
    tx: Transaction,
    day: date,
) -> dict[str, P]:
    found = {code: find(tx, code, day) for code in codes}
    if missing := sorted(code for code, party in found.items() if party is None):
        raise MustWait(f"the register has no {role} {', '.join(missing)} on {day}")
    return {code: party for code, party in found.items() if party is not None}


def _addressees(tx: Transaction, kind: str, day: date) -> Sequence[str]:
    """The parties to whom we have issued this kind for this day."""
    query = select(messages.c.party, messages.c.state)
    rows = tx.execute(query.where(messages.c.kind == kind, messages.c.day == day))
    return [row.party for row in rows if row.state == MessageState.ISSUED]
