"""Disputes over a note, an invoice, a compensation request, a debit or an order (7)."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime

from sqlalchemy import func, select

from gateway.calendar import local_text, romanian_date
from gateway.engine import alerts, obligations
from gateway.engine.obligations import Form, Obligation
from gateway.engine.procedure import Case, Duplicate
from gateway.engine.schema import ObligationState, Record, messages
from gateway.engine.transaction import Transaction
from gateway.errors import NotPossible
from gateway.formats.disputes import Dispute, Information
from gateway.formats.papers import PAPERS
from gateway.formats.problems import Problem, Rejected, printable
from gateway.parties.desk import ANSWER, Desk, letter
from gateway.settlement.monthly import disputed
from gateway.settlement.monthly.tables import DisputeState as State
from gateway.settlement.monthly.tables import disputes
from gateway.settlement.monthly.timetable import Timetable

_CHECK, _CORRECT, _AWAIT = "check a dispute", "correct after a dispute", "await information"
_OPEN_ALERT = "dispute-open"
_UNDECIDED = State.OPEN, State.ASKED
_STATES = {
    State.OPEN: ("înregistrată", "registered"),
    State.ASKED: ("așteaptă informații", "awaiting information"),
    State.ACCEPTED: ("acceptată", "accepted"),
    State.CORRECTED: ("corectată", "corrected"),
    State.REJECTED: ("respinsă", "rejected"),
}


@dataclass(frozen=True)
class Disputes:
    timetable: Timetable
    desk: Desk

    def accept_file(self, case: Case, rows: Sequence[Dispute]) -> str:
        new, known, problems = [], [], []
        for row in rows:
            if cause := _impostor(case, row.participant):
                problems.append(Problem(cause, row.place))
            elif code := _registered_as(case.tx, row):
                known.append(code)
            elif cause := self._inadmissible(case.tx, row):
                problems.append(Problem(cause, row.place))
            else:
                new.append(row)
        if problems:
            raise Rejected(*problems)
        if not new:
            raise Duplicate(f"it is registered as {', '.join(known)}")
        return f"it is registered as {', '.join(self._register(case, row) for row in new)}"

    def accept_information(self, case: Case, rows: Sequence[Information]) -> str:
        """Our time to correct runs again from it (7.10)."""
        tx, problems, codes = case.tx, [], []
        for row in rows:
            each = _by_code(tx, row.dispute)
            if cause := _impostor(case, row.participant):
                problems.append(Problem(cause, row.place))
            elif each is None or each.participant != row.participant:
                problems.append(
                    Problem(f"{row.participant} has no dispute {row.dispute}", row.place)
                )
            elif row.information in (each.information or "").split("\n\n"):
                continue
            elif each.state not in _UNDECIDED:
                problems.append(Problem(f"{each.code} is {each.state} already", row.place))
            else:
                self._take_information(case, each, row.information)
                codes.append(each.code)
        if problems:
            raise Rejected(*problems)
        if not codes:
            raise Duplicate("its information has come before")
        return f"it is information on {', '.join(codes)}"

    def ask(self, tx: Transaction, code: str, question: str) -> str:
        """Our time stands still meanwhile. Without an answer we may reject the dispute (7.9)."""
        each, due = undecided(tx, code), self.timetable.correct_by(romanian_date(tx.now))
        tx.change(disputes, each.id, state=State.ASKED, question=question)
        obligations.meet(tx, _CHECK, each.code, None)
        obligations.drop(tx, _CORRECT, each.code, "Further information is awaited.")
        text, alarm = f"information on dispute {each.code}", "information-late"
        awaited = Obligation(
            _AWAIT, each.code, text, each.participant, due, awaited=True, alarm=alarm
        )
        obligations.drop(tx, _AWAIT, each.code, "A new question is asked.")
        obligations.renew(tx, awaited)
        alerts.close(tx, _OPEN_ALERT, each.code, "further information is awaited")
        return self._tell(tx, each.code, f"Question: {question}")

    def decide(self, tx: Transaction, code: str, reason: str, *, accepted: bool) -> str:
        each = undecided(tx, code)
        state = State.ACCEPTED if accepted else State.REJECTED
        tx.change(disputes, each.id, state=state, answer=reason, decided=tx.now)
        obligations.meet(tx, _CHECK, each.code, None)
        obligations.drop(tx, _AWAIT, each.code, f"The dispute is {state}.")
        if not accepted:
            obligations.drop(tx, _CORRECT, each.code, "The dispute is rejected.")
        elif each.state == State.ASKED:
            obligations.renew(tx, self._correction(tx, each.code, each.participant))
        alerts.close(tx, _OPEN_ALERT, each.code, f"it is {state}")
        return self._tell(tx, each.code, f"Reason: {reason}")

    def follow_disputes(self, tx: Transaction) -> None:
        """An accepted one ends with the corrected document, or when staff tick its task off."""
        for each in tx.execute(select(disputes).where(disputes.c.state == State.ACCEPTED)).all():
            about = each.participant, each.subject, each.delivery_day, each.month
            document = disputed.correction(tx, *about, since=each.message)
            task = obligations.find(tx, _CORRECT, each.code)
            if document or (task and task.state == ObligationState.MET):
                obligations.meet(tx, _CORRECT, each.code, document)
                tx.change(disputes, each.id, state=State.CORRECTED, corrected_by=document)
                self._tell(tx, each.code, f"Message {document} corrects it." if document else "")

    def _inadmissible(self, tx: Transaction, row: Dispute) -> str | None:
        """Silence is acceptance (7.7)."""
        period = row.day or f"{row.month:%Y-%m}"
        if not (found := disputed.find(tx, row.participant, row.subject, row.day, row.month)):
            return f"{row.participant} has had no {row.subject} for {period}"
        dated = max(each.dated or romanian_date(tx.now) for each in found)
        if tx.now > (until := self.timetable.dispute_by(dated)):
            return (
                f"it is late: the {row.subject} for {period} dates from {dated}, and has counted "
                f"as accepted since {local_text(until)}"
            )
        return None

    def _register(self, case: Case, row: Dispute) -> str:
        tx, today = case.tx, romanian_date(case.tx.now)
        start = f"DS-{today:%Y%m%d}-"
        count = select(func.count()).where(disputes.c.code.between(start, f"{start}999999"))
        code = f"{start}{tx.execute(count).scalar_one() + 1:03}"
        state = {"state": State.OPEN, "registered": tx.now, "message": case.message}
        tx.insert(disputes, code=code, **state, **_columns(row))
        text = f"the result of checking dispute {code}"
        obligations.ensure(
            tx, Obligation(_CHECK, code, text, row.participant, self.timetable.check_by(today))
        )
        obligations.ensure(tx, self._correction(tx, code, row.participant))
        _call_staff(tx, code, f"{row.participant} disputes its {row.subject}: {row.reason}")
        self._tell(tx, code, f"{row.element}: {row.reason}")
        return code

    def _take_information(self, case: Case, each: Record, information: str) -> None:
        tx, all_of_it = case.tx, "\n\n".join(filter(None, [each.information, information]))
        tx.change(disputes, each.id, state=State.OPEN, information=all_of_it)
        obligations.meet(tx, _AWAIT, each.code, case.message)
        if task := obligations.find(tx, _CORRECT, each.code):
            due = self.timetable.correct_by(romanian_date(tx.now))
            obligations.move(tx, task, due, "Further information has come.")
        text = f"{each.participant} gives information on {each.code}: {information}"
        tx.log("dispute-information", text, message=case.message, party=each.participant)
        _call_staff(tx, each.code, text)

    def _correction(self, tx: Transaction, code: str, participant: str) -> Obligation:
        due = self.timetable.correct_by(romanian_date(tx.now))
        text = f"the correction, if dispute {code} is founded,"
        return Obligation(_CORRECT, code, text, participant, due, form=Form.TASK)

    def _tell(self, tx: Transaction, code: str, why: str) -> str:
        """Logs its state, and writes to the participant."""
        each = _by_code(tx, code)
        assert each is not None
        romanian, english = _STATES[each.state]
        text = f"Dispute {code} is {english}."
        tx.log(
            f"dispute-{each.state}",
            f"{text} {why}".strip(),
            message=each.message,
            party=each.participant,
        )
        fields = {name: "-" if value is None else value for name, value in each._asdict().items()}
        fields |= {
            "state": f"{romanian} / {english}",
            "period": each.delivery_day or f"{each.month:%Y-%m}",
            "registered": local_text(each.registered),
        }
        earlier = select(func.count()).where(messages.c.cause == each.message)
        answer = letter(
            ANSWER,
            f"{code}-{tx.execute(earlier).scalar_one() + 1}-{each.state}",
            f"the answer that dispute {code} is {english}",
            self.desk.text("dispute.txt", **fields),
            romanian_date(tx.now),
            each.participant,
        )
        self.desk.router.issue(tx, [answer], cause=each.message)
        return text


def evidence(
    tx: Transaction, participant: str, since: datetime, until: datetime | None
) -> list[int]:
    """The papers that the participant sent with a dispute, or while it was undecided."""
    query = select(messages.c.id).where(
        messages.c.kind == PAPERS.kind,
        messages.c.party == participant,
        messages.c.time.between(since, until or tx.now),
    )
    return sorted(tx.execute(query).scalars())


def _call_staff(tx: Transaction, code: str, what: str) -> None:
    advice = f"Run `gateway disputes accept {code} --reason WHY`, `reject` or `ask`."
    alerts.hold(tx, alerts.Alert(_OPEN_ALERT, code, f"{what.rstrip('.')}. {advice}"))


def _impostor(case: Case, participant: str) -> str | None:
    if case.parties and participant not in case.parties:
        return f"it came from {min(case.parties)}, who can dispute only its own"
    return None


def _columns(row: Dispute) -> dict[str, object]:
    columns = vars(row) | {
        "delivery_day": row.day,
        "value": None if row.value is None else str(row.value),
    }
    return {name: value for name, value in columns.items() if name not in ("day", "place")}


def _registered_as(tx: Transaction, row: Dispute) -> str | None:
    for each in tx.execute(select(disputes).where(disputes.c.participant == row.participant)):
        if each.state != State.CORRECTED and _columns(row).items() <= each._asdict().items():
            return str(each.code)
    return None


def _by_code(tx: Transaction, code: str) -> Record | None:
    return tx.execute(select(disputes).where(disputes.c.code == printable(code.upper()))).first()


def undecided(tx: Transaction, code: str) -> Record:
    if (each := _by_code(tx, code)) is None:
        raise NotPossible(f"There is no dispute {printable(code)}.")
    if each.state not in _UNDECIDED:
        raise NotPossible(f"Dispute {each.code} is {each.state} already.")
    return each
