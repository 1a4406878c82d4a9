"""Confirmations, notifications and schedules that another system wrote, and we only send on."""

from functools import partial
from typing import Any

from gateway.dayahead import tso
from gateway.dayahead.edition import own_document, schedule_document
from gateway.dayahead.timetable import Timetable
from gateway.engine import obligations
from gateway.engine.documents import Document
from gateway.engine.obligations import Obligation
from gateway.engine.procedure import Case, Incoming, OtherKind
from gateway.formats import confirmations
from gateway.formats.confirmations import ReadyMade, Written
from gateway.formats.problems import Problem, Rejected
from gateway.formats.schedule import SCHEDULES, ReceivedSchedule

_NOT_SENT = "It was not sent on."


def kinds(timetable: Timetable) -> list[Incoming[Any]]:
    accept = partial(_accept_schedule, timetable)
    return [
        Incoming(SCHEDULES, accept, _forward_schedule, if_rejected=_NOT_SENT),
        *(
            Incoming(own, None, _forward_own, if_rejected=_NOT_SENT)
            for own in confirmations.READERS
        ),
    ]


def _forward_own(file: ReadyMade, name: str, content: bytes) -> Document:
    written = Written(content, file.fingerprint)
    return own_document(file.kind, file.delivery_day, file.party, file.version, written)


def _forward_schedule(file: ReceivedSchedule, name: str, content: bytes) -> Document:
    if file.is_nomination:
        cause = "it quotes another border's capacity agreement, and a nomination is never forwarded"
        raise OtherKind("nomination", Problem(cause))
    if file.objections:
        raise Rejected(*file.objections)
    return schedule_document(file.schedule, file.sender, Written(content, file.fingerprint))


def _accept_schedule(timetable: Timetable, case: Case, file: ReceivedSchedule) -> str:
    schedule = file.schedule
    text = f"the schedule {schedule.id} for {schedule.delivery_day}, version {schedule.version}"
    due = timetable.notifications_by(schedule.delivery_day)
    owed = Obligation("send schedule", str(case.message), f"{text},", "the TSO", due)
    obligations.attach(case.tx, owed, case.message)
    tso.follow(
        case.tx, case.message, file.sender, schedule.delivery_day, schedule.id, schedule.version
    )
    return f"it is {text}"
