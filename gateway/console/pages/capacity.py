"""The capacity auction: a day's sessions, bid curves, rights, invoices, complaints and bans."""

from collections.abc import Sequence
from datetime import date
from typing import Any

from fastapi.responses import Response
from sqlalchemy import func, select

from gateway import listings
from gateway.capacity import auctions, reports, tables
from gateway.capacity.auctions import Auction, grouped
from gateway.capacity.office import market_day
from gateway.capacity.sifting import closed_to_bids
from gateway.capacity.tables import AuctionState, BidState, ComplaintState, InvoiceState
from gateway.console.access import STAFF, USERS
from gateway.console.area import Area
from gateway.console.bid_curve import BidCurve
from gateway.console.capacity_actions import (
    ACTIONS,
    ADVICE,
    AUCTION,
    BAN,
    COMPLAINT,
    GATES,
    RUNNING,
)
from gateway.console.fields import CODE, DAY
from gateway.console.search import Filter, Search, whose
from gateway.console.subjects import with_columns
from gateway.console.visit import Visit, Visiting
from gateway.formats.capacity.border import Direction
from gateway.listings import Listing, Record

area = Area(actions=ACTIONS, advice=ADVICE)

_OFFERED = "direction", "hour", "ttc_mw", "trm_mw", "ntc_mw", "aac_mw", "atc_mw"
_CLEARED = "requested_mw", "allocated_mw", "price_eur", "revenue_eur", "bidders"


@area.page("/capacity", USERS, menu="Capacity")
def auction_day(visit: Visiting, day: date | None = None, session: int | None = None) -> Response:
    """Timetables, offers and summaries are public, and all else is read through `visit.rows`."""
    tx, days = visit.tx, tables.auctions.c.day
    day = day or _day_in_hand(visit)
    sessions = auctions.load(tx, days == day)
    named = (each for each in sessions if each.session.number == session)
    running = (each for each in sessions if each.state in RUNNING)
    auction = next(named, None) or next(running, None) or next(iter(sessions), None)
    return visit.show(
        "capacity.html",
        day=day,
        earlier=tx.execute(select(func.max(days)).where(days < day)).scalar(),
        later=tx.execute(select(func.min(days)).where(days > day)).scalar(),
        sessions=sorted(AUCTION.listing.rows(tx, day=day), key=lambda row: row["session"]),
        auction=auction,
        gates=GATES.split(),
        AUCTION=AUCTION,
        **(_details(visit, auction) if auction else {}),
    )


@area.page("/capacity/rights", USERS)
def rights(visit: Visiting) -> Response:
    columns = "day session direction hour participant cai allocated_mw price_eur"
    columns += " curtailed_mw scheduled_mw lapsed_mw"
    filters = [Filter("day", DAY), Filter("direction", choices=list(Direction)), whose(visit)]
    return Search("Rights", listings.CAPACITY_RIGHTS, columns, filters).show(visit)


@area.page("/capacity/invoices", USERS)
def invoices(visit: Visiting) -> Response:
    columns = "number participant issued due net vat total state paid_on interest interest_paid_on"
    filters = [Filter("state", choices=list(InvoiceState)), whose(visit)]
    search = Search("Capacity invoices, in EUR", listings.CAPACITY_INVOICES, columns, filters)
    return search.show(visit)


@area.page("/capacity/complaints", USERS)
def complaints(visit: Visiting) -> Response:
    columns = "code participant received due state topic answer"
    filters = [Filter("code", CODE), Filter("state", choices=list(ComplaintState)), whose(visit)]
    buttons = "complain", "register-complaint"
    # Under its own name it would be translated, as the subjects of disputes and invoices are.
    topic = COMPLAINT.listing.query.selected_columns.subject.label("topic")
    listing = with_columns(COMPLAINT.listing, topic)
    return Search("Complaints", listing, columns, filters, COMPLAINT, buttons).show(visit)


@area.page("/capacity/bans", USERS)
def bans(visit: Visiting) -> Response:
    buttons = "suspend-bidder", "withdraw-bidder"
    return Search("Bans", BAN.listing, BAN.columns, [whose(visit)], BAN, buttons).show(visit)


@area.page("/capacity/registrations", STAFF)
def registrations(visit: Visiting) -> Response:
    columns = "participant contract acer_code trade_register phone representative contact message"
    search = Search("Registrations", listings.CAPACITY_REGISTRATIONS, columns, [whose(visit)])
    return search.show(visit)


def _day_in_hand(visit: Visit) -> date:
    """That of the next auction to finish, or else of the last one."""
    table = tables.auctions
    running = table.c.state.in_(RUNNING)
    first = visit.tx.execute(select(func.min(table.c.day)).where(running)).scalar()
    last = visit.tx.execute(select(func.max(table.c.day))).scalar()
    return first or last or market_day(visit.tx)


def _details(visit: Visit, auction: Auction) -> dict[str, Any]:
    def rows(listing: Listing) -> list[Record]:
        query = listing.query.where(tables.auctions.c.id == auction.id)
        return visit.rows(query.order_by(listing.order))

    bids = [bid for bid in rows(listings.CAPACITY_BIDS) if bid["state"] != BidState.REPLACED]
    standing = [bid for bid in bids if bid["state"] == BidState.STANDING]
    by_slot = grouped(standing, lambda bid: (bid["direction"], bid["hour"]))
    return {
        "hours": _hours(visit, auction),
        "bids": bids,
        "rights": rows(listings.CAPACITY_RIGHTS),
        "schedules": rows(listings.CAPACITY_SCHEDULES),
        "curves": [
            BidCurve(*slot, offer.atc_mw, by_slot[slot])
            for slot, offer in auction.offers(visit.tx).items()
            if slot in by_slot
        ],
        "typed": {} if closed_to_bids(visit.tx, auction) else _as_typed(standing),
    }


def _hours(visit: Visit, auction: Auction) -> list[Record]:
    """Until the auction has cleared, even the sum of its bids is secret."""
    is_public = auction.state in (AuctionState.CLEARED, AuctionState.CONFIRMED)
    return [
        {name: getattr(hour.offer, name) for name in _OFFERED}
        | {name: getattr(hour, name) if is_public else None for name in _CLEARED}
        for hour in reports.summary(visit.tx, auction)
    ]


def _as_typed(bids: Sequence[Record]) -> dict[str, str]:
    """By direction. New bids replace the old, so the form starts from those that stand."""
    return {
        direction: "\n".join(
            f"{bid['bid_id']} {bid['hour']} {bid['quantity_mw']} {bid['price_eur']}"
            for bid in bids
            if bid["direction"] == direction
        )
        for direction in Direction
    }
