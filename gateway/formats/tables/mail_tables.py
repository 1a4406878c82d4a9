"""Cuts the tables out of a mail's body. A line that may be a row is never taken for prose."""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass

from gateway.formats.problems import Problem, Rejected
from gateway.formats.tables.delimited import swallows_a_row
from gateway.formats.tables.header import Header
from gateway.formats.tables.mail import MailBody
from gateway.formats.tables.mail_lines import Layout, Line, layouts
from gateway.formats.tables.notation import date_readings
from gateway.formats.tables.sheet import Body, Row, is_blank, text_of

_LONGEST_HEADER = 1000
_MOST_LINES_IN_A_ROW = 100
_RULE = re.compile(r"[\s|+:=_\u2500-\u257f-]*")
_GAP = re.compile(r"[\t|;,]|  ")
_QUANTITY = re.compile(r"-?(0|[1-9]\d{0,4})([.,]\d+)*")
_EIC = re.compile(r"\b\d\d[A-Z][A-Z0-9-]{12}[A-Z0-9]\b", re.IGNORECASE)
_EIC_AND_FIGURE = re.compile(rf"{_EIC.pattern}[\s|;,–-]+\d", re.IGNORECASE)
_CONTACT = re.compile(r"@|www\.|https?:|\b(tel|fax|phone|mobile?|telefon|str|bd)\b", re.IGNORECASE)
_SENTENCE = re.compile(r"\S+ .*[a-zăâîșț][.!?:]")
_SIGN_OFF = re.compile(
    r"--|(\w+ )?(regards|thanks|thank you|sincerely|mul.um\w+|cu (stim.|respect|considera.ie)"
    r"|o zi bun.|toate cele bune|sent from|trimis de pe)\b\D{0,40}",
    re.IGNORECASE,
)


@dataclass(frozen=True)
class MailTable:
    """A mail has no line numbers to go by, so the header counts as row 1."""

    layout: Layout
    title: str = ""
    rows: Sequence[Line] = ()
    problems: Sequence[Problem] = ()
    name: str = ""

    @property
    def top(self) -> Mapping[int, Row]:
        return {0: [self.title], 1: self.layout.headings}

    def goes_on_after(self, row: int) -> bool:
        return bool(self.rows)

    def body(self, header_row: int, decimals: Sequence[int], prose: Sequence[int] = ()) -> Body:
        if self.problems:
            raise Rejected(*self.problems)
        width = len(self.layout.headings)
        rows, misshapen = {}, []
        for number, line in enumerate(self.rows, 2):
            cells = self.layout.cells(line) or ()
            if cause := self._damage(line, cells, prose):
                misshapen.append(Problem(f"{line.text.strip()[:80]!r} {cause}", f"row {number}"))
            else:
                rows[f"row {number}"] = cells
        columns = [[cells[at] for cells in rows.values()] for at in range(width)]
        return Body(columns, list(rows), misshapen, comma_separated=self.layout.separator == ",")

    def _damage(self, line: Line, cells: Row, prose: Sequence[int]) -> str | None:
        headings = self.layout.headings
        if "\ufffd" in line.text:
            return "holds bytes that are not in the mail's character set"
        if len(cells) < len(headings) or not is_blank(cells[len(headings) :]):
            fix = "mend it, or attach the table as a file"
            return f"does not have the header's {len(headings)} cells; {fix}"
        if any(cell and not heading for heading, cell in zip(headings, cells, strict=False)):
            return "has a value under no heading"
        texts = list(map(str, cells))
        if "\n" in line.text and swallows_a_row(texts, self.layout.separator, len(texts), prose):
            return 'has a quote (") that is not closed at the end of its cell'
        return None


