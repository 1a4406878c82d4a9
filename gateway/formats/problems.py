"""What is wrong with a file, said so that a clerk can mend it."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Problem:
    """One fault. `place` reads like "row 14, iban" or "line 3"; empty means the whole file."""

    cause: str
    place: str = ""

    def __str__(self) -> str:
        return f"{self.place}: {self.cause}" if self.place else self.cause

    def in_file(self, name: str) -> str:
        return f"{name}, {self}" if self.place else f"{name}: {self}"


class Rejected(Exception):
    """The file cannot be used, for all of these reasons."""

    def __init__(self, *problems: Problem) -> None:
        super().__init__(*problems)
        self.problems = problems

    def __str__(self) -> str:
        return "; ".join(map(str, self.problems))
