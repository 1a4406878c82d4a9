"""The tables of daily settlement. A change here needs a migration."""

from decimal import Decimal
from enum import StrEnum
from typing import Any

from sqlalchemy import (
    JSON,
    Boolean,
    Column,
    Date,
    Dialect,
    ForeignKey,
    Integer,
    Table,
    Text,
    TypeDecorator,
    UniqueConstraint,
)

from gateway.engine.schema import Moment, Money, metadata, serial
from gateway.formats.notes import Sum, Turnover


class StoredTurnover(TypeDecorator[Turnover]):
    impl = JSON
    cache_ok = True

    def process_bind_param(self, value: Turnover | None, dialect: Dialect) -> Any:
        return value and [list(map(str, part)) for part in value]

    def process_result_value(self, value: Any, dialect: Dialect) -> Turnover | None:
        return Turnover._make(Sum._make(map(Decimal, part)) for part in value) if value else None


class DayState(StrEnum):
    PENDING = "pending"
    """Its trades are in, and its notes are not out yet."""
    NOTED = "noted"
    REPLACED = "replaced"


rates = Table(
    "exchange_rates",
    metadata,
    serial(),
    Column("day", Date, nullable=False, unique=True),
    Column("lei", Text, nullable=False),  # for one euro
    Column("message", ForeignKey("messages.id"), nullable=False),
)

days = Table(
    "intraday_days",
    metadata,
    serial(),
    Column("day", Date, nullable=False),
    Column("version", Integer, nullable=False),
    Column("message", ForeignKey("messages.id")),  # null for a day that was declared empty
    Column("trades", Integer, nullable=False),
    Column("needs_rate", Boolean, nullable=False),
    Column("rate", Text),
    Column("state", Text, nullable=False, index=True),
    Column("noted", Moment),
    Column("unbilled", Boolean, nullable=False, default=False, index=True),
    UniqueConstraint("day", "version"),
)

notes = Table(
    "notes",
    metadata,
    serial(),
    Column("day", Date, nullable=False),
    Column("participant", Text, nullable=False, index=True),
    Column("version", Integer, nullable=False),
    Column("is_current", Boolean, nullable=False),
    Column("message", ForeignKey("messages.id"), nullable=False),  # the note in lei
    Column("net_ron", Money, nullable=False),
    Column("net_eur", Money, nullable=False),
    Column("turnover", StoredTurnover, nullable=False),
    Column("last_hour", StoredTurnover, nullable=False),  # the next Romanian day's first
    *(Column(name, Text, nullable=False) for name in ("vat_rate", "on_energy", "on_service")),
    UniqueConstraint("day", "participant", "version"),
)

# What is to be settled with one participant for one period: a delivery day, or a regularisation.
dues = Table(
    "dues",
    metadata,
    serial(),
    Column("period", Text, nullable=False),
    Column("participant", Text, nullable=False, index=True),
    Column("day", Date),  # null for a regularisation
    Column("version", Integer, nullable=False),
    Column("net", Money, nullable=False),  # above zero if we owe it
    Column("origin", ForeignKey("messages.id"), nullable=False),
    Column("by_transfer", Boolean, nullable=False, default=False),
    Column("passing", Boolean, nullable=False, default=False, index=True),  # what comes goes back
    UniqueConstraint("period", "participant"),
)

# A payment that failed. While it is open, no new debit or order takes its place by itself.
setbacks = Table(
    "setbacks",
    metadata,
    serial(),
    Column("payment", ForeignKey("payments.id"), nullable=False, unique=True),
    Column("period", Text, nullable=False, index=True),
    Column("participant", Text, nullable=False),
    Column("day", Date, nullable=False),
    Column("is_open", Boolean, nullable=False, index=True),
    Column("owed", Money, nullable=False),  # what nothing covers yet; below zero if we owe it
    Column("for_funds", Boolean, nullable=False, default=False),
    Column("by_hand", Boolean, nullable=False, default=False),  # after a call has failed
    Column("proof", ForeignKey("messages.id")),
    Column("proved", Moment),
)
