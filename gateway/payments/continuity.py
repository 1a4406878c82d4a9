"""Makes sure that the statements form one unbroken series, with one for each banking day."""

from dataclasses import dataclass
from datetime import date, time

from sqlalchemy import func, select

from gateway.calendar import ROMANIA, BankingCalendar, at, days_between, romanian_date
from gateway.engine import alerts, obligations
from gateway.engine.obligations import Obligation
from gateway.engine.procedure import Case
from gateway.engine.schema import Record
from gateway.engine.transaction import Transaction
from gateway.formats.bank import Statement
from gateway.payments.balance import statements
from gateway.payments.counting import WHOLE_DAY_KINDS

_AWAIT = "await the statement"
_AWAITED_THROUGH = "statements awaited through"
_GAP = "statement-gap"


@dataclass(frozen=True)
class Continuity:
    calendar: BankingCalendar
    statement_by: time

    def await_statements(self, tx: Transaction) -> None:
        """One is expected for each banking day, from the day on which the first one came."""
        if not (through := tx.fact(_AWAITED_THROUGH)):
            return
        day = self.calendar.next_banking_day(date.fromisoformat(through))
        while day <= romanian_date(tx.now):
            closed = select(statements.c.id).where(statements.c.day == day, statements.c.closes_day)
            if not tx.execute(closed).first():
                obligations.ensure(tx, self._statement_of(day))
            tx.set_fact(_AWAITED_THROUGH, day.isoformat())
            day = self.calendar.next_banking_day(day)

    def check(self, case: Case, statement: int, page: Statement) -> None:
        tx = case.tx
        row = tx.execute(select(statements).where(statements.c.id == statement)).one()
        if row.kind not in WHOLE_DAY_KINDS or row.ending is None:
            return
        if row.closes_day:
            obligations.meet(tx, _AWAIT, str(row.day), case.message)
            if tx.fact(_AWAITED_THROUGH) is None:
                before = self.calendar.previous_banking_day(romanian_date(tx.now))
                tx.set_fact(_AWAITED_THROUGH, before.isoformat())
        if row.opening is None:
            return
        # The pages of a camt.053 may each repeat the balances of the whole.
        is_whole = row.kind == "mt940" or (page.page == 1 and page.last_page)
        booked = sum(entry.amount for entry in page.entries if entry.booked)
        if is_whole and (unexplained := row.ending - row.opening - booked):
            text = (
                f"{_title(row)} does not add up: its entries leave {unexplained} RON of its "
                "closing balance unexplained. Ask the bank for the missing entries."
            )
            alerts.report(tx, alerts.Alert(_GAP, f"in {row.id}", text))
        series = _series_around(tx, row)
        position = [each.id for each in series].index(row.id)
        for index in (position, position + 1):
            if 0 < index < len(series):
                self._join(tx, series[index - 1], series[index])

    def _join(self, tx: Transaction, earlier: Record, later: Record) -> None:
        is_restated = (earlier.day, earlier.opening) == (later.day, later.opening)
        is_skipped = earlier.day < later.day and 0 < earlier.number < later.number - 1
        if is_restated or (earlier.ending == later.opening and not is_skipped):
            alerts.close(tx, _GAP, f"before {later.id}", "the missing statement has come")
            for day in days_between(earlier.day, later.day)[1:-1]:
                obligations.drop(tx, _AWAIT, str(day), f"{_title(later)} covers that day.")
        else:
            text = (
                f"A statement is missing. {_title(earlier)} closes with {earlier.ending} RON, and "
                f"the next that we have opens with {later.opening} RON: {later.name} of "
                f"{later.day}. Ask the bank for what lies between."
            )
            alerts.report(tx, alerts.Alert(_GAP, f"before {later.id}", text))

    def _statement_of(self, day: date) -> Obligation:
        due = at(self.calendar.next_banking_day(day), self.statement_by, ROMANIA)
        text = f"the statement of {day}"
        return Obligation(
            _AWAIT, str(day), text, "the bank", due, awaited=True, alarm="statement-missing"
        )


def closed_through(tx: Transaction) -> date | None:
    """The last day for which the bank has closed its books."""
    query = select(statements.c.day).where(statements.c.closes_day)
    return tx.execute(query.order_by(statements.c.day.desc()).limit(1)).scalar()


def _series_around(tx: Transaction, row: Record) -> list[Record]:
    """The statements of its kind, from the nearest earlier day to the nearest later one."""
    day = statements.c.day
    alike = statements.c.kind == row.kind, statements.c.opening.is_not(None)
    linked = *alike, statements.c.ending.is_not(None)
    first = tx.execute(select(func.max(day)).where(*linked, day < row.day)).scalar()
    last = tx.execute(select(func.min(day)).where(*linked, day > row.day)).scalar()
    rows = tx.execute(
        select(statements).where(*linked, day.between(first or row.day, last or row.day))
    )
    return sorted(rows, key=lambda each: (each.day, each.number, each.page, each.as_of, each.id))


def _title(row: Record) -> str:
    return f"The statement {row.name} of {row.day}"
