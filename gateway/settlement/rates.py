"""Keeps BNR's rates for the euro."""

from collections.abc import Mapping
from datetime import date, timedelta
from decimal import Decimal

from sqlalchemy import select

from gateway.engine import alerts
from gateway.engine.procedure import Case, Duplicate
from gateway.engine.schema import Record
from gateway.engine.transaction import Transaction
from gateway.settlement.tables import rates


def accept(case: Case, published: Mapping[date, Decimal]) -> str:
    tx, changed, new = case.tx, [], 0
    query = select(rates).where(rates.c.day.between(min(published), max(published)))
    known = {row.day: row for row in tx.execute(query)}
    for day, lei in published.items():
        if (old := known.get(day)) is None:
            tx.insert(rates, day=day, lei=str(lei), message=case.message)
            new += 1
        elif Decimal(old.lei) != lei:
            tx.change(rates, old.id, lei=str(lei), message=case.message)
            changed.append(f"{day} from {old.lei} to {lei}")
    if not (new or changed):
        raise Duplicate("all its rates are known")
    if changed:
        text = (
            f"Message {case.message} changes the rate of {', '.join(changed[:10])}. "
            "Notes that are out stand, until their day comes again at a higher version."
        )
        alerts.report(tx, alerts.Alert("rate-changed", str(case.message), text))
    return f"{new + len(changed)} of its rates are new or changed"


def last_before(tx: Transaction, day: date, most_days: int) -> Record | None:
    recent = rates.c.day < day, rates.c.day >= day - timedelta(days=most_days)
    return tx.execute(select(rates).where(*recent).order_by(rates.c.day.desc()).limit(1)).first()
