"""Loads a session's auction, and what belongs to it, from the store."""

from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import dataclass, fields
from datetime import date
from typing import TypeVar

from sqlalchemy import ColumnElement, Table, select

from gateway.capacity import tables
from gateway.capacity.sessions import Gates, Session
from gateway.capacity.tables import AuctionState, BidState, auctions
from gateway.engine.schema import Record
from gateway.engine.transaction import Transaction
from gateway.errors import NotPossible
from gateway.formats.capacity.offers import Offer

K = TypeVar("K", bound=Hashable)
T = TypeVar("T")

Slot = tuple[str, int]
"""A direction and an hour."""


@dataclass(frozen=True)
class Auction:
    """Both directions of one session. `message` is the offer that opened it."""

    id: int
    session: Session
    gates: Gates
    state: AuctionState
    billed: bool
    message: int

    def offers(self, tx: Transaction) -> dict[Slot, Offer]:
        figures = [field.name for field in fields(Offer) if field.name in tables.offers.c]
        found = (
            Offer(self.session.day, **{name: getattr(row, name) for name in figures})
            for row in self._rows(tx, tables.offers)
        )
        return dict(sorted(((each.direction, each.hour), each) for each in found))

    def bids(self, tx: Transaction, of: str | None = None) -> Sequence[Record]:
        """Those that stand, in order of time: everyone's, or those `of` one participant."""
        own = [tables.bids.c.participant == of] if of else []
        return self._rows(tx, tables.bids, tables.bids.c.state == BidState.STANDING, *own)

    def rights(self, tx: Transaction) -> Sequence[Record]:
        return self._rows(tx, tables.rights)

    def schedules(self, tx: Transaction) -> Sequence[Record]:
        return self._rows(tx, tables.schedules)

    def _rows(self, tx: Transaction, table: Table, *where: ColumnElement[bool]) -> Sequence[Record]:
        query = select(table).where(table.c.auction == self.id, *where)
        return tx.execute(query.order_by(table.c.id)).all()


def load(tx: Transaction, *where: ColumnElement[bool]) -> list[Auction]:
    """Earliest first."""
    found = (
        Auction(
            row.id,
            Session(row.day, row.session, row.first_hour, row.last_hour),
            Gates(row.bids_from, row.bids_until, row.results_by, row.schedules_until, row.cut_off),
            AuctionState(row.state),
            row.billed,
            row.message,
        )
        for row in tx.execute(select(auctions).where(*where))
    )
    return sorted(found, key=lambda auction: auction.session)


def find(tx: Transaction, day: date, session: int) -> Auction | None:
    return next(iter(load(tx, auctions.c.day == day, auctions.c.session == session)), None)


def named(tx: Transaction, day: date, session: int) -> Auction:
    """The auction that a person means."""
    if auction := find(tx, day, session):
        return auction
    raise NotPossible(f"No capacity is offered for session {session} of {day}.")


def held_mw(right: Record) -> int:
    """What is left of a right after curtailment, and is paid for whether used or not (annex 3)."""
    return int(right.allocated_mw - right.curtailed_mw)


def grouped(rows: Iterable[T], key: Callable[[T], K]) -> dict[K, list[T]]:
    """Groups, and the rows in each, keep their order."""
    groups: dict[K, list[T]] = {}
    for row in rows:
        groups.setdefault(key(row), []).append(row)
    return groups
