"""The engine's records, as pages and actions need them."""

from dataclasses import replace
from typing import Any

from sqlalchemy import ColumnElement, exists

from gateway import listings
from gateway.console.actions import Subject
from gateway.engine.schema import alerts, deliveries, messages
from gateway.listings import Listing


def _with(listing: Listing, *columns: ColumnElement[Any]) -> Listing:
    return replace(listing, query=listing.query.add_columns(*columns))


_has_gone_nowhere = messages.c.document.is_not(None) & ~exists().where(
    deliveries.c.message == messages.c.id
)

MESSAGE = Subject(
    _with(
        listings.MESSAGES,
        *messages.c["needs_approval", "document"],
        _has_gone_nowhere.label("unrouted"),
    ),
    "id time kind name source state reason",
)
DELIVERY = Subject(
    _with(listings.DELIVERIES, messages.c.day), "id changed destination name state detail"
)
ALERT = Subject(_with(listings.ALERTS, *alerts.c["subject", "dismissible"]), "id opened code text")
OBLIGATION = Subject(listings.OBLIGATIONS, "id text counterparty due state")
