"""A party's front page: what awaits its word, and its latest documents, money and events."""

from fastapi.responses import Response

from gateway import listings
from gateway.console.pages import dayahead, disputes, intraday
from gateway.console.subjects import MESSAGE, PAYMENT, REFUSALS
from gateway.console.visit import Visit
from gateway.listings import Listing, Record
from gateway.settlement.tables import setbacks

_LATEST = 12


def overview(visit: Visit) -> Response:
    return visit.show(
        "own.html",
        gates=dayahead.open_gates(visit),
        documents=_latest(visit, MESSAGE.listing),
        contestations=_latest(visit, listings.CONTESTATIONS),
        refusals=visit.rows(REFUSALS.query.where(setbacks.c.is_open).order_by("id")),
        disputes=_latest(visit, listings.DISPUTES),
        notes=_latest(visit, intraday.NOTE.listing),
        events=_latest(visit, listings.EVENTS),
        MESSAGE=MESSAGE,
        PAYMENT=PAYMENT,
        DISPUTE=disputes.DISPUTE,
        NOTE=intraday.NOTE,
    )


def _latest(visit: Visit, listing: Listing) -> list[Record]:
    return visit.rows(listing.query.order_by(listing.order.desc()).limit(_LATEST))
