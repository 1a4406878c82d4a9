"""What a CSV file and a worksheet have in common: rows of cells under a header."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date, time, timedelta
from typing import Protocol

from gateway.formats.problems import Problem

TOP_ROWS = 100


@dataclass(frozen=True)
class Unreadable:
    """A spreadsheet cell that must not pass for an empty one."""

    cause: str


MERGED = Unreadable("the cell is merged with another; give each row and column its own value")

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

    def without(self, places: Collection[str]) -> "Body":
        if not places:
            return self
        kept = [at for at, place in enumerate(self.places) if place not in places]
        return replace(
            self,
            columns=[[column[at] for at in kept] for column in self.columns],
            places=[self.places[at] for at in kept],
            misshapen=[problem for problem in self.misshapen if problem.place not in places],
        )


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

    def body(self, header_row: int, decimals: Sequence[int], prose: Sequence[int] = ()) -> Body:
        """The rows below this one. The columns at `decimals` hold numbers, at `prose` text."""


def text_of(row: Row) -> str:
    """The words of a row, as one line."""
    return " ".join(word for cell in row if isinstance(cell, str) for word in cell.split())


def is_blank(row: Row) -> bool:
    return all(isinstance(cell, str) and not cell.strip() for cell in row)
