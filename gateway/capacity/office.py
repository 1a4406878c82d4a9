"""Sends letters and documents in the Allocation Office's name."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from datetime import date

from gateway.calendar import local_text, market_date, utc_text
from gateway.capacity.sessions import Session
from gateway.capacity.settings import AllocationOffice
from gateway.engine import documents
from gateway.engine.documents import Document, identity_of
from gateway.engine.names import file_name
from gateway.engine.transaction import Transaction
from gateway.parties import register
from gateway.parties.desk import Desk, letter

MARKET = "capacity"
ANNOUNCEMENT = "capacity-announcement"
RECEIPT = "capacity-receipt"
BRP_RECEIPT = "brp-capacity-receipt"


@dataclass(frozen=True)
class Letter:
    """`title` is the subject of its mail. `details` are lines that need no translation."""

    title: str
    romanian: str
    english: str
    details: Sequence[str] = ()


def market_day(tx: Transaction) -> date:
    return market_date(tx.now)


def is_participant(tx: Transaction, code: str) -> bool:
    return code in register.history(tx, register.participants)


def is_member(tx: Transaction, code: str, day: date) -> bool:
    participant = register.participant_on(tx, code, day)
    return participant is not None and MARKET in participant.markets


@dataclass(frozen=True)
class Office:
    settings: AllocationOffice
    desk: Desk

    def receipt(self, tx: Transaction, party: str, words: Letter, cause: int | None) -> None:
        """Goes the way of the party's documents, to the participant or the BRP."""
        kind = RECEIPT if is_participant(tx, party) else BRP_RECEIPT
        self._post(tx, kind, party, words, cause)

    def notify(
        self,
        tx: Transaction,
        participant: str,
        words: Letter,
        cause: int | None = None,
        obligation: int | None = None,
    ) -> int:
        key, text = _next_key(tx), self._text(tx, words)
        return self.desk.notify(
            tx, participant, key, words.title, text, cause=cause, obligation=obligation
        )

    def announce(
        self, tx: Transaction, words: Letter, to: Iterable[str], cause: int | None = None
    ) -> None:
        """Publishes it, and mails it to these participants."""
        self._post(tx, ANNOUNCEMENT, None, words, cause)
        for participant in sorted(to):
            self.notify(tx, participant, words, cause)

    def issue(
        self,
        tx: Transaction,
        kind: str,
        session: Session,
        what: str,
        write: Callable[[int], bytes],
        *,
        cause: int,
        party: str | None = None,
        part: str | None = None,
        suffix: str = "xml",
        obligation: int | None = None,
    ) -> None:
        """The next version of one of a session's documents. `write` is given its number."""
        key = "_".join(filter(None, [f"s{session.number}", party, part]))
        document = documents.document_key(kind, f"{session.day} {key}")
        version = max(documents.versions(tx, [document])[document], default=0) + 1
        content = write(version)
        identity = identity_of(
            kind, f"{session.day} {key}", version, f"{what} for {session}", content
        )
        name = file_name(kind, session.day, key, version, suffix)
        issued = Document(identity, name, content, session.day, party)
        self.desk.router.issue(tx, [issued], cause=cause, obligation=obligation)

    def _post(
        self, tx: Transaction, kind: str, party: str | None, words: Letter, cause: int | None
    ) -> None:
        text = self._text(tx, words)
        document = letter(kind, _next_key(tx), words.title, text, market_day(tx), party)
        self.desk.router.issue(tx, [document], cause=cause)

    def _text(self, tx: Transaction, words: Letter) -> str:
        return self.desk.text(
            "capacity-letter.txt",
            romanian=words.romanian,
            english=words.english,
            details="\n".join(words.details) + "\n\n" if words.details else "",
            time=f"{utc_text(tx.now)}, {local_text(tx.now)}",
            office=self.settings.name,
        )


def _next_key(tx: Transaction) -> str:
    """The office numbers its letters, since two may say the same thing in the same second."""
    number = int(tx.fact("capacity-letters") or 0) + 1
    tx.set_fact("capacity-letters", str(number))
    return f"capacity-{number:06}"
