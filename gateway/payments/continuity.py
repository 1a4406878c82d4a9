"""Makes sure that the statements form one unbroken series, with one for each banking day."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date, time

from sqlalchemy import func, select

from gateway.calendar import ROMANIA, BankingCalendar, at, days_between, romanian_date
from gateway.engine import alerts, obligations
from gateway.engine.obligations import Obligation
from gateway.engine.procedure import Case
from gateway.engine.schema import Record
from gateway.engine.transaction import Transaction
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

    def check(self, case: Case, statement: int) -> None:
        tx = case.tx
        row = _load(tx, statement)
        if row.kind not in WHOLE_DAY_KINDS:
            return
        if row.closes_day:
            obligations.meet(tx, _AWAIT, str(row.day), case.message)
            if tx.fact(_AWAITED_THROUGH) is None:
                before = self.calendar.previous_banking_day(romanian_date(tx.now))
                tx.set_fact(_AWAITED_THROUGH, before.isoformat())
        self._link(tx, row)
        if (pages := _whole(tx, row)) and pages[0].opening is not None:
            _add_up(tx, pages)
            if pages[-1].opening is None:
                # Its last page then stands in the series for them all.
                tx.change(statements, pages[-1].id, opening=pages[0].opening)
                self._link(tx, _load(tx, pages[-1].id))

    def _link(self, tx: Transaction, row: Record) -> None:
        if row.opening is None or row.ending is None:
            return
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
                self._excuse(tx, day, f"{_title(later)} covers that day.")
        else:
            text = (
                f"A statement is missing. {_title(earlier)} closes with {earlier.ending} RON, and "
                f"the next that we have opens with {later.opening} RON: {later.name} of "
                f"{later.day}. Ask the bank for what lies between."
            )
            alerts.report(tx, alerts.Alert(_GAP, f"before {later.id}", text))

    def _excuse(self, tx: Transaction, day: date, why: str) -> None:
        through = tx.fact(_AWAITED_THROUGH)
        if through and day > date.fromisoformat(through) and self.calendar.is_banking_day(day):
            obligations.ensure(tx, self._statement_of(day))  # Or the next pass would await it.
        obligations.drop(tx, _AWAIT, str(day), why)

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


def _load(tx: Transaction, statement: int) -> Record:
    return tx.execute(select(statements).where(statements.c.id == statement)).one()


def _whole(tx: Transaction, row: Record) -> list[Record]:
    """The pages that must add up together, once they have all come. An MT940's each do alone."""
    if row.kind == "mt940" or (row.page == 1 and row.closes_day):
        return [row]
    same = (statements.c[name] == getattr(row, name) for name in ("day", "kind", "number"))
    found = tx.execute(select(statements).where(*same)).all()
    pages = {each.page: each for each in sorted(found, key=lambda each: each.id)}
    last = pages[max(pages)]
    if not last.closes_day:
        return []
    subject = f"pages {row.day} {row.number}"
    if len(pages) < last.page:
        text = f"{_title(last)} has {last.page} pages, and not all have come. Ask the bank."
        alerts.report(tx, alerts.Alert(_GAP, subject, text))
        return []
    alerts.close(tx, _GAP, subject, "the missing pages have come")
    return [pages[number] for number in sorted(pages)]


def _add_up(tx: Transaction, pages: Sequence[Record]) -> None:
    first, last = pages[0], pages[-1]
    if last.ending is None:
        return
    subject = f"in {last.day} {first.opening} {last.ending}"
    if unexplained := last.ending - first.opening - sum(page.moved for page in pages):
        text = (
            f"{_title(last)} does not add up: its entries leave {unexplained} RON of its "
            "closing balance unexplained. Ask the bank for the missing entries."
        )
        alerts.report(tx, alerts.Alert(_GAP, subject, text))
    else:
        alerts.close(tx, _GAP, subject, "a statement with all its entries has come")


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
