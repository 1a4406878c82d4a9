"""Puts payments into files for the bank, and rebuilds a file whose date has passed unsent."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from datetime import date, timedelta
from decimal import Decimal
from itertools import count
from typing import TypeVar

from gateway.calendar import BankingCalendar, romanian_date
from gateway.engine import alerts, documents, obligations, queue
from gateway.engine.documents import Document, Identity
from gateway.engine.names import file_name
from gateway.engine.obligations import Obligation
from gateway.engine.routing import Heading, Router
from gateway.engine.transaction import Transaction
from gateway.errors import NotPossible
from gateway.formats import pain, xml
from gateway.formats.payment_list import ListedPayment
from gateway.formats.reading import File
from gateway.parties import register
from gateway.payments import book, rules, silence
from gateway.payments.bank_files import DEBITS, ORDERS, BankFiles, by_scheme, message_id
from gateway.payments.book import RON, ZERO, Payment, PaymentState, PaymentType, payments

Dated = TypeVar("Dated", ListedPayment, pain.Transaction)

Instruction = tuple[Payment, pain.Transaction]
"""A payment in the book, and what the bank is told of it."""


@dataclass(frozen=True)
class Issuing:
    files: BankFiles
    calendar: BankingCalendar
    router: Router
    shortfall: Callable[[Transaction, Decimal], str | None]
    """Says whom it would leave unpaid if so much more left the account."""

    def send(
        self,
        tx: Transaction,
        instructions: Sequence[Instruction],
        *,
        cause: int,
        obligation: int | None = None,
        version: int = 1,
    ) -> list[int]:
        """Returns the files, one for each scheme. The payments are entered, or updated."""
        by_reference = {told.reference: payment for payment, told in instructions}
        files = []
        for some in by_scheme(told for _, told in instructions).values():
            in_file = [by_reference[told.reference] for told in some]
            # A period's orders are sent only once their procedure has found the money for them.
            held = None if in_file[0].period else self.hold(tx, some)
            files.append(file := self._issue(tx, some, version, cause, obligation, held))
            batches = pain.batch_ids(some, message_id(some))
            stored = [payment for payment in in_file if payment.id]
            for payment, told in zip(in_file, some, strict=True):
                file_payment(tx, payment, told, file, batches[told.date, told.currency])
            book.save(tx, stored)
        return files

    def hold(self, tx: Transaction, file: Sequence[pain.Transaction]) -> str | None:
        """Why the orders of a list or a ready-made file must wait for a person."""
        ours = "", self.files.operator.iban
        orders = (p for p in file if not p.mandate and p.currency == RON and p.own_account in ours)
        total = sum((order.amount for order in orders), ZERO)
        return self.shortfall(tx, total) if total else None

    def dated(self, tx: Transaction, payment: Dated, *, debit: bool) -> Dated:
        day = rules.possible_date(payment.date, romanian_date(tx.now), self.calendar, debit=debit)
        return payment if day == payment.date else replace(payment, date=day)

    def rebuild_expired_files(self, tx: Transaction) -> None:
        """Same references, same message id, and the first dates that the bank can now meet."""
        why = "Its date can no longer be met, and it is rebuilt."
        for message in queue.recall_expired(tx, {DEBITS, ORDERS}, why):
            old, before = Heading.load(tx, message), self._read(tx, message)
            booked = book.known(tx, (told.reference for told in before))
            for payment in booked.values():
                payment.file = None  # Or the balance would count it against its own new file.
            book.save(tx, booked.values())
            after = [self._renewed(tx, booked[told.reference], told) for told in before]
            (file,) = self.send(tx, after, cause=message, version=old.version + 1)
            for was, (payment, now) in zip(before, after, strict=True):
                if now.date != was.date:
                    log_moved(tx, was, now.date, file, payment.participant)
            text = (
                f"{old.outgoing_name} is late: it did not reach the bank in time for its date. "
                f"It is rebuilt as message {file}, for {min(told.date for _, told in after)}."
            )
            alerts.report(tx, alerts.Alert("bank-file-late", str(message), text))

    def reissue(self, tx: Transaction, failed: Sequence[Payment], reason: str) -> list[str]:
        """A list's or a ready-made file's payments go again, each under a new reference."""
        files = {payment.file for payment in failed if payment.file}
        told = {each.reference: each for file in files for each in self._read(tx, file)}
        again, done = list[Instruction](), []
        for old in failed:
            if later := book.load(tx, payments.c.follows == old.id):
                raise NotPossible(f"{old.reference} has been made good by {later[0].reference}.")
            if old.elsewhere:
                raise NotPossible(f"{old.reference} is not on the operator's account.")
            reference = _next_reference(tx, old.reference, {p.reference for p, _ in again})
            _, renewed = self._renewed(tx, old, told[old.reference])
            _check_account(tx, old, renewed)
            renewed = replace(renewed, reference=reference)
            new = unfiled(renewed, origin=old.origin, participant=old.participant)
            new.follows = old.id
            again.append((new, renewed))
            done.append(f"{old.reference} is issued again as {reference}, on {new.iban}.")
            text = f"{done[-1]} Reason: {reason}"
            tx.log("payment-reissued", text, message=old.file, party=old.participant)
        self.send(tx, again, cause=min(files))
        return done

    def _read(self, tx: Transaction, message: int) -> Sequence[pain.Transaction]:
        reader = pain.DEBITS if Heading.load(tx, message).kind == DEBITS else pain.ORDERS
        content = File(documents.payload(tx, message) or b"", self.files.resources)
        return reader.read(content).document.transactions

    def _renewed(self, tx: Transaction, payment: Payment, old: pain.Transaction) -> Instruction:
        new = replace(self.dated(tx, old, debit=old.mandate is not None), own_account="")
        if not payment.participant:
            return payment, new
        then, now = (register.participant_on(tx, payment.participant, p.date) for p in (old, new))
        return payment, rules.with_details_of(now, new, if_those_of=then) if then and now else new

    def _issue(
        self,
        tx: Transaction,
        told: Sequence[pain.Transaction],
        version: int,
        cause: int,
        obligation: int | None,
        held: str | None,
    ) -> int:
        (content, root), key = self.files.write(told, tx.now), message_id(told)
        document = as_document(told, key, version, xml.fingerprint(root), content)
        document = replace(document, expires=rules.last_moment(told), held=held)
        obligation = obligation or obligations.ensure(tx, sending(told, key, version))
        (file,) = self.router.issue(tx, [document], cause=cause, obligation=obligation)
        silence.follow(tx, file)
        return file


def unfiled(
    told: pain.Transaction, *, origin: int, participant: str | None, fingerprint: str | None = None
) -> Payment:
    return Payment(
        reference=told.reference,
        type=PaymentType.DEBIT if told.mandate else PaymentType.ORDER,
        participant=participant,
        counterparty=told.counterparty.name,
        iban=told.counterparty.iban,
        amount=told.amount,
        currency=told.currency,
        state=PaymentState.WAITING,
        fingerprint=fingerprint,
        origin=origin,
    )


def file_payment(
    tx: Transaction, payment: Payment, told: pain.Transaction, file: int, batch: str
) -> None:
    """Enters it if it is new. One that is in the book already is for the caller to save."""
    payment.file, payment.batch, payment.date = file, batch, told.date
    payment.counterparty, payment.iban = told.counterparty.name, told.counterparty.iban
    if payment.state == PaymentState.WAITING:
        way = "from" if told.mandate else "to"
        how = f": {told.amount} {told.currency} {way} {payment.iban} on {told.date}"
        book.mark(tx, payment, PaymentState.ISSUED, how, file)
        payment.news = False
    if not payment.id:
        book.enter(tx, payment)


def cancel_file(tx: Transaction, file: int) -> None:
    book.cancel(tx, book.load(tx, payments.c.file == file), " with its file", news=True)


def check_release(tx: Transaction, file: int) -> None:
    """Once any payment of a file has had its outcome, the file could only repeat it."""
    for payment in book.load(tx, payments.c.file == file):
        if payment.state not in book.LIVE:
            raise NotPossible(
                f"Message {file} must not go to the bank again: {payment.title} is "
                f"{payment.state}. `gateway bank reissue` issues a failed payment anew."
            )


def as_document(
    told: Sequence[pain.Transaction], key: str, version: int, fingerprint: str, content: bytes
) -> Document:
    kind, day = DEBITS if told[0].mandate else ORDERS, min(p.date for p in told)
    identity = Identity(kind, key, version, fingerprint, title(told, key))
    return Document(identity, file_name(kind, day, key, version), content, day)


def title(told: Sequence[pain.Transaction], key: str) -> str:
    return f"the {'direct debit' if told[0].mandate else 'payment order'} file {key}"


def sending(told: Sequence[pain.Transaction], key: str, version: int) -> Obligation:
    duty = f"send {DEBITS if told[0].mandate else ORDERS}"
    due = rules.last_moment(told) - timedelta(microseconds=1)
    return Obligation(duty, f"{key} {version}", title(told, key), "the bank", due)


def log_moved(
    tx: Transaction,
    payment: ListedPayment | pain.Transaction,
    possible: date,
    message: int,
    party: str | None,
) -> None:
    text = (
        f"The date of {payment.reference} is moved from {payment.date} to {possible}, "
        "the first banking day that the bank can meet."
    )
    tx.log("date-moved", text, message=message, party=party)


def _check_account(tx: Transaction, old: Payment, told: pain.Transaction) -> None:
    """A row of the register that was replaced leaves no sign that the account came from it."""
    holder = old.participant and register.participant_on(tx, old.participant, told.date)
    if holder and told.counterparty.iban != rules.registered(holder, debit=bool(told.mandate)).iban:
        raise NotPossible(
            f"{old.reference} was on {told.counterparty.iban}, which is not the account that the "
            f"register has for {holder.code}. Issue it in a new payment list."
        )


def _next_reference(tx: Transaction, reference: str, taken: set[str]) -> str:
    """PAY-7 is followed by PAY-7-R2, then PAY-7-R3."""
    stem = re.sub(r"-R\d+$", "", reference)
    candidates = (f"{stem[: 33 - len(str(n))]}-R{n}" for n in count(2))
    return next(new for new in candidates if new not in taken and not book.known(tx, [new]))
