"""A participant's month: the summary of annex 3 and the compensation request of annex 4."""

from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from gateway.formats.company import Company
from gateway.formats.notes import Sum, Turnover


@dataclass(frozen=True)
class SummaryDay:
    """`paid_out` is column 19, and `collected` column 20. Both are above zero as a rule."""

    day: date
    turnover: Turnover
    paid_out: Decimal
    collected: Decimal
    collected_on: tuple[date, ...]
    paid_out_on: tuple[date, ...]


@dataclass(frozen=True)
class Summary:
    """`vr1` is what the participant has to regularise, and `vr2` what we have (6.19.1)."""

    operator: str
    participant: str
    name: str
    month: date
    version: int
    issued: date
    days: tuple[SummaryDay, ...]
    vr1: Decimal
    vr2: Decimal
    sold_in_romanian_hours: Sum
    bought_in_romanian_hours: Sum


@dataclass(frozen=True)
class Billed:
    """One row of annex 4. `invoices` holds numbers and dates, and is empty if none has come."""

    invoices: tuple[tuple[str, date], ...]
    amount: Decimal
    paid: Decimal


@dataclass(frozen=True)
class CompensationRequest:
    number: str
    issued: date
    month: date
    operator: Company
    participant: Company
    their_energy: Billed
    their_service: Billed
    our_energy: Billed
    our_service: Billed
    amount: Decimal
    answer_days: int
