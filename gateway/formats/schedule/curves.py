"""Lays the periods of one series on the quarter-hours of a day."""

from decimal import Decimal

from gateway.formats import xml
from gateway.formats.problems import Problem
from gateway.formats.schedule import fields
from gateway.formats.schedule.fields import Span
from gateway.formats.schedule.periods import QUARTER, Period, periods_of, said_of


class Curve:
    """A series' values by quarter-hour, its points as written, and what is wrong with them.

    Zero stands where the series gives no value.
    """

    def __init__(self, series: xml.Element, *, interval: Span, day: Span) -> None:
        self.points = 0
        self.total = Decimal(0)
        self.problems: list[Problem] = []
        self._name = f"series {fields.SERIES_ID.text(series)}"
        self._interval = interval
        self._day = day
        self._quarters = [Decimal(0)] * ((day.end - day.start) // QUARTER)
        self._covered: set[int] = set()
        for period in periods_of(series):
            self.problems += said_of(self._name, [*period.faults, *period.surplus, *period.gaps])
            self._count(period)
            self._lay(period)

    @property
    def quantities(self) -> tuple[Decimal, ...]:
        return tuple(self._quarters)

    def _count(self, period: Period) -> None:
        self.points += len(period.written)
        for quantity, point in period.written:
            self.total += quantity or 0
            if quantity and quantity < 0:
                self._fault(
                    f"has the negative quantity {quantity}; the other direction is another series",
                    fields.QUANTITY.place(point),
                )

    def _lay(self, period: Period) -> None:
        if (span := period.span) is None:
            return
        if not self._interval.covers(span):
            cause = f"has the period {span}, outside the schedule's {self._interval}"
            self._fault(cause, fields.PERIOD_INTERVAL.place(period.element))
        first, end = ((moment - self._day.start) // QUARTER for moment in (span.start, span.end))
        if not self._covered.isdisjoint(quarters := self._within_day(first, end)):
            cause = f"has the period {span}, which overlaps an earlier one"
            self._fault(cause, xml.place(period.element))
        self._covered.update(quarters)
        for block in period.blocks():
            width = block.step // QUARTER
            start = first + (block.positions.start - 1) * width
            for quarter in self._within_day(start, start + len(block.positions) * width):
                self._quarters[quarter] = block.value

    def _within_day(self, first: int, end: int) -> range:
        return range(max(first, 0), min(end, len(self._quarters)))

    def _fault(self, cause: str, place: str) -> None:
        self.problems.append(Problem(f"{self._name} {cause}", place))
