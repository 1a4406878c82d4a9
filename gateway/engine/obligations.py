"""Deadlines: what we owe and what we await, from or to whom, by when, and what met it."""

from collections.abc import Iterator
from dataclasses import asdict, dataclass
from datetime import datetime
from typing import Any

from sqlalchemy import Row, select

from gateway.calendar import local_text
from gateway.engine import alerts
from gateway.engine.alerts import Alert
from gateway.engine.schema import (
    DeliveryState,
    ObligationState,
    deliveries,
    messages,
    obligations,
)
from gateway.engine.transaction import Transaction

_OPEN = select(obligations).where(obligations.c.state == ObligationState.OPEN)


@dataclass(frozen=True)
class Obligation:
    """There is one for each duty and subject. An alert opens at `warn`, and another at `due`."""

    duty: str
    subject: str
    text: str
    counterparty: str
    due: datetime
    warn: datetime | None = None
    awaited: bool = False


def ensure(tx: Transaction, obligation: Obligation) -> int:
    """Records the obligation unless it is known, and returns its id."""
    same = obligations.c.duty == obligation.duty, obligations.c.subject == obligation.subject
    if known := tx.execute(select(obligations.c.id).where(*same)).scalar():
        return int(known)
    number = tx.insert(obligations, state=ObligationState.OPEN, **asdict(obligation))
    tx.log("obligation-opened", f"Due by {local_text(obligation.due)}: {what(obligation)}.")
    return number


def attach(tx: Transaction, obligation: Obligation, message: int) -> None:
    """Delivering this message, which is already stored, is what meets the obligation."""
    tx.change(messages, message, obligation=ensure(tx, obligation))


def meet(tx: Transaction, awaited: Obligation, message: int) -> None:
    """What we awaited has come. What we owe is met by `review`, once it is delivered."""
    if row := tx.execute(_OPEN.where(obligations.c.id == ensure(tx, awaited))).first():
        _meet(tx, row, tx.now, message)


def waive(tx: Transaction, obligation: int, why: str) -> bool:
    """Returns whether it was open."""
    row = tx.execute(_OPEN.where(obligations.c.id == obligation)).first()
    if row:
        tx.change(obligations, row.id, state=ObligationState.WAIVED, closed=tx.now)
        tx.log("obligation-waived", f"No longer due: {what(row)}. {why}")
    return row is not None


def review(tx: Transaction) -> None:
    """Closes what has been delivered, and raises the alarm for the rest when it is time."""
    for row in tx.execute(_OPEN.where(~obligations.c.awaited)).all():
        _close_if_delivered(tx, row)
    alerts.reconcile(tx, {"deadline-near", "deadline-missed"}, list(_alarms(tx)))


def _close_if_delivered(tx: Transaction, obligation: Row[Any]) -> None:
    sent = tx.execute(
        select(messages.c.id, deliveries.c.destination, deliveries.c.state, deliveries.c.changed)
        .outerjoin(deliveries, (deliveries.c.message == messages.c.id) & ~deliveries.c.is_copy)
        .where(messages.c.obligation == obligation.id)
        .order_by(deliveries.c.changed.desc())
    ).all()
    # Of a delivery and its resends, the first to arrive counts.
    arrived = {(r.id, r.destination): r for r in sent if r.state == DeliveryState.DELIVERED}
    unrouted = set(alerts.open_subjects(tx, alerts.NO_ROUTE))
    for row in sent:
        if row.state is None:
            outstanding = str(row.id) in unrouted
        else:
            outstanding = row.state != DeliveryState.CANCELLED
        if outstanding and (row.id, row.destination) not in arrived:
            return
    if arrived:
        last = max(arrived.values(), key=lambda row: (row.changed, row.id))
        _meet(tx, obligation, last.changed, last.id)
    else:
        waive(tx, obligation.id, "Nothing is left to deliver.")


def _meet(tx: Transaction, obligation: Row[Any], when: datetime, message: int) -> None:
    tx.change(obligations, obligation.id, state=ObligationState.MET, closed=when, met_by=message)
    late = when > obligation.due
    text = (
        f"{'Came' if obligation.awaited else 'Sent'} {'late' if late else 'on time'}: "
        f"{what(obligation)}, at {local_text(when)}; due by {local_text(obligation.due)}."
    )
    tx.log("obligation-met", text, message=message)
    if late:
        alerts.report(tx, Alert("done-late", str(obligation.id), text))


def _alarms(tx: Transaction) -> Iterator[Alert]:
    for row in tx.execute(_OPEN.order_by(obligations.c.due)).all():
        pending = f"not {'come' if row.awaited else 'sent'} yet: {what(row)}"
        due = f"due by {local_text(row.due)}"
        if tx.now > row.due:
            yield Alert("deadline-missed", str(row.id), f"Late, and {pending}; {due}.")
        elif row.warn is not None and tx.now >= row.warn:
            yield Alert("deadline-near", str(row.id), f"Nearly due, and {pending}; {due}.")


def what(obligation: Obligation | Row[Any]) -> str:
    return f"{obligation.text} {'from' if obligation.awaited else 'to'} {obligation.counterparty}"
