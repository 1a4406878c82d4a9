"""What a procedure tells the engine: the kinds that it reads, those that it sends, its duties."""

from collections.abc import Callable, Collection, Iterable, Sequence
from dataclasses import dataclass
from datetime import date
from typing import Any, Generic, TypeVar

from gateway.engine.documents import Document
from gateway.engine.documents import Duplicate as Duplicate
from gateway.engine.status import Item
from gateway.engine.transaction import Transaction
from gateway.formats.problems import Problem, Rejected
from gateway.formats.reading import Reader

T = TypeVar("T")


@dataclass(frozen=True)
class Case:
    """One stored file before its procedure."""

    tx: Transaction
    message: int
    approved: bool = False
    has_waited: bool = False
    parties: frozenset[str] = frozenset()
    """Whom its source or its sender's address is tied to. Empty for our own staff and systems."""

    def note(self, text: str, *, party: str | None = None) -> None:
        """Puts a remark in the log. It is kept only if the file is accepted."""
        self.tx.log("noted", text, message=self.message, party=party)


class MustWait(Exception):
    """The file lacks master data, which the argument names. It is judged again when some comes."""


class NeedsApproval(MustWait):
    """The file takes effect only when a person approves it."""


class OtherKind(Rejected):
    """The file shares its format with this kind, and turns out to be another."""

    def __init__(self, kind: str, *problems: Problem) -> None:
        super().__init__(*problems)
        self.kind = kind


@dataclass(frozen=True)
class Incoming(Generic[T]):
    """A kind of file that comes in."""

    reader: Reader[T]
    accept: Callable[[Case, T], str] | None = None
    """Acts on the file and says what it did, or raises Rejected, Duplicate or MustWait."""
    forward: Callable[[T, str, bytes], Document] | None = None
    """For a ready-made file: what it goes out as, given its name and bytes."""
    hold: Callable[[Transaction, T], str | None] | None = None
    """Says why a person must approve a ready-made file. It is asked before `accept`."""
    rank: int = 9
    """Files that come together are judged by rank, so that master data goes first."""
    from_parties: bool = False
    """Whether a participant or BRP may send it. `accept` must then check `Case.parties`."""
    if_rejected: str = "Nothing in this file was used."

    @property
    def is_master_data(self) -> bool:
        return self.rank < 9


@dataclass(frozen=True)
class Mail:
    """How a document reads as a mail."""

    body: str
    html: str | None = None
    enclosures: tuple[tuple[str, bytes], ...] = ()
    attach: bool = True


def text_as_body(name: str, day: date | None, content: bytes) -> Mail:
    return Mail(content.decode(), attach=False)


@dataclass(frozen=True)
class Outgoing:
    """A kind of document that goes out."""

    kind: str
    address_of: Callable[[Transaction, str], str | None] | None = None
    """Finds a party's mail address. Set for the kinds in which each document is one party's."""
    main_destination: str | None = None
    """Set where one partner acts on the document, and the other routes carry mere copies."""
    as_mail: Callable[[str, date | None, bytes], Mail] | None = None
    """Given its name, day and bytes. By default it is an attachment under the usual letter."""
    moves_money: bool = False
    """A second sending is held for approval."""
    is_numbered: bool = False
    """Whether its key is a number of an invoice series, which no restore may repeat."""
    releasing: Callable[[Transaction, int], None] | None = None
    """Called with the message before staff let it go, or go again. It may raise NotPossible."""
    withdrawn: Callable[[Transaction, int], None] | None = None
    """Called with the message when staff have cancelled a document that never left."""


AnswerRejection = Callable[[Case, object, str], None]
"""Tells a party why its file was rejected, given the document if it could be read, and why."""


@dataclass(frozen=True)
class Procedure:
    incoming: Sequence[Incoming[Any]] = ()
    outgoing: Sequence[Outgoing] = ()
    duties: Sequence[Callable[[Transaction], None]] = ()
    """Each is called on every tick, and does whatever is due and not done."""
    parties_of_sender: Callable[[Transaction, str], frozenset[str]] | None = None
    replies: Collection[str] = ()
    """The incoming kinds that a destination may answer a delivery with."""
    answer_rejection: AnswerRejection | None = None
    papers: Incoming[Any] | None = None
    """Takes a party's file that no other kind knows, such as a scan."""
    status: Callable[[Transaction], Iterable[Item]] | None = None
    """What `status` shows of it, beyond obligations and alerts."""
    moves_money: bool = False
    """After a restore, its files wait until staff have said what the bank has."""
    invoice_series: Callable[[Transaction], Collection[str]] = lambda tx: ()
    """The series that it numbers invoices in, by `numbering.next_in`."""
    needs_payloads: Callable[[Transaction], Iterable[int]] | None = None
    """The messages that it may still have to read or enclose, however old they are."""
