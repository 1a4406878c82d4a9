"""The file system of an SFTP server. A step costs a few round trips, for one file or many."""

import errno
import posixpath
import struct
from collections.abc import Collection, Iterable, Iterator, Mapping
from concurrent.futures import ThreadPoolExecutor
from itertools import islice
from pathlib import PurePosixPath

from adapters import sftp_writing
from adapters.filesystem import Entry, Failures, FileType, Listing, decoded, encoded
from adapters.port import Unreachable
from adapters.server_settings import SftpServerSettings
from adapters.sftp_protocol import (
    CHUNK,
    FSYNC,
    NO_ATTRIBUTES,
    NOT_ALLOWED,
    EndOfFile,
    Names,
    Op,
    Reply,
    Request,
    SftpSession,
    string,
)
from adapters.ssh import SshConnection

_FOR_READING = (0x01).to_bytes(4) + NO_ATTRIBUTES


class RemoteFiles:
    def __init__(self, settings: SftpServerSettings, root: str, channels: int = 1) -> None:
        self._settings = settings
        self._root = root
        self._connection: SshConnection | None = None
        self._session: SftpSession | None = None
        self._channels = channels
        self._further: list[SftpSession] | None = None
        """The channels beyond the first, once a large batch has asked for them."""

    def connect(self) -> None:
        self.close()
        self._connection = SshConnection(self._settings)
        self._session = SftpSession(self._connection.stream())

    def check_root(self) -> None:
        found = self._ask(Op.STAT, [""])[""]
        is_file = isinstance(found, Entry) and found.type is FileType.REGULAR
        if is_file or isinstance(found, FileNotFoundError):
            raise Unreachable(f"{self._settings.host} has no folder {self._root}.")

    def list_folder(self, folder: str) -> Listing | OSError:
        handles, failures = self._open(Op.OPENDIR, [folder])
        if failures:
            return failures[folder]
        listing: Listing = {}
        end, ahead = None, 2
        while end is None:
            for reply in self._exchange([(Op.READDIR, handles[folder])] * ahead):
                if isinstance(reply, Names):
                    listing |= {decoded(name): entry for name, entry in reply.entries.items()}
                elif isinstance(reply, OSError):
                    end = end or reply
            ahead = min(4 * ahead, 32)
        self._close(handles)
        if not isinstance(end, EndOfFile):
            return end
        # A name with a slash would lead out of the folder.
        return {n: e for n, e in listing.items() if n not in ("", ".", "..") and "/" not in n}

    def look(self, paths: Collection[str]) -> dict[str, Entry | OSError]:
        replies = self._ask(Op.LSTAT, paths)
        found = {p: reply for p, reply in replies.items() if isinstance(reply, Entry | OSError)}
        # A server that forbids stat may still allow a listing.
        denied = [p for p, error in _failures(replies).items() if error.errno in NOT_ALLOWED]
        listings = {
            folder: self.list_folder(folder) for folder in {*map(posixpath.dirname, denied)}
        }
        for path in denied:
            folder, name = posixpath.split(path)
            if not isinstance(listing := listings[folder], OSError):
                found[path] = listing.get(name) or OSError(errno.ENOENT, "No such file")
        return found

    def read(self, sizes: Mapping[str, int]) -> dict[str, bytes | OSError]:
        contents: dict[str, bytes | OSError] = {}
        for group in self._groups(sizes):
            handles, failures = self._open(Op.OPEN, group, _FOR_READING)
            contents |= failures
            contents |= self._download(handles, sizes)
            self._close(handles)
        return contents

    def make_folders(self, folders: Collection[str]) -> Failures:
        levels = {str(up) for folder in folders for up in PurePosixPath(folder, "_").parents}
        found = self._ask(Op.STAT, sorted(levels - {"."}))
        missing = _failures(found)
        # Sorted, a folder comes before those inside it. Where stat is forbidden, a failure
        # to make one says nothing: it may well be there.
        refused = _failures(self._ask(Op.MKDIR, missing, NO_ATTRIBUTES))
        self.sync({posixpath.dirname(folder) for folder in missing.keys() - refused})
        return {
            folder: refused[folder]
            for folder in folders
            if folder in refused and isinstance(missing[folder], FileNotFoundError)
        }

    def create(self, contents: Mapping[str, bytes]) -> Failures:
        paths = list(contents)
        is_large = len(paths) > self._settings.open_files
        # OpenSSH syncs one file after another, but gives each channel a process of its own.
        further = self._further_sessions() if is_large and self._offers_fsync else []
        count = 1 + len(further)
        with ThreadPoolExecutor(count, "sftp") as threads:
            shares = [
                threads.submit(self._write, session, paths[first::count], contents)
                for first, session in enumerate(further, 1)
            ]
            failures = self._write(self._first_session, paths[::count], contents) if paths else {}
        return failures | {path: e for share in shares for path, e in share.result().items()}

    def rename(self, targets: Mapping[str, str]) -> Failures:
        requests = [(Op.RENAME, self._name(old) + self._name(new)) for old, new in targets.items()]
        return _failures(dict(zip(targets, self._exchange(requests), strict=True)))

    def remove(self, paths: Collection[str]) -> Failures:
        return _failures(self._ask(Op.REMOVE, paths))

    def sync(self, folders: Collection[str]) -> Failures:
        # The protocol has no word for this, but OpenSSH opens a folder like a file.
        if self._offers_fsync:
            for group in self._groups(folders):
                handles, _ = self._open(Op.OPEN, group, _FOR_READING)
                self._exchange([*map(_fsync, handles.values()), *_closes(handles)])
        return {}

    def close(self) -> None:
        if self._connection:
            self._connection.close()
        self._connection, self._session, self._further = None, None, None

    @property
    def _offers_fsync(self) -> bool:
        return self._session is not None and FSYNC in self._session.extensions

    @property
    def _first_session(self) -> SftpSession:
        if not self._session:
            raise Unreachable(f"There is no connection to {self._settings.host}.")
        return self._session

    def _exchange(self, requests: Iterable[Request]) -> list[Reply]:
        session = self._first_session
        return session.exchange(requests) if requests else []

    def _name(self, path: str) -> bytes:
        return string(encoded(posixpath.join(self._root, path) if path else self._root))

    def _groups(self, paths: Iterable[str]) -> Iterator[list[str]]:
        rest = iter(paths)
        while group := list(islice(rest, self._settings.open_files)):
            yield group

    def _further_sessions(self) -> list[SftpSession]:
        def open_one(connection: SshConnection) -> SftpSession | None:
            stream = connection.further_stream()
            return SftpSession(stream) if stream else None

        if self._further is None and self._connection:
            try:
                with ThreadPoolExecutor(self._channels, "sftp") as threads:
                    opened = threads.map(open_one, [self._connection] * (self._channels - 1))
                    self._further = [session for session in opened if session]
            except Unreachable:
                # A server may grant a channel and then not serve it. Nothing is written yet.
                self._channels = 1
                self.connect()
        return self._further or []

    def _write(
        self, session: SftpSession, paths: list[str], contents: Mapping[str, bytes]
    ) -> Failures:
        failures: Failures = {}
        for group in self._groups(paths):
            named = {self._name(path): path for path in group}
            failed = sftp_writing.write(session, {n: contents[path] for n, path in named.items()})
            failures |= {named[name]: error for name, error in failed.items()}
        return failures

    def _ask(self, op: Op, paths: Collection[str], rest: bytes = b"") -> dict[str, Reply]:
        replies = self._exchange([(op, self._name(path) + rest) for path in paths])
        return dict(zip(paths, replies, strict=True))

    def _open(
        self, op: Op, paths: Collection[str], how: bytes = b""
    ) -> tuple[dict[str, bytes], Failures]:
        replies = self._ask(op, paths, how)
        handles = {p: string(reply) for p, reply in replies.items() if isinstance(reply, bytes)}
        return handles, _failures(replies)

    def _close(self, handles: Mapping[str, bytes]) -> None:
        self._exchange(_closes(handles))

    def _download(
        self, handles: Mapping[str, bytes], sizes: Mapping[str, int]
    ) -> dict[str, bytes | OSError]:
        pieces: dict[str, dict[int, bytes]] = {path: {} for path in handles}
        failures = {}
        wanted = [
            (path, start, min(CHUNK, sizes[path] - start))
            for path in handles
            for start in range(0, sizes[path], CHUNK)
        ]
        while wanted:
            asked, wanted = wanted, []
            replies = self._exchange(
                (Op.READ, handles[path] + struct.pack(">QI", start, length))
                for path, start, length in asked
            )
            for (path, start, length), reply in zip(asked, replies, strict=True):
                if isinstance(reply, bytes) and reply:
                    pieces[path][start] = reply
                    if len(reply) < length:  # A server may send less than it was asked for.
                        wanted.append((path, start + len(reply), length - len(reply)))
                elif isinstance(reply, OSError) and not isinstance(reply, EndOfFile):
                    failures[path] = reply
        return {
            path: failures.get(path) or b"".join(found[start] for start in sorted(found))
            for path, found in pieces.items()
        }


def _fsync(handle: bytes) -> Request:
    return Op.EXTENDED, string(FSYNC) + handle


def _closes(handles: Mapping[str, bytes]) -> list[Request]:
    return [(Op.CLOSE, handle) for handle in handles.values()]


def _failures(replies: Mapping[str, Reply]) -> Failures:
    return {path: reply for path, reply in replies.items() if isinstance(reply, OSError)}
