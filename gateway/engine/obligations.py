"""Deadlines: what we owe and what we await, from or to whom, by when, and what met it."""

from collections.abc import Iterator
from dataclasses import asdict, dataclass
from datetime import datetime
from enum import StrEnum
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
_NEAR = "deadline-near"


class Form(StrEnum):
    DOCUMENT = "document"
    """Met when it has come, or has been delivered."""
    TASK = "task"
    """Met when a person ticks it off."""
    MILESTONE = "milestone"
    """Met by the clock alone."""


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
    form: Form = Form.DOCUMENT
    alarm: str = "deadline-missed"
    """The code of the alert that opens when it is overdue."""


def ensure(tx: Transaction, obligation: Obligation) -> int:
    """Records the obligation unless it is known, and returns its id."""
    if known := find(tx, obligation.duty, obligation.subject):
        return int(known.id)
    number = tx.insert(obligations, state=ObligationState.OPEN, **asdict(obligation))
    tx.log("obligation-opened", f"Due by {local_text(obligation.due)}: {what(obligation)}.")
    return number


def renew(tx: Transaction, obligation: Obligation) -> None:
    """Like `ensure`, but one that was closed is owed again."""
    known = find(tx, obligation.duty, obligation.subject)
    if known and known.state != ObligationState.OPEN:
        move(tx, known, obligation.due, "It is due again.")
    else:
        ensure(tx, obligation)


def find(tx: Transaction, duty: str, subject: str) -> Row[Any] | None:
    same = obligations.c.duty == duty, obligations.c.subject == subject
    return tx.execute(select(obligations).where(*same)).first()


def open_by_id(tx: Transaction, obligation: int) -> Row[Any] | None:
    return tx.execute(_OPEN.where(obligations.c.id == obligation)).first()


def attach(tx: Transaction, obligation: Obligation, message: int) -> None:
    """Delivering this message, which is already stored, is what meets the obligation."""
    tx.change(messages, message, obligation=ensure(tx, obligation))


def meet(tx: Transaction, duty: str, subject: str, message: int | None) -> None:
    """What we awaited has come. What we owe is met by `review`, once it is delivered."""
    if (row := find(tx, duty, subject)) and row.state == ObligationState.OPEN:
        close_as_met(tx, row, tx.now, message)


def drop(tx: Transaction, duty: str, subject: str, why: str) -> None:
    """Waives it, if it is open."""
    if (row := find(tx, duty, subject)) and row.state == ObligationState.OPEN:
        waive(tx, row, why)


def waive(tx: Transaction, row: Row[Any], why: str) -> None:
    tx.change(obligations, row.id, state=ObligationState.WAIVED, closed=tx.now)
    tx.log("obligation-waived", f"No longer due: {what(row)}. {why}")


def move(tx: Transaction, row: Row[Any], due: datetime, why: str) -> None:
    """Gives it a new deadline. A milestone that has passed lies ahead again."""
    warn = row.warn and row.warn + (due - row.due)
    tx.change(obligations, row.id, due=due, warn=warn, state=ObligationState.OPEN, closed=None)
    tx.log("obligation-moved", f"Now due by {local_text(due)}: {what(row)}. {why}")


def close_as_met(tx: Transaction, row: Row[Any], when: datetime, message: int | None) -> None:
    tx.change(obligations, row.id, state=ObligationState.MET, closed=when, met_by=message)
    if row.form == Form.MILESTONE:
        return tx.log("obligation-met", f"Reached at {local_text(when)}: {what(row)}.")
    late = when > row.due
    text = (
        f"{_verbs(row)[1].capitalize()} {'late' if late else 'on time'}: {what(row)}, "
        f"at {local_text(when)}; due by {local_text(row.due)}."
    )
    tx.log("obligation-met", text, message=message)
    if late:
        alerts.report(tx, Alert("done-late", str(row.id), text))
    return None


def review(tx: Transaction) -> None:
    """Closes what is done, and raises the alarm for the rest when it is time."""
    for row in tx.execute(_OPEN.where(~obligations.c.awaited)).all():
        if row.form == Form.DOCUMENT:
            _close_if_delivered(tx, row)
        elif row.form == Form.MILESTONE and row.due <= tx.now:
            close_as_met(tx, row, row.due, None)
    alerts.reconcile(tx, None, list(_alarms(tx)), prefix="obligation ")


def what(obligation: Obligation | Row[Any]) -> str:
    if obligation.form == Form.MILESTONE:
        return obligation.text.rstrip(",")
    return f"{obligation.text} {'from' if obligation.awaited else 'to'} {obligation.counterparty}"


def _close_if_delivered(tx: Transaction, obligation: Row[Any]) -> None:
    sent = tx.execute(
        select(*messages.c["id", "outgoing_name"], *deliveries.c["destination", "state", "changed"])
        .outerjoin(deliveries, (deliveries.c.message == messages.c.id) & ~deliveries.c.is_copy)
        .where(messages.c.obligation == obligation.id)
        .order_by(deliveries.c.changed.desc())
    ).all()
    # Of a delivery and its resends, the first to arrive counts.
    arrived = {(r.id, r.destination): r for r in sent if r.state == DeliveryState.DELIVERED}
    rest = [row for row in sent if (row.id, row.destination) not in arrived]
    unrouted = set(alerts.open_subjects(tx, alerts.NO_ROUTE))
    if not sent or any(
        row.state != DeliveryState.CANCELLED if row.state else str(row.id) in unrouted
        for row in rest
    ):
        return
    if cancelled := sorted({row.outgoing_name for row in rest if row.state}):
        waive(tx, obligation, f"Cancelled, and never delivered: {', '.join(cancelled)}.")
    elif arrived:
        last = max(arrived.values(), key=lambda row: (row.changed, row.id))
        close_as_met(tx, obligation, last.changed, last.id)
    else:
        waive(tx, obligation, "It is routed nowhere.")


def _alarms(tx: Transaction) -> Iterator[Alert]:
    for row in tx.execute(_OPEN.order_by(obligations.c.due)).all():
        subject = f"obligation {row.id}"
        pending = f"not {_verbs(row)[0]} yet: {what(row)}; due by {local_text(row.due)}."
        if tx.now > row.due:
            yield Alert(row.alarm, subject, f"Late, and {pending}")
        elif row.warn is not None and tx.now >= row.warn:
            yield Alert(_NEAR, subject, f"Nearly due, and {pending}")


def _verbs(row: Row[Any]) -> tuple[str, str]:
    if row.awaited:
        return "come", "came"
    return ("done", "done") if row.form == Form.TASK else ("sent", "sent")
