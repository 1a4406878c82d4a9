"""The monthly summary of annex 3 as a spreadsheet. openpyxl is slow to import, so that waits."""

from collections.abc import Sequence
from datetime import date, datetime, time
from decimal import Decimal
from itertools import groupby
from typing import TYPE_CHECKING, cast
from zipfile import ZIP_DEFLATED

from gateway.formats import workbooks
from gateway.formats.month import Summary
from gateway.formats.summary_columns import (
    COLUMNS,
    UNEQUAL,
    Figure,
    in_romanian_hours,
    regularisation,
    row,
    totals,
)

if TYPE_CHECKING:
    from openpyxl.cell import Cell
    from openpyxl.worksheet.worksheet import Worksheet

KIND = "monthly-summary"

_HEADINGS = range(8, 12)
_LABEL_WIDTH = 4
"""How many columns a label has to itself, above and below the table."""


def write_xlsx(summary: Summary) -> bytes:
    """One sheet of numbers, dates and text, with no formula. The same summary, the same bytes."""
    from openpyxl import Workbook

    book = Workbook()
    sheet = book.worksheets[0]
    sheet.title = f"{summary.month:%Y-%m}"
    _write_title(sheet, summary)
    total_line = _write_table(sheet, summary)
    _write_results(sheet, summary, total_line + 2)
    _dress(sheet, total_line)
    book.properties.creator = _legal(summary.operator)
    book.properties.created = book.properties.modified = datetime.combine(summary.issued, time())
    return workbooks.saved(book, ZIP_DEFLATED)


def _write_title(sheet: "Worksheet", summary: Summary) -> None:
    _put(sheet, 1, 1, "Centralizatorul tranzacțiilor PI / Monthly summary of intraday trades")
    _labelled(sheet, 2, "Emitent / Issued by", [summary.operator])
    _labelled(sheet, 3, "Participant", [summary.participant, summary.name])
    _labelled(sheet, 4, "Luna de livrare / Delivery month", [f"{summary.month:%m.%Y}"])
    _labelled(sheet, 5, "Versiunea / Version", [summary.version])
    _labelled(sheet, 6, "Data emiterii / Issued on", [summary.issued])


def _write_table(sheet: "Worksheet", summary: Summary) -> int:
    """Returns the line of the totals."""
    groups, titles, measures, numbers = _HEADINGS
    first = 1
    for group, members in groupby(column.group for column in COLUMNS):
        last = first + len(list(members)) - 1
        _put(sheet, groups, first, "\n".join(group))
        if last > first:
            sheet.merge_cells(None, groups, first, groups, last)
        first = last + 1
    for number, column in enumerate(COLUMNS):
        _put(sheet, titles, number + 1, "\n".join(column.title))
        _put(sheet, measures, number + 1, column.measure)
        _put(sheet, numbers, number + 1, number)
    for line, figures in enumerate([*map(row, summary.days), totals(summary)], numbers + 1):
        for number, (column, figure) in enumerate(zip(COLUMNS, figures, strict=True)):
            _put(sheet, line, number + 1, figure, column.places)
    _put(sheet, line, 1, "TOTAL")
    return line


def _write_results(sheet: "Worksheet", summary: Summary, line: int) -> None:
    for words, amount in regularisation(summary):
        _labelled(sheet, line, str(words), [str(UNEQUAL) if amount is None else amount])
        line += 1
    _labelled(sheet, line + 1, "Total în orele României / Totals in Romanian hours", ["MWh", "RON"])
    for offset, (words, energy, value) in enumerate(in_romanian_hours(summary), 2):
        _labelled(sheet, line + offset, str(words), [None, value])
        _put(sheet, line + offset, _LABEL_WIDTH + 1, energy, places=3)


def _labelled(
    sheet: "Worksheet", line: int, label: str, values: Sequence[Figure | str | int]
) -> None:
    _put(sheet, line, 1, label)
    for column, value in enumerate(values, _LABEL_WIDTH + 1):
        _put(sheet, line, column, value)


def _put(
    sheet: "Worksheet", line: int, column: int, value: Figure | str | int, places: int = 2
) -> None:
    cell = cast("Cell", sheet.cell(line, column))
    match value:
        case None | () | "":
            pass
        case str():
            # openpyxl would take "=..." for a formula and "#N/A" for an error.
            cell.value, cell.data_type = _legal(value), "s"
        case Decimal():
            # Given as digits, since openpyxl would pass a Decimal through a float.
            cell.value, cell.data_type = f"{value:zf}", "n"
            cell.number_format = "#,##0." + "0" * places
        case (date() as day,) | (date() as day):
            cell.value, cell.number_format = day, r"dd\.mm\.yyyy"
        case tuple():
            cell.value = ", ".join(f"{day:%d.%m.%Y}" for day in value)
        case _:
            cell.value = value


def _legal(text: str) -> str:
    """XML has no place for control characters."""
    return "".join(letter if letter.isprintable() or letter == "\n" else " " for letter in text)


def _dress(sheet: "Worksheet", total_line: int) -> None:
    from openpyxl.styles import Alignment, Font, PatternFill
    from openpyxl.utils import get_column_letter

    bold, shade = Font("Calibri", 11, bold=True), PatternFill("solid", "EDF1F6")
    centred = Alignment("center", "center", wrap_text=True)
    sheet["A1"].font = Font("Calibri", 14, bold=True)
    for line in range(2, _HEADINGS.start - 1):
        sheet.cell(line, _LABEL_WIDTH + 1).alignment = Alignment("left")
    for line in _HEADINGS:
        for cell in sheet[line]:
            cell.font, cell.fill, cell.alignment = bold, shade, centred
    for cell in sheet[total_line]:
        cell.font, cell.fill = bold, shade
    for number, column in enumerate(COLUMNS, 1):
        sheet.column_dimensions[get_column_letter(number)].width = 19 if column.unit else 24
    sheet.row_dimensions[_HEADINGS[0]].height = 62
    sheet.row_dimensions[_HEADINGS[1]].height = 32
    sheet.page_setup.orientation = "landscape"
