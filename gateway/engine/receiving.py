"""Stores a file that has come in, before it is judged."""

import hashlib

from gateway.engine.judging import Examined, Judge, Verdict
from gateway.engine.schema import MessageState, messages, payloads
from gateway.engine.transaction import Transaction
from gateway.errors import NotPossible
from gateway.formats.problems import printable


def store(
    tx: Transaction,
    file: Examined,
    content: bytes | None,
    *,
    size: int,
    sha256: str | None,
    source: str,
    sender: str | None = None,
    container: int | None = None,
) -> int:
    sender = sender and printable(sender)
    message = tx.insert(
        messages,
        time=tx.now,
        direction="in",
        kind=file.kind,
        name=file.name,
        size=size,
        sha256=sha256,
        state=MessageState.WAITING,
        source=source,
        sender=sender,
        parties=sorted(file.parties) or None,
        unanswerable=not file.may_be_answered,
        cause=container,
    )
    if content is not None:
        tx.insert(payloads, message=message, content=content)
    origin = f"{source}, sent by {sender}" if sender else source
    origin += f", inside message {container}" if container else ""
    text = f"Received {file.name} ({file.kind}, {size} bytes) from {origin}."
    tx.log("received", text, message=message, party=file.party, sha256=sha256)
    return message


def hand_in(
    tx: Transaction, judge: Judge, file: Examined, content: bytes, source: str
) -> tuple[int, Verdict]:
    """Stores and judges a file that is examined already."""
    sha256 = hashlib.sha256(content).hexdigest()
    message = store(tx, file, content, size=len(content), sha256=sha256, source=source)
    return message, judge.judge(tx, {message: file})[message]


def take_paper(
    tx: Transaction, judge: Judge, name: str, content: bytes, party: str, source: str = "command"
) -> int:
    """Stores a party's scan or signed form that a person hands in, and returns its message."""
    file = judge.as_paper(Examined(printable(name), parties=frozenset([party])), content)
    if file.incoming is None:
        raise NotPossible("That file is neither a PDF nor a picture.")
    message, verdict = hand_in(tx, judge, file, content, source)
    if verdict.state != MessageState.ACCEPTED:
        raise NotPossible(verdict.text)
    return message


def take(
    tx: Transaction, judge: Judge, name: str, content: bytes, source: str, kinds: set[str]
) -> Verdict:
    """Stores and judges a small file that no source brought, such as a server's reply."""
    return hand_in(tx, judge, judge.examine(name, content, kinds), content, source)[1]
