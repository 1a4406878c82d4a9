"""Puts payments together: what is read, what goes to the bank, and the duties."""

from collections.abc import Sequence
from datetime import timedelta
from functools import partial

from gateway.engine.procedure import Incoming, Outgoing, Procedure
from gateway.engine.transaction import Transaction
from gateway.formats import bank, pain
from gateway.formats.payment_list import PAYMENT_LIST
from gateway.payments import assigning, continuity, issuing, lists, silence
from gateway.payments.answers import Answers
from gateway.payments.assigning import Assigning
from gateway.payments.bank_files import DEBITS, ORDERS
from gateway.payments.continuity import Continuity
from gateway.payments.issuing import Issuing
from gateway.payments.matching import Matching
from gateway.payments.statements import Statements


class Payments:
    def __init__(self, issuing: Issuing, collection_accounts: Sequence[str] = ()) -> None:
        files, self._settings = issuing.files, issuing.files.settings
        matching = Matching(files.resources)
        self.issuing = issuing
        self.assigning = Assigning(files.resources)
        self._lists = lists.Lists(issuing)
        self._answers = Answers(matching)
        self._continuity = Continuity(issuing.calendar, self._settings.statement_by)
        self._statements = Statements(
            files.operator.iban,
            self._settings.account_names,
            self._continuity,
            matching,
            collection_accounts,
        )

    def procedure(self) -> Procedure:
        nothing = "No payment in this file was issued."
        ready_made = (
            Incoming(
                reader,
                self._lists.accept_ready_made,
                lists.forward,
                self._lists.hold_ready_made,
                if_rejected=nothing,
            )
            for reader in (pain.DEBITS, pain.ORDERS)
        )
        return Procedure(
            incoming=[
                Incoming(PAYMENT_LIST, self._lists.accept, if_rejected=nothing),
                *ready_made,
                Incoming(bank.STATUS_REPORTS, self._answers.accept_report),
                Incoming(bank.RETURNS, self._answers.accept_returns),
                *(
                    Incoming(reader, partial(self._statements.accept, reader.kind))
                    for reader in bank.STATEMENT_READERS
                ),
            ],
            outgoing=[
                Outgoing(
                    kind,
                    main_destination=self._settings.destination,
                    moves_money=True,
                    releasing=issuing.check_release,
                    withdrawn=issuing.cancel_file,
                )
                for kind in (DEBITS, ORDERS)
            ],
            duties=[self.issuing.rebuild_expired_files, self.watch_the_bank],
            moves_money=True,
        )

    def watch_the_bank(self, tx: Transaction) -> None:
        silence.await_answers(tx, timedelta(minutes=self._settings.answer_minutes))
        silence.miss_bookings(tx, continuity.closed_through(tx))
        self._continuity.await_statements(tx)
        assigning.raise_unmatched(tx)
