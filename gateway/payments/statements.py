"""Takes statements, interim reports and notices of the operator's account."""

import hashlib
from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date, datetime, time, timedelta

from sqlalchemy import select

from gateway.calendar import ROMANIA, at, romanian_date
from gateway.engine import documents
from gateway.engine.procedure import Case, Duplicate
from gateway.engine.transaction import Transaction
from gateway.formats.bank import Balance, Statement
from gateway.formats.problems import Problem, Rejected, printable
from gateway.payments import book, counting, entries, quoting
from gateway.payments.balance import days_end, statements
from gateway.payments.book import RON, ZERO
from gateway.payments.continuity import Continuity
from gateway.payments.counting import NEARBY, WHOLE_DAY_KINDS, Page
from gateway.payments.matching import Matching

_REPORT, _NOTICE = "camt.052", "camt.054"
_SHORTEST_ACCOUNT_NUMBER = 16
_FURTHEST_AHEAD = timedelta(days=7)


@dataclass(frozen=True)
class Statements:
    iban: str
    account_names: Sequence[str]
    continuity: Continuity
    matching: Matching
    collection_accounts: Sequence[str] = ()
    """Others' accounts, on which we only await transfers. Their balances are not ours."""

    def accept(self, kind: str, case: Case, pages: Sequence[Statement]) -> str:
        contents = "\n".join(f"{p.id} {p.page} {p.created} {p.fingerprint}" for p in pages)
        fingerprint = hashlib.sha256(contents.encode(errors="replace")).hexdigest()
        documents.record_once(case.tx, kind, fingerprint, case.message)
        ours = [page for page in pages if self._is_ours(page.account)]
        awaited = sum(
            self._collect(case, kind, page) for page in pages if not self._is_ours(page.account)
        )
        if awaited and not ours:
            self.matching.retry(case)
            return f"{awaited} of its credits on an account that we collect on are new"
        if not ours:
            others = ", ".join(sorted({page.account for page in pages})) or "none"
            return f"it is on other accounts than the operator's ({others}), and has no effect"
        twins, new = [], 0
        for page in ours:
            if twin := _twin(case.tx, kind, page):
                twins.append(twin)
            else:
                new += self._enter(case, kind, page)
        if len(twins) == len(ours) and not awaited:
            raise Duplicate(f"message {twins[0]} has the same statement")
        self.matching.retry(case)
        return f"{new} of its bookings on the operator's account are new"

    def _is_ours(self, account: str) -> bool:
        names = {name.replace(" ", "").upper() for name in (self.iban, *self.account_names)}
        is_number = len(account) >= _SHORTEST_ACCOUNT_NUMBER and self.iban.endswith(account)
        return account in names or is_number

    def _collect(self, case: Case, kind: str, page: Statement) -> int:
        """Takes euros that come in or go back. Lei there could pass for the operator's money."""
        if page.account not in self.collection_accounts:
            return 0
        euros = (each for each in page.entries if each.currency == "EUR")
        credits = replace(page, entries=tuple(e for e in euros if e.amount > 0 or e.reversal))
        _check_amounts(credits)
        name = f"{page.account} {_name(page)} {_day(page, case.tx.now)}"
        return _count(case, credits, Page(kind, name, str(page.page)), None)

    def _enter(self, case: Case, kind: str, page: Statement) -> int:
        _check_amounts(page)
        tx, end = case.tx, _ending(page)
        day, as_of = _day(page, tx.now), _bank_time(kind, page, tx.now)
        if day > romanian_date(tx.now) + _FURTHEST_AHEAD:
            # Its balance would stay the latest until that day came.
            raise Rejected(
                Problem(f"statement {page.id} is dated {day}, in the future", page.place)
            )
        in_lei = end is not None and end.currency == RON
        # What an earlier page calls its closing balance may be only that page's.
        is_balance = in_lei and kind != _NOTICE and page.last_page
        moved = (entry.amount for entry in page.entries if entry.booked and entry.currency == RON)
        statement = tx.insert(
            statements,
            message=case.message,
            kind=kind,
            name=_name(page),
            number=page.number or 0,
            page=page.page,
            day=day,
            as_of=as_of,
            fingerprint=page.fingerprint,
            entries=len(page.entries),
            opening=page.opening.amount if page.opening and page.opening.currency == RON else None,
            moved=sum(moved, ZERO),
            ending=end.amount if end and in_lei else None,
            is_balance=is_balance,
            closes_day=bool(is_balance and page.closing and kind in WHOLE_DAY_KINDS),
        )
        self.continuity.check(case, statement)
        place = Page(kind, f"{_name(page)} {day}", str(page.page))
        return _count(case, page, place, None if kind == _NOTICE else as_of)


