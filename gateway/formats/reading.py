"""Recognises a file by its content and reads it into a typed document."""

import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import islice
from operator import attrgetter
from typing import Any, Generic, TypeVar, cast

from gateway.formats import xml
from gateway.formats.problems import Problem, Rejected
from gateway.resources import Resources

T = TypeVar("T")

MAX_BYTES = 256 * 2**20
_ENVELOPE_ELEMENTS = 200

_SIGNATURES = {
    b"%PDF-": "a PDF",
    b"PK\x03\x04": "a ZIP archive, or a document that is not a whole XLSX workbook",
    b"PK\x05\x06": "an empty ZIP archive",
    b"\x78\x9f\x3e\x22": "a winmail.dat, in which Outlook wraps the attachments of rich-text mail",
    b"\xd0\xcf\x11\xe0": "an old Office file (XLS, DOC) or a workbook with a password",
    b"\x1f\x8b": "a gzip archive",
    b"7z\xbc\xaf": "a 7-Zip archive",
    b"Rar!\x1a": "a RAR archive",
    b"\x89PNG": "a PNG image",
    b"\xff\xd8\xff": "a JPEG image",
    b"{\\rtf": "an RTF document",
    "<?xml".encode("cp037"): "XML in the encoding EBCDIC",
}
_CONTROL_BYTES = bytes([*range(9), *range(14, 26), *range(28, 32)])

OPENPGP = "an OpenPGP message"
_ARMOUR = re.compile(rb"(\xef\xbb\xbf)?\s{0,80}-----BEGIN PGP ")
# A first packet's tag and length, and then its version or method (RFC 4880, 4.2).
_NEW_LENGTH = rb"(?:[\x00-\xbf\xe0-\xfe]|[\xc0-\xdf].|\xff....)"
_PACKET = re.compile(
    rb"(?:[\x84\x88\x8c\x90].|[\x85\x89]..|[\xc1-\xc4]%b)[\x03-\x06]"  # a session key, a signature
    rb"|(?:\xa0.|\xa1..|\xa2....|\xa3|\xc8%b)[\x01-\x03]"  # compressed data
    rb"|[\xa8\xca]\x03PGP" % (_NEW_LENGTH, _NEW_LENGTH),
    re.DOTALL,
)

MAIL = "a mail"
_MAIL_HEADER = re.compile(rb"(?:From .*\n)?(?:[\w.-]+:.*\n(?:[ \t].*\n)*)+")
_MAIL_FIELD = re.compile(
    rb"(?im)^(?:(from|to):.*(?:\n[ \t].*)*@"
    rb"|(date|subject|received|message-id|mime-version|content-type):)"
)


@dataclass(frozen=True)
class File:
    """Bytes, with their parsed form made once for all the readers that look at them."""

    data: bytes
    resources: Resources
    _forms: dict[object, object] = field(
        default_factory=dict, init=False, repr=False, compare=False
    )

    @cached_property
    def root(self) -> xml.Element | None:
        """None unless the file is XML. Broken XML is rejected."""
        return xml.parse(self.data) if xml.looks_like_xml(self.data) else None

    def from_element(self, element: xml.Element) -> "File":
        """What a reader would match if this element were the root."""
        inner = File(self.data, self.resources)
        vars(inner)["root"] = element
        return inner

    def parsed(self, parse: Callable[[bytes], T]) -> T:
        """What `parse` makes of the bytes. It runs once, however many readers ask."""
        if parse not in self._forms:
            self._forms[parse] = parse(self.data)
        return cast(T, self._forms[parse])


@dataclass(frozen=True)
class Reading(Generic[T]):
    """A document, the figures that `inspect` shows, and the deviations that did not stop it."""

    document: T
    summary: Mapping[str, str | int | bool | None]
    notes: tuple[Problem, ...] = ()


@dataclass(frozen=True)
class Reader(Generic[T]):
    """One kind of file. `match` says how much a file looks like it, from 0 (not at all) to 1."""

    kind: str
    match: Callable[[File], float]
    read: Callable[[File], Reading[T]]
    streams: bool = False
    """Whether it does without `File.root`. Such readers are asked first."""


def recognise(file: File, readers: Iterable[Reader[Any]]) -> Reader[Any]:
    """The reader that the file's root element or header row points to."""
    if not file.data or file.data.isspace():
        raise Rejected(Problem("the file is empty"))
    readers = list(readers)
    if best := _best(file, readers):
        return best
    raise Rejected(_in_envelope(file, readers) or unrecognised(file))


def _best(file: File, readers: Iterable[Reader[Any]]) -> Reader[Any] | None:
    matches = []
    for reader in sorted(readers, key=attrgetter("streams"), reverse=True):
        # The first that is sure wins, which may spare the others a huge file's whole tree.
        if (score := reader.match(file)) >= 1:
            return reader
        matches.append((score, reader))
    score, best = max(matches, key=lambda match: match[0])
    return best if score else None


def _in_envelope(file: File, readers: Sequence[Reader[Any]]) -> Problem | None:
    """Taking a document out would change its bytes, and pass over what the envelope says of it."""
    if file.root is None:
        return None
    for element in islice(file.root.iterdescendants("{*}*"), _ENVELOPE_ELEMENTS):
        if len(element) and (reader := _best(file.from_element(element), readers)):
            return Problem(
                f"it is a file of the kind {reader.kind} inside the envelope "
                f"{xml.local_name(file.root)}; send the document alone",
                xml.place(element),
            )
    return None


def unrecognised(file: File) -> Problem:
    """Why no reader takes this file."""
    if file.root is not None:
        return Problem(f"no kind of file has the root element {file.root.tag!s}")
    what = binary_format(file.data)
    if what == MAIL:
        return Problem("it is a mail with no attachment and no known table in its body")
    if what == OPENPGP:
        return Problem(f"it is {what}; only a source with `openpgp` settings opens one, and once")
    if what:
        return Problem(f"it is {what}; send the data itself, as CSV, XLSX or XML")
    return Problem("it is not XML, and no row is the header of a known table")


def binary_format(data: bytes) -> str | None:
    """What a file is, in words, if it is not plain text. A raw mail is `MAIL`."""
    for signature, what in _SIGNATURES.items():
        if data.startswith(signature):
            return what
    if _ARMOUR.match(data) or _PACKET.match(data):
        return OPENPGP
    if _is_mail(data):
        return MAIL
    start = data[:1024]
    in_utf16 = abs(start[::2].count(0) - start[1::2].count(0)) > len(start) / 4
    if in_utf16 or start.startswith((b"\xff\xfe", b"\xfe\xff", b"\0\0\xfe\xff")):
        return None
    controls = len(start) - len(start.translate(None, _CONTROL_BYTES))
    return "binary data of an unknown format" if controls > len(start) / 20 else None


def _is_mail(data: bytes) -> bool:
    """A report's titles may read "Date:" and "Subject:" too, so those alone prove nothing."""
    header = _MAIL_HEADER.match(data, 0, 2**18)
    found = _MAIL_FIELD.findall(header[0]) if header else ()
    fields = {b"".join(names).lower() for names in found}
    return len(fields) > 1 and not fields <= {b"date", b"subject", b"received", b"to"}
