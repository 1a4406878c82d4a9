"""The one way in which the gateway rounds money and energy."""

from decimal import ROUND_HALF_UP, Decimal

CENT = Decimal("0.01")


def rounded(amount: Decimal, unit: Decimal = CENT) -> Decimal:
    """Halves go away from zero. Adding zero drops the sign of a negative zero."""
    return amount.quantize(unit, ROUND_HALF_UP) + 0
