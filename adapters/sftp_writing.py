"""Writes and syncs new files over one SFTP channel, in two round trips."""

from collections.abc import Iterator, Mapping

from adapters.filesystem import Entry
from adapters.sftp_protocol import (
    CHUNK,
    FSYNC,
    NO_ATTRIBUTES,
    NOT_ALLOWED,
    Op,
    Reply,
    Request,
    SftpSession,
    string,
)

_AS_A_NEW_FILE = (0x02 | 0x08 | 0x20).to_bytes(4) + NO_ATTRIBUTES  # write, create, exclusive


def write(session: SftpSession, contents: Mapping[bytes, bytes]) -> dict[bytes, OSError]:
    """Both are by name, as a request gives it. A file that cannot be finished is removed."""
    opened = session.exchange((Op.OPEN, name + _AS_A_NEW_FILE) for name in contents)
    replies = dict(zip(contents, opened, strict=True))
    handles = {name: string(reply) for name, reply in replies.items() if isinstance(reply, bytes)}
    if unfinished := _upload(session, handles, contents):
        session.exchange((Op.REMOVE, name) for name in unfinished)
    return unfinished | {name: r for name, r in replies.items() if isinstance(r, OSError)}


def _upload(
    session: SftpSession, handles: Mapping[bytes, bytes], contents: Mapping[bytes, bytes]
) -> dict[bytes, OSError]:
    asked: list[tuple[bytes, Op]] = []

    def requests() -> Iterator[Request]:
        for name, handle in handles.items():
            for start in range(0, len(contents[name]), CHUNK):
                asked.append((name, Op.WRITE))
                chunk = contents[name][start : start + CHUNK]
                yield Op.WRITE, handle + start.to_bytes(8) + string(chunk)
        # Step by step, not file by file: quick replies then come many to a packet.
        syncing = [(Op.EXTENDED, string(FSYNC))] if FSYNC in session.extensions else []
        for op, extension in (*syncing, (Op.FSTAT, b""), (Op.CLOSE, b"")):
            for name, handle in handles.items():
                asked.append((name, op))
                yield op, extension + handle

    replies = session.exchange(requests())
    failures: dict[bytes, OSError] = {}
    for (name, op), reply in zip(asked, replies, strict=True):
        if error := _upload_error(op, reply, len(contents[name])):
            failures.setdefault(name, error)
    return failures


def _upload_error(op: Op, reply: Reply, size: int) -> OSError | None:
    if isinstance(reply, Entry) and reply.size not in (size, -1):
        return OSError(f"the server holds {reply.size} of its {size} bytes")
    if not isinstance(reply, OSError) or op is Op.FSTAT:
        return None
    if op is Op.EXTENDED and reply.errno in NOT_ALLOWED:
        return None
    step = {Op.WRITE: "write", Op.EXTENDED: "sync", Op.CLOSE: "close"}[op]
    return OSError(reply.errno, f"the server could not {step} it ({reply.strerror})")
