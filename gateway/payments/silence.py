"""Notices what the bank does not say: no answer to a file, or no booking of a payment."""

from collections import defaultdict
from collections.abc import Iterable
from datetime import date, timedelta

from sqlalchemy import Boolean, Column, ForeignKey, Table, select, update

from gateway.engine import alerts, obligations, queue
from gateway.engine.obligations import Obligation
from gateway.engine.routing import Heading
from gateway.engine.schema import DeliveryState, metadata, serial
from gateway.engine.transaction import Transaction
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


def sendings(tx: Transaction, file: int) -> int:
    """How often the bank may have been given it. A copy that is still queued is not among them."""
    tried = (row for row in queue.originals(tx, file) if row.attempts)
    return sum(
        row.state == DeliveryState.STAGED or row.may_have_left
        for row in tried
        if row.state not in (DeliveryState.HELD, DeliveryState.WAITING)
    )


def hear(tx: Transaction, files: Iterable[int | None], answer: int) -> None:
    """The bank has these files, so no copy of them may follow."""
    for file in sorted(set(filter(None, files))):
        rows = queue.originals(tx, file)
        if any(row.state in (DeliveryState.DELIVERED, DeliveryState.UNCERTAIN) for row in rows):
            queue.prove_arrival(tx, file, answer)
            queue.cancel(tx, rows, f"The bank has the file already, as message {answer} shows.")
        elif any(row.state in queue.UNSENT for row in rows):
            if queue.can_recall(tx, file):
                _report_stopped(tx, file, answer)
            queue.prove_arrival(tx, file, answer, queue.UNSENT)
        obligations.meet(tx, _AWAIT, str(file), answer)
        _mark_answered(tx, file)


def hear_by_word(tx: Transaction, file: int) -> None:
    why = f"The bank has answered {tx.actor} by other means."
    queue.cancel(tx, queue.originals(tx, file), why)
    obligations.drop(tx, _AWAIT, str(file), why)
    _mark_answered(tx, file)


def _mark_answered(tx: Transaction, file: int) -> None:
    tx.execute(update(bank_files).where(bank_files.c.message == file).values(answered=True))


def _report_stopped(tx: Transaction, file: int, answer: int) -> None:
    text = (
        f"The gateway never sent {Heading.load(tx, file).outgoing_name}, yet message {answer} "
        "shows that the bank has it, so it will not be sent. Ask the bank whether it has all "
        "the file's payments."
    )
    alerts.report(tx, alerts.Alert("bank-file-stopped", str(file), text))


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
