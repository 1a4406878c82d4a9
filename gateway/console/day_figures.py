"""A delivery day's prices, volumes and positions, read from the very documents that went out."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import timedelta
from decimal import Decimal

from gateway.calendar import CET, Resolution, day_bounds, interval_count
from gateway.console.chart import Chart, Point
from gateway.console.language import Language
from gateway.engine import documents
from gateway.engine.transaction import Transaction
from gateway.formats import market_results, xml
from gateway.formats.confirmations import PHYSICAL_NOTIFICATION
from gateway.formats.rounding import rounded
from gateway.listings import Record

_KWH = Decimal("0.001")


@dataclass(frozen=True)
class Zone:
    name: str
    currency: str
    lowest: Decimal
    mean: Decimal
    highest: Decimal
    mwh: Decimal
    charts: Sequence[Chart]


def zones(
    tx: Transaction, edition: Record, issued: Sequence[Record], language: Language
) -> list[Zone]:
    by_zone: dict[str, dict[int, xml.Element]] = {}
    for _, root in _parsed(tx, issued, market_results.KIND):
        for result in root:
            by_zone.setdefault(result.attrib["zone"], {})[int(result.attrib["interval"])] = result
    return [_zone(name, results, edition, language) for name, results in by_zone.items()]


def positions(tx: Transaction, edition: Record, issued: Sequence[Record]) -> list[Record]:
    """Each BRP's energy, summed over the intervals in which it sells net, and buys net."""
    found: list[Record] = []
    for message, root in _parsed(tx, issued, PHYSICAL_NOTIFICATION):
        mw = {"sell": Decimal(0), "buy": Decimal(0)}
        for net in root.iter("{*}Net"):
            mw[net.attrib["side"]] += Decimal(net.attrib["quantity"])
        sold, bought = _mwh(mw["sell"], edition), _mwh(mw["buy"], edition)
        found.append(
            {"brp": message["party"], "name": root.get("name"), "notification": message["id"]}
            | {"sold": sold, "bought": bought, "net": sold - bought}
        )
    return found


def _zone(name: str, results: dict[int, xml.Element], edition: Record, language: Language) -> Zone:
    day, resolution = edition["delivery_day"], Resolution(edition["resolution"])
    midnight, length = day_bounds(day)[0], timedelta(minutes=15 * resolution.quarters)
    starts = [
        (midnight + index * length).astimezone(CET)
        for index in range(interval_count(day, resolution))
    ]
    ticks = {i: f"{at:%H:%M}" for i, at in enumerate(starts) if not at.minute and at.hour % 3 == 0}
    prices, volumes = (
        {interval: Decimal(result.attrib[figure]) for interval, result in results.items()}
        for figure in ("price", "volume")
    )

    def points(values: dict[int, Decimal]) -> list[Point]:
        return [Point(f"{n} · {at:%H:%M %Z}", values.get(n)) for n, at in enumerate(starts, 1)]

    currency = next(iter(results.values())).attrib["currency"]
    charts = (
        Chart(f"{language.say('Price')}, {currency}/MWh", "steps", points(prices), ticks),
        Chart(f"{language.say('Volume')}, MW", "bars", points(volumes), ticks),
    )
    mean = rounded(sum(prices.values(), Decimal(0)) / len(prices))
    mwh = _mwh(sum(volumes.values(), Decimal(0)), edition)
    return Zone(name, currency, min(prices.values()), mean, max(prices.values()), mwh, charts)


def _mwh(mw: Decimal, edition: Record) -> Decimal:
    return rounded(mw * Resolution(edition["resolution"]).quarters / 4, _KWH)


def _parsed(
    tx: Transaction, issued: Sequence[Record], kind: str
) -> Iterator[tuple[Record, xml.Element]]:
    for message in issued:
        if message["kind"] == kind and message["name"].endswith(".xml"):
            content = documents.payload(tx, message["id"])
            if content is not None:  # Retention may have dropped it.
                yield message, xml.parse(content)
