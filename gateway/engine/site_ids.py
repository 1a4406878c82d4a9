"""The site's id, which is in its temporary files' names and its mails' Message-IDs.

A restored store counts messages and deliveries again from where its backup stood. It takes a new
id, so that the same number does not give the same name.
"""

import json
import secrets

from sqlalchemy import func, select

from gateway.engine.schema import messages
from gateway.engine.transaction import Transaction

_SITE, _FORMER = "site", "former site ids"


def mode(tx: Transaction) -> str | None:
    """Rehearsal or live. None for a store that no site has claimed."""
    site = tx.fact(_SITE)
    return site and site.split()[1]


def begin(tx: Transaction, mode: str) -> None:
    tx.set_fact(_SITE, f"{secrets.token_hex(4)} {mode}")


def renew(tx: Transaction) -> str:
    """Returns the id that is given up."""
    former = _ids(tx)
    last = tx.execute(select(func.max(messages.c.id))).scalar() or 0
    tx.set_fact(_FORMER, json.dumps([*former[:-1], (current(tx), last)]))
    begin(tx, str(mode(tx)))
    del tx.memo[_SITE]
    return former[-1][0]


def current(tx: Transaction) -> str:
    return _ids(tx)[-1][0]


def of_message(tx: Transaction, message: int) -> str:
    """The id under which it was issued, so that a resend is known for the same mail."""
    return next(site for site, last in _ids(tx) if last is None or message <= last)


def suffix(tx: Transaction) -> str:
    """For a file name that holds a row's number. Empty until the first restore."""
    return f"-{current(tx)}" if _ids(tx)[1:] else ""


def _ids(tx: Transaction) -> list[tuple[str, int | None]]:
    """Oldest first, each with the last message that was issued under it."""
    if _SITE not in tx.memo:
        now = str(tx.fact(_SITE)).split()[0]
        tx.memo[_SITE] = [*json.loads(tx.fact(_FORMER) or "[]"), (now, None)]
    ids: list[tuple[str, int | None]] = tx.memo[_SITE]
    return ids
