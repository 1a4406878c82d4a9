"""Registers complaints, confirms their receipt, and keeps their deadline (7.2, 7.4 to 7.6)."""

import hashlib
from collections.abc import Sequence
from dataclasses import asdict, dataclass
from datetime import timedelta

from sqlalchemy import func, select

from gateway.calendar import BankingCalendar, romanian_date
from gateway.capacity.office import Letter, Office, is_participant
from gateway.capacity.settings import CapacitySettings
from gateway.capacity.tables import ComplaintState, complaints
from gateway.engine import alerts, documents, obligations
from gateway.engine.documents import Identity
from gateway.engine.obligations import Obligation
from gateway.engine.procedure import Case
from gateway.engine.transaction import Transaction
from gateway.errors import NotPossible
from gateway.formats.capacity.complaints import COMPLAINTS, Complaint
from gateway.formats.problems import Problem, Rejected, printable

OPEN = "capacity-complaint-open"

_ANSWER = "answer a capacity complaint"


@dataclass(frozen=True)
class Complaints:
    """A complaint suspends nothing (7.8)."""

    settings: CapacitySettings
    calendar: BankingCalendar
    office: Office

    def accept(self, case: Case, rows: Sequence[Complaint]) -> str:
        if problems := [
            Problem(cause, f"{row.place}, participant")
            for row in rows
            if (cause := _may_not_complain(case, row.participant))
        ]:
            raise Rejected(*problems)
        codes = []
        for identity, row in documents.unseen(
            case.tx, {_identity(r): r for r in rows}, "complaint"
        ).items():
            documents.record(case.tx, identity, case.message)
            codes.append(self._register(case, row))
        return f"it is registered as {', '.join(codes)}"

    def answer(self, tx: Transaction, code: str, answer: str, *, agreed: bool) -> str:
        """One that stays disputed may still be agreed on later."""
        code = printable(code)
        row = tx.execute(select(complaints).where(complaints.c.code == code.upper())).first()
        state = ComplaintState.AGREED if agreed else ComplaintState.DISPUTED
        if row is None:
            raise NotPossible(f"There is no complaint {code}.")
        if row.state in (state, ComplaintState.AGREED):
            raise NotPossible(f"The complaint {row.code} is {row.state} already.")
        tx.change(complaints, row.id, state=state, answer=answer)
        text = f"The complaint {row.code} is {state}."
        tx.log(
            "complaint-answered",
            f"{text} Reason: {answer}",
            message=row.message,
            party=row.participant,
        )
        alerts.close(tx, OPEN, row.code, "it is answered")
        if agreed:
            romanian, english = f"Reclamația {row.code} este soluționată prin acord.", text
        else:
            romanian = (
                f"Nu s-a ajuns la un acord asupra reclamației {row.code}. Vă puteți adresa ANRE."
            )
            english = f"{text} You may take it to the national regulator."
        owed = obligations.find(tx, _ANSWER, row.code)
        words = Letter(f"the answer to the complaint {row.code}", romanian, english, [answer])
        self.office.notify(tx, row.participant, words, row.message, owed.id if owed else None)
        return text

    def _register(self, case: Case, row: Complaint) -> str:
        tx, today, columns = case.tx, romanian_date(case.tx.now), asdict(row)
        del columns["place"]
        code = f"CC-{(tx.execute(select(func.max(complaints.c.id))).scalar() or 0) + 1:05}"
        due = self.calendar.end_of_day(today, banking_days_later=self.settings.complaint_days)
        state = ComplaintState.OPEN
        tx.insert(
            complaints,
            code=code,
            state=state,
            received=tx.now,
            due=due,
            message=case.message,
            **columns,
        )
        text = f"{row.participant} complains of the capacity auction, as {code}: {row.subject}"
        tx.log("complaint-registered", text, message=case.message, party=row.participant)
        alerts.hold(tx, alerts.Alert(OPEN, code, text))
        obligations.ensure(
            tx, Obligation(_ANSWER, code, f"the answer to {code},", row.participant, due)
        )
        agree_by, settle_by = (
            romanian_date(due),
            today + timedelta(days=self.settings.settlement_days),
        )
        receipt = Letter(
            f"the receipt for the complaint {code}",
            f"Am înregistrat reclamația dumneavoastră cu numărul {code}. Fără un acord până la "
            f"{agree_by} vă puteți adresa ANRE, iar după {settle_by}, instanței.",
            f"Your complaint is registered as {code}. Without agreement by {agree_by} you may "
            f"take it to the national regulator, and after {settle_by} to court.",
            [f"{name}: {value}" for name, value in columns.items()],
        )
        self.office.notify(tx, row.participant, receipt, case.message)
        return code


def _identity(row: Complaint) -> Identity:
    fingerprint = hashlib.sha256(repr(row).encode()).hexdigest()
    return Identity(COMPLAINTS.kind, fingerprint, 1, fingerprint, "the complaint")


def _may_not_complain(case: Case, code: str) -> str | None:
    if case.parties and code not in case.parties:
        return f"it came from {' or '.join(sorted(case.parties))}, which may not speak for {code}"
    return None if is_participant(case.tx, code) else f"the register has no participant {code}"
