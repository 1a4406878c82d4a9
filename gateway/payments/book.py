"""The book of payments. Its unique keys let a reference, and an attempt, be used only once."""

import datetime as dt
from collections.abc import Iterable
from dataclasses import dataclass, fields
from decimal import Decimal
from enum import StrEnum
from operator import attrgetter
from typing import Any

from sqlalchemy import (
    Boolean,
    Column,
    ColumnElement,
    Date,
    ForeignKey,
    Index,
    Integer,
    Table,
    Text,
    UniqueConstraint,
    false,
    select,
)

from gateway.engine.schema import Money, metadata, serial
from gateway.engine.transaction import Transaction, slices
from gateway.errors import NotPossible

RON = "RON"
ZERO = Decimal("0.00")


class PaymentState(StrEnum):
    WAITING = "waiting"
    ISSUED = "issued"
    ACCEPTED = "accepted"
    REFUSED = "refused"
    SETTLED = "settled"
    RETURNED = "returned"
    CANCELLED = "cancelled"


class PaymentType(StrEnum):
    DEBIT = "debit"
    ORDER = "order"
    CALL = "guarantee-call"
    TRANSFER = "transfer"
    """Money that moves, or is awaited, without an instruction of ours."""


LIVE = PaymentState.ISSUED, PaymentState.ACCEPTED
FAILED = PaymentState.REFUSED, PaymentState.RETURNED, PaymentState.CANCELLED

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
    Column("amount", Money, nullable=False, index=True),
    Column("currency", Text, nullable=False),
    Column("date", Date),
    Column("state", Text, nullable=False),
    Column("reason", Text),
    Column("provisional", Boolean, nullable=False, server_default=false()),
    Column("fingerprint", Text),
    Column("origin", ForeignKey("messages.id"), nullable=False),
    Column("file", ForeignKey("messages.id"), index=True),
    Column("batch", Text, index=True),
    Column("elsewhere", Boolean, nullable=False, server_default=false()),
    Column("period", Text, index=True),
    Column("version", Integer),
    Column("attempt", Integer),
    Column("follows", Integer, index=True),
    Column("guarantee", Text, index=True),
    Column("booked", Money),
    Column("booked_on", Date, index=True),
    Column("entry", Integer),
    Column("return_entry", Integer),
    Column("news", Boolean, nullable=False, server_default=false(), index=True),
    Index(None, "state", "return_entry"),
    UniqueConstraint("participant", "period", "version", "type", "attempt"),
)


@dataclass(slots=True, kw_only=True)
class Payment:
    """A row of the book. What is changed here is stored by `save`."""

    id: int = 0
    reference: str
    type: str
    participant: str | None = None
    counterparty: str
    iban: str
    delivery_day: dt.date | None = None
    amount: Decimal
    currency: str = RON
    date: dt.date | None = None
    state: str
    reason: str | None = None
    provisional: bool = False
    """Whether its refusal gives way to an acceptance, should the bank send one."""
    fingerprint: str | None = None
    """Of its row in a payment list."""
    origin: int
    file: int | None = None
    batch: str | None = None
    elsewhere: bool = False
    """Whether a ready-made file put it on another account than the operator's."""
    period: str | None = None
    """What it settles, such as a delivery day. None for a list's or a ready-made file's."""
    version: int | None = None
    attempt: int | None = None
    follows: int | None = None
    """The failed payment that it makes good."""
    guarantee: str | None = None
    booked: Decimal | None = None
    """What it moved, above zero for money in."""
    booked_on: dt.date | None = None
    entry: int | None = None
    return_entry: int | None = None
    news: bool = False
    """Whether it has changed since the procedure that owns its period last looked."""

    @property
    def expected(self) -> Decimal:
        """What it should move, above zero for money in."""
        return -self.amount if self.type == PaymentType.ORDER else self.amount

    @property
    def settled(self) -> Decimal:
        return self.booked or ZERO if self.state == PaymentState.SETTLED else ZERO

    @property
    def flow(self) -> Decimal:
        """What it has moved, or is on its way to move."""
        return self.expected if self.state in LIVE else self.settled

    @property
    def is_awaited(self) -> bool:
        return (self.type, self.state) == (PaymentType.TRANSFER, PaymentState.WAITING)

    @property
    def title(self) -> str:
        return f"the {self.type.replace('-', ' ')} {self.reference}"


_FIELDS = [field.name for field in fields(Payment)]
_values_of = attrgetter(*_FIELDS)
_CHANGING = (
    *("id", "counterparty", "iban", "date", "state", "reason", "file", "batch"),
    *("provisional", "booked", "booked_on", "entry", "return_entry", "news"),
)


def load(tx: Transaction, *where: ColumnElement[bool]) -> list[Payment]:
    """Oldest first."""
    rows = tx.execute(select(*(payments.c[name] for name in _FIELDS)).where(*where))
    found = (Payment(**dict(zip(_FIELDS, row, strict=True))) for row in rows)
    return sorted(found, key=lambda payment: payment.id)


def having(tx: Transaction, column: str, values: Iterable[Any]) -> list[Payment]:
    return [p for some in slices(set(values)) for p in load(tx, payments.c[column].in_(some))]


def known(tx: Transaction, references: Iterable[str]) -> dict[str, Payment]:
    """The payments that already have these references, in any letter case, by reference."""
    asked = list(references)
    found = {p.reference.upper(): p for p in having(tx, "key", map(str.upper, asked))}
    return {each: found[each.upper()] for each in asked if each.upper() in found}


def named(tx: Transaction, reference: str) -> Payment:
    """The payment that staff mean."""
    if payment := known(tx, [reference]).get(reference):
        return payment
    raise NotPossible(f"There is no payment {reference}.")


def enter(tx: Transaction, payment: Payment) -> Payment:
    values = dict(zip(_FIELDS, _values_of(payment), strict=True))
    payment.id = tx.insert(payments, key=payment.reference.upper(), **values)
    return payment


def save(tx: Transaction, changed: Iterable[Payment]) -> None:
    tx.change_many(payments, [{name: getattr(p, name) for name in _CHANGING} for p in changed])


def mark(
    tx: Transaction, payment: Payment, state: PaymentState, how: str, message: int | None
) -> None:
    """Gives it a new state, and logs that. `how` ends the sentence."""
    payment.state, payment.news = state, payment.period is not None
    text = f"{sentence(payment.title)} is {state}{how}."
    tx.log(f"payment-{state}", text, message=message, party=payment.participant)


def settle(
    tx: Transaction, payment: Payment, amount: Decimal, day: dt.date, how: str, message: int | None
) -> None:
    """A return that was known first stands: the bank books a payment before it undoes it."""
    is_known = (payment.state, payment.booked) == (PaymentState.SETTLED, amount)
    payment.booked, payment.booked_on = amount, day
    if payment.state != PaymentState.RETURNED and not is_known:
        how = f": {abs(amount)} {payment.currency} on {day}, {how}"
        mark(tx, payment, PaymentState.SETTLED, how, message)


def cancel(tx: Transaction, cancelled: Iterable[Payment], why: str, *, news: bool = False) -> None:
    """The references stay used. With `news`, a debt that is left waits for a person."""
    unsent = [p for p in cancelled if p.state in (PaymentState.WAITING, PaymentState.ISSUED)]
    for payment in unsent:
        mark(tx, payment, PaymentState.CANCELLED, why, payment.file)
        payment.news &= news
    save(tx, unsent)


def sentence(words: str) -> str:
    return words[0].upper() + words[1:]
