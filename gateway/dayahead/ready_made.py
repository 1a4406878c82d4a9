"""Confirmations, notifications and schedules that another system wrote, and we only send on."""

from typing import Any

from gateway.dayahead.edition import own_document, schedule_document
from gateway.engine.documents import Document
from gateway.engine.procedure import Incoming, OtherKind
from gateway.formats import confirmations
from gateway.formats.confirmations import ReadyMade, Written
from gateway.formats.problems import Problem, Rejected
from gateway.formats.schedule import SCHEDULES, ReceivedSchedule

_NOT_SENT = "It was not sent on."


def _forward_own(file: ReadyMade, name: str, content: bytes) -> Document:
    written = Written(content, file.fingerprint)
    return own_document(file.kind, file.delivery_day, file.party, file.version, written)


def _forward_schedule(file: ReceivedSchedule, name: str, content: bytes) -> Document:
    if file.is_nomination:
        cause = "it quotes a capacity agreement, so it is a nomination, which is never forwarded"
        raise OtherKind("nomination", Problem(cause))
    if file.objections:
        raise Rejected(*file.objections)
    return schedule_document(file.schedule, file.sender, Written(content, file.fingerprint))


KINDS: list[Incoming[Any]] = [
    Incoming(SCHEDULES, forward=_forward_schedule, if_rejected=_NOT_SENT),
    *(Incoming(own, forward=_forward_own, if_rejected=_NOT_SENT) for own in confirmations.READERS),
]
