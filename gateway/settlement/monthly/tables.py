"""The tables of month end. A month is stored as its first day. A change here needs a migration."""

from enum import StrEnum

from sqlalchemy import (
    JSON,
    Boolean,
    Column,
    Date,
    ForeignKey,
    Index,
    Integer,
    Table,
    Text,
    UniqueConstraint,
)

from gateway.engine.schema import Moment, Money, metadata, serial


class Stage(StrEnum):
    """Where a participant's month stands. A correction takes it back to the start."""

    TO_BILL = "to-bill"
    UNPAID = "unpaid"
    BALANCED = "balanced"
    """All its days are paid, and its regularisation has not begun."""
    CLOSED = "closed"


class Mode(StrEnum):
    DEBIT = "debit"
    ORDERS = "orders"
    COMPENSATION = "compensation"


class RoundState(StrEnum):
    UNDER_WAY = "under-way"
    REQUESTED = "requested"
    DONE = "done"
    REPLACED = "replaced"


class DisputeState(StrEnum):
    OPEN = "open"
    ASKED = "asked"
    """We await further information."""
    ACCEPTED = "accepted"
    CORRECTED = "corrected"
    REJECTED = "rejected"


months = Table(
    "months",
    metadata,
    serial(),
    Column("month", Date, nullable=False, unique=True),
    Column("closed", Moment, nullable=False),
)

bills = Table(
    "bills",
    metadata,
    serial(),
    Column("month", Date, nullable=False),
    Column("participant", Text, nullable=False),
    Column("stage", Text, nullable=False, index=True),
    Column("is_added", Boolean, nullable=False, default=False),  # by a correction after the close
    Column("unpaid", JSON, nullable=False, default=()),  # ISO days
    Column("version", Integer, nullable=False, default=0),  # of the summary
    Column("fingerprint", Text),
    Column("summary", JSON, nullable=False, default=()),  # its messages
    UniqueConstraint("month", "participant"),
)

# Never changed. Amounts and quantities are below zero in a credit note.
invoices = Table(
    "invoices",
    metadata,
    serial(),
    Column("series", Text, nullable=False),
    Column("sequence", Integer, nullable=False),
    Column("number", Text, nullable=False, unique=True),
    Column("month", Date, nullable=False),
    Column("participant", Text, nullable=False),
    Column("subject", Text, nullable=False),
    Column("dated", Date, nullable=False),
    Column("is_credit_note", Boolean, nullable=False),
    Column("buyer", JSON, nullable=False),
    Column("charges", JSON, nullable=False),
    *(Column(name, Money, nullable=False) for name in ("net", "vat", "payable")),
    *(Column(name, ForeignKey("messages.id"), nullable=False) for name in ("ubl", "pdf")),
    UniqueConstraint("series", "sequence"),
    Index(None, "month", "participant"),
)

received_invoices = Table(
    "received_invoices",
    metadata,
    serial(),
    Column("participant", Text, nullable=False),
    Column("number", Text, nullable=False),
    Column("month", Date, nullable=False, index=True),
    Column("dated", Date, nullable=False),
    Column("parts", JSON, nullable=False),  # MWh and net, for energy and for service
    *(Column(name, Money, nullable=False) for name in ("vat", "total")),
    Column("is_original", Boolean, nullable=False),
    Column("fingerprint", Text),  # null if staff entered it
    Column("message", ForeignKey("messages.id")),
    Column("differences", Text),
    UniqueConstraint("participant", "number", "month"),
)

regularisations = Table(
    "regularisations",
    metadata,
    serial(),
    Column("month", Date, nullable=False),
    Column("participant", Text, nullable=False),
    Column("round", Integer, nullable=False),
    Column("mode", Text, nullable=False),
    Column("amount", Money, nullable=False),  # below zero if it undoes part of an earlier round
    Column("state", Text, nullable=False, index=True),
    Column("message", ForeignKey("messages.id")),  # the compensation request
    Column("confirmation", ForeignKey("messages.id")),
    Column("done", Date),
    UniqueConstraint("month", "participant", "round"),
)

disputes = Table(
    "disputes",
    metadata,
    serial(),
    Column("code", Text, nullable=False, unique=True),
    Column("participant", Text, nullable=False, index=True),
    Column("subject", Text, nullable=False),
    Column("delivery_day", Date),
    Column("month", Date),
    Column("interval", Integer),
    Column("dated", Date),
    Column("element", Text, nullable=False),
    Column("reason", Text, nullable=False),
    *(Column(name, Text) for name in ("value", "evidence", "question", "information", "answer")),
    Column("state", Text, nullable=False, index=True),
    Column("registered", Moment, nullable=False),
    Column("decided", Moment),
    Column("message", ForeignKey("messages.id"), nullable=False),
    Column("corrected_by", ForeignKey("messages.id")),
)
