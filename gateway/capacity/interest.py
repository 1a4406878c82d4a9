"""What late payment costs (allocation rules, 4.8.6 and 4.8.7)."""

from collections.abc import Mapping, Sequence
from datetime import date
from decimal import Decimal
from typing import NamedTuple

from gateway.calendar import DAY, days_between, last_of_month
from gateway.formats.rounding import rounded


class Receipt(NamedTuple):
    day: date
    amount: Decimal


class NoReferenceRate(Exception):
    """The argument is the day that has none."""


def interest(
    total: Decimal,
    due: date,
    receipts: Sequence[Receipt],
    *,
    reference_rates: Mapping[date, Decimal],
    points: Decimal,
    year_days: int,
) -> Decimal:
    """Simple interest on what was unpaid, for each day after `due` up to that of payment."""
    per_cent_days = Decimal(0)
    for day in days_between(due + DAY, max(receipt.day for receipt in receipts)):
        unpaid = total - sum(receipt.amount for receipt in receipts if receipt.day < day)
        if unpaid > 0:
            per_cent_days += unpaid * (_rate_on(day, reference_rates) + points)
    return rounded(per_cent_days / (100 * year_days))


def months_after(day: date, months: int) -> date:
    """The same day of that month, or its last."""
    years, month = divmod(day.month - 1 + months, 12)
    last = last_of_month(date(day.year + years, month + 1, 1))
    return last.replace(day=min(day.day, last.day))


def _rate_on(day: date, rates: Mapping[date, Decimal]) -> Decimal:
    if (since := max((start for start in rates if start <= day), default=None)) is None:
        raise NoReferenceRate(day)
    return rates[since]
