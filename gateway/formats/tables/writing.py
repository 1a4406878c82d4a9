"""Writes CSV that is safe to open in a spreadsheet."""

import csv
import io
import re
from collections.abc import Iterable, Sequence
from datetime import date
from decimal import Decimal
from itertools import chain

Value = str | int | Decimal | date | None

_FORMULA_STARTS = frozenset("=+-@\t\r")
_GUARD = re.compile(r"^'+(?=[=+\-@])")


def write_table(
    header: Sequence[str],
    rows: Iterable[Sequence[Value]],
    *,
    bom: bool = False,
    line_end: str = "\r\n",
) -> bytes:
    """UTF-8 with commas. Text that would run as a formula gets an apostrophe before it."""
    out = io.StringIO(newline="")
    csv.writer(out, lineterminator=line_end).writerows(map(_cells, chain([header], rows)))
    return out.getvalue().encode("utf-8-sig" if bom else "utf-8")


def _cells(row: Sequence[Value]) -> list[Value]:
    cells = list(row)
    for position, value in enumerate(cells):
        if isinstance(value, str):
            if value[:1] in _FORMULA_STARTS:
                cells[position] = f"'{value}"
        elif isinstance(value, Decimal):
            cells[position] = f"{value:f}"
        elif isinstance(value, date):
            cells[position] = value.isoformat()
    return cells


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
