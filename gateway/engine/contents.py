"""Examines a file with all that is inside it. Each file is a message, and is judged alone."""

import hashlib
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

from gateway.engine.judging import Examined, Judge, Verdict
from gateway.engine.procedure import Incoming
from gateway.engine.schema import MessageState, messages
from gateway.engine.transaction import Transaction
from gateway.engine.unpacking import Piece
from gateway.formats.problems import Problem, Rejected
from gateway.formats.reading import Reader, Reading

_EMPTY = Problem("it holds no file; send the data itself, as CSV, XLSX or XML")
_OTHERS = "Each file inside was judged alone: send again only those named here."


@dataclass(frozen=True)
class Contents:
    examined: Examined
    content: bytes | None
    sha256: str | None
    inside: Sequence["Contents"] = ()
    is_wrapping: bool = False
    """It is kept as evidence, and has no effect of its own."""
    is_untrusted: bool = False
    """Its source demands OpenPGP, and none covers it."""

    @classmethod
    def of(
        cls, examined: Examined, content: bytes | None, inside: Sequence["Contents"] = ()
    ) -> "Contents":
        sha256 = None if content is None else hashlib.sha256(content).hexdigest()
        return cls(examined, content, sha256, inside)

    def all(self) -> Iterator["Contents"]:
        yield self
        for inner in self.inside:
            yield from inner.all()


def examine(judge: Judge, piece: Piece, allowed: Collection[str] | None) -> Contents | None:
    """None for a mail that counts only if its body holds something known, and it does not."""
    name, content = piece.name, piece.content
    if piece.container and piece.rejection:
        wrapping = replace(_wrapping(piece, piece.container, 0), rejection=piece.rejection)
        return replace(Contents.of(replace(wrapping, reading=None), content), is_wrapping=True)
    inside = [found for inner in piece.inside if (found := examine(judge, inner, allowed))]
    if piece.container in (None, "mail"):
        if piece.lack and not (piece.container or piece.only_if_known):
            refused = Contents.of(Examined(name, rejection=Rejected(piece.lack)), content)
            return replace(refused, is_untrusted=True)
        examined = judge.examine(name, content, allowed)
        if examined.incoming and piece.lack:
            examined = replace(examined.refused(piece.lack.cause), reading=None)
        if examined.incoming or not (piece.container or piece.only_if_known):
            return Contents.of(examined, content, inside)
    if not piece.container:
        return None
    wrapping = _wrapping(piece, piece.container, len(inside))
    if not inside:
        wrapping = replace(wrapping, reading=None, rejection=Rejected(_EMPTY))
    return replace(Contents.of(wrapping, content, inside), is_wrapping=True)


def _wrapping(piece: Piece, kind: str, files: int) -> Examined:
    holds = f"it is {piece.proof}" if piece.proof else f"it holds {files} file{'s' * (files != 1)}"
    reading = Reading(holds, {"files": files})
    reader = Reader(kind, match=lambda _: 0, read=lambda _: reading)
    return Examined(piece.name, Incoming(reader, lambda _, said: said, from_parties=True), reading)


def note_rejections(
    tx: Transaction, container: int, inside: Sequence[int], verdicts: Mapping[int, Verdict]
) -> Verdict:
    """Gives a container the reasons of the files rejected inside it, for its source to show."""
    verdict = verdicts[container]
    rejected = [m for m in inside if verdicts[m].state == MessageState.REJECTED]
    if not rejected:
        return verdict
    reasons = [verdict.reason, *(verdicts[message].reason for message in rejected), _OTHERS]
    reason = "\n".join(filter(None, reasons))
    if verdict.state in (MessageState.ACCEPTED, MessageState.REJECTED):
        tx.change(messages, container, reason=reason)
    return replace(verdict, state=MessageState.REJECTED, reason=reason)
