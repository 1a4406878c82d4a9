"""Issues a session's documents: results, rights, confirmations and the public summary."""

import hashlib
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass
from functools import partial

from gateway.capacity import queries, tables
from gateway.capacity.auctions import Auction, grouped, held_mw
from gateway.capacity.clearing import FREE
from gateway.capacity.office import Office, is_participant
from gateway.capacity.tables import AuctionState
from gateway.engine.schema import Record
from gateway.engine.transaction import Transaction
from gateway.formats import auction as ecan
from gateway.formats.capacity import cim
from gateway.formats.capacity.border import Direction
from gateway.formats.capacity.cim import Reason, Role
from gateway.formats.capacity.publications import HourSummary, write_summary
from gateway.formats.tables import write_table
from gateway.parties import register

RESULTS = "capacity-results"
SUMMARY = "capacity-summary"
CONFIRMATION = "capacity-confirmation"
BRP_CONFIRMATION = "brp-capacity-confirmation"
BORDER_CONFIRMATION = "border-confirmation"

_RESULT_COLUMNS = [column for column in queries.RIGHTS.selected_columns if column.name != "id"]


def summary(tx: Transaction, auction: Auction) -> list[HourSummary]:
    """The figures of 4.5.2. They tell of a cleared auction's bids, but of no single one."""
    bids = grouped(auction.bids(tx), lambda row: (row.direction, row.hour))
    rights = grouped(auction.rights(tx), lambda row: (row.direction, row.hour))

    def name(right: Record) -> str:
        return register.nearest_participant(tx, right.participant, auction.session.day).name

    return [
        HourSummary(
            offer,
            requested_mw=sum(bid.quantity_mw for bid in bids.get(slot, ())),
            price_eur=rights[slot][0].price_eur if slot in rights else FREE,
            bidders=len({bid.participant for bid in bids.get(slot, ())}),
            winners=[(name(right), right.allocated_mw) for right in rights.get(slot, ())],
        )
        for slot, offer in auction.offers(tx).items()
    ]


@dataclass(frozen=True)
class Reports:
    """The documents that one event causes. Delivering them all meets the `obligation`."""

    tx: Transaction
    office: Office
    auction: Auction
    cause: int
    obligation: int | None = None

    def results(self, cais: Mapping[tuple[str, str], str]) -> None:
        """Every bidder hears its result, also one that won nothing (4.5.1)."""
        hours = summary(self.tx, self.auction)
        prices = {(hour.offer.direction, hour.offer.hour): hour.price_eur for hour in hours}

        def result(rows: Sequence[Record]) -> cim.BidResult:
            bid, direction = rows[0], Direction(rows[0].direction)
            awards = {
                r.hour: cim.Award(
                    r.allocated_mw, prices[direction, r.hour], r.quantity_mw, r.price_eur
                )
                for r in rows
            }
            cai = cais[bid.participant, direction]
            return cim.BidResult(bid.bid_id, bid.document, bid.version, direction, cai, awards)

        by_bidder = grouped(self.auction.bids(self.tx), lambda row: row.participant)
        for code, rows in by_bidder.items():
            bids = grouped(rows, lambda row: (row.direction, row.bid_id)).values()
            write = partial(cim.write_allocation, results=[result(bid) for bid in bids])
            self._cim(ecan.ALLOCATIONS.kind, "the allocation result", code, write)
        self.rights(by_bidder.keys())
        self._csv(SUMMARY, "the summary", None, write_summary(self.auction.session.number, hours))

    def rights(self, participants: Collection[str]) -> None:
        """What each holds now. Once the schedules are matched, that is what it has used."""
        rights = grouped(self.auction.rights(self.tx), lambda row: row.participant)
        final = self.auction.state in (AuctionState.CONFIRMED, AuctionState.CANCELLED)
        for code in sorted(participants):
            by_cai = grouped(rights.get(code, ()), lambda row: row.cai).values()
            if holdings := [self._holding(rows) for rows in by_cai]:
                write = partial(cim.write_rights, holdings=holdings, final=final)
                self._cim(ecan.RIGHTS.kind, "the rights", code, write)
            own = tables.rights.c.auction == self.auction.id, tables.rights.c.participant == code
            query = queries.RIGHTS.with_only_columns(*_RESULT_COLUMNS).where(*own)
            rows = self.tx.execute(query.order_by(tables.rights.c.id))
            content = write_table([column.name for column in _RESULT_COLUMNS], rows)
            self._csv(RESULTS, "the capacity results", code, content)

    def confirmations(self, cais: Collection[str] | None = None) -> None:
        """One report on each nomination, or on each that uses any of these CAIs (4.6.5)."""
        schedules = self.auction.schedules(self.tx)
        for rows in grouped(schedules, lambda row: (row.side, row.sender, row.document)).values():
            if cais is None or any(row.cai in cais for row in rows):
                self._confirmation(rows)

    def _confirmation(self, rows: Sequence[Record]) -> None:
        first = rows[0]
        if first.party is None:
            kind, role = BORDER_CONFIRMATION, Role.SYSTEM_OPERATOR
        elif is_participant(self.tx, first.party):
            kind, role = CONFIRMATION, Role.TRADER
        else:
            kind, role = BRP_CONFIRMATION, Role.BRP
        series = [
            cim.ConfirmedSeries(
                row.series,
                row.series_version,
                row.cai,
                Direction(row.direction),
                row.out_party,
                row.in_party,
                row.confirmed,
                Reason(row.reason),
            )
            for row in rows
        ]
        schedule = first.document, max(row.version for row in rows)
        write = partial(cim.write_confirmation, role=role, schedule=schedule, confirmed=series)
        # A sender may have several nominations, and their ids may be anything.
        part = hashlib.sha256(f"{first.sender} {first.document}".encode()).hexdigest()[:8]
        self._cim(kind, "the confirmation report", first.party, write, (first.sender, part))

    def _holding(self, rows: Sequence[Record]) -> cim.Holding:
        hours = {
            row.hour: (
                held_mw(row) if row.scheduled_mw is None else row.scheduled_mw,
                row.price_eur,
            )
            for row in rows
        }
        reason = Reason.CURTAILED if any(row.curtailed_mw for row in rows) else None
        if self.auction.state == AuctionState.CANCELLED:
            reason = Reason.AUCTION_CANCELLED
        return cim.Holding(rows[0].cai, Direction(rows[0].direction), hours, reason)

    def _cim(
        self,
        kind: str,
        what: str,
        party: str | None,
        write: Callable[[cim.Heading], bytes],
        answering: tuple[str, str] | None = None,
    ) -> None:
        """`answering` is a sender's EIC, and what tells its document from its others."""
        tx, session = self.tx, self.auction.session
        receiver, part = answering or (
            register.nearest_participant(tx, party or "", session.day).eic,
            None,
        )

        def written(version: int) -> bytes:
            name = f"{f'CNF-{part}' if part else kind.upper()}-{session.code}-{receiver}"
            sender = self.office.settings.eic
            return write(
                cim.Heading(
                    name,
                    version,
                    sender,
                    receiver,
                    tx.now,
                    session.code,
                    session.span,
                    session.hours,
                )
            )

        self.office.issue(
            tx,
            kind,
            session,
            what,
            written,
            cause=self.cause,
            party=party,
            part=part,
            obligation=self.obligation,
        )

    def _csv(self, kind: str, what: str, party: str | None, content: bytes) -> None:
        self.office.issue(
            self.tx,
            kind,
            self.auction.session,
            what,
            lambda _: content,
            cause=self.cause,
            party=party,
            suffix="csv",
            obligation=self.obligation,
        )
