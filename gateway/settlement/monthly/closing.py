"""Closes each month by itself, bills its participants, and sees their days paid (6.18)."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date

from sqlalchemy import func, select, update

from gateway.calendar import DAY, days_between, last_of_month, romanian_date
from gateway.engine import alerts, obligations
from gateway.engine.alerts import Alert
from gateway.engine.decisions import NotPossible
from gateway.engine.obligations import Obligation
from gateway.engine.schema import ObligationState, Record
from gateway.engine.transaction import Transaction
from gateway.formats.company import Company
from gateway.formats.invoices import company_problems
from gateway.formats.problems import Problem, Rejected
from gateway.parties import register
from gateway.parties.seal import CannotSign
from gateway.settlement import ledger, periods
from gateway.settlement.monthly import charges, figures, invoicing
from gateway.settlement.monthly.charges import Subject
from gateway.settlement.monthly.figures import Figures
from gateway.settlement.monthly.invoicing import Invoicing
from gateway.settlement.monthly.received import Received
from gateway.settlement.monthly.summaries import Summaries
from gateway.settlement.monthly.tables import Stage, bills, invoices, months
from gateway.settlement.monthly.timetable import Timetable, month_after
from gateway.settlement.tables import DayState, days
from gateway.settlement.timetable import Timetable as DailyTimetable

_CLOSE, _BILL = "close the month", "send the month's invoices"
_BLOCKED, _HELD, _UNPAID = "month-blocked", "invoices-held", "regularisation-waiting"
_AT_A_TIME = 20
"""Participants in one transaction, which holds up all other work while their PDFs are made."""


@dataclass(frozen=True)
class Closing:
    timetable: Timetable
    daily: DailyTimetable
    invoicing: Invoicing
    summaries: Summaries
    received: Received

    def close_months(self, tx: Transaction) -> None:
        """On the first banking day after a month on which all its days have notes."""
        today, blocked = romanian_date(tx.now), []
        closed = set(tx.execute(select(months.c.month)).scalars())
        for month in _months_before(tx, today):
            if month in closed or today < self.timetable.closes_from(month):
                continue
            title, due = (
                f"the close of {month:%Y-%m}, with its invoices,",
                self.timetable.invoices_by(month),
            )
            if missing := missing_days(tx, month):
                obligations.ensure(tx, Obligation(_CLOSE, str(month), title, "participants", due))
                if tx.now >= self.daily.notes_from(last_of_month(month)):
                    blocked.append(_blocked(month, missing))
            elif self.timetable.calendar.is_banking_day(today):
                tx.insert(months, month=month, closed=tx.now)
                tx.log("month-closed", f"The month {month:%Y-%m} is closed.")
                obligations.drop(tx, _CLOSE, str(month), "It is closed, and its invoices are due.")
                closed.add(month)
        alerts.reconcile(tx, {_BLOCKED}, blocked)
        self._open_bills(tx, closed)

    def issue_invoices(self, tx: Transaction) -> None:
        """One participant's unfit address stops nobody else's invoice."""
        waiting, held, billed = at_stage(tx, Stage.TO_BILL), [], 0
        if waiting and (why := self.invoicing.seal.problem(tx.now)):
            text = f"No invoice is issued, because {why}. Mend that, and restart."
            return alerts.reconcile(tx, {_HELD}, [Alert(_HELD, "all", text)])
        for bill in waiting:
            if billed == _AT_A_TIME:
                tx.unfinished = True
                return None
            try:
                with tx.attempt():
                    self._bill(tx, bill)
                billed += 1
            except Rejected as problems:
                text = (
                    f"The invoices of {bill.participant} for {bill.month:%Y-%m} are held: "
                    f"{problems}. Mend its row in the register, or [operator] in the settings."
                )
                held.append(Alert(_HELD, str(bill.id), text))
        return alerts.reconcile(tx, {_HELD}, held)

    def await_unpaid_days(self, tx: Transaction) -> None:
        """The last days are paid after the close, and the summary is then given again."""
        unpaid, present, done = at_stage(tx, Stage.UNPAID), [], 0
        accounts = {
            day: ledger.accounts(tx, day) for day in {day for bill in unpaid for day in bill.unpaid}
        }
        for bill in unpaid:
            its = [accounts[day][bill.participant] for day in bill.unpaid]
            still = [a for a in its if a.due.net + sum(map(figures.moved, a.payments))]
            if still:
                if any(
                    a.setbacks or romanian_date(tx.now) > self.daily.paid_by(a.due.day)
                    for a in still
                ):
                    present.append(_unpaid(bill, [account.due.day for account in still]))
            elif (done := done + 1) > _AT_A_TIME:
                tx.unfinished = True
            else:
                now = figures_of(tx, bill)
                self.summaries.issue(tx, bill, now)
                take_stock(tx, bill, now)
        alerts.reconcile(tx, {_UNPAID}, present)

    def replace_invoice(self, tx: Transaction, number: str, reason: str) -> str:
        """For a wrong name or address: all is credited, and billed again to today's details."""
        row = tx.execute(select(invoices).where(invoices.c.number == number.upper())).first()
        if row is None:
            raise NotPossible(f"There is no invoice {number}.")
        bill, subject = bill_of(tx, row.month, row.participant), Subject(row.subject)
        earlier = invoicing.issued(tx, row.month, row.participant, subject)
        billed, old = charges.of_invoices(earlier), Company(**earlier[-1].buyer)
        new = register.nearest_participant(tx, row.participant, romanian_date(tx.now)).company
        if bill is None or not billed.lines:
            raise NotPossible(f"{row.number} has been credited in full.")
        if new == old:
            raise NotPossible(
                f"The register gives {row.participant} the details that it was last billed to. "
                "Load the right ones first. A higher version of the trades corrects figures."
            )
        try:
            numbers = [
                self.invoicing.issue(tx, bill, subject, some, buyer, bill.summary)
                for some, buyer in ((billed.reversal, old), (billed, new))
            ]
        except (CannotSign, Rejected) as error:
            raise NotPossible(f"No invoice can be issued: {error}.") from None
        text = f"{row.number} is credited by {numbers[0]}, and replaced by {numbers[1]}."
        tx.log("invoice-replaced", f"{text} Reason: {reason}", party=row.participant)
        return text

    def _open_bills(self, tx: Transaction, closed: set[date]) -> None:
        """For the days that have been noted since their month was last billed."""
        noted = list(tx.execute(select(days).where(days.c.unbilled)))
        noted = [row for row in noted if row.day.replace(day=1) in closed]
        # A month's last CET hour is the next month's first in Romania.
        touched = {day.replace(day=1) for row in noted for day in (row.day, row.day + DAY)}
        for month in sorted(touched & closed):
            for code in figures.of_month(tx, month):
                if bill := bill_of(tx, month, code):
                    tx.change(bills, bill.id, stage=Stage.TO_BILL)
                else:
                    tx.insert(bills, month=month, participant=code, stage=Stage.TO_BILL)
                    obligations.ensure(tx, self._sending(tx, month, code))
        if noted:
            billed = update(days).where(days.c.id.in_([row.id for row in noted]))
            tx.execute(billed.values(unbilled=False))

    def _sending(self, tx: Transaction, month: date, code: str) -> Obligation:
        due = self.timetable.invoices_by(month)
        closed = tx.execute(select(months.c.closed).where(months.c.month == month)).scalar_one()
        if closed < tx.now:
            due = max(due, self.timetable.correct_by(romanian_date(tx.now)))
        return Obligation(_BILL, f"{month} {code}", f"the documents of {month:%Y-%m}", code, due)

    def _bill(self, tx: Transaction, bill: Record) -> None:
        now = figures_of(tx, bill)
        if _is_first_sale(tx, bill, now):
            _check_companies(self.invoicing.desk.operator.company, invoicing.buyer_of(tx, bill))
        owed = obligations.find(tx, _BILL, f"{bill.month} {bill.participant}")
        obligation = owed.id if owed and owed.state == ObligationState.OPEN else None
        summary = self.summaries.issue(tx, bill, now, obligation)
        self.invoicing.bill(tx, bill, now.notes, summary, obligation)
        self.received.expect(tx, bill, now)
        take_stock(tx, bill, now)


