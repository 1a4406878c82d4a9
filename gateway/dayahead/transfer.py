"""The exchange with the TSO over a BRP transfer: Table 1, Table 2, and our confirmation."""

import hashlib
from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date, datetime, timedelta
from html import escape

from sqlalchemy import select

from gateway.calendar import ROMANIA, BankingCalendar, local_text, romanian_date
from gateway.dayahead import tables, transfer_cases, transfer_tables
from gateway.dayahead.edition import own_document
from gateway.dayahead.settings import TransferSettings
from gateway.dayahead.tables import transfers
from gateway.dayahead.transfer_cases import (
    AWAIT,
    CONFIRM,
    DIFFERS,
    PHONE_CONFIRMED,
    PHONE_SENT,
    SEND,
    TO_DO,
    TSO,
    State,
    TransferCases,
    subject,
    table_of,
)
from gateway.engine import alerts, documents, obligations, queue
from gateway.engine.documents import Identity
from gateway.engine.obligations import Form, Obligation
from gateway.engine.procedure import Case, Duplicate, Mail
from gateway.engine.schema import DeliveryState, Record
from gateway.engine.transaction import Transaction
from gateway.errors import NotPossible
from gateway.formats.confirmations import Written
from gateway.formats.problems import Problem, Rejected
from gateway.formats.transfer import TRANSFER_REPLIES, TransferReply, read_table_1, render_table_1
from gateway.parties.desk import Desk, letter

REQUEST = "transfer-request"
CONFIRMATION = "transfer-confirmation"

_WORKING_DAY_LEFT = timedelta(hours=9)
"""From the end of a day back to 15:00, when a reminder still finds staff at their desks."""
_REPLIED = State.AGREED, State.CONFIRMED
_AWAITING = State.ISSUED, State.SENT, State.DIFFERS


@dataclass(frozen=True)
class Transfer:
    settings: TransferSettings
    calendar: BankingCalendar
    desk: Desk

    def follow_transfers(self, tx: Transaction) -> None:
        TransferCases(self.settings, self.calendar).revise(tx)
        for case in _cases(tx, State.OPEN):
            edition = tables.latest_edition(tx, case.delivery_day)
            if edition and edition.final:
                self._request(tx, case, edition)
        for case in _cases(tx, State.ISSUED):
            sent = queue.originals(tx, case.request)
            if times := [row.changed for row in sent if row.state == DeliveryState.DELIVERED]:
                self._await_reply(tx, case, min(times))

    def as_mail(self, name: str, day: date | None, content: bytes) -> Mail:
        """The CSV is the record. The body and the workbook are the same table, rendered."""
        assert day is not None
        table = render_table_1(read_table_1(content), day)
        before, _, after = self.desk.text("transfer-request.txt", day=day).partition("$table")
        html = table.html.join(
            f"<p>{escape(part.strip())}</p>".replace("\n", "<br>") for part in (before, after)
        )
        workbook = name.removesuffix(".csv") + ".xlsx", table.xlsx
        return Mail(before + table.text + after, html, (workbook,))

    def accept_reply(self, case: Case, reply: TransferReply) -> str:
        tx = case.tx
        transfer = _answered(tx, reply)
        day = transfer.delivery_day
        if differences := _differences(transfer, reply):
            _record_once(case, transfer, differences)
        obligations.meet(tx, AWAIT, subject(transfer), case.message)
        for code in DIFFERS, TO_DO:
            alerts.close(tx, code, str(day), "another Table 2 has come")
        if differences:
            tx.change(transfers, transfer.id, state=State.DIFFERS, reply=case.message)
            for duty in CONFIRM, PHONE_CONFIRMED:
                obligations.drop(tx, duty, subject(transfer), "A later Table 2 differs.")
            text = f"Table 2 for {day} differs from Table 1: {'; '.join(differences)}."
            alerts.hold(
                tx, alerts.Alert(DIFFERS, str(day), f"{text} Ask the TSO for a mended one.")
            )
            return f"it is Table 2 for {day}, and differs from Table 1"

        tx.change(transfers, transfer.id, state=State.AGREED, reply=case.message)
        due = self._confirm_by(tx.now)
        text = f"the confirmation of the BRP transfer after {day}"
        obligations.renew(tx, Obligation(CONFIRM, subject(transfer), text, TSO, due))
        self._phone_task(tx, PHONE_CONFIRMED, transfer, f"to confirm the transfer after {day}", due)
        advice = (
            f"Table 2 for {day} agrees with Table 1. Check the TSO's platform, then run "
            f"`gateway transfer confirm {day} --reason WHY` and phone the TSO, "
            f"by {local_text(due)}."
        )
        alerts.report(tx, alerts.Alert(TO_DO, str(day), advice))
        return f"it is Table 2 for {day}, and agrees with Table 1"

    def confirm(self, tx: Transaction, day: date, reason: str) -> str:
        """Staff have seen the updated data on the TSO's platform (1.3)."""
        case = transfer_cases.case_of(tx, day)
        if case is None or case.state != State.AGREED:
            state = f"is {case.state}" if case else "does not exist"
            raise NotPossible(f"The transfer after {day} {state}. Only an agreed one is confirmed.")
        table = render_table_1(table_of(case), day).text
        text = self.desk.text("transfer-confirmation.txt", day=day, table=table)
        title = f"the confirmation of the BRP transfer after {day}"
        document = letter(CONFIRMATION, f"{day:%Y%m%d}-{case.reply}", title, text, day, None)
        owed = obligations.find(tx, CONFIRM, subject(case))
        self.desk.router.issue(
            tx, [document], cause=case.reply, obligation=owed.id if owed else None
        )
        tx.change(transfers, case.id, state=State.CONFIRMED)
        tx.log("transfer-confirmed", f"The transfer after {day} is confirmed. Reason: {reason}")
        alerts.close(tx, TO_DO, str(day))
        return f"The transfer after {day} is confirmed. Phone the TSO on {self.settings.phone}."

    def _request(self, tx: Transaction, case: Record, edition: Record) -> None:
        day = case.delivery_day
        document = own_document(
            REQUEST, day, None, case.round, Written.plain(case.table_1.encode()), "csv"
        )
        title = f"Table 1 of the BRP transfer after {day}" + (
            f" (table {case.round})" if case.request else ""
        )
        document = replace(document, identity=replace(document.identity, title=title))
        owed = obligations.find(tx, SEND, subject(case))
        assert owed is not None
        (message,) = self.desk.router.issue(
            tx, [document], cause=edition.message, obligation=owed.id
        )
        tx.change(transfers, case.id, state=State.ISSUED, request=message)
        self._phone_task(tx, PHONE_SENT, case, f"to say that Table 1 for {day} is sent", owed.due)

    def _await_reply(self, tx: Transaction, case: Record, delivered: datetime) -> None:
        """Within a working day of receiving Table 1 (2.2)."""
        days = self.settings.reply_days
        due = self.calendar.end_of_day(romanian_date(delivered), banking_days_later=days)
        text = f"Table 2 of the BRP transfer after {case.delivery_day}"
        late = "transfer-reply-late"
        obligations.ensure(
            tx, Obligation(AWAIT, subject(case), text, TSO, due, awaited=True, alarm=late)
        )
        tx.change(transfers, case.id, state=State.SENT)

    def _confirm_by(self, replied: datetime) -> datetime:
        """The same day if Table 2 came by 14:30, else the next working day (1.3)."""
        local = replied.astimezone(ROMANIA)
        in_time = local.time() <= self.settings.same_day_until
        same_day = in_time and self.calendar.is_banking_day(local.date())
        return self.calendar.end_of_day(local.date(), banking_days_later=0 if same_day else 1)

    def _phone_task(
        self, tx: Transaction, duty: str, case: Record, why: str, due: datetime
    ) -> None:
        tso, warn = f"{TSO}, on {self.settings.phone}", due - _WORKING_DAY_LEFT
        task = Obligation(
            duty, subject(case), f"a phone call {why},", tso, due, warn, form=Form.TASK
        )
        obligations.renew(tx, task)


