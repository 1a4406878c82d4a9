"""A table's columns, its values, and the rules that tables have in common."""

from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from enum import Enum
from typing import Any, TypeVar

from gateway.formats.problems import Problem
from gateway.formats.tables.cells import CellType

T = TypeVar("T")


class Mark(Enum):
    REQUIRED = "in place of a default"
    FAULTY = "in place of a value that could not be read"


@dataclass(frozen=True)
class Column:
    """A column with a default may be empty or absent.

    One that `may_be_blank` must be there, but an empty cell or a dash in it is None.
    """

    name: str
    type: CellType
    default: object = Mark.REQUIRED
    may_be_blank: bool = False

    @property
    def required(self) -> bool:
        return self.default is Mark.REQUIRED


@dataclass(frozen=True)
class Table:
    """Values by column, in the order declared.

    `faulty` names the columns with unreadable cells, and `title` is the text above the header.
    """

    columns: Mapping[str, Sequence[Any]]
    places: Sequence[str]
    faulty: frozenset[str] = frozenset()
    title: str = ""
    faults: Sequence[Problem] = ()
    """What is wrong with the unreadable cells, in a kind that `keeps_faulty_rows`."""

    def rows(self, *names: str) -> Iterator[tuple[Any, ...]]:
        """The place and these values of each row in which all of them could be read.

        So a rule can run beside faulty cells, and one rejection lists everything.
        """
        rows = zip(self.places, *(self.columns[name] for name in names), strict=True)
        if self.faulty.isdisjoint(names):
            return rows
        return (row for row in rows if Mark.FAULTY not in row)

    def derived(self, name: str, source: str, derive: Callable[[Any], object]) -> "Table":
        """With one more column, worked out from another. It is faulty where that one is."""
        sources = self.columns[source]
        values = {each: each if each is Mark.FAULTY else derive(each) for each in set(sources)}
        return replace(
            self,
            columns={**self.columns, name: list(map(values.__getitem__, sources))},
            faulty=self.faulty | {name} if source in self.faulty else self.faulty,
        )

    def records(self, record: Callable[..., T]) -> tuple[T, ...]:
        """One record per row, made from its values in column order and then its place."""
        return tuple(map(record, *self.columns.values(), self.places))


Rule = Callable[[Table], Iterable[Problem]]


def distinct_rows(table: Table) -> Iterator[Problem]:
    """No row comes twice. For tables whose rows have no id."""
    first: dict[Hashable, str] = {}
    for place, *values in table.rows(*table.columns):
        if (earlier := first.setdefault(tuple(values), place)) != place:
            yield Problem(f"it repeats {earlier}", place)


def unique(
    column: str, *, per: Sequence[str] = (), key: Callable[[Any], Hashable] | None = None
) -> Rule:
    """No value of `column` comes twice among the rows that agree in the columns `per`."""

    def rule(table: Table) -> Iterator[Problem]:
        if not key and len(set(table.columns[column])) == len(table.places):
            return
        first: dict[Hashable, int] = {}
        rows = list(table.rows(column, *per))
        for index, (place, value, *scope) in enumerate(rows):
            earlier = first.setdefault((key(value) if key else value, *scope), index)
            if earlier != index:
                same = f" with the same {' and '.join(per)}" if per else ""
                cause = f"{value} is already in {rows[earlier][0]}{same}"
                yield Problem(cause, f"{place}, {column}")

    return rule


def one_value(column: str, *, per: Sequence[str]) -> Rule:
    """The rows that agree in the columns `per` agree in `column` too."""

    def rule(table: Table) -> Iterator[Problem]:
        if len(set(table.columns[column])) == 1:
            return
        first: dict[Hashable, tuple[Any, ...]] = {}
        for row in table.rows(column, *per):
            earlier = first.setdefault(row[2:], row)
            if earlier[1] != row[1]:
                same = ", ".join(f"{name} {at}" for name, at in zip(per, row[2:], strict=True))
                cause = f"{row[1]} differs from {earlier[1]} in {earlier[0]}, for the same {same}"
                yield Problem(cause, f"{row[0]}, {column}")

    return rule


def together(column: str, needs: str) -> Rule:
    """A row that fills `column` fills `needs` too."""

    def rule(table: Table) -> Iterator[Problem]:
        for place, given, needed in table.rows(column, needs):
            if given is not None and needed is None:
                yield Problem(f"it is empty, but {column} needs it", f"{place}, {needs}")

    return rule
