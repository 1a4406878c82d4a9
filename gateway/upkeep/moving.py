"""Moves a store to another database. At no moment can a gateway work on both."""

import secrets
from contextlib import closing

from sqlalchemy import URL

from gateway.engine import audit, copying
from gateway.engine.report import Progress
from gateway.engine.store import CLOSED, Clock, Store, exists
from gateway.engine.transaction import Transaction
from gateway.errors import NotPossible

_MOVE = "move"
"""A token that both copies hold while a move is under way."""


def move(
    old: URL, new: URL, clock: Clock, actor: str, progress: Progress, *, rehearsal: bool
) -> str:
    """Commits the copy closed, closes the original, and only then opens the copy."""
    if not exists(old):
        raise NotPossible(f"There is no store at {copying.in_words(old)}.")
    if old == new:
        raise NotPossible("The store is there already.")
    name = copying.in_words(new)
    with (
        closing(Store(old, clock, rehearsal=rehearsal, even_if_closed=True)) as source,
        source.write(actor) as tx,
    ):
        if not (token := tx.fact(_MOVE)):
            if why := tx.fact(CLOSED):
                raise NotPossible(why)
            _copy(tx, new, token := secrets.token_hex(8), progress)
            tx.set_fact(_MOVE, token)
            tx.set_fact(CLOSED, f"This store has moved to {name}. Name that in [site] database.")
        whereabouts = str(tx.fact(CLOSED))
    if not exists(new):
        raise NotPossible(whereabouts)
    with (
        closing(Store(new, clock, rehearsal=rehearsal, even_if_closed=True)) as target,
        target.write(actor) as tx,
    ):
        if tx.fact(_MOVE) != token:
            raise NotPossible(whereabouts)
        for fact in _MOVE, CLOSED:
            tx.drop_fact(fact)
        text = f"The store has moved to {name}, and its {tx.head()[0]} events are verified there."
        tx.log("store-moved", text)
    return text


def _copy(tx: Transaction, new: URL, token: str, progress: Progress) -> None:
    with copying.filling(new) as target:
        copying.copy(tx.connection, target, progress)
        copy = Transaction(target, tx.now, tx.actor)
        if faults := audit.verify(copy, progress).faults:
            raise NotPossible("\n".join([*faults, "The store has not been moved."]))
        copy.set_fact(_MOVE, token)
        copy.set_fact(
            CLOSED,
            "The move to this database was cut off. Run `gateway move` again with the old "
            "settings. If that refuses, the old store is still in use: empty this database first.",
        )
        copy.finish()
