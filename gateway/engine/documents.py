"""What a document is, apart from the file that carries it, and whether we have met it before."""

import hashlib
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from datetime import date, datetime
from typing import NamedTuple, TypeVar

from sqlalchemy import select

from gateway.engine.schema import identities, payloads
from gateway.engine.transaction import Transaction, slices
from gateway.formats.problems import Problem, Rejected

T = TypeVar("T")


class Duplicate(Exception):
    """The file brings nothing new. The argument says what it repeats."""


@dataclass(frozen=True)
class Identity:
    """One version of one document. `title` names it for people, without the version."""

    kind: str
    key: str
    version: int
    fingerprint: str
    title: str

    @property
    def document(self) -> str:
        return document_key(self.kind, self.key)


@dataclass(frozen=True)
class Document:
    """A file that is ready to go out, and all that routing needs to know of it."""

    identity: Identity
    name: str
    content: bytes
    day: date | None = None
    party: str | None = None
    expires: datetime | None = None
    """From then on it must not leave, and its procedure recalls it."""
    revises: str | None = None
    """The document that this restates without a new version, and must leave in order with."""
    held: str | None = None
    """Why a person must approve it, whatever its routes say."""
    encloses: tuple[int, ...] = ()
    """The messages that are attached when it goes by mail."""


class Recorded(NamedTuple):
    fingerprint: str
    message: int


def identity_of(kind: str, key: str, version: int, title: str, content: bytes) -> Identity:
    """For a document that is the same only if its bytes are."""
    return Identity(kind, key, version, hashlib.sha256(content).hexdigest(), title)


def document_key(kind: str, key: str) -> str:
    return f"{kind} {key}"


def versions(tx: Transaction, documents: Iterable[str]) -> dict[str, dict[int, Recorded]]:
    """The recorded versions of at least these documents. Asking for many at once is faster."""
    known: dict[str, dict[int, Recorded]] = tx.memo.setdefault("identities", {})
    for missing in slices({document for document in documents if document not in known}):
        known.update((document, {}) for document in missing)
        for row in tx.execute(select(identities).where(identities.c.document.in_(missing))):
            known[row.document][row.version] = Recorded(row.fingerprint, row.message)
    return known


def latest(tx: Transaction, document: str) -> int | None:
    """The message that holds the highest version."""
    recorded = versions(tx, [document])[document]
    return recorded[max(recorded)].message if recorded else None


def twin_of(tx: Transaction, identity: Identity) -> int | None:
    """The message that brought the same content. Rejects a conflicting or stale version."""
    recorded = versions(tx, [identity.document])[identity.document]
    if same_version := recorded.get(identity.version):
        if same_version.fingerprint == identity.fingerprint:
            return same_version.message
        raise Rejected(
            Problem(
                f"conflict: {identity.title}, version {identity.version}, is already recorded "
                f"with other content, as message {same_version.message}"
            )
        )
    if recorded and (highest := max(recorded)) > identity.version:
        raise Rejected(
            Problem(
                f"stale: {identity.title}, version {identity.version}, is older than "
                f"version {highest}, which is message {recorded[highest].message}"
            )
        )
    return None


def unseen(tx: Transaction, parts: Mapping[Identity, T], what: str) -> dict[Identity, T]:
    """Those of a file's documents that are new. One stale or conflicting one rejects them all."""
    new, twins, problems = {}, set(), list[Problem]()
    for identity, part in parts.items():
        try:
            if twin := twin_of(tx, identity):
                twins.add(twin)
            else:
                new[identity] = part
        except Rejected as rejection:
            problems += rejection.problems
    if problems:
        raise Rejected(*problems)
    if not new:
        raise Duplicate(f"message {', '.join(map(str, sorted(twins)))} has the same {what}")
    return new


def record_once(tx: Transaction, kind: str, fingerprint: str, message: int) -> None:
    """For what is known by its content alone, since its senders reuse their ids."""
    identity = Identity(kind, fingerprint, 1, fingerprint, f"the {kind}")
    unseen(tx, {identity: None}, "content")
    record(tx, identity, message)


def record(tx: Transaction, identity: Identity, message: int) -> None:
    """The table's key, not `twin_of`, is what finally stops a second one."""
    recorded = versions(tx, [identity.document])[identity.document]
    recorded[identity.version] = Recorded(identity.fingerprint, message)
    tx.insert(
        identities,
        document=identity.document,
        version=identity.version,
        fingerprint=identity.fingerprint,
        message=message,
    )


def payload(tx: Transaction, message: int) -> bytes | None:
    return tx.execute(select(payloads.c.content).where(payloads.c.message == message)).scalar()
