"""Drops the payloads that are past their time, and that nothing needs any more."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import timedelta

from sqlalchemy import exists, select

from gateway.dayahead.tables import contestations, editions, schedules
from gateway.engine import retention, standstill
from gateway.engine.procedure import Procedure
from gateway.engine.schema import messages
from gateway.engine.store import Store
from gateway.engine.transaction import Transaction
from gateway.payments.book import FAILED, LIVE, PaymentState, payments
from gateway.settlement.monthly.tables import DisputeState, bills, disputes
from gateway.settlement.tables import DayState, days, setbacks

_AT_A_TIME = 1000


@dataclass
class Pruned:
    payloads: int = 0
    size: int = 0
    spared: int = 0
    """Those that are old enough, and still needed."""


def prune(
    store: Store,
    procedures: Sequence[Procedure],
    kept_days: int,
    actor: str,
    reason: str,
    *,
    dry_run: bool,
) -> Pruned:
    """In short transactions, each of which asks afresh what is needed."""
    pruned, after = Pruned(), 0
    needs = [retention.in_use, _of_money, _of_days, *(p.needs_payloads for p in procedures)]
    while True:
        with store.write(actor) as tx:
            standstill.check(tx)
            cutoff = tx.now - timedelta(days=kept_days)
            if not (old := retention.older_than(tx, cutoff, after=after, most=_AT_A_TIME)):
                return pruned
            needed = {message for need in needs if need for message in need(tx)}
            idle = [row for row in old if row.id not in needed]
            if not dry_run:
                retention.drop(tx, idle, f"it is over {kept_days} days old. Reason: {reason}")
        after = old[-1].id
        pruned.payloads += len(idle)
        pruned.size += sum(row.size for row in idle)
        pruned.spared += len(old) - len(idle)


def _of_money(tx: Transaction) -> Iterator[int]:
    later = payments.alias()
    # `bank reissue` reads a listed payment from its file.
    to_make_good = (
        payments.c.state.in_(FAILED)
        & payments.c.period.is_(None)
        & ~exists().where(later.c.follows == payments.c.id)
    )
    still_owed = payments.c.id.in_(select(setbacks.c.payment).where(setbacks.c.is_open))
    for unsettled in payments.c.state.in_([PaymentState.WAITING, *LIVE]), to_make_good, still_owed:
        for row in tx.execute(select(payments.c.origin, payments.c.file).where(unsettled)):
            yield from filter(None, row)
    # A month can be corrected at any time, and its new invoice then encloses the summary.
    for summary in tx.execute(select(bills.c.summary)).scalars():
        yield from summary
    ended = DisputeState.CORRECTED, DisputeState.REJECTED
    yield from tx.execute(
        select(disputes.c.message).where(disputes.c.state.not_in(ended))
    ).scalars()


def _of_days(tx: Transaction) -> Iterator[int]:
    undecided = contestations.c.answered.is_(None)
    open_days = select(editions.c.day).where(editions.c.watched)
    contested_days = select(contestations.c.delivery_day).where(undecided)
    for query in (
        select(days.c.message).where(days.c.state == DayState.PENDING),
        select(contestations.c.message).where(undecided),
        select(editions.c.message).where(editions.c.watched),
        select(messages.c.id).where(messages.c.day.in_(open_days.union(contested_days))),
        select(schedules.c.message).where(schedules.c.unsent),
    ):
        yield from filter(None, tx.execute(query).scalars())
