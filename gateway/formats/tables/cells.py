"""The types of cell. Each turns a filled cell into its value, or raises ValueError with why."""

import math
import re
import unicodedata
from collections.abc import Callable
from dataclasses import dataclass
from datetime import date, datetime, time
from decimal import Decimal
from typing import Protocol

from gateway.formats.tables.notation import Notation
from gateway.formats.tables.sheet import Cell

MAX_CHARACTERS = 1000
MAX_PROSE = 2000

_SPREADSHEET_DIGITS = 15
_INVISIBLE = "\u200b\u200c\u200d\u200e\u200f\u2060\ufeff"
_EDGES = re.compile(rf"^[\s{_INVISIBLE}]+|(?<![\s{_INVISIBLE}])[\s{_INVISIBLE}]+$")
_EXPONENT = re.compile(r"\d([.,]\d+)?E\+\d\d")
_NUMBER_SIGNS = str.maketrans("\u00a0\u2009\u202f\u2212", "   -")


class CellType(Protocol):
    def parse(self, cell: Cell, notation: Notation) -> object: ...


def trimmed(text: str) -> str:
    return text.strip() if text.isascii() else _EDGES.sub("", unicodedata.normalize("NFC", text))


def folded(text: str) -> str:
    """A name or keyword without its case, diacritics, spaces and punctuation."""
    letters = unicodedata.normalize("NFKD", text).casefold()
    return "".join(filter(str.isalnum, letters)) or text.strip()


def as_text(cell: Cell) -> str:
    """A cell that should hold text. A spreadsheet turns text that looks like a number into one."""
    if isinstance(cell, str):
        return cell
    if not isinstance(cell, int | float):
        raise ValueError(f"the spreadsheet holds this as a date or time ({cell}); store it as text")
    if not abs(cell) < 10**_SPREADSHEET_DIGITS or cell != int(cell):
        cause = f"the spreadsheet holds this as the number {cell}, which may have lost digits"
        raise ValueError(f"{cause}; format the cell as text and type it again")
    return str(int(cell))


def _as_shown(number: float) -> Decimal:
    """Without the binary noise: spreadsheets show 15 digits, and 1000.1 - 1000 as 0.1."""
    if not math.isfinite(number):
        raise ValueError(f"{number} is not a number")
    return Decimal(f"{round(number, 9):.{_SPREADSHEET_DIGITS}g}")


@dataclass(frozen=True)
class Text:
    """Words for people. Line breaks and tabs become a space; other control characters go."""

    def parse(self, cell: Cell, notation: Notation) -> str:
        text = str(_as_shown(cell)) if isinstance(cell, float) and cell % 1 else as_text(cell)
        if text.isprintable():
            return text
        visible = (letter for letter in text if letter.isprintable() or letter.isspace())
        if not (text := " ".join("".join(visible).split())):
            raise ValueError("it holds only control characters")
        return unicodedata.normalize("NFC", text)


class Prose(Text):
    """Text that may run to paragraphs, so it may be longer and hold many separators."""


@dataclass(frozen=True)
class Id:
    """Text that identifies something, so it is refused rather than cleaned."""

    check: Callable[[str], str] = str
    spaced: bool = False

    def parse(self, cell: Cell, notation: Notation) -> str:
        text = as_text(cell)
        if self.spaced:
            text = " ".join(text.split())
        if not text.isprintable():
            raise ValueError(
                f"{text!r} holds a line break or an invisible character; type it again"
            )
        if "E+" in text and _EXPONENT.fullmatch(text):
            raise ValueError(f"{text} is an id that a spreadsheet has rounded; export it as text")
        return self.check(text)


class Keyword:
    """One of a few words. The mapping gives their other spellings."""

    def __init__(self, *words: str) -> None:
        self.words = {folded(word): word for word in words}

    def parse(self, cell: Cell, notation: Notation) -> str:
        text = as_text(cell)
        if folded(text) not in self.words:
            raise ValueError(f"{text} is not one of: {', '.join(self.words.values())}")
        return self.words[folded(text)]


