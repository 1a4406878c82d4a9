"""What staff, scripts and participants list of the auction, under the names they may rely on."""

from decimal import Decimal
from typing import Any

from sqlalchemy import ColumnElement, Dialect, Integer, Label, TypeDecorator, select, type_coerce

from gateway.capacity.collection import INTEREST
from gateway.capacity.tables import (
    AuctionState,
    auctions,
    bans,
    bids,
    complaints,
    invoices,
    registrations,
    rights,
    schedules,
)
from gateway.payments.book import payments


class _Quantity(TypeDecorator[Decimal]):
    """Whole MW as a decimal, which JSON gives as a string, like every other quantity."""

    impl = Integer
    cache_ok = True

    def process_result_value(self, value: int | None, dialect: Dialect) -> Decimal | None:
        return None if value is None else Decimal(value)


def _megawatts(column: ColumnElement[Any], name: str | None = None) -> Label[Decimal]:
    return type_coerce(column, _Quantity).label(name or column.name)


_session = auctions.c["day", "session"]
_unused = rights.c.allocated_mw - rights.c.curtailed_mw - rights.c.scheduled_mw

AUCTIONS = select(*(column for column in auctions.c if column is not auctions.c.billed))
BIDS = select(
    bids.c.id,
    *_session,
    *bids.c["direction", "hour", "participant", "bid_id"],
    _megawatts(bids.c.quantity_mw),
    bids.c.price_eur,
    _megawatts(bids.c.allocated_mw),
    *bids.c["state", "received", "message"],
).join_from(bids, auctions)
RIGHTS = (
    select(
        rights.c.id,
        *_session,
        *rights.c["direction", "hour", "participant"],
        _megawatts(rights.c.allocated_mw),
        *rights.c["price_eur", "cai"],
        *map(_megawatts, rights.c["curtailed_mw", "scheduled_mw"]),
        _megawatts(_unused, "lapsed_mw"),
    )
    .join_from(rights, auctions)
    .where(auctions.c.state != AuctionState.CANCELLED)
)
SCHEDULES = select(
    schedules.c.id,
    *_session,
    *schedules.c["direction", "side", "party", "cai", "out_party", "in_party"],
    *schedules.c["megawatts", "confirmed", "reason", "message"],
).join_from(schedules, auctions)
BANS = select(*bans.c["id", "participant", "type", "starts", "ends", "reason"])
REGISTRATIONS = select(registrations)
INVOICES = select(
    *invoices.c["id", "number", "participant", "month", "issued", "due", "net", "vat", "total"],
    *invoices.c["state", "paid_on", "interest", "message"],
    payments.c.booked_on.label("interest_paid_on"),
).outerjoin_from(invoices, payments, payments.c.key == invoices.c.number + INTEREST)
COMPLAINTS = select(complaints)