def _answered(tx: Transaction, reply: TransferReply) -> Record:
    """Table 2 need not name its day, so it goes to the case that it fits best, oldest first."""
    cases = _cases(tx, *_AWAITING, *_REPLIED)
    if reply.delivery_day:
        cases = [case for case in cases if case.delivery_day == reply.delivery_day]
    fitting = [case for case in cases if not _differences(case, reply)]
    if match := next((case for case in fitting if case.state in _AWAITING), None):
        return match
    if fitting:
        raise Duplicate(f"the same Table 2 came for {fitting[-1].delivery_day}")
    codes = {row.brp_code for row in reply.rows}
    candidates = [case for case in cases if case.state != State.CONFIRMED]
    if not candidates:
        of_day = f" for {reply.delivery_day}" if reply.delivery_day else ""
        raise Rejected(Problem(f"it is a Table 2, and no Table 1{of_day} awaits one"))
    return min(
        candidates,
        key=lambda case: (
            len(codes ^ {row.brp_code for row in table_of(case)}),
            case.state == State.AGREED,
        ),
    )


def _record_once(case: Case, transfer: Record, differences: Sequence[str]) -> None:
    """A wrong table that comes again must not undo the mended one that followed it."""
    fingerprint = hashlib.sha256("\n".join(sorted(differences)).encode()).hexdigest()
    key = f"{subject(transfer)} {fingerprint}"
    identity = Identity(TRANSFER_REPLIES.kind, key, 1, fingerprint, "Table 2")
    if twin := documents.twin_of(case.tx, identity):
        raise Duplicate(f"message {twin} has the same Table 2")
    documents.record(case.tx, identity, case.message)


def _differences(case: Record, reply: TransferReply) -> list[str]:
    return list(transfer_tables.differences(table_of(case), reply.rows))


def _cases(tx: Transaction, *states: State) -> Sequence[Record]:
    rows = tx.execute(select(transfers).where(transfers.c.state.in_(states)))
    return sorted(rows, key=lambda row: row.delivery_day)
