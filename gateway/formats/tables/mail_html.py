"""Turns the HTML of a mail into the lines and table rows that its reader sees."""

import re
from collections.abc import Iterator

from lxml import etree

from gateway.formats.problems import Problem, Rejected
from gateway.formats.tables.mail_lines import Line
from gateway.formats.tables.sheet import MERGED, Cell, Unreadable, is_blank, text_of
from gateway.formats.xml import Element

_MAX_COLUMNS = 100
_UNSEEN = frozenset({"head", "script", "style", "title"})
_BLOCKS = frozenset(
    {"p", "div", "pre", "hr", "li", "table", "caption", "tr", "td", "th", "h1", "h2", "h3", "h4"}
)
_HIDDEN = re.compile(r"display\s*:\s*none", re.IGNORECASE)
_STRUCK = Unreadable("the cell holds text that is struck through; delete it")
_SPACES = str.maketrans("\u00a0\u2007\u2009\u202f", "    ", "\u200b\ufeff")


def lines(html: str) -> list[Line]:
    parser = etree.HTMLParser(encoding="utf-8", remove_comments=True, remove_pis=True)
    root = etree.fromstring(f"<html>{html}".encode(errors="replace"), parser)
    # The parser gives up silently at its limits, and the rows after that point would be lost.
    if parser.error_log.filter_from_fatals():
        raise Rejected(Problem("the HTML of the mail cannot be read to its end; attach the table"))
    page = _Page()
    for element in (root, *root.itersiblings()):
        page.add(element)
    return page.finished()


class _Page:
    def __init__(self) -> None:
        self._lines: list[Line] = []
        self._text = ""

    def finished(self) -> list[Line]:
        self._end_line()
        return self._lines

    def add(self, element: Element, *, preformatted: bool = False) -> None:
        if _is_unseen(element):
            return
        if element.tag == "br":
            self._end_line(even_if_empty=True)
        elif element.tag == "blockquote":
            self._add_block(Line(">"))
        elif element.tag == "table" and _holds_data(element):
            self._add_block(*_rows(element))
        else:
            self._add_content(element, preformatted or element.tag == "pre")

    def _add_content(self, element: Element, preformatted: bool) -> None:
        if element.tag in _BLOCKS:
            self._end_line()
        # Neither a footnote mark nor a deleted figure may pass for digits of a number.
        self._text += "^" if element.tag == "sup" else "~" if _is_struck(element) else ""
        self._write(element.text, preformatted)
        for child in element:
            self.add(child, preformatted=preformatted)
            self._write(child.tail, preformatted)
        if element.tag in _BLOCKS:
            self._end_line()

    def _add_block(self, *block: Line) -> None:
        self._end_line()
        self._lines += [Line(""), *block, Line("")]

    def _write(self, text: str | None, preformatted: bool) -> None:
        if not text:
            return
        if not preformatted:
            text = re.sub(r"[ \t\r\n]+", " ", text) if text.strip("\t") else text
            self._text += text.lstrip(" ") if self._text[-1:] in ("", " ") else text
            return
        *ended, rest = re.split(r"\r\n|\r|\n", text)
        for line in ended:
            self._text += line
            self._end_line(even_if_empty=True)
        self._text += rest

    def _end_line(self, *, even_if_empty: bool = False) -> None:
        if self._text.strip(" \t") or even_if_empty:
            self._lines.append(Line(self._text.translate(_SPACES)))
        self._text = ""


def _is_unseen(element: Element) -> bool:
    return element.tag in _UNSEEN or _HIDDEN.search(element.get("style", "")) is not None


def _is_struck(element: Element) -> bool:
    struck = element.tag in ("s", "strike", "del") or "line-through" in element.get("style", "")
    return struck and bool("".join(element.itertext()).strip())


def _holds_data(table: Element) -> bool:
    """A table of one column, or one around a table of several, only lays the page out."""
    wide = [row for row in table.iter("tr") if len(_cells(row)) > 1]
    return bool(wide) and all(next(row.iterancestors("table")) is table for row in wide)


def _cells(row: Element) -> list[Element]:
    return [cell for cell in row.iterchildren("td", "th") if not _is_unseen(cell)]


def _rows(table: Element) -> Iterator[Line]:
    for caption in table.iterchildren("caption"):
        yield Line(text_of([_content(caption)]))
    rows = [row for row in table.iter("tr") if next(row.iterancestors("table")) is table]
    spanned: dict[int, tuple[int, Cell]] = {}
    for number, row in enumerate(row for row in rows if not _is_unseen(row)):
        cells = {at: filler for at, (end, filler) in spanned.items() if number < end}
        at = 0
        for cell in _cells(row):
            while at in cells:
                at += 1
            content = _STRUCK if _is_struck(row) else _content(cell)
            filler = MERGED if content else ""
            for column in range(at, min(at + _span(cell, "colspan"), _MAX_COLUMNS)):
                cells[column] = filler
                spanned[column] = number + _span(cell, "rowspan"), filler
            cells[at] = content
        values = [cells.get(at, "") for at in range(max(cells, default=-1) + 1)]
        if not is_blank(values):
            yield Line(text_of(values) or "~", values)


def _span(cell: Element, attribute: str) -> int:
    digits = re.match(r"\s*(\d{1,5})", cell.get(attribute, ""))
    return max(int(digits[1]), 1) if digits else 1


def _content(cell: Element) -> Cell:
    if any(map(_is_struck, cell.iter())):
        return _STRUCK
    page = _Page()
    page.add(cell)
    return "\n".join(filter(None, (text_of([line.text]) for line in page.finished())))
