"""Speaks version 3 of SFTP (draft-ietf-secsh-filexfer-02), with many requests in flight.

Paramiko's client waits for each reply in turn, and drops the errors of writes and closes.
"""

import errno
import struct
from collections.abc import Iterable
from dataclasses import dataclass
from enum import IntEnum

from adapters.filesystem import Entry, FileType
from adapters.ssh import WINDOW, SshStream

CHUNK = 32768
"""The most data in one read or write that every server must accept."""

FSYNC = b"fsync@openssh.com"
NO_ATTRIBUTES = bytes(4)
NOT_ALLOWED = (errno.EACCES, errno.EOPNOTSUPP)

# All the replies that are due fit into our window, with room to spare. So the server never stops
# reading because it cannot write, while we wait to write and do not read.
_IN_FLIGHT = WINDOW // CHUNK // 2
_SEND_AT = 1 << 16
_LONGEST_REPLY = 1 << 22

_OK, _EOF = 0, 1
_ERRNO = {2: errno.ENOENT, 3: errno.EACCES, 8: errno.EOPNOTSUPP}
_SIZE, _OWNER, _PERMISSIONS, _TIMES, _EXTENSIONS = 1, 2, 4, 8, 0x80000000
_HEADER = struct.Struct(">IBI")


class Op(IntEnum):
    INIT = 1
    VERSION = 2
    OPEN = 3
    CLOSE = 4
    READ = 5
    WRITE = 6
    LSTAT = 7
    FSTAT = 8
    OPENDIR = 11
    READDIR = 12
    REMOVE = 13
    MKDIR = 14
    STAT = 17
    RENAME = 18
    STATUS = 101
    HANDLE = 102
    DATA = 103
    NAME = 104
    ATTRS = 105
    EXTENDED = 200


Request = tuple[Op, bytes]


def string(value: bytes) -> bytes:
    return len(value).to_bytes(4) + value


class _Fields:
    """Reads a packet's fields in turn."""

    def __init__(self, data: bytes) -> None:
        self._data = data
        self._position = 0

    def __bool__(self) -> bool:
        return self._position < len(self._data)

    def take(self, length: int) -> bytes:
        start, self._position = self._position, self._position + length
        if self._position > len(self._data):
            raise ValueError("the server sent a packet that is cut short")
        return self._data[start : self._position]

    def number(self, length: int = 4) -> int:
        return int.from_bytes(self.take(length))

    def string(self) -> bytes:
        return self.take(self.number())

    def attributes(self) -> Entry:
        """A file that comes without its size or type counts as neither regular nor a folder."""
        flags = self.number()
        size = self.number(8) if flags & _SIZE else -1
        self.take(8 if flags & _OWNER else 0)
        file_type = FileType.of(self.number() if flags & _PERMISSIONS else 0)
        _accessed, modified = (self.number(), self.number()) if flags & _TIMES else (0, 0)
        for _ in range(2 * self.number() if flags & _EXTENSIONS else 0):
            self.string()
        if size < 0 and file_type is FileType.REGULAR:
            file_type = FileType.OTHER
        return Entry(file_type, size, modified)


@dataclass(frozen=True)
class Names:
    entries: dict[bytes, Entry]


class EndOfFile(OSError):
    pass


Reply = bytes | Entry | Names | OSError | None
"""A handle or data, attributes, part of a listing, a refusal, or plain success."""

_EXPECTED = {
    Op.OPEN: Op.HANDLE,
    Op.OPENDIR: Op.HANDLE,
    Op.READ: Op.DATA,
    Op.READDIR: Op.NAME,
    Op.LSTAT: Op.ATTRS,
    Op.FSTAT: Op.ATTRS,
    Op.STAT: Op.ATTRS,
}


def _reply(asked: Op, op: int, fields: _Fields) -> Reply:
    if op == Op.STATUS and (code := fields.number()) != _OK:
        text = fields.string().decode("utf-8", "replace") if fields else f"Status {code}"
        return EndOfFile(text) if code == _EOF else OSError(_ERRNO.get(code, errno.EIO), text)
    if op != _EXPECTED.get(asked, Op.STATUS):
        raise ValueError(f"the server answered {asked.name} with a packet of type {op}")
    if op in (Op.HANDLE, Op.DATA):
        return fields.string()
    if op == Op.ATTRS:
        return fields.attributes()
    if op == Op.NAME:
        entries = {}
        for _ in range(fields.number()):
            name, _long_name = fields.string(), fields.string()
            entries[name] = fields.attributes()
        return Names(entries)
    return None


class SftpSession:
    def __init__(self, stream: SshStream) -> None:
        self._stream = stream
        self._received = bytearray()
        self.extensions: set[bytes] = set()
        with stream.guarded():
            stream.send(_HEADER.pack(5, Op.INIT, 3))
            op, version, fields = self._next_packet()
            if (op, version) != (Op.VERSION, 3):
                raise ValueError("the server does not speak version 3 of SFTP")
            while fields:
                name, _version = fields.string(), fields.string()
                self.extensions.add(name)

    def exchange(self, requests: Iterable[Request]) -> list[Reply]:
        """One reply for each request, in order. Requests on one file are carried out in order."""
        replies: list[Reply] = []
        awaited: dict[int, Op] = {}
        unsent = bytearray()

        def flush_and_await(at_most: int) -> None:
            self._stream.send(bytes(unsent))
            unsent.clear()
            while len(awaited) > at_most:
                op, number, fields = self._next_packet()
                if number not in awaited:
                    raise ValueError("the server answered a request that was not made")
                replies[number] = _reply(awaited.pop(number), op, fields)

        with self._stream.guarded():
            for number, (op, body) in enumerate(requests):
                unsent += _HEADER.pack(len(body) + 5, op, number)
                unsent += body
                awaited[number] = op
                replies.append(None)
                if len(awaited) == _IN_FLIGHT:
                    flush_and_await(_IN_FLIGHT // 2)
                elif len(unsent) >= _SEND_AT:
                    flush_and_await(_IN_FLIGHT)
            flush_and_await(0)
        return replies

    def _next_packet(self) -> tuple[int, int, _Fields]:
        self._fill(_HEADER.size)
        length, op, number = _HEADER.unpack_from(self._received)
        if not 5 <= length <= _LONGEST_REPLY:
            raise ValueError("the server sent something other than SFTP")
        self._fill(4 + length)
        body = bytes(self._received[_HEADER.size : 4 + length])
        del self._received[: 4 + length]
        return op, number, _Fields(body)

    def _fill(self, length: int) -> None:
        while len(self._received) < length:
            self._received += self._stream.receive()
