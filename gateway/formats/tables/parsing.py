"""Turns cells into values, a column at a time, parsing each distinct cell once."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from gateway.formats.problems import Problem
from gateway.formats.tables import notation
from gateway.formats.tables.cells import (
    MAX_CHARACTERS,
    MAX_PROSE,
    Day,
    Integer,
    Keywords,
    Number,
    Prose,
    as_text,
    folded,
    trimmed,
)
from gateway.formats.tables.mapping import TableMapping
from gateway.formats.tables.notation import Notation
from gateway.formats.tables.sheet import Cell, Cells, Unreadable
from gateway.formats.tables.table import Column, Mark, Table

_BLANK = frozenset({"", "-", "–", "—", "−"})
_NOTHING = frozenset({"-", "N/A", "n/a", "NULL", "null", "\\N"})
_SPREADSHEET_ERROR = re.compile(r"#(N/A|NAME\?|(DIV/0|NULL|NUM|REF|SPILL|VALUE)!|##+)")


def notation_of(
    cells: Cells, columns: Sequence[Column], mapping: TableMapping, *, comma_separated: bool
) -> Notation:
    """The site's decimal mark and date order, else those that the file proves."""
    if mapping.decimal_mark:
        numbers = notation.declared(notation.number_readings, mapping.decimal_mark, "the mapping")
    else:
        texts = [Number.spelling(text) for text in _texts(cells, columns, Number, Integer)]
        numbers = notation.inferred(notation.number_readings, texts)
        if comma_separated and not numbers.style and not any("," in text for text in texts):
            numbers = replace(numbers, style=notation.POINT)
    if mapping.date_order:
        dates = notation.declared(notation.date_readings, mapping.date_order, "the mapping")
    else:
        dates = notation.inferred(notation.date_readings, _texts(cells, columns, Day))
    return Notation(numbers, dates)


def _texts(cells: Cells, columns: Sequence[Column], *types: type) -> Iterator[str]:
    for column in columns:
        if isinstance(column.type, types):
            distinct = dict.fromkeys(cells.columns.get(column.name, ()))
            yield from (trimmed(cell) for cell in distinct if isinstance(cell, str))


def parse(
    cells: Cells, columns: Sequence[Column], mapping: TableMapping, written: Notation
) -> tuple[Table, list[Problem]]:
    values: dict[str, Sequence[object]] = {}
    problems: list[Problem] = []
    faulty = set()
    for column in columns:
        if column.name not in cells.columns:
            constant = mapping.constants.get(column.name, column.default)
            values[column.name] = [constant] * len(cells.places)
            continue
        raw = cells.columns[column.name]
        spellings = mapping.values.get(column.name, {})
        meanings: dict[Cell, object] = dict.fromkeys(raw, Mark.FAULTY)
        causes = {}
        for cell in meanings:
            try:
                meanings[cell] = _value(cell, column, spellings, written)
            except ValueError as error:
                causes[cell] = _printable(str(error))
        values[column.name] = list(map(meanings.__getitem__, raw))
        if causes:
            faulty.add(column.name)
            problems += (
                Problem(causes[cell], f"{place}, {column.name}")
                for cell, place in zip(raw, cells.places, strict=True)
                if cell in causes
            )
    return Table(values, cells.places, frozenset(faulty)), problems


def _value(cell: Cell, column: Column, spellings: Mapping[str, str], written: Notation) -> object:
    if isinstance(cell, str):
        cell = trimmed(cell)
        if column.may_be_blank and cell in _BLANK:
            return None
        if not cell or (column.default is None and cell in _NOTHING):
            if column.required:
                raise ValueError("it is empty")
            return column.default
        limit = MAX_PROSE if isinstance(column.type, Prose) else MAX_CHARACTERS
        if len(cell) > limit:
            raise ValueError(f"it is longer than the limit of {limit} characters")
        if cell[0] == "#" and _SPREADSHEET_ERROR.fullmatch(cell):
            raise ValueError(f"the cell shows the error {cell}")
    elif isinstance(cell, Unreadable):
        raise ValueError(cell.cause)
    if spellings:
        cell = _respelled(as_text(cell), column, spellings)
    return column.type.parse(cell, written)


def _respelled(text: str, column: Column, spellings: Mapping[str, str]) -> str:
    words = Keywords.SEPARATOR.split(text) if isinstance(column.type, Keywords) else [text]
    return " ".join(spellings.get(folded(word), word) for word in words) if any(words) else text


def _printable(cause: str) -> str:
    """A cause quotes the cell, and is stored and mailed like any other text."""
    return "".join(letter if letter.isprintable() else ascii(letter)[1:-1] for letter in cause)
