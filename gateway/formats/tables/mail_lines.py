"""A line of a mail's body, and the ways in which one is split into cells."""

import csv
import re
from collections.abc import Sequence
from dataclasses import dataclass

from gateway.formats.tables.sheet import Row

SPACES = "  "
SEPARATORS = ("\t", "|", ";", ",", SPACES)

_WORDS = re.compile(r"\S+(?: \S+)*")


@dataclass(frozen=True)
class Line:
    """Only a row of an HTML table comes with its `cells`."""

    text: str
    cells: Row | None = None


@dataclass(frozen=True)
class Layout:
    """How the lines under a header are split."""

    header: Line
    separator: str

    @property
    def headings(self) -> Row:
        return self.cells(self.header) or ()

    def cells(self, line: Line) -> Row | None:
        """None if a quote is left open, or if the line is not of the header's make."""
        if line.cells is not None or self.header.cells is not None:
            return line.cells
        if self.separator == SPACES:
            return self._aligned(line.text)
        if self.separator == "\t":
            return self._tabbed(line.text)
        if self.separator == "|" and self.header.text.lstrip().startswith("|"):
            return _split(line.text.strip().removeprefix("|").removesuffix("|"), "|")
        return _split(line.text, self.separator)

    def fits(self, line: Line) -> bool:
        return len(self.cells(line) or ()) == len(self.headings)

    def _aligned(self, text: str) -> Sequence[str]:
        """Beside an empty cell, each value must stand flush with its heading to be placed."""
        headings, values = list(_WORDS.finditer(self.header.text)), list(_WORDS.finditer(text))
        placed = {
            at: value[0]
            for value in values[: len(headings)]
            for at, heading in enumerate(headings)
            if value.start() == heading.start() or value.end() == heading.end()
        }
        words = [value[0] for value in values]
        if len(words) > 1 and list(placed.values()) == words:
            return [placed.get(at, "") for at in range(len(headings))]
        return words

    def _tabbed(self, text: str) -> Sequence[str] | None:
        """People press Tab until the columns line up, which is harmless in a full row."""
        headings = self.header.text.rstrip().split("\t")
        named = sum(bool(heading.strip()) for heading in headings)
        if (cells := _split(text, "\t")) is None:
            return None
        filled = list(filter(None, cells))
        return filled if len(filled) == named or len(headings) > named else cells


def layouts(header: Line) -> list[Layout]:
    """Every way in which this line could be a header."""
    if header.cells is not None:
        return [Layout(header, "")]
    return [Layout(header, separator) for separator in SEPARATORS if separator in header.text]


def _split(text: str, separator: str) -> list[str] | None:
    rows = csv.reader([text.strip(" ")], delimiter=separator, skipinitialspace=True, strict=True)
    try:
        return [cell.strip() for cell in next(rows, [])]
    except csv.Error:
        return None
