"""Reads the schedules by which rights are used: ESS or CIM, quoting a capacity agreement (4.6)."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date

from gateway.calendar import day_bounds
from gateway.formats import identifiers, xml
from gateway.formats.capacity.border import (
    IN_AREA,
    MOST_MW,
    NOT_THIS_BORDER,
    OUT_AREA,
    SERBIA,
    Direction,
)
from gateway.formats.problems import Problem, Rejected
from gateway.formats.reading import File, Reader, Reading
from gateway.formats.schedule import SCHEDULES, Series, fields
from gateway.formats.schedule.curves import Curve
from gateway.formats.schedule.fields import Field, Span

CAI_PREFIX = "RORS-"

_UNIT = Field("MeasurementUnit", "measurement_Unit.name")
_LONGEST_ID = 60
_HIGHEST_VERSION = 999


@dataclass(frozen=True)
class Exchange:
    """One series: whole MW in each hour of the day, from `out_party` to `in_party`."""

    id: str
    version: int
    cai: str
    direction: Direction
    out_party: str
    in_party: str
    megawatts: tuple[int, ...]
    place: str

    @property
    def romanian_party(self) -> str:
        return self.out_party if self.direction is Direction.EXPORT else self.in_party


@dataclass(frozen=True)
class Nomination:
    """With `faults` it cannot be used, but its sender is known and can be told.

    A series that is among the `series_faults` is not among the `exchanges`.
    """

    id: str
    version: int
    day: date
    sender: str
    receiver: str
    exchanges: tuple[Exchange, ...]
    faults: tuple[Problem, ...]
    series_faults: tuple[Problem, ...]
    fingerprint: str


def _match(file: File) -> float:
    if file.root is None or not SCHEDULES.match(file):
        return 0
    return float(any(map(_uses_a_right_of_ours, fields.SERIES.all(file.root))))


def _uses_a_right_of_ours(series: xml.Element) -> bool:
    cai = fields.CAPACITY_AGREEMENT.text(series)
    at_our_border = SERBIA in (IN_AREA.text(series), OUT_AREA.text(series))
    return bool(cai) and (at_our_border or cai.startswith(CAI_PREFIX))


def _read(file: File) -> Reading[Nomination]:
    reading = SCHEDULES.read(file)
    received, root = reading.document, file.root
    schedule = received.schedule
    assert root is not None
    if len(schedule.id) > _LONGEST_ID or schedule.version > _HIGHEST_VERSION:
        cause = f"its id is longer than {_LONGEST_ID}, or its version above {_HIGHEST_VERSION}"
        raise Rejected(Problem(cause))
    day = Span(*day_bounds(schedule.delivery_day))
    faults = [Problem(cause, fields.SENDER.place(root)) for cause in _eic_faults(received.sender)]
    exchanges, series_faults = list[Exchange](), list[Problem]()
    for element, series in zip(fields.SERIES.all(root), schedule.series, strict=True):
        place = xml.place(element)
        own = list(Curve(element, interval=day, day=day).problems)
        own += (Problem(f"series {series.id}: {c}", place) for c in _faults(element, series))
        series_faults += own
        if not own and (direction := Direction.of_series(element)):
            cai, hourly = fields.CAPACITY_AGREEMENT.text(element), series.quantities[::4]
            parties = series.out_party, series.in_party
            exchanges.append(
                Exchange(
                    series.id,
                    series.version,
                    cai,
                    direction,
                    *parties,
                    tuple(map(int, hourly)),
                    place,
                )
            )
    nomination = Nomination(
        schedule.id,
        schedule.version,
        schedule.delivery_day,
        received.sender,
        received.receiver,
        tuple(exchanges),
        tuple(faults),
        tuple(series_faults),
        received.fingerprint,
    )
    return Reading(nomination, reading.summary, (*faults, *series_faults))


def _faults(element: xml.Element, series: Series) -> Iterator[str]:
    if not 0 < len(series.id) <= _LONGEST_ID or series.version > _HIGHEST_VERSION:
        yield f"it needs an id of up to {_LONGEST_ID} characters, and a version of three digits"
    if not fields.CAPACITY_AGREEMENT.text(element):
        yield "it quotes no capacity agreement"
    if Direction.of_series(element) is None:
        yield NOT_THIS_BORDER
    if _UNIT.text(element) not in ("", "MAW"):
        yield "it is not in MW"
    yield from _eic_faults(series.out_party, series.in_party)
    for start in range(0, len(series.quantities), 4):
        first, *others = series.quantities[start : start + 4]
        if abs(first) > MOST_MW or first % 1 or any(other != first for other in others):
            yield f"hour {start // 4 + 1} is not one whole number of MW throughout"


def _eic_faults(*parties: str) -> Iterator[str]:
    for party in parties:
        try:
            if identifiers.eic(party) != party:
                yield f"the EIC {party} must be written in capitals, without spaces"
        except ValueError as error:
            yield str(error)


NOMINATIONS: Reader[Nomination] = Reader("nomination", _match, _read)