class YesOrNo:
    def parse(self, cell: Cell, notation: Notation) -> bool:
        return Keyword("yes", "no").parse(cell, notation) == "yes"


class Keywords:
    """Several of a few words, given back once each and in the order declared."""

    SEPARATOR = re.compile(r"[\s,;|/+]+")

    def __init__(self, *words: str) -> None:
        self.keyword = Keyword(*words)

    def parse(self, cell: Cell, notation: Notation) -> tuple[str, ...]:
        words = list(filter(None, self.SEPARATOR.split(as_text(cell)))) or [cell]
        chosen = {self.keyword.parse(word, notation) for word in words}
        return tuple(word for word in self.keyword.words.values() if word in chosen)


class Number:
    """An exact Decimal of at most `places` decimals, padded to `least_places`. Never rounded."""

    def __init__(self, low: str, high: str, *, places: int, least_places: int | None = None):
        self.low, self.high = Decimal(low), Decimal(high)
        self.places = places
        fewest = places if least_places is None else least_places
        self._steps = [Decimal(1).scaleb(-count) for count in range(fewest, places + 1)]

    @staticmethod
    def spelling(text: str) -> str:
        return text if text.isascii() else text.translate(_NUMBER_SIGNS)

    def parse(self, cell: Cell, notation: Notation) -> Decimal:
        if isinstance(cell, str):
            what = "a plain number, such as 1234.56"
            fix = (
                "drop the thousands mark or add a fourth decimal, or set the mapping's decimal_mark"
            )
            value = notation.numbers.read(self.spelling(cell), what, fix)
        elif isinstance(cell, int | float):
            value = _as_shown(cell)
        else:
            raise ValueError(f"the spreadsheet holds a date or time ({cell}), not a number")
        if not self.low <= value <= self.high:
            shown = cell if isinstance(cell, str) else value
            sign = "is negative; it must be" if value < 0 <= self.low else "is not"
            raise ValueError(f"{shown} {sign} between {self.low} and {self.high}")
        for step in self._steps:
            if (exact := value.quantize(step)) == value:
                return exact or abs(exact)
        excess = f"has more than {self.places} decimals" if self.places else "is not a whole number"
        raise ValueError(f"{value:f} {excess}, and the gateway never rounds")


class Money(Number):
    """An amount to pay: above zero, with two decimals."""

    def __init__(self) -> None:
        super().__init__("0.01", "999999999.99", places=2)

    def parse(self, cell: Cell, notation: Notation) -> Decimal:
        value = super().parse(cell, notation)
        if isinstance(cell, str) and not notation.numbers.declared:
            # Nobody types 12.50 lei as 12.500, however the other rows are written.
            largest = max(notation.numbers.readings(self.spelling(cell)).values())
            if largest != value:
                cause = f"{cell} has three decimals, or else it means {largest}"
                raise ValueError(f"{cause}; write it with two decimals")
        return value


class Integer:
    def __init__(self, low: int, high: int) -> None:
        self.number = Number(str(low), str(high), places=0)

    def parse(self, cell: Cell, notation: Notation) -> int:
        return int(self.number.parse(cell, notation))


@dataclass(frozen=True)
class Day:
    first_year: int = 2000
    last_year: int = 2099

    def parse(self, cell: Cell, notation: Notation) -> date:
        if isinstance(cell, str):
            what = "a date, such as 2026-11-03 or 03.11.2026"
            fix = "write it as year-month-day, or set the mapping's date_order"
            day = notation.dates.read(cell, what, fix)
        elif isinstance(cell, datetime):
            if cell.time() != time():
                raise ValueError(f"{cell} has a time of day; give the date alone")
            day = cell.date()
        elif isinstance(cell, date):
            day = cell
        else:
            raise ValueError(f"the spreadsheet holds {cell}, not a date; format the cell as a date")
        if not self.first_year <= day.year <= self.last_year:
            raise ValueError(f"{day} is outside the years {self.first_year} to {self.last_year}")
        return day
