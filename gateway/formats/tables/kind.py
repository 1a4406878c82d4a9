"""Makes a reader out of the declaration of a kind of table."""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Generic, TypeVar

from gateway.formats import xml
from gateway.formats.problems import Problem, Rejected
from gateway.formats.reading import File, Reader, Reading, unrecognised
from gateway.formats.tables import catalogue, header, mapping, notation, parsing
from gateway.formats.tables.cells import Number
from gateway.formats.tables.header import Header
from gateway.formats.tables.mapping import TableMapping
from gateway.formats.tables.sheet import Cells, Sheet
from gateway.formats.tables.table import Column, Rule, Table
from gateway.formats.tables.xml_form import XmlForm
from gateway.resources import Resources

T = TypeVar("T")


@dataclass(frozen=True)
class TableKind(Generic[T]):
    """`build` and `figures` see only a table in which every cell and rule was found sound."""

    name: str
    columns: tuple[Column, ...]
    build: Callable[[Table], T]
    rules: tuple[Rule, ...] = ()
    figures: Callable[[T], Mapping[str, str]] | None = None
    xml_form: XmlForm | None = None

    def reader(self) -> Reader[T]:
        return Reader(self.name, self._match, self._read)

    def mapping(self, resources: Resources) -> TableMapping:
        return mapping.load(self.name, self.columns, resources)

    def _match(self, file: File) -> float:
        if file.root is not None:
            return self.xml_form.match(file.root) if self.xml_form else 0
        found = self._header(file, file.parsed(header.sheets))
        return found.score if found else 0

    def _read(self, file: File) -> Reading[T]:
        if self.xml_form and file.root is not None:
            return self._read_xml(file.data, file.root, self.xml_form)
        if found := self._header(file, file.parsed(header.sheets)):
            return self._read_sheet(file, found)
        raise Rejected(unrecognised(file))

    def _header(self, file: File, sheets: Sequence[Sheet]) -> Header | None:
        if not sheets:
            return None
        names = self.mapping(file.resources)
        found = filter(None, (header.find(sheet, self.columns, names) for sheet in sheets))
        return max(found, key=lambda each: (each.has_rows, each.score), default=None)

    def _read_xml(self, data: bytes, root: xml.Element, form: XmlForm) -> Reading[T]:
        cells = form.cells(data, root, self.columns)
        table, problems = parsing.parse(
            cells, self.columns, TableMapping({}), notation.standard("XML")
        )
        problems += (problem for rule in self.rules for problem in rule(table))
        return self._accept(table, form.with_schema_problems(root, problems), ())

    def _read_sheet(self, file: File, found: Header) -> Reading[T]:
        others = [s for s in file.parsed(header.sheets) if s.name != found.sheet.name]
        problems = list(_other_tables(file, found.sheet, others))
        if unusable := list(found.problems(self.name)):
            raise Rejected(*problems, *unusable)

        position = {name: positions[0] for name, positions in found.positions.items()}
        fractions = [c.name for c in self.columns if isinstance(c.type, Number)]
        body = found.sheet.body(found.row, [position[n] for n in fractions if n in position])
        cells = Cells({name: body.columns[at] for name, at in position.items()}, body.places)

        names = self.mapping(file.resources)
        written = parsing.notation_of(
            cells, self.columns, names, comma_separated=body.comma_separated
        )
        table, faults = parsing.parse(cells, self.columns, names, written)
        problems += [*found.rows_above(), *body.misshapen, *faults]
        problems += (problem for rule in self.rules for problem in rule(table))

        notes = [*body.notes]
        notes += (Problem(f"the column {name!r} was ignored") for name in found.unknown)
        notes += (Problem(f"the sheet {sheet.name!r} was ignored") for sheet in others)
        return self._accept(table, problems, notes)

    def _accept(
        self, table: Table, problems: Sequence[Problem], notes: Sequence[Problem]
    ) -> Reading[T]:
        if problems:
            raise Rejected(*sorted(problems, key=_row_number))
        if not table.places:
            raise Rejected(Problem(f"it has the header of {self.name}, but no rows"))
        document = self.build(table)
        figures = self.figures(document) if self.figures else {}
        return Reading(document, {"rows": len(table.places), **figures}, tuple(notes))


def _other_tables(file: File, read: Sheet, others: Sequence[Sheet]) -> Iterator[Problem]:
    for sheet in others:
        headers = (kind._header(file, [sheet]) for kind in catalogue.table_kinds())
        if any(found and found.has_rows for found in headers):
            both = f"the sheets {read.name!r} and {sheet.name!r} both hold a table"
            yield Problem(f"{both}; send each as a file of its own")


def _row_number(problem: Problem) -> int:
    number = re.search(r"\d+", problem.place)
    return int(number[0]) if number else 0
