"""Finds a kind's header among the first rows of a sheet."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache

from gateway.formats import xml
from gateway.formats.problems import Problem
from gateway.formats.reading import binary_format
from gateway.formats.tables import delimited, workbook
from gateway.formats.tables.cells import folded
from gateway.formats.tables.mapping import TableMapping
from gateway.formats.tables.sheet import MERGED, Row, Sheet, text_of
from gateway.formats.tables.table import Column

_FEWEST_COLUMNS = 3
_LONGEST_HEADING = 200

# Every kind looks at the same first rows.
_folded = lru_cache(maxsize=4096)(folded)


def sheets(data: bytes) -> Sequence[Sheet]:
    if xml.looks_like_xml(data):
        return ()
    if data.startswith(b"PK\x03\x04"):
        return workbook.sheets(data)
    return () if binary_format(data) else delimited.sheets(data)


@dataclass(frozen=True)
class Header:
    """`positions` says where each known column stands; it should stand in one place only."""

    sheet: Sheet
    row: int
    positions: Mapping[str, Sequence[int]]
    required: Sequence[str]
    unknown: Sequence[str]

    @property
    def missing(self) -> list[str]:
        return [name for name in self.required if name not in self.positions]

    @property
    def has_rows(self) -> bool:
        return self.sheet.goes_on_after(self.row)

    @property
    def title(self) -> str:
        return " ".join(text_of(row) for at, row in self.sheet.top.items() if at < self.row)

    @property
    def score(self) -> float:
        """Above a half if nothing is missing; 0 if the row is too unlike this kind's header."""
        found = len(self.positions)
        if found < _FEWEST_COLUMNS or len(self.missing) > len(self.required) / 2:
            return 0
        if self.missing:
            return (1 - len(self.missing) / len(self.required)) / 2
        return (1 + found / (found + len(self.unknown))) / 2

    def problems(self, kind: str) -> Iterator[Problem]:
        place = f"row {self.row}"
        if self.missing:
            cause = f"this is nearly the header of {kind}, but it lacks: {', '.join(self.missing)}"
            strangers = f" (unknown here: {', '.join(self.unknown)})" if self.unknown else ""
            yield Problem(cause + strangers, place)
        cells = self.sheet.top[self.row]
        for name, positions in self.positions.items():
            if len(positions) > 1:
                both = " and ".join(f"{cells[at]!r} (column {at + 1})" for at in positions)
                yield Problem(f"the column is given more than once: {both}", f"{place}, {name}")

    def rows_above(self) -> Iterator[Problem]:
        """Sorting a sheet can move its header down, and the rows above would pass for titles."""
        wanted = [self.positions[name][0] for name in self.required]
        for number, row in self.sheet.top.items():
            texts = [str(row[at]).strip() for at in wanted if at < len(row) and row[at] != MERGED]
            filled = sum(map(bool, texts)) > len(wanted) * 2 / 3
            if number < self.row and filled and any(map(str.isdigit, "".join(texts))):
                cause = f"it looks like data, but stands above the header in row {self.row}"
                yield Problem(cause, f"row {number}")


def find(sheet: Sheet, columns: Sequence[Column], mapping: TableMapping) -> Header | None:
    """The row that is most like the header, the first of several."""
    required = [c.name for c in columns if c.required and c.name not in mapping.constants]
    best = None
    for number, row in sheet.top.items():
        headings = _headings(row)
        if mapping.never_with.isdisjoint(headings.values()):
            positions = _positions(headings, mapping)
            taken = {at for places in positions.values() for at in places}
            unknown = [" ".join(str(row[at]).split()) for at in headings if at not in taken]
            header = Header(sheet, number, positions, required, unknown)
            if header.score > (best.score if best else 0):
                best = header
        if best and not best.missing:
            break
    return best


def _headings(row: Row) -> dict[int, str]:
    return {
        position: _folded(cell[:_LONGEST_HEADING])
        for position, cell in enumerate(row)
        if isinstance(cell, str) and cell.strip()
    }


def _positions(headings: Mapping[int, str], mapping: TableMapping) -> dict[str, list[int]]:
    positions: dict[str, list[int]] = {}
    for position, heading in headings.items():
        if heading in mapping.headings:
            positions.setdefault(mapping.headings[heading], []).append(position)
    return {
        name: [at for at in places if headings[at] in mapping.preferred] or places
        for name, places in positions.items()
    }
