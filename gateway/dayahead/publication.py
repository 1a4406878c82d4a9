"""What is published with each version (6.1.7). Pure."""

from collections import defaultdict
from collections.abc import Iterable
from decimal import Decimal

from gateway.formats.market_results import ZoneResult
from gateway.formats.results import ResultRow

_NONE = Decimal("0.0")


def market_results(rows: Iterable[ResultRow], national_zone: str) -> list[ZoneResult]:
    """What a border zone sells beyond what it buys is what the national zone imports from it."""
    cells = defaultdict(list)
    for row in rows:
        cells[row.zone, row.interval].append(row)
    results = []
    for zone, interval in sorted(cells, key=lambda cell: (cell[0] != national_zone, cell)):
        offers, national = cells[zone, interval], cells.get((national_zone, interval))
        sold = sum((row.traded_mw for row in offers if row.side == "sell"), _NONE)
        bought = sum((row.traded_mw for row in offers if row.side == "buy"), _NONE)
        price = offers[0].price, offers[0].currency
        exchange = direction = None
        if not national or price != (national[0].price, national[0].currency):
            exchange = abs(sold - bought)
            direction = None if sold == bought else "import" if sold > bought else "export"
        volume = max(sold, bought)
        results.append(
            ZoneResult(zone, interval, *price, volume, sold, bought, exchange, direction)
        )
    return results
