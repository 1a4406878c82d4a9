"""Works out where the marks of a chart go. chart.html draws them as SVG, with no script."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from decimal import ROUND_CEILING, ROUND_FLOOR, Decimal
from typing import Literal, NamedTuple

WIDTH, HEIGHT = 1000, 130
_FEWEST_SLOTS = 14


class Point(NamedTuple):
    label: str
    value: Decimal | None


class Mark(NamedTuple):
    """One point's slot. A bar fills it from `top` down by `height`; a step crosses it at `y`."""

    point: Point
    x: Decimal
    y: Decimal
    top: Decimal
    height: Decimal


@dataclass(frozen=True)
class Chart:
    title: str
    style: Literal["steps", "bars"]
    points: Sequence[Point]
    ticks: Mapping[int, str]
    """The labels under the chart, by the index of the point at whose start they stand."""
    line: Sequence[Point] = ()
    """What bars are held against: a point for each of them, drawn as steps."""
    legend: tuple[str, str] | None = None
    """The names of the bars and of that line. With it, a tick names a whole slot."""

    @property
    def slot(self) -> Decimal:
        return round(Decimal(WIDTH) / max(len(self.points), _FEWEST_SLOTS), 3)

    def levels(self) -> list[tuple[Decimal, Decimal]]:
        """Round values with their heights. They take in zero, since prices can be negative."""
        low, high, step = self._scale()
        values = (low + count * step for count in range(int((high - low) / step) + 1))
        return [(value, _y(value, low, high)) for value in values]

    def marks(self) -> list[Mark]:
        return self._marks(self.points)

    def _marks(self, points: Sequence[Point]) -> list[Mark]:
        low, high, _ = self._scale()
        zero = _y(Decimal(0), low, high)
        return [
            Mark(point, index * self.slot, y, min(y, zero), abs(y - zero))
            for index, point in enumerate(points)
            if point.value is not None
            for y in [_y(point.value, low, high)]
        ]

    def path(self) -> str:
        """The steps as one line, which breaks where a point has no value."""
        commands, end = [], None
        for mark in self._marks(self.line or self.points):
            commands.append(f"V{mark.y}" if mark.x == end else f"M{mark.x} {mark.y}")
            commands.append(f"H{(end := mark.x + self.slot)}")
        return "".join(commands)

    def _scale(self) -> tuple[Decimal, Decimal, Decimal]:
        values = [Decimal(0), *(p.value for p in (*self.points, *self.line) if p.value is not None)]
        rough = (max(values) - min(values)) / 5 or Decimal(1)
        steps = (Decimal(digit).scaleb(rough.adjusted()) for digit in (1, 2, 5, 10))
        step = next(each for each in steps if each >= rough)
        low = (min(values) / step).to_integral_value(ROUND_FLOOR) * step
        high = (max(values) / step).to_integral_value(ROUND_CEILING) * step
        return low, max(high, low + step), step


def _y(value: Decimal, low: Decimal, high: Decimal) -> Decimal:
    return round((high - value) / (high - low) * HEIGHT, 1)
