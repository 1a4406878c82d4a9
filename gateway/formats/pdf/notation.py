"""Numbers, dates and typed text as they are printed in Romania."""

import re
import unicodedata
from collections.abc import Mapping
from dataclasses import fields, is_dataclass
from datetime import date
from decimal import Decimal

from gateway.formats.rounding import rounded

_ROMANIAN_MARKS = str.maketrans(",.-", ".,\N{MINUS SIGN}")

# IBANs and payment references have up to 35 characters, and must stay whole to be copied.
_OVERLONG_WORD = re.compile(r"\S{36,}")

_MONTHS = (
    ("ianuarie", "January"),
    ("februarie", "February"),
    ("martie", "March"),
    ("aprilie", "April"),
    ("mai", "May"),
    ("iunie", "June"),
    ("iulie", "July"),
    ("august", "August"),
    ("septembrie", "September"),
    ("octombrie", "October"),
    ("noiembrie", "November"),
    ("decembrie", "December"),
)


def exactly(value: Decimal) -> str:
    """Like −1.234,50, with the decimals that it has."""
    return f"{value:,f}".translate(_ROMANIAN_MARKS)


def number(value: Decimal, places: int) -> str:
    return exactly(rounded(value, Decimal(1).scaleb(-places)))


def per_cent(rate: Decimal) -> str:
    return f"{exactly(rate.normalize())}%"


def month_in_words(month: date) -> tuple[str, str]:
    """In Romanian and in English, whatever the machine's locale."""
    romanian, english = _MONTHS[month.month - 1]
    return f"{romanian} {month.year}", f"{english} {month.year}"


def printed(value: object) -> object:
    """What a template gets for `value`, ready for JSON. A bare Decimal is taken for money."""
    match value:
        case str():
            return _one_line(value)
        case Decimal():
            return number(value, 2)
        case date():
            return f"{value:%d.%m.%Y}"
        case list() | tuple():
            return [printed(item) for item in value]
        case Mapping():
            return {name: printed(item) for name, item in value.items()}
        case _ if is_dataclass(value):
            return {field.name: printed(getattr(value, field.name)) for field in fields(value)}
    return value


def _one_line(text: str) -> str:
    """Unseen characters go, since some of them reverse the digits and words that follow."""
    text = " ".join(unicodedata.normalize("NFC", text).split())
    if not text.isprintable():
        text = "".join(filter(str.isprintable, text))
    return _OVERLONG_WORD.sub(lambda word: "\N{ZERO WIDTH SPACE}".join(word[0]), text)
