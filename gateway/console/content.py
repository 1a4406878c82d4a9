"""Lays any file out as tables, by its shape alone: a new kind needs no layout of its own."""

import csv
import io
import re
from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from itertools import islice
from typing import NamedTuple

from lxml import etree

from gateway.formats import xml
from gateway.formats.problems import Rejected
from gateway.formats.reading import MAIL, binary_format
from gateway.formats.tables import workbook
from gateway.formats.tables.encoding import decode
from gateway.formats.tables.sheet import TOP_ROWS, Cell, Unreadable

LARGEST = 32 * 2**20

_SEPARATORS = ",;\t|"
_FEWEST_COLUMNS = 3


class Row(NamedTuple):
    number: int
    """As a problem names it: the row of a sheet, or the line on which it starts."""
    cells: Sequence[str]


@dataclass(frozen=True)
class Grid:
    """Without columns, it is the lines of a text."""

    title: str
    columns: Sequence[str]
    rows: Sequence[Row]
    header_row: int = 0
    figures: Collection[int] = ()
    """The columns that are known to hold numbers."""


@dataclass(frozen=True)
class Content:
    grids: Sequence[Grid] = ()
    facts: dict[str, str] = field(default_factory=dict)
    """What an XML document says once, outside its rows."""


def as_tables(name: str, data: bytes) -> Content:
    """What has no table in it is shown as text, and what is not text is not shown."""
    if len(data) > LARGEST:
        return Content()
    with suppress(Rejected, csv.Error):
        if xml.looks_like_xml(data):
            return _from_xml(xml.parse(data))
        if data.startswith(b"PK\x03\x04"):
            return Content([_from_worksheet(sheet) for sheet in workbook.sheets(data)])
        if not binary_format(data) and (grid := _from_csv(name, decode(data).text)):
            return Content([grid])
    return as_text(data)


def as_text(data: bytes) -> Content:
    if len(data) > LARGEST or binary_format(data) not in (None, MAIL) or not data.strip():
        return Content()
    lines = re.split(r"\r\n|\r|\n", decode(data).text.rstrip())
    return Content([Grid("", (), [Row(number, [line]) for number, line in enumerate(lines, 1)])])


def _from_csv(name: str, text: str) -> Grid | None:
    """Prose has commas too, so a file that is not named CSV must have a table's even rows."""

    def widths(separator: str) -> list[int]:
        return [len(row.cells) for row in islice(_records(text[: 2**16], separator), TOP_ROWS)]

    separator = max(_SEPARATORS, key=lambda each: _commonest(widths(each)))
    top = widths(separator)
    width = _commonest(top)
    is_even = top.count(width) > max(1, len(top) * 3 / 4)
    if not top or not (name.lower().endswith(".csv") or (is_even and width >= _FEWEST_COLUMNS)):
        return None
    return _with_header("", list(_records(text, separator)))


def _commonest(widths: Sequence[int]) -> int:
    return max(widths, key=lambda width: (width > 1, widths.count(width)), default=0)


def _records(text: str, separator: str) -> Iterator[Row]:
    reader = csv.reader(io.StringIO(text, newline=""), delimiter=separator, skipinitialspace=True)
    number = 1
    for cells in reader:
        if any(cells):
            yield Row(number, cells)
        number = reader.line_num + 1


def _from_worksheet(sheet: workbook.Worksheet) -> Grid:
    rows = (Row(number, [*map(_as_typed, row)]) for number, row in enumerate(sheet.rows, 1))
    return _with_header(sheet.name, [row for row in rows if any(row.cells)])


def _as_typed(cell: Cell) -> str:
    if isinstance(cell, Unreadable):
        return "?"
    return f"{cell:.15g}" if isinstance(cell, float) else str(cell)


def _with_header(title: str, rows: Sequence[Row]) -> Grid:
    """The header is the first row that is nearly as full as any. Those above it are titles."""
    filled = [sum(map(bool, row.cells)) for row in rows[:TOP_ROWS]]
    at = next(index for index, count in enumerate(filled) if count >= max(filled) * 2 / 3)
    titles = (cell for row in rows[:at] for cell in row.cells)
    title = " · ".join(filter(None, [title, *titles]))
    return Grid(title, rows[at].cells, rows[at + 1 :], rows[at].number)


def _from_xml(root: xml.Element) -> Content:
    """An element that repeats is a row. What it holds once are that row's cells."""
    repeating = set(_repeating_tags(root))
    records: dict[str, list[tuple[int, dict[str, str]]]] = {}

    def gather(element: xml.Element, path: str, cells: dict[str, str], key: dict[str, str]) -> None:
        if text := (element.text or "").strip():
            cells[path or xml.local_name(element)] = text
        for qualified, value in element.attrib.items():
            name = qualified.rpartition("}")[2]
            # ESS puts every value in an attribute named v.
            cells[path if name == "v" and path else f"{path}/{name}".lstrip("/")] = value
        for child in element.iterchildren(etree.Element):
            tag = xml.local_name(child)
            if child.tag in repeating:
                row = dict(key or _first(cells) if cells is not facts else {})
                records.setdefault(tag, []).append((child.sourceline or 0, row))
                gather(child, "", row, dict(row))
            else:
                gather(child, f"{path}/{tag}".lstrip("/"), cells, key)

    facts: dict[str, str] = {}
    gather(root[0] if len(root) == 1 and len(root[0]) and not root.attrib else root, "", facts, {})
    return Content([_from_records(tag, rows) for tag, rows in records.items()], facts)


def _first(cells: dict[str, str]) -> dict[str, str]:
    """A row inside another starts with that one's first cell, which is nearly always its id."""
    return {f"↑ {name}": value for name, value in islice(cells.items(), 1)}


def _repeating_tags(root: xml.Element) -> Iterable[object]:
    """Our own documents write a row as a bare element with attributes, even if there is one."""
    for parent in root.iter(etree.Element):
        if len(parent):
            yield from (tag for tag, n in Counter(child.tag for child in parent).items() if n > 1)
        elif len(parent.attrib) >= _FEWEST_COLUMNS:
            yield parent.tag


def _from_records(tag: str, records: Sequence[tuple[int, dict[str, str]]]) -> Grid:
    columns = list(dict.fromkeys(name for _, cells in records for name in cells))
    rows = [Row(line, [cells.get(name, "") for name in columns]) for line, cells in records]
    return Grid(tag, columns, rows)
