"""Each version's gate for contestations (6.2.1), and when its confirmations are final."""

from dataclasses import dataclass
from datetime import date, datetime

from sqlalchemy import select

from gateway.calendar import local_text
from gateway.dayahead import tables
from gateway.dayahead.tables import ContestationState, editions
from gateway.dayahead.timetable import AWAIT_CORRECTION, GATE, Timetable
from gateway.engine import obligations, queue
from gateway.engine.schema import ObligationState, Record, deliveries, messages
from gateway.engine.transaction import Transaction
from gateway.errors import NotPossible
from gateway.formats.confirmations import TRADE_CONFIRMATION

ANSWER = "answer contestation"


@dataclass(frozen=True)
class Gates:
    timetable: Timetable

    def closes(self, tx: Transaction, edition: Record) -> datetime:
        """While confirmations are still on their way, the time keeps moving ahead."""
        if edition.sent:
            fixed: datetime = edition.closes
            return fixed
        return self._closing(edition, self._sent(tx, edition) or tx.now)

    def is_open(self, tx: Transaction, edition: Record) -> bool:
        return tx.now <= self.closes(tx, edition)

    def correction_due(self, tx: Transaction, edition: Record) -> datetime:
        """By the gate's closing for our own error (6.1.8.2), a step later after a contestation."""
        if awaited := obligations.find(tx, AWAIT_CORRECTION, _subject(edition)):
            due: datetime = awaited.due
            return due
        # The correction may well come before staff have recorded that they accept.
        steps = 1 if _unsettled(tx, edition.day) else 0
        return self.closes(tx, edition) + steps * self.timetable.step

    def keep(self, tx: Transaction, edition: Record) -> Record:
        """Fixes the gate once the confirmations are out, and makes them final when it is time."""
        day, version = edition.day, edition.version
        if edition.sent is None and (sent := self._sent(tx, edition)):
            closes = self._closing(edition, sent)
            tx.change(editions, edition.id, sent=sent, closes=closes)
            obligations.ensure(tx, self.timetable.gate(day, version, closes))
            _tell(tx, edition, "gate-set", f"can be contested until {local_text(closes)}.")
        if edition.final is None and self._is_final(tx, edition):
            tx.change(editions, edition.id, final=tx.now)
            _tell(tx, edition, "confirmations-final", "are final.")
        return tx.execute(select(editions).where(editions.c.id == edition.id)).one()

    def supersede(self, tx: Transaction, edition: Record, version: int) -> None:
        tx.change(editions, edition.id, watched=False)
        gate = obligations.find(tx, GATE, _subject(edition))
        if gate and gate.due > tx.now:
            obligations.drop(tx, GATE, gate.subject, f"Version {version} has a gate of its own.")

    def extend(self, tx: Transaction, day: date, until: datetime, reason: str) -> str:
        """A manual gate (3.2, 5.4.1.3). The deadlines that count from its closing move with it."""
        edition = tables.latest_edition(tx, day)
        if edition is None:
            raise NotPossible(f"There are no confirmations for {day}, and so no gate.")
        edition = self.keep(tx, edition)
        if until <= max(closes := self.closes(tx, edition), tx.now):
            raise NotPossible(f"Give a time in the future, and after {local_text(closes)}.")
        is_binding = tx.now >= self.timetable.binding_at(day)
        final = edition.final if is_binding else None
        tx.change(editions, edition.id, closes=until, final=final, watched=True, listed=False)
        if gate := obligations.find(tx, GATE, _subject(edition)):
            obligations.move(tx, gate, until, f"Reason: {reason}")
        following = [(AWAIT_CORRECTION, _subject(edition))]
        following += ((ANSWER, each.code) for each in _unsettled(tx, day))
        for duty, subject in following:
            row, due = obligations.find(tx, duty, subject), until + self.timetable.step
            if row and row.state == ObligationState.OPEN and row.due < due:
                obligations.move(tx, row, due, "The gate is extended.")
        text = f"can now be contested until {local_text(until)}."
        _tell(tx, edition, "gate-extended", f"{text} Reason: {reason}")
        return f"The confirmations for {day}, version {edition.version}, {text}"

    def _closing(self, edition: Record, sent: datetime) -> datetime:
        closes = self.timetable.gate_closes(edition.day, sent, corrected=edition.is_correction)
        extended: datetime = edition.closes or closes
        return max(closes, extended)

    def _is_final(self, tx: Transaction, edition: Record) -> bool:
        if tx.now >= self.timetable.binding_at(edition.day):
            return True
        return not self.is_open(tx, edition) and not _unsettled(tx, edition.day)

    def _sent(self, tx: Transaction, edition: Record) -> datetime | None:
        """When the last confirmation left. One that failed holds up nobody else's gate."""
        ours = messages.c.cause == edition.message
        query = select(*messages.c["kind", "day", "time"], *deliveries.c["state", "changed"])
        rows = tx.execute(query.outerjoin(deliveries).where(ours)).all()
        rows = [row for row in rows if (row.kind, row.day) == (TRADE_CONFIRMATION, edition.day)]
        if any(row.state in queue.UNDER_WAY for row in rows):
            return None
        last: datetime = max(row.changed or row.time for row in rows)
        return last


def _unsettled(tx: Transaction, day: date) -> list[Record]:
    """The participants' contestations that await an answer, or the results that mend them."""
    return [
        each
        for each in tables.contestations_of(tx, day)
        if each.about == "confirmation"
        and each.state in (ContestationState.OPEN, ContestationState.ACCEPTED)
        and each.corrected_in is None
    ]


def participants_of(tx: Transaction, edition: Record) -> list[str]:
    confirmed = tables.issued(tx, TRADE_CONFIRMATION, edition.day)
    return sorted({row.party for row in confirmed if row.version == edition.version})


def _tell(tx: Transaction, edition: Record, action: str, what: str) -> None:
    """One event for each participant, since each is shown only its own (6.1.9)."""
    text = f"The confirmations for {edition.day}, version {edition.version}, {what}"
    for participant in participants_of(tx, edition):
        tx.log(action, text, party=participant)


def _subject(edition: Record) -> str:
    return f"{edition.day} {edition.version}"
