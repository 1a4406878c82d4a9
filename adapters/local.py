"""The file system of this machine."""

import ctypes
import errno
import os
import stat
from collections.abc import Callable, Collection, Mapping
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from pathlib import Path
from typing import TypeVar

from adapters.filesystem import HALF_MOVED, Entry, Failures, FileType, Listing, decoded, encoded
from adapters.port import Unreachable

_SYNCS_AT_ONCE = 16
_AT_FDCWD = -100
_RENAME_NOREPLACE = 1
_renameat2 = getattr(ctypes.CDLL(None, use_errno=True), "renameat2", None)

_Value = TypeVar("_Value")


class LocalFiles:
    def __init__(self, root: str) -> None:
        self._root = root

    def connect(self) -> None:
        pass

    def check_root(self) -> None:
        root = Path(self._root)
        nearest = next(path for path in (root, *root.parents) if os.path.lexists(path))
        if not os.path.isdir(nearest):
            raise Unreachable(f"Nothing can be put in {root}: {nearest} is not a folder.")

    def list_folder(self, folder: str) -> Listing | OSError:
        listing = {}
        try:
            with os.scandir(self._full(folder)) as found:
                for item in found:
                    with suppress(FileNotFoundError):
                        listing[decoded(os.fsencode(item.name))] = _entry(
                            item.stat(follow_symlinks=False)
                        )
        except OSError as error:
            return error
        return listing

    def look(self, paths: Collection[str]) -> dict[str, Entry | OSError]:
        return _each(paths, lambda path: _entry(os.lstat(self._full(path))))

    def read(self, sizes: Mapping[str, int]) -> dict[str, bytes | OSError]:
        return _each(sizes, lambda path: _read(self._full(path), sizes[path]))

    def make_folders(self, folders: Collection[str]) -> Failures:
        made: list[Path] = []
        failures = _failures(_each(folders, lambda name: _make(Path(self._full(name)), made)))
        # A new folder that a power cut undid would take its files with it.
        for parent in {folder.parent for folder in made}:
            try:
                sync_folder(str(parent))
            except OSError as error:
                return dict.fromkeys(folders, error)
        return failures

    def create(self, contents: Mapping[str, bytes]) -> Failures:
        return _side_by_side(contents, lambda path: _create(self._full(path), contents[path]))

    def rename(self, targets: Mapping[str, str]) -> Failures:
        return _failures(
            _each(targets, lambda path: _rename(self._full(path), self._full(targets[path])))
        )

    def remove(self, paths: Collection[str]) -> Failures:
        return _failures(_each(paths, lambda path: os.unlink(self._full(path))))

    def sync(self, folders: Collection[str]) -> Failures:
        return _side_by_side(folders, lambda folder: sync_folder(self._full(folder)))

    def close(self) -> None:
        pass

    def _full(self, path: str) -> str:
        # Names are UTF-8 on disk, whatever the locale.
        return f"{self._root}/{path if path.isascii() else os.fsdecode(encoded(path))}"


def _each(paths: Collection[str], act: Callable[[str], _Value]) -> dict[str, _Value | OSError]:
    results: dict[str, _Value | OSError] = {}
    for path in paths:
        try:
            results[path] = act(path)
        except OSError as error:
            results[path] = error
    return results


def _failures(results: Mapping[str, object]) -> Failures:
    return {path: result for path, result in results.items() if isinstance(result, OSError)}


def _side_by_side(paths: Collection[str], act: Callable[[str], None]) -> Failures:
    """Syncs that wait at the same time share one commit of the file system's journal."""
    if len(paths) < 2:
        return _failures(_each(paths, act))
    shares = [list(paths)[first::_SYNCS_AT_ONCE] for first in range(_SYNCS_AT_ONCE)]
    with ThreadPoolExecutor(_SYNCS_AT_ONCE) as pool:
        results = pool.map(lambda share: _failures(_each(share, act)), filter(None, shares))
        return {path: error for failures in results for path, error in failures.items()}


def _entry(status: os.stat_result) -> Entry:
    return Entry(
        FileType.of(status.st_mode), status.st_size, status.st_mtime_ns, status.st_ctime_ns
    )


def _read(path: str, size: int) -> bytes:
    # A link or a pipe may have taken the name since it was listed.
    descriptor = os.open(path, os.O_RDONLY | os.O_NOFOLLOW | os.O_NONBLOCK)
    try:
        if not stat.S_ISREG(os.fstat(descriptor).st_mode):
            raise OSError(errno.EINVAL, "Not a regular file")
        pieces = []
        while size and (piece := os.read(descriptor, size)):
            pieces.append(piece)
            size -= len(piece)
        return b"".join(pieces)
    finally:
        os.close(descriptor)


def _make(folder: Path, made: list[Path]) -> None:
    if not folder.is_dir():
        _make(folder.parent, made)
        folder.mkdir(exist_ok=True)
        made.append(folder)


def _create(path: str, content: bytes) -> None:
    descriptor = os.open(path, os.O_WRONLY | os.O_CREAT | os.O_EXCL, 0o666)
    try:
        try:
            rest = memoryview(content)
            while rest:
                rest = rest[os.write(descriptor, rest) :]
            os.fsync(descriptor)
        finally:
            os.close(descriptor)
    except OSError:
        with suppress(OSError):
            os.unlink(path)
        raise


def sync_folder(path: str) -> None:
    try:
        descriptor = os.open(path, os.O_RDONLY | os.O_DIRECTORY)
    except PermissionError:
        os.sync()  # A drop box can be written to but not opened.
        return
    try:
        os.fsync(descriptor)
    except OSError as error:
        if error.errno != errno.EINVAL:  # Some network file systems sync no folders.
            raise
    finally:
        os.close(descriptor)


def _rename(old: str, new: str) -> None:
    if _renameat2:
        names = (_AT_FDCWD, os.fsencode(old), _AT_FDCWD, os.fsencode(new))
        if _renameat2(*names, _RENAME_NOREPLACE) == 0:
            return
        if (number := ctypes.get_errno()) not in (errno.EINVAL, errno.ENOSYS):
            raise OSError(number, os.strerror(number))
    _link_and_unlink(old, new)


def _link_and_unlink(old: str, new: str) -> None:
    """The only rename that never overwrites on NFS, and on systems other than Linux."""
    # Give up the old name first. A crash after the link would otherwise leave it behind, looking
    # as if nothing had happened, and the file would go out twice.
    half_moved = old + HALF_MOVED
    os.rename(old, half_moved)
    try:
        os.link(half_moved, new)
    except OSError:
        # NFS may report a failure for a link that it has made.
        if os.lstat(half_moved).st_nlink == 1:
            os.rename(half_moved, old)
        raise
    os.unlink(half_moved)
