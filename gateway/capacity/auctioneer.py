"""Moves each auction on by the clock: clears its bids, then matches its schedules."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace

from gateway.capacity import auctions, matching, tables
from gateway.capacity.auctions import Auction, grouped, held_mw
from gateway.capacity.bidding import set_state
from gateway.capacity.clearing import Ask, clear
from gateway.capacity.office import Letter, Office
from gateway.capacity.reports import Reports
from gateway.capacity.sessions import Session, Timetable
from gateway.capacity.standing import Standing
from gateway.capacity.tables import AuctionState, BidState, Side
from gateway.engine import obligations
from gateway.engine.obligations import Obligation
from gateway.engine.schema import Record
from gateway.engine.transaction import Transaction
from gateway.formats.capacity.nominations import CAI_PREFIX


def hourly(session: Session, rights: Sequence[Record]) -> tuple[list[int], list[int]]:
    """One CAI's MW in each hour of its session: as allocated, and as still held."""
    allocated = {right.hour: right.allocated_mw for right in rights}
    held = {right.hour: held_mw(right) for right in rights}
    return [allocated.get(h, 0) for h in session.hours], [held.get(h, 0) for h in session.hours]


@dataclass(frozen=True)
class Auctioneer:
    timetable: Timetable
    standing: Standing
    office: Office

    def clear_capacity_auctions(self, tx: Transaction) -> None:
        table = tables.auctions
        closed = table.c.state == AuctionState.OFFERED, table.c.bids_until <= tx.now
        for auction in auctions.load(tx, *closed):
            self._clear(tx, auction)

    def match_border_schedules(self, tx: Transaction) -> None:
        for auction in auctions.load(tx, tables.auctions.c.state == AuctionState.CLEARED):
            if tx.now >= self.timetable.matching_at(auction.gates):
                self.confirm(tx, auction, auction.message)

    def confirm(self, tx: Transaction, auction: Auction, cause: int) -> None:
        """Rights that no confirmed schedule uses lapse (4.6.6)."""
        session, rights = auction.session, auction.rights(tx)
        schedules = grouped(auction.schedules(tx), lambda row: row.cai)
        for cai, own in grouped(rights, lambda row: row.cai).items():
            _match(tx, session, own, schedules.get(cai, []))
        tx.change(tables.auctions, auction.id, state=AuctionState.CONFIRMED)
        tx.log("schedules-matched", f"The schedules for {session} are matched.", message=cause)
        if rights:
            text, due = f"the confirmations for {session},", auction.gates.cut_off
            owed = Obligation("confirm schedules", session.code, text, "the holders of rights", due)
            confirmed = replace(auction, state=AuctionState.CONFIRMED)
            reports = Reports(tx, self.office, confirmed, cause, obligations.ensure(tx, owed))
            reports.confirmations()
            reports.rights({right.participant for right in rights})

    def _clear(self, tx: Transaction, auction: Auction) -> None:
        self._void_barred_bids(tx, auction)
        session, bids = auction.session, auction.bids(tx)
        bidders = sorted({(bid.participant, bid.direction) for bid in bids})
        cais = {
            (code, direction): f"{CAI_PREFIX}{session.code}-{direction}-{number:03}"
            for number, (code, direction) in enumerate(bidders, 1)
        }
        by_slot, awarded = grouped(bids, lambda bid: (bid.direction, bid.hour)), []
        for (direction, hour), offer in auction.offers(tx).items():
            rivals = by_slot.get((direction, hour), [])
            awards, price = clear(offer.atc_mw, [Ask(b.quantity_mw, b.price_eur) for b in rivals])
            won = Counter[str]()
            for bid, award in zip(rivals, awards, strict=True):
                won[bid.participant] += award
                awarded.append({"id": bid.id, "allocated_mw": award})
            for code in sorted(+won):
                tx.insert(
                    tables.rights,
                    auction=auction.id,
                    participant=code,
                    direction=direction,
                    hour=hour,
                    cai=cais[code, direction],
                    allocated_mw=won[code],
                    curtailed_mw=0,
                    price_eur=price,
                )
        tx.change_many(tables.bids, awarded)
        tx.change(tables.auctions, auction.id, state=AuctionState.CLEARED)
        tx.log("auction-cleared", f"The auction for {session} is cleared.", message=auction.message)
        text, due = f"the results of {session},", auction.gates.results_by
        owed = Obligation("send auction results", session.code, text, "bidders and public", due)
        Reports(tx, self.office, auction, auction.message, obligations.ensure(tx, owed)).results(
            cais
        )

    def _void_barred_bids(self, tx: Transaction, auction: Auction) -> None:
        """One that was barred after it had bid takes no part either (3.1.3)."""
        session, closed = auction.session, auction.gates.bids_until
        for code, rows in grouped(auction.bids(tx), lambda bid: bid.participant).items():
            if obstacle := self.standing.obstacle(tx, code, session.day, when=closed):
                set_state(tx, rows, BidState.VOID)
                text = f"The bids of {code} for {session} are void: {obstacle}."
                tx.log("bids-void", text, message=rows[0].message, party=code)
                romanian = f"Ofertele dumneavoastră pentru {session.romanian} sunt nule."
                self.office.receipt(
                    tx, code, Letter("the notice of void bids", romanian, text), rows[0].message
                )


def _match(
    tx: Transaction, session: Session, rights: Sequence[Record], schedules: Sequence[Record]
) -> None:
    romanian, serbian = (
        {(row.out_party, row.in_party): row.megawatts for row in schedules if row.side == side}
        for side in (Side.ROMANIA, Side.SERBIA)
    )
    allocated, held = hourly(session, rights)
    outcomes = matching.match(romanian, serbian, allocated=allocated, held=held)
    for row in schedules:
        confirmed, reason = outcomes[row.out_party, row.in_party]
        tx.change(tables.schedules, row.id, confirmed=confirmed, reason=reason)
    for right in rights:
        used = sum(each.megawatts[right.hour - session.first_hour] for each in outcomes.values())
        tx.change(tables.rights, right.id, scheduled_mw=used)
