"""Puts the capacity auction together: what it reads, what it sends, and its duties."""

from functools import partial

from gateway.calendar import BankingCalendar
from gateway.capacity import invoicing, office, reports
from gateway.capacity.auctioneer import Auctioneer
from gateway.capacity.bidding import Bidding
from gateway.capacity.changes import Changes
from gateway.capacity.collection import Collection
from gateway.capacity.complaints import Complaints
from gateway.capacity.curtailing import Curtailing
from gateway.capacity.invoicing import Invoicing, Taxes
from gateway.capacity.nominating import Nominating
from gateway.capacity.offering import Offering
from gateway.capacity.office import Office
from gateway.capacity.sessions import Timetable
from gateway.capacity.settings import AllocationOffice, CapacitySettings
from gateway.capacity.sifting import Sieve
from gateway.capacity.standing import Standing
from gateway.engine import documents
from gateway.engine.procedure import Case, Incoming, Outgoing, Procedure, text_as_body
from gateway.formats import xml
from gateway.formats.auction import ALLOCATIONS, RIGHTS
from gateway.formats.capacity.bid_documents import BID_DOCUMENTS
from gateway.formats.capacity.bids import BIDS, BidFile
from gateway.formats.capacity.complaints import COMPLAINTS
from gateway.formats.capacity.curtailments import CURTAILMENTS
from gateway.formats.capacity.nominations import NOMINATIONS, Nomination
from gateway.formats.capacity.offers import OFFERS
from gateway.formats.capacity.registrations import REGISTRATIONS
from gateway.formats.problems import Problem, Rejected
from gateway.formats.schedule.fields import Field
from gateway.parties.desk import Desk
from gateway.parties.register import brp_address, participant_address
from gateway.parties.seal import Seal

_TRANSFEREE = Field("transferee_Rights_MarketParticipant.mRID", "TransfereeParty")


class Capacity:
    def __init__(
        self,
        settings: CapacitySettings,
        allocation_office: AllocationOffice,
        calendar: BankingCalendar,
        desk: Desk,
        seal: Seal,
        taxes: Taxes,
        *,
        rehearsal: bool,
    ) -> None:
        sender, timetable = Office(allocation_office, desk), Timetable(settings)
        self.standing = Standing(settings, calendar, sender)
        self._collection = Collection(settings, calendar, self.standing, sender)
        self._auctioneer = Auctioneer(timetable, self.standing, sender)
        self.bidding = Bidding(Sieve(timetable, self.standing), self._collection, sender)
        self.changes = Changes(timetable, sender)
        self.complaints = Complaints(settings, calendar, sender)
        self._offering = Offering(timetable, sender)
        self._nominating = Nominating(self._auctioneer, sender)
        self._curtailing = Curtailing(self._auctioneer, sender)
        self._invoicing = Invoicing(settings, calendar, sender, seal, taxes, rehearsal)

    def procedure(self) -> Procedure:
        no_bids = "No bid in this file was taken, and earlier ones still stand."
        return Procedure(
            incoming=[
                Incoming(REGISTRATIONS, self.standing.accept_registrations, rank=5),
                Incoming(OFFERS, self._offering.accept, rank=6),
                Incoming(BIDS, self.bidding.accept, from_parties=True, if_rejected=no_bids),
                Incoming(
                    BID_DOCUMENTS, self.bidding.accept, from_parties=True, if_rejected=no_bids
                ),
                Incoming(NOMINATIONS, self._nominating.accept, from_parties=True),
                Incoming(CURTAILMENTS, self._curtailing.accept),
                Incoming(COMPLAINTS, self.complaints.accept, from_parties=True),
                *(Incoming(each, partial(_keep, each.kind)) for each in (ALLOCATIONS, RIGHTS)),
            ],
            outgoing=[
                Outgoing(OFFERS.kind),
                Outgoing(reports.SUMMARY),
                Outgoing(office.ANNOUNCEMENT, as_mail=text_as_body),
                Outgoing(office.RECEIPT, participant_address, as_mail=text_as_body),
                Outgoing(office.BRP_RECEIPT, brp_address, as_mail=text_as_body),
                Outgoing(ALLOCATIONS.kind, participant_address),
                Outgoing(RIGHTS.kind, participant_address),
                Outgoing(reports.RESULTS, participant_address),
                Outgoing(reports.CONFIRMATION, participant_address),
                Outgoing(reports.BRP_CONFIRMATION, brp_address),
                Outgoing(reports.BORDER_CONFIRMATION),
                Outgoing(invoicing.BILL, participant_address),
            ],
            duties=[
                self._offering.await_capacity_offers,
                self._collection.follow_capacity_invoices,
                self._collection.follow_capacity_interest,
                self._auctioneer.clear_capacity_auctions,
                self._auctioneer.match_border_schedules,
                self._invoicing.issue_capacity_invoices,
            ],
            answer_rejection=self._answer_rejection,
            invoice_series=self._invoicing.series_in_use,
        )

    def _answer_rejection(self, case: Case, document: object, reason: str) -> None:
        """For what staff passed on. The one party that sent a file has had the usual answer."""
        if len(case.parties) == 1:
            return
        if isinstance(document, BidFile):
            self.bidding.refuse(case, document)
        elif isinstance(document, Nomination):
            self._nominating.refuse(case, document, reason)


def _keep(kind: str, case: Case, root: xml.Element) -> str:
    """Rights come only from our own clearing, so another system's document changes none."""
    if next(_TRANSFEREE.below(root), None) is not None:
        raise Rejected(Problem("it transfers rights, and intraday rights cannot be transferred"))
    documents.record_once(case.tx, kind, xml.fingerprint(root), case.message)
    return "it is kept for the record, and changes no right"
