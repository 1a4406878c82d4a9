"""Keeps every invoice series clear of the numbers that were issued before a restore."""

import re
from collections.abc import Collection
from typing import NamedTuple

from sqlalchemy import select

from gateway.engine import alerts
from gateway.engine.schema import identities
from gateway.engine.transaction import Transaction
from gateway.errors import NotPossible

_LOST = "invoices-lost"
_NUMBER = re.compile(r"([A-Z][A-Z0-9-]*)-([0-9]{1,9})")


class Number(NamedTuple):
    series: str
    sequence: int

    def __str__(self) -> str:
        return f"{self.series}-{self.sequence:06}"


def parse(text: str) -> Number | None:
    found = _NUMBER.fullmatch(text.upper())
    return Number(found[1], int(found[2])) if found else None


def next_in(tx: Transaction, series: str, last: int) -> int:
    """`last` is the highest that the procedure's own table has."""
    return max(last, _floor(tx, series)) + 1


def check_unused(tx: Transaction, key: str) -> None:
    """The last defence, for a procedure that does not ask `next_in`."""
    if (number := parse(key)) and number.sequence <= _floor(tx, number.series):
        raise NotPossible(f"The number {number} was used before the store was restored.")


def doubt(tx: Transaction, key: str) -> str | None:
    """Why a person must approve this invoice."""
    if (number := parse(key)) and number.series in alerts.open_subjects(tx, _LOST):
        return "an invoice that the restore has lost may have billed the same"
    return None


def last_numbers(tx: Transaction, kinds: Collection[str]) -> dict[str, int]:
    """The highest that is known to be used, for each series in which these kinds have gone out."""
    last: dict[str, int] = {}
    for kind in kinds:
        query = select(identities.c.document).where(identities.c.document.startswith(f"{kind} "))
        for document in tx.execute(query).scalars():
            if number := parse(document.partition(" ")[2]):
                last[number.series] = max(number.sequence, last.get(number.series, 0))
    return last


def go_on_after(tx: Transaction, stated: Number, recorded: int) -> str:
    """`stated` is the last that was really issued, and `recorded` the last that the store has."""
    series, known = stated.series, max(recorded, _floor(tx, stated.series))
    if stated.sequence < known:
        raise NotPossible(f"{stated} cannot be the last: {Number(series, known)} has been issued.")
    if stated.sequence == known:
        return f"No invoice of the series {series} is lost."
    tx.set_fact(f"last lost invoice {series}", str(stated.sequence))
    text = (
        f"The invoices {Number(series, known + 1)} to {stated} are not in the restored store. "
        "Their numbers stay used, but what they billed is billed again, and held for approval. "
        "Cancel the delivery of each such twin, or credit the lost invoice in the accounts. "
        "Then dismiss this alert."
    )
    alerts.report(tx, alerts.Alert(_LOST, series, text))
    return text


def _floor(tx: Transaction, series: str) -> int:
    return int(tx.fact(f"last lost invoice {series}") or 0)
