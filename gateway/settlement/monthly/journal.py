"""A month in double entry, for the accounting system. It holds the month's later payments too."""

from collections.abc import Iterator
from datetime import date
from decimal import Decimal
from typing import NamedTuple

from sqlalchemy import select

from gateway.calendar import last_of_month
from gateway.engine.transaction import Transaction
from gateway.formats.tables.writing import write_table
from gateway.payments import book
from gateway.payments.book import PaymentType, payments
from gateway.settlement import periods
from gateway.settlement.monthly import comparing, figures, received, rounds
from gateway.settlement.monthly.charges import Subject
from gateway.settlement.monthly.figures import Figures
from gateway.settlement.monthly.settings import JournalSettings
from gateway.settlement.monthly.tables import Mode, invoices


class Posting(NamedTuple):
    date: date
    participant: str
    document: str
    description: str
    debit: str
    credit: str
    amount: Decimal


def write_journal(tx: Transaction, month: date, accounts: JournalSettings) -> bytes:
    by_participant = figures.of_month(tx, month)
    postings = [
        *_ours(tx, month, accounts),
        *(
            p
            for code, its in by_participant.items()
            for p in _theirs(tx, month, code, its, accounts)
        ),
        *_payments(tx, month, by_participant, accounts),
        *_compensations(tx, month, accounts),
    ]
    rows = (
        p if p.amount > 0 else p._replace(debit=p.credit, credit=p.debit, amount=-p.amount)
        for p in sorted(postings, key=lambda posting: posting[:2])
        if p.amount
    )
    return write_table(Posting._fields, rows, bom=True)


def _ours(tx: Transaction, month: date, accounts: JournalSettings) -> Iterator[Posting]:
    query = select(invoices).where(invoices.c.month == month).order_by(invoices.c.id)
    for row in tx.execute(query).all():
        income = accounts.energy_sold if row.subject == Subject.ENERGY else accounts.service_sold
        for what, account, amount in (
            (f"{row.subject} sold", income, row.net),
            (f"VAT on {row.subject} sold", accounts.vat_collected, row.vat),
            ("rounding", accounts.rounding, row.payable - row.net - row.vat),
        ):
            yield Posting(
                row.dated, row.participant, row.number, what, accounts.receivable, account, amount
            )


def _theirs(
    tx: Transaction, month: date, code: str, its: Figures, accounts: JournalSettings
) -> Iterator[Posting]:
    """By the notes, which is what is paid, whatever the participant has invoiced."""
    come, last = received.of_month(tx, month, code), last_of_month(month)
    for subject, due in comparing.expected(its.turnover).items():
        numbers = " ".join(row.number for row in come if subject in row.parts)
        cost = accounts.energy_bought if subject == Subject.ENERGY else accounts.service_bought
        for what, account, amount in (
            (f"{subject} bought", cost, due.value),
            (f"VAT on {subject} bought", accounts.vat_deductible, due.vat),
        ):
            yield Posting(last, code, numbers, what, account, accounts.payable, amount)


def _payments(
    tx: Transaction, month: date, by_participant: dict[str, Figures], accounts: JournalSettings
) -> Iterator[Posting]:
    """A refund goes to the account of the payment that it undoes."""
    nets = {(c, d.day): d.turnover.net for c, its in by_participant.items() for d in its.days}
    amounts = {
        (each.participant, periods.of_regularisation(month, each.round)): each.amount
        for its in rounds.of_months(tx, [month]).values()
        for each in its
    }
    to_repay = {whose: abs(amount) for whose, amount in amounts.items()}
    in_month = payments.c.period >= f"{month:%Y-%m}", payments.c.period.like(f"{month:%Y-%m}%")
    for payment in book.load(tx, *in_month):
        if not (payment.settled and payment.booked_on and payment.participant and payment.period):
            continue
        sides = accounts.receivable, accounts.payable
        if payment.delivery_day:
            is_payable = nets[payment.participant, payment.delivery_day] > 0
            shares = [(sides[is_payable], payment.settled)]
        else:
            whose = payment.participant, payment.period
            collected, repaid = sides if amounts[whose] > 0 else reversed(sides)
            share = min(max(-payment.settled, book.ZERO), to_repay[whose])
            to_repay[whose] -= share
            shares = [(collected, payment.settled + share), (repaid, -share)]
        is_deposit = payment.type == PaymentType.CALL and payment.file is None
        for account, amount in shares:
            yield Posting(
                payment.booked_on,
                payment.participant,
                payment.reference,
                f"{payment.type} for {periods.in_words(payment.period)[1]}",
                accounts.deposits if is_deposit else accounts.bank,
                account,
                amount,
            )


def _compensations(tx: Transaction, month: date, accounts: JournalSettings) -> Iterator[Posting]:
    """A confirmed request stands until the one that replaces it is confirmed."""
    for (_, code), its in rounds.of_months(tx, [month]).items():
        standing = book.ZERO
        for each in its:
            if each.mode == Mode.COMPENSATION and each.done:
                sides = accounts.payable, accounts.receivable
                number = rounds.request_number(month, code, each.round)
                yield Posting(
                    each.done, code, number, "compensation", *sides, each.amount - standing
                )
                standing = each.amount
