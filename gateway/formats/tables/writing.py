"""Writes CSV that is safe to open in a spreadsheet."""

import csv
import io
import re
from collections.abc import Iterable, Iterator, Sequence
from datetime import date
from decimal import Decimal
from itertools import groupby
from typing import Any

Value = str | int | Decimal | date | None

_FORMULA_STARTS = frozenset("=+-@\t\r")
_QUOTED = frozenset(',"\r\n')
_NEEDS_CARE = (*_QUOTED, *(f"\0{start}" for start in _FORMULA_STARTS))
"""What to look for in texts that are joined with a NUL before each."""
_GUARD = re.compile(r"^'+(?=[=+\-@])")


def write_table(
    header: Sequence[str],
    rows: Iterable[Sequence[Value]],
    *,
    bom: bool = False,
    line_end: str = "\r\n",
) -> bytes:
    """UTF-8 with commas. Text that would run as a formula gets an apostrophe before it."""
    text = line_end.join([*_lines([header]), *_lines(rows), ""])
    return text.encode("utf-8-sig" if bom else "utf-8")


def _lines(rows: Iterable[Sequence[Value]]) -> Iterator[str]:
    """By column. Cell by cell, the csv module would take a tenth of a day-ahead pass."""
    for width, alike in groupby(rows, len):
        if width > 1:
            columns = map(_column, zip(*alike, strict=True))
            yield from map(",".join, zip(*columns, strict=True))
        else:  # One empty cell must not pass for a blank line.
            yield from (_cell(row[0]) or '""' if row else "" for row in alike)


def _column(values: Sequence[Any]) -> Iterable[str]:
    """What `_cell` makes of each, which in most columns can be seen for all at once."""
    types = set(map(type, values))
    # An E betrays a Decimal that `str` has written with an exponent.
    if types <= {int, Decimal, date} and "E" not in "".join(texts := list(map(str, values))):
        return texts
    if all(issubclass(each, str) for each in types):
        distinct = set(values)
        joined = "\0".join(["", *distinct])
        if any(sign in joined for sign in _NEEDS_CARE):
            return map({text: _cell(text) for text in distinct}.__getitem__, values)
        return values
    return map(_cell, values)


def _cell(value: Value) -> str:
    if isinstance(value, str):
        text = f"'{value}" if value[:1] in _FORMULA_STARTS else value
    elif isinstance(value, Decimal):
        text = f"{value:f}"
    elif isinstance(value, date):
        text = value.isoformat()
    else:
        text = "" if value is None else str(value)
    return text if _QUOTED.isdisjoint(text) else '"{}"'.format(text.replace('"', '""'))


def unguarded(text: str) -> str:
    """Text without the apostrophe that `write_table` puts before a would-be formula."""
    return _GUARD.sub("", text) if text.startswith("'") else text


def as_typed(
    header: Sequence[str], rows: Iterable[Sequence[object]], separator: str = ","
) -> bytes:
    """What a person has typed, as a file for our own readers, which would keep an apostrophe."""
    text = io.StringIO()
    csv.writer(text, delimiter=separator).writerows([header, *rows])
    return text.getvalue().encode(errors="replace")
