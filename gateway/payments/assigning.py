"""What staff say about entries that fit nothing, and what the bank has told them by other means."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from enum import StrEnum

from sqlalchemy import func, select

from gateway.calendar import romanian_date
from gateway.engine import alerts
from gateway.engine.transaction import Transaction
from gateway.errors import NotPossible
from gateway.payments import book, entries, matching, silence
from gateway.payments.book import Payment, PaymentState, payments
from gateway.payments.entries import EntryState, Line
from gateway.payments.outcomes import Outcomes
from gateway.resources import Resources

_UNMATCHED = "entries-unmatched"


class Difference(StrEnum):
    """What it means that an entry has another amount than its payment."""

    OWED = "owed"
    CHARGES = "charges"


def raise_unmatched(tx: Transaction) -> None:
    """The subject changes with each newer entry, so that staff are mailed again."""
    table = entries.entries
    query = select(func.count().label("lines"), func.max(table.c.id).label("newest"))
    waiting = tx.execute(query.where(table.c.state == EntryState.WAITING)).one()
    subjects = [waiting.newest or 0, *map(int, alerts.open_subjects(tx, _UNMATCHED))]
    text = (
        f"Statement entries that match no payment, or not its amount: {waiting.lines}. "
        "`gateway bank entries` lists them, with suggestions."
    )
    present = [alerts.Alert(_UNMATCHED, str(max(subjects)), text)] if waiting.lines else []
    alerts.reconcile(tx, {_UNMATCHED}, present)


@dataclass(frozen=True)
class Assigning:
    """Each method returns a sentence on what it did."""

    resources: Resources

    def assign(
        self,
        tx: Transaction,
        entry: int,
        chosen: Sequence[Payment],
        difference: Difference | None,
        reason: str,
    ) -> str:
        line, outcomes = _waiting(tx, entry), Outcomes(tx, None, self.resources)
        if len(chosen) == 1:
            text = _assign_one(outcomes, line, chosen[0], difference)
        else:
            text = _assign_many(outcomes, line, chosen, difference)
        book.save(tx, chosen)
        at_bank = (p.file for p in chosen if line.id in (p.entry, p.return_entry))
        silence.hear(tx, at_bank, line.message)
        outcomes.report()
        return _close(tx, line, EntryState.ASSIGNED, text, reason)

    def set_aside(self, tx: Transaction, entry: int, reason: str, *, repeated: bool) -> str:
        """A `repeated` line shows money that others stand for, and so leaves the balance alone."""
        state = EntryState.REPEATED if repeated else EntryState.SET_ASIDE
        return _close(tx, _waiting(tx, entry), state, f"Entry {entry} is set aside.", reason)

    def record_refusal(self, tx: Transaction, payment: Payment, code: str, reason: str) -> str:
        if not re.fullmatch("[A-Za-z0-9]{1,35}", code):
            raise NotPossible("--refused takes the bank's code, like AM04. MS03 means no reason.")
        outcomes = self._by_word(tx, payment, "refused", reason)
        outcomes.refuse(payment, code.upper())
        return _recorded(outcomes, payment)

    def record_booking(self, tx: Transaction, payment: Payment, day: date, reason: str) -> str:
        """For a payment whose statement will never come, such as one from before the first."""
        if day > romanian_date(tx.now):
            raise NotPossible(f"{day} has not come yet.")
        outcomes = self._by_word(tx, payment, "booked", reason)
        outcomes.settle(payment, payment.expected, day, f"as {tx.actor} records")
        return _recorded(outcomes, payment)

    def _by_word(self, tx: Transaction, payment: Payment, what: str, reason: str) -> Outcomes:
        if payment.state not in book.LIVE:
            raise NotPossible(f"{book.sentence(payment.title)} is {payment.state}.")
        if payment.file and silence.is_still_here(tx, payment.file):
            raise NotPossible(f"Message {payment.file}, which holds it, has not gone to the bank.")
        text = f"The bank says that {payment.title} is {what}. Reason: {reason}"
        tx.log("bank-word", text, message=payment.file)
        if payment.file:
            silence.hear_by_word(tx, payment.file)
        return Outcomes(tx, None, self.resources)


def chosen(
    tx: Transaction, references: Sequence[str], file: int | None, states: Sequence[str]
) -> list[Payment]:
    """The payments that staff name, or those of a file that are in one of these states."""
    if bool(references) == (file is not None):
        raise NotPossible("Give either references or --file.")
    if references:
        return list({p.id: p for p in (book.named(tx, each) for each in references)}.values())
    if found := [p for p in book.load(tx, payments.c.file == file) if p.state in states]:
        return found
    raise NotPossible(f"Message {file} has no payment that is {' or '.join(states)}.")


def _recorded(outcomes: Outcomes, payment: Payment) -> str:
    book.save(outcomes.tx, [payment])
    outcomes.report()
    return f"{book.sentence(payment.title)} is {payment.state}."


def _assign_one(
    outcomes: Outcomes, line: Line, payment: Payment, difference: Difference | None
) -> str:
    tx, is_forward = outcomes.tx, line.amount * payment.expected > 0
    if payment.state in book.LIVE and _is_unsent(tx, payment):
        raise NotPossible(
            f"{book.sentence(payment.title)} is about to go to the bank, in message "
            f"{payment.file}. Cancel that delivery first, or wait until it has gone."
        )
    was_booked = payment.state == PaymentState.RETURNED and matching.is_booking(tx, line, payment)
    is_at_bank = payment.file and (payment.state not in book.FAILED or was_booked)
    is_booking = is_forward and payment.entry is None and (is_at_bank or payment.is_awaited)
    is_return = not is_forward and payment.file and payment.return_entry is None
    if not (is_booking or is_return):
        if line.currency != payment.currency:
            raise NotPossible(f"Entry {line.id} is not in {payment.currency}.")
        matching.receive(tx, line, line.amount, payment)
        return f"Entry {line.id} counts as a transfer towards {payment.title}."

    expected = payment.expected if is_booking else -(payment.booked or payment.expected)
    over = line.amount - expected if line.currency == payment.currency else Decimal(0)
    if over and difference is None:
        raise NotPossible(
            f"Entry {line.id} is of {abs(line.amount)}, and {payment.title} of {abs(expected)}. "
            "Add `--difference owed` if the participant must get or pay the difference, "
            "or `--difference charges` if it is the bank's."
        )
    owed = over if difference == Difference.OWED else Decimal(0)
    if is_booking:
        outcomes.settle(payment, expected + owed, line.day, f"by entry {line.id}")
        payment.entry = line.id
    else:
        outcomes.send_back(payment, line.reason)
        payment.return_entry = line.id
        if owed:
            matching.receive(tx, line, owed, payment)
    text = f"Entry {line.id} {'books' if is_booking else 'returns'} {payment.title}."
    if not owed:
        return f"{text} The bank's charges are {-over}." if over else text
    if payment.type == book.PaymentType.TRANSFER and not payment.period:
        # A capacity invoice: the money is the Allocation Office's, not the operator's.
        return f"{text} {abs(owed)} {'must be paid back' if owed > 0 else 'is still awaited'}."
    how = "follows by itself" if payment.period else "must be issued in a payment list"
    return f"{text} {'An order' if owed > 0 else 'A debit'} of {abs(owed)} {how}."


def _assign_many(
    outcomes: Outcomes, line: Line, chosen: Sequence[Payment], difference: Difference | None
) -> str:
    for payment in chosen:
        if payment.state not in book.LIVE or _is_unsent(outcomes.tx, payment):
            raise NotPossible(f"{book.sentence(payment.title)} is not awaiting its booking.")
    total = matching.total(chosen, line.currency)
    if total is None or total * line.amount <= 0:
        raise NotPossible(
            f"These payments have another currency or direction than entry {line.id}."
        )
    if total != line.amount and difference != Difference.CHARGES:
        raise NotPossible(
            f"Entry {line.id} is of {abs(line.amount)}, and these add up to {abs(total)}. "
            "Add `--difference charges` if the difference is the bank's."
        )
    for payment in chosen:
        outcomes.settle(payment, payment.expected, line.day, f"by entry {line.id}")
        payment.entry = line.id
    charges = f", with charges of {total - line.amount}" if total != line.amount else ""
    return f"Entry {line.id} books {len(chosen)} payments{charges}."


def _is_unsent(tx: Transaction, payment: Payment) -> bool:
    return payment.file is not None and silence.is_still_here(tx, payment.file)


def _waiting(tx: Transaction, entry: int) -> Line:
    line = entries.numbered(tx, entry)
    if line.state != EntryState.WAITING:
        raise NotPossible(f"Entry {entry} is {line.state} already.")
    return line


def _close(tx: Transaction, line: Line, state: EntryState, text: str, reason: str) -> str:
    line.state = state
    entries.save(tx, [line])
    tx.log(f"entry-{state}", f"{text} Reason: {reason}", message=line.message)
    raise_unmatched(tx)
    return text
