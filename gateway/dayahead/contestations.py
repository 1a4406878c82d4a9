"""Participants' contestations of confirmations (6.2), and BRPs' of notifications (5.2.1.2)."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date, datetime
from decimal import Decimal

from sqlalchemy import select

from gateway.calendar import Resolution, interval_count, local_text
from gateway.dayahead import tables
from gateway.dayahead.answers import Answers, confirmations_of
from gateway.dayahead.gates import ANSWER, Gates
from gateway.dayahead.tables import ContestationState as State
from gateway.dayahead.tables import contestations
from gateway.engine import alerts, documents, obligations
from gateway.engine.obligations import Obligation
from gateway.engine.procedure import Case, Duplicate
from gateway.engine.schema import Record
from gateway.engine.transaction import Transaction
from gateway.errors import NotPossible
from gateway.formats.confirmations import read_trade_confirmations
from gateway.formats.contestation import Contestation
from gateway.formats.problems import Problem, Rejected, printable
from gateway.parties import register

_OPEN_ALERT = "contestation-open"
_BINDING = "It was not resolved in time, and the notification has become binding."


@dataclass(frozen=True)
class _Admissible:
    row: Contestation
    about: str
    name: str
    edition: Record


@dataclass(frozen=True)
class Contestations:
    gates: Gates
    answers: Answers

    def accept_file(self, case: Case, rows: Sequence[Contestation]) -> str:
        tx = case.tx
        admitted, known, problems = [], [], []
        for row in rows:
            try:
                if case.parties and row.party not in case.parties:
                    raise ValueError(
                        f"it came from {min(case.parties)}, who can contest only its own"
                    )
                if code := _registered_as(tx, row):
                    known.append(code)
                else:
                    admitted.append(self._admit(tx, row))
            except ValueError as error:
                problems.append(Problem(str(error), row.place))
        if problems:
            raise Rejected(*problems)
        if not admitted:
            raise Duplicate(f"it is registered as {', '.join(known)}")
        codes = [self._register(case, each) for each in admitted]
        contested = {(a.row.party, a.edition.day) for a in admitted if a.about == "confirmation"}
        for participant, day in sorted(contested):
            self.answers.restate(tx, participant, day, case.message)
        return f"it is registered as {', '.join(codes)}"

    def decide(self, tx: Transaction, code: str, reason: str, *, accepted: bool) -> str:
        """Only our own error is a ground to accept (6.2.2), and corrected results are then due."""
        code = printable(code)
        each = _by_code(tx, code.upper())
        if each is None:
            raise NotPossible(f"There is no contestation {code}.")
        if each.state != State.OPEN:
            raise NotPossible(f"Contestation {each.code} is {each.state} already.")
        edition = tables.latest_edition(tx, each.delivery_day)
        assert edition is not None
        state, follows = State.ACCEPTED if accepted else State.REJECTED, ""
        if accepted and _has_changed_since(tx, each, edition.version):
            tx.change(contestations, each.id, corrected_in=edition.version)
            follows = f" Version {edition.version} has corrected it."
        elif accepted:
            due = self._answer_due(tx, each.about, edition)
            obligations.ensure(
                tx, self.gates.timetable.correction(edition.day, edition.version, due)
            )
            follows = f" Corrected results are due by {local_text(due)}."
        self._close(tx, each, state, reason)
        if each.about == "confirmation":
            self.answers.restate(tx, each.party, each.delivery_day, each.message)
        return f"Contestation {each.code} is {state}.{follows}"

    def mark_corrected(self, tx: Transaction, day: date, version: int) -> None:
        for each in tables.contestations_of(tx, day):
            if each.state == State.ACCEPTED and each.corrected_in is None:
                tx.change(contestations, each.id, corrected_in=version)
                text = f"Contestation {each.code} is closed by version {version} of {day}."
                tx.log("contestation-closed", text, message=each.message, party=each.party)

    def lapse_objections(self, tx: Transaction, day: date) -> None:
        """What is not resolved by the binding time leaves our notification standing (6.4.2)."""
        for each in tables.contestations_of(tx, day):
            if each.about == "notification" and each.state == State.OPEN:
                obligations.drop(tx, ANSWER, each.code, _BINDING)
                self._close(tx, each, State.LAPSED, _BINDING)

    def _admit(self, tx: Transaction, row: Contestation) -> _Admissible:
        day, party = row.delivery_day, row.party
        if (edition := tables.latest_edition(tx, day)) is None:
            raise ValueError(f"nothing has been confirmed or notified for {day}")
        participant, brp = register.participant_on(tx, party, day), register.brp_on(tx, party, day)
        about = row.about or ("notification" if brp and not participant else "confirmation")
        if about == "notification":
            if brp is None:
                raise ValueError(f"{party} is not a BRP on {day}")
            if row.interval > interval_count(day, Resolution(edition.resolution)):
                raise ValueError(f"{day} has no interval {row.interval}")
            if tx.now >= (binding := self.gates.timetable.binding_at(day)):
                raise ValueError(
                    f"it is late: the notification became binding at {local_text(binding)}"
                )
            return _Admissible(row, about, brp.name, edition)
        if participant is None or (row.interval, row.side) not in _offers(
            tx, party, day, edition.version
        ):
            raise ValueError(f"{party} has no {row.side} offer in interval {row.interval} of {day}")
        if not self.gates.is_open(tx, edition):
            closed = local_text(self.gates.closes(tx, edition))
            raise ValueError(f"it is late: the gate for {day} closed at {closed}")
        return _Admissible(row, about, participant.name, edition)

    def _register(self, case: Case, admitted: _Admissible) -> str:
        tx, row, edition = case.tx, admitted.row, admitted.edition
        code = f"C-{edition.day:%Y%m%d}-{len(tables.contestations_of(tx, edition.day)) + 1:03}"
        tx.insert(
            contestations,
            code=code,
            about=admitted.about,
            party=row.party,
            name=admitted.name,
            delivery_day=edition.day,
            version=edition.version,
            interval=row.interval,
            side=row.side,
            reason=row.reason,
            objection=row.objection,
            registered=tx.now,
            state=State.OPEN,
            message=case.message,
        )
        text = (
            f"{row.party} contests its {admitted.about} for {edition.day}, version "
            f"{edition.version}, interval {row.interval}, {row.side}, as {code}: {row.reason}"
        )
        tx.log("contestation-registered", text, message=case.message, party=row.party)
        due = self._answer_due(tx, admitted.about, edition)
        what, warn = f"the answer to contestation {code}", self.gates.timetable.warning(due)
        obligations.ensure(tx, Obligation(ANSWER, code, what, row.party, due, warn))
        command = f"`gateway day-ahead accept {code} --reason WHY`"
        advice = f"Answer by {local_text(due)}, with {command}, or `reject`."
        alerts.hold(tx, alerts.Alert(_OPEN_ALERT, code, f"{text.rstrip('.')}. {advice}"))
        self._tell(tx, code)
        return code

    def _answer_due(self, tx: Transaction, about: str, edition: Record) -> datetime:
        if about == "notification":
            return self.gates.timetable.binding_at(edition.day)
        return self.gates.closes(tx, edition) + self.gates.timetable.step

    def _close(self, tx: Transaction, each: Record, state: State, answer: str) -> None:
        tx.change(contestations, each.id, state=state, answer=answer, answered=tx.now)
        text = f"Contestation {each.code} is {state}. Reason: {answer}"
        tx.log(f"contestation-{state}", text, message=each.message, party=each.party)
        alerts.close(tx, _OPEN_ALERT, each.code)
        owed = obligations.find(tx, ANSWER, each.code)
        self._tell(tx, each.code, owed.id if owed else None)

    def _tell(self, tx: Transaction, code: str, obligation: int | None = None) -> None:
        if each := _by_code(tx, code):
            self.answers.tell(tx, each, obligation)


def _by_code(tx: Transaction, code: str) -> Record | None:
    return tx.execute(select(contestations).where(contestations.c.code == code)).first()


def _registered_as(tx: Transaction, row: Contestation) -> str | None:
    """The same words are a new contestation only if they have had an answer and a new version."""
    edition = tables.latest_edition(tx, row.delivery_day)
    said = row.party, row.interval, row.side, row.reason, row.objection
    for each in tables.contestations_of(tx, row.delivery_day):
        same = (each.party, each.interval, each.side, each.reason, each.objection) == said
        current = each.state == State.OPEN or (edition and each.version == edition.version)
        if same and current and row.about in (None, each.about):
            return str(each.code)
    return None


def _has_changed_since(tx: Transaction, each: Record, version: int) -> bool:
    """Whether a later version has touched the very rows that a participant contested."""
    then, now = (
        _offers(tx, each.party, each.delivery_day, v).get((each.interval, each.side))
        for v in (each.version, version)
    )
    return bool(each.about == "confirmation" and then != now)


def _offers(
    tx: Transaction, participant: str, day: date, version: int
) -> dict[tuple[int, str], Counter[tuple[Decimal, ...]]]:
    """Taken from the confirmation itself: a party can contest just what it was sent."""
    offers: dict[tuple[int, str], Counter[tuple[Decimal, ...]]] = defaultdict(Counter)
    for sent in confirmations_of(tx, participant, day, version)[:1]:
        for row in read_trade_confirmations(documents.payload(tx, sent.id) or b"")[2]:
            offers[row.interval, row.side][row.offered_mw, row.traded_mw, row.price] += 1
    return offers
