"""Calls on letters of guarantee, and draws cash deposits, for refused debits (6.13 to 6.15)."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date, datetime, time

from sqlalchemy import select

from gateway.calendar import DAY, ROMANIA, at, romanian_date
from gateway.engine import obligations, queue
from gateway.engine.documents import Document, identity_of
from gateway.engine.names import file_name
from gateway.engine.obligations import Obligation
from gateway.engine.routing import Heading
from gateway.engine.schema import Record
from gateway.engine.transaction import Transaction
from gateway.errors import NotPossible
from gateway.formats import pdf
from gateway.formats.guarantees import Type
from gateway.parties import register
from gateway.parties.desk import Desk
from gateway.parties.guarantees import guarantees, valid_on
from gateway.parties.seal import CannotSign, Seal
from gateway.payments import book
from gateway.payments.book import Payment, PaymentType, payments
from gateway.payments.book import PaymentState as State
from gateway.settlement import cover, ledger, periods
from gateway.settlement.ledger import Account, Ledger
from gateway.settlement.timetable import Timetable

KIND = "guarantee-call"
_SEND = f"send {KIND}"
_IS_CALL = payments.c.type == PaymentType.CALL


@dataclass(frozen=True)
class Calls:
    desk: Desk
    timetable: Timetable
    ledger: Ledger
    seal: Seal

    def due_at(self, tx: Transaction, setback: Record) -> dict[Type, datetime]:
        """When each type of guarantee is called for this refusal."""
        usual = self.timetable.call_at(setback.day, setback.proved)
        may_buy = register.nearest_participant(tx, setback.participant, setback.day).may_buy
        letter = usual if may_buy else self.timetable.urgent_call_at(setback.day)
        return {Type.LETTER: letter, Type.DEPOSIT: usual}

    def call(self, tx: Transaction, setback: Record, due: Mapping[Type, datetime]) -> list[Payment]:
        """As much as is owed and as valid guarantees of the `due` types have left.

        May raise CannotSign.
        """
        today, owed, made = romanian_date(tx.now), setback.owed, list[Payment]()
        whose = guarantees.c.participant == setback.participant
        covers = [c for c in cover.covers(tx, valid_on(today), whose) if c.guarantee.type in due]
        if not any(each.left for each in covers):
            return made
        account = ledger.account_of(tx, setback.period, setback.participant)
        for each in covers:
            if not (amount := min(owed, each.left)):
                continue
            owed -= amount
            on = {"follows": setback.payment, "guarantee": each.guarantee.key}
            made.append(call := ledger.new_payment(tx, account, PaymentType.CALL, amount, **on))
            if each.guarantee.type == Type.LETTER:
                deadline = self.timetable.calendar.end_of_day(romanian_date(due[Type.LETTER]))
                self._demand(tx, account, call, 1, deadline)
        self.ledger.plan(tx, account)
        return made

    def renew_calls(self, tx: Transaction) -> None:
        """A demand that was not approved on its day is written again, with today's dates.

        A call that can no longer be made gives its debt back, for other guarantees or an alert.
        """
        self.ledger.follow_payments(tx)
        for call in book.load(tx, payments.c.state.in_([State.WAITING, State.ISSUED]), _IS_CALL):
            if flaw := _flaw(tx, call):
                self._withdraw(tx, call, flaw)
        if not self.timetable.calendar.is_banking_day(romanian_date(tx.now)):
            return
        for message in queue.recall_expired(tx, {KIND}, "It was not sent on its day."):
            for call in book.load(tx, payments.c.file == message):
                account = _account_of(tx, call)
                first = obligations.find(tx, _SEND, f"{call.id} 1")
                version = Heading.load(tx, message).version + 1
                try:
                    self._demand(tx, account, call, version, first.due if first else tx.now)
                except CannotSign as error:
                    self._withdraw(tx, call, str(error))

    def check_approval(self, tx: Transaction, message: int) -> None:
        """A call is checked against the latest statement when it is approved."""
        for call in book.load(tx, payments.c.file == message):
            self._check(tx, call)

    def draw(self, tx: Transaction, reference: str, reason: str) -> str:
        """The cash is in the account already, so nothing is asked of the bank."""
        call = book.named(tx, reference)
        if (call.type, call.state) != (PaymentType.CALL, State.WAITING):
            raise NotPossible(f"{reference} is not a drawing on a deposit that awaits approval.")
        self._check(tx, call)
        call.date, deposit = romanian_date(tx.now), _guarantee_of(tx, call)
        how = f"from the deposit {deposit.code}. Reason: {reason.rstrip('.')}"
        book.settle(tx, call, call.amount, call.date, how, call.origin)
        book.save(tx, [call])
        self.ledger.follow_payments(tx)
        return f"{call.amount} RON is drawn from the deposit {deposit.code} of {call.participant}."

    def _check(self, tx: Transaction, call: Payment) -> None:
        self.ledger.follow_payments(tx)
        if book.named(tx, call.reference).state not in (State.WAITING, State.ISSUED):
            raise NotPossible(f"{book.sentence(call.title)} is no longer needed as it stands.")
        if flaw := _flaw(tx, call):
            raise NotPossible(f"{flaw}.")
        check_nothing_unassigned(tx, call.participant)

    def _withdraw(self, tx: Transaction, call: Payment, why: str) -> None:
        ledger.withdraw_calls(tx, [call], why)
        if call.state == State.CANCELLED:
            self.ledger.plan(tx, _account_of(tx, call))

    def _demand(
        self, tx: Transaction, account: Account, call: Payment, version: int, deadline: datetime
    ) -> None:
        today, refused = romanian_date(tx.now), account.payment(call.follows or 0)
        letter = _guarantee_of(tx, call)
        call.date = self.timetable.call_date(today, letter.issuer)
        demand = pdf.GuaranteeCall(
            reference=call.reference,
            issued=today,
            value_date=call.date,
            operator=self.desk.operator.company,
            participant=register.nearest_participant(tx, letter.participant, today).company,
            guarantee=letter.code,
            issuer=letter.issuer,
            guarantee_amount=letter.amount,
            valid_to=letter.valid_to,
            amount=call.amount,
            owed_for=periods.in_words(account.due.period),
            refused_debit=refused.reference,
            refused_on=_refused_on(account, refused, today),
            reason=refused.reason or "",
        )
        title = f"the call {call.reference} on the guarantee {letter.code}"
        content = self.seal.signer(tx.now).sign(
            pdf.guarantee_call(demand, self.desk.resources), reason=title, at=tx.now
        )
        document = Document(
            identity_of(KIND, call.reference, version, title, content),
            file_name(KIND, today, call.reference, version, "pdf"),
            content,
            today,
            expires=at(today + DAY, time(), ROMANIA),
        )
        owed = Obligation(_SEND, f"{call.id} {version}", title, "the bank", deadline)
        (call.file,) = self.desk.router.issue(
            tx, [document], cause=refused.file, obligation=obligations.ensure(tx, owed)
        )
        how = f": {call.amount} RON on {letter.code}, for {call.date}"
        book.mark(tx, call, State.ISSUED, how, call.file)
        call.news = False
        book.save(tx, [call])


def check_nothing_unassigned(tx: Transaction, participant: str | None) -> None:
    """A debt has one recovery at a time, and this participant's may have come as a transfer."""
    if entry := ledger.unassigned_credits(tx).get(participant):
        raise NotPossible(
            f"Entry {entry} of the statement may be a payment from {participant}. "
            "Assign it or set it aside first: see `gateway bank entries`."
        )


def _flaw(tx: Transaction, call: Payment) -> str | None:
    """Why its guarantee no longer bears it."""
    ((guarantee, drawn, pledged),) = cover.covers(tx, guarantees.c.key == call.guarantee)
    if not guarantee.valid_from <= romanian_date(tx.now) <= guarantee.valid_to:
        return f"{guarantee.code} is valid only from {guarantee.valid_from} to {guarantee.valid_to}"
    if drawn + pledged > guarantee.amount:
        return f"{guarantee.code} has been lowered to {guarantee.amount} RON"
    return None


def _refused_on(account: Account, refused: Payment, today: date) -> date:
    return min(next((s.day for s in account.setbacks if s.payment == refused.id), today), today)


def _account_of(tx: Transaction, payment: Payment) -> Account:
    return ledger.account_of(tx, payment.period or "", payment.participant or "")


def _guarantee_of(tx: Transaction, call: Payment) -> Record:
    return tx.execute(select(guarantees).where(guarantees.c.key == call.guarantee)).one()
