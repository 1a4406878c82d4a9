"""Takes day-ahead results and issues all the documents of their version at once."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from datetime import date
from typing import TypeVar

from gateway.calendar import DAY, market_date
from gateway.dayahead import answers, membership, positions, prices, tables, tso
from gateway.dayahead.contestations import Contestations
from gateway.dayahead.edition import Edition, schedule_id, schedule_key
from gateway.dayahead.gates import Gates
from gateway.dayahead.timetable import AWAIT_CORRECTION, AWAIT_RESULTS
from gateway.engine import documents, obligations
from gateway.engine.documents import Document, Identity
from gateway.engine.obligations import Obligation
from gateway.engine.procedure import Case, MustWait
from gateway.engine.transaction import Transaction
from gateway.formats.confirmations import (
    PHYSICAL_NOTIFICATION,
    PRIORITY_CONFIRMATION,
    TRADE_CONFIRMATION,
)
from gateway.formats.results import RESULTS, DayResults
from gateway.formats.schedule import SCHEDULES, TsoProfile
from gateway.parties import register
from gateway.parties.desk import Desk

P = TypeVar("P")

_AWAITED_THROUGH = "day-ahead results awaited through"


@dataclass(frozen=True)
class Results:
    national_zone: str
    profile: TsoProfile
    gates: Gates
    contestations: Contestations
    desk: Desk

    def await_results(self, tx: Transaction) -> None:
        """Results are expected every day, from the first day on which any came."""
        if through := tx.fact(_AWAITED_THROUGH):
            day = date.fromisoformat(through)
            while day <= market_date(tx.now):
                day += DAY
                obligations.ensure(tx, self.gates.timetable.results(day))
                tx.set_fact(_AWAITED_THROUGH, day.isoformat())

    def accept(self, case: Case, days: Sequence[DayResults]) -> str:
        tx = case.tx
        new = documents.unseen(tx, {_identity(results): results for results in days}, "results")
        if tx.fact(_AWAITED_THROUGH) is None:
            tx.set_fact(_AWAITED_THROUGH, market_date(tx.now).isoformat())
        editions = [_edition(case, results) for results in new.values()]
        for edition, identity in zip(editions, new, strict=True):
            documents.record(tx, identity, case.message)
            self._issue(case, edition)
        issued = (
            f"version {results.version} of {results.delivery_day}" for results in new.values()
        )
        return f"it holds {', '.join(issued)}"

    def _issue(self, case: Case, edition: Edition) -> None:
        tx, timetable = case.tx, self.gates.timetable
        day, version = edition.results.delivery_day, edition.results.version
        if previous := tables.latest_edition(tx, day):
            due = self.gates.correction_due(tx, previous)
            obligations.meet(tx, AWAIT_CORRECTION, f"{day} {previous.version}", case.message)
            self.gates.supersede(tx, previous, version)
            self.contestations.mark_corrected(tx, day, version)
        else:
            obligations.ensure(tx, timetable.results(day))
            obligations.meet(tx, AWAIT_RESULTS, str(day), case.message)
            obligations.ensure(tx, timetable.binding(day))
            # Not the timetable's own time: staff may have extended it.
            awaited = obligations.find(tx, AWAIT_RESULTS, str(day))
            due = awaited.due if awaited else timetable.confirmations_by(day)

        def owe(obligation: Obligation, files: Sequence[Document]) -> list[int]:
            owed = obligations.ensure(tx, obligation)
            return self.desk.router.issue(tx, files, cause=case.message, obligation=owed)

        had_priority = bool(tables.issued(tx, PRIORITY_CONFIRMATION, day))
        owe(
            timetable.confirmations(day, version, due),
            edition.confirmations(had_priority=had_priority),
        )
        owe(timetable.publication(day, version, due), edition.market_results(self.national_zone))
        schedule = self._schedule(tx, edition)
        *_, message = owe(
            timetable.notifications(day, version, due), [*edition.notifications(), schedule]
        )
        sender, identification = self.desk.operator.eic, schedule_id(day, self.national_zone)
        tso.follow(tx, message, sender, day, identification, schedule.identity.version)
        self._record(case, edition, is_correction=previous is not None)
        prices.compare(tx, day)
        membership.check(tx, day)

    def _schedule(self, tx: Transaction, edition: Edition) -> Document:
        zone, sender = self.national_zone, self.desk.operator.eic
        key = schedule_key(sender, schedule_id(edition.results.delivery_day, zone))
        latest = documents.latest(tx, documents.document_key(SCHEDULES.kind, key))
        sent = tso.stored_schedule(tx, latest) if latest else None
        return edition.schedule(zone, sender, self.profile, sent)

    def _record(self, case: Case, edition: Edition, *, is_correction: bool) -> None:
        """Keeps the few figures that later steps need, so that none reads the whole day again."""
        results = edition.results
        by_zone: dict[str, dict[int, tuple[str, str]]] = {}
        for row in {(row.zone, row.interval): row for row in results.rows}.values():
            by_zone.setdefault(row.zone, {})[row.interval] = str(row.price), row.currency
        traded = sorted({row.participant for row in results.rows if row.traded_mw})
        last_hour = positions.last_hour(results, self.national_zone)
        case.tx.insert(
            tables.editions,
            day=results.delivery_day,
            version=results.version,
            resolution=results.resolution.value,
            message=case.message,
            is_correction=is_correction,
            prices=by_zone,
            last_hour={participant: str(mwh) for participant, mwh in last_hour.items()},
            brps={code: edition.participants[code].brp for code in traded},
        )


def _identity(results: DayResults) -> Identity:
    day, fingerprint = results.delivery_day, results.fingerprint()
    return Identity(RESULTS.kind, str(day), results.version, fingerprint, f"the day {day}")


def _edition(case: Case, results: DayResults) -> Edition:
    """Membership is that of the delivery date. Whoever had an earlier version gets this one."""
    tx, day = case.tx, results.delivery_day
    offered = {row.participant for row in results.rows}
    codes = offered | {row.party for row in tables.issued(tx, TRADE_CONFIRMATION, day)}
    participants = _registered("participant", codes, register.participant_on, tx, day)
    for code in sorted(offered):
        if "day-ahead" not in participants[code].markets:
            case.note(f"{code} offered for {day}, and is not in the day-ahead market.", party=code)
    traded = {row.participant for row in results.rows if row.traded_mw}
    codes = {participants[code].brp for code in traded}
    codes |= {row.party for row in tables.issued(tx, PHYSICAL_NOTIFICATION, day)}
    brps = _registered("BRP", codes, register.brp_on, tx, day)
    return Edition(results, tx.now, participants, brps, answers.marks(tx, day))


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
