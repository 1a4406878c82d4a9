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
from gateway.formats.tables.sheet import TOP_ROWS, Body, is_blank

_SEPARATORS = ",;\t|"
_DECLARED = re.compile(r'"?sep=([^\r\n"])"?[,;\t]*[\r\n]', re.IGNORECASE)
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

    def body(self, header_row: int, decimals: Sequence[int]) -> Body:
        if self.decoded.problems:
            raise Rejected(*self.decoded.problems)
        header = self.top[header_row]
        records = [
            (number, row)
            for number, row in self._records(self.decoded.text, header_row, strict=True)
            if row is None or (row and row[0].strip()) or not is_blank(row)
            if number > header_row
        ]
        width = self._width(header, [row for _, row in records if row], decimals)
        named = _named_width(header)
        quoted = '"' in self.decoded.text
        rows, places, misshapen = [], [], []
        for number, row in records:
            place = f"row {number}"
            if row is None or (quoted and self._swallows_a_row(row, named)):
                misshapen.append(Problem(_UNCLOSED, place))
            elif len(row) != width:
                misshapen.append(Problem(self._wrong_width(len(row), width), place))
            elif width > named and not is_blank(row[named:]) and self._split(row, decimals):
                misshapen.append(Problem(self._wrong_width(len(row), named), place))
            else:
                rows.append(row)
                places.append(place)
        notes = list(self.decoded.notes)
        if places and width - 1 in decimals and not self.decoded.text.endswith(("\r", "\n")):
            cause = "the file ends in a number with no line end after it, so it may be cut off"
            notes.append(Problem(cause, places[-1]))
        return Body(rows, places, misshapen, notes, comma_separated=self.separator == ",")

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

    def _width(self, header: list[str], rows: list[list[str]], decimals: Sequence[int]) -> int:
        """The header's, unless it differs from all the rows only by separators at the end."""
        widths = set(map(len, rows))
        if len(widths) != 1 or widths == {len(header)}:
            return len(header)
        named = _named_width(header)
        harmless = all(
            len(row) >= named and is_blank(row[named:]) and not self._split(row, decimals)
            for row in rows
        )
        return widths.pop() if harmless else len(header)

    def _split(self, row: list[str], decimals: Sequence[int]) -> bool:
        """Whether a comma inside a number may have been taken for a separator."""
        pairs = (",".join(row[at : at + 2]).strip() for at in decimals)
        return self.separator == "," and any(
            re.fullmatch(r"\D?\d[\d.\s]*,\d[\d.]*", pair) for pair in pairs
        )

    def _swallows_a_row(self, row: list[str], width: int) -> bool:
        """Two stray quotes pair up across lines, and all between them becomes one cell."""
        if "".join(row).isprintable():
            return False
        return any(
            ("\n" in cell or "\r" in cell) and cell.count(self.separator) >= width - 1
            for cell in row
        )

    def _wrong_width(self, found: int, expected: int) -> str:
        cause = f"it has {found} {'cell' if found == 1 else 'cells'} and the header has {expected}"
        if found < expected:
            return f"{cause}; the file may be cut off, and an empty cell needs its separator too"
        what = "a decimal comma or any other comma" if self.separator == "," else "the separator"
        return f"{cause}; put quotes around a value that holds {what}"


def _named_width(header: list[str]) -> int:
    return max(position for position, name in enumerate(header, 1) if name.strip())
