"""The records that staff and scripts list, under the field names that they may rely on."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

from sqlalchemy import ColumnElement, Select, select

from gateway.capacity import queries as capacity
from gateway.dayahead.tables import contestations, editions, transfers
from gateway.engine import schema
from gateway.engine.transaction import Transaction
from gateway.payments.balance import statements
from gateway.payments.book import PaymentType, payments
from gateway.payments.entries import entries
from gateway.settlement.monthly.tables import disputes, invoices, received_invoices, regularisations
from gateway.settlement.tables import days, notes, setbacks

Record = Mapping[str, Any]


@dataclass(frozen=True)
class Listing:
    query: Select[*tuple[Any, ...]]
    order: ColumnElement[int]

    def rows(self, tx: Transaction, *, last: int | None = None, **equal: Any) -> Iterator[Record]:
        """Oldest first. A filter that is None is no filter; a list is any of its values."""
        query = self.query
        for name, value in equal.items():
            if value is not None:
                column = query.selected_columns[name]
                query = query.where(column.in_(value if isinstance(value, list) else [value]))
        if last is None:
            rows = tx.execute(query.order_by(self.order).execution_options(yield_per=1000))
            return (row._asdict() for row in rows)
        newest = tx.execute(query.order_by(self.order.desc()).limit(last)).all()
        return (row._asdict() for row in reversed(newest))


def _by_id(query: Select[*tuple[Any, ...]]) -> Listing:
    return Listing(query, query.selected_columns.id)


_messages, _deliveries = schema.messages.c, schema.deliveries.c
_followed = payments.alias("followed")

CAPACITY_AUCTIONS = _by_id(capacity.AUCTIONS)
CAPACITY_BIDS = _by_id(capacity.BIDS)
CAPACITY_RIGHTS = _by_id(capacity.RIGHTS)
CAPACITY_SCHEDULES = _by_id(capacity.SCHEDULES)
CAPACITY_BANS = _by_id(capacity.BANS)
CAPACITY_REGISTRATIONS = _by_id(capacity.REGISTRATIONS)
CAPACITY_INVOICES = _by_id(capacity.INVOICES)
CAPACITY_COMPLAINTS = _by_id(capacity.COMPLAINTS)

MESSAGES = Listing(
    select(
        *_messages["id", "time", "direction", "kind", "name", "sha256", "state", "reason"],
        *_messages["size", "source", "sender", "party", "day", "version", "cause"],
    ),
    _messages.id,
)
DELIVERIES = Listing(
    select(
        *_deliveries["id", "message"],
        _messages.kind,
        _deliveries.destination,
        _messages.outgoing_name.label("name"),
        *_deliveries["state", "attempts", "changed", "detail"],
        _messages.party,
    ).join_from(schema.deliveries, schema.messages),
    _deliveries.id,
)
PAYMENTS = Listing(
    select(
        *payments.c["reference", "type", "participant", "delivery_day", "amount", "currency"],
        *payments.c["date", "state", "reason", "counterparty", "iban"],
        payments.c.file.label("message"),
        *payments.c["period", "version", "booked_on", "entry", "guarantee"],
        _followed.c.reference.label("follows"),
    )
    .outerjoin_from(payments, _followed, _followed.c.id == payments.c.follows)
    .where(payments.c.type != PaymentType.TRANSFER),
    payments.c.id,
)
ALERTS = Listing(
    select(*schema.alerts.c["id", "code", "text", "opened", "closed"]), schema.alerts.c.id
)
OBLIGATIONS = Listing(
    select(
        *schema.obligations.c["id", "text", "awaited", "counterparty", "due", "state", "closed"],
        *schema.obligations.c["met_by", "form"],
    ),
    schema.obligations.c.id,
)
DAYS = Listing(
    select(
        editions.c.day.label("delivery_day"),
        *editions.c["version", "resolution", "message", "sent", "closes", "final"],
    ),
    editions.c.id,
)
CONTESTATIONS = Listing(select(*contestations.c[1:]), contestations.c.id)
TRANSFERS = Listing(
    select(*transfers.c["delivery_day", "state", "round", "participants", "request", "reply"]),
    transfers.c.id,
)
STATEMENTS = Listing(
    select(
        *statements.c["message", "kind", "name", "page", "day", "entries", "opening"],
        statements.c.ending.label("closing"),
    ),
    statements.c.id,
)
ENTRIES = Listing(
    select(
        *entries.c["id", "day", "amount", "currency", "state", "name", "iban", "reference"],
        *entries.c["text", "bank_reference", "message"],
    ),
    entries.c.id,
)
INTRADAY_DAYS = Listing(
    select(
        days.c.day.label("delivery_day"),
        *days.c["version", "state", "trades", "rate", "noted", "message"],
    ),
    days.c.id,
)
NOTES = Listing(
    select(
        notes.c.participant,
        notes.c.day.label("delivery_day"),
        *notes.c["version", "net_ron", "net_eur", "message"],
    ).where(notes.c.is_current),
    notes.c.id,
)
REFUSALS = Listing(
    select(
        *payments.c["reference", "type", "participant", "amount", "state", "reason"],
        *setbacks.c["day", "is_open", "owed", "proof", "proved"],
    ).join_from(setbacks, payments),
    setbacks.c.id,
)
INVOICES = Listing(
    select(
        *invoices.c["number", "participant", "month", "subject", "dated", "is_credit_note"],
        *invoices.c["net", "vat", "payable", "ubl", "pdf"],
    ),
    invoices.c.id,
)
RECEIVED_INVOICES = Listing(
    select(
        *received_invoices.c["number", "participant", "month", "dated", "vat", "total"],
        *received_invoices.c["is_original", "message", "differences"],
    ),
    received_invoices.c.id,
)
REGULARISATIONS = Listing(select(*regularisations.c[1:]), regularisations.c.id)
DISPUTES = Listing(select(*disputes.c[1:]), disputes.c.id)
EVENTS = Listing(
    select(
        *schema.events.c["seq", "time", "actor", "action", "party", "message", "text", "hash"],
        schema.events.c.sha256,
    ),
    schema.events.c.seq,
)


@dataclass(frozen=True)
class Story:
    """One message, with what caused it, oldest first, and what it caused."""

    message: Record
    caused_by: list[Record]
    caused: list[Record]
    deliveries: list[Record]
    events: list[Record]


def story(tx: Transaction, message: int) -> Story | None:
    ancestry = list(MESSAGES.rows(tx, id=message))
    if not ancestry:
        return None
    while cause := ancestry[0]["cause"]:
        ancestry[:0] = MESSAGES.rows(tx, id=cause)
    caused: list[Record] = []
    generation = [message]
    while children := list(MESSAGES.rows(tx, cause=generation)):
        caused += children
        generation = [child["id"] for child in children]
    deliveries = list(DELIVERIES.rows(tx, message=[message, *(child["id"] for child in caused)]))
    return Story(
        ancestry[-1], ancestry[:-1], caused, deliveries, list(EVENTS.rows(tx, message=message))
    )
