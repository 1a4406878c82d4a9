"""Places the points of one period in time, for any TSO document that has series."""

from collections.abc import Iterable, Iterator
from datetime import UTC, datetime, timedelta
from decimal import Decimal
from itertools import pairwise
from typing import NamedTuple

from gateway.formats import xml
from gateway.formats.problems import Problem, Rejected
from gateway.formats.schedule import fields
from gateway.formats.schedule.fields import Field, Span

QUARTER = timedelta(minutes=15)
MAX_QUARTERS = 2_000_000

# Under this curve type a value holds until the next written position.
_VARIABLE_BLOCKS = "A03"
_ON_THE_HOUR = datetime(2000, 1, 1, tzinfo=UTC)


class Block(NamedTuple):
    """One written point, and the positions and the time for which its value holds."""

    positions: range
    value: Decimal
    point: xml.Element
    period_start: datetime
    step: timedelta

    @property
    def span(self) -> Span:
        start = self.period_start + (self.positions.start - 1) * self.step
        return Span(start, start + len(self.positions) * self.step)


class Period:
    """A period's values. Each problem is worded to follow the name of the series.

    `faults` leave a value in doubt. `surplus` tells of points that can be left out at no loss,
    and `gaps` of positions that should have been written.
    """

    def __init__(self, element: xml.Element, series: xml.Element, value: Field, what: str) -> None:
        self.element = element
        self.span = fields.PERIOD_INTERVAL.span(element)
        self.step = fields.RESOLUTION.duration(element)
        self.written: list[tuple[Decimal | None, xml.Element]] = []
        self.faults: list[Problem] = []
        self.surplus: list[Problem] = []
        self._has_blocks = fields.CURVE_TYPE.text(series) == _VARIABLE_BLOCKS
        self._count = self._position_count()
        self._points: dict[int, tuple[Decimal | None, xml.Element]] = {}
        for point in fields.POINT.all(element):
            if (number := value.decimal(point)) is None:
                cause = f"has the {what} {value.text(point)!r}, not a number such as 12.5"
                self.faults.append(Problem(cause, value.place(point)))
            self.written.append((number, point))
            self._add(point, number)

    @property
    def gaps(self) -> list[Problem]:
        if self._count is None:
            return []
        needed = 1 if self._has_blocks else self._count
        written = sorted(position for position in self._points if position <= needed)
        missing = [range(a + 1, b) for a, b in pairwise([0, *written, needed + 1]) if b - a > 1]
        cause = f"lacks position {', '.join(map(run_text, missing))} of {self._count}"
        return [Problem(cause, xml.place(self.element))] if missing else []

    def blocks(self) -> Iterator[Block]:
        """In order of time. There are none if the period itself cannot be made out."""
        if self.span is None or self.step is None or self._count is None:
            return
        for position, following in pairwise([*sorted(self._points), self._count + 1]):
            value, point = self._points[position]
            if value is not None:
                positions = range(position, following if self._has_blocks else position + 1)
                yield Block(positions, value, point, self.span.start, self.step)

    def _position_count(self) -> int | None:
        span, step, field = self.span, self.step, fields.PERIOD_INTERVAL
        if span is None:
            cause = "has a period whose start and end cannot be made out"
        elif (span.start - _ON_THE_HOUR) % QUARTER:
            cause = f"has the period {span}, which does not start on a quarter-hour"
        elif step is None or step % QUARTER or (span.end - span.start) % step:
            field = fields.RESOLUTION
            cause = (
                f"has the resolution {field.text(self.element)!r}, which does not divide "
                "its period into steps of whole quarter-hours"
            )
        else:
            return (span.end - span.start) // step
        self.faults.append(Problem(cause, field.place(self.element)))
        return None

    def _add(self, point: xml.Element, value: Decimal | None) -> None:
        position = fields.POSITION.integer(point)
        if not position:
            problems = self.faults
            cause = f"has the position {fields.POSITION.text(point)!r}; they count from 1"
        elif position in self._points:
            problems = self.surplus if self._points[position][0] == value else self.faults
            cause = f"repeats position {position}"
        elif self._count is not None and position > self._count:
            problems = self.surplus
            cause = f"has position {position}, but its period ends with {self._count}"
        else:
            self._points[position] = value, point
            return
        problems.append(Problem(cause, fields.POSITION.place(point)))


def periods_of(
    series: xml.Element, value: Field = fields.QUANTITY, what: str = "quantity"
) -> list[Period]:
    return [Period(element, series, value, what) for element in fields.PERIOD.all(series)]


def refuse_endless(root: xml.Element) -> None:
    """One point can stand for centuries, so a small file could fill the memory."""
    spans = filter(None, map(fields.PERIOD_INTERVAL.span, fields.PERIOD.below(root)))
    if sum((span.end - span.start) // QUARTER for span in spans) > MAX_QUARTERS:
        cause = f"its periods add up to more than the limit of {MAX_QUARTERS:,} quarter-hours"
        raise Rejected(Problem(cause))


def said_of(name: str, problems: Iterable[Problem]) -> list[Problem]:
    """A period's problems as sentences about the series of this name."""
    return [Problem(f"{name} {problem.cause}", problem.place) for problem in problems]


def run_text(positions: range) -> str:
    """As in "3" or "5-23"."""
    return str(positions[0]) if len(positions) == 1 else f"{positions[0]}-{positions[-1]}"
