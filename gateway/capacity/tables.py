"""The auction's tables and their states. A change here needs a migration."""

from enum import StrEnum
from typing import Any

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


class AuctionState(StrEnum):
    OFFERED = "offered"
    CLEARED = "cleared"
    CONFIRMED = "confirmed"
    CANCELLED = "cancelled"


class BidState(StrEnum):
    STANDING = "standing"
    REPLACED = "replaced"
    WITHDRAWN = "withdrawn"
    VOID = "void"


class Side(StrEnum):
    ROMANIA = "RO"
    SERBIA = "RS"


class Ban(StrEnum):
    SUSPENSION = "suspension"
    WITHDRAWAL = "withdrawal"
    EXCLUSION = "exclusion"


class InvoiceState(StrEnum):
    OPEN = "open"
    LATE = "late"
    PAID = "paid"


class ComplaintState(StrEnum):
    OPEN = "open"
    AGREED = "agreed"
    DISPUTED = "disputed"


def _required(type_: Any, *names: str) -> list[Column[Any]]:
    return [Column(name, type_, nullable=False) for name in names]


def _auction() -> Column[int]:
    return Column("auction", ForeignKey("capacity_auctions.id"), nullable=False, index=True)


def _message() -> Column[int]:
    return Column("message", ForeignKey("messages.id"), nullable=False)


def _participant() -> Column[str]:
    return Column("participant", Text, nullable=False, index=True)


auctions = Table(
    "capacity_auctions",
    metadata,
    serial(),
    Column("day", Date, nullable=False),
    *_required(Integer, "session", "first_hour", "last_hour"),
    *_required(Moment, "bids_from", "bids_until", "results_by", "schedules_until", "cut_off"),
    Column("state", Text, nullable=False, index=True),
    Column("billed", Boolean, nullable=False, default=False),
    _message(),
    UniqueConstraint("day", "session"),
    Index(None, "billed", "day"),
)

offers = Table(
    "capacity_offers",
    metadata,
    serial(),
    _auction(),
    Column("direction", Text, nullable=False),
    *_required(Integer, "hour", "ttc_mw", "trm_mw", "aac_mw", "outage_mw", "netting_mw"),
    _message(),
    UniqueConstraint("auction", "direction", "hour"),
)

# One row for each hour of a bid. The order of ids is that of time (4.4.5).
bids = Table(
    "capacity_bids",
    metadata,
    serial(),
    _auction(),
    _participant(),
    *_required(Text, "direction", "bid_id", "state"),
    *_required(Integer, "hour", "quantity_mw"),
    Column("price_eur", Money, nullable=False),
    Column("allocated_mw", Integer),
    Column("received", Moment, nullable=False),
    Column("document", Text),
    Column("version", Integer),
    _message(),
    Index(None, "auction", "participant"),
)

rights = Table(
    "capacity_rights",
    metadata,
    serial(),
    _auction(),
    _participant(),
    Column("direction", Text, nullable=False),
    Column("cai", Text, nullable=False, index=True),
    *_required(Integer, "hour", "allocated_mw", "curtailed_mw"),
    Column("scheduled_mw", Integer),  # null until the schedules are matched
    Column("price_eur", Money, nullable=False),
    UniqueConstraint("auction", "direction", "hour", "participant"),
)

schedules = Table(
    "capacity_schedules",
    metadata,
    serial(),
    _auction(),
    *_required(Text, "side", "sender", "document", "series"),
    Column("party", Text, index=True),  # null on the Serbian side
    *_required(Integer, "version", "series_version"),
    *_required(Text, "cai", "direction", "out_party", "in_party"),
    Column("megawatts", JSON, nullable=False),  # for each hour of the session
    Column("confirmed", JSON(none_as_null=True)),
    Column("reason", Text),
    _message(),
    UniqueConstraint("cai", "side", "out_party", "in_party"),
)

registrations = Table(
    "capacity_registrations",
    metadata,
    serial(),
    Column("participant", Text, nullable=False, unique=True),
    *_required(Text, "contract", "acer_code", "trade_register", "bank", "phone"),
    *_required(Text, "representative", "contact", "brp_address", "brp_phone"),
    *(Column(name, Text) for name in ("second_contact", "fax", "website", "brp_fax")),
    _message(),
)

invoices = Table(
    "capacity_invoices",
    metadata,
    serial(),
    Column("number", Text, nullable=False, unique=True),
    *_required(Integer, "year", "sequence"),
    _participant(),
    *_required(Date, "month", "issued", "due"),
    *_required(Money, "net", "vat", "total"),
    Column("state", Text, nullable=False, index=True),
    Column("paid_on", Date),
    Column("interest", Money),
    Column("payment", ForeignKey("payments.id"), nullable=False),
    _message(),
    UniqueConstraint("year", "sequence"),
    UniqueConstraint("month", "participant"),
)

bans = Table(
    "capacity_bans",
    metadata,
    serial(),
    _participant(),
    *_required(Text, "type", "reason"),
    Column("starts", Date, nullable=False),
    Column("ends", Date),  # the first CET day on which it may bid again
    Column("invoice", ForeignKey("capacity_invoices.id"), unique=True),
)

complaints = Table(
    "capacity_complaints",
    metadata,
    serial(),
    Column("code", Text, nullable=False, unique=True),
    _participant(),
    Column("date", Date, nullable=False),
    *_required(Text, "contact_name", "contact_email", "contact_phone"),
    *_required(Text, "subject", "description", "evidence", "state"),
    *_required(Moment, "received", "due"),
    Column("answer", Text),
    _message(),
)
