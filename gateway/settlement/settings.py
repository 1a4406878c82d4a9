"""The times and terms of intraday settlement, and the VAT that applies. Times are Romanian."""

from datetime import date, time
from decimal import Decimal
from itertools import pairwise
from typing import Self

from pydantic import Field, model_validator

from adapters.endpoint import Settings


class IntradaySettings(Settings):
    notes_from: time = Field(time(6, 15), description="When notes go, on the day after delivery.")
    trades_by: time = Field(
        time(6, 15), description="When trades that have not come are an alert, on that day."
    )
    debits_by: time = Field(
        time(10), description="When debits are due, on the first banking day after delivery."
    )
    rate_days: int = Field(7, ge=1, description="How many days old a BNR rate may be.")
    order_days: int = Field(
        3, ge=1, description="Banking days after delivery, after which unpaid sellers are an alert."
    )
    funds_reasons: tuple[str, ...] = Field(
        ("AM04",), description="The bank's codes for a lack of funds, which lead to a call."
    )
    proof_by: time = Field(time(17), description="Proof of payment counts until then.")
    call_at: time = Field(time(10), description="When a guarantee is called, the next banking day.")
    call_with_proof_at: time = Field(time(16), description="The same, after proof of payment.")
    own_bank_days: int = Field(
        1, ge=0, description="Banking days from a call to its date, for a letter of our own bank."
    )
    other_bank_days: int = Field(2, ge=0, description="The same, for any other letter.")
    expiry_days: int = Field(
        30, ge=0, description="How many days before a guarantee expires an alert says so."
    )
    notice_days: int = Field(
        3, ge=0, description="Banking days of notice for a change of account or mandate."
    )


class VatPeriod(Settings):
    start: date = Field(alias="from", description="The first day.")
    to: date = Field(description="The last day.")
    rate: Decimal = Field(ge=0, lt=100, description="In per cent.")
    reverse_charge: bool = Field(description="Whether domestic reverse charge applies.")

    @model_validator(mode="after")
    def _in_order(self) -> Self:
        if self.to < self.start:
            raise ValueError("it ends before it starts")
        return self


def _periods_in_law() -> list[dict[str, object]]:
    """Reverse charge on energy lapses with 2026, unless the law is extended."""
    return [
        {"from": date(2017, 1, 1), "to": date(2025, 7, 31), "rate": 19, "reverse_charge": True},
        {"from": date(2025, 8, 1), "to": date(2026, 12, 31), "rate": 21, "reverse_charge": True},
    ]


class VatSettings(Settings):
    periods: tuple[VatPeriod, ...] = Field(default_factory=_periods_in_law, validate_default=True)

    def period_of(self, day: date) -> VatPeriod | None:
        """None also if two periods disagree about the day."""
        covering = [period for period in self.periods if period.start <= day <= period.to]
        terms = {(period.rate, period.reverse_charge) for period in covering}
        return covering[0] if len(terms) == 1 else None

    def overlaps(self) -> list[date]:
        ordered = sorted(self.periods, key=lambda period: period.start)
        return [later.start for earlier, later in pairwise(ordered) if later.start <= earlier.to]
