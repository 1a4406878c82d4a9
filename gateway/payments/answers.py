"""Takes the bank's status reports and returns. The outcome does not depend on their order."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from enum import Enum, auto

from gateway.engine import alerts, documents
from gateway.engine.procedure import Case
from gateway.engine.transaction import Transaction
from gateway.formats.bank import (
    RETURNS,
    STATEMENT_READERS,
    STATUS_REPORTS,
    Return,
    Returns,
    Status,
    StatusReport,
)
from gateway.payments import book, silence
from gateway.payments.bank_files import DEBITS, ORDERS
from gateway.payments.book import Payment, payments
from gateway.payments.matching import Matching
from gateway.payments.outcomes import SEEN_BEFORE, Outcomes

ANSWER_KINDS = {STATUS_REPORTS.kind, RETURNS.kind, *(reader.kind for reader in STATEMENT_READERS)}
"""All in which the bank speaks of our payments."""

_REFUSED = "RJCT"
_MIXED = "PART"
_ACCEPTED = {"ACTC", "ACCP", "ACSP", "ACWC", "ACSC", "ACCC", _MIXED}
_UNDECIDED = {"RCVD", "PDNG"}
_FILE_SEEN_BEFORE = {"DU01", "DUPL"}


class _Reach(Enum):
    """How a status comes to be a payment's."""

    NAMED = auto()
    COVERED = auto()
    """By its batch's or file's, which has no list under it."""
    PASSED_OVER = auto()
    """By its batch's or file's, whose list leaves it out."""


@dataclass(frozen=True)
class Answers:
    matching: Matching

    def accept_report(self, case: Case, report: StatusReport) -> str:
        tx = case.tx
        documents.record_once(tx, STATUS_REPORTS.kind, report.fingerprint, case.message)
        listed = [p.reference for batch in report.batches for p in batch.payments if p.reference]
        answered = _in_file(tx, report.file) if report.file else _named(tx, report, listed)
        known = {payment.reference.upper() for payment in answered}
        if strange := [reference for reference in listed if reference.upper() not in known]:
            _unmatched(case, f"these payments: {silence.some_of(strange)}")
        elif not answered:
            status = report.status or Status("no status")
            said = " ".join(filter(None, [status.code, status.reason, status.text]))
            _unmatched(case, f"the file {report.file or 'that it does not name'} ({said})")
        if not answered:
            return "it answers no file of ours"

        files = {payment.file for payment in answered if payment.file}
        resent = {file for file in files if silence.sendings(tx, file) > 1}
        with self.matching.outcomes(case) as outcomes:
            for payment, status, reach in _statuses(case, report, answered):
                # The bank refuses a second copy because it has the first, whose answer stands.
                is_echo = status.code == _REFUSED and status.reason in SEEN_BEFORE
                if not (is_echo and payment.file in resent):
                    _apply(outcomes, payment, status, reach)
        book.save(tx, answered)
        silence.hear(tx, files, case.message)
        self.matching.retry(case)
        return f"it answers message {', '.join(map(str, sorted(files)))}"

    def accept_returns(self, case: Case, returns: Returns) -> str:
        tx = case.tx
        documents.record_once(tx, RETURNS.kind, returns.fingerprint, case.message)
        known = book.known(tx, (each.reference for each in returns.payments if each.reference))
        returned, strange = [], []
        with self.matching.outcomes(case) as outcomes:
            for each in returns.payments:
                payment = known.get(each.reference or "")
                if payment and _is_of(each, payment):
                    outcomes.send_back(payment, each.reason)
                    returned.append(payment)
                else:
                    strange.append(f"{each.reference or 'one without a reference'} ({each.amount})")
        if strange:
            _unmatched(case, f"these payments: {silence.some_of(strange)}")
        book.save(tx, returned)
        silence.hear(tx, (payment.file for payment in returned), case.message)
        self.matching.retry(case)
        return f"it returns {len(returned)} of our payments"


