"""Looks inside an XLSX for what calamine does not tell: sizes, errors, bare formulas, padding."""

import posixpath
import re
from collections.abc import Iterator, Mapping
from io import BytesIO
from zipfile import ZipFile

from lxml import etree

from gateway.formats import xml
from gateway.formats.tables.sheet import Cell, Unreadable

WORKBOOK = "xl/workbook.xml"

_STYLES = "xl/styles.xml"
_FILLED_CELL = re.compile(rb"""[<:]c\s[^>]*?\br=["']([A-Z]+)(\d+)[^>]*(?<!/)>""")
_FAR_CELL = re.compile(rb"""r=["'](?:[A-Z]{2}|[A-Z]\d{6})""")
_ERROR = re.compile(rb"""t=["']e["']""")
_FORMULA = re.compile(rb"f(?<=[<:]f)[\s>/]")
_HIDDEN_ROW = re.compile(rb"""[<:]row\s[^>]*hidden=["'](?:1|true)""")


def sheet_paths(archive: ZipFile) -> dict[str, str]:
    """Where in the archive each sheet is, by its name."""
    links = xml.parse(archive.read("xl/_rels/workbook.xml.rels"))
    targets = {link.get("Id"): link.get("Target", "") for link in links}
    return {
        sheet.get("name", ""): posixpath.normpath(posixpath.join("/xl", targets[link]))[1:]
        for sheet in xml.parse(archive.read(WORKBOOK)).iter("{*}sheet")
        for attribute, link in sheet.items()
        if attribute.endswith("}id")
    }


def zero_padded_styles(archive: ZipFile) -> dict[str, int]:
    """The styles that show 123 as 00123, with the number of digits that each shows."""
    if _STYLES not in archive.namelist():
        return {}
    styles = xml.parse(archive.read(_STYLES))
    digits = {
        number_format.get("numFmtId"): len(code)
        for number_format in styles.iterfind("{*}numFmts/{*}numFmt")
        if re.fullmatch("00+", code := number_format.get("formatCode", ""))
    }
    return {
        str(index): digits[style.get("numFmtId")]
        for index, style in enumerate(styles.iterfind("{*}cellXfs/{*}xf"))
        if style.get("numFmtId") in digits
    }


def spans_more_than(sheet: bytes, cells: int) -> bool:
    """Whether that many cells lie between A1 and the farthest filled row and column."""
    if cells >= 26 * 100_000 and not _FAR_CELL.search(sheet):
        return False
    filled = _FILLED_CELL.findall(sheet)
    columns = (_column(letters.decode()) for letters in {letters for letters, _ in filled})
    return max(columns, default=0) * max((int(row) for _, row in filled), default=0) > cells


def has_hidden_rows(sheet: bytes) -> bool:
    return b"hidden=" in sheet and _HIDDEN_ROW.search(sheet) is not None


def corrections(sheet: bytes, padded: Mapping[str, int]) -> Iterator[tuple[int, int, Cell]]:
    """The row and column, from 1, and the true content of each cell that calamine misreports."""
    if not (padded or _ERROR.search(sheet) or _FORMULA.search(sheet)):
        return
    row_number = 0
    for _, row in etree.iterparse(BytesIO(sheet), tag="{*}row", resolve_entities=False):
        row_number = int(row.get("r", row_number + 1))
        column = 0
        for cell in row.iterchildren("{*}c"):
            column = _column(cell.get("r", "").rstrip("0123456789")) or column + 1
            if content := _correction(cell, padded):
                yield row_number, column, content
        row.clear()


def _correction(cell: xml.Element, padded: Mapping[str, int]) -> Cell | None:
    parts = {xml.local_name(part): part.text or "" for part in cell}
    kind, value = cell.get("t", "n"), parts.get("v", "")
    if kind == "e":
        return Unreadable(f"the cell shows the error {value}")
    gives_empty_text = kind == "str" and "v" in parts
    if "f" in parts and not (value or gives_empty_text or "is" in parts):
        return Unreadable("the formula has no stored value; open the workbook and save it again")
    if kind == "n" and value.isdigit() and len(value) <= 15 and cell.get("s", "0") in padded:
        return value.zfill(padded[cell.get("s", "0")])
    return None


def _column(letters: str) -> int:
    number = 0
    for letter in letters:
        number = number * 26 + ord(letter) - ord("A") + 1
    return number
