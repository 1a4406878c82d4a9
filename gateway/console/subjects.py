"""The records that more than one area shows or acts on."""

from collections.abc import Collection
from dataclasses import replace
from typing import Any

from sqlalchemy import ColumnElement, case, exists, select

from gateway import listings
from gateway.console.actions import Subject
from gateway.engine.schema import MessageState, alerts, deliveries, messages
from gateway.listings import Listing
from gateway.payments.bank_files import DEBITS, ORDERS
from gateway.payments.book import FAILED, LIVE, payments
from gateway.settlement.tables import setbacks

INCOMING = [state for state in MessageState if state != MessageState.ISSUED]


def with_columns(listing: Listing, *columns: ColumnElement[Any]) -> Listing:
    return replace(listing, query=listing.query.add_columns(*columns))


_has_gone_nowhere = messages.c.document.is_not(None) & ~exists().where(
    deliveries.c.message == messages.c.id
)

MESSAGE = Subject(
    with_columns(
        listings.MESSAGES,
        *messages.c["needs_approval", "document"],
        _has_gone_nowhere.label("unrouted"),
    ),
    "id time kind name source state reason",
)
DELIVERY = Subject(
    with_columns(listings.DELIVERIES, messages.c.day), "id changed destination name state detail"
)
ALERT = Subject(
    with_columns(listings.ALERTS, *alerts.c["subject", "dismissible"]), "id opened code text"
)
OBLIGATION = Subject(listings.OBLIGATIONS, "id text counterparty due state")

_later = payments.alias("later")
PAYMENT = Subject(
    Listing(
        listings.PAYMENTS.query.outerjoin_from(payments, setbacks).add_columns(
            payments.c.id,
            case((payments.c.participant.is_(None), payments.c.counterparty)).label("name"),
            exists().where(_later.c.follows == payments.c.id).label("is_followed"),
            setbacks.c.id.label("refusal"),
            setbacks.c.day.label("refused_on"),
            *setbacks.c["is_open", "owed", "proof", "proved"],
        ),
        payments.c.id,
    ),
    "reference type participant name amount currency state reason",
)
REFUSALS = Listing(PAYMENT.listing.query.where(setbacks.c.id.is_not(None)), setbacks.c.id)


def _holds(states: Collection[str]) -> ColumnElement[bool]:
    return exists().where(payments.c.file == messages.c.id, payments.c.state.concat("").in_(states))


BANK_FILE = Subject(
    Listing(
        select(*messages.c["id", "kind", "name", "sha256"])
        .add_columns(_holds(LIVE).label("has_live"), _holds(FAILED).label("has_failed"))
        .where(messages.c.kind.in_([DEBITS, ORDERS])),
        messages.c.id,
    ),
    "name",
)
