"""Issues payment lists, and forwards ready-made bank files."""

from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace

from sqlalchemy import select

from gateway.calendar import romanian_date
from gateway.engine import alerts, documents, obligations
from gateway.engine.documents import Document
from gateway.engine.procedure import Case, Duplicate, MustWait
from gateway.engine.schema import MessageState, messages
from gateway.engine.transaction import Transaction
from gateway.formats import pain
from gateway.formats.payment_list import PAYMENT_LIST, ListedPayment
from gateway.formats.problems import Problem, Rejected
from gateway.formats.reading import File
from gateway.parties import register
from gateway.payments import book, issuing, rules, silence
from gateway.payments.book import Payment
from gateway.payments.issuing import Issuing

_ODD = "payment-odd"


@dataclass(frozen=True)
class Lists:
    issuing: Issuing

    def accept(self, case: Case, rows: Sequence[ListedPayment]) -> str:
        tx = case.tx
        known = book.known(tx, (row.reference for row in rows))
        fingerprints = {row.reference: row.fingerprint() for row in rows}
        if {reference: row.fingerprint for reference, row in known.items()} == fingerprints:
            origins = ", ".join(map(str, sorted({row.origin for row in known.values()})))
            raise Duplicate(f"all its payments came, just so, in message {origins}")

        today, dated = romanian_date(tx.now), self._dated(tx, rows)
        problems = _repeated(rows, known) + self._superseded(case, rows)
        try:
            complete = rules.complete(dated.values(), named_participants(tx, dated.values()))
        except Rejected as rejection:
            raise Rejected(*problems, *rejection.problems) from None
        except rules.UnknownParticipants as unknown:
            raise Rejected(*problems) if problems else MustWait(unknown) from None
        if problems:
            raise Rejected(*problems)

        for row in rows:
            if (possible := dated[row.reference].date) != row.date:
                issuing.log_moved(tx, row, possible, case.message, row.participant)
        if odd := [row for row in rows if rules.is_odd_date(row.date, today)]:
            dates = ", ".join(f"{row.reference} ({row.date})" for row in odd[:10])
            text = f"Message {case.message} is issued, with dates that may be mistyped: {dates}."
            alerts.report(tx, alerts.Alert(_ODD, str(case.message), text))
        payments = [
            issuing.unfiled(
                told,
                origin=case.message,
                participant=dated[told.reference].participant,
                fingerprint=fingerprints[told.reference],
            )
            for told in complete
        ]
        self.issuing.send(tx, list(zip(payments, complete, strict=True)), cause=case.message)
        debits = sum(row.type == "debit" for row in rows)
        return f"its debits ({debits}) and orders ({len(rows) - debits}) are issued"

    def hold_ready_made(self, tx: Transaction, file: pain.Initiation) -> str | None:
        return self.issuing.hold(tx, file.transactions)

    def accept_ready_made(self, case: Case, file: pain.Initiation) -> str:
        tx, transactions, ours = case.tx, file.transactions, self.issuing.files.operator.iban
        if problems := _repeated(transactions, book.known(tx, (t.reference for t in transactions))):
            raise Rejected(*problems)
        for iban in sorted(set(file.own_accounts) - {ours}):
            text = f"Message {case.message} is on the account {iban}, which is not the operator's."
            alerts.report(tx, alerts.Alert(_ODD, f"{case.message} {iban}", text))
        obligations.attach(tx, issuing.sending(transactions, file.message_id, 1), case.message)
        silence.follow(tx, case.message)
        for told in transactions:
            payment = issuing.unfiled(told, origin=case.message, participant=None)
            payment.elsewhere = told.own_account != ours
            issuing.file_payment(tx, payment, told, case.message, told.batch)
        title = issuing.title(transactions, file.message_id)
        return f"it is {title}, and goes to the bank as it is"

    def _dated(self, tx: Transaction, rows: Sequence[ListedPayment]) -> dict[str, ListedPayment]:
        """By reference, each with a date that the bank can meet."""
        alike = {(row.type, row.date): row for row in rows}
        days = {
            k: self.issuing.dated(tx, r, debit=r.type == "debit").date for k, r in alike.items()
        }
        return {
            row.reference: row
            if (day := days[row.type, row.date]) == row.date
            else replace(row, date=day)
            for row in rows
        }

    def _superseded(self, case: Case, rows: Sequence[ListedPayment]) -> list[Problem]:
        """Of two lists that wait with the same reference, the later is taken for the mended one."""
        later: dict[str, int] = {}
        query = select(messages.c.id, messages.c.kind).where(
            messages.c.state == MessageState.WAITING
        )
        for other in case.tx.execute(query).all() if case.has_waited else ():
            if other.id > case.message and other.kind == PAYMENT_LIST.kind:
                content = documents.payload(case.tx, other.id) or b""
                with suppress(Rejected):
                    theirs = PAYMENT_LIST.read(File(content, self.issuing.files.resources)).document
                    later |= {row.reference.upper(): other.id for row in theirs}
        return [
            Problem(
                f"{row.reference} has come again, in message {again}", f"{row.place}, reference"
            )
            for row in rows
            if (again := later.get(row.reference.upper()))
        ]


def named_participants(tx: Transaction, rows: Iterable[ListedPayment]) -> rules.Participants:
    named = {(row.participant, row.date) for row in rows if row.participant}
    return {(code, day): register.participant_on(tx, code, day) for code, day in named}


def forward(file: pain.Initiation, name: str, content: bytes) -> Document:
    return issuing.as_document(file.transactions, file.message_id, 1, file.fingerprint, content)


def _repeated(
    payments: Sequence[ListedPayment | pain.Transaction], known: dict[str, Payment]
) -> list[Problem]:
    return [
        Problem(
            f"{payment.reference} was used in message {earlier.origin}, for {earlier.amount} "
            f"{earlier.currency}{f' on {earlier.date}' if earlier.date else ''}, and a reference "
            "is used only once. If this is the same payment, leave it out: under a new reference "
            "it would be paid twice",
            f"{payment.place}, reference",
        )
        for payment in payments
        if (earlier := known.get(payment.reference))
    ]