def missing_days(tx: Transaction, month: date) -> list[date]:
    """Those without notes, apart from days before the site's first and days declared empty."""
    first, last = max(_first_day(tx) or month, month), last_of_month(month)
    query = select(days.c.day, days.c.state).where(days.c.day.between(first, last))
    noted = {row.day for row in tx.execute(query) if row.state == DayState.NOTED}
    return [day for day in days_between(first, last) if day not in noted]


def at_stage(tx: Transaction, stage: Stage) -> list[Record]:
    """Oldest first."""
    rows = tx.execute(select(bills).where(bills.c.stage == stage))
    return sorted(rows, key=lambda row: (row.month, row.participant))


def bill_of(tx: Transaction, month: date, participant: str) -> Record | None:
    query = select(bills).where(bills.c.month == month, bills.c.participant == participant)
    return tx.execute(query).first()


def figures_of(tx: Transaction, bill: Record) -> Figures:
    found = figures.of_month(tx, bill.month, [bill.participant])
    return found.get(bill.participant, figures.NOTHING)


def take_stock(tx: Transaction, bill: Record, now: Figures) -> None:
    unpaid = [periods.of_day(day) for day in now.unpaid]
    tx.change(bills, bill.id, stage=Stage.UNPAID if unpaid else Stage.BALANCED, unpaid=unpaid)


