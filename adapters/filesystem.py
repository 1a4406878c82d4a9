"""What folder sources and destinations ask of a file system, here or across SFTP."""

from collections.abc import Collection, Mapping
from enum import Enum, auto
from stat import S_ISDIR, S_ISREG
from typing import NamedTuple, Protocol

HALF_MOVED = ".linking.part"
"""Ends the name of a file while a rename that takes two steps is between them."""


class FileType(Enum):
    REGULAR = auto()
    FOLDER = auto()
    OTHER = auto()

    @classmethod
    def of(cls, mode: int) -> "FileType":
        return cls.REGULAR if S_ISREG(mode) else cls.FOLDER if S_ISDIR(mode) else cls.OTHER


class Entry(NamedTuple):
    """What can be told of a file without reading it. Times are only ever compared for equality."""

    type: FileType
    size: int
    modified: int
    touched: int = 0
    """When the inode last changed, where known. A copy cannot forge it, and a rename moves it."""

    def is_like(self, other: "Entry") -> bool:
        """In all that a rename leaves as it is."""
        return (self.type, self.size, self.modified) == (other.type, other.size, other.modified)


Listing = dict[str, Entry]
Failures = dict[str, OSError]
"""By path, for the paths that failed."""


class FileSystem(Protocol):
    """The files under one root folder, many at a time, so that waits can overlap.

    Paths are relative to the root, which is "". Bytes that are not UTF-8 appear as surrogates.
    Trouble with one file is returned; trouble with the connection raises `Unreachable`.
    """

    def connect(self) -> None: ...

    def check_root(self) -> None:
        """Raise `Unreachable` if it is plain that nothing can be put under the root."""

    def list_folder(self, folder: str) -> Listing | OSError: ...

    def look(self, paths: Collection[str]) -> dict[str, Entry | OSError]:
        """Follows no symbolic link."""

    def read(self, sizes: Mapping[str, int]) -> dict[str, bytes | OSError]:
        """At most so many bytes of each file."""

    def make_folders(self, folders: Collection[str]) -> Failures:
        """Make those that are missing."""

    def create(self, contents: Mapping[str, bytes]) -> Failures:
        """Write and sync new files. Never overwrites, and removes what it could not finish."""

    def rename(self, targets: Mapping[str, str]) -> Failures:
        """In order. Never overwrites."""

    def remove(self, paths: Collection[str]) -> Failures: ...

    def sync(self, folders: Collection[str]) -> Failures:
        """Make the names in these folders outlast a power cut, as far as that can be asked for."""

    def close(self) -> None: ...


def encoded(path: str) -> bytes:
    return path.encode("utf-8", "surrogateescape")


def decoded(path: bytes) -> str:
    return path.decode("utf-8", "surrogateescape")


def legible(path: str) -> str:
    """The path without surrogates, which no database or log would take."""
    return encoded(path).decode("utf-8", "backslashreplace")


def cause(error: OSError) -> str:
    return legible(error.strerror or str(error))
