"""Puts back into the book the payments that reached the bank in the time that a restore has lost.

Each is entered with the bank's amount. The ledger then plans only what is left, whichever versions
of a day were sent and whichever were not.
"""

import datetime as dt
import json
import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import astuple, dataclass, replace
from decimal import Decimal
from itertools import product

from sqlalchemy import select

from gateway.engine import alerts, queue
from gateway.engine.procedure import Case
from gateway.engine.schema import DeliveryState, deliveries
from gateway.engine.transaction import Transaction
from gateway.errors import NotPossible
from gateway.formats import pain
from gateway.payments import book
from gateway.payments.book import Payment, PaymentType, payments
from gateway.payments.book import PaymentState as State
from gateway.payments.issuing import Issuing
from gateway.payments.matching import Matching
from gateway.payments.silence import some_of
from gateway.settlement import periods
from gateway.settlement.debits import obligation_of
from gateway.settlement.instructions import holder_of, instruction
from gateway.settlement.tables import dues

_OPEN = "payments at the bank and not in the book"
_UNEXPLAINED = "payment-unexplained"
_OF_A_DAY = re.compile(r"[DO]-(\d{4})(\d\d)(\d\d)-(.+-\d+-\d+|[0-9A-F]{20})")
_MADE_BY_A_DUTY = re.compile(r"(G-\d{8}|[DOG]-\d{6}R\d+)-(.+-\d+-\d+|[0-9A-F]{20})")
_REISSUED = re.compile(r"(.+)-R(\d+)")
_MOST_ATTEMPTS = 20


@dataclass(frozen=True)
class Claim:
    """Staff's word, in `message`, that the bank has this payment."""

    reference: str
    type: str
    amount: Decimal
    currency: str
    date: dt.date
    message: int


@dataclass(frozen=True)
class Adopting:
    issuing: Issuing

    def enter(self, tx: Transaction, claims: Sequence[Claim], *, incomplete: bool) -> None:
        """Raises NotPossible if the book cannot account for them all."""
        known = book.known(tx, (claim.reference for claim in claims))
        found, later, strange = [], [], []
        for claim in sorted(claims, key=lambda claim: (len(claim.reference), claim.reference)):
            if payment := known.get(claim.reference) or _of_a_day(tx, claim):
                found.append((claim, payment))
            elif _MADE_BY_A_DUTY.fullmatch(claim.reference.upper()):
                later.append(claim)
            elif (earlier := _reissued_from(tx, claim)) or incomplete:
                _enter_bare(tx, claim, earlier)
            else:
                strange.append(claim.reference)
        if strange:
            raise NotPossible(
                f"The bank has {some_of(strange)}, which no file in the store explains. Load the "
                "payment list or bank file. If it is lost for good, add --incomplete."
            )
        if differences := [text for each in found if (text := _difference(*each))]:
            raise NotPossible("\n".join([*differences, "Check the list, and the files loaded."]))
        _check_files_are_whole(tx, [payment for _, payment in found])
        self._adopt(tx, found)
        _keep_open(tx, list({c.reference: c for c in (*_open(tx), *later)}.values()))

    def recognise_payments_at_the_bank(self, tx: Transaction) -> None:
        self.recognise(tx)

    def recognise(self, tx: Transaction) -> bool:
        """A regularisation or a call comes about only when its duty runs again. Has one now?"""
        claims = _open(tx)
        if known := book.known(tx, (claim.reference for claim in claims)):
            found = [(c, known[c.reference]) for c in claims if c.reference in known]
            for claim, payment in found:
                if text := _difference(claim, payment):
                    doubt = f"{text} It is not sent. Ask the bank."
                    alerts.report(tx, alerts.Alert("payment-doubtful", claim.reference, doubt))
            self._adopt(tx, found)
            _keep_open(tx, [claim for claim in claims if claim.reference not in known])
            Matching(self.issuing.files.resources).retry(Case(tx, found[0][0].message))
        return bool(known)

    def _adopt(self, tx: Transaction, found: Sequence[tuple[Claim, Payment]]) -> None:
        unfiled = defaultdict(list)
        for claim, payment in found:
            if is_unfiled(payment):
                payment.amount, payment.state = claim.amount, State.WAITING
                tx.change(payments, payment.id, amount=claim.amount)
                together = payment.period, payment.type, payment.version, payment.attempt
                unfiled[together, claim.date].append((payment, _instruction(tx, claim, payment)))
            elif payment.state == State.CANCELLED:
                book.mark(tx, payment, State.ISSUED, ": the bank has it after all", claim.message)
        for some in unfiled.values():
            # The file never leaves. It is written for the id that the bank's answers name.
            first = some[0][0]
            owed = obligation_of(tx, first) if first.type == PaymentType.DEBIT else None
            self.issuing.send(tx, some, cause=first.origin, obligation=owed)
        for claim, payment in found:
            if payment.state == State.ISSUED:
                payment.date, payment.news = claim.date, payment.period is not None
        book.save(tx, (payment for _, payment in found))
        for file, message in {p.file: claim.message for claim, p in found if p.file}.items():
            _record_arrival(tx, file, message)


def is_unfiled(payment: Payment) -> bool:
    """Whether it is a debit or order that was planned, and never put in a file."""
    is_instruction = payment.type in (PaymentType.DEBIT, PaymentType.ORDER)
    return is_instruction and not payment.file and payment.state in (State.WAITING, State.CANCELLED)


def is_derived(reference: str) -> bool:
    """Whether it has the form that the ledger gives its own."""
    return any(form.fullmatch(reference.upper()) for form in (_OF_A_DAY, _MADE_BY_A_DUTY))


def awaits_filing(payment: Payment) -> bool:
    return is_unfiled(payment) and payment.state == State.WAITING


