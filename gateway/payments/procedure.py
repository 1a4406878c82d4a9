"""Issues payment lists, forwards ready-made bank files, and rebuilds those whose date is past."""

from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from datetime import date, timedelta
from typing import Any, TypeVar

from sqlalchemy import Row, select

from gateway.calendar import BankingCalendar, romanian_date
from gateway.engine import alerts, documents, obligations, queue
from gateway.engine.documents import Document, Identity
from gateway.engine.names import file_name
from gateway.engine.obligations import Obligation
from gateway.engine.procedure import Case, Duplicate, Incoming, MustWait, Outgoing, Procedure
from gateway.engine.routing import Heading, Router
from gateway.engine.schema import MessageState, messages
from gateway.engine.transaction import Transaction
from gateway.formats import pain, xml
from gateway.formats.payment_list import PAYMENT_LIST, ListedPayment
from gateway.formats.problems import Problem, Rejected
from gateway.formats.reading import File
from gateway.parties import register
from gateway.payments import book, rules
from gateway.payments.bank_files import DEBITS, ORDERS, BankFiles, by_scheme, message_id

Dated = TypeVar("Dated", ListedPayment, pain.Transaction)

_ODD = "payment-odd"


@dataclass(frozen=True)
class Payments:
    files: BankFiles
    calendar: BankingCalendar
    router: Router

    def procedure(self) -> Procedure:
        nothing = "No payment in this file was issued."
        ready_made = (
            Incoming(reader, self._accept_ready_made, _forward, if_rejected=nothing)
            for reader in (pain.DEBITS, pain.ORDERS)
        )
        bank = self.files.settings.destination
        return Procedure(
            incoming=[Incoming(PAYMENT_LIST, self._accept_list, if_rejected=nothing), *ready_made],
            outgoing=[
                Outgoing(kind, main_destination=bank, moves_money=True, withdrawn=book.cancel)
                for kind in (DEBITS, ORDERS)
            ],
            duties=[self.rebuild_expired_files],
        )

    def _accept_list(self, case: Case, rows: Sequence[ListedPayment]) -> str:
        tx = case.tx
        known = book.known(tx, (row.reference for row in rows))
        fingerprints = {row.reference: row.fingerprint() for row in rows}
        if {reference: row.fingerprint for reference, row in known.items()} == fingerprints:
            origins = ", ".join(map(str, sorted({row.origin for row in known.values()})))
            raise Duplicate(f"all its payments came, just so, in message {origins}")

        dated = {row.reference: self._dated(tx, row, debit=row.type == "debit") for row in rows}
        problems = _repeated(rows, known) + self._superseded(case, rows)
        try:
            payments = rules.complete(dated.values(), named_participants(tx, dated.values()))
        except Rejected as rejection:
            raise Rejected(*problems, *rejection.problems) from None
        except rules.UnknownParticipants as unknown:
            raise Rejected(*problems) if problems else MustWait(unknown) from None
        if problems:
            raise Rejected(*problems)

        for row in rows:
            if (possible := dated[row.reference].date) != row.date:
                _log_moved(tx, row, possible, case.message, row.participant)
        if odd := [row for row in rows if rules.is_odd_date(row.date, romanian_date(tx.now))]:
            dates = ", ".join(f"{row.reference} ({row.date})" for row in odd[:10])
            text = f"Message {case.message} is issued, with dates that may be mistyped: {dates}."
            alerts.report(tx, alerts.Alert(_ODD, str(case.message), text))
        for some in by_scheme(payments).values():
            file = self._issue(tx, some, version=1, cause=case.message)
            for payment in some:
                book.enter(
                    tx,
                    payment,
                    origin=case.message,
                    file=file,
                    participant=dated[payment.reference].participant,
                    fingerprint=fingerprints[payment.reference],
                )
        debits = sum(row.type == "debit" for row in rows)
        return f"its debits ({debits}) and orders ({len(rows) - debits}) are issued"

    def _superseded(self, case: Case, rows: Sequence[ListedPayment]) -> list[Problem]:
        """Of two lists that wait with the same reference, the later is taken for the mended one."""
        later: dict[str, int] = {}
        query = select(messages.c.id, messages.c.kind).where(
            messages.c.state == MessageState.WAITING
        )
        for other in case.tx.execute(query).all() if case.has_waited else ():
            if other.id > case.message and other.kind == PAYMENT_LIST.kind:
                file = File(documents.payload(case.tx, other.id) or b"", self.files.resources)
                with suppress(Rejected):
                    theirs = PAYMENT_LIST.read(file).document
                    later |= {row.reference.upper(): other.id for row in theirs}
        return [
            Problem(
                f"{row.reference} has come again, in message {again}", f"{row.place}, reference"
            )
            for row in rows
            if (again := later.get(row.reference.upper()))
        ]

    def _accept_ready_made(self, case: Case, file: pain.Initiation) -> str:
        tx, payments = case.tx, file.transactions
        if problems := _repeated(payments, book.known(tx, (p.reference for p in payments))):
            raise Rejected(*problems)
        for iban in sorted(set(file.own_accounts) - {self.files.operator.iban}):
            text = f"Message {case.message} is on the account {iban}, which is not the operator's."
            alerts.report(tx, alerts.Alert(_ODD, f"{case.message} {iban}", text))
        obligations.attach(tx, _obligation(payments, file.message_id, 1), case.message)
        for payment in payments:
            book.enter(tx, payment, origin=case.message, file=case.message)
        return f"it is {_title(payments, file.message_id)}, and goes to the bank as it is"

    def rebuild_expired_files(self, tx: Transaction) -> None:
        """Same references, same message id, and the first dates that the bank can now meet."""
        why = "Its date can no longer be met, and it is rebuilt."
        for message in queue.recall_expired(tx, {DEBITS, ORDERS}, why):
            old = Heading.load(tx, message)
            reader = pain.DEBITS if old.kind == DEBITS else pain.ORDERS
            content = File(documents.payload(tx, message) or b"", self.files.resources)
            before = reader.read(content).document.transactions
            booked = book.known(tx, (payment.reference for payment in before))
            after = [self._renewed(tx, p, booked[p.reference].participant) for p in before]
            file = self._issue(tx, after, version=old.version + 1, cause=message)
            for was, now in zip(before, after, strict=True):
                book.refile(tx, now, file)
                if now.date != was.date:
                    _log_moved(tx, was, now.date, file, booked[now.reference].participant)
            text = (
                f"{old.outgoing_name} is late: it did not reach the bank in time for its date. "
                f"It is rebuilt as message {file}, for {min(payment.date for payment in after)}."
            )
            alerts.report(tx, alerts.Alert("bank-file-late", str(message), text))

    def _renewed(
        self, tx: Transaction, old: pain.Transaction, code: str | None
    ) -> pain.Transaction:
        new = self._dated(tx, old, debit=old.mandate is not None)
        if code is None:
            return new
        then, now = (register.participant_on(tx, code, payment.date) for payment in (old, new))
        return rules.with_details_of(now, new, if_those_of=then) if then and now else new

    def _dated(self, tx: Transaction, payment: Dated, *, debit: bool) -> Dated:
        day = rules.possible_date(payment.date, romanian_date(tx.now), self.calendar, debit=debit)
        return payment if day == payment.date else replace(payment, date=day)

    def _issue(
        self, tx: Transaction, payments: Sequence[pain.Transaction], *, version: int, cause: int
    ) -> int:
        content, key = self.files.write(payments, tx.now), message_id(payments)
        document = _document(payments, key, version, xml.fingerprint(xml.parse(content)), content)
        document = replace(document, expires=rules.last_moment(payments))
        obligation = obligations.ensure(tx, _obligation(payments, key, version))
        return self.router.issue(tx, [document], cause=cause, obligation=obligation)[0]


