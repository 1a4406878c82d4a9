"""Reads a table's XML form: an element per row, with the columns as attributes in camelCase."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from gateway.formats import xml
from gateway.formats.problems import Problem
from gateway.formats.tables.encoding import decode
from gateway.formats.tables.sheet import Cells
from gateway.formats.tables.table import Column


@dataclass(frozen=True)
class XmlForm:
    """The columns in `inherited` are attributes of a row's parent."""

    root: str
    row: str
    schema: xml.Schema
    inherited: tuple[str, ...] = ()

    def match(self, root: xml.Element) -> float:
        """The right name in the wrong namespace counts a little, so that the schema can say so."""
        if root.tag == f"{{{xml.NAMESPACE}}}{self.root}":
            return 1
        return 0.1 if xml.local_name(root) == self.root else 0

    def cells(self, data: bytes, root: xml.Element, columns: Sequence[Column]) -> Cells:
        rows = list(root.iter(f"{{{xml.NAMESPACE}}}{self.row}"))
        parents = [next(row.iterancestors()) for row in rows] if self.inherited else []
        by_column = {}
        for column in columns:
            attribute = _camel_case(column.name)
            elements = parents if column.name in self.inherited else rows
            by_column[column.name] = [element.get(attribute, "") for element in elements]
        return Cells(by_column, self._places(data, rows))

    def _places(self, data: bytes, rows: Sequence[xml.Element]) -> list[str]:
        if rows and (rows[-1].sourceline or 0) >= xml.LAST_COUNTED_LINE:
            counted = [f"line {line}" for line in self._lines(decode(data).text)]
            if len(counted) == len(rows):
                return counted
        return [xml.place(row) for row in rows]

    def _lines(self, text: str) -> Iterator[int]:
        line, position = 1, 0
        for found in re.finditer(rf"<(?:!--.*?-->|((?:\w+:)?{self.row})[\s/>])", text, re.DOTALL):
            if found[1]:
                line += text.count("\n", position, found.start())
                position = found.start()
                yield line

    def with_schema_problems(self, root: xml.Element, problems: Sequence[Problem]) -> list[Problem]:
        """Adds what only the schema sees. Where both object, our own words are the plainer."""
        problems = [replace(problem, place=_camel_case(problem.place)) for problem in problems]
        explained = {problem.place for problem in problems}
        for problem in self.schema.problems(root):
            attribute = re.search(r"attribute '(\w+)'", problem.cause)
            if not attribute or f"{problem.place}, {attribute[1]}" not in explained:
                problems.append(problem)
        return problems


def _camel_case(name: str) -> str:
    return re.sub(r"_(\w)", lambda found: found[1].upper(), name)
