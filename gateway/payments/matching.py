"""Books statement lines against our payments. What does not fit exactly waits for a person."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from sqlalchemy import select

from gateway.calendar import romanian_date
from gateway.engine import documents
from gateway.engine.procedure import Case
from gateway.engine.schema import messages
from gateway.engine.transaction import Transaction
from gateway.payments import book, entries, quoting, silence
from gateway.payments.bank_files import DEBITS, ORDERS
from gateway.payments.book import Payment, PaymentType
from gateway.payments.book import PaymentState as State
from gateway.payments.entries import EntryState, Line
from gateway.payments.outcomes import Outcomes
from gateway.resources import Resources


@dataclass(frozen=True)
class Matching:
    resources: Resources

    @contextmanager
    def outcomes(self, case: Case) -> Iterator[Outcomes]:
        yield (outcomes := Outcomes(case.tx, case.message, self.resources))
        outcomes.report()

    def retry(self, case: Case) -> None:
        """Tries every line that waits: what the bank has just said may explain an earlier one."""
        tx, lines = case.tx, entries.waiting(case.tx)
        unnamed = [line for line in lines if not line.ours]
        quoting.recognise(tx, unnamed)
        with self.outcomes(case) as outcomes:
            round_ = _Round(tx, outcomes, lines)
            # Twice, since a return further down may explain a second credit above it.
            for _ in range(2):
                for line in sorted(lines, key=lambda line: (line.day, not line.ours)):
                    if line.state == EntryState.WAITING:
                        round_.match(line)
        learnt = {line for line in unnamed if line.ours} | round_.shown_again.keys()
        entries.save(tx, {line for line in lines if line.state != EntryState.WAITING} | learnt)
        book.save(tx, round_.changed.values())
        silence.hear(tx, (payment.file for payment in round_.changed.values()), case.message)


class _Round:
    def __init__(self, tx: Transaction, outcomes: Outcomes, lines: Sequence[Line]) -> None:
        self.changed: dict[int, Payment] = {}
        self.shown_again: dict[Line, Decimal] = defaultdict(Decimal)
        """How much of an earlier line this round's lines repeat."""
        self._tx = tx
        self._outcomes = outcomes
        self._lines = {line.id: line for line in lines}
        self._first_days: dict[int, date] = {}
        bare = [line for line in lines if not line.ours]
        self._files = _files_named(tx, {line.file for line in bare if line.file})
        batches = {name for line in bare if (name := line.batch or line.reference)}
        found = (
            *book.having(tx, "key", (line.ours.upper() for line in lines if line.ours)),
            *book.having(tx, "batch", batches),
            *book.having(tx, "file", self._files.values()),
        )
        self._by_reference = {p.reference: p for p in found if not p.elsewhere}
        self._batches = _by_total(self._by_reference.values(), {*batches, *self._files.values()})

    def match(self, line: Line) -> None:
        if line.ours:
            self._match_payment(line, self._by_reference.get(line.ours))
        else:
            self._match_batch(line)

    def _match_payment(self, line: Line, payment: Payment | None) -> None:
        if payment is None or line.currency != payment.currency or self._is_early(line, payment):
            return
        if line.amount * payment.expected < 0:
            self._match_return(line, payment)
        elif line.amount == payment.expected:
            self._match_booking(line, payment)

    def _match_booking(self, line: Line, payment: Payment) -> None:
        if payment.entry is None and is_booking(self._tx, line, payment):
            self._book(line, [payment])
        elif self._repeats(line, payment):
            self._repeat(line, [payment])
            line.state = EntryState.REPEATED
        elif self._is_still_owed(payment):
            receive(self._tx, line, line.amount, payment)
            line.state = EntryState.MATCHED

    def _match_return(self, line: Line, payment: Payment) -> None:
        """A return with charges is a return, and its line waits. A mere charge is none."""
        is_exact = -line.amount == (payment.booked or payment.expected)
        has_charges = line.is_return and abs(line.amount) > payment.amount / 2
        if payment.file and payment.return_entry is None and (is_exact or has_charges):
            self._outcomes.send_back(payment, line.reason)
            self.changed[payment.id] = payment
            if is_exact:
                payment.return_entry, line.state = line.id, EntryState.MATCHED

    def _match_batch(self, line: Line) -> None:
        """A bare total settles its batch only if it is exactly that batch's sum."""
        file, money = self._files.get(line.file or ""), (line.amount, line.currency)
        named = self._batches.get((line.batch or line.reference, *money), [])
        fitting = [batch for batch in named if file in (None, batch[0].file)]
        fitting = fitting or self._batches.get((file, *money), [])
        # Ready-made files may reuse a batch's id.
        fitting = [b for b in fitting if any(p.entry is None for p in b)] or fitting[-1:]
        if len(fitting) != 1:
            return
        booked = [payment for payment in fitting[0] if payment.entry is not None]
        if all(self._repeats(line, payment) for payment in booked):
            self._repeat(line, booked)
            if unbooked := [payment for payment in fitting[0] if payment.entry is None]:
                self._book(line, unbooked)
            else:
                line.state = EntryState.REPEATED

    def _book(self, line: Line, payments: Sequence[Payment]) -> None:
        for payment in payments:
            self._outcomes.settle(payment, payment.expected, line.day, f"by entry {line.id}")
            payment.entry = line.id
            self.changed[payment.id] = payment
        line.state = EntryState.MATCHED

    def _repeats(self, line: Line, payment: Payment) -> bool:
        """Whether one kind of report has it in a batch's total, and another by itself."""
        if (first := self._booking_of(payment)) is None:
            return False
        is_batch = not (first.ours and line.ours)
        return is_batch and first.day == line.day and not first.seen.keys() & line.seen.keys()

    def _repeat(self, line: Line, payments: Sequence[Payment]) -> None:
        """A balance that holds all of a line's payments holds that line too."""
        for payment in payments:
            if first := self._booking_of(payment):
                self.shown_again[first] += payment.expected
                if self.shown_again[first] == first.amount:
                    first.shown_at(line.within)

    def _booking_of(self, payment: Payment) -> Line | None:
        if payment.entry is None:
            return None
        if payment.entry not in self._lines:
            self._lines[payment.entry] = entries.numbered(self._tx, payment.entry)
        return self._lines[payment.entry]

    def _is_early(self, line: Line, payment: Payment) -> bool:
        """Money that only quotes a payment, before the bank had it, moved for another reason."""
        file, tx = payment.file, self._tx
        if file is None or line.carries(payment):
            return False
        if file not in self._first_days:
            made = tx.execute(select(messages.c.time).where(messages.c.id == file)).scalar_one()
            is_here = silence.is_still_here(tx, file)
            self._first_days[file] = date.max if is_here else romanian_date(made)
        return line.day < self._first_days[file]

    def _is_still_owed(self, payment: Payment) -> bool:
        if payment.type != PaymentType.DEBIT or payment.state not in book.FAILED:
            return False
        if payment.state == State.RETURNED and not (payment.entry or payment.return_entry):
            return False  # The credit may be the collection itself, booked late.
        # A period refunds an excess by itself. For a list's debit, nothing would.
        return not any(
            later.type == PaymentType.TRANSFER or not payment.period
            for later in book.having(self._tx, "follows", [payment.id])
        )


