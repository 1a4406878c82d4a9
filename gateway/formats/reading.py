"""Recognises a file by its content and reads it into a typed document."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Generic, TypeVar

from gateway.formats import xml
from gateway.formats.problems import Problem, Rejected
from gateway.resources import Resources

T = TypeVar("T")

MAX_BYTES = 256 * 2**20


@dataclass(frozen=True)
class File:
    """Bytes, with their parsed form made once for all the readers that look at them."""

    data: bytes
    resources: Resources

    @cached_property
    def root(self) -> xml.Element | None:
        """None unless the file is XML. Broken XML is rejected."""
        return xml.parse(self.data) if xml.looks_like_xml(self.data) else None


@dataclass(frozen=True)
class Reading(Generic[T]):
    """A document, the figures that `inspect` shows, and the deviations that did not stop it."""

    document: T
    summary: Mapping[str, str | int | None]
    notes: tuple[Problem, ...] = ()


@dataclass(frozen=True)
class Reader(Generic[T]):
    """One kind of file. `match` says how much a file looks like it, from 0 (not at all) to 1."""

    kind: str
    match: Callable[[File], float]
    read: Callable[[File], Reading[T]]


def recognise(file: File, readers: Iterable[Reader[Any]]) -> Reader[Any]:
    """The reader that the file's root element or header row points to."""
    if not file.data.strip():
        raise Rejected(Problem("the file is empty"))
    score, best = max(((reader.match(file), reader) for reader in readers), key=lambda m: m[0])
    if score:
        return best
    if file.root is not None:
        raise Rejected(Problem(f"no kind of file has the root element {file.root.tag!s}"))
    raise Rejected(Problem("it is not XML, and no row is the header of a known table"))
