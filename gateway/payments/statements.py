"""Takes statements, interim reports and notices of the operator's account."""

import hashlib
from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date, datetime, time, timedelta

from sqlalchemy import select

from gateway.calendar import DAY, ROMANIA, at, romanian_date
from gateway.engine import documents
from gateway.engine.procedure import Case, Duplicate
from gateway.engine.transaction import Transaction, printable
from gateway.formats.bank import Statement
from gateway.formats.problems import Problem, Rejected
from gateway.payments import book, counting, entries, quoting
from gateway.payments.balance import statements
from gateway.payments.book import RON
from gateway.payments.continuity import Continuity
from gateway.payments.counting import NEARBY, WHOLE_DAY_KINDS, Page
from gateway.payments.matching import Matching

_NOTICE = "camt.054"
_SHORTEST_ACCOUNT_NUMBER = 16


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
        """Takes credits alone: a debit there would count against the operator's balance."""
        if page.account not in self.collection_accounts:
            return 0
        credits = replace(page, entries=tuple(each for each in page.entries if each.amount > 0))
        name = f"{page.account} {_name(page)} {_day(page, case.tx.now)}"
        return _count(case, credits, Page(kind, name, str(page.page)), None)

    def _enter(self, case: Case, kind: str, page: Statement) -> int:
        tx, end = case.tx, page.closing or page.interim
        day, as_of = _day(page, tx.now), _bank_time(page, tx.now)
        in_lei = end is not None and end.currency == RON
        is_balance = in_lei and kind != _NOTICE and (page.closing or page.last_page)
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
            ending=end.amount if end and in_lei else None,
            is_balance=bool(is_balance),
            closes_day=bool(in_lei and page.closing and kind in WHOLE_DAY_KINDS),
        )
        self.continuity.check(case, statement, page)
        place = Page(kind, f"{_name(page)} {day}", str(page.page))
        return _count(case, page, place, None if kind == _NOTICE else as_of)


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
        for same in pairs.get(line, [line]):
            if same is not line and same.amount == line.amount:
                entries.learn(same, line)
            place.mark(same, line.bank_reference)
            same.within = min(filter(None, (same.within, as_of)), default=None)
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
        is_same_moment = row.as_of == _bank_time(page, tx.now)
        if row.fingerprint == page.fingerprint and (is_same_moment or kind != "camt.052"):
            return int(row.message)
        if is_same_moment and row.closes_day and page.closing and page.closing.currency == RON:
            cause = f"conflict: message {row.message} has statement {page.id} with other content"
            raise Rejected(Problem(cause, page.place))
    return None


def _name(page: Statement) -> str:
    return printable(page.id if page.number is None else f"{page.id} ({page.number})")


def _day(page: Statement, now: datetime) -> date:
    if balance := page.closing or page.interim:
        return balance.day
    latest = max((entry.day for entry in page.entries if entry.booked), default=None)
    return latest or romanian_date(page.end or page.created or now)


def _bank_time(page: Statement, now: datetime) -> datetime:
    """When its balance held. A statement fetched during its day holds only until then (6.16)."""
    balance, day = page.closing or page.interim, _day(page, now)
    start, end = at(day, time(), ROMANIA), at(day + DAY, time(), ROMANIA) - timedelta(seconds=1)
    stamps = [stamp for stamp in (balance and balance.time, page.end, page.created) if stamp]
    if during := [stamp for stamp in stamps if start < stamp < end]:
        return min(during)
    return end if page.closing or any(stamp >= end for stamp in stamps) else start
