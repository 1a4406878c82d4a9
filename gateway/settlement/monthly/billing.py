"""Sends each participant the documents of a closed month, and sees its days paid (6.18)."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date

from gateway.calendar import DAY, romanian_date
from gateway.engine import alerts, obligations
from gateway.engine.alerts import Alert
from gateway.engine.schema import ObligationState, Record
from gateway.engine.transaction import Transaction, slices
from gateway.formats.problems import Rejected
from gateway.settlement import days, ledger
from gateway.settlement.monthly import closing, stages
from gateway.settlement.monthly.figures import Figures
from gateway.settlement.monthly.invoicing import Invoicing
from gateway.settlement.monthly.received import Received
from gateway.settlement.monthly.summaries import Summaries
from gateway.settlement.monthly.tables import Stage
from gateway.settlement.position import moved
from gateway.settlement.timetable import Timetable

_HELD, _UNPAID = "invoices-held", "regularisation-waiting"
_AT_A_TIME = 20
"""Participants in one transaction, which holds up all other work while their PDFs are made."""


@dataclass(frozen=True)
class Billing:
    daily: Timetable
    invoicing: Invoicing
    summaries: Summaries
    received: Received

    def issue_invoices(self, tx: Transaction) -> None:
        """One participant's unfit address stops nobody else's invoice."""
        waiting, held, billed = stages.bills_at(tx, Stage.TO_BILL), [], 0
        if waiting and (why := self.invoicing.seal.problem(tx.now)):
            text = f"No invoice is issued, because {why}. Mend that, and restart."
            return alerts.reconcile(tx, {_HELD}, [Alert(_HELD, "all", text)])
        for some in slices(waiting, _AT_A_TIME):
            if billed:
                tx.unfinished = True
                return None
            for bill, now in stages.with_figures(tx, some):
                try:
                    with tx.attempt():
                        self._bill(tx, bill, now)
                    billed += 1
                except Rejected as problems:
                    held.append(_held(bill, problems))
        return alerts.reconcile(tx, {_HELD}, held)

    def await_unpaid_days(self, tx: Transaction) -> None:
        """The last days are paid after the close, and the summary is then given again."""
        unpaid, today = stages.bills_at(tx, Stage.UNPAID), romanian_date(tx.now)
        periods = {day for bill in unpaid for day in bill.unpaid}
        accounts = {day: ledger.accounts(tx, day) for day in periods}
        late = {day for day in periods if today > self._paid_by(tx, date.fromisoformat(day))}
        present, paid = [], []
        for bill in unpaid:
            its = [accounts[day][bill.participant] for day in bill.unpaid]
            still = [a for a in its if a.due.net + sum(map(moved, a.payments))]
            if not still:
                paid.append(bill)
            elif any(a.setbacks or a.due.period in late for a in still):
                present.append(_unpaid(bill, [account.due.day for account in still]))
        for bill, now in stages.with_figures(tx, paid[:_AT_A_TIME]):
            self.summaries.issue(tx, bill, now)
            stages.take_stock(tx, bill, now)
        tx.unfinished = len(paid) > _AT_A_TIME
        alerts.reconcile(tx, {_UNPAID}, present)

    def _paid_by(self, tx: Transaction, day: date) -> date:
        """What a correction adds has as long to be paid as the day itself had."""
        row = days.current(tx, day)
        return self.daily.paid_by(romanian_date(row.noted) - DAY if row and row.noted else day)

    def _bill(self, tx: Transaction, bill: Record, now: Figures) -> None:
        # Before any PDF is made, since a held bill is tried again at every pass.
        needed = self.invoicing.needed(tx, bill, now.notes)
        owed = obligations.find(tx, closing.SEND_DOCUMENTS, f"{bill.month} {bill.participant}")
        obligation = owed.id if owed and owed.state == ObligationState.OPEN else None
        summary = self.summaries.issue(tx, bill, now, obligation)
        for draft in needed:
            self.invoicing.issue(tx, bill, draft, summary, obligation)
        if summary != list(bill.summary):
            self.received.expect(tx, bill, now)
        stages.take_stock(tx, bill, now)


def _held(bill: Record, problems: Rejected) -> Alert:
    text = (
        f"The invoices of {bill.participant} for {bill.month:%Y-%m} are held: "
        f"{problems}. Mend its row in the register, or [operator] in the settings."
    )
    return Alert(_HELD, str(bill.id), text)


def _unpaid(bill: Record, unpaid: Sequence[date]) -> Alert:
    text = (
        f"The regularisation of {bill.participant} for {bill.month:%Y-%m} waits, because these "
        f"days are not paid: {closing.in_ranges(unpaid)}. "
        f"See `gateway intraday account {bill.participant}`."
    )
    return Alert(_UNPAID, str(bill.id), text)
