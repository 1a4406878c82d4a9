"""A party's front page: what it can still contest, and its latest documents and events."""

from fastapi.responses import Response

from gateway import listings
from gateway.console.pages import dayahead
from gateway.console.subjects import MESSAGE
from gateway.console.visit import Visit
from gateway.listings import Listing, Record

_LATEST = 12


def overview(visit: Visit) -> Response:
    return visit.show(
        "own.html",
        gates=dayahead.open_gates(visit),
        documents=_latest(visit, MESSAGE.listing),
        contestations=_latest(visit, listings.CONTESTATIONS),
        events=_latest(visit, listings.EVENTS),
        MESSAGE=MESSAGE,
    )


def _latest(visit: Visit, listing: Listing) -> list[Record]:
    return visit.rows(listing.query.order_by(listing.order.desc()).limit(_LATEST))
