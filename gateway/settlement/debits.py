"""Sends the planned debits, on banking days, for collection on the next (6.9, 6.10)."""

from collections import defaultdict
from dataclasses import dataclass, replace
from datetime import date

from sqlalchemy import exists, select

from gateway.calendar import romanian_date
from gateway.engine import alerts, obligations, schema
from gateway.engine.schema import ObligationState
from gateway.engine.transaction import Transaction
from gateway.formats import pain
from gateway.formats.parties import Participant
from gateway.payments.book import Payment, PaymentType
from gateway.payments.issuing import Instruction, Issuing
from gateway.payments.silence import some_of
from gateway.settlement import days
from gateway.settlement.instructions import holder_of, instruction, planned
from gateway.settlement.noting import SEND_DEBITS
from gateway.settlement.timetable import Timetable

_NO_MANDATE = "mandate-missing"


@dataclass(frozen=True)
class Debits:
    issuing: Issuing
    timetable: Timetable

    def send_debits(self, tx: Transaction) -> None:
        """A file holds one period, so that a corrected day can be recalled by itself."""
        today = romanian_date(tx.now)
        ready: dict[str | None, list[Instruction]] = defaultdict(list)
        stuck = defaultdict(list)
        debits = planned(tx, PaymentType.DEBIT)
        _drop_idle_deadlines(tx, debits)
        for debit in debits:
            collected_on = self.timetable.collection_date(today)
            debtor = holder_of(tx, debit, collected_on)
            if mandate := _mandate(debtor, collected_on):
                told = instruction(debit, debtor, collected_on)
                ready[debit.period].append((debit, replace(told, mandate=mandate)))
            else:
                stuck[debtor.code].append(f"{debit.reference} ({debit.amount} RON)")
        alerts.reconcile(tx, {_NO_MANDATE}, (_alert(*each) for each in stuck.items()))
        if not (ready and self.timetable.calendar.is_banking_day(today)):
            return
        being_corrected = {row.day for row in days.pending(tx)}
        for period in sorted(ready, key=str):
            first, _ = ready[period][0]
            if first.delivery_day not in being_corrected:
                obligation = obligation_of(tx, first)
                self.issuing.send(tx, ready[period], cause=first.origin, obligation=obligation)


def obligation_of(tx: Transaction, debit: Payment) -> int | None:
    """The open obligation that sending this debit helps to meet."""
    owed = obligations.find(tx, SEND_DEBITS, _subject(debit))
    return owed.id if owed and owed.state == ObligationState.OPEN else None


def _drop_idle_deadlines(tx: Transaction, debits: list[Payment]) -> None:
    """A day whose only debits were made good by transfers before they could go owes no file."""
    table, to_send = schema.obligations, {_subject(debit) for debit in debits}
    query = select(table).where(
        table.c.state == ObligationState.OPEN,
        table.c.duty.concat("") == SEND_DEBITS,  # So that SQLite keeps to the index on the state.
        ~exists().where(schema.messages.c.obligation == table.c.id),
    )
    for row in tx.execute(query).all():
        if row.subject not in to_send:
            obligations.waive(tx, row, "Nothing is left to collect.")


def _subject(debit: Payment) -> str:
    return f"{debit.period} {debit.version}"


def _mandate(debtor: Participant, day: date) -> pain.Mandate | None:
    if debtor.mandate and debtor.scheme and debtor.mandate_date and debtor.mandate_date <= day:
        return pain.Mandate(debtor.mandate, debtor.mandate_date, debtor.scheme)
    return None


def _alert(participant: str, debits: list[str]) -> alerts.Alert:
    text = (
        f"{participant} has no direct debit mandate, so these debits wait: {some_of(debits)}. "
        "Load its mandate once the bank has registered it, or have it pay by transfer."
    )
    return alerts.Alert(_NO_MANDATE, participant, text)