def _is_of(back: Return, payment: Payment) -> bool:
    is_alike = back.amount in (None, payment.amount) and back.currency in (None, payment.currency)
    return is_alike and payment.file is not None


def _named(tx: Transaction, report: StatusReport, listed: Sequence[str]) -> list[Payment]:
    """What a report that names no file is about. Ready-made files may share a batch's id."""
    found = [p for p in book.having(tx, "key", map(str.upper, listed)) if p.file]
    for batch in report.batches:
        members = book.having(tx, "batch", [batch.id]) if batch.id else []
        if len({payment.file for payment in members}) == 1:
            found += members
    return list({payment.id: payment for payment in found}.values())


def files_known_as(tx: Transaction, message_id: str) -> list[int]:
    """Our bank files with this MsgId, which ready-made debits and orders may share."""
    keys = (documents.document_key(kind, message_id) for kind in (DEBITS, ORDERS))
    return [file for key in keys if (file := documents.latest(tx, key))]


def _in_file(tx: Transaction, message_id: str) -> list[Payment]:
    files = files_known_as(tx, message_id)
    return book.load(tx, payments.c.file.in_(files)) if files else []


def _statuses(
    case: Case, report: StatusReport, answered: Sequence[Payment]
) -> Iterator[tuple[Payment, Status, _Reach]]:
    """The most specific status wins, and takes its reason from above if it has none."""
    ours = {payment.batch for payment in answered}
    by_batch, by_payment = dict[str | None, Status | None](), dict[str, Status | None]()
    listing = set()
    for batch in report.batches:
        # Some banks give a batch an id of their own, or none.
        name = next(iter(ours)) if len(ours) == len(report.batches) == 1 else batch.id
        status = by_batch[name] = _under(batch.status, by_batch.get(name) or report.status)
        if name not in ours and batch.status and not batch.payments:
            _unmatched(case, f"the batch {batch.id} ({batch.status.code})")
        for each in batch.payments:
            listing.add(name)
            if each.reference:
                by_payment[each.reference.upper()] = _under(each.status, status)
            elif each.status:
                _unmatched(case, f"a payment without a reference ({each.status.code})")
    for payment in answered:
        key = payment.reference.upper()
        if key in by_payment:
            status, reach = by_payment[key], _Reach.NAMED
        else:
            status = by_batch.get(payment.batch, report.status)
            is_left_out = payment.batch in listing if payment.batch in by_batch else bool(by_batch)
            reach = _Reach.PASSED_OVER if is_left_out else _Reach.COVERED
        if status:
            yield payment, status, reach


def _under(status: Status | None, above: Status | None) -> Status | None:
    if status and above and not status.reason:
        return replace(status, reason=above.reason, text=status.text or above.text)
    return status or above


def _apply(outcomes: Outcomes, payment: Payment, status: Status, reach: _Reach) -> None:
    if status.code in _ACCEPTED:
        outcomes.accept(payment)
        if status.code == _MIXED and reach != _Reach.PASSED_OVER:
            outcomes.doubt(payment, "may be among those that the bank refuses without naming them")
    elif status.code == _REFUSED:
        is_copy = status.reason in _FILE_SEEN_BEFORE
        provisional = is_copy or reach == _Reach.PASSED_OVER
        outcomes.refuse(payment, status.reason, status.text, provisional=provisional)
        if is_copy and reach == _Reach.NAMED and payment.state in book.LIVE:
            outcomes.doubt(payment, "was sent once and accepted, and is now refused as a repeat")
    elif status.code not in _UNDECIDED:
        outcomes.doubt(payment, f"has the status {status.code}, which says nothing of its success")


def _unmatched(case: Case, what: str) -> None:
    text = f"The bank's answer in message {case.message} fits nothing of ours: it is on {what}."
    alerts.report(case.tx, alerts.Alert("bank-answer-unmatched", str(case.message), text))
