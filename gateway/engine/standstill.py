"""After a restore, the store does not know what has left. So nothing leaves, until staff say."""

import json

from sqlalchemy import exists

from gateway.engine import alerts
from gateway.engine.schema import facts
from gateway.engine.transaction import Transaction
from gateway.errors import NotPossible

RESTORED = "store-restored"
ADVICE = (
    "The store was restored from a backup, so nothing is delivered or paid and no duty is done. "
    "Load the files and statements that came after the backup, then run `gateway confirm-restore`."
)

_FACT, _ALERT = "standstill", "restore-unconfirmed"

IN_FORCE = exists().where(facts.c.name == _FACT)


class Unconfirmed(NotPossible):
    def __init__(self) -> None:
        super().__init__("The store was restored from a backup, and that is not confirmed yet")


def begin(tx: Transaction, doubted: list[int]) -> None:
    """`doubted` are the deliveries that the backup has as never sent."""
    tx.set_fact(_FACT, json.dumps([*_doubted(tx), *doubted]))
    tx.memo.pop(_FACT, None)
    # Not mailed: it could leave only once it is no longer true.
    alerts.hold(tx, alerts.Alert(_ALERT, "", ADVICE, mail=False))


def end(tx: Transaction) -> list[int]:
    """Returns the deliveries that were doubted."""
    doubted = _doubted(tx)
    tx.drop_fact(_FACT)
    tx.memo.pop(_FACT, None)
    alerts.close(tx, _ALERT, "", "the restore is confirmed")
    return doubted


def in_force(tx: Transaction) -> bool:
    if _FACT not in tx.memo:
        tx.memo[_FACT] = tx.fact(_FACT) is not None
    return bool(tx.memo[_FACT])


def check(tx: Transaction) -> None:
    if in_force(tx):
        raise Unconfirmed


def _doubted(tx: Transaction) -> list[int]:
    return list(json.loads(tx.fact(_FACT) or "[]"))
