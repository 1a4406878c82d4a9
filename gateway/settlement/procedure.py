"""Puts intraday settlement together: what it reads, what it sends, and its duties."""

from collections.abc import Sequence
from datetime import date

from gateway.engine.procedure import Incoming, Outgoing, Procedure
from gateway.engine.transaction import Transaction
from gateway.errors import NotPossible
from gateway.formats import notes, pdf
from gateway.formats.papers import PAPERS
from gateway.formats.proofs import PROOFS
from gateway.formats.rates import RATES
from gateway.formats.trades import TRADES
from gateway.parties import register
from gateway.parties.desk import Desk
from gateway.parties.seal import Seal
from gateway.payments import book
from gateway.payments.book import Payment
from gateway.payments.issuing import Issuing, cancel_file
from gateway.settlement import calls, cover, orders, rates
from gateway.settlement.adopting import Adopting
from gateway.settlement.calls import Calls
from gateway.settlement.days import Days
from gateway.settlement.debits import Debits
from gateway.settlement.ledger import Ledger
from gateway.settlement.letters import Letters
from gateway.settlement.noting import Noting
from gateway.settlement.papers import Papers
from gateway.settlement.refusals import Refusals
from gateway.settlement.settings import IntradaySettings, VatSettings
from gateway.settlement.timetable import Timetable


class Settlement:
    def __init__(
        self, settings: IntradaySettings, vat: VatSettings, desk: Desk, seal: Seal, issuing: Issuing
    ) -> None:
        self.timetable = timetable = Timetable(settings, issuing.calendar)
        self.ledger = Ledger(settings.funds_reasons, Letters(desk, timetable))
        self.days = Days(vat, Noting(desk, timetable, self.ledger))
        self.calls = Calls(desk, timetable, self.ledger, seal)
        self.refusals = Refusals(self.calls)
        self._adopting = Adopting(issuing)
        self._desk = desk
        self._issuing = issuing

    def procedure(self) -> Procedure:
        no_notes = "No note, debit or order was issued from this file."
        return Procedure(
            incoming=[
                Incoming(RATES, rates.accept, rank=4),
                Incoming(TRADES, self.days.accept, if_rejected=no_notes),
                Incoming(PROOFS, self.refusals.accept_proofs, from_parties=True),
            ],
            papers=Incoming(PAPERS, Papers(self.refusals).accept, from_parties=True),
            outgoing=[
                Outgoing(notes.KIND, register.participant_address),
                Outgoing(
                    calls.KIND,
                    main_destination=self._issuing.files.settings.destination,
                    moves_money=True,
                    releasing=self.calls.check_approval,
                    withdrawn=cancel_file,
                ),
            ],
            duties=[
                self.ledger.follow_payments,
                self.days.await_trades,
                self.days.issue_notes,
                self.send_debits,
                self.send_orders,
                self.calls.renew_calls,
                self.refusals.follow_refusals,
                self._adopting.recognise_payments_at_the_bank,
                self.warn_of_expiring_guarantees,
            ],
            status=orders.status,
        )

    def send_debits(self, tx: Transaction) -> None:
        # Never on an old picture: if the news cannot be taken up, nothing is sent.
        self.ledger.follow_payments(tx)
        if self._adopting.recognise(tx):
            tx.unfinished = True  # What is planned may have changed with them.
            return
        Debits(self._issuing, self.timetable).send_debits(tx)

    def send_orders(self, tx: Transaction) -> None:
        self.ledger.follow_payments(tx)
        orders.Orders(self._issuing, self.timetable).send_orders(tx)

    def warn_of_expiring_guarantees(self, tx: Transaction) -> None:
        cover.warn_of_expiry(tx, self.timetable.settings.expiry_days)

    def reissue(self, tx: Transaction, failed: Sequence[Payment], reason: str) -> list[str]:
        """Any failed debits and orders, whether they settle a period or came from a list."""
        for payment in failed:
            if payment.state not in book.FAILED or not payment.file or payment.guarantee:
                raise NotPossible(
                    f"{book.sentence(payment.title)} is {payment.state}. Only a debit or order "
                    "that was refused, returned or cancelled with its file can be issued again."
                )
        listed = [payment for payment in failed if not payment.period]
        done = self._issuing.reissue(tx, listed, reason) if listed else []
        return done + [self.refusals.reissue(tx, p, reason) for p in failed if p.period]

    def mandate_form(self, tx: Transaction, code: str, scheme: str | None) -> bytes:
        """Annex 1, for the participant's latest account (6.1)."""
        register.require_participant(tx, code)
        debtor, operator = register.nearest_participant(tx, code, date.max), self._desk.operator
        form = pdf.MandateForm(
            debtor.company,
            code,
            operator.company,
            operator.creditor_id,
            scheme or debtor.scheme or "B2B",
            debtor.mandate if scheme in (None, debtor.scheme) else None,
        )
        return pdf.mandate_form(form, self._desk.resources)
