"""Reads any ESS or CIM schedule whose meaning is clear, and says why it could not be sent."""

from collections.abc import Iterator
from functools import lru_cache

from gateway.calendar import day_bounds, market_date
from gateway.formats import identifiers, xml
from gateway.formats.problems import Problem, Rejected
from gateway.formats.reading import File, Reader, Reading
from gateway.formats.schedule import fields
from gateway.formats.schedule.curves import Curve
from gateway.formats.schedule.fields import Span
from gateway.formats.schedule.model import ReceivedSchedule, Schedule, Series

CIM_NAMESPACE = "urn:iec62325.351:tc57wg16:451-2:scheduledocument:5:2"

_ROOTS = ("ScheduleMessage", "ScheduleDocument", "Schedule_MarketDocument")
_SCHEMAS = {
    "ScheduleMessage": xml.Schema.shipped("ess-schedule.xsd"),
    f"{{{CIM_NAMESPACE}}}Schedule_MarketDocument": xml.Schema.shipped("cim-schedule.xsd"),
}


def read_schedule(root: xml.Element) -> Reading[ReceivedSchedule]:
    """The reading's notes are the schedule's objections, so that `inspect` shows them."""
    schedule_id, version, interval = _identity(root)
    delivery_day = market_date(interval.start)
    day = Span(*day_bounds(delivery_day))
    elements = list(fields.SERIES.all(root))
    curves = [Curve(element, interval=interval, day=day) for element in elements]
    series = tuple(
        Series(
            fields.SERIES_ID.text(element),
            fields.SERIES_VERSION.integer(element) or version,
            fields.IN_PARTY.text(element),
            fields.OUT_PARTY.text(element),
            curve.quantities,
        )
        for element, curve in zip(elements, curves, strict=True)
    )
    objections = [
        *_against_schema(root),
        *_against_intervals(root, interval, day),
        *_against_codes(root),
        *_against_series(elements, version),
        *(problem for curve in curves for problem in curve.problems),
    ]
    received = ReceivedSchedule(
        Schedule(schedule_id, version, delivery_day, series),
        sender=fields.SENDER.text(root),
        receiver=fields.RECEIVER.text(root),
        is_nomination=any(map(fields.CAPACITY_AGREEMENT.text, elements)),
        objections=tuple(sorted(objections, key=lambda p: int(p.place.split()[1]))),
        fingerprint=xml.fingerprint(root),
    )
    summary: dict[str, str | int] = {
        "id": schedule_id,
        "version": str(version),
        "series": sum(curve.points > 0 for curve in curves),
        "points": sum(curve.points for curve in curves),
        "total": f"{sum(curve.total for curve in curves):.3f}",
    }
    return Reading(received, summary, received.objections)


def _identity(root: xml.Element) -> tuple[str, int, Span]:
    schedule_id = fields.DOCUMENT_ID.text(root)
    version = fields.DOCUMENT_VERSION.integer(root)
    interval = fields.SCHEDULE_INTERVAL.span(root)
    if schedule_id and version and interval:
        return schedule_id, version, interval
    needs = (
        (schedule_id, fields.DOCUMENT_ID, "an identification"),
        (version, fields.DOCUMENT_VERSION, "a version, which is a whole number from 1"),
        (
            interval,
            fields.SCHEDULE_INTERVAL,
            "an interval with a start and a later end, each like 2026-01-14T23:00Z",
        ),
    )
    raise Rejected(
        *(
            Problem(f"the schedule needs {what}", field.place(root))
            for found, field, what in needs
            if not found
        )
    )


def _against_schema(root: xml.Element) -> list[Problem]:
    if schema := _SCHEMAS.get(str(root.tag)):
        return schema.problems(root)
    cause = (
        f"{root.tag!s} is not a version that the gateway sends: "
        "an ESS 2.3 or 3.x ScheduleMessage, or a CIM 5.2 Schedule_MarketDocument"
    )
    return [Problem(cause, xml.place(root))]


def _against_intervals(root: xml.Element, interval: Span, day: Span) -> Iterator[Problem]:
    # A day counted from Romanian midnight starts at 23:00 CET, and would pass for the day before.
    if not day.covers(interval):
        cause = f"the interval {interval} runs past the CET day on which it starts, {day}"
        yield Problem(cause, fields.SCHEDULE_INTERVAL.place(root))
    matching = fields.MATCHING_PERIOD
    if matching.first(root) is not None and matching.span(root) is None:
        cause = "the start and end of the matching period cannot be made out"
        yield Problem(cause, matching.place(root))


def _against_codes(root: xml.Element) -> Iterator[Problem]:
    for parent in (root, *fields.SERIES.all(root)):
        for element in parent:
            is_eic = element.get("codingScheme", "").strip() == "A01"
            if is_eic and (fault := _eic_fault(fields.value(element))):
                yield Problem(f"{xml.local_name(element)}: {fault}", xml.place(element))


@lru_cache(maxsize=1024)
def _eic_fault(code: str) -> str | None:
    try:
        canonical = identifiers.eic(code)
    except ValueError as error:
        return str(error)
    return None if code == canonical else f"the EIC {code} must be written {canonical}"


def _against_series(elements: list[xml.Element], version: int) -> Iterator[Problem]:
    seen: set[str] = set()
    for element in elements:
        series_id = fields.SERIES_ID.text(element)
        if series_id in seen:
            cause = f"series {series_id} has the id of an earlier series"
            yield Problem(cause, fields.SERIES_ID.place(element))
        seen.add(series_id)
        if (own := fields.SERIES_VERSION.integer(element)) and own > version:
            cause = f"series {series_id} has version {own}, above the schedule's {version}"
            yield Problem(cause, fields.SERIES_VERSION.place(element))


def _match(file: File) -> float:
    return float(file.root is not None and xml.local_name(file.root) in _ROOTS)


def _read(file: File) -> Reading[ReceivedSchedule]:
    return read_schedule(xml.parse(file.data) if file.root is None else file.root)


SCHEDULES: Reader[ReceivedSchedule] = Reader("schedule", _match, _read)
