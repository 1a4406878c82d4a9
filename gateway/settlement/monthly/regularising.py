"""Settles what each side's invoices leave open, in the way that the participant chose (6.19.2).

In two of the ways the participant pays the amount, and is paid it back. The ledger does both:
the amount is due from it until that is booked, and then nothing is, which makes it ours to pay.
"""

from collections import defaultdict
from dataclasses import dataclass
from decimal import Decimal

from sqlalchemy import select, update

from gateway.calendar import romanian_date
from gateway.engine import obligations
from gateway.engine.obligations import Obligation
from gateway.engine.schema import ObligationState, Record
from gateway.engine.transaction import Transaction
from gateway.payments import book
from gateway.payments.book import FAILED, ZERO, PaymentState, PaymentType
from gateway.settlement import ledger, periods
from gateway.settlement.ledger import Account, Ledger
from gateway.settlement.monthly import rounds
from gateway.settlement.monthly.rounds import Candidate
from gateway.settlement.monthly.tables import Mode, RoundState, regularisations
from gateway.settlement.monthly.timetable import Timetable
from gateway.settlement.noting import SEND_DEBITS
from gateway.settlement.tables import dues, setbacks

_AWAIT, _PAY_BACK = "await a regularisation", "pay a regularisation back"


@dataclass(frozen=True)
class Regularising:
    timetable: Timetable
    ledger: Ledger

    def start_regularisations(self, tx: Transaction) -> None:
        ready = [each for each in rounds.candidates(tx) if self._may_start(tx, each)]
        for (bill, mode, earlier), now in rounds.take_up(tx, ready):
            if amount := now.vr1 - sum(each.amount for each in earlier):
                self._collect(tx, bill, mode, amount, len(earlier) + 1)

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
                    if net:
                        _reopen(tx, row, account)
            if nets:
                self.ledger.owe(tx, period, nets)
                tx.unfinished = True

    def _may_start(self, tx: Transaction, candidate: Candidate) -> bool:
        bill, mode, earlier = candidate
        if any(each.state == RoundState.UNDER_WAY for each in earlier):
            return False
        if mode == Mode.DEBIT:
            return romanian_date(tx.now) >= self.timetable.debit_day(bill.month)
        return mode == Mode.ORDERS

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
            # Participants share it, and an earlier one's debit may have met it already.
            obligations.renew(tx, Obligation(SEND_DEBITS, f"{period} 1", text, "the bank", due))
            return
        due = self.timetable.transfer_by(bill.month, romanian_date(tx.now))
        text, alarm = f"{planned.amount} RON for {words}", "regularisation-late"
        obligations.ensure(
            tx, Obligation(_AWAIT, str(row), text, code, due, awaited=True, alarm=alarm)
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
        orders = [p for p in account.payments if p.type == PaymentType.ORDER and p.flow]
        came = [p for p in account.payments if p.type != PaymentType.ORDER and p.settled]
        amount: Decimal = abs(row.amount)
        # An order for less only refunds an excess.
        if -sum(order.flow for order in orders) >= amount and not account.due.net:
            obligations.meet(tx, _PAY_BACK, str(row.id), orders[-1].file)
            is_over = all(p.state in (PaymentState.SETTLED, *FAILED) for p in account.payments)
            if is_over and not sum(payment.settled for payment in account.payments):
                tx.change(dues, account.due.id, passing=False)
                rounds.finish(tx, row, "both payments are booked")
            return ZERO
        if sum(payment.settled for payment in came) < amount:
            return -amount
        if not account.due.net:
            return ZERO
        obligations.meet(tx, _AWAIT, str(row.id), None)
        # The same day after a debit (a.3), and the next banking day after a transfer (b.2).
        booked_on = max(filter(None, (p.booked_on for p in came)), default=today)
        day = calendar.next_banking_day(booked_on) if row.mode == Mode.ORDERS else booked_on
        if today < day:
            return -amount
        due = calendar.end_of_day(calendar.first_banking_day_from(today))
        text = f"the order for {periods.in_words(account.due.period)[1]}, for {row.participant},"
        obligations.renew(tx, Obligation(_PAY_BACK, str(row.id), text, "the bank", due))
        return ZERO


def _reopen(tx: Transaction, row: Record, account: Account) -> None:
    """The money has gone back before we repaid it.

    The ledger heard of that while nothing was due, and closed the case. Unless it hears again, it
    would send a new debit where a return calls for the guarantee, or for a person.
    """
    tx.change(dues, account.due.id, net=-abs(row.amount))
    returned = [p for p in account.payments if p.state == PaymentState.RETURNED and p.expected > 0]
    for payment in returned:
        payment.news = True
    book.save(tx, returned)
    untold = update(setbacks).where(setbacks.c.payment.in_([payment.id for payment in returned]))
    tx.execute(untold.values(for_funds=False))
    obligations.drop(tx, _PAY_BACK, str(row.id), "The money has gone back.")
    awaited = obligations.find(tx, _AWAIT, str(row.id))
    if awaited and awaited.state == ObligationState.MET:
        obligations.move(tx, awaited, awaited.due, "The money has gone back.")