def sheets(body: MailBody, find: Callable[[MailTable], Header | None]) -> list[MailTable]:
    """A table for each line in which `find` sees a header. It ends before the next one."""
    headers = {at: found for at, line in enumerate(body.lines) if (found := _header(line, find))}
    whole = {at: found for at, found in headers.items() if not found[1].missing}
    starts = list(whole or headers)
    tables = []
    for before, start, end in zip([-1, *starts], starts, [*starts[1:], None], strict=False):
        layout = headers[start][0]
        above = body.lines[before + 1 : start]
        rows = _rows(list(_records(body.lines[start + 1 : end], layout)), layout)
        strays = [
            line for line in above if before < 0 and layout.fits(line) and _is_data(line, layout)
        ]
        problems = [*body.problems, *map(_stray, strays)]
        tables.append(MailTable(layout, text_of([line.text for line in above]), rows, problems))
    return tables


def _header(line: Line, find: Callable[[MailTable], Header | None]) -> tuple[Layout, Header] | None:
    if len(line.text) > _LONGEST_HEADER:
        return None
    found = [(layout, header) for layout in layouts(line) if (header := find(MailTable(layout)))]
    return max(found, key=lambda pair: pair[1].score, default=None)


def _stray(line: Line) -> Problem:
    return Problem(f"{line.text.strip()[:80]!r} looks like data, but stands above the header")


def _records(lines: Sequence[Line], layout: Layout) -> Iterator[Line]:
    """Without rule lines, and with the lines of a quoted cell joined."""
    start = 0
    while start < len(lines):
        line, count = lines[start], 1
        if '"' in line.text and layout.header.cells is None and layout.cells(line) is None:
            texts = [each.text for each in lines[start : start + _MOST_LINES_IN_A_ROW]]
            joined = ((Line("\n".join(texts[:n])), n) for n in range(2, len(texts) + 1))
            line, count = next((pair for pair in joined if layout.cells(pair[0])), (line, 1))
        if line.text.strip() in ("", "--") or not _RULE.fullmatch(line.text):
            yield line
        start += count


def _rows(lines: Sequence[Line], layout: Layout) -> list[Line]:
    """All up to the last line that may be a row, so that what is amiss among them is reported."""
    written: list[Line] = []
    end = 0
    unbroken, signed = True, False
    for line in lines:
        if not (text := line.text.strip()):
            unbroken = unbroken and not written
            continue
        if _is_data(line, layout):
            is_row, unbroken = True, True
        elif signed or _SIGN_OFF.fullmatch(text):
            is_row, signed = False, True
        elif unbroken:
            is_row = unbroken = not _is_remark(line, written[-1:], layout)
        else:
            is_row = unbroken = _resembles_a_row(line, layout)
        written.append(line)
        if is_row:
            end = len(written)
    return written[:end]


def _is_data(line: Line, layout: Layout) -> bool:
    """What no greeting or signature has: an EIC with a figure, or two cells of figures."""
    if _EIC_AND_FIGURE.search(line.text):
        return True
    pieces = line.cells or _GAP.split(line.text)
    whole = layout.fits(line) and _figures((layout.cells(line) or ())[-2:]) == 2
    return _figures(pieces) > 1 and (whole or not _is_prose(line, pieces))


def _is_prose(line: Line, pieces: Row) -> bool:
    dated = any(date_readings(str(piece).strip()) for piece in pieces)
    return not dated and bool(_CONTACT.search(line.text) or _SENTENCE.fullmatch(line.text.strip()))


def _is_remark(line: Line, previous: Sequence[Line], layout: Layout) -> bool:
    """A sentence right under a row. Under a row that ends in words, it may be their tail."""
    if not _SENTENCE.fullmatch(line.text.strip()) or _resembles_a_row(line, layout):
        return False
    return all(row.cells or not re.search(r"[^\d\s|;,–-]\W*$", row.text) for row in previous)


def _resembles_a_row(line: Line, layout: Layout) -> bool:
    if _CONTACT.search(line.text):
        return False
    filled = list(filter(None, layout.cells(line) or ()))
    if len(filled) > 1 and _figures(filled):
        return True
    if _SENTENCE.fullmatch(line.text.strip()):
        return False
    return len(filled) >= len(layout.headings) or _EIC.search(line.text) is not None


def _figures(cells: Row) -> int:
    texts = (str(cell).strip() for cell in cells)
    return sum(bool(_QUANTITY.fullmatch(text) or date_readings(text)) for text in texts)
