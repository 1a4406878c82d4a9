"""Takes the bank's status reports and returns. The outcome does not depend on their order."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from gateway.engine import alerts, documents, queue
from gateway.engine.procedure import Case
from gateway.engine.transaction import Transaction
from gateway.formats.bank import RETURNS, STATUS_REPORTS, Returns, Status, StatusReport
from gateway.payments import book, silence
from gateway.payments.bank_files import DEBITS, ORDERS
from gateway.payments.book import Payment, payments
from gateway.payments.book import PaymentState as State
from gateway.payments.matching import Matching
from gateway.payments.outcomes import SEEN_BEFORE, Outcomes

_REFUSED = "RJCT"
_ACCEPTED = {"ACTC", "ACCP", "ACSP", "ACWC", "ACSC", "ACCC", "PART"}
_UNDECIDED = {"RCVD", "PDNG"}


@dataclass(frozen=True)
class Answers:
    matching: Matching

    def accept_report(self, case: Case, report: StatusReport) -> str:
        tx = case.tx
        documents.record_once(tx, STATUS_REPORTS.kind, report.fingerprint, case.message)
        listed = [p.reference for batch in report.batches for p in batch.payments if p.reference]
        answered = _in_file(tx, report.file) if report.file else _sent(tx, listed)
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
        repeated = {file for file in files if _had_reached_the_bank(tx, file)}
        with self.matching.outcomes(case) as outcomes:
            for payment, status in _statuses(case, report, answered):
                _apply(outcomes, payment, status, is_repeat=payment.file in repeated)
        book.save(tx, answered)
        silence.hear(tx, files, case.message)
        self.matching.retry(case)
        return f"it answers message {', '.join(map(str, sorted(files)))}"

    def accept_returns(self, case: Case, returns: Returns) -> str:
        tx = case.tx
        documents.record_once(tx, RETURNS.kind, returns.fingerprint, case.message)
        known = book.known(tx, (each.reference for each in returns.payments if each.reference))
        strange = []
        with self.matching.outcomes(case) as outcomes:
            for each in returns.payments:
                payment = known.get(each.reference or "")
                if payment and payment.file and each.amount in (None, payment.amount):
                    outcomes.send_back(payment, each.reason)
                else:
                    strange.append(f"{each.reference or 'one without a reference'} ({each.amount})")
        if strange:
            _unmatched(case, f"these payments: {silence.some_of(strange)}")
        book.save(tx, known.values())
        silence.hear(tx, (payment.file for payment in known.values()), case.message)
        self.matching.retry(case)
        return f"it returns {len(returns.payments) - len(strange)} of our payments"


def _sent(tx: Transaction, references: Sequence[str]) -> list[Payment]:
    return [
        payment for payment in book.having(tx, "key", map(str.upper, references)) if payment.file
    ]


def _in_file(tx: Transaction, message_id: str) -> list[Payment]:
    keys = (documents.document_key(kind, message_id) for kind in (DEBITS, ORDERS))
    files = [file for key in keys if (file := documents.latest(tx, key))]
    return book.load(tx, payments.c.file.in_(files)) if files else []


def _had_reached_the_bank(tx: Transaction, file: int) -> bool:
    """Whether the bank may have been given this file more than once."""
    sendings = sum(row.may_have_left for row in queue.originals(tx, file))
    return sendings > 1 or silence.was_answered(tx, file)


def _statuses(
    case: Case, report: StatusReport, answered: Sequence[Payment]
) -> Iterator[tuple[Payment, Status]]:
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
        status = by_payment.get(key, by_batch.get(payment.batch, report.status))
        # A later report that lists only some payments does not undo the others' acceptance.
        passed_over = key not in by_payment and payment.batch in listing
        if status and not (passed_over and payment.state != State.ISSUED):
            yield payment, status


def _under(status: Status | None, above: Status | None) -> Status | None:
    if status and above and not status.reason:
        return replace(status, reason=above.reason, text=status.text or above.text)
    return status or above


def _apply(outcomes: Outcomes, payment: Payment, status: Status, *, is_repeat: bool) -> None:
    if status.code in _ACCEPTED:
        outcomes.accept(payment)
    elif status.code == _REFUSED:
        # The bank refuses a second copy because it has the first, whose answer stands.
        if not (is_repeat and status.reason in SEEN_BEFORE):
            outcomes.refuse(payment, status.reason, status.text)
    elif status.code not in _UNDECIDED:
        outcomes.doubt(payment, f"has the status {status.code}, which says nothing of its success")


def _unmatched(case: Case, what: str) -> None:
    text = f"The bank's answer in message {case.message} fits nothing of ours: it is on {what}."
    alerts.report(case.tx, alerts.Alert("bank-answer-unmatched", str(case.message), text))
