"""The book of payments. Its unique key is what lets a reference be used only once."""

from collections.abc import Iterable
from enum import StrEnum
from typing import Any

from sqlalchemy import Column, Date, ForeignKey, Row, Table, Text, select, update

from gateway.engine.schema import Money, metadata, serial
from gateway.engine.transaction import Transaction, slices
from gateway.formats import pain


class PaymentState(StrEnum):
    ISSUED = "issued"
    CANCELLED = "cancelled"


payments = Table(
    "payments",
    metadata,
    serial(),
    Column("key", Text, nullable=False, unique=True),  # the reference in capitals
    Column("reference", Text, nullable=False),
    Column("type", Text, nullable=False),
    Column("participant", Text),
    Column("counterparty", Text, nullable=False),
    Column("iban", Text, nullable=False),
    Column("delivery_day", Date),
    Column("amount", Money, nullable=False),
    Column("currency", Text, nullable=False),
    Column("date", Date, nullable=False),
    Column("state", Text, nullable=False),
    Column("reason", Text),
    Column("fingerprint", Text),  # of its row in a payment list
    Column("origin", ForeignKey("messages.id"), nullable=False),
    Column("file", ForeignKey("messages.id"), nullable=False, index=True),
)


def known(tx: Transaction, references: Iterable[str]) -> dict[str, Row[Any]]:
    """The payments that already have these references, in any letter case, by reference."""
    by_key = {reference.upper(): reference for reference in references}
    return {
        by_key[row.key]: row
        for keys in slices(by_key)
        for row in tx.execute(select(payments).where(payments.c.key.in_(keys)))
    }


def enter(
    tx: Transaction,
    payment: pain.Transaction,
    *,
    origin: int,
    file: int,
    participant: str | None = None,
    fingerprint: str | None = None,
) -> None:
    kind, account = "debit" if payment.mandate else "order", payment.counterparty
    tx.insert(
        payments,
        key=payment.reference.upper(),
        reference=payment.reference,
        type=kind,
        participant=participant,
        counterparty=account.name,
        iban=account.iban,
        amount=payment.amount,
        currency=payment.currency,
        date=payment.date,
        state=PaymentState.ISSUED,
        fingerprint=fingerprint,
        origin=origin,
        file=file,
    )
    text = (
        f"The {kind} {payment.reference} is issued: {payment.amount} {payment.currency} "
        f"{'from' if payment.mandate else 'to'} {account.iban} on {payment.date}."
    )
    tx.log("payment-issued", text, message=file, party=participant)


def refile(tx: Transaction, payment: pain.Transaction, file: int) -> None:
    """Moves a payment to a rebuilt file."""
    change = update(payments).where(payments.c.key == payment.reference.upper())
    tx.execute(change.values(file=file, date=payment.date, iban=payment.counterparty.iban))


def cancel(tx: Transaction, file: int) -> None:
    """The references stay used."""
    change = update(payments).where(
        payments.c.file == file, payments.c.state == PaymentState.ISSUED
    )
    for row in tx.execute(change.values(state=PaymentState.CANCELLED).returning(payments)).all():
        text = f"The {row.type} {row.reference} is cancelled with its file."
        tx.log("payment-cancelled", text, message=file, party=row.participant)
