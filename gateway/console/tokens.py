"""API tokens. They are long and random, so the store need keep only a plain hash of each."""

import hashlib
import secrets
from datetime import datetime

from sqlalchemy import delete, select

from gateway.calendar import local_text
from gateway.console import tables, users
from gateway.console.tables import tokens
from gateway.console.users import User
from gateway.engine.transaction import Transaction
from gateway.errors import NotPossible


def issue(tx: Transaction, name: str, expires: datetime) -> str:
    user, token = users.existing(tx, name), f"opcom_{secrets.token_urlsafe(32)}"
    if not user.enabled:
        raise NotPossible(f"The user {user.name} is disabled.")
    tx.insert(tokens, sha256=_digest(token), holder=user.id, expires=expires)
    tx.log("token-issued", f"The user {user.name} has a new token, until {local_text(expires)}.")
    return token


def revoke(tx: Transaction, name: str) -> str:
    user = users.existing(tx, name)
    count = tx.execute(delete(tokens).where(tokens.c.holder == user.id)).rowcount
    tx.log("tokens-revoked", text := f"Tokens of the user {user.name} revoked: {count}.")
    return text


def holder(tx: Transaction, token: str, now: datetime) -> User | None:
    valid = select(tokens.c.holder).where(tokens.c.sha256 == _digest(token), tokens.c.expires > now)
    return users.find(tx, tables.users.c.id.in_(valid))


def _digest(token: str) -> str:
    return hashlib.sha256(token.encode()).hexdigest()
