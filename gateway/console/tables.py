"""The console's tables, and the indexes that its searches need. A change needs a migration."""

from sqlalchemy import Boolean, Column, ForeignKey, Index, Integer, Table, Text

from gateway.engine.schema import Moment, events, messages, metadata, serial

users = Table(
    "users",
    metadata,
    serial(),
    Column("name", Text, nullable=False, unique=True),
    Column("role", Text, nullable=False),
    Column("party", Text),
    Column("password_hash", Text, nullable=False),
    Column("certificate", Text),  # its SHA-256
    Column("enabled", Boolean, nullable=False, default=True),
    Column("generation", Integer, nullable=False, default=0),  # older logins are void
    Column("failures", Integer, nullable=False, default=0),
    Column("locked_until", Moment),
)

tokens = Table(
    "tokens",
    metadata,
    Column("sha256", Text, primary_key=True),
    Column("holder", ForeignKey("users.id"), nullable=False),
    Column("expires", Moment, nullable=False),
)

Index(None, messages.c.party)
Index(None, events.c.time)
Index(None, events.c.action)