def _by_total(
    payments: Iterable[Payment], names: set[str | int]
) -> dict[tuple[object, ...], list[list[Payment]]]:
    """These batches and files, with and without their failed payments, by name and money."""
    groups = defaultdict(list)
    for payment in payments:
        for name in names & {payment.batch, payment.file}:
            groups[name, payment.file].append(payment)
    totals: dict[tuple[object, ...], list[list[Payment]]] = defaultdict(list)
    for (name, _), whole in groups.items():
        standing = [p for p in whole if p.state not in (State.REFUSED, State.CANCELLED)]
        for group in [whole] if len(standing) in (0, len(whole)) else [standing, whole]:
            totals[name, total(group, group[0].currency), group[0].currency].append(group)
    return totals


def receive(tx: Transaction, line: Line, amount: Decimal, towards: Payment) -> None:
    """Books money that moved without an instruction of ours, for what `towards` was to settle."""
    transfer = Payment(
        reference=f"entry#{line.id}/{towards.id}",  # No bank takes a #, so nobody has used it.
        type=PaymentType.TRANSFER,
        participant=towards.participant,
        counterparty=line.name or towards.counterparty,
        iban=line.iban or towards.iban,
        delivery_day=towards.delivery_day,
        amount=abs(amount),
        currency=line.currency,
        date=line.day,
        state=State.WAITING,
        origin=line.message,
        period=towards.period,
        follows=towards.id,
        entry=line.id,
    )
    book.settle(tx, transfer, amount, line.day, f"towards {towards.title}", line.message)
    book.enter(tx, transfer)


def total(payments: Sequence[Payment], currency: str) -> Decimal | None:
    is_alike = all(payment.currency == currency for payment in payments)
    return sum((payment.expected for payment in payments), book.ZERO) if is_alike else None


def is_booking(tx: Transaction, line: Line, payment: Payment) -> bool:
    """Money that merely quotes a failed debit is the debtor's own transfer, unless it came in
    before that debit went back."""
    if payment.state not in book.FAILED or payment.type != PaymentType.DEBIT:
        return True
    if line.carries(payment) or payment.state != State.RETURNED:
        return line.carries(payment)
    latest = (
        entries.numbered(tx, payment.return_entry).day if payment.return_entry else payment.date
    )
    return latest is not None and line.day <= latest


def _files_named(tx: Transaction, message_ids: set[str]) -> dict[str, int]:
    keys = {documents.document_key(k, name): name for k in (DEBITS, ORDERS) for name in message_ids}
    documents.versions(tx, keys)
    return {name: file for key, name in keys.items() if (file := documents.latest(tx, key))}
