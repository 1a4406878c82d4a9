"""A participant's month in figures, with VR1 and VR2 (6.19.1). The arithmetic is pure."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from sqlalchemy import select

from gateway.calendar import DAY, last_of_month
from gateway.engine.schema import Record
from gateway.engine.transaction import Transaction
from gateway.formats.month import SummaryDay
from gateway.formats.notes import Sum, Turnover
from gateway.payments import book
from gateway.payments.book import ZERO, Payment, payments
from gateway.settlement import periods
from gateway.settlement.position import moved
from gateway.settlement.tables import notes


@dataclass(frozen=True)
class Figures:
    notes: Sequence[Record]
    days: tuple[SummaryDay, ...]
    in_romanian_hours: Turnover

    @property
    def turnover(self) -> Turnover:
        return Turnover.of(day.turnover for day in self.days)

    @property
    def collected(self) -> Decimal:
        return sum((day.collected for day in self.days), ZERO)

    @property
    def paid_out(self) -> Decimal:
        return sum((day.paid_out for day in self.days), ZERO)

    @property
    def vr1(self) -> Decimal:
        """Our invoices, less what was collected day by day."""
        return -self.turnover.obligations - self.collected

    @property
    def vr2(self) -> Decimal:
        """Its invoices, less what we paid day by day."""
        return self.turnover.rights - self.paid_out

    @property
    def unpaid(self) -> list[date]:
        """With none, VR1 equals VR2. Two unpaid days could also make them equal by chance."""
        return [day.day for day in self.days if day.paid_out - day.collected != day.turnover.net]


NOTHING = Figures((), (), Turnover())


def summary_day(day: date, turnover: Turnover, its_payments: Iterable[Payment]) -> SummaryDay:
    """A refund reduces the sum that it undoes, so a day has only one of the two."""
    moves = [(moved(p), p.booked_on or p.date) for p in its_payments]
    came_in = sum((amount for amount, _ in moves), ZERO)
    return SummaryDay(
        day,
        turnover,
        paid_out=max(-came_in, ZERO) + 0,
        collected=max(came_in, ZERO),
        collected_on=tuple(sorted({on for amount, on in moves if on and amount > 0})),
        paid_out_on=tuple(sorted({on for amount, on in moves if on and amount < 0})),
    )


def of_month(
    tx: Transaction, month: date, participants: Collection[str] | None = None
) -> dict[str, Figures]:
    """By participant, in order. It has figures if it traded in the CET or the Romanian month."""
    eve, last = month - DAY, last_of_month(month)
    in_month = [payments.c.period.between(periods.of_day(month), periods.of_day(last))]
    query = select(notes).where(notes.c.day.between(eve, last), notes.c.is_current)
    if participants is not None:
        # So that SQLite keeps to the index on the day: a participant's own grows with the years.
        query = query.where(notes.c.participant.concat("").in_(participants))
        in_month.append(payments.c.participant.in_(participants))
    by_participant, paid = defaultdict(list), defaultdict(list)
    for note in tx.execute(query.order_by(notes.c.day)):
        by_participant[note.participant].append(note)
    for payment in book.load(tx, *in_month):
        paid[payment.participant, payment.delivery_day].append(payment)

    found = {}
    for code, all_notes in sorted(by_participant.items()):
        own = [note for note in all_notes if note.day != eve]
        gained = [note.last_hour for note in all_notes if note.day == eve]
        lost = [_negated(note.last_hour) for note in own if note.day == last]
        if own or Turnover.of(gained) != Turnover():
            found[code] = Figures(
                own,
                tuple(summary_day(note.day, note.turnover, paid[code, note.day]) for note in own),
                Turnover.of([*(note.turnover for note in own), *gained, *lost]),
            )
    return found


def participants_of(tx: Transaction, month: date) -> set[str]:
    """The keys of `of_month`, without the work of its figures."""
    traded = notes.c.day.between(month, last_of_month(month)), notes.c.is_current
    codes = set(tx.execute(select(notes.c.participant).where(*traded)).scalars())
    eve = select(notes).where(notes.c.day == month - DAY, notes.c.is_current)
    return codes | {note.participant for note in tx.execute(eve) if note.last_hour != Turnover()}


def _negated(turnover: Turnover) -> Turnover:
    return Turnover._make(Sum._make(-figure for figure in part) for part in turnover)
