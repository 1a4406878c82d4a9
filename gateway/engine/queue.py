"""The delivery queue: which deliveries may leave, and how one changes state."""

from collections import defaultdict
from collections.abc import Collection, Sequence
from datetime import datetime
from typing import Any

from sqlalchemy import ColumnElement, exists, or_, select, update

from gateway.engine import alerts, standstill
from gateway.engine.schema import DeliveryState as State
from gateway.engine.schema import Record, deliveries, messages
from gateway.engine.transaction import Transaction, slices

Delivery = Record
"""A row of `DELIVERIES`."""

DELIVERIES = (
    select(
        deliveries,
        messages.c.outgoing_name.label("name"),
        *messages.c["kind", "party", "title", "size", "sha256", "time", "day", "version"],
        messages.c.encloses,
    )
    .join(messages)
    .order_by(deliveries.c.id)
)

UNDER_WAY = (State.HELD, State.WAITING, State.STAGED)
UNSENT = (State.HELD, State.WAITING, State.FAILED)
UNFINISHED = (*UNDER_WAY, State.UNCERTAIN, State.FAILED)

_other = deliveries.alias("other")
_same_series = (_other.c.document == deliveries.c.document) & (
    # The ordinary comparison would tempt SQLite away from the index on the document.
    _other.c.destination.concat("") == deliveries.c.destination
)
# A stale version is never stored as outgoing, so the messages' order is the versions' order.
BEHIND_EARLIER_VERSION = exists().where(
    _same_series, _other.c.message < deliveries.c.message, _other.c.state.concat("").in_(UNDER_WAY)
)
OVERTAKEN = exists().where(
    _same_series,
    _other.c.message > deliveries.c.message,
    _other.c.may_have_left | (_other.c.state == State.STAGED),
)


def free_to_leave(now: datetime) -> ColumnElement[bool]:
    in_date = or_(deliveries.c.expires.is_(None), deliveries.c.expires > now)
    return (deliveries.c.state == State.WAITING) & in_date & ~BEHIND_EARLIER_VERSION


def due(now: datetime, *, despite_back_off: bool) -> ColumnElement[bool]:
    ready = deliveries.c.state.in_([State.WAITING, State.STAGED]) & (
        free_to_leave(now) | (deliveries.c.state == State.STAGED)
    )
    ready &= ~standstill.IN_FORCE
    if despite_back_off:
        return ready
    return ready & or_(deliveries.c.not_before.is_(None), deliveries.c.not_before <= now)


def busy_destinations(tx: Transaction, *, despite_back_off: bool) -> set[str]:
    query = select(deliveries.c.destination).where(due(tx.now, despite_back_off=despite_back_off))
    return set(tx.execute(query.distinct()).scalars())


def change(
    tx: Transaction, rows: Sequence[Delivery], only_if: ColumnElement[bool], /, **values: Any
) -> list[Delivery]:
    """Changes those rows that are still in the same attempt and meet the condition.

    Returns them as they were given. The others have been dealt with by someone else.
    """
    by_attempt, won = defaultdict(list), set[int]()
    for row in rows:
        by_attempt[row.attempts].append(row.id)
    statement = update(deliveries).where(only_if).values(values).returning(deliveries.c.id)
    for attempt, ids in by_attempt.items():
        for some in slices(ids):
            ours = statement.where(deliveries.c.id.in_(some), deliveries.c.attempts == attempt)
            won.update(tx.execute(ours).scalars().all())
    return [row for row in rows if row.id in won]


def move(
    tx: Transaction, rows: Sequence[Delivery], only_if: ColumnElement[bool], /, **values: Any
) -> list[Delivery]:
    """Like `change`, but reads the changed rows again, and returns them as they now are."""
    ids = [row.id for row in change(tx, rows, only_if, **values)]
    queries = (DELIVERIES.where(deliveries.c.id.in_(some)) for some in slices(ids))
    return [row for query in queries for row in tx.execute(query).all()]


def record(tx: Transaction, row: Delivery, action: str, what: str) -> None:
    text = f"Delivery {row.id} of {row.name} to {row.destination} {what}"
    tx.log(action, text, message=row.message, party=row.party)


def cancel(tx: Transaction, rows: Sequence[Delivery], why: str) -> None:
    unsent = deliveries.c.state.in_(UNSENT)
    for row in move(tx, rows, unsent, state=State.CANCELLED, changed=tx.now, detail=why):
        record(tx, row, "cancelled", f"is cancelled. {why}")


def of_message(tx: Transaction, message: int) -> Sequence[Delivery]:
    return tx.execute(DELIVERIES.where(deliveries.c.message == message)).all()


def originals(tx: Transaction, message: int) -> list[Delivery]:
    """Those to the partner that acts on it."""
    return [row for row in of_message(tx, message) if not row.is_copy]


def left_at(rows: Sequence[Delivery]) -> datetime | None:
    """When the first of these reached its partner, or may have."""
    return min((row.changed for row in rows if row.may_have_left), default=None)


def may_yet_leave(tx: Transaction, message: int, rows: Sequence[Delivery]) -> bool:
    unrouted = str(message) in alerts.open_subjects(tx, alerts.NO_ROUTE)
    return unrouted or any(row.state != State.CANCELLED for row in rows)


def prove_arrival(
    tx: Transaction, message: int, answer: int, states: Collection[State] = (State.UNCERTAIN,)
) -> None:
    """The partner has answered the message, and even a refusal shows that it arrived."""
    open_still = deliveries.c.state.in_(states)
    there = {"state": State.DELIVERED, "may_have_left": True, "detail": None}
    for row in move(tx, originals(tx, message), open_still, **there):
        record(tx, row, "settled", f"has arrived: message {answer} answers it.")


def can_recall(tx: Transaction, message: int) -> bool:
    return not any(row.may_have_left or row.state == State.STAGED for row in originals(tx, message))


def recall(tx: Transaction, message: int, why: str) -> bool:
    """Cancels a message's deliveries if it has certainly not left, and says whether it did."""
    if recalled := can_recall(tx, message):
        cancel(tx, of_message(tx, message), why)
        alerts.close(tx, alerts.NO_ROUTE, str(message), "the document is withdrawn")
    return recalled


def recall_expired(tx: Transaction, kinds: Collection[str], why: str) -> list[int]:
    """Cancels the expired messages that have certainly not left, and returns them.

    One that may have left goes on as it is: a rebuilt twin could be acted on twice.
    """
    expired = DELIVERIES.where(
        deliveries.c.state.in_([State.HELD, State.WAITING]), deliveries.c.expires <= tx.now
    )
    recalled = []
    for message in sorted({row.message for row in tx.execute(expired) if row.kind in kinds}):
        if recall(tx, message, why):
            recalled.append(message)
        elif left_at(rows := originals(tx, message)):
            change(tx, rows, deliveries.c.state.in_(UNSENT), expires=None)
    return recalled
