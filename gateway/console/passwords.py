"""Hashes and checks passwords with argon2id, at the library's recommended cost."""

import secrets
import unicodedata
from functools import cache
from typing import TYPE_CHECKING

from gateway.errors import NotPossible

if TYPE_CHECKING:
    from argon2 import PasswordHasher

SHORTEST = 8


def hashed(password: str) -> str:
    if len(password) < SHORTEST:
        raise NotPossible(f"A password needs at least {SHORTEST} characters.")
    return _hasher().hash(_as_bytes(password))


def matches(password_hash: str | None, password: str) -> bool:
    """Without a hash it takes just as long, so that the delay does not tell which names exist."""
    from argon2.exceptions import VerificationError

    try:
        return _hasher().verify(password_hash or _decoy(), _as_bytes(password))
    except VerificationError:
        return False


def _as_bytes(password: str) -> bytes:
    """Keyboards differ in whether they send ă as one character or as two."""
    return unicodedata.normalize("NFKC", password).encode(errors="surrogatepass")


@cache
def _decoy() -> str:
    return hashed(secrets.token_urlsafe())


@cache
def _hasher() -> "PasswordHasher":
    from argon2 import PasswordHasher

    return PasswordHasher()
