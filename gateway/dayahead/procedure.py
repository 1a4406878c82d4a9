"""Puts the day-ahead procedure together: what it reads, what it sends, and its duties."""

from sqlalchemy import select

from gateway.calendar import BankingCalendar
from gateway.dayahead import event_lists, membership, ready_made, transfer
from gateway.dayahead.answers import BRP_ANSWER, Answers
from gateway.dayahead.contestations import Contestations
from gateway.dayahead.gates import Gates
from gateway.dayahead.prices import Prices
from gateway.dayahead.results import Results
from gateway.dayahead.settings import DayAheadSettings, TransferSettings, TsoSettings
from gateway.dayahead.tables import editions
from gateway.dayahead.timetable import Timetable
from gateway.dayahead.tso import Tso
from gateway.engine.procedure import Incoming, Outgoing, Procedure, text_as_body
from gateway.engine.transaction import Transaction
from gateway.formats import confirmations, market_results, tso_answers
from gateway.formats.contestation import CONTESTATIONS
from gateway.formats.prices import PRICES
from gateway.formats.results import RESULTS
from gateway.formats.schedule import SCHEDULES, TsoProfile
from gateway.formats.transfer import TRANSFER_REPLIES
from gateway.parties.desk import ANSWER, Desk
from gateway.parties.register import brp_address, participant_address

_TSO_ANSWERS = (
    tso_answers.ACKNOWLEDGEMENTS,
    tso_answers.CONFIRMATION_REPORTS,
    tso_answers.ANOMALY_REPORTS,
)


class DayAhead:
    def __init__(
        self,
        settings: DayAheadSettings,
        tso: TsoSettings,
        transfers: TransferSettings,
        calendar: BankingCalendar,
        desk: Desk,
    ) -> None:
        zone = settings.national_zone.upper()
        profile = TsoProfile(tso.style, tso.eic, tso.area, tso.sender_role, tso.aggregation)
        borders: dict[str | None, str] = {
            eic: name.upper() for name, eic in settings.border_zones.items()
        }
        self.gates = Gates(Timetable(settings))
        self.contestations = Contestations(self.gates, Answers(desk))
        self.transfer = transfer.Transfer(transfers, calendar, desk)
        self._results = Results(zone, profile, self.gates, self.contestations, desk)
        self._prices = Prices({**borders, tso.area: zone, None: zone})
        self._tso = Tso(tso)
        self._router = desk.router

    def procedure(self) -> Procedure:
        no_documents = "No confirmation, notification or schedule was issued from this file."
        return Procedure(
            incoming=[
                Incoming(RESULTS, self._results.accept, if_rejected=no_documents),
                Incoming(
                    CONTESTATIONS,
                    self.contestations.accept_file,
                    from_parties=True,
                    if_rejected="No contestation in this file was registered.",
                ),
                Incoming(PRICES, self._prices.accept),
                Incoming(TRANSFER_REPLIES, self.transfer.accept_reply),
                *(Incoming(answer, self._tso.accept) for answer in _TSO_ANSWERS),
                *ready_made.kinds(self.gates.timetable),
            ],
            outgoing=[
                Outgoing(confirmations.TRADE_CONFIRMATION, participant_address),
                Outgoing(confirmations.SETTLEMENT_CONFIRMATION),
                Outgoing(confirmations.PRIORITY_CONFIRMATION),
                Outgoing(confirmations.PHYSICAL_NOTIFICATION, brp_address),
                Outgoing(SCHEDULES.kind, main_destination=self._tso.settings.destination),
                Outgoing(market_results.KIND),
                Outgoing(event_lists.KIND, participant_address),
                Outgoing(ANSWER, participant_address, as_mail=text_as_body),
                Outgoing(BRP_ANSWER, brp_address, as_mail=text_as_body),
                Outgoing(
                    transfer.REQUEST, main_destination="tsoplan", as_mail=self.transfer.as_mail
                ),
                Outgoing(transfer.CONFIRMATION, main_destination="tsoplan", as_mail=text_as_body),
            ],
            duties=[
                self._results.await_results,
                self.keep_gates,
                membership.check_membership,
                self._tso.await_answers,
                self.transfer.follow_transfers,
            ],
            replies=[answer.kind for answer in _TSO_ANSWERS],
            answer_rejection=self.contestations.answers.refuse,
        )

    def keep_gates(self, tx: Transaction) -> None:
        for watched in tx.execute(select(editions).where(editions.c.watched)).all():
            edition = self.gates.keep(tx, watched)
            is_binding = tx.now >= self.gates.timetable.binding_at(edition.day)
            if is_binding:
                self.contestations.lapse_objections(tx, edition.day)
            if edition.final and edition.sent and not self.gates.is_open(tx, edition):
                if not edition.listed:
                    event_lists.send(tx, self._router, edition)
                if is_binding or not edition.listed:
                    tx.change(editions, edition.id, listed=True, watched=not is_binding)
