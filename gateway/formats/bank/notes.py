"""Gathers a file's deviations, so that one made in every entry is told once."""

from collections import Counter
from collections.abc import Iterable

from gateway.formats.problems import Problem

_MOST = 50


class Notes:
    def __init__(self) -> None:
        self._first_place: dict[str, str] = {}
        self._count: Counter[str] = Counter()

    def add(self, cause: str, place: str = "") -> None:
        self._first_place.setdefault(cause, place)
        self._count[cause] += 1

    def extend(self, problems: Iterable[Problem]) -> None:
        for problem in problems:
            self.add(problem.cause, problem.place)

    def told(self) -> tuple[Problem, ...]:
        notes = [
            Problem(cause if self._count[cause] == 1 else self._repeated(cause), place)
            for cause, place in self._first_place.items()
        ]
        if len(notes) > _MOST:
            notes[_MOST:] = [Problem(f"there are more notes: {len(notes)} in all")]
        return tuple(notes)

    def _repeated(self, cause: str) -> str:
        return f"{cause} ({self._count[cause]} times in the file)"