def named_participants(tx: Transaction, rows: Iterable[ListedPayment]) -> rules.Participants:
    named = {(row.participant, row.date) for row in rows if row.participant}
    return {(code, day): register.participant_on(tx, code, day) for code, day in named}


def _forward(file: pain.Initiation, name: str, content: bytes) -> Document:
    return _document(file.transactions, file.message_id, 1, file.fingerprint, content)


def _document(
    payments: Sequence[pain.Transaction], key: str, version: int, fingerprint: str, content: bytes
) -> Document:
    kind, day = DEBITS if payments[0].mandate else ORDERS, min(p.date for p in payments)
    identity = Identity(kind, key, version, fingerprint, _title(payments, key))
    return Document(identity, file_name(kind, day, key, version), content, day)


def _title(payments: Sequence[pain.Transaction], key: str) -> str:
    return f"the {'direct debit' if payments[0].mandate else 'payment order'} file {key}"


def _obligation(payments: Sequence[pain.Transaction], key: str, version: int) -> Obligation:
    duty = f"send {DEBITS if payments[0].mandate else ORDERS}"
    due = rules.last_moment(payments) - timedelta(microseconds=1)
    return Obligation(duty, f"{key} {version}", _title(payments, key), "the bank", due)


def _repeated(
    payments: Sequence[ListedPayment | pain.Transaction], known: dict[str, Row[Any]]
) -> list[Problem]:
    return [
        Problem(
            f"{payment.reference} was used in message {earlier.origin}, for {earlier.amount} "
            f"{earlier.currency} on {earlier.date}, and a reference is used only once. If this "
            "is the same payment, leave it out: under a new reference it would be paid twice",
            f"{payment.place}, reference",
        )
        for payment in payments
        if (earlier := known.get(payment.reference))
    ]


def _log_moved(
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
