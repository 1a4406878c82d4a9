"""Puts month end together: what it reads, what it sends, and its duties."""

from gateway.engine.procedure import Incoming, Outgoing, Procedure
from gateway.formats import invoices, summary
from gateway.formats.disputes import DISPUTES, INFORMATION
from gateway.parties.desk import Desk
from gateway.parties.register import participant_address
from gateway.parties.seal import Seal
from gateway.settlement.monthly import compensation, invoicing
from gateway.settlement.monthly.billing import Billing
from gateway.settlement.monthly.closing import Closing
from gateway.settlement.monthly.disputes import Disputes
from gateway.settlement.monthly.received import Received
from gateway.settlement.monthly.regularising import Regularising
from gateway.settlement.monthly.settings import MonthSettings
from gateway.settlement.monthly.summaries import Summaries
from gateway.settlement.monthly.timetable import Timetable
from gateway.settlement.procedure import Settlement


class MonthEnd:
    def __init__(self, settings: MonthSettings, daily: Settlement, desk: Desk, seal: Seal) -> None:
        timetable = Timetable(settings, daily.timetable.calendar)
        self.summaries = Summaries(desk)
        self.received = Received(desk.operator.tax_id, timetable)
        invoicer = invoicing.Invoicing(settings, desk, seal)
        self.closing = Closing(timetable, daily.timetable, invoicer)
        self._billing = Billing(daily.timetable, invoicer, self.summaries, self.received)
        self.compensation = compensation.Compensation(timetable, desk, seal)
        self.disputes = Disputes(timetable, desk)
        self._regularising = Regularising(timetable, daily.ledger)

    def procedure(self) -> Procedure:
        no_dispute = "No dispute in this file was registered."
        return Procedure(
            incoming=[
                Incoming(invoices.INVOICES, self.received.accept, from_parties=True),
                Incoming(
                    DISPUTES, self.disputes.accept_file, from_parties=True, if_rejected=no_dispute
                ),
                Incoming(INFORMATION, self.disputes.accept_information, from_parties=True),
            ],
            outgoing=[
                Outgoing(kind, participant_address) for kind in (summary.KIND, compensation.KIND)
            ],
            duties=[
                self.closing.close_months,
                self._billing.issue_invoices,
                self._billing.await_unpaid_days,
                self._regularising.follow_regularisations,
                self._regularising.start_regularisations,
                self.compensation.request_compensations,
                self.disputes.follow_disputes,
            ],
            invoice_series=lambda tx: [self.closing.invoicing.settings.invoice_series],
        )
