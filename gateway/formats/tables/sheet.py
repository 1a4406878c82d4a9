"""What a CSV file and a worksheet have in common: rows of cells under a header."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date, time, timedelta
from typing import Protocol

from gateway.formats.problems import Problem

TOP_ROWS = 100


@dataclass(frozen=True)
class Unreadable:
    """A spreadsheet cell that must not pass for an empty one."""

    cause: str


Cell = str | int | float | date | time | timedelta | Unreadable
Row = Sequence[Cell]


@dataclass(frozen=True)
class Body:
    """The cells under a header, by column. `misshapen` explains each row that was left out."""

    columns: Sequence[Sequence[Cell]]
    places: Sequence[str]
    misshapen: Sequence[Problem] = ()
    notes: Sequence[Problem] = ()
    comma_separated: bool = False


@dataclass(frozen=True)
class Cells:
    """The known columns by name, before any cell is understood."""

    columns: Mapping[str, Sequence[Cell]]
    places: Sequence[str]


class Sheet(Protocol):
    @property
    def name(self) -> str: ...

    @property
    def top(self) -> Mapping[int, Row]:
        """The first rows, by number. A header is looked for among them."""

    def goes_on_after(self, row: int) -> bool: ...

    def body(self, header_row: int, decimals: Sequence[int]) -> Body:
        """The rows below this one. `decimals` are the positions of columns that hold fractions."""


def is_blank(row: Row) -> bool:
    return all(isinstance(cell, str) and not cell.strip() for cell in row)
