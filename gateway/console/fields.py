"""The fields of forms and searches: how each is drawn, and how what was typed is read."""

import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from datetime import UTC, date, datetime
from decimal import Decimal
from typing import Any, NamedTuple

from gateway.calendar import CET
from gateway.formats.problems import printable

LARGEST_ID = 2**31 - 1

_AMOUNT = re.compile(r"(-?(?:\d{1,13}|[1-9]\d{0,2}(?:[., ]\d{3}){1,3}))(?:[.,](\d\d?))?", re.ASCII)
_QUANTITY = re.compile(r"-?\d{1,9}([.,]\d{1,3})?", re.ASCII)


class Upload(NamedTuple):
    name: str
    content: bytes


class FieldType(NamedTuple):
    widget: str
    parse: Callable[[str], Any]
    advice: str = ""
    """What to tell someone whose entry `parse` refuses."""


def _number(text: str) -> int:
    if not 0 <= (number := int(text)) <= LARGEST_ID:
        raise ValueError(text)
    return number


def _amount(text: str) -> Decimal:
    """Money has at most two decimals, so 1.234 and 1,234 are both a thousand and more."""
    if not (found := _AMOUNT.fullmatch(text)):
        raise ValueError(text)
    return Decimal(f"{re.sub('[., ]', '', found[1])}.{found[2] or 0}")


def _quantity(text: str) -> Decimal:
    if not _QUANTITY.fullmatch(text):
        raise ValueError(text)
    return Decimal(text.replace(",", "."))


def _month(text: str) -> date:
    return _day(f"{text}-01")


def _day(text: str) -> date:
    if not 2000 <= (day := date.fromisoformat(text)).year <= 2099:
        raise ValueError(text)
    return day


def _time(text: str) -> datetime:
    time = datetime.fromisoformat(text)
    if time.tzinfo is None:
        time = time.replace(tzinfo=CET)
    if not 2000 <= time.year <= 2099 or time.utcoffset() != time.replace(fold=1).utcoffset():
        raise ValueError(text)
    return time.astimezone(UTC)


TEXT = FieldType("text", str)
PROSE = FieldType("textarea", str)
CODE = FieldType("text", str.upper)
NUMBER = FieldType("number", _number, "Write a whole number.")
AMOUNT = FieldType("text", _amount, "Write an amount, like 1234.56.")
QUANTITY = FieldType("text", _quantity, "Write a number like 1234.567, with no mark for thousands.")
TICK = FieldType("checkbox", bool)
FILE = FieldType("file", str)
"""An operation is given an `Upload` for it."""
MONTH = FieldType("month", _month, "Write a month, like 2026-10.")
DAY = FieldType("date", _day, "Write a date, like 2026-10-25.")
TIME = FieldType("datetime-local", _time, "Write a date and time, outside a change of the clocks.")


@dataclass(frozen=True)
class Field:
    name: str
    type: FieldType = TEXT
    label: str | None = None
    """By default it is made from the name."""
    choices: Sequence[str] = ()
    required: bool = True

    def read(self, typed: str) -> Any:
        """Raises ValueError, with words for the person who typed it."""
        if not (text := printable(typed.replace("\r\n", "\n")).strip()):
            if self.required:
                raise ValueError("Fill this in.")
            return None
        if self.choices and text not in self.choices:
            raise ValueError("Choose one of those listed.")
        try:
            return self.type.parse(text)
        except ValueError:
            raise ValueError(self.type.advice) from None


@dataclass(frozen=True)
class Entries:
    """By field: what was typed, what it means, and what is wrong with it."""

    typed: Mapping[str, str]
    values: Mapping[str, Any]
    errors: Mapping[str, str]


def read(fields: Iterable[Field], entered: Callable[[str], str]) -> Entries:
    typed, values, errors = {}, {}, {}
    for field in fields:
        typed[field.name] = entered(field.name)
        try:
            values[field.name] = field.read(typed[field.name])
        except ValueError as error:
            errors[field.name] = str(error)
    return Entries(typed, values, errors)
