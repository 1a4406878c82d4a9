"""Writes what is published of a session: its offer (4.2.2) and the summary of results (4.5.2)."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import datetime
from decimal import Decimal

from gateway.calendar import utc_text
from gateway.formats.capacity.border import hour_start
from gateway.formats.capacity.offers import Offer
from gateway.formats.tables import write_table
from gateway.formats.tables.writing import Value

_FIGURES = "ttc_mw", "trm_mw", "ntc_mw", "outage_mw", "aac_mw", "netting_mw", "atc_mw"
_OFFER = "day", "session", "direction", "hour", "start", *_FIGURES
_RESULT = "requested_mw", "allocated_mw", "unallocated_mw", "price_eur", "revenue_eur", "bidders"


@dataclass(frozen=True)
class HourSummary:
    """`winners` holds each one's name and MW."""

    offer: Offer
    requested_mw: int
    price_eur: Decimal
    bidders: int
    winners: Sequence[tuple[str, int]]

    @property
    def allocated_mw(self) -> int:
        return sum(megawatts for _, megawatts in self.winners)

    @property
    def unallocated_mw(self) -> int:
        return self.offer.atc_mw - self.allocated_mw

    @property
    def revenue_eur(self) -> Decimal:
        return self.allocated_mw * self.price_eur


def write_offer(session: int, opens: datetime, closes: datetime, offers: Iterable[Offer]) -> bytes:
    rows = ([*_cells(session, offer), utc_text(opens), utc_text(closes)] for offer in offers)
    return write_table([*_OFFER, "bids_from", "bids_until"], rows)


def write_summary(session: int, hours: Iterable[HourSummary]) -> bytes:
    rows = (
        [
            *_cells(session, hour.offer),
            *(getattr(hour, name) for name in _RESULT),
            len(hour.winners),
            "; ".join(f"{name}: {megawatts} MW" for name, megawatts in hour.winners),
        ]
        for hour in hours
    )
    return write_table([*_OFFER, *_RESULT, "winners", "allocations"], rows, bom=True)


def _cells(session: int, offer: Offer) -> list[Value]:
    start = utc_text(hour_start(offer.day, offer.hour))
    figures = (getattr(offer, name) for name in _FIGURES)
    return [offer.day, session, offer.direction, offer.hour, start, *figures]
