"""The state of things at a glance: what is late, what is stuck, what is due."""

from dataclasses import dataclass
from datetime import datetime

from sqlalchemy import select

from gateway.engine import obligations, queue, schema
from gateway.engine.obligations import Form
from gateway.engine.schema import DeliveryState as State
from gateway.engine.schema import MessageState, ObligationState, deliveries, messages
from gateway.engine.transaction import Transaction

LAST_PASS = "last-pass"
REHEARSAL_TIME = "rehearsal-time"


@dataclass(frozen=True)
class Item:
    section: str
    """late, stuck, due, sending, money or alert."""
    type: str
    """What `id` numbers: obligation, message, delivery or alert."""
    id: int
    state: str
    text: str
    time: datetime
    """When it is due, or since when it has been so."""


def items(tx: Transaction) -> list[Item]:
    found = []
    table = schema.obligations
    for row in tx.execute(select(table).where(table.c.state == ObligationState.OPEN)):
        section = "late" if tx.now > row.due else "due"
        state = "awaited" if row.awaited else "owed" if row.form == Form.DOCUMENT else row.form
        found.append(Item(section, "obligation", row.id, state, obligations.what(row), row.due))

    for row in tx.execute(select(messages).where(messages.c.state == MessageState.WAITING)):
        found.append(Item("stuck", "message", row.id, row.state, row.reason, row.time))

    unfinished = queue.DELIVERIES.where(deliveries.c.state.in_(queue.UNFINISHED))
    for row in tx.execute(unfinished.add_columns(queue.BEHIND_EARLIER_VERSION.label("behind"))):
        why = "an earlier version must go first" if row.behind else row.detail
        moving = row.state in (State.WAITING, State.STAGED) and not (row.failures or row.behind)
        text = f"{row.name} to {row.destination}" + (f": {why}" if why and not moving else "")
        section = "sending" if moving else "stuck"
        found.append(Item(section, "delivery", row.id, row.state, text, row.changed))

    table = schema.alerts
    for row in tx.execute(select(table).where(table.c.closed.is_(None))):
        found.append(Item("alert", "alert", row.id, row.code, row.text, row.opened))
    return sorted(found, key=lambda item: (item.time, item.id))
