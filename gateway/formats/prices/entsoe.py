"""Reads an ENTSO-E price document (A44) into CET delivery days."""

import re
from collections.abc import Iterator
from datetime import date, timedelta
from decimal import Decimal
from typing import NamedTuple

from gateway.calendar import Resolution, day_bounds, market_date
from gateway.formats import xml
from gateway.formats.prices.model import DayPrices
from gateway.formats.problems import Problem, Rejected
from gateway.formats.reading import Reading
from gateway.formats.schedule import fields, figures
from gateway.formats.schedule.fields import Field
from gateway.formats.schedule.periods import QUARTER, Period, periods_of, refuse_endless, said_of

_PRICE_DOCUMENT = "A44"
_DAY_AHEAD = "A01"
_MEGAWATT_HOUR = "MWH"
_HOUR = timedelta(hours=1)

_SERIES = Field("TimeSeries")
_AREA = Field("in_Domain.mRID", "out_Domain.mRID")
_CONTRACT = Field("contract_MarketAgreement.type")
_SEQUENCE = Field("classificationSequence_AttributeInstanceComponent.position")


class _Auction(NamedTuple):
    """What tells one list of prices from another in the same document."""

    area: str
    delivery_day: date
    currency: str
    resolution: Resolution
    sequence: int


def match(root: xml.Element) -> float:
    return float(xml.local_name(root) == "Publication_MarketDocument")


def read(root: xml.Element) -> Reading[tuple[DayPrices, ...]]:
    if (found := fields.DOCUMENT_TYPE.text(root)) != _PRICE_DOCUMENT:
        cause = f"it is a publication of type {found!r}; prices have the type {_PRICE_DOCUMENT}"
        raise Rejected(Problem(cause, fields.DOCUMENT_TYPE.place(root)))
    refuse_endless(root)
    publication = _Publication()
    for series in _SERIES.all(root):
        publication.add(series)
    if publication.problems:
        raise Rejected(*publication.problems)
    days = tuple(
        DayPrices("entsoe", *auction, dict(sorted(prices.items())))
        for auction, prices in sorted(publication.prices.items())
    )
    notes = publication.notes if days else [*publication.notes, Problem("it holds no prices")]
    return Reading(days, figures.counts(root), tuple(notes))


class _Publication:
    """The prices of the series so far. Several series and periods may make up one day."""

    def __init__(self) -> None:
        self.prices: dict[_Auction, dict[int, Decimal]] = {}
        self.problems: list[Problem] = []
        self.notes: list[Problem] = []

    def add(self, series: xml.Element) -> None:
        name = f"series {fields.SERIES_ID.text(series)}"
        if (contract := _CONTRACT.text(series)) not in ("", _DAY_AHEAD):
            cause = f"{name} has the contract type {contract}, not day-ahead, and was left out"
            self.notes.append(Problem(cause, _CONTRACT.place(series)))
            return
        self.problems += said_of(name, _against_heading(series))
        for period in periods_of(series, fields.PRICE, "price"):
            self.problems += said_of(name, period.faults)
            self.notes += said_of(name, [*period.surplus, *period.gaps])
            if not self._lay(series, period):
                cause = f"{name} has the period {period.span}, which contradicts an earlier one"
                self.problems.append(Problem(cause, xml.place(period.element)))

    def _lay(self, series: xml.Element, period: Period) -> bool:
        """False if an interval already has another price."""
        area, currency = _AREA.text(series), fields.CURRENCY.text(series).upper()
        sequence = _SEQUENCE.integer(series) or 1
        resolution = _resolution(period)
        step = resolution.quarters * QUARTER
        for block in period.blocks():
            for start in block.span.starts(step):
                day = market_date(start)
                interval = (start - day_bounds(day)[0]) // step + 1
                auction = _Auction(area, day, currency, resolution, sequence)
                prices = self.prices.setdefault(auction, {})
                if prices.setdefault(interval, block.value) != block.value:
                    return False
        return True


def _resolution(period: Period) -> Resolution:
    """Hours where the points are whole hours of the clock. Half-hours become quarter-hours."""
    if period.span and period.step and not period.step % _HOUR and not period.span.start.minute:
        return Resolution.HOUR
    return Resolution.QUARTER_HOUR


def _against_heading(series: xml.Element) -> Iterator[Problem]:
    if not _AREA.text(series):
        yield Problem("names no area", _AREA.place(series))
    if not re.fullmatch("[A-Za-z]{3}", currency := fields.CURRENCY.text(series)):
        cause = f"has the currency {currency!r}, not a code such as EUR"
        yield Problem(cause, fields.CURRENCY.place(series))
    if (unit := fields.PRICE_UNIT.text(series)).upper() not in ("", _MEGAWATT_HOUR):
        yield Problem(f"has prices per {unit}, not per MWh", fields.PRICE_UNIT.place(series))
    if (sequence := _SEQUENCE.text(series)) and not _SEQUENCE.integer(series):
        yield Problem(f"has the sequence {sequence!r}; they count from 1", _SEQUENCE.place(series))
