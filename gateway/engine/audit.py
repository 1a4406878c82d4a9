"""Checks the event chain, and every stored payload against the hash that the chain holds."""

import hashlib
from collections.abc import Iterator
from dataclasses import dataclass

from sqlalchemy import func, select

from gateway.engine import chain
from gateway.engine.report import Progress
from gateway.engine.schema import events, messages, payloads
from gateway.engine.transaction import CHAIN_HEAD, Transaction


@dataclass(frozen=True)
class Audit:
    events: int
    payloads: int
    head: str
    faults: list[str]


def verify(tx: Transaction, progress: Progress) -> Audit:
    count, head = (tx.fact(CHAIN_HEAD) or f"0 {chain.START}").split()
    stored = tx.execute(select(func.count(messages.c.sha256))).scalar_one()
    faults = [
        *_chain_faults(tx, int(count), head, progress),
        *_payload_faults(tx, stored, progress),
    ]
    return Audit(int(count), stored, head, faults)


def _chain_faults(tx: Transaction, count: int, head: str, progress: Progress) -> Iterator[str]:
    last, previous = 0, chain.START
    query = select(events.c.seq, events.c.hash, *events.c[chain.Event._fields])
    for row in tx.execute(query.order_by("seq").execution_options(yield_per=1000)):
        seq, stated, event = row.seq, row.hash, chain.Event._make(row[2:])
        if seq != last + 1:
            yield f"The events after {last} and before {seq} are missing."
        elif chain.link(previous, seq, event) != stated:
            yield f"Event {seq} does not match its hash: it, or the one before it, was changed."
        last, previous = seq, stated
        if seq % 1000 == 0:
            progress("Checking events", seq, count)
    if (last, previous) != (count, head):
        yield f"The log ends at event {last}, which is not its recorded head, event {count}."
    progress("Checking events", count, count)


def _payload_faults(tx: Transaction, count: int, progress: Progress) -> Iterator[str]:
    query = (
        select(messages.c.id, messages.c.name, messages.c.sha256, payloads.c.content)
        .add_columns(events.c.sha256.label("logged"))
        .outerjoin(payloads)
        .outerjoin(events, (events.c.message == messages.c.id) & events.c.sha256.is_not(None))
        .where(messages.c.sha256.is_not(None) | events.c.sha256.is_not(None))
        .order_by(messages.c.id)
    )
    for done, row in enumerate(tx.execute(query.execution_options(yield_per=16)), 1):
        if row.content is None:
            yield f"The payload of message {row.id}, {row.name}, is missing."
        elif not (_sha256(row.content) == row.sha256 == row.logged):
            yield f"The payload of message {row.id}, {row.name}, is not the one that was logged."
        progress("Checking payloads", done, count)
    logged = select(events.c.message).where(events.c.sha256.is_not(None))
    gone = logged.outerjoin(messages).where(messages.c.id.is_(None))
    for message in tx.execute(gone).scalars():
        yield f"Message {message} is in the log, and missing from the store."


def _sha256(content: bytes | str) -> str:
    """SQLite hands back text if someone has edited the payload as text."""
    return hashlib.sha256(content.encode() if isinstance(content, str) else content).hexdigest()
