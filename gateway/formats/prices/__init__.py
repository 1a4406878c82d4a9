"""Published day-ahead prices, from OPCOM's export or ENTSO-E's A44. See docs/tso-files.md."""

from gateway.formats.prices.model import DayPrices
from gateway.formats.prices.reading import PRICES

__all__ = ["PRICES", "DayPrices"]
