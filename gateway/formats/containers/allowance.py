"""How much may be unpacked from one file, with all that is nested in it."""

from dataclasses import dataclass

from gateway.formats.problems import Problem, Rejected
from gateway.formats.reading import MAX_BYTES

MAX_FILES = 1000
MAX_DEPTH = 5


@dataclass(frozen=True)
class Member:
    name: str
    """As the sender wrote it. Data, never a path."""
    content: bytes


class PastLimit(Rejected):
    """Rejects the outermost container, wherever in it the limit was met."""


TOO_LARGE = Problem(f"it unpacks to more than the limit of {MAX_BYTES >> 20} MiB")
TOO_MANY = Problem(f"it holds more than the limit of {MAX_FILES:,} files")
TOO_DEEP = Problem(f"its files are packed deeper than the limit of {MAX_DEPTH} levels")


@dataclass
class Allowance:
    size: int = MAX_BYTES
    files: int = MAX_FILES

    def spend(self, size: int, files: int = 1) -> None:
        self.size -= size
        self.files -= files
        if self.size < 0:
            raise PastLimit(TOO_LARGE)
        if self.files < 0:
            raise PastLimit(TOO_MANY)
