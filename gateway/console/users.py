"""The console's users. Each operation logs what it did, and returns that sentence."""

import re
from dataclasses import dataclass, field, fields, replace
from datetime import datetime
from enum import StrEnum
from typing import Any

from sqlalchemy import ColumnElement, select

from gateway.console.tables import users
from gateway.engine.transaction import Transaction
from gateway.errors import NotPossible
from gateway.formats import identifiers
from gateway.formats.problems import printable
from gateway.listings import Listing
from gateway.parties import register

LISTING = Listing(
    select(*users.c["name", "role", "party", "enabled", "locked_until", "certificate"]), users.c.id
)

_UNLOCKED = {"failures": 0, "locked_until": None}


class Role(StrEnum):
    VIEWER = "viewer"
    OPERATOR = "operator"
    APPROVER = "approver"
    PARTY = "party"


@dataclass(frozen=True)
class User:
    id: int
    name: str
    role: Role | None
    party: str | None = None
    password_hash: str = field(default="", repr=False)
    certificate: str | None = None
    enabled: bool = False
    generation: int = 0
    failures: int = 0
    locked_until: datetime | None = None

    @property
    def actor(self) -> str:
        """The log tells a name that a password has proved from one that a shell has given."""
        return f"user:{self.name} via console"

    def is_actor(self, actor: str) -> bool:
        """An account of the same name on the command line counts as the same person."""
        return actor.partition(" ")[0].lower() == f"user:{self.name}"


NOBODY = User(0, "", None)
"""Whoever has not logged in."""


def find(tx: Transaction, condition: ColumnElement[bool]) -> User | None:
    query = select(*(users.c[each.name] for each in fields(User))).where(condition)
    if (row := tx.execute(query).first()) is None:
        return None
    return replace(User(**row._asdict()), role=Role(row.role))


def by_name(tx: Transaction, name: str) -> User | None:
    return find(tx, users.c.name == printable(name.strip().lower()))


def existing(tx: Transaction, name: str) -> User:
    if user := by_name(tx, name):
        return user
    raise NotPossible(f"There is no user {name}.")


def add(tx: Transaction, name: str, role: Role, party: str | None, password_hash: str) -> str:
    name, party = name.lower(), _party_for(role, party)
    if not re.fullmatch(r"[a-z0-9][a-z0-9._@-]{0,63}", name):
        raise NotPossible("A user's name has up to 64 letters, digits, dots, @, - and _.")
    if by_name(tx, name):
        raise NotPossible(f"There is a user {name} already.")
    tx.insert(users, name=name, role=role, party=party, password_hash=password_hash)
    tx.log("user-added", text := f"The user {name} is added, {_in_role(tx, role, party)}.")
    return text


def set_role(tx: Transaction, name: str, role: Role, party: str | None) -> str:
    party = _party_for(role, party)
    return _change(tx, name, f"now acts {_in_role(tx, role, party)}", role=role, party=party)


def set_password(tx: Transaction, name: str, password_hash: str) -> str:
    return _change(tx, name, "has a new password", password_hash=password_hash, **_UNLOCKED)


def set_certificate(tx: Transaction, name: str, fingerprint: str) -> str:
    if existing(tx, name).role != Role.PARTY:
        raise NotPossible("Only a party's user is asked for a certificate.")
    what = f"has the certificate with SHA-256 {fingerprint}"
    return _change(tx, name, what, certificate=fingerprint)


def disable(tx: Transaction, name: str) -> str:
    return _change(tx, name, "is disabled", enabled=False)


def enable(tx: Transaction, name: str) -> str:
    return _change(tx, name, "is enabled", enabled=True, **_UNLOCKED)


def _change(tx: Transaction, name: str, what: str, **values: Any) -> str:
    user = existing(tx, name)
    tx.change(users, user.id, generation=user.generation + 1, **values)
    tx.log("user-changed", text := f"The user {user.name} {what}.")
    return text


def _party_for(role: Role, party: str | None) -> str | None:
    if (role == Role.PARTY) != (party is not None):
        raise NotPossible("The role party needs --party, and no other role takes it.")
    try:
        return None if party is None else identifiers.party_code(party)
    except ValueError as error:
        raise NotPossible(f"{error}.") from None


def _in_role(tx: Transaction, role: Role, party: str | None) -> str:
    if party is None:
        return f"as {role}"
    known = register.participant_address(tx, party) or register.brp_address(tx, party)
    return f"for the party {party}" + ("" if known else ", which is not in the register yet")