def in_ranges(some_days: Sequence[date]) -> str:
    """Each day by name, up to a week of them. Past that, runs of days are given by their ends."""
    runs: list[list[date]] = []
    for day in some_days:
        if runs and runs[-1][-1] + DAY == day and len(some_days) > 7:
            runs[-1].append(day)
        else:
            runs.append([day])
    return ", ".join(f"{run[0]} to {run[-1]}" if run[1:] else str(run[0]) for run in runs)


def _first_day(tx: Transaction) -> date | None:
    return tx.execute(select(func.min(days.c.day)).where(days.c.message.is_not(None))).scalar()


def _months_before(tx: Transaction, today: date) -> Iterator[date]:
    month = (_first_day(tx) or today).replace(day=1)
    while last_of_month(month) < today:
        yield month
        month = month_after(month)


def _is_first_sale(tx: Transaction, bill: Record, now: Figures) -> bool:
    has_charges = any(charges.of_notes(subject, now.notes).lines for subject in Subject)
    return has_charges and not invoicing.issued(tx, bill.month, bill.participant, None)


def _check_companies(*companies: Company) -> None:
    """Before any PDF is made, since this is asked again at every pass."""
    if problems := [Problem(p, c.name) for c in companies for p in company_problems(c)]:
        raise Rejected(*problems)


def _blocked(month: date, missing: Sequence[date]) -> Alert:
    text = (
        f"The month {month:%Y-%m} cannot close, because these days have no notes: "
        f"{in_ranges(missing)}. Load their trades, or run `gateway intraday no-trades DAY`."
    )
    return Alert(_BLOCKED, str(month), text)


def _unpaid(bill: Record, unpaid: Sequence[date]) -> Alert:
    text = (
        f"The regularisation of {bill.participant} for {bill.month:%Y-%m} waits, because these "
        f"days are not paid: {in_ranges(unpaid)}. "
        f"See `gateway intraday account {bill.participant}`."
    )
    return Alert(_UNPAID, str(bill.id), text)
