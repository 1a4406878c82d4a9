"""Lays the periods and points of one series on the quarter-hours of a day."""

from collections.abc import Iterable
from datetime import timedelta
from decimal import Decimal
from itertools import pairwise

from gateway.formats import xml
from gateway.formats.problems import Problem
from gateway.formats.schedule import fields
from gateway.formats.schedule.fields import Span

QUARTER = timedelta(minutes=15)

# Under this curve type a value holds until the next written position.
_VARIABLE_BLOCKS = "A03"


class Curve:
    """A series' values by quarter-hour, its points as written, and what is wrong with them."""

    def __init__(self, series: xml.Element, *, interval: Span, day: Span) -> None:
        self.points = 0
        self.total = Decimal(0)
        self.problems: list[Problem] = []
        self._name = f"series {fields.SERIES_ID.text(series)}"
        self._has_blocks = fields.CURVE_TYPE.text(series) == _VARIABLE_BLOCKS
        self._interval = interval
        self._day = day
        self._quarters: list[Decimal | None] = [None] * ((day.end - day.start) // QUARTER)
        for period in fields.PERIOD.all(series):
            self._add(period)

    @property
    def quantities(self) -> tuple[Decimal, ...]:
        """Zero stands where the series gives no value."""
        return tuple(Decimal(0) if quantity is None else quantity for quantity in self._quarters)

    def _add(self, period: xml.Element) -> None:
        span = fields.PERIOD_INTERVAL.span(period)
        step = fields.RESOLUTION.duration(period)
        count = self._position_count(period, span, step)
        values = self._values(period, count)
        if span is None or step is None or count is None:
            return
        needed = 1 if self._has_blocks else count
        if missing := _gaps((position for position in values if position <= needed), needed):
            self._fault(f"lacks position {missing} of {count}", xml.place(period))
        self._lay(period, span, step, values)

    def _position_count(
        self, period: xml.Element, span: Span | None, step: timedelta | None
    ) -> int | None:
        place = fields.PERIOD_INTERVAL.place(period)
        if span is None:
            self._fault("has a period whose start and end cannot be made out", place)
            return None
        if not self._interval.covers(span):
            self._fault(f"has the period {span}, outside the schedule's {self._interval}", place)
        if (span.start - self._day.start) % QUARTER:
            self._fault(f"has the period {span}, which does not start on a quarter-hour", place)
            return None
        if step is None or step % QUARTER or (span.end - span.start) % step:
            self._fault(
                f"has the resolution {fields.RESOLUTION.text(period)!r}, which does not divide "
                "its period into steps of whole quarter-hours",
                fields.RESOLUTION.place(period),
            )
            return None
        return (span.end - span.start) // step

    def _values(self, period: xml.Element, count: int | None) -> dict[int, Decimal]:
        values: dict[int, Decimal] = {}
        for point in fields.POINT.all(period):
            position, quantity = fields.POSITION.integer(point), self._quantity(point)
            self.points += 1
            self.total += quantity
            if not position:
                cause = f"has the position {fields.POSITION.text(point)!r}; they count from 1"
            elif position in values:
                cause = f"repeats position {position}"
            elif count is not None and position > count:
                cause = f"has position {position}, but its period ends with {count}"
            else:
                values[position] = quantity
                continue
            self._fault(cause, fields.POSITION.place(point))
        return values

    def _quantity(self, point: xml.Element) -> Decimal:
        quantity = fields.QUANTITY.decimal(point)
        if quantity is None:
            cause = f"has the quantity {fields.QUANTITY.text(point)!r}, not a number such as 12.5"
            self._fault(cause, fields.QUANTITY.place(point))
            return Decimal(0)
        if quantity < 0:
            cause = f"has the negative quantity {quantity}; the other direction is another series"
            self._fault(cause, fields.QUANTITY.place(point))
        return quantity

    def _lay(
        self, period: xml.Element, span: Span, step: timedelta, values: dict[int, Decimal]
    ) -> None:
        first, end = ((moment - self._day.start) // QUARTER for moment in (span.start, span.end))
        quarters = range(max(first, 0), min(end, len(self._quarters)))
        if any(self._quarters[quarter] is not None for quarter in quarters):
            self._fault(f"has the period {span}, which overlaps an earlier one", xml.place(period))
        width = step // QUARTER
        quantity = Decimal(0)
        for quarter in quarters:
            unwritten = quantity if self._has_blocks else Decimal(0)
            quantity = values.get((quarter - first) // width + 1, unwritten)
            self._quarters[quarter] = quantity

    def _fault(self, cause: str, place: str) -> None:
        self.problems.append(Problem(f"{self._name} {cause}", place))


def _gaps(positions: Iterable[int], count: int) -> str:
    """The positions from 1 to `count` that are not among these, as in "3, 5-23"."""
    return ", ".join(
        str(before + 1) if after - before == 2 else f"{before + 1}-{after - 1}"
        for before, after in pairwise([0, *sorted(positions), count + 1])
        if after - before > 1
    )
