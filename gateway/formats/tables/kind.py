"""Makes a reader out of the declaration of a kind of table."""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Generic, TypeVar

from gateway.formats import xml
from gateway.formats.problems import Problem, Rejected
from gateway.formats.reading import File, Reader, Reading, unrecognised
from gateway.formats.tables import catalogue, header, mail, mail_tables, mapping, notation, parsing
from gateway.formats.tables.cells import Number, Prose
from gateway.formats.tables.header import Header
from gateway.formats.tables.mapping import TableMapping
from gateway.formats.tables.sheet import Cells, Sheet, text_of
from gateway.formats.tables.table import Column, Rule, Table
from gateway.formats.tables.xml_form import XmlForm
from gateway.resources import Resources

T = TypeVar("T")


@dataclass(frozen=True)
class Lookalike:
    """Another table with much the same header: refused as a file, passed over in a mail."""

    has: Callable[[Header], bool]
    cause: str


@dataclass(frozen=True)
class TableKind(Generic[T]):
    """`build` and `figures` see only a table in which every cell and rule was found sound.

    A row whose whole text matches `captions` belongs to the kind's printed form, and is no data.
    """

    name: str
    columns: tuple[Column, ...]
    build: Callable[[Table], T]
    rules: tuple[Rule, ...] = ()
    figures: Callable[[T], Mapping[str, str]] | None = None
    xml_form: XmlForm | None = None
    in_mail: bool = False
    lookalike: Lookalike | None = None
    captions: re.Pattern[str] | None = None
    keeps_faulty_rows: bool = False
    """Unreadable cells then reject nothing by themselves, and `build` must mind them."""

    def reader(self) -> Reader[T]:
        return Reader(self.name, self._match, self._read)

    def mapping(self, resources: Resources) -> TableMapping:
        return mapping.load(self.name, self.columns, resources)

    def _match(self, file: File) -> float:
        if file.root is not None:
            return self.xml_form.match(file.root) if self.xml_form else 0
        headers = self._in_mail(file) or self._headers(file, file.parsed(header.sheets))
        return _best(headers).score if headers else 0

    def _read(self, file: File) -> Reading[T]:
        if self.xml_form and file.root is not None:
            return self._read_xml(file.data, file.root, self.xml_form)
        if in_mail := self._in_mail(file):
            if sum(found.has_rows for found in in_mail) > 1:
                raise Rejected(Problem(f"its body holds more than one {self.name} table; send one"))
            return self._read_sheet(file, _best(in_mail))
        headers = self._headers(file, file.parsed(header.sheets))
        if own := self._own(headers):
            return self._read_sheet(file, _best(own))
        if headers and self.lookalike:
            raise Rejected(Problem(self.lookalike.cause))
        raise Rejected(unrecognised(file))

    def _headers(self, file: File, sheets: Sequence[Sheet]) -> list[Header]:
        if not sheets:
            return []
        names = self.mapping(file.resources)
        return [found for sheet in sheets if (found := header.find(sheet, self.columns, names))]

    def _own(self, headers: Sequence[Header]) -> list[Header]:
        return [found for found in headers if not (self.lookalike and self.lookalike.has(found))]

    def _in_mail(self, file: File) -> list[Header]:
        """This kind's tables in the first form of a mail's body that has any."""
        if not self.in_mail or not (bodies := file.parsed(mail.bodies)):
            return []
        names = self.mapping(file.resources)
        for body in bodies:
            sheets = mail_tables.sheets(body, lambda each: header.find(each, self.columns, names))
            if own := self._own(self._headers(file, sheets)):
                return own
        return []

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
        prose = [c.name for c in self.columns if isinstance(c.type, Prose)]
        captions = self._captions(found.sheet)
        body = found.sheet.body(
            found.row,
            [position[name] for name in fractions if name in position],
            [position[name] for name in prose if name in position],
        ).without(captions)
        cells = Cells({name: body.columns[at] for name, at in position.items()}, body.places)

        names = self.mapping(file.resources)
        written = parsing.notation_of(
            cells, self.columns, names, comma_separated=body.comma_separated
        )
        table, faults = parsing.parse(cells, self.columns, names, written)
        table = replace(table, title=found.title)
        if self.keeps_faulty_rows:
            table, faults = replace(table, faults=faults), []
        problems += (problem for problem in found.rows_above() if problem.place not in captions)
        problems += [*body.misshapen, *faults]
        problems += (problem for rule in self.rules for problem in rule(table))

        notes = [*table.faults, *body.notes]
        notes += (Problem(f"the column {name!r} was ignored") for name in found.unknown)
        notes += (Problem(f"the sheet {sheet.name!r} was ignored") for sheet in others)
        return self._accept(table, problems, notes)

    def _captions(self, sheet: Sheet) -> set[str]:
        if not self.captions:
            return set()
        return {f"row {n}" for n, row in sheet.top.items() if self.captions.fullmatch(text_of(row))}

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


def _best(headers: Sequence[Header]) -> Header:
    return max(headers, key=lambda each: (each.has_rows, each.score))


def _other_tables(file: File, read: Sheet, others: Sequence[Sheet]) -> Iterator[Problem]:
    for sheet in others:
        kinds = catalogue.table_kinds()
        headers = (found for kind in kinds for found in kind._own(kind._headers(file, [sheet])))
        if any(found.has_rows for found in headers):
            both = f"the sheets {read.name!r} and {sheet.name!r} both hold a table"
            yield Problem(f"{both}; send each as a file of its own")


def _row_number(problem: Problem) -> int:
    number = re.search(r"\d+", problem.place)
    return int(number[0]) if number else 0
