"""Works out where an hour's bids lie against its ATC. capacity.html draws that as SVG."""

from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from typing import NamedTuple

from gateway.console.chart import Chart, Point
from gateway.listings import Record

WIDTH = 460
_LOWEST_BAR = 4


class Step(NamedTuple):
    bid: Record
    x: Decimal
    width: Decimal
    top: Decimal
    height: Decimal


@dataclass(frozen=True)
class BidCurve:
    """`bids` are in order of time. What lies left of the ATC wins."""

    direction: str
    hour: int
    atc: int
    bids: Sequence[Record]

    @property
    def asked(self) -> Decimal:
        return sum((bid["quantity_mw"] for bid in self.bids), Decimal(0))

    def x(self, megawatts: Decimal | int) -> Decimal:
        return round(Decimal(megawatts) * WIDTH / max(self.asked, Decimal(self.atc)), 1)

    def levels(self) -> list[tuple[Decimal, Decimal]]:
        return _prices(self.bids).levels()

    def steps(self) -> list[Step]:
        ranked = sorted(self.bids, key=lambda bid: -bid["price_eur"])
        steps, before = [], Decimal(0)
        for bid, mark in zip(ranked, _prices(ranked).marks(), strict=True):
            # A bid of a cent would otherwise have no height at all.
            lift = max(_LOWEST_BAR - mark.height, Decimal(0))
            width = self.x(bid["quantity_mw"])
            steps.append(Step(bid, self.x(before), width, mark.top - lift, mark.height + lift))
            before += bid["quantity_mw"]
        return steps


def _prices(bids: Sequence[Record]) -> Chart:
    return Chart("", "bars", [Point(bid["bid_id"], bid["price_eur"]) for bid in bids], {})