def _check_amounts(page: Statement) -> None:
    amounts = [(each.amount, page.place) for each in (page.opening, _ending(page)) if each]
    for entry in page.entries:
        parts = [entry.amount, *(detail.amount for detail in entry.details)]
        amounts += ((part, entry.place) for part in parts if part and entry.booked)
    for amount, place in amounts:
        if amount != round(amount, 2):
            raise Rejected(Problem(f"the amount {abs(amount)} has more than two decimals", place))


def _count(case: Case, page: Statement, place: Page, as_of: datetime | None) -> int:
    """Stores the bookings that no report has shown yet, and returns how many they are."""
    tx, booked = case.tx, [entry for entry in page.entries if entry.booked and entry.amount]
    if not booked:
        return 0
    unsized = (d.reference for e in booked for d in e.details if d.reference and d.amount is None)
    known = book.known(tx, unsized)
    shown = [line for entry in booked for line in entries.lines_of(entry, case.message, known)]
    quoting.recognise(tx, shown)
    days = [line.day for line in shown]
    nearby = entries.load(tx, entries.entries.c.day.between(min(days) - NEARBY, max(days) + NEARBY))
    states = {old: old.state for old in nearby}
    pairs = counting.pair(place, shown, nearby)
    for line in shown:
        # A report may give yesterday's balance, which does not hold today's entries.
        is_held = as_of and (place.kind != _REPORT or line.day <= romanian_date(as_of))
        for same in pairs.get(line, [line]):
            if same is not line and same.amount == line.amount:
                entries.learn(same, line)
            place.mark(same, line.bank_reference)
            same.shown_at(as_of if is_held else None)
    again = {old for olds in pairs.values() for old in olds}
    entries.save(tx, (old for old in nearby if old in again or old.state != states[old]))
    for line in shown:
        if line not in pairs:
            entries.enter(tx, line)
    return len(shown) - len(pairs)


def _twin(tx: Transaction, kind: str, page: Statement) -> int | None:
    """The message that brought this page before. Rejects one that has changed since."""
    same = select(statements).where(
        statements.c.day == _day(page, tx.now),
        statements.c.kind == kind,
        statements.c.name == _name(page),
        statements.c.page == page.page,
    )
    for row in tx.execute(same):
        is_same_moment = row.as_of == _bank_time(kind, page, tx.now)
        if row.fingerprint == page.fingerprint and (is_same_moment or kind != _REPORT):
            return int(row.message)
        if is_same_moment and row.closes_day and page.closing and page.closing.currency == RON:
            cause = f"conflict: message {row.message} has statement {page.id} with other content"
            raise Rejected(Problem(cause, page.place))
    return None


def _name(page: Statement) -> str:
    return printable(page.id if page.number is None else f"{page.id} ({page.number})")


def _ending(page: Statement) -> Balance | None:
    """A report during the day may give yesterday's closing balance beside today's interim one."""
    return max(filter(None, (page.closing, page.interim)), key=lambda b: b.day, default=None)


def _day(page: Statement, now: datetime) -> date:
    if balance := _ending(page):
        return balance.day
    latest = max((entry.day for entry in page.entries if entry.booked), default=None)
    return latest or romanian_date(page.end or page.created or now)


def _bank_time(kind: str, page: Statement, now: datetime) -> datetime:
    """When its balance held. A statement fetched during its day holds only until then (6.16)."""
    balance, day = _ending(page), _day(page, now)
    start, end = at(day, time(), ROMANIA), days_end(day)
    stamps = [stamp for stamp in (balance and balance.time, page.end, page.created) if stamp]
    if during := [stamp for stamp in stamps if start < stamp < end]:
        return min(during)
    is_closed = kind in WHOLE_DAY_KINDS or (balance is not None and balance is page.closing)
    return end if is_closed or any(stamp >= end for stamp in stamps) else start
