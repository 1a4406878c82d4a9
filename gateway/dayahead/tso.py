"""Follows each schedule from its delivery to the TSO's answers."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date, timedelta

from sqlalchemy import select

from gateway.calendar import day_bounds
from gateway.dayahead.settings import TsoSettings
from gateway.dayahead.tables import schedules
from gateway.engine import alerts, documents, obligations, queue
from gateway.engine.obligations import Obligation
from gateway.engine.procedure import Case
from gateway.engine.schema import Record
from gateway.engine.transaction import Transaction
from gateway.formats.reading import File
from gateway.formats.schedule import SCHEDULES, Schedule
from gateway.formats.schedule.periods import QUARTER
from gateway.formats.tso_answers import (
    ACKNOWLEDGEMENTS,
    ANOMALY_REPORTS,
    CONFIRMATION_REPORTS,
    Answer,
    Reference,
)
from gateway.resources import Resources

_AWAIT = "await the TSO's answer"
_REFUSED, _CHANGED, _ANOMALY = "schedule-refused", "schedule-changed", "schedule-anomaly"
_VERDICTS = {
    ACKNOWLEDGEMENTS.kind: (_REFUSED, "received", "refused all or part of"),
    CONFIRMATION_REPORTS.kind: (_CHANGED, "confirmed", "imposed quantities on, or not accepted,"),
    ANOMALY_REPORTS.kind: (_ANOMALY, "", "found anomalies in"),
}
_FINAL = " final"
_MOST_FINDINGS = 20


def follow(
    tx: Transaction, message: int, sender: str, day: date, identification: str, version: int
) -> None:
    of_day = tx.execute(select(schedules).where(schedules.c.day == day))
    known = {row.identification for row in of_day if row.sender == sender}
    if known and identification not in known:
        text = (
            f"The TSO gets a second schedule of ours for {day}: {identification}, beside "
            f"{', '.join(sorted(known))}. Ask it which one counts."
        )
        alerts.report(tx, alerts.Alert("schedule-twice", str(message), text))
    row = {"sender": sender, "day": day, "identification": identification, "version": version}
    tx.insert(schedules, message=message, **row)


def stored_schedule(tx: Transaction, message: int) -> Schedule:
    file = File(documents.payload(tx, message) or b"", Resources())
    return SCHEDULES.read(file).document.schedule


@dataclass(frozen=True)
class Tso:
    settings: TsoSettings

    def await_answers(self, tx: Transaction) -> None:
        """The TSO's time to answer runs from when a schedule has, or may have, reached it."""
        for schedule in tx.execute(select(schedules).where(schedules.c.unsent)).all():
            left = queue.left_at(sent := queue.originals(tx, schedule.message))
            if not left and queue.may_yet_leave(tx, schedule.message, sent):
                continue
            tx.change(schedules, schedule.id, unsent=False)
            if left and self.settings.answer_minutes and not schedule.answered:
                due = left + timedelta(minutes=self.settings.answer_minutes)
                text = f"an acknowledgement of {_name(schedule)},"
                obligations.ensure(
                    tx,
                    Obligation(
                        _AWAIT,
                        str(schedule.id),
                        text,
                        "the TSO",
                        due,
                        awaited=True,
                        alarm="tso-silent",
                    ),
                )

    def accept(self, case: Case, answer: Answer) -> str:
        tx = case.tx
        documents.record_once(tx, answer.kind, answer.fingerprint, case.message)
        answered = [found for ref in answer.references if (found := _answered(tx, ref))]
        for schedule in answered:
            self._apply(case, answer, schedule)
        if answered:
            return f"it answers {' and '.join(map(_name, answered))}"
        named = ", ".join(f"{r.id} (version {r.version or 'not given'})" for r in answer.references)
        text = (
            f"The {answer.kind} {answer.id} fits no schedule of ours: it names {named or 'none'}."
        )
        _alert(tx, "tso-answer-unmatched", str(case.message), text, answer.findings)
        return "it fits no schedule of ours"

    def _apply(self, case: Case, answer: Answer, schedule: Record) -> None:
        tx = case.tx
        tx.change(schedules, schedule.id, answered=True)
        obligations.meet(tx, _AWAIT, str(schedule.id), case.message)
        queue.prove_arrival(tx, schedule.message, case.message)

        other = list(_other_quantities(tx, answer, schedule))
        findings, all_well = [*answer.findings, *other], answer.positive and not other
        code, good, bad = _VERDICTS[answer.kind]
        text = (
            f"The TSO has {good if all_well else bad} {_name(schedule)} (message {case.message})."
        )
        tx.log(
            "tso-answered", " ".join([text, *findings[:_MOST_FINDINGS]]), message=schedule.message
        )
        if all_well:
            _close_what_it_mends(tx, answer, schedule, f"the TSO has {good} {_name(schedule)}")
        else:
            subject = f"{schedule.id} {case.message}{_FINAL if answer.final else ''}"
            _alert(tx, code, subject, text, findings)


