"""The day-ahead procedure's tables, and the look-ups that several of its parts share."""

from collections.abc import Sequence
from datetime import date
from enum import StrEnum

from sqlalchemy import (
    JSON,
    Boolean,
    Column,
    Date,
    ForeignKey,
    Integer,
    Table,
    Text,
    UniqueConstraint,
    select,
)

from gateway.engine.schema import MessageState, Moment, Record, messages, metadata, serial
from gateway.engine.transaction import Transaction


class ContestationState(StrEnum):
    OPEN = "open"
    ACCEPTED = "accepted"
    REJECTED = "rejected"
    LAPSED = "lapsed"


# One version of one delivery day, with its gate.
editions = Table(
    "editions",
    metadata,
    serial(),
    Column("day", Date, nullable=False),
    Column("version", Integer, nullable=False),
    Column("resolution", Text, nullable=False),
    Column("message", ForeignKey("messages.id"), nullable=False),
    Column("is_correction", Boolean, nullable=False),
    Column("sent", Moment),
    Column("closes", Moment),
    Column("final", Moment),
    Column("listed", Boolean, nullable=False, default=False),
    Column("watched", Boolean, nullable=False, default=True, index=True),
    Column("prices", JSON, nullable=False),  # zone -> interval -> [price, currency]
    Column("last_hour", JSON, nullable=False),  # participant -> net MWh sold
    Column("brps", JSON, nullable=False),  # participant who traded -> the BRP that was notified
    UniqueConstraint("day", "version"),
)

contestations = Table(
    "contestations",
    metadata,
    serial(),
    Column("code", Text, nullable=False, unique=True),
    Column("about", Text, nullable=False),
    Column("party", Text, nullable=False),
    Column("name", Text, nullable=False),
    Column("delivery_day", Date, nullable=False, index=True),
    Column("version", Integer, nullable=False),
    Column("interval", Integer, nullable=False),
    Column("side", Text, nullable=False),
    Column("reason", Text, nullable=False),
    Column("objection", Text, nullable=False),
    Column("registered", Moment, nullable=False),
    Column("state", Text, nullable=False),
    Column("answer", Text),
    Column("answered", Moment),
    Column("corrected_in", Integer),
    Column("message", ForeignKey("messages.id"), nullable=False),
)

schedules = Table(
    "schedules",
    metadata,
    serial(),
    Column("message", ForeignKey("messages.id"), nullable=False),
    Column("identification", Text, nullable=False, index=True),
    Column("sender", Text, nullable=False),
    Column("day", Date, nullable=False, index=True),
    Column("version", Integer, nullable=False),
    Column("answered", Boolean, nullable=False, default=False),
    Column("unsent", Boolean, nullable=False, default=True, index=True),
)

published_prices = Table(
    "published_prices",
    metadata,
    serial(),
    Column("day", Date, nullable=False, index=True),
    Column("publisher", Text, nullable=False),
    Column("zone", Text, nullable=False),
    Column("currency", Text, nullable=False),
    Column("resolution", Text, nullable=False),
    Column("prices", JSON, nullable=False),  # interval -> price
    Column("message", ForeignKey("messages.id"), nullable=False),
)

transfers = Table(
    "transfers",
    metadata,
    serial(),
    Column("delivery_day", Date, nullable=False, unique=True),
    Column("round", Integer, nullable=False),  # counts the Tables 1, the one still to go included
    Column("state", Text, nullable=False, index=True),
    Column("participants", Text, nullable=False),
    Column("brps", JSON, nullable=False),
    Column("table_1", Text, nullable=False),
    Column("request", ForeignKey("messages.id")),
    Column("reply", ForeignKey("messages.id")),
)

event_lists = Table(
    "event_lists",
    metadata,
    serial(),
    Column("party", Text, nullable=False, unique=True),
    Column("last_seq", Integer, nullable=False),
)


def latest_edition(tx: Transaction, day: date) -> Record | None:
    query = select(editions).where(editions.c.day == day).order_by(editions.c.version.desc())
    return tx.execute(query.limit(1)).first()


def contestations_of(tx: Transaction, day: date) -> Sequence[Record]:
    query = select(contestations).where(contestations.c.delivery_day == day)
    return tx.execute(query.order_by(contestations.c.id)).all()


def issued(tx: Transaction, kind: str, day: date) -> list[Record]:
    """The documents of this kind that we have made for this day, oldest first."""
    query = select(*messages.c["id", "party", "version", "state", "name"])
    rows = tx.execute(query.where(messages.c.kind == kind, messages.c.day == day).order_by("id"))
    return [row for row in rows if row.state == MessageState.ISSUED]
