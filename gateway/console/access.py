"""Every rule of access: who may come in, which roles there are for a page, and whose rows show."""

from collections.abc import Iterable
from dataclasses import replace
from typing import Any

from sqlalchemy import ColumnElement, Select, and_, exists, or_

from gateway.config import ConsoleSettings
from gateway.console.users import Role, User
from gateway.engine.schema import DeliveryState, deliveries, events, messages
from gateway.payments.book import PaymentType, payments
from gateway.settlement.account import AccountLine
from gateway.settlement.monthly.tables import invoices, regularisations
from gateway.settlement.tables import notes

Query = Select[*tuple[Any, ...]]

Audience = frozenset[Role | None]
"""The roles that may open a page or take an action. None is whoever has not logged in."""

APPROVERS: Audience = frozenset({Role.APPROVER})
OPERATORS: Audience = APPROVERS | {Role.OPERATOR}
STAFF: Audience = OPERATORS | {Role.VIEWER}
PARTIES: Audience = frozenset({Role.PARTY})
USERS: Audience = STAFF | PARTIES
ANYONE: Audience = USERS | {None}

_OWNER_COLUMNS = "party", "participant"


def _is_released(message: ColumnElement[int]) -> ColumnElement[bool]:
    """Fetching a document is one more way of sending it, so it must not get round an approval."""
    sending = deliveries.alias()
    stopped = sending.c.state.in_([DeliveryState.HELD, DeliveryState.CANCELLED])
    its = exists().where(sending.c.message == message)
    return ~its | its.where(~stopped | sending.c.may_have_left)


_action, _text = events.c.action, events.c.text
_is_told = or_(*(_action.startswith(start) for start in ("contestation-", "dispute-", "gate-")))
_is_fit_to_show = and_(
    # One reason may cover many parties' rows, and staff write it for the auditor.
    _is_told | ~_text.contains(" Reason: "),
    # Deliveries name our servers, and wherever else a copy goes.
    ~_text.startswith("Delivery "),
    ~(_action.startswith("payment-") & _text.contains(" guarantee call ")),
    # After the semicolon stand the bank's own words, which may be about the whole file.
    ~((_action == "payment-refused") & _text.contains("; ")),
)

# What a party's own rows must meet besides, by the column that makes them its own.
_FURTHER: dict[ColumnElement[Any], ColumnElement[bool]] = {
    messages.c.party: _is_released(messages.c.id),
    notes.c.participant: _is_released(notes.c.message),
    invoices.c.participant: _is_released(invoices.c.pdf),
    regularisations.c.participant: _is_released(regularisations.c.message),
    payments.c.participant: payments.c.type != PaymentType.CALL,
    events.c.party: _is_fit_to_show,
}


class Forbidden(Exception):
    """The user's role does not allow it."""


def may_enter(user: User, certificate: str | None, settings: ConsoleSettings) -> bool:
    """A site may ask its parties for a certificate and a password (payments procedure, 4.26)."""
    if user.role == Role.PARTY and settings.client_ca_file:
        return user.enabled and certificate is not None and certificate == user.certificate
    return user.enabled


def visible(user: User, query: Query) -> Query:
    """Staff see every row, and a party its own. Rows that name no owner are for staff alone."""
    if user.role in STAFF:
        return query
    columns = query.selected_columns
    owners = [columns[name] for name in _OWNER_COLUMNS if name in columns]
    if user.party is None or not owners:
        raise Forbidden
    query = query.where(owners[0] == user.party)
    return query.where(_FURTHER[owners[0]]) if owners[0] in _FURTHER else query


def may_see_account(user: User, participant: str) -> bool:
    return user.role in STAFF or user.party == participant


def visible_lines(user: User, lines: Iterable[AccountLine]) -> list[AccountLine]:
    """A party learns what its guarantee has paid, and nothing of the call or of our statements."""
    if user.role in STAFF:
        return list(lines)
    own = (replace(line, entry=None, bank_reference=None, message=None) for line in lines)
    return [
        replace(line, what="guarantee", reference=None) if line.what == PaymentType.CALL else line
        for line in own
        if line.what != PaymentType.CALL or line.counts
    ]
