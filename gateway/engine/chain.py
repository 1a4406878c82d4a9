"""An entry of the event log, and the hash that ties it to the entry before."""

import hashlib
from datetime import datetime
from functools import lru_cache
from json import JSONEncoder
from typing import NamedTuple

from gateway.calendar import utc_text

START = "0" * 64

_encode = JSONEncoder(separators=(",", ":")).encode
_time_text = lru_cache(maxsize=1)(utc_text)  # The events of a transaction share their time.


class Event(NamedTuple):
    time: datetime
    actor: str
    action: str
    party: str | None
    message: int | None
    text: str
    sha256: str | None


def link(previous: str, seq: int, event: Event) -> str:
    """Stored logs depend on this formula: docs/event-log.md states it, and it never changes."""
    time = _time_text(event.time)
    return hashlib.sha256(_encode([previous, seq, time, *event[1:]]).encode()).hexdigest()
