"""Finds what a dispute is about, and whatever has since been issued in its place."""

from collections.abc import Sequence
from datetime import date
from itertools import pairwise
from typing import NamedTuple

from sqlalchemy import select

from gateway.calendar import romanian_date
from gateway.engine.schema import messages
from gateway.engine.transaction import Transaction
from gateway.formats.disputes import Subject
from gateway.payments import book
from gateway.payments.book import PaymentState, payments
from gateway.settlement import periods
from gateway.settlement.monthly import invoicing, rounds
from gateway.settlement.tables import notes


class Disputed(NamedTuple):
    message: int
    dated: date | None
    """Its issue or booking, from which the time to dispute runs. None if it is not booked yet."""


def find(
    tx: Transaction, participant: str, subject: str, day: date | None, month: date | None
) -> list[Disputed]:
    if subject in (Subject.DEBIT, Subject.ORDER):
        found = _payments(tx, participant, day, month)
        return [Disputed(p.file, p.booked_on) for p in found if p.type == subject and p.file]
    if subject == Subject.NOTE:
        query = select(notes.c.message).where(
            notes.c.day == day, notes.c.participant == participant
        )
        sent = list(tx.execute(query).scalars())
    elif month is None:
        sent = []
    elif subject == Subject.INVOICE:
        sent = [row.pdf for row in invoicing.issued(tx, month, participant, None)]
    else:
        sent = [row.message for row in rounds.of_months(tx, [month])[month, participant]]
    times = tx.execute(select(messages.c.id, messages.c.time).where(messages.c.id.in_(sent)))
    return [Disputed(row.id, romanian_date(row.time)) for row in times]


def correction(
    tx: Transaction,
    participant: str,
    subject: str,
    day: date | None,
    month: date | None,
    since: int,
) -> int | None:
    """The first message after `since` that corrects it. A payment's may go the other way.

    What would have gone anyway corrects nothing: a note with the same figures, since a day's new
    version gives everyone one, the order that repays a regularisation, or a rebuilt bank file.
    """
    found = list[int]()
    if subject in (Subject.INVOICE, Subject.REQUEST):
        found += (each.message for each in find(tx, participant, subject, day, month))
    elif day:
        query = select(notes).where(notes.c.day == day, notes.c.participant == participant)
        found += (
            new.message
            for old, new in pairwise(tx.execute(query.order_by(notes.c.version)))
            if (old.turnover, old.net_eur) != (new.turnover, new.net_eur)
        )
    if subject in (Subject.DEBIT, Subject.ORDER):
        found += (
            payment.file
            for payment in _payments(tx, participant, day, month)
            if payment.file and (payment.follows or (day is None and payment.origin > since))
        )
    return min((message for message in found if message > since), default=None)


def _payments(
    tx: Transaction, participant: str, day: date | None, month: date | None
) -> Sequence[book.Payment]:
    period = (
        payments.c.period == periods.of_day(day)
        if day
        else payments.c.period.like(f"{month:%Y-%m}R%")
    )
    sent = payments.c.state != PaymentState.CANCELLED
    return book.load(tx, payments.c.participant == participant, period, sent)
