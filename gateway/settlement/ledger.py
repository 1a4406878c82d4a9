"""Keeps, for each participant and period, one planned payment for just what is still owed.

A first note, a correction, a wrong amount and an excess all take this one way, so that none of
them can be settled twice.
"""

from collections import defaultdict
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from itertools import count
from typing import Any

from sqlalchemy import select

from gateway.calendar import romanian_date
from gateway.engine import queue
from gateway.engine.schema import Record
from gateway.engine.transaction import Transaction
from gateway.parties import register
from gateway.payments import book, entries, rules, suggestions
from gateway.payments.book import ZERO, Payment, PaymentType, payments
from gateway.payments.book import PaymentState as State
from gateway.payments.outcomes import SEEN_BEFORE
from gateway.settlement import periods, position
from gateway.settlement.letters import Letters
from gateway.settlement.position import Position
from gateway.settlement.tables import dues, setbacks


@dataclass
class Account:
    """One due, with all its payments and its open setbacks."""

    due: Record
    payments: list[Payment] = field(default_factory=list)
    setbacks: list[Record] = field(default_factory=list)

    def payment(self, number: int) -> Payment:
        return next(payment for payment in self.payments if payment.id == number)

    def position(self) -> Position:
        failed = [self.payment(setback.payment) for setback in self.setbacks]
        return position.position(self.due.net, self.payments, failed)

    def open_calls(self, setback: Record | None = None) -> list[Payment]:
        calls = filter(position.is_open_call, self.payments)
        return [call for call in calls if setback is None or call.follows == setback.payment]


def accounts(
    tx: Transaction, period: str, participants: Collection[str] | None = None
) -> dict[str, Account]:
    found = {
        row.participant: Account(row)
        for row in tx.execute(select(dues).where(dues.c.period == period).order_by(dues.c.id))
        if participants is None or row.participant in participants
    }
    for payment in book.load(tx, payments.c.period == period):
        if payment.participant in found:
            found[payment.participant].payments.append(payment)
    for row in tx.execute(select(setbacks).where(setbacks.c.period == period).order_by("id")):
        if row.is_open and row.participant in found:
            found[row.participant].setbacks.append(row)
    return found


def account_of(tx: Transaction, period: str, participant: str) -> Account:
    return accounts(tx, period, [participant])[participant]


@dataclass(frozen=True)
class Ledger:
    funds_reasons: Collection[str]
    letters: Letters

    def owe(
        self, tx: Transaction, period: str, nets: Mapping[str, Decimal], **terms: Any
    ) -> dict[str, Payment | None]:
        """Sets what is due, and returns the payments that are now planned for it.

        `terms` are the other columns of `dues`.
        """
        self.follow_payments(tx)
        before = accounts(tx, period, nets)
        paying = unassigned_credits(tx) if any(a.setbacks for a in before.values()) else {}
        for participant, net in nets.items():
            if (account := before.get(participant)) is None:
                tx.insert(dues, period=period, participant=participant, net=net, **terms)
                continue
            tx.change(dues, account.due.id, net=net, **terms)
            is_new_version = terms.get("version", 0) > account.due.version
            for setback in account.setbacks if is_new_version else ():
                # What may have been paid after all must not be collected, or paid, once more.
                is_in_doubt = account.payment(setback.payment).reason in SEEN_BEFORE
                may_be_paid = is_in_doubt or setback.proof or participant in paying
                if not (may_be_paid or (setback.for_funds and net == account.due.net)):
                    withdraw_calls(tx, account.open_calls(setback), "its day is corrected")
                    _close(tx, account, setback, "a corrected note settles it anew")
        return {code: self.plan(tx, each) for code, each in accounts(tx, period, nets).items()}

    def follow_payments(self, tx: Transaction) -> None:
        """Takes up what the bank and staff have done to payments since the last call."""
        changed = defaultdict(set)
        query = select(payments.c.period, payments.c.participant).where(payments.c.news)
        for row in tx.execute(query):
            changed[row.period].add(row.participant)
        for period, participants in changed.items():
            for account in accounts(tx, period, participants).values():
                news = [payment for payment in account.payments if payment.news]
                for payment in news:
                    payment.news = False
                    self._take_up(tx, account, payment)
                book.save(tx, news)
                known = {payment.id for payment in account.payments}
                if (planned := self.plan(tx, account)) and planned.id not in known:
                    self.letters.difference(tx, account.due, planned)

    def release(self, tx: Transaction, account: Account, setback: Record) -> Payment | None:
        """A person lets a new debit or order take a failed one's place."""
        _close(tx, account, setback, "it is to be issued again")
        account.setbacks.remove(setback)
        return self.plan(tx, account, follows=setback.payment)

    def plan(self, tx: Transaction, account: Account, follows: int | None = None) -> Payment | None:
        due = account.due
        if position.uncovered(due.net, account.payments) < 0:
            withdraw_calls(tx, account.open_calls(), "less is owed now")
        needed, held_back = account.position()
        for setback in account.setbacks:
            owed = held_back[setback.payment]
            if not (owed or account.open_calls(setback)):
                _close(tx, account, setback, "nothing is owed for it any more")
            elif owed != setback.owed:
                tx.change(setbacks, setback.id, owed=owed)

        for planned in filter(position.is_planned, account.payments):
            if (planned.expected, planned.version) == (needed, due.version):
                return planned
            book.cancel(tx, [planned], ": what is owed has changed")
        if not needed:
            return None
        collecting = PaymentType.TRANSFER if due.by_transfer else PaymentType.DEBIT
        type_ = collecting if needed > 0 else PaymentType.ORDER
        return new_payment(tx, account, type_, abs(needed), follows=follows)

    def _take_up(self, tx: Transaction, account: Account, payment: Payment) -> None:
        if payment.state not in book.FAILED or payment.type == PaymentType.TRANSFER:
            return
        is_call = payment.type == PaymentType.CALL
        query = select(setbacks).where(
            setbacks.c.payment == (payment.follows if is_call else payment.id)
        )
        # Its day is the later of its receipt and the collection date (6.13.1).
        day = max(filter(None, (romanian_date(tx.now), payment.date)))
        if (known := tx.execute(query).first()) is None:
            whose = {"period": payment.period, "participant": payment.participant}
            tx.insert(setbacks, payment=payment.id, day=day, is_open=True, owed=ZERO, **whose)
        elif is_call:
            tx.change(setbacks, known.id, is_open=True, by_hand=True)
        else:
            # It holds back only what nothing else has covered meanwhile, or closes again.
            tx.change(setbacks, known.id, is_open=True)
        setback = tx.execute(query).one()
        account.setbacks[:] = [*(s for s in account.setbacks if s.id != setback.id), setback]
        is_for_funds = payment.type == PaymentType.DEBIT and payment.reason in self.funds_reasons
        is_told = known and known.for_funds and (known.is_open or known.day == day)
        if is_for_funds and not is_told:
            # The participant's time runs from its notice, however long the failure has been known.
            tx.change(setbacks, setback.id, for_funds=True, day=day, proof=None, proved=None)
            if owed := account.position().held_back[payment.id]:
                self.letters.refusal(tx, payment, owed, day)


