"""Drops old payloads. Their messages, hashes and events stay, so the chain can still be checked."""

from collections.abc import Collection, Iterator, Sequence
from datetime import datetime

from sqlalchemy import Integer, cast, delete, select

from gateway.calendar import romanian_date
from gateway.engine import alerts, queue, schema
from gateway.engine.schema import (
    MessageState,
    ObligationState,
    Record,
    deliveries,
    events,
    leftovers,
    messages,
    obligations,
    payloads,
)
from gateway.engine.transaction import Transaction
from gateway.errors import NotPossible

DROPPED = "payload-dropped"


def older_than(tx: Transaction, cutoff: datetime, *, after: int, most: int) -> Sequence[Record]:
    """The next messages that still have a payload. One for a later day is as young as that day."""
    query = (
        select(*messages.c["id", "name", "size", "party"])
        .join(payloads)
        .where(payloads.c.message > after, messages.c.time < cutoff)
        .where(messages.c.day.is_(None) | (messages.c.day < romanian_date(cutoff)))
    )
    return tx.execute(query.order_by(payloads.c.message).limit(most)).all()


def in_use(tx: Transaction) -> Iterator[int]:
    """The messages that the engine itself has not finished with."""
    unrouted = select(cast(schema.alerts.c.subject, Integer)).where(
        schema.alerts.c.code == alerts.NO_ROUTE, schema.alerts.c.closed.is_(None)
    )
    unfinished = select(deliveries.c.message).where(deliveries.c.state.in_(queue.UNFINISHED))
    owed = select(obligations.c.id).where(obligations.c.state == ObligationState.OPEN)
    for condition in (
        messages.c.state == MessageState.WAITING,
        messages.c.id.in_(unfinished),
        messages.c.id.in_(unrouted),
        messages.c.id.in_(select(leftovers.c.message)),
        messages.c.obligation.in_(owed),
    ):
        for row in tx.execute(select(messages.c.id, messages.c.encloses).where(condition)):
            yield from (row.id, *(row.encloses or ()))


def drop(tx: Transaction, rows: Sequence[Record], why: str) -> None:
    """The event is what tells `verify` a dropped payload from a missing one."""
    tx.execute(delete(payloads).where(payloads.c.message.in_([row.id for row in rows])))
    for row in rows:
        text = f"The payload of {row.name} is dropped: {why}"
        tx.log(DROPPED, text, message=row.id, party=row.party)


def check_kept(tx: Transaction, needed: Collection[int]) -> None:
    query = select(events.c.message, events.c.action, events.c.time)
    for row in tx.execute(query.where(events.c.message.in_(needed))).all():
        if row.action == DROPPED:
            day = romanian_date(row.time)
            raise NotPossible(f"The payload of message {row.message} was dropped on {day}.")
