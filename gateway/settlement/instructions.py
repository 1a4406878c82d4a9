"""Turns the ledger's planned debits and orders into what the bank is told."""

from dataclasses import replace
from datetime import date

from gateway.engine.transaction import Transaction
from gateway.formats import pain
from gateway.formats.pain.characters import transliterate
from gateway.formats.parties import Participant
from gateway.parties import register
from gateway.payments import book, rules
from gateway.payments.book import Payment, PaymentState, PaymentType, payments
from gateway.settlement import periods


def planned(tx: Transaction, type_: PaymentType) -> list[Payment]:
    return book.load(tx, payments.c.state == PaymentState.WAITING, payments.c.type == type_)


def holder_of(tx: Transaction, payment: Payment, day: date) -> Participant:
    return register.nearest_participant(tx, payment.participant or "", day)


def instruction(payment: Payment, holder: Participant, day: date) -> pain.Transaction:
    """Bank details are those of the payment's date."""
    account = rules.registered(holder, debit=payment.type == PaymentType.DEBIT)
    if not transliterate(account.name, 70):
        account = replace(account, name=holder.code)  # A name in another script stops nobody.
    # With the reference again, since an MT940 has room for only 16 characters of it elsewhere.
    details = f"{payment.reference} PI, {periods.in_words(payment.period or '')[0]}"
    return pain.Transaction(payment.reference, payment.amount, book.RON, day, details, account)