def _close_what_it_mends(tx: Transaction, answer: Answer, schedule: Record, why: str) -> None:
    """Answers come in any order, so a weaker one never undoes the same version's alert."""
    earlier = [s for s in _versions(tx, schedule.identification) if s.version < schedule.version]
    for each in earlier:
        tx.change(schedules, each.id, answered=True)
        obligations.drop(tx, _AWAIT, str(each.id), "A later version has been answered.")
    is_receipt = answer.kind == ACKNOWLEDGEMENTS.kind
    was_resent = sum(row.may_have_left for row in queue.originals(tx, schedule.message)) > 1
    for code in [_REFUSED] if is_receipt else [_REFUSED, _CHANGED, _ANOMALY]:
        for subject in alerts.open_subjects(tx, code):
            about = int(subject.split()[0])
            outranks = was_resent if is_receipt else answer.final or not subject.endswith(_FINAL)
            if about in (each.id for each in earlier) or (about == schedule.id and outranks):
                alerts.close(tx, code, subject, why)


def _answered(tx: Transaction, reference: Reference) -> Record | None:
    """An answer without a version fits only a schedule that has had just one."""
    versions = _versions(tx, reference.id)
    if reference.version is None:
        return versions[0] if len(versions) == 1 else None
    return next((each for each in reversed(versions) if each.version == reference.version), None)


def _versions(tx: Transaction, identification: str) -> Sequence[Record]:
    query = select(schedules).where(schedules.c.identification == identification)
    return tx.execute(query.order_by(schedules.c.id)).all()


def _other_quantities(tx: Transaction, answer: Answer, schedule: Record) -> Iterator[str]:
    """A report may confirm other quantities than ours without any code to say so."""
    if not answer.confirmed:
        return
    sent = stored_schedule(tx, schedule.message)
    start, _ = day_bounds(sent.delivery_day)
    for name in sorted(answer.confirmed.keys() - {series.id for series in sent.series}):
        if any(answer.confirmed[name].values()):
            yield f"Series {name} is confirmed with quantities, and we sent no such series."
    for series in sent.series:
        confirmed = answer.confirmed.get(series.id, {})
        if answer.final and not confirmed and any(series.quantities):
            yield f"Series {series.id} is not among those that the final report confirms."
        other = [
            (position + 1, ours, theirs)
            for position, ours in enumerate(series.quantities)
            if (theirs := confirmed.get(start + position * QUARTER, ours)) != ours
        ]
        if other:
            position, ours, theirs = other[0]
            yield (
                f"Series {series.id} is confirmed with other quantities in {len(other)} "
                f"quarter-hours, first at position {position}: {theirs} MW for our {ours}."
            )


def _alert(tx: Transaction, code: str, subject: str, text: str, findings: Sequence[str]) -> None:
    more = len(findings) - _MOST_FINDINGS
    rest = [f"The file has {more} more findings."] if more > 0 else []
    words = " ".join([text, *findings[:_MOST_FINDINGS], *rest])
    alerts.report(tx, alerts.Alert(code, subject, words))


def _name(schedule: Record) -> str:
    return f"the schedule {schedule.identification}, version {schedule.version}"
