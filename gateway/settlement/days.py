"""Takes each delivery day's trades, and has its notes issued when their time has come."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from datetime import date
from functools import cache, partial

from sqlalchemy import func, select

from gateway.calendar import DAY, days_between, market_date
from gateway.engine import alerts, documents, obligations
from gateway.engine.documents import Identity
from gateway.engine.obligations import Obligation
from gateway.engine.procedure import Case, MustWait
from gateway.engine.schema import Record
from gateway.engine.transaction import Transaction
from gateway.errors import NotPossible
from gateway.formats.reading import File
from gateway.formats.trades import TRADES, Trade, TradeDay
from gateway.parties import register
from gateway.settlement import ledger, rates
from gateway.settlement.noting import Noting
from gateway.settlement.settings import VatSettings
from gateway.settlement.tables import DayState, days

_AWAIT = "await intraday trades"
_AWAITED_THROUGH = "intraday trades awaited through"
_WAITING = "day-waiting"
_LONGEST_GAP = 62


@dataclass(frozen=True)
class Days:
    vat: VatSettings
    noting: Noting

    def accept(self, case: Case, trade_days: Sequence[TradeDay]) -> str:
        tx = case.tx
        new = documents.unseen(tx, {_identity(each): each for each in trade_days}, "trades")
        for each in new.values():
            _check_participants(case, each)
        if tx.fact(_AWAITED_THROUGH) is None:
            tx.set_fact(_AWAITED_THROUGH, (market_date(tx.now) - DAY).isoformat())
        for identity, each in new.items():
            documents.record(tx, identity, case.message)
            self._enter(tx, each.day, each.version, each.trades, case.message)
            obligations.meet(tx, _AWAIT, str(each.day), case.message)
        for each in new.values():
            self._await_gaps(tx, each.day)
        self._note_pending(tx, lambda message: trade_days if message == case.message else None)
        return f"it holds {', '.join(f'version {d.version} of {d.day}' for d in new.values())}"

    def declare_empty(self, tx: Transaction, day: date, reason: str, *, correction: bool) -> str:
        """As a `correction`, it takes back every trade of the day, which no file can."""
        if day >= market_date(tx.now):
            raise NotPossible(f"The delivery day {day} is not over yet.")
        known = current(tx, day)
        if known and not known.trades:
            raise NotPossible(f"{day} has no trades already.")
        if known and not correction:
            raise NotPossible(
                f"{day} has {known.trades} trades, in message {known.message}. "
                "If all of them are void, add --correction."
            )
        text = f"The delivery day {day} is declared to have no trades"
        if known:
            empty = TradeDay(day, known.version + 1, (), "declared empty")
            documents.record(tx, _identity(empty), known.message)
            self._enter(tx, day, empty.version, (), known.message)
            text += f", as version {empty.version}"
        else:
            self._enter(tx, day, 0, (), None)
        tx.log("day-declared-empty", f"{text}. Reason: {reason}")
        obligations.drop(tx, _AWAIT, str(day), "It had no trades.")
        self.issue_notes(tx)
        return f"{text}."

    def await_trades(self, tx: Transaction) -> None:
        """Trades are expected for every day, from the day on which the first came."""
        through, today = tx.fact(_AWAITED_THROUGH), market_date(tx.now)
        if through and date.fromisoformat(through) < today:
            for day in days_between(date.fromisoformat(through) + DAY, today):
                self._await(tx, day)
            tx.set_fact(_AWAITED_THROUGH, today.isoformat())

    def issue_notes(self, tx: Transaction) -> None:
        self._note_pending(tx, lambda _: None)

    def _note_pending(
        self, tx: Transaction, at_hand: Callable[[int], Sequence[TradeDay] | None]
    ) -> None:
        timetable, waits = self.noting.timetable, []
        stored = cache(partial(self._read, tx))
        for row in pending(tx):
            period = self.vat.period_of(row.day)
            rate = rates.last_before(tx, row.day, timetable.settings.rate_days)
            is_time = tx.now >= timetable.notes_from(row.day)
            if row.trades and not period:
                cause = "no one VAT period covers it. Add it to [[vat.periods]], and restart"
                waits.append((row, cause))
            elif row.needs_rate and not rate and is_time:
                cause = (
                    "its trades have no price in lei, and there is no BNR rate from the "
                    f"{timetable.settings.rate_days} days before it. Load BNR's file of rates"
                )
                waits.append((row, cause))
            elif is_time:
                file = (at_hand(row.message) or stored(row.message)) if row.trades else ()
                trades = next((each.trades for each in file if each.day == row.day), ())
                self.noting.issue(tx, row, trades, period, rate if row.needs_rate else None)
        present = (
            alerts.Alert(_WAITING, str(row.day), f"The delivery day {row.day} waits: {cause}.")
            for row, cause in waits
        )
        alerts.reconcile(tx, {_WAITING}, present)

    def _read(self, tx: Transaction, message: int) -> Sequence[TradeDay]:
        file = File(documents.payload(tx, message) or b"", self.noting.desk.resources)
        return TRADES.read(file).document

    def _enter(
        self, tx: Transaction, day: date, version: int, trades: Sequence[Trade], message: int | None
    ) -> None:
        if earlier := current(tx, day):
            tx.change(days, earlier.id, state=DayState.REPLACED, unbilled=False)
            self.noting.ledger.follow_payments(tx)
            ledger.recall_unsent(tx, day)
        tx.insert(
            days,
            day=day,
            version=version,
            message=message,
            trades=len(trades),
            needs_rate=any(trade.price_ron is None for trade in trades),
            state=DayState.PENDING,
        )
        if message:
            self.noting.owe_notes(tx, day, version, earlier)

    def _await_gaps(self, tx: Transaction, day: date) -> None:
        """A day between two that have come is missing, however long ago it was."""
        before = tx.execute(select(func.max(days.c.day)).where(days.c.day < day)).scalar()
        after = tx.execute(select(func.min(days.c.day)).where(days.c.day > day)).scalar()
        for first, last in (before, day), (day, after):
            if first and last:
                for missing in days_between(first, last)[1:-1][-_LONGEST_GAP:]:
                    self._await(tx, missing)

    def _await(self, tx: Transaction, day: date) -> None:
        if current(tx, day) is None:
            timetable = self.noting.timetable
            awaited = Obligation(
                _AWAIT,
                str(day),
                f"the intraday trades of {day}",
                "the trading system",
                timetable.debits_by(day),
                timetable.trades_by(day),
                awaited=True,
                alarm="trades-missing",
            )
            obligations.ensure(tx, awaited)


def current(tx: Transaction, day: date) -> Record | None:
    query = select(days).where(days.c.day == day).order_by(days.c.version.desc())
    return tx.execute(query.limit(1)).first()


def pending(tx: Transaction) -> list[Record]:
    """Oldest first."""
    rows = tx.execute(select(days).where(days.c.state == DayState.PENDING))
    return sorted(rows, key=lambda row: row.day)


def _identity(each: TradeDay) -> Identity:
    title = f"the intraday day {each.day}"
    return Identity(TRADES.kind, str(each.day), each.version, each.fingerprint, title)


def _check_participants(case: Case, each: TradeDay) -> None:
    codes = sorted({trade.participant for trade in each.trades})
    found = {code: register.participant_on(case.tx, code, each.day) for code in codes}
    if missing := [code for code, participant in found.items() if participant is None]:
        raise MustWait(f"the register has no participant {', '.join(missing)} on {each.day}")
    for code, participant in found.items():
        if participant and "intraday" not in participant.markets:
            case.note(
                f"{code} traded for {each.day}, and is not in the intraday market.", party=code
            )
