"""Ties a bank file to the status reports, returns and statements that speak of its payments."""

import re
from collections.abc import Iterator

from sqlalchemy import select

from gateway.engine.schema import events, messages
from gateway.engine.transaction import Transaction
from gateway.formats import bank
from gateway.payments import book
from gateway.payments.answers import ANSWER_KINDS
from gateway.payments.bank_files import DEBITS, ORDERS
from gateway.payments.book import payments
from gateway.payments.entries import entries
from gateway.settlement import calls

_OURS = DEBITS, ORDERS, calls.KIND
_ANSWERED = re.compile(r": it answers message (\d+(?:, \d+)*)\.$")
_RETURNED = re.compile(r"The (?:debit|order|guarantee call) (.+?) is returned")


def pairs(tx: Transaction, message: int) -> set[tuple[int, int]]:
    kind = tx.execute(select(messages.c.kind).where(messages.c.id == message)).scalar()
    if kind not in _OURS and kind not in ANSWER_KINDS:
        return set()
    found = {*_reports(tx), *_returns(tx), *_bookings(tx, message, is_ours=kind in _OURS)}
    return {pair for pair in found if message in pair}


def _reports(tx: Transaction) -> Iterator[tuple[int, int]]:
    """Only the log has every report on a file: one that changes no payment leaves no other mark."""
    reports = select(messages.c.id).where(messages.c.kind == bank.STATUS_REPORTS.kind)
    query = select(events.c.message, events.c.text).where(events.c.action == "accepted")
    for event in tx.execute(query.where((events.c.message + 0).in_(reports))):
        if answered := _ANSWERED.search(event.text):
            yield from ((int(file), event.message) for file in answered[1].split(", "))


def _returns(tx: Transaction) -> Iterator[tuple[int, int]]:
    query = select(events.c.message, events.c.text).where(events.c.action == "payment-returned")
    by_reference = {
        returned[1]: event.message
        for event in tx.execute(query)
        if event.message and (returned := _RETURNED.match(event.text))
    }
    for reference, payment in book.known(tx, by_reference).items():
        if payment.file:
            yield payment.file, by_reference[reference]


def _bookings(tx: Transaction, message: int, *, is_ours: bool) -> Iterator[tuple[int, int]]:
    which = (payments.c.file if is_ours else entries.c.message) == message
    for entry in payments.c.entry, payments.c.return_entry:
        query = select(payments.c.file, entries.c.message).distinct()
        query = query.join_from(payments, entries, entries.c.id == entry).where(which)
        yield from ((row.file, row.message) for row in tx.execute(query) if row.file)
