"""Closes each month by itself, and says who is to be billed for it (6.18)."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date

from sqlalchemy import func, select, update

from gateway.calendar import DAY, days_between, last_of_month, romanian_date
from gateway.engine import alerts, obligations
from gateway.engine.alerts import Alert
from gateway.engine.obligations import Obligation
from gateway.engine.transaction import Transaction
from gateway.settlement.monthly import figures, stages
from gateway.settlement.monthly.invoicing import Invoicing
from gateway.settlement.monthly.tables import Stage, bills, months
from gateway.settlement.monthly.timetable import Timetable, month_after
from gateway.settlement.tables import DayState, days
from gateway.settlement.timetable import Timetable as DailyTimetable

SEND_DOCUMENTS = "send the month's invoices"

_CLOSE, _BLOCKED = "close the month", "month-blocked"


@dataclass(frozen=True)
class Closing:
    timetable: Timetable
    daily: DailyTimetable
    invoicing: Invoicing

    def close_months(self, tx: Transaction) -> None:
        """On the first banking day after a month on which all its days have notes."""
        today, blocked = romanian_date(tx.now), []
        closed = set(tx.execute(select(months.c.month)).scalars())
        closed_before = closed.copy()
        for month in _months_before(tx, today):
            if month in closed or today < self.timetable.closes_from(month):
                continue
            if missing := missing_days(tx, month):
                title = f"the close of {month:%Y-%m}, with its invoices,"
                due = self.timetable.invoices_by(month)
                obligations.ensure(tx, Obligation(_CLOSE, str(month), title, "participants", due))
                if tx.now >= self.daily.notes_from(last_of_month(month)):
                    blocked.append(_blocked(month, missing))
            elif self.timetable.calendar.is_banking_day(today):
                tx.insert(months, month=month, closed=tx.now)
                tx.log("month-closed", f"The month {month:%Y-%m} is closed.")
                obligations.drop(tx, _CLOSE, str(month), "It is closed, and its invoices are due.")
                closed.add(month)
        alerts.reconcile(tx, {_BLOCKED}, blocked)
        self._open_bills(tx, closed, closed_before)

    def replace_invoice(self, tx: Transaction, number: str, reason: str) -> str:
        return self.invoicing.replace(tx, number, reason)

    def _open_bills(self, tx: Transaction, closed: set[date], closed_before: set[date]) -> None:
        """For the days that have been noted since their month was last billed."""
        noted = list(tx.execute(select(days).where(days.c.unbilled)))
        noted = [row for row in noted if row.day.replace(day=1) in closed]
        # A month's last CET hour is the next month's first in Romania.
        touched = {day.replace(day=1) for row in noted for day in (row.day, row.day + DAY)}
        for month in sorted(touched & closed):
            known = stages.bills_of(tx, month)
            tx.execute(update(bills).where(bills.c.month == month).values(stage=Stage.TO_BILL))
            for code in sorted(figures.participants_of(tx, month) - known.keys()):
                self._open_bill(tx, month, code, is_added=month in closed_before)
        if noted:
            billed = update(days).where(days.c.id.in_([row.id for row in noted]))
            tx.execute(billed.values(unbilled=False))

    def _open_bill(self, tx: Transaction, month: date, code: str, *, is_added: bool) -> None:
        tx.insert(bills, month=month, participant=code, stage=Stage.TO_BILL, is_added=is_added)
        due = self.timetable.invoices_by(month, romanian_date(tx.now) if is_added else None)
        text = f"the documents of {month:%Y-%m}"
        obligations.ensure(tx, Obligation(SEND_DOCUMENTS, f"{month} {code}", text, code, due))


def missing_days(tx: Transaction, month: date) -> list[date]:
    """Those without notes, apart from days before the site's first and days declared empty."""
    first, last = max(_first_day(tx) or month, month), last_of_month(month)
    query = select(days.c.day, days.c.state).where(days.c.day.between(first, last))
    noted = {row.day for row in tx.execute(query) if row.state == DayState.NOTED}
    return [day for day in days_between(first, last) if day not in noted]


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


def _blocked(month: date, missing: Sequence[date]) -> Alert:
    text = (
        f"The month {month:%Y-%m} cannot close, because these days have no notes: "
        f"{in_ranges(missing)}. Load their trades, or run `gateway intraday no-trades DAY`."
    )
    return Alert(_BLOCKED, str(month), text)
