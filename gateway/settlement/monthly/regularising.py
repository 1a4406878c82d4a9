"""Settles what each side's invoices leave open, in the way that the participant chose (6.19.2).

In two of the ways the participant pays the amount, and is paid it back. The ledger does both:
the amount is due from it until that is booked, and then nothing is, which makes it ours to pay.
"""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal

from sqlalchemy import select

from gateway.calendar import romanian_date
from gateway.engine import alerts, obligations
from gateway.engine.obligations import Obligation
from gateway.engine.schema import Record
from gateway.engine.transaction import Transaction
from gateway.parties import register
from gateway.payments.book import FAILED, ZERO, PaymentState, PaymentType
from gateway.settlement import ledger, periods
from gateway.settlement.ledger import Account, Ledger
from gateway.settlement.monthly import closing, rounds
from gateway.settlement.monthly.compensation import Compensation
from gateway.settlement.monthly.tables import Mode, RoundState, Stage, bills, regularisations
from gateway.settlement.monthly.timetable import Timetable
from gateway.settlement.noting import SEND_DEBITS
from gateway.settlement.tables import dues

_AWAIT, _PAY_BACK = "await a regularisation", "pay a regularisation back"
_UNSIGNED = "request-unsigned"
_AT_A_TIME = 40


@dataclass(frozen=True)
class Regularising:
    timetable: Timetable
    ledger: Ledger
    compensation: Compensation

    def start_regularisations(self, tx: Transaction) -> None:
        today, started = romanian_date(tx.now), 0
        balanced, unsigned = closing.at_stage(tx, Stage.BALANCED), []
        earlier = rounds.of_months(tx, {bill.month for bill in balanced}) if balanced else {}
        for bill in balanced:
            its = earlier[bill.month, bill.participant]
            chosen = register.nearest_participant(tx, bill.participant, today).regularisation
            mode = Mode(its[0].mode if its else chosen)
            if not self._may_start(tx, bill, mode, its):
                continue
            if mode == Mode.COMPENSATION and (why := self.compensation.seal.problem(tx.now)):
                text = f"No compensation request is issued, because {why}. Mend that, and restart."
                unsigned = [alerts.Alert(_UNSIGNED, "all", text)]
                continue
            tx.unfinished = True  # For the rest, and so that a planned debit goes at once.
            if (started := started + 1) > _AT_A_TIME:
                return
            # A debit may have come back since the month was last looked at.
            now = closing.figures_of(tx, bill)
            if now.unpaid:
                closing.take_stock(tx, bill, now)
                continue
            tx.change(bills, bill.id, stage=Stage.CLOSED)
            if mode == Mode.COMPENSATION:
                self.compensation.request(tx, bill, now, its)
            elif amount := now.vr1 - sum(each.amount for each in its):
                self._collect(tx, bill, mode, amount, len(its) + 1)
        alerts.reconcile(tx, {_UNSIGNED}, unsigned)

    def follow_regularisations(self, tx: Transaction) -> None:
        by_period = defaultdict(list)
        under_way = select(regularisations).where(regularisations.c.state == RoundState.UNDER_WAY)
        for row in tx.execute(under_way):
            by_period[periods.of_regularisation(row.month, row.round)].append(row)
        for period, rows in by_period.items():
            accounts, nets = ledger.accounts(tx, period), {}
            for row in rows:
                account = accounts[row.participant]
                if (net := self._follow(tx, row, account)) != account.due.net:
                    nets[row.participant] = net
            if nets:
                self.ledger.owe(tx, period, nets)
                tx.unfinished = True

    def _may_start(self, tx: Transaction, bill: Record, mode: Mode, its: Sequence[Record]) -> bool:
        if mode == Mode.COMPENSATION:
            return self.compensation.may_request(tx, bill)
        is_time = mode != Mode.DEBIT or romanian_date(tx.now) >= self.timetable.debit_day(
            bill.month
        )
        return is_time and all(each.state != RoundState.UNDER_WAY for each in its)

    def _collect(
        self, tx: Transaction, bill: Record, mode: Mode, amount: Decimal, round_: int
    ) -> None:
        """A round that undoes part of an earlier one moves the same two payments."""
        code, period = bill.participant, periods.of_regularisation(bill.month, round_)
        row = rounds.start(tx, bill, round_, mode, amount, RoundState.UNDER_WAY)
        terms = {"version": 1, "origin": bill.summary[0], "by_transfer": mode == Mode.ORDERS}
        planned = self.ledger.owe(tx, period, {code: -abs(amount)}, passing=True, **terms)[code]
        assert planned is not None
        words, calendar = periods.in_words(period)[1], self.timetable.calendar
        if mode == Mode.DEBIT:
            first_day = self.timetable.debit_day(bill.month)
            day = (
                first_day if round_ == 1 else calendar.first_banking_day_from(romanian_date(tx.now))
            )
            text, due = f"the debits for {words}", calendar.end_of_day(day)
            obligations.ensure(tx, Obligation(SEND_DEBITS, f"{period} 1", text, "the bank", due))
            return
        due = self.timetable.transfer_by(bill.month, romanian_date(tx.now))
        text, alarm = f"{planned.amount} RON for {words}", "regularisation-late"
        obligations.ensure(
            tx, Obligation(_AWAIT, str(row), text, code, due, None, True, alarm=alarm)
        )
        desk = self.ledger.letters.desk
        letter = desk.text(
            "regularisation.txt",
            month=f"{bill.month:%Y-%m}",
            amount=planned.amount,
            reference=planned.reference,
            iban=desk.operator.iban,
            due=romanian_date(due),
        )
        desk.notify(tx, code, f"regularisation-{period}", words, letter, cause=bill.summary[0])

    def _follow(self, tx: Transaction, row: Record, account: Account) -> Decimal:
        """Returns what is due now."""
        today, calendar = romanian_date(tx.now), self.timetable.calendar
        orders = [p for p in account.payments if p.type == PaymentType.ORDER and p.file]
        came = [p for p in account.payments if p.type != PaymentType.ORDER and p.settled]
        booked_on = max(filter(None, (p.booked_on for p in came)), default=today)
        if not orders:
            if sum(payment.settled for payment in came) < abs(row.amount):
                obligations.drop(tx, _PAY_BACK, str(row.id), "The money has gone back.")
                return Decimal(-abs(row.amount))
            obligations.meet(tx, _AWAIT, str(row.id), None)
            # The same day after a debit (a.3), and the next banking day after a transfer (b.2).
            day = calendar.next_banking_day(booked_on) if row.mode == Mode.ORDERS else booked_on
            if today < day:
                return Decimal(-abs(row.amount))
            due = calendar.end_of_day(calendar.first_banking_day_from(today))
            text = (
                f"the order for {periods.in_words(account.due.period)[1]}, for {row.participant},"
            )
            obligations.ensure(tx, Obligation(_PAY_BACK, str(row.id), text, "the bank", due))
            return ZERO
        obligations.meet(tx, _PAY_BACK, str(row.id), orders[0].file)
        is_over = all(p.state in (PaymentState.SETTLED, *FAILED) for p in account.payments)
        if is_over and not account.due.net and not sum(p.settled for p in account.payments):
            tx.change(dues, account.due.id, passing=False)
            rounds.finish(tx, row, "both payments are booked")
        return ZERO
