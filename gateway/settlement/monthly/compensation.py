"""Asks a participant to confirm that the two equal debts are set off (6.19.2 c, annex 4)."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from sqlalchemy import select

from gateway.calendar import last_of_month, romanian_date
from gateway.engine import alerts, documents, obligations
from gateway.engine.documents import Document, identity_of
from gateway.engine.names import file_name
from gateway.engine.obligations import Obligation
from gateway.engine.schema import Record, messages
from gateway.engine.transaction import Transaction
from gateway.errors import NotPossible
from gateway.formats import pdf
from gateway.formats.month import Billed, CompensationRequest
from gateway.formats.papers import PAPERS
from gateway.parties import register
from gateway.parties.desk import Desk
from gateway.parties.seal import Seal
from gateway.settlement.monthly import invoicing, received, rounds
from gateway.settlement.monthly.charges import Subject
from gateway.settlement.monthly.figures import Figures
from gateway.settlement.monthly.tables import Mode, RoundState, regularisations
from gateway.settlement.monthly.timetable import Timetable

KIND = "compensation-request"

_AWAIT = "await a confirmation of compensation"
_UNSIGNED = "request-unsigned"


@dataclass(frozen=True)
class Compensation:
    timetable: Timetable
    desk: Desk
    seal: Seal

    def request_compensations(self, tx: Transaction) -> None:
        """A duty of its own, so that a form that cannot be printed holds up nobody's money."""
        chosen = (each for each in rounds.candidates(tx) if each.mode == Mode.COMPENSATION)
        # The form names the participant's invoices, so it waits for them until they are late.
        ready = [each for each in chosen if not received.is_awaited(tx, each.bill)]
        if ready and (why := self.seal.problem(tx.now)):
            text = f"No compensation request is issued, because {why}. Mend that, and restart."
            return alerts.reconcile(tx, {_UNSIGNED}, [alerts.Alert(_UNSIGNED, "all", text)])
        for each, now in rounds.take_up(tx, ready):
            self._request(tx, each.bill, now, each.earlier)
        return alerts.reconcile(tx, {_UNSIGNED}, [])

    def _request(
        self, tx: Transaction, bill: Record, now: Figures, earlier: Sequence[Record]
    ) -> None:
        """After a correction, a request for the whole new amount takes the old one's place."""
        if now.vr1 == (earlier[-1].amount if earlier else 0):
            return
        for old in earlier[-1:]:
            tx.change(regularisations, old.id, state=RoundState.REPLACED)
            obligations.drop(tx, _AWAIT, str(old.id), "A corrected request replaces it.")
        code, today, round_ = bill.participant, romanian_date(tx.now), len(earlier) + 1
        row = rounds.start(tx, bill, round_, Mode.COMPENSATION, now.vr1, RoundState.REQUESTED)
        title = f"the compensation request for {bill.month:%Y-%m}"
        printed = pdf.compensation_request(self._form(tx, bill, now, round_), self.desk.resources)
        content = self.seal.signer(tx.now).sign(printed, reason=title, at=tx.now)
        last = last_of_month(bill.month)
        identity = identity_of(KIND, f"{bill.month:%Y-%m} {code}", round_, title, content)
        document = Document(
            identity, file_name(KIND, last, code, round_, "pdf"), content, last, code
        )
        (message,) = self.desk.router.issue(tx, [document], cause=bill.summary[0])
        tx.change(regularisations, row, message=message)
        text, due = f"the confirmation of {title}", self.timetable.answer_by(today)
        awaited = Obligation(
            _AWAIT, str(row), text, code, due, awaited=True, alarm="compensation-late"
        )
        obligations.ensure(tx, awaited)

    def confirm(
        self, tx: Transaction, month: date, code: str, form: int | None, reason: str
    ) -> str:
        """A Romanian company confirms in the national SIC system, and a foreign one on the form."""
        register.require_participant(tx, code)
        its = rounds.of_months(tx, [month])[month, code]
        if not its or its[-1].state != RoundState.REQUESTED:
            raise NotPossible(f"{code} has no compensation request for {month:%Y-%m} to confirm.")
        how = "it is confirmed in SIC"
        if form is not None:
            paper = tx.execute(select(messages).where(messages.c.id == form)).first()
            if paper is None or (paper.kind, paper.party) != (PAPERS.kind, code):
                raise NotPossible(f"Message {form} is not a paper from {code}.")
            if form < its[-1].message:
                raise NotPossible(f"Message {form} came before the request that now stands.")
            signers = "; ".join(pdf.signers_of(documents.payload(tx, form) or b""))
            how = f"it is confirmed on the form, which is signed by {signers or 'no certificate'}"
        elif register.nearest_participant(tx, code, romanian_date(tx.now)).country != "RO":
            raise NotPossible(
                f"{code} is abroad, and confirms by the signed form. Name that paper."
            )
        obligations.meet(tx, _AWAIT, str(its[-1].id), form)
        return rounds.finish(tx, its[-1], f"{how}. Reason: {reason.rstrip('.')}", form)

    def _form(
        self, tx: Transaction, bill: Record, now: Figures, round_: int
    ) -> CompensationRequest:
        month, code, turnover = bill.month, bill.participant, now.turnover
        today = romanian_date(tx.now)
        theirs = received.of_month(tx, month, code)

        def side(
            invoices: list[list[Record]], amounts: list[Decimal], paid: Decimal
        ) -> list[Billed]:
            """The daily payments count against energy first."""
            shares = min(paid, amounts[0]), max(paid - amounts[0], Decimal("0.00"))
            numbers = (tuple((row.number, row.dated) for row in some) for some in invoices)
            return list(map(Billed, numbers, amounts, shares))

        their_energy, their_service = side(
            [[row for row in theirs if subject in row.parts] for subject in Subject],
            [turnover.sales.total, turnover.its_service.total],
            now.paid_out,
        )
        our_energy, our_service = side(
            [invoicing.issued(tx, month, code, subject) for subject in Subject],
            [-turnover.purchases.total, -turnover.our_service.total],
            now.collected,
        )
        return CompensationRequest(
            rounds.request_number(month, code, round_),
            today,
            month,
            self.desk.operator.company,
            register.nearest_participant(tx, code, today).company,
            their_energy,
            their_service,
            our_energy,
            our_service,
            now.vr1,
            self.timetable.settings.answer_days,
        )
