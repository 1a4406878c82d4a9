"""Reads a ZIP archive without believing what it says of its sizes."""

import re
import struct
import zlib
from collections.abc import Iterator
from copy import copy
from io import BytesIO
from zipfile import ZIP_DEFLATED, ZIP_STORED, BadZipFile, ZipFile, ZipInfo

from gateway.formats.containers.allowance import TOO_MANY, Allowance, Member, PastLimit
from gateway.formats.problems import Problem, Rejected

# What zipfile raises depends on the damage; RuntimeError is a password or an unknown compression.
ZIP_ERRORS = (
    *(BadZipFile, zlib.error, struct.error, EOFError, OSError),
    *(LookupError, OverflowError, ValueError, RuntimeError),
)

_MAX_ENTRIES = 50_000
_CHUNK = 1 << 20
_DOCUMENT_PARTS = {"xl/workbook.xml", "[Content_Types].xml", "mimetype"}
_LITTER = re.compile(r"(^|/)(__MACOSX/|(\.DS_Store|Thumbs\.db|desktop\.ini)$)|/$")


def is_zip(data: bytes) -> bool:
    return data.startswith(b"PK\x03\x04")


def open_archive(data: bytes) -> ZipFile:
    # zipfile builds an object for each entry of the directory, and only then can they be counted.
    if data.count(b"PK\x01\x02") > _MAX_ENTRIES:
        raise PastLimit(TOO_MANY)
    return ZipFile(BytesIO(data))


def members(data: bytes, allowance: Allowance) -> list[Member] | None:
    """In name order. None for a document that is stored as a ZIP archive, such as an XLSX."""
    try:
        archive = open_archive(data)
        if not _DOCUMENT_PARTS.isdisjoint(archive.namelist()):
            return None
        entries = [entry for entry in archive.infolist() if not _LITTER.search(entry.filename)]
        allowance.spend(sum(entry.file_size for entry in entries), len(entries))
        entries.sort(key=lambda entry: entry.filename)
        return [Member(entry.filename, _content(archive, entry)) for entry in entries]
    except ZIP_ERRORS as error:
        cause = f"it is a ZIP archive that is damaged or cut short ({str(error)[:200]})"
        raise Rejected(Problem(f"{cause}; send it again")) from None


def unpacked_size(document: bytes) -> int:
    return sum(entry.file_size for entry in open_archive(document).infolist())


def chunks(archive: ZipFile, entry: ZipInfo) -> Iterator[bytes]:
    """Raises one of `ZIP_ERRORS` as soon as the entry proves to be other than it claims."""
    if entry.flag_bits & 1:
        raise Rejected(Problem("it is a ZIP archive with a password; send it without one"))
    # zipfile cannot limit what one read of the other methods unpacks to.
    if entry.compress_type not in (ZIP_STORED, ZIP_DEFLATED):
        raise Rejected(Problem("it is a ZIP archive of an unusual method; pack it with Deflate"))
    # Left alone, zipfile would stop at the stated size, and hide that more follows.
    probe = copy(entry)
    probe.file_size += 1
    size = 0
    with archive.open(probe) as stream:
        while chunk := stream.read(_CHUNK):
            size += len(chunk)
            yield chunk
    if size != entry.file_size:
        raise BadZipFile(f"{entry.filename} does not have its stated size")


def _content(archive: ZipFile, entry: ZipInfo) -> bytes:
    content = BytesIO()
    content.writelines(chunks(archive, entry))
    return content.getvalue()