def new_payment(
    tx: Transaction, account: Account, type_: PaymentType, amount: Decimal, **more: Any
) -> Payment:
    due = account.due
    tried = {p.attempt for p in account.payments if (p.type, p.version) == (type_, due.version)}
    for attempt in count(max(filter(None, tried), default=0) + 1):
        reference = periods.reference(type_, due.period, due.participant, due.version, attempt)
        if not book.known(tx, [reference]):
            break
    holder = register.nearest_participant(tx, due.participant, romanian_date(tx.now))
    payment = Payment(
        reference=reference,
        type=type_,
        participant=due.participant,
        counterparty=holder.name,
        iban=rules.registered(holder, debit=type_ != PaymentType.ORDER).iban,
        delivery_day=due.day,
        amount=amount,
        state=State.WAITING,
        origin=due.origin,
        period=due.period,
        version=due.version,
        attempt=attempt,
        **more,
    )
    text = f"{book.sentence(payment.title)} of {amount} RON is planned, for {_words(due)}."
    tx.log("payment-planned", text, message=due.origin, party=due.participant)
    account.payments.append(book.enter(tx, payment))
    return payment


def unassigned_credits(tx: Transaction) -> dict[str | None, int]:
    """By participant, a statement entry that waits for staff and may be its transfer."""
    credits = [line for line in entries.waiting(tx) if line.amount > 0]
    return {
        suggestion.payments[0].participant: entry
        for entry, suggested in suggestions.suggest(tx, credits).items()
        for suggestion in suggested
    }


def recall_unsent(tx: Transaction, day: date) -> None:
    """A corrected day's files that have certainly not left are cancelled. Each holds one day."""
    issued = book.load(tx, payments.c.period == periods.of_day(day))
    files = defaultdict(list)
    for payment in issued:
        if payment.state == State.ISSUED and payment.type != PaymentType.CALL and payment.file:
            files[payment.file].append(payment)
    for file, in_file in files.items():
        if queue.recall(tx, file, f"The delivery day {day} is corrected."):
            book.cancel(tx, in_file, ": its day is corrected")


def withdraw_calls(tx: Transaction, calls: list[Payment], why: str) -> None:
    """Those that have not left."""
    for call in calls:
        if call.file is None or queue.recall(tx, call.file, f"It is withdrawn: {why}."):
            book.cancel(tx, [call], f": {why}")


def _close(tx: Transaction, account: Account, setback: Record, why: str) -> None:
    tx.change(setbacks, setback.id, is_open=False, owed=ZERO)
    text = f"The case of {account.payment(setback.payment).title} is closed: {why}."
    tx.log("setback-closed", text, party=setback.participant)


def _words(due: Record) -> str:
    return periods.in_words(due.period)[1]
