"""Reads the attachments out of a winmail.dat, as [MS-OXTNEF] lays it out."""

import struct
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field

from gateway.formats.containers.allowance import Allowance, Member, PastLimit
from gateway.formats.problems import Problem, Rejected

_SIGNATURE = b"\x78\x9f\x3e\x22"
_SHORTEST_ATTRIBUTE = 11
_MAX_FIELDS = 500_000

_CODE_PAGE, _NEW_ATTACHMENT, _TITLE, _DATA, _PROPERTIES = 0x9007, 0x9002, 0x8010, 0x800F, 0x9005
_DATA_PROPERTY, _LONG_NAME, _HIDDEN, _FIRST_NAMED = 0x3701, 0x3707, 0x7FFE, 0x8000
_BOOLEAN, _OBJECT, _STRING, _UNICODE, _BINARY, _MULTIPLE = 0x0B, 0x0D, 0x1E, 0x1F, 0x102, 0x1000
_FIXED_SIZES = {
    **dict.fromkeys([0x01, 0x02, 0x03, 0x04, 0x0A, _BOOLEAN], 4),
    **dict.fromkeys([0x05, 0x06, 0x07, 0x14, 0x40], 8),
    0x48: 16,
}
_GUID_SIZE = 16


class _Damaged(Exception):
    pass


class _Cursor:
    def __init__(self, data: memoryview, fields: Iterator[int]) -> None:
        """`fields` runs out when the whole file has taken too many steps to read."""
        self._data = data
        self._fields = fields

    def __len__(self) -> int:
        return len(self._data)

    def over(self, data: memoryview) -> "_Cursor":
        return _Cursor(data, self._fields)

    def take(self, size: int) -> memoryview:
        if next(self._fields, None) is None:
            raise PastLimit(Problem(f"it has more than the limit of {_MAX_FIELDS:,} fields"))
        if size > len(self._data):
            raise _Damaged("it is cut short")
        taken, self._data = self._data[:size], self._data[size:]
        return taken

    def number(self, size: int) -> int:
        return int.from_bytes(self.take(size), "little")

    def padded(self) -> memoryview:
        """A value that follows its length, and is filled up to a multiple of four bytes."""
        size = self.number(4)
        return self.take(size + -size % 4)[:size]


@dataclass
class _Attachment:
    attributes: dict[int, memoryview] = field(default_factory=dict)
    properties: dict[int, tuple[int, memoryview]] = field(default_factory=dict)

    @property
    def content(self) -> memoryview:
        kind, value = self.properties.get(_DATA_PROPERTY, (None, memoryview(b"")))
        if kind == _OBJECT:
            return value[_GUID_SIZE:]  # An attached mail, which is a winmail.dat in turn.
        return value or self.attributes.get(_DATA, value)

    @property
    def is_inline_image(self) -> bool:
        hidden = any(self.properties.get(_HIDDEN, (None, b""))[1])
        return hidden and bytes(self.content[:4]).startswith((b"\x89PNG", b"\xff\xd8\xff", b"GIF8"))

    def name(self, code_page: int) -> str:
        kind, name = self.properties.get(_LONG_NAME, (_STRING, self.attributes.get(_TITLE, b"")))
        with suppress(LookupError):
            return _text(name, "utf-16-le" if kind == _UNICODE else f"cp{code_page}")
        return _text(name, "cp1252")


def is_tnef(data: bytes) -> bool:
    return data.startswith(_SIGNATURE)


def members(data: bytes, allowance: Allowance) -> list[Member]:
    """In name order."""
    try:
        attachments, code_page = _read(data, allowance)
    except _Damaged as damage:
        raise Rejected(Problem(f"it is a winmail.dat, and {damage}; send it again")) from None
    files = [attachment for attachment in attachments if not attachment.is_inline_image]
    allowance.spend(sum(len(file.content) for file in files), files=0)
    found = (
        Member(file.name(code_page) or f"attachment-{number}", bytes(file.content))
        for number, file in enumerate(files, 1)
    )
    return sorted(found, key=lambda member: member.name)


def _read(data: bytes, allowance: Allowance) -> tuple[list[_Attachment], int]:
    stream = _Cursor(memoryview(data), iter(range(_MAX_FIELDS)))
    stream.take(len(_SIGNATURE) + 2)
    attachments: list[_Attachment] = []
    code_page = 1252
    while len(stream) >= _SHORTEST_ATTRIBUTE:
        _level, attribute, _type, size = struct.unpack("<BHHI", stream.take(9))
        value, checksum = stream.take(size), stream.number(2)
        if attribute in (_DATA, _PROPERTIES) and sum(value) & 0xFFFF != checksum:
            raise _Damaged("the checksum of an attachment is wrong")
        if attribute == _CODE_PAGE:
            code_page = stream.over(value).number(4)
        elif attribute == _NEW_ATTACHMENT:
            allowance.spend(0)
            attachments.append(_Attachment())
        elif attribute in (_TITLE, _DATA, _PROPERTIES) and not attachments:
            raise _Damaged("an attachment in it has no beginning")
        elif attribute == _PROPERTIES:
            attachments[-1].properties = dict(_properties(stream.over(value)))
        elif attribute in (_TITLE, _DATA):
            attachments[-1].attributes[attribute] = value
    # Some mail servers add a line end.
    if bytes(stream.take(len(stream))).strip(b"\r\n\0"):
        raise _Damaged("it is cut short")
    return attachments, code_page


def _properties(stream: _Cursor) -> Iterator[tuple[int, tuple[int, memoryview]]]:
    for _ in range(stream.number(4)):
        declared, tag = stream.number(2), stream.number(2)
        if tag >= _FIRST_NAMED:
            stream.take(_GUID_SIZE)
            if stream.number(4):
                stream.padded()
            else:
                stream.take(4)
        kind = declared & ~_MULTIPLE
        varies = kind in (_OBJECT, _STRING, _UNICODE, _BINARY)
        if not varies and kind not in _FIXED_SIZES:
            raise _Damaged(f"a property in it has the unknown type {kind:#x}")
        for _ in range(stream.number(4) if varies or declared & _MULTIPLE else 1):
            yield tag, (kind, stream.padded() if varies else stream.take(_FIXED_SIZES[kind]))


def _text(value: memoryview | bytes, encoding: str) -> str:
    return bytes(value[:1024]).decode(encoding, "replace").partition("\0")[0].strip()
