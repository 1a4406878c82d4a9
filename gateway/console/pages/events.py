"""The event log: searched, exported, and checked."""

import json
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Literal

from fastapi import HTTPException
from fastapi.responses import Response, StreamingResponse
from sqlalchemy import select

from gateway import listings
from gateway.console import records
from gateway.console.access import OPERATORS, STAFF, USERS, Query
from gateway.console.area import Area
from gateway.console.fields import DAY, NUMBER
from gateway.console.logins import Notice
from gateway.console.search import Filter, Search, contains, during, whose
from gateway.console.visit import Visit, Visiting
from gateway.engine import audit
from gateway.engine.report import no_progress
from gateway.engine.schema import events
from gateway.engine.transaction import Transaction
from gateway.formats.tables import write_table
from gateway.listings import Record

area = Area(joins_menu=True)

_VERIFIED, _BROKEN = "verified", "verification-failed"
_BATCH = 2000
_MOST_FAULTS = 20
_EVENT = records.model_of("Event", listings.EVENTS)


@dataclass(frozen=True)
class _ChainState:
    length: int
    head: str
    ends_at_head: bool
    last_check: Record | None

    @property
    def is_sound(self) -> bool:
        return self.ends_at_head and not (self.last_check and self.last_check["action"] == _BROKEN)


def _search(visit: Visit) -> Search:
    filters = [
        Filter("words", condition=contains(events.c.text)),
        Filter("action"),
        Filter("actor", condition=contains(events.c.actor)),
        whose(visit, "party"),
        Filter("message", NUMBER, hidden=not visit.is_staff),
        Filter("day", DAY, lambda day: during(events.c.time, day)),
    ]
    columns = f"seq time actor action {'party message' if visit.is_staff else ''} text"
    return Search("Event log", listings.EVENTS, columns, filters)


@area.page("/events", USERS, menu="Event log")
def event_log(visit: Visiting) -> Response:
    return _search(visit).show(
        visit,
        "events.html",
        chain=_chain_state(visit.tx) if visit.may(STAFF) else None,
        may_verify=visit.may(OPERATORS),
    )


@area.page("/events.{suffix}", USERS)
def export(visit: Visiting, suffix: Literal["csv", "jsonl"]) -> Response:
    """JSON keeps each text to the letter, as a check of the hashes needs. CSV guards formulas."""
    query, entries = _search(visit).narrowed(visit)
    if entries.errors:
        raise HTTPException(404)
    batches = _batches(visit, query)
    return StreamingResponse(
        _as_csv(batches) if suffix == "csv" else _as_json_lines(batches),
        headers={"Content-Disposition": f'attachment; filename="events.{suffix}"'},
        media_type="text/csv" if suffix == "csv" else "application/jsonl",
    )


@area.page("/events/verify", OPERATORS, method="POST")
def verify(visit: Visiting) -> Response:
    """It reads the whole store, so it is not an action: those hold the write lock throughout."""
    result = audit.verify(visit.tx, no_progress)
    if result.faults:
        faults = " ".join(result.faults[:_MOST_FAULTS])
        action, text = _BROKEN, f"Faults found: {len(result.faults)}. {faults}"
    else:
        counts = f"Events: {result.events}. Payloads: {result.payloads}."
        action, text = _VERIFIED, f"All is as it was recorded. {counts} Head: {result.head}."
    with visit.console.gateway.store.write(visit.user.actor) as tx:
        tx.log(action, text)
    return visit.go_to("/events", Notice(text, ok=not result.faults))


def _chain_state(tx: Transaction) -> _ChainState:
    length, head = tx.head()
    newest = events.c.seq.desc()
    last = tx.execute(select(events.c.seq, events.c.hash).order_by(newest).limit(1)).first()
    checks = listings.EVENTS.query.where(events.c.action.in_([_VERIFIED, _BROKEN]))
    check = tx.execute(checks.order_by(newest).limit(1)).first()
    ends_at_head = last is not None and tuple(last) == (length, head)
    return _ChainState(length, head, ends_at_head, check._asdict() if check else None)


def _batches(visit: Visit, query: Query) -> Iterator[Sequence[Record]]:
    last = 0
    while rows := visit.rows(query.where(events.c.seq > last).order_by("seq").limit(_BATCH)):
        yield [_EVENT(**row).model_dump() for row in rows]
        last = rows[-1]["seq"]


def _as_json_lines(batches: Iterator[Sequence[Record]]) -> Iterator[str]:
    return ("".join(f"{json.dumps(row)}\n" for row in rows) for rows in batches)


def _as_csv(batches: Iterator[Sequence[Record]]) -> Iterator[bytes]:
    header = list(_EVENT.model_fields)
    yield write_table(header, [], bom=True)
    for rows in batches:
        yield write_table(header, [list(row.values()) for row in rows]).partition(b"\r\n")[2]
