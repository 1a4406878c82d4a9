"""The border's two directions, and the hours of a CET day in which its capacity is sold."""

from collections.abc import Iterator
from datetime import date, datetime, timedelta
from enum import StrEnum

from gateway.calendar import Resolution, day_bounds, interval_count, market_date
from gateway.formats import xml
from gateway.formats.problems import Problem
from gateway.formats.schedule.fields import Field
from gateway.formats.tables import Column, Day, Integer, Keyword, Table

ROMANIA = "10YRO-TEL------P"
SERBIA = "10YCS-SERBIATSOV"
HOUR = timedelta(hours=1)
MOST_MW = 99_999

IN_AREA = Field("InArea", "in_Domain.mRID")
OUT_AREA = Field("OutArea", "out_Domain.mRID")
NOT_THIS_BORDER = f"its areas are not Romania ({ROMANIA}) and Serbia ({SERBIA})"


class Direction(StrEnum):
    EXPORT = "RO-RS"
    IMPORT = "RS-RO"

    @property
    def areas(self) -> tuple[str, str]:
        """The out area, then the in area."""
        return (ROMANIA, SERBIA) if self is Direction.EXPORT else (SERBIA, ROMANIA)

    @classmethod
    def of_series(cls, series: xml.Element) -> "Direction | None":
        areas = OUT_AREA.text(series), IN_AREA.text(series)
        return next((direction for direction in cls if direction.areas == areas), None)


SLOT_COLUMNS = (
    Column("day", Day()),
    Column("direction", Keyword(*Direction)),
    Column("hour", Integer(1, 25)),
)


def hour_start(day: date, hour: int) -> datetime:
    """Hours are the day's elapsed ones, from 1, so the repeated autumn hour has its own number."""
    return day_bounds(day)[0] + (hour - 1) * HOUR


def hour_of(moment: datetime) -> tuple[date, int]:
    day = market_date(moment)
    return day, (moment - day_bounds(day)[0]) // HOUR + 1


def hour_fault(day: date, hour: int) -> str | None:
    hours = interval_count(day, Resolution.HOUR)
    return f"{day} has {hours} hours, and no hour {hour}" if hour > hours else None


def hours_lie_in_their_days(table: Table) -> Iterator[Problem]:
    for place, day, hour in table.rows("day", "hour"):
        if fault := hour_fault(day, hour):
            yield Problem(fault, f"{place}, hour")
