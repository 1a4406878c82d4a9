"""Reads and writes day-ahead results: what each offer traded in each interval."""

import hashlib
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from functools import cache
from itertools import groupby
from typing import NamedTuple

from gateway.calendar import Resolution, interval_count
from gateway.formats import identifiers, xml
from gateway.formats.problems import Problem
from gateway.formats.reading import Reader
from gateway.formats.tables import (
    Column,
    Day,
    Id,
    Integer,
    Keyword,
    Number,
    Table,
    TableKind,
    XmlForm,
    one_value,
    unguarded,
    unique,
    write_table,
)


class ResultRow(NamedTuple):
    """A tuple, because a day has tens of thousands. So `place` does count in equality."""

    trade_id: str
    participant: str
    offer_id: str
    offer_code: str
    side: str
    zone: str
    interval: int
    offered_mw: Decimal
    traded_mw: Decimal
    price: Decimal
    currency: str = "RON"
    priority_type: str | None = None
    place: str = ""


@dataclass(frozen=True)
class DayResults:
    delivery_day: date
    version: int
    resolution: Resolution
    rows: tuple[ResultRow, ...]

    def fingerprint(self) -> str:
        """SHA-256 of a line for the day and the rows' sorted lines, with tabs between values.

        Stores keep it, so it must never change.
        """
        lines = sorted(
            f"{r.trade_id}\t{r.participant}\t{r.offer_id}\t{r.offer_code}\t{r.side}\t{r.zone}\t"
            f"{r.interval}\t{r.offered_mw:.3f}\t{r.traded_mw:.3f}\t{r.price:.2f}\t{r.currency}\t"
            f"{r.priority_type or ''}"
            for r in self.rows
        )
        day = f"{self.delivery_day}\t{self.version}\t{self.resolution}"
        return hashlib.sha256("\n".join([day, *lines]).encode()).hexdigest()


def write_csv(days: Iterable[DayResults]) -> bytes:
    rows = (
        (day.delivery_day, day.version, *row[:7], day.resolution, *row[7:-1])
        for day in days
        for row in day.rows
    )
    return write_table([column.name for column in RESULT_TABLE.columns], rows)


def _priority_type(text: str) -> str:
    # It follows the price, and takes the price's decimals when a decimal comma splits the cell.
    if text.isdigit() and len(text) <= 2:
        raise ValueError(f"{text} is no priority type; if it belongs to the price, write a point")
    return unguarded(text)


def _interval_lies_in_the_day(table: Table) -> Iterator[Problem]:
    count = cache(lambda day, resolution: interval_count(day, Resolution(resolution)))
    for place, day, resolution, interval in table.rows("delivery_day", "resolution", "interval"):
        if interval > (last := count(day, resolution)):
            cause = f"{interval} is outside {day}, which has {last} intervals of {resolution}"
            yield Problem(cause, f"{place}, interval")


def _traded_is_at_most_offered(table: Table) -> Iterator[Problem]:
    for place, offered, traded in table.rows("offered_mw", "traded_mw"):
        if traded > offered:
            yield Problem(f"{traded} MW exceeds the {offered} MW offered", f"{place}, traded_mw")


def _days(table: Table) -> tuple[DayResults, ...]:
    columns = table.columns
    values = (columns[name] for name in ResultRow._fields[:-1])
    rows = list(map(ResultRow._make, zip(*values, table.places, strict=True)))
    day_of = columns["delivery_day"].__getitem__
    days = []
    for day, group in groupby(sorted(range(len(rows)), key=day_of), key=day_of):
        indexes = list(group)
        version, resolution = columns["version"][indexes[0]], columns["resolution"][indexes[0]]
        of_day = tuple(rows[index] for index in indexes)
        days.append(DayResults(day, version, Resolution(resolution), of_day))
    return tuple(days)


def _figures(days: Sequence[DayResults]) -> dict[str, str]:
    return {
        "delivery_days": " ".join(str(day.delivery_day) for day in days),
        "versions": " ".join(str(day.version) for day in days),
        "participants": str(len({row.participant for day in days for row in day.rows})),
    }


_MEGAWATTS = Number("0", "999999.999", places=3, least_places=1)

RESULT_TABLE = TableKind(
    "day-ahead-results",
    columns=(
        Column("delivery_day", Day()),
        Column("version", Integer(1, 999)),
        Column("trade_id", Id(unguarded)),
        Column("participant", Id(identifiers.party_code)),
        Column("offer_id", Id(unguarded)),
        Column("offer_code", Id(unguarded)),
        Column("side", Keyword("sell", "buy")),
        Column("zone", Id(identifiers.zone)),
        Column("interval", Integer(1, 100)),
        Column("resolution", Keyword(*(resolution.value for resolution in Resolution))),
        Column("offered_mw", _MEGAWATTS),
        Column("traded_mw", _MEGAWATTS),
        Column("price", Number("-999999.99", "999999.99", places=2)),
        Column("currency", Id(identifiers.currency), default="RON"),
        Column("priority_type", Id(_priority_type), default=None),
    ),
    rules=(
        one_value("version", per=["delivery_day"]),
        one_value("resolution", per=["delivery_day"]),
        unique("trade_id", per=["delivery_day"]),
        _interval_lies_in_the_day,
        _traded_is_at_most_offered,
        one_value("price", per=["delivery_day", "zone", "interval"]),
        one_value("currency", per=["delivery_day", "zone", "interval"]),
    ),
    build=_days,
    figures=_figures,
    xml_form=XmlForm(
        "DayAheadResults",
        "Result",
        xml.Schema.shipped("day-ahead-results.xsd"),
        inherited=("delivery_day", "version", "resolution"),
    ),
)

RESULTS: Reader[tuple[DayResults, ...]] = RESULT_TABLE.reader()
