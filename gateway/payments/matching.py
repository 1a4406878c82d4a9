"""Books statement lines against our payments. What does not fit exactly waits for a person."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from decimal import Decimal

from gateway.engine import documents
from gateway.engine.procedure import Case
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
        named = {line for line in unnamed if line.ours}
        entries.save(tx, (ln for ln in lines if ln.state != EntryState.WAITING or ln in named))
        book.save(tx, round_.changed.values())
        silence.hear(tx, (payment.file for payment in round_.changed.values()), case.message)


class _Round:
    def __init__(self, tx: Transaction, outcomes: Outcomes, lines: Sequence[Line]) -> None:
        self.changed: dict[int, Payment] = {}
        self._tx = tx
        self._outcomes = outcomes
        self._lines = {line.id: line for line in lines}
        bare = [line for line in lines if not line.ours]
        self._files = _files_named(tx, {line.file for line in bare if line.file})
        found = (
            *book.having(tx, "key", (line.ours.upper() for line in lines if line.ours)),
            *book.having(tx, "batch", filter(None, (ln.batch or ln.reference for ln in bare))),
            *book.having(tx, "file", self._files.values()),
        )
        self._by_reference = {payment.reference: payment for payment in found}
        self._groups: dict[object, list[Payment]] = defaultdict(list)
        for payment in self._by_reference.values():
            for group in filter(None, (payment.batch, payment.file)):
                self._groups[group].append(payment)

    def match(self, line: Line) -> None:
        if not line.ours:
            self._match_batch(line)
        elif line.amount * (payment := self._by_reference[line.ours]).expected < 0:
            self._match_return(line, payment)
        elif (line.amount, line.currency) == (payment.expected, payment.currency):
            if payment.entry is None and _is_its_booking(line, payment):
                self._book(line, [payment])
            elif self._repeats(line, payment):
                line.state = EntryState.REPEATED
            elif self._is_still_owed(payment):
                receive(self._tx, line, line.amount, payment)
                line.state = EntryState.MATCHED

    def _match_return(self, line: Line, payment: Payment) -> None:
        """A return with charges added is a return. Its line then waits, for the charges."""
        is_exact = -line.amount == (payment.booked or payment.expected)
        if payment.file and payment.return_entry is None and (is_exact or line.is_return):
            self._outcomes.send_back(payment, line.reason)
            self.changed[payment.id] = payment
            if is_exact:
                payment.return_entry, line.state = line.id, EntryState.MATCHED

    def _match_batch(self, line: Line) -> None:
        """A bare total settles its batch only if it is exactly that batch's sum."""
        batch = self._groups.get(line.batch or line.reference) or self._groups.get(
            self._files.get(line.file or ""), []
        )
        standing = [p for p in batch if p.state not in (State.REFUSED, State.CANCELLED)]
        for payments in standing, batch:
            if payments and total(payments, line.currency) == line.amount:
                if unbooked := [payment for payment in payments if payment.entry is None]:
                    self._book(line, unbooked)
                elif all(self._repeats(line, payment) for payment in payments):
                    line.state = EntryState.REPEATED
                return

    def _book(self, line: Line, payments: Sequence[Payment]) -> None:
        for payment in payments:
            self._outcomes.settle(payment, payment.expected, line.day, f"by entry {line.id}")
            payment.entry = line.id
            self.changed[payment.id] = payment
        line.state = EntryState.MATCHED

    def _repeats(self, line: Line, payment: Payment) -> bool:
        """Whether one kind of report has it in a batch's total, and another by itself."""
        if payment.entry is None:
            return False
        if payment.entry not in self._lines:
            (self._lines[payment.entry],) = entries.load(
                self._tx, entries.entries.c.id == payment.entry
            )
        first = self._lines[payment.entry]
        is_batch = not (first.ours and line.ours)
        return is_batch and first.day == line.day and not first.seen.keys() & line.seen.keys()

    def _is_still_owed(self, payment: Payment) -> bool:
        if payment.type != PaymentType.DEBIT or payment.state not in book.FAILED:
            return False
        followers = book.having(self._tx, "follows", [payment.id])
        return all(later.type != PaymentType.TRANSFER for later in followers)


def receive(tx: Transaction, line: Line, amount: Decimal, towards: Payment) -> Payment:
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
    return book.enter(tx, transfer)


def total(payments: Sequence[Payment], currency: str) -> Decimal | None:
    is_alike = all(payment.currency == currency for payment in payments)
    return sum((payment.expected for payment in payments), book.ZERO) if is_alike else None


def _is_its_booking(line: Line, payment: Payment) -> bool:
    """Money that merely quotes a failed debit is the debtor's own transfer."""
    if payment.state not in book.FAILED or payment.type != PaymentType.DEBIT:
        return True
    is_by_reference = (line.reference or "").upper() == payment.reference.upper()
    was_collected = payment.state == State.RETURNED and payment.date and line.day <= payment.date
    return is_by_reference or bool(was_collected)


def _files_named(tx: Transaction, message_ids: set[str]) -> dict[str, int]:
    keys = {documents.document_key(k, name): name for k in (DEBITS, ORDERS) for name in message_ids}
    documents.versions(tx, keys)
    return {name: file for key, name in keys.items() if (file := documents.latest(tx, key))}
