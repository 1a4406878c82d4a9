"""Sends the head of the event chain out each day, beyond the reach of whoever has the store."""

import re
from dataclasses import dataclass
from datetime import date
from typing import NamedTuple

from gateway.calendar import DAY, romanian_date, utc_text
from gateway.engine.documents import Document, identity_of
from gateway.engine.procedure import Outgoing, Procedure, text_as_body
from gateway.engine.routing import Router
from gateway.engine.transaction import Transaction

KIND = "chain-head"

_SENT_ON = "chain head sent on"
_HEAD = re.compile(r"(?:\b([0-9]{1,9}):)?\b([0-9a-f]{64})\b")


class Head(NamedTuple):
    seq: int | None
    hash: str


def found_in(text: str) -> list[Head]:
    """Each is written SEQ:HASH, or is a bare hash."""
    return [Head(int(seq) if seq else None, link) for seq, link in _HEAD.findall(text.lower())]


@dataclass(frozen=True)
class Heads:
    router: Router

    def procedure(self) -> Procedure:
        outgoing = Outgoing(KIND, as_mail=text_as_body)
        return Procedure(outgoing=[outgoing], duties=[self.send_the_head_of_the_chain])

    def send_the_head_of_the_chain(self, tx: Transaction) -> None:
        """At the first pass of each Romanian day but the site's first."""
        today, sent_on = romanian_date(tx.now), tx.fact(_SENT_ON)
        # A date further ahead was set by a wrong clock, and must not silence the days up to it.
        if sent_on and today <= date.fromisoformat(sent_on) <= today + DAY:
            return
        tx.set_fact(_SENT_ON, today.isoformat())
        if sent_on and self.router.routes.get(KIND):
            self.router.issue(tx, [_document(tx, today)], cause=None)


def _document(tx: Transaction, today: date) -> Document:
    seq, link = tx.head()
    content = (
        f"At {utc_text(tx.now)}, the gateway's event log ended with this link:\n\n"
        f"{seq}:{link}\n\n"
        "Keep it where those who run the gateway cannot change it.\n"
        "`gateway verify --head FILE` shows whether the log still holds it.\n"
    ).encode()
    identity = identity_of(KIND, str(seq), 1, f"the head of the event log on {today}", content)
    return Document(identity, f"{KIND}_{today}_{seq}-{link[:8]}.txt", content)
