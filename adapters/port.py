"""What a source and a destination do. Retries, batching and records belong to the gateway."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import datetime
from enum import Enum, auto
from typing import Protocol


class Unreachable(Exception):
    """The other side cannot be reached or stopped answering. Trying later may work."""


class Refused(Unreachable):
    """A person must act first: a host key, certificate, password or algorithm is not accepted."""


@dataclass(frozen=True)
class Bounce:
    """A mail server's report on a mail that it had accepted."""

    message_ids: tuple[str, ...]
    """The mails that it names, with their angle brackets."""
    is_final: bool
    """False for word of a delay or of a success."""
    detail: str
    """The recipients and their status codes, as far as it gives them."""


@dataclass(frozen=True)
class Arrival:
    """One file, mail or attachment, read from a source and still in its place there."""

    key: str
    """Names this very copy. It stays the same for as long as the copy lies there untouched."""
    name: str
    """As the sender named it. Data, never a path."""
    size: int
    content: bytes | None
    """None for a file over the size limit, which is left unread."""
    sender: str | None = None
    """A mail's From address, in lower case."""
    refusal: str | None = None
    """Why it must be kept without effect: too large, a malformed mail, a sender not allowed."""
    replayed: bool = False
    """The source lost its place and is reading old items again."""
    automatic: bool = False
    """A program sent this mail. Answering its sender could start a loop."""
    only_if_known: bool = False
    """The gateway stores it only if it recognises its kind: a mail, after its attachments."""
    bounce: Bounce | None = None


@dataclass(frozen=True)
class Batch:
    """Arrivals that are committed together, in name order or in the order of the mailbox."""

    arrivals: Sequence[Arrival]
    bookmark: str | None = None
    """Where to go on from. It is committed with the arrivals, and handed to the next `collect`."""
    obstacles: Sequence[str] = ()
    """One sentence for each item that is there and cannot be taken, such as an unreadable file."""


@dataclass(frozen=True)
class Receipt:
    """The gateway has committed this arrival. With `reasons`, it was rejected."""

    arrival: Arrival
    reasons: Sequence[str] = ()


class Source(Protocol):
    """Every method may raise `Unreachable`. One thread at a time calls them."""

    def connect(self) -> None:
        """Log in and make sure that the folder or mailbox exists. Also called after `close`."""

    def collect(self, bookmark: str | None, *, patient: bool) -> Iterator[Batch]:
        """What has come. A `patient` call waits out the quiet time of the files that it finds."""

    def acknowledge(self, receipts: Sequence[Receipt]) -> dict[str, str]:
        """Clear these away. Returns the cause, by key, for each that had to stay."""

    def close(self) -> None:
        """Never raises."""


@dataclass(frozen=True)
class Letter:
    """What a mail needs beyond the file. It is the same on every attempt."""

    subject: str
    body: str
    date: datetime
    message_id: str
    """With its angle brackets."""
    recipients: tuple[str, ...] = ()
    """The party's or staff's addresses, for a destination that names none of its own."""
    attach: bool = True
    """False where the body says it all."""
    html: str | None = None
    """An alternative to the plain body."""
    enclosures: tuple[tuple[str, bytes], ...] = ()
    """Further attachments by name, after the parcel's own."""


@dataclass(frozen=True)
class Parcel:
    """One attempt to deliver one file."""

    label: str
    """`<site>-<delivery>`: the same on every attempt."""
    attempt: int
    name: str
    """Safe as a file name."""
    content: bytes
    letter: Letter
    party: str | None = None
    """Fills `{party}` in a path."""
    settled_recipients: frozenset[str] = frozenset()
    """Addresses that an earlier attempt reached, or that were refused for good."""

    @property
    def temporary_name(self) -> str:
        return f".{self.label}-{self.attempt}.part"


class Result(Enum):
    DONE = auto()
    NOT_YET = auto()
    """It certainly has not reached the partner, and another try may work."""
    FAILED = auto()
    """It certainly has not reached the partner, and a person must act."""
    UNCERTAIN = auto()
    """The partner may or may not have it."""


@dataclass(frozen=True)
class Outcome:
    result: Result
    detail: str = ""
    reached: tuple[str, ...] = ()
    """Mail addresses that took it in this attempt, whatever became of the others."""
    refused: tuple[str, ...] = ()
    """Mail addresses that were refused for good in this attempt."""
    reply: bytes | None = None
    """A document that the partner answered with, which the gateway takes in as a message."""
    name_taken: bool = False
    """It FAILED because the partner has a file of this name, which may be this very file."""


class Destination(Protocol):
    """Delivers in two steps, and the gateway commits its intent between them.

    Each step answers with one outcome per parcel, in order, or raises `Unreachable` for the
    whole batch. One thread at a time calls the methods.
    """

    batch_size: int
    """1 where a crash in mid-batch would leave every parcel of the batch uncertain."""

    def connect(self) -> None:
        """Log in and send nothing. Also called after `close`."""

    def stage(self, parcels: Sequence[Parcel]) -> list[Outcome]:
        """Do all that the partner cannot see yet, and remove earlier attempts' temporary files."""

    def publish(self, parcels: Sequence[Parcel]) -> list[Outcome]:
        """Hand staged parcels over. Never overwrites, and never removes a temporary file.

        If it raises, the parcels stay staged, and `inquire` is asked about them.
        """

    def inquire(self, parcels: Sequence[Parcel]) -> list[Outcome]:
        """What became of parcels staged before a crash or a lost connection. Changes nothing.

        NOT_YET means still staged, so that `publish` may be called again. Do not stage it anew:
        the lost connection's request may yet be carried out, and only `publish` would notice.
        `content` is empty for a destination with OpenPGP, where it cannot be made a second time.
        """

    def discard(self, parcels: Sequence[Parcel]) -> None:
        """Remove the temporary files of all attempts. `content` is empty here."""

    def close(self) -> None:
        """Never raises."""
