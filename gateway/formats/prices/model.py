"""One day's clearing prices, as a publisher gives them."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from typing import Literal

from gateway.calendar import Resolution


@dataclass(frozen=True)
class DayPrices:
    """Prices per MWh by interval of the CET day, from 1. ENTSO-E may give only part of a day.

    `area` is an EIC, or None for the national zone in OPCOM's export. `sequence` tells apart
    the auctions of one area and day.
    """

    publisher: Literal["opcom", "entsoe"]
    area: str | None
    delivery_day: date
    currency: str
    resolution: Resolution
    sequence: int
    prices: Mapping[int, Decimal]
