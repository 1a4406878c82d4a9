"""CET delivery days with their intervals, and Romanian banking days."""

from dataclasses import dataclass
from datetime import UTC, date, datetime, time, timedelta
from enum import StrEnum
from functools import cache
from zoneinfo import ZoneInfo

CET = ZoneInfo("Europe/Brussels")
ROMANIA = ZoneInfo("Europe/Bucharest")
DAY = timedelta(days=1)


class Resolution(StrEnum):
    QUARTER_HOUR = "PT15M"
    HOUR = "PT60M"

    @property
    def quarters(self) -> int:
        return 4 if self is Resolution.HOUR else 1


def at(day: date, clock_time: time, zone: ZoneInfo) -> datetime:
    """A wall-clock time in UTC, where adding and subtracting is safe across a clock change."""
    return datetime.combine(day, clock_time, zone).astimezone(UTC)


def day_bounds(delivery_day: date) -> tuple[datetime, datetime]:
    """The start and end of a delivery day, which runs from midnight to midnight CET."""
    return at(delivery_day, time(), CET), at(delivery_day + DAY, time(), CET)


def interval_count(delivery_day: date, resolution: Resolution) -> int:
    """23, 24 or 25 hours; 92, 96 or 100 quarter-hours."""
    start, end = day_bounds(delivery_day)
    return (end - start) // timedelta(minutes=15 * resolution.quarters)


def days_between(first: date, last: date) -> list[date]:
    """With both ends."""
    return [first + DAY * number for number in range((last - first).days + 1)]


def last_of_month(day: date) -> date:
    return (day.replace(day=28) + 4 * DAY).replace(day=1) - DAY


def market_date(moment: datetime) -> date:
    """The delivery day in which the moment lies."""
    return moment.astimezone(CET).date()


def romanian_date(moment: datetime) -> date:
    return moment.astimezone(ROMANIA).date()


def utc_text(moment: datetime) -> str:
    """ISO 8601 in UTC, to the second."""
    return moment.astimezone(UTC).strftime("%Y-%m-%dT%H:%M:%SZ")


def local_text(moment: datetime) -> str:
    """A deadline as staff read it: market time, then the time on the office wall."""
    market, office = moment.astimezone(CET), moment.astimezone(ROMANIA)
    return f"{market:%Y-%m-%d %H:%M %Z} ({office:%H:%M} in Romania)"


@dataclass(frozen=True)
class BankingCalendar:
    """Monday to Friday, less Romanian legal holidays, plus or less the days that a site lists."""

    closed: frozenset[date] = frozenset()
    open: frozenset[date] = frozenset()

    def is_banking_day(self, day: date) -> bool:
        if day in self.closed:
            return False
        return day in self.open or (day.weekday() < 5 and day not in _legal_holidays(day.year))

    def first_banking_day_from(self, day: date) -> date:
        while not self.is_banking_day(day):
            day += DAY
        return day

    def next_banking_day(self, day: date) -> date:
        return self.first_banking_day_from(day + DAY)

    def previous_banking_day(self, day: date) -> date:
        while not self.is_banking_day(day := day - DAY):
            pass
        return day

    def banking_days_after(self, day: date, count: int) -> date:
        for _ in range(count):
            day = self.next_banking_day(day)
        return day

    def end_of_day(self, day: date, *, banking_days_later: int = 0) -> datetime:
        """The last second of a Romanian day."""
        return at(self.banking_days_after(day, banking_days_later), time(23, 59, 59), ROMANIA)


@cache
def _legal_holidays(year: int) -> frozenset[date]:
    import holidays

    return frozenset(holidays.country_holidays("RO", years=year))
