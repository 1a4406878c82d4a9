"""Takes bids, and answers each with a receipt or a refusal (allocation rules, 4.3)."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date

from sqlalchemy import select

from gateway.capacity import auctions, tables
from gateway.capacity.auctions import grouped
from gateway.capacity.collection import Collection
from gateway.capacity.office import Letter, Office, is_participant
from gateway.capacity.sifting import Bid, Sieve, closed_to_bids, named_by_code
from gateway.capacity.tables import BidState
from gateway.engine import alerts
from gateway.engine.procedure import Case, Duplicate
from gateway.engine.schema import Record, messages
from gateway.engine.transaction import Transaction
from gateway.errors import NotPossible
from gateway.formats.capacity.bids import BidFile
from gateway.formats.problems import Problem, Rejected


def set_state(tx: Transaction, rows: Sequence[Record], state: BidState) -> None:
    tx.change_many(tables.bids, [{"id": row.id, "state": state} for row in rows])


@dataclass(frozen=True)
class Bidding:
    sieve: Sieve
    collection: Collection
    office: Office

    def accept(self, case: Case, file: BidFile | None) -> str:
        """It never waits for master data: a bid's place in time would then be a guess."""
        if file is None:
            raise Rejected(Problem("it is no Bid_MarketDocument, and so no bid for capacity"))
        tx, file = case.tx, named_by_code(case.tx, file, case.parties)
        if case.parties and (others := {row.bidder for row in file.rows} - case.parties):
            sender, named = " or ".join(sorted(case.parties)), ", ".join(sorted(others))
            raise Rejected(Problem(f"it came from {sender}, which may not bid for {named}"))
        bids = self._sift(tx, file)
        good = [bid for bid in bids if not bid.refusals]
        if twin := _twin(case, bids, good):
            raise Duplicate(f"message {twin} has the same bids, which keep their time")
        if not good:
            raise Rejected(*(Problem(bid.refusal) for bid in bids))
        _replace(case, file, good)
        self._answer(case, bids)
        return f"{len(good)} of its {len(bids)} bids stand"

    def refuse(self, case: Case, file: BidFile) -> None:
        """Tells each bidder of a rejected file about its own bids, and no one else's."""
        file = named_by_code(case.tx, file, case.parties)
        if not case.parties or {row.bidder for row in file.rows} <= case.parties:
            self._answer(case, [bid for bid in self._sift(case.tx, file) if bid.refusals])

    def withdraw(
        self, tx: Transaction, code: str, day: date, session: int, direction: str, reason: str
    ) -> str:
        auction = auctions.named(tx, day, session)
        if closed := closed_to_bids(tx, auction):
            raise NotPossible(f"No bid can be withdrawn: {closed}.")
        rows = [row for row in auction.bids(tx, code) if row.direction == direction]
        if not rows:
            raise NotPossible(f"{code} has no bid for {auction.session}, {direction}.")
        set_state(tx, rows, BidState.WITHDRAWN)
        text = f"The bids of {code} for {auction.session}, {direction}, are withdrawn."
        tx.log("bids-withdrawn", f"{text} Reason: {reason}", message=rows[0].message, party=code)
        romanian = f"Ofertele pentru {auction.session.romanian}, {direction}, sunt retrase."
        receipt = Letter("the receipt for withdrawn bids", romanian, text)
        self.office.receipt(tx, code, receipt, rows[0].message)
        return text

    def _sift(self, tx: Transaction, file: BidFile) -> list[Bid]:
        # Files are judged before the duties run, and an exclusion may have begun or ended since.
        self.collection.follow_capacity_invoices(tx)
        return self.sieve.sift(tx, file)

    def _answer(self, case: Case, bids: Sequence[Bid]) -> None:
        tx = case.tx
        for code, own in grouped(bids, lambda bid: bid.participant).items():
            for bid in own:
                action = "bid-refused" if bid.refusals else "bid-received"
                tx.log(action, _verdict(bid), message=case.message, party=code)
            if is_participant(tx, code):
                self.office.receipt(tx, code, _receipt(case.message, own), case.message)
            elif not all(bid.refusals for bid in bids):
                text = f"Message {case.message} bids for {code}, which is not in the register."
                alerts.report(tx, alerts.Alert("bidder-unknown", f"{case.message} {code}", text))


def _as_stored(good: Sequence[Bid]) -> list[dict[str, object]]:
    """What each row bids, in the order of the file."""
    rows: dict[int, dict[str, object]] = {}
    for bid in good:
        assert bid.auction is not None
        for position, row in bid.rows.items():
            rows[position] = {
                "auction": bid.auction.id,
                "participant": bid.participant,
                "direction": bid.direction,
                "bid_id": bid.id,
                "hour": row.hour,
                "quantity_mw": row.quantity_mw,
                "price_eur": row.price_eur,
            }
    return [rows[position] for position in sorted(rows)]


def _rivals(tx: Transaction, bids: Sequence[Bid]) -> list[Record]:
    """The standing rows of the same participants, sessions and directions, in order of time."""
    rows: list[Record] = []
    for (auction, code), own in grouped(bids, lambda bid: (bid.auction, bid.participant)).items():
        directions = {bid.direction for bid in own}
        standing = auction.bids(tx, code) if auction else ()
        rows += (row for row in standing if row.direction in directions)
    return sorted(rows, key=lambda row: row.id)


def _twin(case: Case, bids: Sequence[Bid], good: Sequence[Bid]) -> int | None:
    """The message whose bids this one merely repeats. Sending them twice must not cost a place."""
    if not (standing := _rivals(case.tx, good or bids)):
        return None
    earlier: int = standing[0].message
    hashes = select(messages.c.sha256).where(messages.c.id.in_([earlier, case.message]))
    same_bytes = len(set(case.tx.execute(hashes).scalars())) == 1
    rows = _as_stored(good)
    same_bids = len(rows) == len(standing) and all(
        new.items() <= old._asdict().items() for new, old in zip(rows, standing, strict=True)
    )
    if same_bytes:
        return earlier if same_bids or not good else None
    return earlier if same_bids and len(good) == len(bids) else None


def _replace(case: Case, file: BidFile, good: Sequence[Bid]) -> None:
    set_state(case.tx, _rivals(case.tx, good), BidState.REPLACED)
    for row in _as_stored(good):
        case.tx.insert(
            tables.bids,
            **row,
            state=BidState.STANDING,
            received=case.tx.now,
            document=file.document,
            version=file.version,
            message=case.message,
        )


def _verdict(bid: Bid) -> str:
    hours = (f"hour {r.hour}, {r.quantity_mw} MW at {r.price_eur} EUR" for r in bid.rows.values())
    text = bid.refusal if bid.refusals else f"{bid} is accepted: {'; '.join(hours)}"
    return f"{text[0].upper()}{text[1:]}."


def _receipt(message: int, bids: Sequence[Bid]) -> Letter:
    refused = sum(bool(bid.refusals) for bid in bids)
    accepted = len(bids) - refused
    return Letter(
        f"the receipt for the bids in message {message}",
        f"Oferte acceptate: {accepted}. Oferte refuzate: {refused}. Cele acceptate le înlocuiesc "
        "pe cele anterioare din aceeași sesiune și direcție; restul rămân valabile.",
        f"Bids accepted: {accepted}. Bids refused: {refused}. Those accepted replace your earlier "
        "ones for the same session and direction; any others still stand.",
        [_verdict(bid) for bid in bids],
    )
