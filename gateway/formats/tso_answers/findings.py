"""Puts an answer's reasons into sentences for staff, each naming the place that it is about."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal

from gateway.calendar import CET
from gateway.formats import xml
from gateway.formats.schedule import fields
from gateway.formats.schedule.fields import Field, Span
from gateway.formats.schedule.periods import Block, Period, periods_of, run_text
from gateway.formats.tso_answers.reasons import Reason, reasons_of

UNIT = Field("MeasurementUnit", "measurement_Unit.name", "measure_Unit.name")
MEGAWATT = "MAW"

_INTERVAL_IN_ERROR = Field("TimeIntervalError", "InError_Period")
_ITS_TIME = Field("QuantityTimeInterval", "timeInterval")


@dataclass(frozen=True)
class Findings:
    """Words the parts of an answer with one site's meanings of the codes."""

    meanings: Mapping[str, str]

    def of_document(self, root: xml.Element) -> Iterator[str]:
        for reason in reasons_of(root):
            yield self._sentence("Document", [reason])
        yield from self._of_intervals("Document", root)

    def of_series(self, name: str, series: xml.Element, *, always: bool = False) -> Iterator[str]:
        """`always` is for a series whose mere presence is bad news."""
        reasons = reasons_of(series)
        if reasons or always:
            yield self._sentence(name + _parties(series), reasons)
        yield from self._of_intervals(name, series)
        for period in periods_of(series):
            yield from self._of_points(name, period, _unit(series))

    def _of_intervals(self, name: str, parent: xml.Element) -> Iterator[str]:
        runs: list[tuple[Span | None, tuple[Reason, ...]]] = []
        for error in _INTERVAL_IN_ERROR.all(parent):
            span, reasons = _ITS_TIME.span(error), reasons_of(error)
            last, its_reasons = runs[-1] if runs else (None, ())
            if span and last and last.end == span.start and its_reasons == reasons:
                runs[-1] = Span(last.start, span.end), reasons
            else:
                runs.append((span, reasons))
        for span, reasons in runs:
            when = _market_time(span) if span else "at a time that cannot be made out"
            yield self._sentence(f"{name}, {when}", reasons)

    def _of_points(self, name: str, period: Period, unit: str) -> Iterator[str]:
        unplaced = {p: given for p in fields.POINT.all(period.element) if (given := reasons_of(p))}
        blocks = [block for block in period.blocks() if block.point in unplaced]
        for run in _runs(blocks, unplaced.get):
            when = _market_time(Span(run[0].span.start, run[-1].span.end))
            what = _extent([block.value for block in run])
            place = f"{name}, {_positions(run)} ({when}, {what} {unit})"
            yield self._sentence(place, unplaced[run[0].point])
        for block in blocks:
            del unplaced[block.point]
        for point, reasons in unplaced.items():
            yield self._sentence(f"{name}, position {fields.POSITION.text(point)}", reasons)

    def _sentence(self, place: str, reasons: Sequence[Reason]) -> str:
        words = "; ".join(reason.in_words(self.meanings) for reason in reasons)
        stop = "" if words.endswith('."') else "."
        return f"{place}: {words or 'no reason is given'}{stop}"


def quantities(name: str, series: xml.Element) -> Iterator[str]:
    """One sentence for each period, with runs of one quantity merged."""
    for period in periods_of(series):
        runs = _runs(period.blocks(), fields.QUANTITY.decimal)
        if runs and period.span:
            values = (f"{run[0].value:f} {_unit(series)} at {_positions(run)}" for run in runs)
            yield f"{name}, {_market_time(period.span)}: {', '.join(values)}."


def _runs(blocks: Iterable[Block], trait: Callable[[xml.Element], object]) -> list[list[Block]]:
    """Blocks that follow one another without a gap, and whose points agree in this trait."""
    runs: list[list[Block]] = []
    for block in blocks:
        last = runs[-1][-1] if runs else None
        if last and last.span.end == block.span.start and trait(last.point) == trait(block.point):
            runs[-1].append(block)
        else:
            runs.append([block])
    return runs


def _positions(run: Sequence[Block]) -> str:
    positions = range(run[0].positions.start, run[-1].positions.stop)
    return f"{'position' if len(positions) == 1 else 'positions'} {run_text(positions)}"


def _extent(values: Sequence[Decimal]) -> str:
    low, high = min(values), max(values)
    return f"{low:f}" if low == high else f"{low:f} to {high:f}"


def _parties(series: xml.Element) -> str:
    seller, buyer = fields.OUT_PARTY.text(series), fields.IN_PARTY.text(series)
    words = [f"{word} {party}" for word, party in (("from", seller), ("to", buyer)) if party]
    return f" ({' '.join(words)})" if words else ""


def _unit(series: xml.Element) -> str:
    unit = UNIT.text(series)
    return "MW" if unit in ("", MEGAWATT) else unit


def _market_time(span: Span) -> str:
    """CET and CEST are told apart, because the autumn day has 02:00 twice."""
    start, end = span.start.astimezone(CET), span.end.astimezone(CET)
    first_zone = "" if start.tzname() == end.tzname() else f" {start:%Z}"
    last_day = "" if start.date() == end.date() else f"{end:%Y-%m-%d} "
    return f"{start:%Y-%m-%d %H:%M}{first_zone} to {last_day}{end:%H:%M %Z}"
