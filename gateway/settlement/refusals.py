"""Follows each failed payment until a transfer, a new payment or a call makes it good."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from sqlalchemy import select

from gateway.calendar import local_text, romanian_date
from gateway.engine import alerts, schema
from gateway.engine.alerts import Alert
from gateway.engine.procedure import Case, Duplicate
from gateway.engine.schema import Record
from gateway.engine.transaction import Transaction
from gateway.errors import NotPossible
from gateway.formats.bank import reason_in_words
from gateway.formats.guarantees import Type
from gateway.formats.problems import Problem, Rejected
from gateway.formats.proofs import Proof
from gateway.parties.seal import CannotSign
from gateway.payments import book
from gateway.payments.book import Payment, PaymentType
from gateway.payments.book import PaymentState as State
from gateway.settlement import ledger, periods
from gateway.settlement.calls import Calls, check_nothing_unassigned
from gateway.settlement.position import is_open_call
from gateway.settlement.tables import setbacks

_DEBIT, _ORDER = "debit-refused", "order-refused"
_SHORT, _UNSIGNED, _DEPOSIT = "guarantee-short", "call-unsigned", "deposit-held"


@dataclass(frozen=True)
class Refusals:
    calls: Calls

    def follow_refusals(self, tx: Transaction) -> None:
        self.calls.ledger.follow_payments(tx)
        present = [a for row in open_setbacks(tx) for a in self._call_if_due(tx, row)]
        rows = open_setbacks(tx)
        failed = {p.id: p for p in book.having(tx, "id", (row.payment for row in rows))}
        calls = list(filter(is_open_call, book.having(tx, "follows", failed)))
        for row in rows:
            present.append(self._alert(tx, row, failed[row.payment], calls))
        present += (_deposit_alert(call) for call in calls if call.state == State.WAITING)
        alerts.reconcile(tx, {_DEBIT, _ORDER, _SHORT, _UNSIGNED, _DEPOSIT}, present)

    def accept_proofs(self, case: Case, proofs: Sequence[Proof]) -> str:
        tx, problems, done = case.tx, [], []
        self.calls.ledger.follow_payments(tx)
        for proof in proofs:
            debit = book.known(tx, [proof.debit]).get(proof.debit)
            setback = setback_of(tx, debit) if debit and debit.type == PaymentType.DEBIT else None
            if case.parties and proof.participant not in case.parties:
                cause = f"it came from {min(case.parties)}, who can prove only its own payments"
            elif setback is None or setback.participant != proof.participant:
                cause = f"{proof.participant} has no refused debit {proof.debit} that is unpaid"
            elif proof.amount < setback.owed:
                cause = f"it is for {proof.amount} RON, and {setback.owed} RON is owed"
            else:
                done += [] if setback.proof else [self.prove(tx, setback, case.message)]
                continue
            problems.append(Problem(cause, proof.place))
        if problems:
            raise Rejected(*problems)
        if not done:
            raise Duplicate("these payments have been proved already")
        return f"it is proof of payment for {', '.join(proof.debit for proof in proofs)}"

    def prove(self, tx: Transaction, setback: Record, message: int) -> str:
        """Proof only moves the hour of the call. The debt stands until a statement books it."""
        tx.change(setbacks, setback.id, proof=message, proved=tx.now)
        is_in_time = tx.now <= self.calls.timetable.proof_by(setback.day)
        (debit,) = book.having(tx, "id", [setback.payment])
        text = f"Proof of payment for {debit.title} has come {'in time' if is_in_time else 'late'}."
        tx.log("payment-proved", text, message=message, party=setback.participant)
        return text

    def reissue(self, tx: Transaction, failed: Payment, reason: str) -> str:
        setback = self._open(tx, failed)
        account = ledger.account_of(tx, setback.period, setback.participant)
        ledger.withdraw_calls(tx, account.open_calls(setback), "the debit is issued again")
        if sent := account.open_calls(setback):
            raise NotPossible(f"{book.sentence(sent[0].title)} is recovering it already.")
        if failed.type == PaymentType.DEBIT:
            check_nothing_unassigned(tx, failed.participant)
            until = self.calls.timetable.call_at(setback.day, setback.proved)
            if setback.proof and tx.now < until:
                raise NotPossible(
                    f"{failed.participant} has sent proof of payment, in message {setback.proof}. "
                    f"Its transfer has until {local_text(until)}."
                )
        new = self.calls.ledger.release(tx, account, setback)
        text = f"{failed.reference} is issued again" + (f" as {new.reference}." if new else ".")
        tx.log("payment-reissued", f"{text} Reason: {reason}", party=failed.participant)
        return text

    def call_now(self, tx: Transaction, debit: Payment, reason: str) -> str:
        """For a refusal that has another cause than funds, or after a call has failed."""
        setback = self._open(tx, debit)
        if setback.owed <= 0:
            raise NotPossible(f"Nothing is left to call for {debit.title}.")
        try:
            calls = self.calls.call(tx, setback, dict.fromkeys(Type, tx.now))
        except CannotSign as error:
            raise NotPossible(f"The call cannot be signed, because {error}.") from None
        if not calls:
            raise NotPossible(f"{debit.participant} has no valid guarantee with anything left.")
        text = f"Called for {debit.reference}: {', '.join(call.reference for call in calls)}."
        tx.log("guarantee-called", f"{text} Reason: {reason}", party=debit.participant)
        return text

    def _open(self, tx: Transaction, payment: Payment) -> Record:
        self.calls.ledger.follow_payments(tx)
        if setback := setback_of(tx, payment):
            return setback
        raise NotPossible(
            f"{book.sentence(payment.title)} is no failed payment that is still owed."
        )

    def _call_if_due(self, tx: Transaction, setback: Record) -> Iterator[Alert]:
        if not setback.for_funds or setback.by_hand or setback.owed <= 0:
            return
        times = self.calls.due_at(tx, setback)
        due = {type_: time for type_, time in times.items() if time <= tx.now}
        whose, subject = f"{setback.participant} owes {setback.owed} RON", str(setback.id)
        if not due:
            return
        if not self.calls.timetable.calendar.is_banking_day(romanian_date(tx.now)):
            yield from _as_they_stand(tx, subject, (_SHORT, _UNSIGNED))
            return
        try:
            with tx.attempt():
                calls = self.calls.call(tx, setback, due)
        except CannotSign as error:
            yield Alert(_UNSIGNED, subject, f"{whose}, and no call is made, because {error}.")
            return
        if len(due) == len(times) and (short := setback.owed - sum(c.amount for c in calls)):
            text = (
                f"{setback.participant} owes {short} RON for {periods.in_words(setback.period)[1]} "
                "that no valid guarantee covers. Have it pay by transfer, or issue the debit again."
            )
            yield Alert(_SHORT, subject, text)

    def _alert(
        self, tx: Transaction, setback: Record, failed: Payment, calls: Sequence[Payment]
    ) -> Alert:
        why = reason_in_words(failed.reason, self.calls.desk.resources)
        text = (
            f"{book.sentence(failed.title)} of {failed.amount} RON, for {failed.participant}, is "
            f"{failed.state}{'' if failed.state == State.CANCELLED else f': {why}'}. "
        )
        again = f"`gateway bank reissue {failed.reference} --reason WHY`"
        if under_way := [call.reference for call in calls if call.follows == failed.id]:
            text += f"Its guarantee is called, as {', '.join(under_way)}."
        elif failed.type == PaymentType.ORDER:
            text += f"It stays owed, and reserved. Mend the cause, then run {again}."
        elif setback.for_funds and not setback.by_hand:
            when = local_text(min(self.calls.due_at(tx, setback).values()))
            text += f"Unless {setback.owed} RON comes, its guarantee is due to be called at {when}."
        else:
            text += f"{setback.owed} RON is owed. Run {again}, or `gateway guarantees call`."
        return Alert(_ORDER if failed.type == PaymentType.ORDER else _DEBIT, str(setback.id), text)


def open_setbacks(tx: Transaction) -> list[Record]:
    """Oldest first."""
    rows = tx.execute(select(setbacks).where(setbacks.c.is_open))
    return sorted(rows, key=lambda row: row.id)


def setback_of(tx: Transaction, payment: Payment) -> Record | None:
    row = tx.execute(select(setbacks).where(setbacks.c.payment == payment.id)).first()
    return row if row and row.is_open else None


def _as_they_stand(tx: Transaction, subject: str, codes: Sequence[str]) -> list[Alert]:
    """Nothing is tried on a day off, so what the last try found must stay open."""
    table = schema.alerts
    found = table.c.closed.is_(None), table.c.code.in_(codes), table.c.subject == subject
    return [Alert(row.code, subject, row.text) for row in tx.execute(select(table).where(*found))]


def _deposit_alert(call: Payment) -> Alert:
    text = (
        f"{call.amount} RON is to be drawn from the deposit of {call.participant}. "
        f"Run `gateway guarantees draw {call.reference} --reason WHY`."
    )
    return Alert(_DEPOSIT, str(call.id), text)
