"""The daily settlement note of annex 2."""

from collections.abc import Iterable
from decimal import Decimal
from typing import NamedTuple, Self

KIND = "settlement-note"


class Sum(NamedTuple):
    """MWh and money as the participant sees them: what it sells or receives is above zero."""

    energy: Decimal = Decimal("0.000")
    value: Decimal = Decimal("0.00")
    vat: Decimal = Decimal("0.00")

    @property
    def total(self) -> Decimal:
        return self.value + self.vat

    @classmethod
    def of(cls, sums: Iterable["Sum"]) -> Self:
        return cls(*map(sum, zip(cls(), *sums, strict=True)))


class Turnover(NamedTuple):
    """Trades by who invoices them. At a negative price, the buyer renders a service (4.27)."""

    sales: Sum = Sum()
    purchases: Sum = Sum()
    its_service: Sum = Sum()
    """Purchases at negative prices."""
    our_service: Sum = Sum()
    """Sales at negative prices."""

    @property
    def rights(self) -> Decimal:
        return self.sales.total + self.its_service.total

    @property
    def obligations(self) -> Decimal:
        """Zero or below."""
        return self.purchases.total + self.our_service.total

    @property
    def net(self) -> Decimal:
        return self.rights + self.obligations

    @classmethod
    def of(cls, turnovers: Iterable["Turnover"]) -> Self:
        return cls(*map(Sum.of, zip(cls(), *turnovers, strict=True)))
