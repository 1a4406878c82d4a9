"""Makes bids of a file's rows, and finds why any of them must be refused (4.3)."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cache

from sqlalchemy import func, select

from gateway.calendar import local_text
from gateway.capacity import auctions, tables
from gateway.capacity.auctions import Auction, Slot, grouped
from gateway.capacity.sessions import Session, Timetable
from gateway.capacity.standing import Standing
from gateway.capacity.tables import AuctionState
from gateway.engine.transaction import Transaction
from gateway.formats.capacity.bids import BidFile, BidRow
from gateway.formats.capacity.offers import Offer
from gateway.parties import register


@dataclass
class Bid:
    """The rows of one id in one session and direction, by their positions in the file."""

    participant: str
    session: Session | None
    direction: str | None
    id: str
    rows: dict[int, BidRow] = field(default_factory=dict)
    refusals: list[str] = field(default_factory=list)
    auction: Auction | None = None

    def __str__(self) -> str:
        where = ", ".join(str(part) for part in (self.session, self.direction) if part)
        return f"the bid {self.id} of {self.participant}" + (f" ({where})" if where else "")

    @property
    def refusal(self) -> str:
        return f"{self} is refused: {'; '.join(dict.fromkeys(self.refusals))}"


def named_by_code(tx: Transaction, file: BidFile, senders: frozenset[str]) -> BidFile:
    """A CIM document names its bidder by EIC. One that is not just one participant's is left."""
    if file.document is None:
        return file
    holders = {
        code
        for code, states in register.history(tx, register.participants).items()
        if any(columns["eic"] == file.rows[0].bidder for columns, _ in states.values())
    }
    if len(holders := holders & senders or holders) != 1:
        return file
    return replace(file, rows=tuple(replace(row, bidder=min(holders)) for row in file.rows))


def bids_in(rows: Sequence[BidRow], timetable: Timetable) -> list[Bid]:
    """In order of their first rows."""
    found: dict[tuple[str, Session | None, str | None, str], Bid] = {}
    session_of = cache(timetable.session_of)
    for position, row in enumerate(rows):
        session = session_of(row.day, row.hour) if row.day and row.hour else None
        key = row.bidder, session, row.direction, row.bid_id
        bid = found.setdefault(key, Bid(*key))
        bid.rows[position] = row
        bid.refusals += map(str, row.faults)
    namesakes = grouped(found.values(), lambda bid: (bid.participant, bid.id))
    return [bid for group in namesakes.values() for bid in _with_strays_joined(group)]


def _with_strays_joined(namesakes: Sequence[Bid]) -> list[Bid]:
    """A row whose hour or direction is unreadable spoils each bid that it may belong to."""
    placed = [bid for bid in namesakes if bid.session and bid.direction]
    homeless = []
    for stray in (bid for bid in namesakes if not (bid.session and bid.direction)):
        homes = [
            bid
            for bid in placed
            if stray.session in (None, bid.session) and stray.direction in (None, bid.direction)
        ]
        for bid in homes:
            bid.refusals += stray.refusals
        if not homes:
            homeless.append(stray)
    return placed + homeless


def closed_to_bids(tx: Transaction, auction: Auction) -> str | None:
    if auction.state == AuctionState.CANCELLED:
        return "the auction is cancelled"
    if tx.now < auction.gates.bids_from:
        return f"bidding opens only at {local_text(auction.gates.bids_from)}"
    if tx.now >= auction.gates.bids_until or auction.state != AuctionState.OFFERED:
        return f"late: bidding closed at {local_text(auction.gates.bids_until)}"
    return None


@dataclass(frozen=True)
class Sieve:
    timetable: Timetable
    standing: Standing

    def sift(self, tx: Transaction, file: BidFile) -> list[Bid]:
        """Every bid of the file, with its refusals. It changes nothing."""
        bids = sorted(bids_in(file.rows, self.timetable), key=lambda bid: min(bid.rows))
        for (code, session), own in grouped(bids, lambda b: (b.participant, b.session)).items():
            if session:
                self._judge(tx, file, code, session, own)
        return bids

    def _judge(
        self, tx: Transaction, file: BidFile, code: str, session: Session, bids: Sequence[Bid]
    ) -> None:
        auction = auctions.find(tx, session.day, session.number)
        obstacle = self.standing.obstacle(tx, code, session.day, when=tx.now) or (
            closed_to_bids(tx, auction) or _stale(tx, auction, code, file)
            if auction
            else "no capacity is offered for that session"
        )
        offers, most = auction.offers(tx) if auction else {}, self.timetable.settings.most_bids
        good = Counter[str | None]()
        for bid in bids:
            bid.auction = auction
            bid.refusals += [obstacle] if obstacle else _against_offers(bid, offers)
            if not bid.refusals and good[bid.direction] == most:
                bid.refusals.append(f"only {most} bids are allowed in a session and direction")
            good[bid.direction] += not bid.refusals


def _stale(tx: Transaction, auction: Auction, code: str, file: BidFile) -> str | None:
    """Replaced and withdrawn bids count too, or a delayed revision would bring older ones back."""
    if file.version is None:
        return None
    bids = tables.bids.c
    same = bids.auction == auction.id, bids.participant == code, bids.document == file.document
    latest = tx.execute(select(func.max(bids.version)).where(*same)).scalar() or 0
    if latest > file.version:
        return f"stale: revision {latest} of {file.document} has come already"
    return None


def _against_offers(bid: Bid, offers: dict[Slot, Offer]) -> Iterator[str]:
    seen = set()
    for row in bid.rows.values():
        if not (row.direction and row.hour and row.quantity_mw):
            continue
        offer = offers.get((row.direction, row.hour))
        if row.hour in seen:
            yield f"it has hour {row.hour} twice"
        elif offer is None:
            yield f"no capacity is offered in hour {row.hour}"
        elif row.quantity_mw > offer.atc_mw:
            yield f"{row.quantity_mw} MW in hour {row.hour} exceed the ATC of {offer.atc_mw} MW"
        seen.add(row.hour)
