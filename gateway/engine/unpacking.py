"""Finds the files inside what a source brought: an OpenPGP message, a ZIP, a winmail.dat, a mail.

The limits hold for the whole, and nothing is read as a document until all of it is within them.
"""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

from adapters.openpgp_settings import OpeningSettings
from adapters.port import Unreachable
from gateway.engine.faults import cause_of
from gateway.formats.containers import tnef, zip_archive
from gateway.formats.containers.allowance import (
    MAX_DEPTH,
    TOO_DEEP,
    TOO_LARGE,
    Allowance,
    Member,
    PastLimit,
)
from gateway.formats.problems import Problem, Rejected, printable
from gateway.formats.reading import MAIL, OPENPGP, binary_format

if TYPE_CHECKING:
    from adapters.openpgp_opening import Opener

_LONGEST_NAME = 255
_SEALED_SUFFIX = re.compile(r"(?<=.)\.(pgp|gpg|asc)$", re.IGNORECASE)


@dataclass(frozen=True)
class Piece:
    """A file, and the files inside it."""

    name: str
    content: bytes
    container: str | None = None
    """Its kind, if it is one: openpgp, zip, winmail.dat or mail."""
    inside: Sequence["Piece"] = ()
    proof: str = ""
    """What OpenPGP has shown of all that is inside."""
    rejection: Rejected | None = None
    lack: Problem | None = None
    """Set where the source demands OpenPGP, and none covers this file."""
    only_if_known: bool = False
    """A mail that counts only if its body holds something known, such as a table."""


class Unpacker:
    """Raises `Refused` where our own keys are at fault, and not the file."""

    def __init__(self, openpgp: OpeningSettings | None = None) -> None:
        self._opener: Opener | None = None
        self._lack: Problem | None = None
        if openpgp:
            from adapters import openpgp_opening

            self._opener = openpgp_opening.Opener(openpgp)
            demand = "signed" if openpgp.signers else "encrypted"
            self._lack = Problem(f"it is not {demand} with OpenPGP, and its source demands that")

    def unpack(self, name: str, content: bytes) -> Piece:
        piece = Piece(name, content, lack=self._lack)
        try:
            return self._unpack(piece, Allowance(), 0)
        except PastLimit as limit:
            # Not the error itself, whose traceback would keep all that was unpacked alive.
            rejection = Rejected(*limit.problems)
            return replace(piece, container=self._container(piece), rejection=rejection)

    def mail_body(self, name: str, raw: bytes) -> Piece:
        """A mail whose attachments its source has taken out already."""
        return Piece(name, raw, lack=self._lack, only_if_known=True)

    def _container(self, piece: Piece) -> str | None:
        if piece.content.startswith(b"<"):
            return None
        if zip_archive.is_zip(piece.content):
            return "zip"
        if tnef.is_tnef(piece.content):
            return "winmail.dat"
        what = binary_format(piece.content)
        return "mail" if what == MAIL else "openpgp" if what == OPENPGP and piece.lack else None

    def _unpack(self, piece: Piece, allowance: Allowance, depth: int) -> Piece:
        container = None if piece.only_if_known else self._container(piece)
        if container is None:
            return piece
        ways: dict[str, Callable[[Piece, Allowance], Piece | None]] = {
            "zip": _open_zip,
            "winmail.dat": _open_tnef,
            "mail": _open_mail,
            "openpgp": self._open_seal,
        }
        try:
            opened = ways[container](piece, allowance)
        except (PastLimit, Unreachable):
            raise
        except Exception as error:
            return replace(piece, container=container, rejection=Rejected(Problem(cause_of(error))))
        if opened is None:
            if depth and container == "zip":
                allowance.spend(zip_archive.unpacked_size(piece.content), files=0)
            return piece
        if depth == MAX_DEPTH:
            raise PastLimit(TOO_DEEP)
        inside = [self._unpack(inner, allowance, depth + 1) for inner in opened.inside]
        return replace(opened, container=container, inside=inside)

    def _open_seal(self, piece: Piece, allowance: Allowance) -> Piece:
        from adapters.openpgp_opening import TooLarge, Untrusted

        assert self._opener
        try:
            opened = self._opener.open(piece.content, allowance.size)
        except TooLarge:
            raise PastLimit(TOO_LARGE) from None
        except Untrusted as fault:
            raise Rejected(Problem(str(fault))) from None
        allowance.spend(len(opened.content))
        # Not the name that the message gives itself, which no signature covers.
        plain = Piece(_SEALED_SUFFIX.sub("", piece.name), opened.content)
        return replace(piece, inside=[plain], proof=opened.proof)


def _open_zip(piece: Piece, allowance: Allowance) -> Piece | None:
    members = zip_archive.members(piece.content, allowance)
    return None if members is None else _holding(piece, members)


def _open_tnef(piece: Piece, allowance: Allowance) -> Piece:
    return _holding(piece, tnef.members(piece.content, allowance))


def _open_mail(piece: Piece, allowance: Allowance) -> Piece | None:
    """Its headers count for nothing: only the source can tell who sent a file."""
    from adapters.mail_reading import read_mail

    mail = read_mail(piece.content)
    if mail.flaw:
        raise Rejected(Problem(f"it is a malformed mail: {mail.flaw}"))
    files = [Member(file.name, file.content) for file in mail.attachments]
    if not (files or mail.forwarded):
        return None
    contents = [*(file.content for file in files), *mail.forwarded]
    allowance.spend(sum(map(len, contents)), len(contents))
    bodies = [
        Piece(f"forwarded-{number}.eml", raw, lack=piece.lack, only_if_known=True)
        for number, raw in enumerate(mail.forwarded, 1)
    ]
    return replace(piece, inside=[*_holding(piece, files).inside, *bodies])


def _holding(piece: Piece, members: Sequence[Member]) -> Piece:
    inside = [
        Piece(printable(member.name[-_LONGEST_NAME:]), member.content, lack=piece.lack)
        for member in members
    ]
    return replace(piece, inside=inside)
