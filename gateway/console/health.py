"""How the gateway and each of its sources and destinations are doing, as the store tells it."""

from collections import Counter
from dataclasses import dataclass
from datetime import datetime, timedelta
from typing import Literal

from sqlalchemy import func, select

from gateway.console.subjects import INCOMING
from gateway.engine import alerts, queue
from gateway.engine.schema import DeliveryState, deliveries, messages
from gateway.engine.status import LAST_PASS, REHEARSAL_TIME
from gateway.engine.transaction import Transaction
from gateway.site import Site

_UNWATCHED = timedelta(minutes=10)


@dataclass(frozen=True)
class Pulse:
    last_pass: datetime | None
    is_running: bool
    is_played: bool
    """Whether the clock stands at a time that a rehearsal has played."""


@dataclass(frozen=True)
class Endpoint:
    name: str
    type: str
    state: Literal["working", "stuck", "down", "unused"]
    last_file: datetime | None
    unfinished: int = 0


def pulse(tx: Transaction) -> Pulse:
    last_pass, played = (
        datetime.fromisoformat(text) if text else None
        for text in (tx.fact(LAST_PASS), tx.fact(REHEARSAL_TIME))
    )
    is_running = last_pass is not None and tx.now - last_pass <= _UNWATCHED
    return Pulse(last_pass, is_running, played == tx.now)


def sources(tx: Transaction, site: Site) -> list[Endpoint]:
    query = select(messages.c.source, func.max(messages.c.time).label("time")).group_by("source")
    last = {r.source: r.time for r in tx.execute(query.where(messages.c.state.in_(INCOMING)))}
    down, stuck = (
        {subject.partition(":")[0] for subject in alerts.open_subjects(tx, code)}
        for code in ("source-down", "file-stuck")
    )
    return [
        _endpoint(name, source.type, name in down, name in stuck, last.get(name))
        for name, source in site.config.sources.items()
    ]


def destinations(tx: Transaction, site: Site) -> list[Endpoint]:
    down, counts, found = alerts.open_subjects(tx, "destination-down"), unfinished(tx), []
    for name, destination in site.config.destinations.items():
        arrived = deliveries.c.state == DeliveryState.DELIVERED, deliveries.c.destination == name
        latest = select(deliveries.c.changed).where(*arrived).order_by(deliveries.c.id.desc())
        last = tx.execute(latest.limit(1)).scalar()
        is_stuck = bool(counts[name, DeliveryState.FAILED] + counts[name, DeliveryState.UNCERTAIN])
        waiting = sum(counts[name, state] for state in queue.UNFINISHED)
        found.append(_endpoint(name, destination.type, name in down, is_stuck, last, waiting))
    return found


def unfinished(tx: Transaction) -> Counter[tuple[str, str]]:
    """The deliveries that have not ended, by destination and state."""
    key = deliveries.c.destination, deliveries.c.state
    query = select(*key, func.count().label("n")).where(deliveries.c.state.in_(queue.UNFINISHED))
    return Counter({(r.destination, r.state): r.n for r in tx.execute(query.group_by(*key))})


def _endpoint(
    name: str, type: str, is_down: bool, is_stuck: bool, last: datetime | None, waiting: int = 0
) -> Endpoint:
    if is_down or is_stuck:
        return Endpoint(name, type, "down" if is_down else "stuck", last, waiting)
    return Endpoint(name, type, "working" if last else "unused", last, waiting)
