"""Intraday delivery days, and each participant's notes."""

from fastapi.responses import Response

from gateway import listings
from gateway.console.access import STAFF, USERS
from gateway.console.actions import Action, Order, Subject
from gateway.console.area import Advice, Area
from gateway.console.fields import DAY, TICK, Field
from gateway.console.search import Filter, Search, whose
from gateway.console.subjects import OBLIGATION, with_columns
from gateway.console.visit import Visiting
from gateway.settlement.tables import DayState, notes

area = Area()

NOTE = Subject(
    with_columns(listings.NOTES, notes.c.id, notes.c.message.label("note")),
    "delivery_day participant version net_ron net_eur note",
)

_DAYS = "/intraday/days"
_OF_DAY = f"{_DAYS}?delivery_day={{}}"

area.advice = {
    "trades-missing": Advice(
        "Upload the day's trades, or declare that it had none.", OBLIGATION, _DAYS
    ),
    "day-waiting": Advice(
        "Upload the rate, or have the VAT period set, as the alert says.", link=_OF_DAY
    ),
    "day-unbalanced": Advice("Check the trades with the trading system.", link=_OF_DAY),
    "rate-old": Advice("Check that BNR has no newer rate, then dismiss this.", link=_OF_DAY),
    "rate-changed": Advice(
        "If notes used the wrong rate, upload their trades under a higher version.",
        link="/messages/{}",
    ),
}


def _declare_empty(order: Order) -> str:
    day, correction = order.values["delivery_day"], bool(order.values["correction"])
    declare = order.site.settlement.days.declare_empty
    return declare(order.tx, day, order.reason, correction=correction)


area.actions = [
    Action(
        "no-trades",
        "Declare a day empty",
        "Declares that a delivery day had no trades, so that its month can close.",
        _declare_empty,
        fields=[
            Field("delivery_day", DAY),
            Field("correction", TICK, "Correction: take back all its trades", required=False),
        ],
    )
]


@area.page("/intraday", USERS, menu="Intraday notes", tab="Notes")
def all_notes(visit: Visiting) -> Response:
    filters = [whose(visit), Filter("delivery_day", DAY)]
    note = "Above zero, OPCOM pays the participant."
    search = Search("Intraday notes", NOTE.listing, NOTE.columns, filters, NOTE, note=note)
    return search.show(visit)


@area.page(_DAYS, STAFF, tab="Days")
def days(visit: Visiting) -> Response:
    return Search(
        "Intraday days",
        listings.INTRADAY_DAYS,
        "delivery_day version state trades rate noted message",
        [Filter("delivery_day", DAY), Filter("state", choices=list(DayState))],
        buttons=["no-trades"],
        links={"delivery_day": "/intraday?delivery_day={delivery_day}"},
    ).show(visit)
