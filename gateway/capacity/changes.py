"""Moves or cancels an auction, with notice to all (allocation rules, 4.1.4 and 6)."""

from dataclasses import asdict, astuple, dataclass, replace
from datetime import date, datetime
from itertools import pairwise

from gateway.calendar import local_text
from gateway.capacity import auctions, tables
from gateway.capacity.auctions import Auction
from gateway.capacity.bidding import set_state
from gateway.capacity.invoicing import is_invoiced
from gateway.capacity.office import Letter, Office, is_member
from gateway.capacity.reports import Reports
from gateway.capacity.sessions import Gates, Timetable
from gateway.capacity.tables import AuctionState, BidState
from gateway.engine.transaction import Transaction
from gateway.errors import NotPossible
from gateway.parties import register

_GATES = {
    "bids_from": "Oferte de la / Bids from",
    "bids_until": "Oferte până la / Bids until",
    "results_by": "Rezultate până la / Results by",
    "schedules_until": "Grafice până la / Schedules until",
    "cut_off": "Confirmare până la / Cut-off",
}


@dataclass(frozen=True)
class Changes:
    """Each method returns a sentence on what it did."""

    timetable: Timetable
    office: Office

    def move(
        self, tx: Transaction, day: date, session: int, reason: str, **times: datetime | None
    ) -> str:
        """`times` are named as in `Gates`. Results move with the close of bidding."""
        auction = auctions.named(tx, day, session)
        old = auction.gates
        new = replace(old, **{name: time for name, time in times.items() if time})
        if not times.get("results_by"):
            new = replace(new, results_by=old.results_by + (new.bids_until - old.bids_until))
        self._check(tx, auction, new)
        tx.change(tables.auctions, auction.id, **asdict(new))
        text = f"The auction for {auction.session} has a new timetable."
        details = [f"{_GATES[name]}: {local_text(time)}" for name, time in asdict(new).items()]
        tx.log(
            "auction-moved",
            f"{text} {'; '.join(details)}. Reason: {reason}",
            message=auction.message,
        )
        romanian = f"Licitația pentru {auction.session.romanian} are un orar nou."
        details.append(f"Motiv / Reason: {reason}")
        self._tell_all(
            tx, auction, Letter(f"the new timetable of {auction.session}", romanian, text, details)
        )
        return text

    def cancel(self, tx: Transaction, day: date, session: int, reason: str) -> str:
        """Its bids are void (6.3), and with them any rights, which are then not paid for."""
        auction = auctions.named(tx, day, session)
        rights = auction.rights(tx)
        if auction.state == AuctionState.CANCELLED:
            raise NotPossible(f"The auction for {auction.session} is cancelled already.")
        if any(right.scheduled_mw for right in rights):
            raise NotPossible("Schedules are confirmed under it. Only a curtailment can cut those.")
        if is_invoiced(tx, auction):
            raise NotPossible(f"The auction for {auction.session} is invoiced already.")
        set_state(tx, auction.bids(tx), BidState.VOID)
        for right in rights:
            tx.change(tables.rights, right.id, curtailed_mw=right.allocated_mw, scheduled_mw=0)
        tx.change(tables.auctions, auction.id, state=AuctionState.CANCELLED)
        text = f"The auction for {auction.session} is cancelled, and its bids are void."
        tx.log("auction-cancelled", f"{text} Reason: {reason}", message=auction.message)
        cancelled = replace(auction, state=AuctionState.CANCELLED)
        Reports(tx, self.office, cancelled, auction.message).rights({r.participant for r in rights})
        romanian = (
            f"Licitația pentru {auction.session.romanian} este anulată, iar ofertele sunt nule."
        )
        title = f"the cancellation of {auction.session}"
        self._tell_all(tx, auction, Letter(title, romanian, text, [f"Motiv / Reason: {reason}"]))
        return text

    def _check(self, tx: Transaction, auction: Auction, new: Gates) -> None:
        old = auction.gates
        if auction.state not in (AuctionState.OFFERED, AuctionState.CLEARED):
            raise NotPossible(f"The auction for {auction.session} is {auction.state}.")
        moved = {name: time for name, time in asdict(new).items() if time != getattr(old, name)}
        if not moved:
            raise NotPossible("Give at least one new time.")
        if auction.state == AuctionState.CLEARED and moved.keys() - {"schedules_until", "cut_off"}:
            raise NotPossible("It is cleared. Only its schedules' gate and its cut-off can move.")
        if "bids_from" in moved and auction.bids(tx):
            raise NotPossible("Bids have come, so the opening of bidding cannot move.")
        if min(moved.values()) < tx.now:
            raise NotPossible("A new time may not lie in the past.")
        in_order = all(earlier < later for earlier, later in pairwise(astuple(new)[:-1]))
        if not in_order or new.schedules_until > self.timetable.matching_at(new):
            raise NotPossible("Bids, results, schedules and matching must follow each other.")
        if new.cut_off > (start := auction.session.span.start):
            raise NotPossible(f"The cut-off may not lie after the start, {local_text(start)}.")

    def _tell_all(self, tx: Transaction, auction: Auction, words: Letter) -> None:
        known = register.history(tx, register.participants)
        members = [code for code in known if is_member(tx, code, auction.session.day)]
        self.office.announce(tx, words, members, auction.message)
