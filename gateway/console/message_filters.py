"""What the inbox, the outbox and the list of documents are searched by."""

from collections.abc import Iterable
from datetime import date
from decimal import Decimal

from sqlalchemy import ColumnElement, func, select, union

from gateway import listings
from gateway.console.fields import AMOUNT, CODE, DAY
from gateway.console.search import Filter, contains, during
from gateway.engine.schema import events, messages

_payments = listings.PAYMENTS.query.subquery()
_made = messages.alias("made")


def for_staff(kinds: Iterable[str], name: ColumnElement[str], *own: Filter) -> list[Filter]:
    return [
        Filter("name", condition=contains(name)),
        Filter("kind", choices=sorted(kinds)),
        *own,
        Filter("party", CODE, _concerns),
        Filter("day", DAY, _of_day),
        Filter("reference", CODE, _pays_reference),
        Filter("amount", AMOUNT, _pays_amount),
    ]


def _concerns(party: str) -> ColumnElement[bool]:
    """A file that is no one party's, such as a bank file, is found through that party's events."""
    named = select(events.c.message).where(events.c.party == party)
    return messages.c.id.in_(union(named, select(_made.c.cause).where(_made.c.party == party)))


def _of_day(day: date) -> ColumnElement[bool]:
    """It is for that day, came or was issued on it, or caused a document for it."""
    causes = select(_made.c.cause).where(_made.c.day == day)
    return (messages.c.day == day) | during(messages.c.time, day) | messages.c.id.in_(causes)


def _pays_reference(reference: str) -> ColumnElement[bool]:
    return _pays(func.upper(_payments.c.reference).contains(reference, autoescape=True))


def _pays_amount(amount: Decimal) -> ColumnElement[bool]:
    return _pays(_payments.c.amount == amount)


def _pays(condition: ColumnElement[bool]) -> ColumnElement[bool]:
    """The bank files that hold such a payment, and the files that they were made from."""
    files = select(_payments.c.message).where(condition)
    return messages.c.id.in_(union(files, select(_made.c.cause).where(_made.c.id.in_(files))))
