"""The types of cell that hold a month, or a time of day with its offset."""

import re
from datetime import UTC, date, datetime, time, timedelta, timezone

from gateway.calendar import DAY
from gateway.formats.tables.cells import Day
from gateway.formats.tables.notation import Notation, date_readings, month_named
from gateway.formats.tables.sheet import Cell

_MOMENT = re.compile(
    r"(?P<day>.+?\d)(?:T| +)"
    r"(?P<hour>\d\d?):?(?P<minute>[0-5]\d)(?::?(?P<second>[0-5]\d)(?:[.,]0+)?)? *"
    r"(?P<offset>Z|UTC|(?P<sign>[+-])(?P<hours>0\d|1[0-4])(?::?(?P<minutes>[0-5]\d))?)?",
    re.ASCII | re.IGNORECASE,
)
_EXAMPLE = "2026-10-25T02:15+01:00"
_NO_OFFSET = "has no offset from UTC, so it is ambiguous when the clocks change"


class Month(Day):
    """The first day of a month, which may be named by any of its days."""

    def parse(self, cell: Cell, notation: Notation) -> date:
        if isinstance(cell, float) and cell % 1:
            # A spreadsheet takes 10.2026 for a number.
            cell = f"{cell:.4f}"
        if isinstance(cell, str) and not date_readings(cell):
            if (month := month_named(cell)) is None:
                raise ValueError(f"{cell} is not a month, such as 2026-10 or 10.2026")
            cell = month
        return super().parse(cell, notation).replace(day=1)


class Moment:
    """A date and a time in whole seconds, with its offset. It is given back in UTC."""

    def parse(self, cell: Cell, notation: Notation) -> datetime:
        if isinstance(cell, date):
            cause = f"the spreadsheet's time {cell} {_NO_OFFSET}"
            raise ValueError(f"{cause}; store it as text, such as {_EXAMPLE}")
        found = _MOMENT.fullmatch(str(cell).replace("\u2212", "-"))
        days = set(date_readings(found["day"]).values()) if found else set()
        if not found or len(days) != 1 or _time_of_day(found) > DAY:
            raise ValueError(f"{cell} is not a time in ISO 8601, such as {_EXAMPLE}")
        if not found["offset"]:
            raise ValueError(f"{cell} {_NO_OFFSET}; write it like {_EXAMPLE}")
        midnight = datetime.combine(Day().parse(days.pop(), notation), time(), _zone(found))
        return (midnight + _time_of_day(found)).astimezone(UTC)


def _time_of_day(found: re.Match[str]) -> timedelta:
    """A span, because a day's last contract may end at 24:00."""
    hour, minute, second = (int(part or 0) for part in found.group("hour", "minute", "second"))
    return timedelta(hours=hour, minutes=minute, seconds=second)


def _zone(found: re.Match[str]) -> timezone:
    offset = timedelta(hours=int(found["hours"] or 0), minutes=int(found["minutes"] or 0))
    return timezone(-offset if found["sign"] == "-" else offset)
