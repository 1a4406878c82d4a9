"""Recognises a scan or a signed form: a file that only a person can read."""

import hashlib
from dataclasses import dataclass

from gateway.formats.reading import File, Reader, Reading

_STARTS = b"%PDF-", b"\x89PNG", b"\xff\xd8\xff", b"II*\0", b"MM\0*"


@dataclass(frozen=True)
class Paper:
    content: bytes

    @property
    def fingerprint(self) -> str:
        return hashlib.sha256(self.content).hexdigest()


def _match(file: File) -> float:
    return float(file.data.startswith(_STARTS))


PAPERS: Reader[Paper] = Reader("paper", _match, lambda file: Reading(Paper(file.data), {}))
