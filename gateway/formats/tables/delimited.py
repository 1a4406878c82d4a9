"""Splits CSV into rows, and catches the rows whose cells have slipped or been cut off."""

import csv
import io
import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import islice

from gateway.formats.problems import Problem, Rejected
from gateway.formats.tables.encoding import Decoded, decode
from gateway.formats.tables.notation import date_readings
from gateway.formats.tables.sheet import TOP_ROWS, Body, is_blank

_SEPARATORS = ",;\t|"
_DECLARED = re.compile(r'"?sep=([^\r\n"])"?[,;\t]*[\r\n]', re.IGNORECASE)
_SPLIT_NUMBER = re.compile(r"\D?\d[\d.\s]*,\d[\d.]*")
_TOP_CHARACTERS = 2**16
_UNCLOSED = 'a quote (") opens here and is not closed at the end of its cell'


def sheets(data: bytes) -> list["Delimited"]:
    """The file under each separator that it may have. Only the right one reveals a header."""
    decoded = decode(data)
    start = decoded.text[:_TOP_CHARACTERS]
    declared = _DECLARED.match(start)
    separators = declared[1] if declared else _SEPARATORS
    return [Delimited(decoded, separator) for separator in separators if separator in start]


@dataclass(frozen=True)
class Delimited:
    """A row's number is that of the line on which it starts."""

    decoded: Decoded
    separator: str
    name: str = ""

    @cached_property
    def top(self) -> Mapping[int, list[str]]:
        records = self._records(self.decoded.text[:_TOP_CHARACTERS], 1, strict=False)
        return {number: row for number, row in islice(records, TOP_ROWS) if row}

    def goes_on_after(self, row: int) -> bool:
        return max(self.top) > row

    def body(self, header_row: int, decimals: Sequence[int], prose: Sequence[int] = ()) -> Body:
        if self.decoded.problems:
            raise Rejected(*self.decoded.problems)
        header = self.top[header_row]
        named = max(position for position, name in enumerate(header, 1) if name.strip())
        width = self._width(header_row, named)
        quoted = '"' in self.decoded.text
        # One flat list, with equal texts shared: a day of results has a million cells.
        cells: list[str] = []
        distinct: dict[str, str] = {}
        places, misshapen = [], []
        for number, row in self._records(self.decoded.text, header_row, strict=True):
            if number == header_row or (row is not None and not "".join(row).strip()):
                continue
            place = f"row {number}"
            if row is None or (quoted and swallows_a_row(row, self.separator, named, prose)):
                misshapen.append(Problem(_UNCLOSED, place))
            elif len(row) != width:
                misshapen.append(Problem(self._wrong_width(len(row), width), place))
            elif width > named and self._has_slipped(row, header, named, decimals):
                misshapen.append(Problem(self._wrong_width(len(row), named), place))
            else:
                cells += map(distinct.setdefault, row, row)
                places.append(place)
        notes = list(self.decoded.notes)
        if places and width - 1 in decimals and not self.decoded.text.endswith(("\r", "\n")):
            cause = "the file ends in a number with no line end after it, so it may be cut off"
            notes.append(Problem(cause, places[-1]))
        columns = [cells[position::width] for position in range(width)]
        return Body(columns, places, misshapen, notes, comma_separated=self.separator == ",")

    def _records(
        self, text: str, first: int, *, strict: bool
    ) -> Iterator[tuple[int, list[str] | None]]:
        """Each row from that line on, with its number; None for one whose quotes are broken."""
        lines = islice(io.StringIO(text, newline=""), first - 1, None)
        reader = csv.reader(lines, delimiter=self.separator, skipinitialspace=True, strict=strict)
        number = first
        while True:
            try:
                yield number, next(reader)
            except csv.Error:
                yield number, None
            except StopIteration:
                return
            number = first + reader.line_num

    def _width(self, header_row: int, named: int) -> int:
        """The header's, unless the rows agree on another count of separators at their end."""
        rows = [row for at, row in self.top.items() if at > header_row and not is_blank(row)]
        widths = set(map(len, rows))
        if len(widths) == 1 and min(widths) >= named:
            return min(widths)
        return len(self.top[header_row])

    def _has_slipped(
        self, row: list[str], header: list[str], named: int, decimals: Sequence[int]
    ) -> bool:
        """Whether the cells beyond the last heading may have been pushed there."""
        if not is_blank(row[len(header) :]):
            return True
        if self.separator != "," or (len(row) <= len(header) and is_blank(row[named:])):
            return False
        return any(_SPLIT_NUMBER.fullmatch(f"{row[at]},{row[at + 1]}".strip()) for at in decimals)

    def _wrong_width(self, found: int, expected: int) -> str:
        cause = f"it has {found} {'cell' if found == 1 else 'cells'} instead of {expected}"
        if found < expected:
            return f"{cause}; the file may be cut off, and an empty cell needs its separator too"
        what = "a decimal comma or any other comma" if self.separator == "," else "the separator"
        return f"{cause}; put quotes around a value that holds {what}"


def swallows_a_row(row: Sequence[str], separator: str, width: int, prose: Sequence[int]) -> bool:
    """Two stray quotes pair up across lines, and all between them becomes one cell.

    Prose has line breaks and commas of its own, so there a bare date must betray the row.
    """
    if "".join(row).isprintable():
        return False
    for position, cell in enumerate(row):
        if ("\n" in cell or "\r" in cell) and cell.count(separator) >= width - 1:
            pieces = (
                piece.strip() for line in cell.splitlines() for piece in line.split(separator)
            )
            if position not in prose or any(map(date_readings, pieces)):
                return True
    return False
