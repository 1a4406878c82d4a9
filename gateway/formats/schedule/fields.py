"""Reads a field of any TSO document, whether it is in the ESS or the CIM style."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from decimal import Decimal

from gateway.formats import xml

_INTEGER = re.compile(r"\+?0*([0-9]{1,9})")
_DECIMAL = re.compile(r"[+-]?([0-9]+\.?[0-9]*|\.[0-9]+)")
_DURATION = re.compile(r"P(?:(\d{1,3})D)?(?:T(?:(\d{1,4})H)?(?:(\d{1,5})M)?(?:(\d{1,7})S)?)?")
_MOMENT = re.compile(r"2\d{3}-\d\d-\d\dT[\d:.]+(Z|[+-][\d:]+)")


@dataclass(frozen=True)
class Span:
    """A stretch of time in UTC, which ends after it starts."""

    start: datetime
    end: datetime

    def __str__(self) -> str:
        return f"{self.start:%Y-%m-%dT%H:%MZ}/{self.end:%Y-%m-%dT%H:%MZ}"

    def covers(self, other: "Span") -> bool:
        return self.start <= other.start and other.end <= self.end

    def starts(self, step: timedelta) -> Iterator[datetime]:
        """When each step of that length begins."""
        return (self.start + n * step for n in range((self.end - self.start) // step))


class Field:
    """A child element under each local name that it has in some style or version.

    The typed readings give None for a field that is absent or cannot be made out.
    """

    def __init__(self, *names: str) -> None:
        self._tags = tuple("{*}" + name for name in names)

    def all(self, parent: xml.Element) -> Iterator[xml.Element]:
        return parent.iterchildren(*self._tags)

    def below(self, ancestor: xml.Element) -> Iterator[xml.Element]:
        """At any depth."""
        return ancestor.iterdescendants(*self._tags)

    def first(self, parent: xml.Element) -> xml.Element | None:
        return next(self.all(parent), None)

    def place(self, parent: xml.Element) -> str:
        """The field's line, or its parent's if it is absent."""
        element = self.first(parent)
        return xml.place(parent if element is None else element)

    def text(self, parent: xml.Element) -> str:
        element = self.first(parent)
        return "" if element is None else value(element)

    def integer(self, parent: xml.Element) -> int | None:
        found = _INTEGER.fullmatch(self.text(parent))
        return int(found[1]) if found else None

    def decimal(self, parent: xml.Element) -> Decimal | None:
        text = self.text(parent)
        return Decimal(text) if _DECIMAL.fullmatch(text) else None

    def duration(self, parent: xml.Element) -> timedelta | None:
        if not (found := _DURATION.fullmatch(self.text(parent))):
            return None
        days, hours, minutes, seconds = map(int, found.groups("0"))
        return timedelta(days=days, hours=hours, minutes=minutes, seconds=seconds) or None

    def span(self, parent: xml.Element) -> Span | None:
        if (element := self.first(parent)) is None:
            return None
        first, _, last = value(element).partition("/")
        start = _moment(first or _START.text(element))
        end = _moment(last or _END.text(element))
        return Span(start, end) if start and end and start < end else None


def value(element: xml.Element) -> str:
    """ESS puts a value in the attribute `v`, and CIM in the text."""
    return (element.get("v") or element.text or "").strip()


def _moment(text: str) -> datetime | None:
    if not _MOMENT.fullmatch(text := text.strip()):
        return None
    try:
        return datetime.fromisoformat(text).astimezone(UTC)
    except ValueError:
        return None


_START = Field("start")
_END = Field("end")

DOCUMENT_ID = Field("MessageIdentification", "DocumentIdentification", "mRID")
DOCUMENT_VERSION = Field("MessageVersion", "DocumentVersion", "revisionNumber")
DOCUMENT_TYPE = Field("MessageType", "DocumentType", "type")
SENDER = Field("SenderIdentification", "sender_MarketParticipant.mRID")
RECEIVER = Field("ReceiverIdentification", "receiver_MarketParticipant.mRID")
SCHEDULE_INTERVAL = Field("ScheduleTimeInterval", "schedule_Time_Period.timeInterval")
MATCHING_PERIOD = Field("MatchingPeriod", "matching_Time_Period.timeInterval")

SERIES = Field("ScheduleTimeSeries", "TimeSeries")
SERIES_ID = Field("SendersTimeSeriesIdentification", "mRID")
SERIES_VERSION = Field("SendersTimeSeriesVersion", "version")
IN_PARTY = Field("InParty", "in_MarketParticipant.mRID")
OUT_PARTY = Field("OutParty", "out_MarketParticipant.mRID")
CAPACITY_AGREEMENT = Field("CapacityAgreementIdentification", "marketAgreement.mRID")
CURRENCY = Field("currency_Unit.name")
PRICE_UNIT = Field("price_Measure_Unit.name", "price_Measurement_Unit.name")
CURVE_TYPE = Field("CurveType", "curveType")

PERIOD = Field("Period")
PERIOD_INTERVAL = Field("TimeInterval", "timeInterval")
RESOLUTION = Field("Resolution", "resolution")
POINT = Field("Interval", "Point")
POSITION = Field("Pos", "position")
QUANTITY = Field("Qty", "quantity", "quantity.quantity")
PRICE = Field("price.amount")
