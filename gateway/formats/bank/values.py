"""The plain values that every kind of answer has: references, money and fingerprints."""

import hashlib
import json
import unicodedata
from collections.abc import Iterable
from datetime import UTC, date, datetime
from decimal import Decimal

from gateway.formats.rounding import CENT

_NO_REFERENCE = frozenset({"NOTPROVIDED", "NOT PROVIDED", "NONREF"})


def reference(text: str) -> str | None:
    """None for the words and marks that banks put where there is no reference."""
    text = text.strip()
    return text if text.strip(" .-/") and text.upper() not in _NO_REFERENCE else None


def money(amount: Decimal) -> Decimal:
    """With two decimals, or as many more as it takes to round nothing."""
    cents = amount.quantize(CENT)
    return cents if cents == amount else amount.normalize()


def total(amounts: Iterable[Decimal]) -> Decimal:
    return money(sum(amounts, Decimal(0)))


def one_line(*texts: str) -> str:
    """In one Unicode form, so that a name is spelled alike in every report of a booking."""
    return unicodedata.normalize("NFC", " ".join(" ".join(texts).split()))


def quoted(text: str) -> str:
    """Enough of a faulty value to find it by."""
    return repr(text if len(text) <= 60 else f"{text[:60]}...")


def fingerprint(facts: Iterable[object]) -> str:
    """A hash of what a file says, whatever its layout. Stores keep it, so it must not change."""
    digest = hashlib.sha256()
    for fact in facts:
        digest.update(_as_json(fact).encode())
    return digest.hexdigest()


def _as_text(value: Decimal | date) -> str:
    return str(value.astimezone(UTC) if isinstance(value, datetime) else value)


_as_json = json.JSONEncoder(default=_as_text).encode
