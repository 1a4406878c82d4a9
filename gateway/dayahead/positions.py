"""A BRP's net position, and the series in which the TSO gets it. All pure."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from datetime import date
from decimal import Decimal

from gateway.calendar import Resolution, interval_count
from gateway.formats.results import DayResults, ResultRow
from gateway.formats.schedule import Series

ZERO = Decimal(0)

NetSales = Mapping[tuple[str, int], Decimal]
"""MW sold less MW bought, by zone and interval."""


def net_sales(trades: Iterable[ResultRow]) -> NetSales:
    net: dict[tuple[str, int], Decimal] = defaultdict(Decimal)
    for trade in trades:
        net[trade.zone, trade.interval] += _sold(trade)
    return dict(net)


def quarter_hours(net: NetSales, zone: str, day: date, resolution: Resolution) -> list[Decimal]:
    """An hourly result fills its four quarters, since MW are mean power."""
    return [
        net.get((zone, interval), ZERO)
        for interval in range(1, interval_count(day, resolution) + 1)
        for _ in range(resolution.quarters)
    ]


def last_hour(results: DayResults, zone: str) -> dict[str, Decimal]:
    """The net MWh sold in the day's last hour, by each participant who traded in it."""
    quarters = results.resolution.quarters
    first = interval_count(results.delivery_day, results.resolution) - 4 // quarters + 1
    net: dict[str, Decimal] = defaultdict(Decimal)
    for row in results.rows:
        if row.interval >= first and row.zone == zone and row.traded_mw:
            net[row.participant] += _sold(row) * quarters / 4
    return dict(net)


def _sold(trade: ResultRow) -> Decimal:
    return trade.traded_mw if trade.side == "sell" else -trade.traded_mw


def trade_series(brp: str, operator: str, net: Sequence[Decimal], version: int) -> list[Series]:
    """A selling and a buying series between these EICs. InParty buys, OutParty sells."""
    sold = tuple(mw if mw > 0 else ZERO for mw in net)
    bought = tuple(-mw if mw < 0 else ZERO for mw in net)
    return [
        Series(f"{brp}-SELL", version, in_party=operator, out_party=brp, quantities=sold),
        Series(f"{brp}-BUY", version, in_party=brp, out_party=operator, quantities=bought),
    ]


def corrected(sent: Sequence[Series], new: Sequence[Series], version: int) -> tuple[Series, ...]:
    """A series once sent never vanishes: it goes to zero. An unchanged one keeps its version."""
    before = {series.id: series for series in sent}
    after = {
        s.id: replace(s, version=version, quantities=(ZERO,) * len(s.quantities)) for s in sent
    }
    after |= {series.id: series for series in new}
    return tuple(
        old if (old := before.get(key)) and replace(old, version=version) == series else series
        for key, series in after.items()
    )