def _of_a_day(tx: Transaction, claim: Claim) -> Payment | None:
    """One that the reloaded trades have not planned, such as a second attempt."""
    if not (named := _OF_A_DAY.fullmatch(claim.reference.upper())):
        return None
    period, type_ = "-".join(named.groups()[:3]), PaymentType(claim.type)
    for due in tx.execute(select(dues).where(dues.c.period == period)).all():
        for version, attempt in product(range(due.version, 0, -1), range(1, _MOST_ATTEMPTS)):
            reference = periods.reference(type_, period, due.participant, version, attempt)
            if reference.upper() == claim.reference.upper():
                payment = replace(
                    _bare(claim),
                    reference=reference,
                    participant=due.participant,
                    delivery_day=due.day,
                    origin=due.origin,
                    period=period,
                    version=version,
                    attempt=attempt,
                )
                return book.enter(tx, payment)
    # Never passed over: once the trades came, the ledger would ask for the same money again.
    raise NotPossible(
        f"The bank has {claim.reference}, and the store has no note that it settles. "
        f"Load the latest trades of {period}, with the register and the rates that they need."
    )


def _reissued_from(tx: Transaction, claim: Claim) -> Payment | None:
    """PAY-7-R3 makes good PAY-7-R2, which makes good PAY-7. A long reference was cut for it."""
    if not (named := _REISSUED.fullmatch(claim.reference.upper())):
        return None
    stem, number = named[1], int(named[2])
    alike = [p for p in book.having(tx, "amount", [claim.amount]) if p.type == claim.type]
    by_reference = {payment.reference.upper(): payment for payment in alike if not payment.period}
    cut = (p for key, p in by_reference.items() if len(named[0]) == 35 and key.startswith(stem))
    return by_reference.get(f"{stem}-R{number - 1}") or by_reference.get(stem) or next(cut, None)


def _bare(claim: Claim) -> Payment:
    return Payment(
        reference=claim.reference,
        type=claim.type,
        counterparty="",
        iban="",
        amount=claim.amount,
        currency=claim.currency,
        date=claim.date,
        state=State.WAITING,
        origin=claim.message,
    )


def _enter_bare(tx: Transaction, claim: Claim, earlier: Payment | None) -> None:
    """Its reference is then used, and the payment that it makes good cannot be issued again."""
    payment = _bare(claim)
    if earlier:
        payment.follows, payment.participant = earlier.id, earlier.participant
        payment.counterparty = earlier.counterparty
    how = f": {claim.amount} {claim.currency}, which the bank had before the restore"
    book.mark(tx, payment, State.ISSUED, how, claim.message)
    book.enter(tx, payment)


def _difference(claim: Claim, payment: Payment) -> str | None:
    """What is only planned takes the bank's amount."""
    is_alike = (claim.type, claim.currency) == (payment.type, payment.currency)
    if is_alike and (claim.amount == payment.amount or is_unfiled(payment)):
        return None
    return (
        f"The bank is said to have the {claim.type} {claim.reference} of {claim.amount} "
        f"{claim.currency}, and the store has {payment.title} of {payment.amount} "
        f"{payment.currency}."
    )


def _check_files_are_whole(tx: Transaction, claimed: Sequence[Payment]) -> None:
    ids, files = {p.id for p in claimed}, {p.file for p in claimed if p.file}
    unsent = (file for file in files if _not_known_there(tx, file))
    if rest := [p.reference for p in book.having(tx, "file", unsent) if p.id not in ids]:
        raise NotPossible(
            f"{some_of(rest)} shares a file with payments that the bank has, and is left out. "
            "List a file's payments all, even those that the bank refused."
        )


def _instruction(tx: Transaction, claim: Claim, payment: Payment) -> pain.Transaction:
    holder = holder_of(tx, payment, claim.date)
    told = instruction(payment, holder, claim.date)
    if payment.type == PaymentType.ORDER:
        return told
    if not (holder.mandate and holder.mandate_date and holder.scheme):
        raise NotPossible(f"The bank has {claim.reference}. Load the mandate of {holder.code}.")
    return replace(told, mandate=pain.Mandate(holder.mandate, holder.mandate_date, holder.scheme))


def _not_known_there(tx: Transaction, file: int) -> list[queue.Delivery]:
    rows = queue.originals(tx, file)
    if any(row.state == DeliveryState.DELIVERED for row in rows):
        return [row for row in rows if row.state in queue.UNFINISHED]
    return rows


def _record_arrival(tx: Transaction, file: int, evidence: int) -> None:
    why = f"the bank had its payments before the restore, by message {evidence}"
    there = {"state": DeliveryState.DELIVERED, "may_have_left": True, "changed": tx.now}
    for row in _not_known_there(tx, file):
        tx.change(deliveries, row.id, detail=why, **there)
        queue.record(tx, row, "settled", f"is not made: {why}.")
    alerts.close(tx, alerts.NO_ROUTE, str(file), why)


def _open(tx: Transaction) -> list[Claim]:
    return [
        Claim(reference, type_, Decimal(amount), currency, dt.date.fromisoformat(day), message)
        for reference, type_, amount, currency, day, message in json.loads(tx.fact(_OPEN) or "[]")
    ]


def _keep_open(tx: Transaction, claims: Sequence[Claim]) -> None:
    tx.set_fact(_OPEN, json.dumps([astuple(claim) for claim in claims], default=str))
    present = (
        alerts.Alert(
            _UNEXPLAINED,
            claim.reference,
            f"The bank has the {claim.type} {claim.reference} of {claim.amount} {claim.currency}, "
            "which the restored store has not come to yet. It is entered, and not sent, when the "
            "gateway does. If staff had issued it, repeat that decision.",
        )
        for claim in claims
    )
    alerts.reconcile(tx, {_UNEXPLAINED}, present)
