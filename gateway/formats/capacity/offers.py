"""Reads the figures from which the capacity on offer follows (allocation rules, 4.2)."""

from dataclasses import dataclass, field
from datetime import date

from gateway.formats.capacity.border import MOST_MW, SLOT_COLUMNS, hours_lie_in_their_days
from gateway.formats.reading import Reader
from gateway.formats.tables import Column, Integer, TableKind, unique


@dataclass(frozen=True)
class Offer:
    """One hour in one direction."""

    day: date
    direction: str
    hour: int
    ttc_mw: int
    trm_mw: int
    aac_mw: int
    outage_mw: int
    netting_mw: int
    place: str = field(default="", compare=False)

    @property
    def ntc_mw(self) -> int:
        return self.ttc_mw - self.trm_mw

    @property
    def atc_mw(self) -> int:
        """What is left of the NTC, and 0 where nothing is (4.2.1)."""
        return max(self.ntc_mw - self.outage_mw - self.aac_mw + self.netting_mw, 0)


OFFER_TABLE = TableKind(
    "capacity-offer",
    columns=(
        *SLOT_COLUMNS,
        *(Column(name, Integer(0, MOST_MW)) for name in ("ttc_mw", "trm_mw", "aac_mw")),
        *(Column(name, Integer(0, MOST_MW), default=0) for name in ("outage_mw", "netting_mw")),
    ),
    rules=(unique("hour", per=["day", "direction"]), hours_lie_in_their_days),
    build=lambda table: table.records(Offer),
    figures=lambda rows: {
        "first_day": str(min(row.day for row in rows)),
        "atc_mwh": str(sum(row.atc_mw for row in rows)),
    },
)

OFFERS: Reader[tuple[Offer, ...]] = OFFER_TABLE.reader()
