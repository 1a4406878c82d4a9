"""What is wrong with a file, said so that a clerk can mend it."""

import re
from dataclasses import dataclass

_UNPRINTABLE = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069\ud800-\udfff]")


def printable(text: str) -> str:
    """Foreign text without what a database refuses or a terminal would obey."""
    return text if text.isprintable() else _UNPRINTABLE.sub("\ufffd", text)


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
