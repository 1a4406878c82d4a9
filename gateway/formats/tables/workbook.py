"""Reads the sheets of an XLSX workbook into rows."""

from collections import deque
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from io import BytesIO
from zipfile import ZipFile

from lxml import etree

from gateway.formats.containers.zip_archive import ZIP_ERRORS, chunks, open_archive
from gateway.formats.problems import Problem, Rejected
from gateway.formats.reading import MAX_BYTES
from gateway.formats.tables import xlsx_parts
from gateway.formats.tables.sheet import MERGED, TOP_ROWS, Body, Cell, Row, is_blank

MAX_CELLS = 20_000_000


@dataclass(frozen=True)
class Worksheet:
    name: str
    rows: Sequence[Row]
    has_hidden_rows: bool

    @property
    def top(self) -> Mapping[int, Row]:
        return dict(enumerate(self.rows[:TOP_ROWS], 1))

    def goes_on_after(self, row: int) -> bool:
        return not all(map(is_blank, self.rows[row:]))

    def body(self, header_row: int, decimals: Sequence[int], prose: Sequence[int] = ()) -> Body:
        below = enumerate(self.rows[header_row:], header_row + 1)
        filled = {f"row {number}": row for number, row in below if not is_blank(row)}
        hidden = Problem("the sheet has hidden or filtered rows, which were read like the others")
        columns = [[row[at] for row in filled.values()] for at in range(len(self.rows[0]))]
        return Body(columns, list(filled), notes=[hidden] * self.has_hidden_rows)


def sheets(data: bytes) -> list[Worksheet]:
    """The sheets that hold anything; none if this ZIP archive is no workbook."""
    try:
        archive = open_archive(data)
    except ZIP_ERRORS:
        return []
    if xlsx_parts.WORKBOOK not in archive.namelist():
        return []
    if sum(part.file_size for part in archive.infolist()) > MAX_BYTES:
        limit = MAX_BYTES // 2**20
        raise Rejected(Problem(f"the workbook unpacks to more than the limit of {limit} MiB"))

    from python_calamine import CalamineError

    try:
        # Proves each part's size and checksum, before anything reads one whole.
        for part in archive.infolist():
            deque(chunks(archive, part), maxlen=0)
        return _worksheets(archive, data)
    except (*ZIP_ERRORS, CalamineError, etree.XMLSyntaxError) as error:
        raise Rejected(Problem(f"the workbook is damaged ({error}); save it again")) from None


def _worksheets(archive: ZipFile, data: bytes) -> list[Worksheet]:
    from python_calamine import CalamineWorkbook, SheetTypeEnum

    paths = xlsx_parts.sheet_paths(archive)
    padded = xlsx_parts.zero_padded_styles(archive)
    workbook = CalamineWorkbook.from_filelike(BytesIO(data))
    worksheets = []
    cells = 0
    for name in (s.name for s in workbook.sheets_metadata if s.typ == SheetTypeEnum.WorkSheet):
        source = archive.read(paths[name])
        # calamine allocates the whole rectangle, so one far-off cell could end the process.
        if xlsx_parts.spans_more_than(source, MAX_CELLS - cells):
            cause = f"the workbook spans more than the limit of {MAX_CELLS:,} cells"
            raise Rejected(Problem(f"{cause}; look for a stray cell in sheet {name!r}"))
        sheet = workbook.get_sheet_by_name(name)
        rows = [_without_booleans(row) for row in sheet.to_python(skip_empty_area=False)]
        _correct(rows, xlsx_parts.corrections(source, padded))
        cells += sum(map(len, rows))
        for first, last in sheet.merged_cell_ranges or ():
            _mark_merged(rows, first, last)
        if not all(map(is_blank, rows)):
            worksheets.append(Worksheet(name, rows, xlsx_parts.has_hidden_rows(source)))
    return worksheets


def _without_booleans(row: Row) -> list[Cell]:
    """To Python True is 1, so TRUE would pass for an amount."""
    return ["TRUE" if cell is True else "FALSE" if cell is False else cell for cell in row]


def _correct(rows: list[list[Cell]], corrections: Iterable[tuple[int, int, Cell]]) -> None:
    for row, column, content in corrections:
        rows.extend([] for _ in range(row - len(rows)))
        rows[row - 1].extend([""] * (column - len(rows[row - 1])))
        rows[row - 1][column - 1] = content
    width = max(map(len, rows), default=0)
    for cells in rows:
        cells.extend([""] * (width - len(cells)))


def _mark_merged(rows: list[list[Cell]], first: tuple[int, int], last: tuple[int, int]) -> None:
    """A merged value seems to fill its whole range, but is stored in the first cell only."""
    (top, left), (bottom, right) = first, last
    if top >= len(rows) or is_blank(rows[top][left : left + 1]):
        return
    for number, row in enumerate(rows[top : bottom + 1], top):
        if not is_blank(row):
            for column in range(left + (number == top), min(right + 1, len(row))):
                row[column] = MERGED
