"""Lays Table 1 out for people: as plain text, as HTML and as a workbook."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import UTC, date, datetime, time
from html import escape
from zipfile import ZIP_STORED

from gateway.calendar import DAY, Resolution, interval_count
from gateway.formats import workbooks
from gateway.formats.transfer.request import COLUMNS, TransferRow

_HEADINGS = ("BRP (name)", "BRP code", "Sell", "Buy", "Sell", "Buy")
_SENT = ("Physical Notification", "sent", "(net position), MWh")
_MODIFIED = ("Physical Notification", "modified (BRP EET)", "(net position), MWh")
_GAP = "  "

Cells = Sequence[Sequence[str]]


@dataclass(frozen=True)
class Rendering:
    text: str
    html: str
    xlsx: bytes


def render_table_1(rows: Iterable[TransferRow], delivery_day: date) -> Rendering:
    cells = [[row.brp_name, row.brp_code, *map(str, row.quantities())] for row in rows]
    last_hour = interval_count(delivery_day, Resolution.HOUR)
    affected = (
        "BRPs affected by changes",
        f"(hour {last_hour}/{delivery_day:%d.%m.%Y} CET,",
        f"respectively hour 1/{delivery_day + DAY:%d.%m.%Y} EET)",
    )
    groups = affected, _SENT, _MODIFIED
    return Rendering(_text(groups, cells), _html(groups, cells), _xlsx(cells, delivery_day))


def _text(groups: Cells, rows: Cells) -> str:
    """Each group's lines stand over two columns."""
    widths = [max(map(len, column)) for column in zip(_HEADINGS, *rows, strict=True)]
    spans = []
    for left, group in zip((0, 2, 4), groups, strict=True):
        shortfall = max(map(len, group)) - widths[left] - len(_GAP) - widths[left + 1]
        if shortfall > 0:
            widths[left] += shortfall // 2
            widths[left + 1] += shortfall - shortfall // 2
        spans.append(widths[left] + len(_GAP) + widths[left + 1])

    def aligned(row: Sequence[str]) -> list[str]:
        return [*map(str.ljust, row[:2], widths), *map(str.rjust, row[2:], widths[2:])]

    lines = [
        *(map(str.ljust, line, spans) for line in zip(*groups, strict=True)),
        aligned(_HEADINGS),
        ["-" * width for width in widths],
        *map(aligned, rows),
    ]
    return "".join(_GAP.join(line).rstrip() + "\n" for line in lines)


def _html(groups: Cells, rows: Cells) -> str:
    def data(row: Sequence[str]) -> list[str]:
        texts = [f"<td>{escape(cell)}</td>" for cell in row[:2]]
        return texts + [f'<td align="right">{cell}</td>' for cell in row[2:]]

    lines = [
        [f'<th colspan="2">{escape(" ".join(group))}</th>' for group in groups],
        [f"<th>{heading}</th>" for heading in _HEADINGS],
        *map(data, rows),
    ]
    body = "".join(f"<tr>{''.join(line)}</tr>\n" for line in lines)
    return f'<table border="1" cellpadding="4" cellspacing="0">\n{body}</table>\n'


def _xlsx(rows: Cells, delivery_day: date) -> bytes:
    from openpyxl import Workbook

    book = Workbook()
    book.properties.created = book.properties.modified = datetime.combine(delivery_day, time(), UTC)
    sheet = book.worksheets[0]
    sheet.title = "Table 1"
    for letter, column in zip("ABCDEF", zip(COLUMNS, *rows, strict=True), strict=True):
        sheet.column_dimensions[letter].width = max(map(len, column)) + 4
        for number, text in enumerate(column, 1):
            # The type is set by hand, so that no name becomes a formula and no quantity a float.
            cell = sheet[f"{letter}{number}"]
            cell.value = text
            is_quantity = number > 1 and letter > "B"
            cell.data_type, cell.number_format = ("n", "0.0") if is_quantity else ("s", "@")
    return workbooks.saved(book, ZIP_STORED)
