"""Finds how a file writes numbers and dates, from the values that can be read one way only."""

import re
from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from typing import Generic, TypeVar

T = TypeVar("T")

POINT, COMMA = "a decimal point", "a decimal comma"
DAY_FIRST, MONTH_FIRST = "the day first", "the month first"


def _number_pattern(mark: str, thousands: str) -> re.Pattern[str]:
    whole = rf"\d*|[1-9]\d{{0,2}}(?P<gap>[{thousands} '’])\d{{3}}(?:(?P=gap)\d{{3}})*"
    return re.compile(rf"[+-]?(?=[{mark}]?\d)(?:{whole})(?:[{mark}]\d+)?", re.ASCII)


_NUMBERS = {
    POINT: (_number_pattern(".", ","), str.maketrans("", "", ", '’")),
    COMMA: (_number_pattern(",", "."), str.maketrans(",", ".", ". '’")),
}
_PLAIN_AMOUNT = re.compile(r"-?\d+\.\d\d?", re.ASCII)
"""Most numbers are such, and only three decimals could be thousands."""

_MIDNIGHT = re.compile(r"[T ](00?:00(:00([.,]0+)?)?(Z|[+-]\d\d:\d\d)?|12:00(:00)? AM)$")
_SURE_DATES = [
    re.compile(pattern, re.ASCII | re.IGNORECASE)
    for pattern in (
        r"(?P<year>\d{4})([-/.])(?P<month>\d\d?)\2(?P<day>\d\d?)",
        r"(?P<year>(19|20)\d\d)(?P<month>\d\d)(?P<day>\d\d)",
        r"(?P<day>\d\d?)\. ?(?P<month>\d\d?)\. ?(?P<year>\d{4})",
        r"(?P<day>\d\d?)[ -](?P<month>[a-z]{3,})\.?[ -](?P<year>\d{4})",
        r"(?P<month>[a-z]{3,})\.? (?P<day>\d\d?),? (?P<year>\d{4})",
    )
]
_SURE_MONTHS = [
    re.compile(pattern, re.ASCII | re.IGNORECASE)
    for pattern in (
        r"(?P<year>\d{4})[-/.](?P<month>\d\d?)",
        r"(?P<month>\d\d?)[-/.](?P<year>\d{4})",
        r"(?P<month>[a-z]{3,})\.?[ -](?P<year>\d{4})",
    )
]
_EITHER_ORDER = re.compile(r"(\d\d?)([/-])(\d\d?)\2(\d{4})", re.ASCII)
_MONTHS = (
    ("january", "ianuarie"),
    ("february", "februarie"),
    ("march", "martie"),
    ("april", "aprilie"),
    ("may", "mai"),
    ("june", "iunie"),
    ("july", "iulie"),
    ("august",),
    ("september", "septembrie"),
    ("october", "octombrie"),
    ("november", "noiembrie"),
    ("december", "decembrie"),
)


def number_readings(text: str) -> dict[str, Decimal]:
    """What the text is worth under each decimal mark that it can have."""
    if _PLAIN_AMOUNT.fullmatch(text):
        return {POINT: Decimal(text)}
    return {
        style: Decimal(text.translate(plain))
        for style, (pattern, plain) in _NUMBERS.items()
        if pattern.fullmatch(text)
    }


def date_readings(text: str) -> dict[str, date]:
    """Which day the text names under each order that it can have."""
    text = _MIDNIGHT.sub("", text)
    parts = {}
    if found := _EITHER_ORDER.fullmatch(text):
        first, _, second, year = found.groups()
        parts = {DAY_FIRST: (year, second, first), MONTH_FIRST: (year, first, second)}
    for pattern in _SURE_DATES:
        if found := pattern.fullmatch(text):
            sure = found["year"], found["month"], found["day"]
            parts = {DAY_FIRST: sure, MONTH_FIRST: sure}
    readings = {}
    for style, (year, month, day) in parts.items():
        with suppress(ValueError):
            readings[style] = date(int(year), _month(month.lower()), int(day))
    return readings


def month_named(text: str) -> date | None:
    """The first day of the month that the text names without a day, if it does."""
    for pattern in _SURE_MONTHS:
        if found := pattern.fullmatch(text):
            with suppress(ValueError):
                return date(int(found["year"]), _month(found["month"].lower()), 1)
    return None


def _month(text: str) -> int:
    for number, names in enumerate(_MONTHS, 1):
        if any(name.startswith(text) for name in names):
            return number
    return int(text)


@dataclass(frozen=True)
class Convention(Generic[T]):
    """The style in which one file writes numbers, or dates, and the `reason` for thinking so."""

    readings: Callable[[str], Mapping[str, T]]
    style: str | None = None
    reason: str = ""
    declared: bool = False

    def read(self, text: str, what: str, fix: str) -> T:
        readings = self.readings(text)
        if self.style and self.style in readings:
            return readings[self.style]
        if not readings:
            raise ValueError(f"{text} is not {what}")
        if len(readings) == 1:
            (style,) = readings
            raise ValueError(f"{text} is written with {style}, but {self.reason}; use one style")
        one, other = readings.values()
        if one != other:
            raise ValueError(f"{text} may mean {one} or {other}, and nothing says which; {fix}")
        return one


def declared(readings: Callable[[str], Mapping[str, T]], style: str, by: str) -> Convention[T]:
    return Convention(readings, style, f"{by} demands {style}", declared=True)


def inferred(readings: Callable[[str], Mapping[str, T]], texts: Iterable[str]) -> Convention[T]:
    """The style that the texts prove. If they prove both, the rarer one is the mistake."""
    known = {text: readings(text) for text in texts}
    witnesses: dict[str, list[str]] = {}
    for text, possible in known.items():
        if len(possible) == 1:
            witnesses.setdefault(next(iter(possible)), []).append(text)
    if not witnesses:
        return Convention(known.__getitem__)
    style = max(witnesses, key=lambda style: len(witnesses[style]))
    reason = f"{witnesses[style][0]} in the same file has {style}"
    return Convention(known.__getitem__, style, reason)


@dataclass(frozen=True)
class Notation:
    numbers: Convention[Decimal]
    dates: Convention[date]


def standard(by: str) -> Notation:
    """A decimal point and ISO dates, for XML and for the constants of a mapping."""
    return Notation(declared(number_readings, POINT, by), Convention(date_readings))
