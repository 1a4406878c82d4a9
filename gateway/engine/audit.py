"""Checks the event chain, and every stored payload against the hash that the chain holds."""

import hashlib
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from sqlalchemy import exists, func, select

from gateway.engine import chain, retention, standstill
from gateway.engine.heads import Head
from gateway.engine.report import Progress
from gateway.engine.schema import events, messages, payloads
from gateway.engine.transaction import Transaction


@dataclass(frozen=True)
class Audit:
    events: int
    payloads: int
    head: str
    faults: list[str]
    dropped: int = 0
    """The payloads that retention has dropped, which `payloads` does not count."""


def verify(tx: Transaction, progress: Progress, heads: Sequence[Head] = ()) -> Audit:
    """`heads` were kept elsewhere. Each must still be a link of the chain."""
    count, head = tx.head()
    stored = tx.execute(select(func.count(messages.c.sha256))).scalar_one()
    kept = tx.execute(select(func.count()).select_from(payloads)).scalar_one()
    faults = [
        *_chain_faults(tx, count, head, progress),
        *_head_faults(tx, heads, count),
        *_payload_faults(tx, stored, progress),
    ]
    return Audit(count, kept, head, faults, stored - kept)


def _head_faults(tx: Transaction, heads: Sequence[Head], count: int) -> Iterator[str]:
    for head in heads:
        same = select(events.c.seq).where(events.c.hash == head.hash)
        if tx.execute(same.where(events.c.seq == head.seq) if head.seq else same).first():
            continue
        if head.seq is None:
            fault = f"No event has the hash {head.hash}: the log was rewritten or shortened."
        elif head.seq > count:
            fault = f"The log once reached event {head.seq}, and ends at {count}: it was shortened."
        else:
            fault = f"Event {head.seq} no longer has the hash {head.hash}: the log was rewritten."
        restores = select(func.max(events.c.seq)).where(events.c.action == standstill.RESTORED)
        if (restored := tx.execute(restores).scalar()) and restored <= (head.seq or restored):
            fault += f" Event {restored} records a restore, which loses what followed its backup."
        yield fault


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
    drops = events.alias()
    dropped = exists().where(
        drops.c.message == messages.c.id, drops.c.action.concat("") == retention.DROPPED
    )
    query = (
        select(messages.c.id, messages.c.name, messages.c.sha256, payloads.c.content)
        .add_columns(events.c.sha256.label("logged"), dropped.label("dropped"))
        .outerjoin(payloads)
        .outerjoin(events, (events.c.message == messages.c.id) & events.c.sha256.is_not(None))
        .where(messages.c.sha256.is_not(None) | events.c.sha256.is_not(None))
        .order_by(messages.c.id)
    )
    for done, row in enumerate(tx.execute(query.execution_options(yield_per=16)), 1):
        found = row.sha256 if row.content is None else _sha256(row.content)
        if row.content is None and not row.dropped:
            yield f"The payload of message {row.id}, {row.name}, is missing."
        elif not (found == row.sha256 == row.logged):
            yield f"The payload of message {row.id}, {row.name}, is not the one that was logged."
        progress("Checking payloads", done, count)
    logged = select(events.c.message).where(events.c.sha256.is_not(None))
    gone = logged.outerjoin(messages).where(messages.c.id.is_(None))
    for message in tx.execute(gone).scalars():
        yield f"Message {message} is in the log, and missing from the store."


def _sha256(content: bytes | str) -> str:
    """SQLite hands back text if someone has edited the payload as text."""
    return hashlib.sha256(content.encode() if isinstance(content, str) else content).hexdigest()
