"""The engine's tables and their states. A change here needs a migration."""

from datetime import UTC, datetime
from decimal import Decimal
from enum import StrEnum
from typing import Any

from sqlalchemy import (
    JSON,
    BigInteger,
    Boolean,
    Column,
    Date,
    DateTime,
    Dialect,
    ForeignKey,
    Index,
    Integer,
    LargeBinary,
    MetaData,
    Row,
    Table,
    Text,
    TypeDecorator,
    UniqueConstraint,
    text,
)

Record = Row[*tuple[Any, ...]]

metadata = MetaData(
    naming_convention={
        "pk": "pk_%(table_name)s",
        "fk": "fk_%(table_name)s_%(column_0_name)s",
        "uq": "uq_%(table_name)s_%(column_0_N_name)s",
        "ix": "ix_%(table_name)s_%(column_0_N_name)s",
    }
)


class Moment(TypeDecorator[datetime]):
    """An instant, stored as UTC because SQLite would drop a zone."""

    impl = DateTime
    cache_ok = True

    def process_bind_param(self, value: datetime | None, dialect: Dialect) -> datetime | None:
        if value is None:
            return None
        if value.tzinfo is None:
            raise ValueError(f"{value} has no time zone")
        return value.astimezone(UTC).replace(tzinfo=None)

    def process_result_value(self, value: datetime | None, dialect: Dialect) -> datetime | None:
        return None if value is None else value.replace(tzinfo=UTC)


class Money(TypeDecorator[Decimal]):
    """An amount, stored in hundredths because SQLite would make a decimal a float."""

    impl = BigInteger
    cache_ok = True

    def process_bind_param(self, value: Decimal | None, dialect: Dialect) -> int | None:
        if value is None:
            return None
        hundredths = value.scaleb(2)
        if hundredths != int(hundredths):
            raise ValueError(f"{value} has more than two decimals")
        return int(hundredths)

    def process_result_value(self, value: int | None, dialect: Dialect) -> Decimal | None:
        return None if value is None else Decimal(value).scaleb(-2)


class MessageState(StrEnum):
    ACCEPTED = "accepted"
    WAITING = "waiting"
    DUPLICATE = "duplicate"
    REJECTED = "rejected"
    ISSUED = "issued"


class DeliveryState(StrEnum):
    HELD = "held"
    WAITING = "waiting"
    STAGED = "staged"
    DELIVERED = "delivered"
    UNCERTAIN = "uncertain"
    FAILED = "failed"
    CANCELLED = "cancelled"


class ObligationState(StrEnum):
    OPEN = "open"
    MET = "met"
    WAIVED = "waived"


def serial(name: str = "id") -> Column[int]:
    """A key that `Transaction.insert` numbers, so that rows can be written in batches."""
    return Column(name, Integer, primary_key=True, autoincrement=False)


facts = Table(
    "facts",
    metadata,
    Column("name", Text, primary_key=True),
    Column("value", Text, nullable=False),
)

obligations = Table(
    "obligations",
    metadata,
    serial(),
    Column("duty", Text, nullable=False),
    Column("subject", Text, nullable=False),
    Column("awaited", Boolean, nullable=False),
    Column("text", Text, nullable=False),
    Column("counterparty", Text, nullable=False),
    Column("due", Moment, nullable=False),
    Column("warn", Moment),
    Column("form", Text, nullable=False),
    Column("alarm", Text, nullable=False),
    Column("state", Text, nullable=False, index=True),
    Column("closed", Moment),
    Column("met_by", Integer),  # a message; no foreign key, since messages point back here
    UniqueConstraint("duty", "subject"),
)

messages = Table(
    "messages",
    metadata,
    serial(),
    Column("time", Moment, nullable=False),
    Column("direction", Text, nullable=False),
    Column("kind", Text, nullable=False),
    Column("name", Text, nullable=False),
    Column("size", BigInteger, nullable=False),
    Column("sha256", Text, index=True),  # null for a file too large to read
    Column("state", Text, nullable=False, index=True),
    Column("reason", Text),
    Column("needs_approval", Boolean, nullable=False, default=False),
    Column("source", Text),
    Column("sender", Text),
    Column("parties", JSON(none_as_null=True)),  # whom its source or sender was tied to
    Column("unanswerable", Boolean),  # whether an answer to its sender could start a loop
    Column("cause", ForeignKey("messages.id"), index=True),
    # The rest is set for documents that go out.
    Column("obligation", ForeignKey("obligations.id"), index=True),
    Column("title", Text),
    Column("outgoing_name", Text),
    Column("document", Text),
    Column("version", Integer),
    Column("day", Date),
    Column("party", Text),
    Column("expires", Moment),
    Column("encloses", JSON(none_as_null=True)),  # the messages that go with it in a mail
    Index(None, "kind", "day"),
)

payloads = Table(
    "payloads",
    metadata,
    Column("message", ForeignKey("messages.id"), primary_key=True, autoincrement=False),
    Column("content", LargeBinary, nullable=False),
)

identities = Table(
    "identities",
    metadata,
    Column("document", Text, primary_key=True),
    Column("version", Integer, primary_key=True, autoincrement=False),
    Column("fingerprint", Text, nullable=False),
    Column("message", ForeignKey("messages.id"), nullable=False),
)

# Files that are committed and have not left their source yet.
leftovers = Table(
    "leftovers",
    metadata,
    Column("source", Text, primary_key=True),
    Column("key", Text, primary_key=True),
    Column("message", ForeignKey("messages.id"), nullable=False),
)

deliveries = Table(
    "deliveries",
    metadata,
    serial(),
    Column("message", ForeignKey("messages.id"), nullable=False, index=True),
    Column("destination", Text, nullable=False),
    Column("document", Text, nullable=False, index=True),
    Column("is_copy", Boolean, nullable=False),
    Column("state", Text, nullable=False),
    Column("attempts", Integer, nullable=False, default=0),
    Column("failures", Integer, nullable=False, default=0),
    Column("not_before", Moment),
    Column("expires", Moment),
    Column("address", Text),  # where it was staged
    Column("littered", Boolean, nullable=False, default=False, index=True),
    Column("may_have_left", Boolean, nullable=False, default=False),
    Column("reached", JSON, nullable=False, default=()),
    Column("refused", JSON, nullable=False, default=()),
    Column("detail", Text),
    Column("changed", Moment, nullable=False),
    Index(None, "state", "destination"),
)

_STILL_OPEN = text("closed IS NULL")

alerts = Table(
    "alerts",
    metadata,
    serial(),
    Column("code", Text, nullable=False),
    Column("subject", Text, nullable=False),
    Column("text", Text, nullable=False),
    Column("opened", Moment, nullable=False),
    Column("closed", Moment),
    Column("dismissible", Boolean, nullable=False),
    Column("to_mail", Boolean, nullable=False, index=True),
    # The migration says the same for PostgreSQL. Saying it here would import that whole dialect.
    Index(None, "code", "subject", unique=True, sqlite_where=_STILL_OPEN),
)

events = Table(
    "events",
    metadata,
    serial("seq"),
    Column("time", Moment, nullable=False),
    Column("actor", Text, nullable=False),
    Column("action", Text, nullable=False),
    Column("party", Text, index=True),
    Column("message", ForeignKey("messages.id"), index=True),
    Column("text", Text, nullable=False),
    Column("sha256", Text),  # of the payload, in the event that stores one
    Column("hash", Text, nullable=False),
)
