"""Takes the capacity on offer, opens its auctions and publishes the ATC (allocation rules, 4.2)."""

from collections.abc import Sequence
from dataclasses import asdict, dataclass
from datetime import date

from sqlalchemy import delete

from gateway.calendar import days_between, local_text
from gateway.capacity import auctions, tables
from gateway.capacity.auctions import Auction, grouped
from gateway.capacity.office import Office
from gateway.capacity.sessions import Session, Timetable
from gateway.capacity.tables import AuctionState
from gateway.engine import alerts, obligations
from gateway.engine.obligations import Obligation
from gateway.engine.procedure import Case, Duplicate
from gateway.engine.transaction import Transaction
from gateway.formats.capacity.border import Direction
from gateway.formats.capacity.offers import OFFERS, Offer
from gateway.formats.capacity.publications import write_offer
from gateway.formats.problems import Problem, Rejected

NOT_HELD = "capacity-auction-missed"

_AWAIT = "await a capacity offer"
_AWAITED = "capacity-offer-awaited"


@dataclass(frozen=True)
class Offering:
    timetable: Timetable
    office: Office

    def accept(self, case: Case, rows: Sequence[Offer]) -> str:
        """A later file replaces hours, until their bidding opens."""
        tx, published, missed = case.tx, list[Session](), list[Session]()
        by_session = grouped(rows, lambda row: self.timetable.session_of(row.day, row.hour))
        for session, offers in by_session.items():
            assert session is not None
            auction = auctions.find(tx, session.day, session.number)
            if auction is None and tx.now >= self.timetable.gates(session).bids_until:
                missed.append(session)
            elif self._enter(case, auction or self._open(case, session), offers):
                published.append(session)
        late = f"bidding for {', '.join(map(str, missed))} would have closed already"
        if missed and len(missed) == len(by_session):
            raise Rejected(Problem(f"late: {late}"))
        if not published:
            raise Duplicate("its figures are published already")
        if missed:
            text = f"Message {case.message} came late, and opens no auction where {late}."
            alerts.report(tx, alerts.Alert("capacity-offer-late", str(case.message), text))
        if tx.fact(_AWAITED) is None:
            tx.set_fact(_AWAITED, min(published).code)
        return f"it offers capacity in {len(published)} sessions"

    def await_capacity_offers(self, tx: Transaction) -> None:
        """From the first offer on, each session's is awaited for as long as it could be sold."""
        if (awaited := tx.fact(_AWAITED)) is None:
            return
        session = self.timetable.next_to_close(tx.now)
        if (subject := session.code) <= awaited:
            return
        if self.timetable.settings.await_offers:
            self._report_missed(tx, since=awaited, until=session)
        obligations.drop(tx, _AWAIT, awaited, "Its bidding would have closed, so none was held.")
        tx.set_fact(_AWAITED, subject)
        is_missing = auctions.find(tx, session.day, session.number) is None
        if is_missing and self.timetable.settings.await_offers:
            text, due = f"the capacity offer for {session},", self.timetable.offer_by(session)
            obligations.ensure(tx, Obligation(_AWAIT, subject, text, "the TSO", due, awaited=True))

    def _report_missed(self, tx: Transaction, *, since: str, until: Session) -> None:
        """The deadline's own alert closes with bidding, and never opens if we were down."""
        first, table = date.fromisoformat(since.partition("-")[0]), tables.auctions
        held = {each.session for each in auctions.load(tx, table.c.day.between(first, until.day))}
        days = map(self.timetable.sessions, days_between(first, until.day))
        past = [each for day in days for each in day if since <= each.code < until.code]
        if missed := [each for each in past if each not in held]:
            more = f", nor for {len(missed) - 1} more up to {missed[-1]}" if missed[1:] else ""
            text = f"For lack of an offer, no auction was held for {missed[0]}{more}."
            tx.log("auction-missed", text)
            alerts.report(tx, alerts.Alert(NOT_HELD, "offers", text))

    def _open(self, case: Case, session: Session) -> Auction:
        case.tx.insert(
            tables.auctions,
            day=session.day,
            session=session.number,
            first_hour=session.first_hour,
            last_hour=session.last_hour,
            state=AuctionState.OFFERED,
            message=case.message,
            **asdict(self.timetable.gates(session)),
        )
        obligations.meet(case.tx, _AWAIT, session.code, case.message)
        return auctions.named(case.tx, session.day, session.number)

    def _enter(self, case: Case, auction: Auction, offers: Sequence[Offer]) -> bool:
        """Returns whether anything is new."""
        tx, known, table = case.tx, auction.offers(case.tx), tables.offers
        if not (
            news := [each for each in offers if known.get((each.direction, each.hour)) != each]
        ):
            return False
        if problems := [
            Problem(cause, each.place)
            for each in news
            if (cause := _why_fixed(tx, auction, is_known=(each.direction, each.hour) in known))
        ]:
            raise Rejected(*problems)
        for each in news:
            same = table.c.direction == each.direction, table.c.hour == each.hour
            tx.execute(delete(table).where(table.c.auction == auction.id, *same))
            figures = {name: value for name, value in asdict(each).items() if name in table.c}
            tx.insert(table, auction=auction.id, message=case.message, **figures)
        self._publish(case, auction)
        offered = auction.offers(tx)
        slots = ((way, hour) for way in Direction for hour in auction.session.hours)
        if lacking := [f"{way} hour {hour}" for way, hour in slots if (way, hour) not in offered]:
            case.note(f"In {auction.session}, nothing is offered for {', '.join(lacking)}.")
        return True

    def _publish(self, case: Case, auction: Auction) -> None:
        tx, session, gates = case.tx, auction.session, auction.gates
        text, due = f"the ATC for {session},", self.timetable.offer_by(session)
        owed = Obligation("publish the ATC", session.code, text, "the public", due)
        offers = auction.offers(tx).values()
        content = write_offer(session.number, gates.bids_from, gates.bids_until, offers)
        self.office.issue(
            tx,
            OFFERS.kind,
            session,
            "the offer of capacity",
            lambda _: content,
            cause=case.message,
            suffix="csv",
            obligation=obligations.ensure(tx, owed),
        )


def _why_fixed(tx: Transaction, auction: Auction, *, is_known: bool) -> str | None:
    """Bids are checked against the ATC as they come, so it must not change under them."""
    if auction.state == AuctionState.CANCELLED:
        return f"{auction.session} is cancelled"
    since = auction.gates.bids_from if is_known else auction.gates.bids_until
    if tx.now < since:
        return None
    return f"late: the offer for {auction.session} is fixed since {local_text(since)}"
