"""Every rule of access: who may come in, which roles there are for a page, and whose rows show."""

from typing import Any

from sqlalchemy import Select, exists

from gateway.config import ConsoleSettings
from gateway.console.users import Role, User
from gateway.engine.schema import DeliveryState, deliveries, messages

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

_sending = deliveries.alias("sending")
_of_message = _sending.c.message == messages.c.id
_stopped = _sending.c.state.in_([DeliveryState.HELD, DeliveryState.CANCELLED])
# Fetching a document is one more way of sending it, so it must not get round an approval.
_RELEASED = ~exists().where(_of_message) | exists().where(
    _of_message, ~_stopped | _sending.c.may_have_left
)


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
    return query.where(_RELEASED) if owners[0] is messages.c.party else query
