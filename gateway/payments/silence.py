"""Notices what the bank does not say: no answer to a file, or no booking of a payment."""

from collections import defaultdict
from collections.abc import Iterable
from datetime import date, timedelta

from sqlalchemy import Boolean, Column, ForeignKey, Table, select

from gateway.engine import alerts, obligations, queue
from gateway.engine.obligations import Obligation
from gateway.engine.routing import Heading
from gateway.engine.schema import DeliveryState, metadata, serial
from gateway.engine.transaction import Transaction, slices
from gateway.payments import book
from gateway.payments.book import payments

_AWAIT = "await the bank's answer"
_UNBOOKED = "payment-unbooked"

bank_files = Table(
    "bank_files",
    metadata,
    serial(),
    Column("message", ForeignKey("messages.id"), nullable=False, unique=True),
    Column("unsent", Boolean, nullable=False, default=True, index=True),
    Column("answered", Boolean, nullable=False, default=False),
)


def follow(tx: Transaction, file: int) -> None:
    tx.insert(bank_files, message=file)


def await_answers(tx: Transaction, patience: timedelta) -> None:
    """The bank's time to answer runs from when a file has, or may have, reached it."""
    for file in tx.execute(select(bank_files).where(bank_files.c.unsent)).all():
        left = queue.left_at(sent := queue.originals(tx, file.message))
        if not left and queue.may_yet_leave(tx, file.message, sent):
            continue
        tx.change(bank_files, file.id, unsent=False)
        if left and patience and not file.answered:
            text = f"a status report on {Heading.load(tx, file.message).outgoing_name}"
            awaited = Obligation(
                _AWAIT,
                str(file.message),
                text,
                "the bank",
                left + patience,
                awaited=True,
                alarm="bank-silent",
            )
            obligations.ensure(tx, awaited)


def was_answered(tx: Transaction, file: int) -> bool:
    query = select(bank_files.c.answered).where(bank_files.c.message == file)
    return bool(tx.execute(query).scalar())


def hear(tx: Transaction, files: Iterable[int | None], answer: int) -> None:
    """The bank has these files. One that we still hold has reached it some other way."""
    unsure = (*queue.UNSENT, DeliveryState.UNCERTAIN)
    for some in slices(sorted(set(filter(None, files)))):
        for file in some:
            queue.prove_arrival(tx, file, answer, unsure)
            obligations.meet(tx, _AWAIT, str(file), answer)
        for row in tx.execute(select(bank_files).where(bank_files.c.message.in_(some))).all():
            tx.change(bank_files, row.id, answered=True)


def miss_bookings(tx: Transaction, closed_through: date | None) -> None:
    """A file that came after the bank's cut-off is booked a day late, so that day is allowed."""
    by_file = defaultdict(list)
    if closed_through:
        overdue = payments.c.state.in_(book.LIVE), payments.c.date < closed_through
        for payment in book.load(tx, *overdue):
            if not payment.elsewhere:
                by_file[payment.file].append(payment.reference)
    present = [
        alerts.Alert(
            _UNBOOKED,
            str(file),
            f"No statement shows these payments of message {file}, whose dates have passed: "
            f"{some_of(references)}. Look in `gateway bank entries`, or ask the bank and "
            "run `gateway bank record`.",
        )
        for file, references in by_file.items()
    ]
    alerts.reconcile(tx, {_UNBOOKED}, present)


def some_of(items: list[str], most: int = 10) -> str:
    more = f" and {len(items) - most} more" if items[most:] else ""
    return ", ".join(items[:most]) + more


def is_still_here(tx: Transaction, file: int) -> bool:
    """Whether it has certainly not left, and yet may."""
    return queue.can_recall(tx, file) and queue.may_yet_leave(tx, file, queue.originals(tx, file))
