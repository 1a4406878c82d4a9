"""What changed between two versions of a document, row by row and cell by cell. Pure."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Literal

from gateway.console.content import Content, Grid

Cells = tuple[str, ...]

# It differs in every row of a new version, and would bury what matters.
_IGNORED = {"version"}
_TEXT = ("",)


@dataclass(frozen=True)
class Change:
    old: Cells | None
    new: Cells | None

    @property
    def state(self) -> Literal["added", "removed", "changed"]:
        return "added" if self.old is None else "removed" if self.new is None else "changed"


@dataclass(frozen=True)
class ChangedGrid:
    title: str
    columns: Sequence[str]
    changes: Sequence[Change]


def facts(old: Content, new: Content) -> dict[str, tuple[str, str]]:
    pairs = {
        name: (old.facts.get(name, ""), new.facts.get(name, "")) for name in old.facts | new.facts
    }
    return {name: pair for name, pair in pairs.items() if pair[0] != pair[1]}


def grids(old: Content, new: Content) -> Iterator[ChangedGrid]:
    before, after = ({grid.title: grid for grid in side.grids} for side in (old, new))
    if len(before) == len(after) == 1 and not (old.facts or new.facts):
        before = dict(zip(after, before.values(), strict=True))  # A sheet's title may be dated.
    for title in after | before:
        sides = before.get(title), after.get(title)
        names = (name for grid in sides if grid for name in grid.columns or _TEXT)
        columns = [name for name in dict.fromkeys(names) if name not in _IGNORED]
        if changes := list(_changes(*(_aligned(grid, columns) for grid in sides))):
            yield ChangedGrid(title, columns, changes)


def _aligned(grid: Grid | None, columns: Sequence[str]) -> list[Cells]:
    if grid is None:
        return []
    named = (dict(zip(grid.columns or _TEXT, row.cells, strict=False)) for row in grid.rows)
    return [tuple(cells.get(name, "") for name in columns) for cells in named]


def _changes(old: list[Cells], new: list[Cells]) -> Iterator[Change]:
    width = _key_width(old, new)
    gone: dict[Cells, list[Cells]] = {}
    for row in (Counter(old) - Counter(new)).elements():
        gone.setdefault(row[:width], []).append(row)
    for row in (Counter(new) - Counter(old)).elements():
        earlier = gone.get(row[:width])
        yield Change(earlier.pop(0) if earlier else None, row)
    yield from (Change(row, None) for rows in gone.values() for row in rows)


def _key_width(*sides: list[Cells]) -> int:
    """A row is known by the fewest leading cells that tell it from the others, on both sides."""
    most = max((len(rows[0]) for rows in sides if rows), default=0)
    for width in range(1, most):
        if all(len({row[:width] for row in rows}) == len(rows) for rows in sides):
            return width
    return most
