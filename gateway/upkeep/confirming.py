"""Ends the standstill after a restore, once staff have said what the store could not know.

No file that comes in shows a debit that the bank has and has not answered, nor which invoice
numbers went out. So staff state both, and the bank's own files are held against their word.
"""

import hashlib
import re
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass

from sqlalchemy import select

from gateway.calendar import ROMANIA, at, romanian_date
from gateway.engine import alerts, numbering, queue, receiving, standstill
from gateway.engine.judging import Examined
from gateway.engine.numbering import Number
from gateway.engine.procedure import Outgoing
from gateway.engine.schema import DeliveryState as State
from gateway.engine.schema import MessageState, deliveries, messages
from gateway.engine.transaction import Transaction
from gateway.errors import NotPossible
from gateway.formats import pain
from gateway.formats.at_bank import AT_BANK, AtBank
from gateway.formats.bank import StatusReport
from gateway.formats.problems import Rejected, printable
from gateway.formats.reading import File, recognise
from gateway.payments import book, continuity, entries, silence
from gateway.payments.answers import ANSWER_KINDS, files_known_as
from gateway.payments.book import Payment, PaymentState, payments
from gateway.settlement import adopting
from gateway.settlement.adopting import Adopting, Claim
from gateway.site import Site

_OUR_FILE = re.compile(r"(DD-\w+|PO)-[0-9A-F]{16}")
_MAY_REPEAT = "it may have been sent before the restore"


@dataclass(frozen=True)
class Testimony:
    """What staff have found out."""

    at_bank: Sequence[tuple[str, bytes]]
    """By name: lists, or the bank files themselves, of all that the bank got after the backup."""
    last_invoices: Sequence[Number]
    send_documents: bool
    """Whether what is neither money nor an invoice may arrive a second time."""
    incomplete: bool
    """Whether to go on although a payment list or the latest statement cannot be had."""


def confirm(tx: Transaction, site: Site, testimony: Testimony, reason: str) -> list[str]:
    """Says what it has done. If anything does not fit, it raises, and the standstill goes on."""
    if not standstill.in_force(tx):
        raise NotPossible("No restore awaits confirmation.")
    doubted = standstill.end(tx)
    said = list(_go_on_numbering(tx, site, testimony.last_invoices))
    claims = _claims(tx, site, testimony.at_bank)

    # The bank's answers come last, when the payments that they name are in the book again.
    waiting = _waiting(tx, site)
    answers = {message: file for message, file in waiting.items() if file.kind in ANSWER_KINDS}
    site.judge.judge(tx, {m: file for m, file in waiting.items() if m not in answers})
    adoption = Adopting(site.payments.issuing)
    adoption.enter(tx, claims, incomplete=testimony.incomplete)
    claimed = {claim.reference.upper() for claim in claims}
    _check_status_reports(tx, answers.values(), claimed, incomplete=testimony.incomplete)
    unsent = _unsent(tx, doubted)
    site.judge.judge(tx, answers)
    _check_bookings(tx, unsent, doubted, claimed)
    if not testimony.incomplete:
        _check_statements(tx, site)

    _release(tx, site, doubted, send_documents=testimony.send_documents)
    site.settlement.ledger.follow_payments(tx)
    said.append(f"The bank has {len(claims)} payments, which are not sent again.")
    numbers = ", ".join(map(str, testimony.last_invoices))
    lack = " Files are missing for good." if testimony.incomplete else ""
    tx.log("restore-confirmed", f"{said[-1]} Last invoices: {numbers}.{lack} Reason: {reason}")
    return said + [
        f"Still to go to the bank: {p.title}, {p.amount} {p.currency}." for p in _unsent(tx, ())
    ]


def _go_on_numbering(tx: Transaction, site: Site, stated: Sequence[Number]) -> Iterator[str]:
    kinds = [name for name, kind in site.router.kinds.items() if kind.is_numbered]
    recorded = numbering.last_numbers(tx, kinds)
    in_use = {series for procedure in site.procedures for series in procedure.invoice_series(tx)}
    if missing := sorted((in_use | recorded.keys()) - {number.series for number in stated}):
        known = ", ".join(str(Number(series, recorded.get(series, 0))) for series in missing)
        raise NotPossible(
            "Give --last-invoice for each series: the last number that e-Factura or a participant "
            f"has had, or 0 for none. The backup goes up to {known}."
        )
    for number in stated:
        yield numbering.go_on_after(tx, number, recorded.get(number.series, 0))


def _claims(tx: Transaction, site: Site, files: Sequence[tuple[str, bytes]]) -> list[Claim]:
    claims: dict[str, Claim] = {}
    for name, content in files:
        rows, message = _read(site, name, content), _keep(tx, name, content)
        for row in rows:
            claim = Claim(
                row.reference, row.type, row.amount, row.currency, row.value_date, message
            )
            if claims.setdefault(row.reference.upper(), claim).amount != row.amount:
                raise NotPossible(f"{row.reference} is given twice, with different amounts.")
    return list(claims.values())


def _read(site: Site, name: str, content: bytes) -> Sequence[AtBank]:
    file = File(content, site.resources)
    try:
        document = recognise(file, [AT_BANK, pain.DEBITS, pain.ORDERS]).read(file).document
    except Rejected as rejection:
        raise NotPossible("\n".join(f"{p.in_file(name)}." for p in rejection.problems)) from None
    if not isinstance(document, pain.Initiation):
        return list(document)
    return [
        AtBank(t.reference, "debit" if t.mandate else "order", t.amount, t.currency, t.date)
        for t in document.transactions
    ]


def _keep(tx: Transaction, name: str, content: bytes) -> int:
    """As evidence only: a bank file among them must not be taken for one to send."""
    sha256, file = hashlib.sha256(content).hexdigest(), Examined(printable(name))
    message = receiving.store(tx, file, content, size=len(content), sha256=sha256, source="command")
    tx.change(messages, message, kind=AT_BANK.kind, state=MessageState.ACCEPTED)
    tx.log("accepted", f"{name} is accepted: it says what the bank has.", message=message)
    return message


def _waiting(tx: Transaction, site: Site) -> dict[int, Examined]:
    query = select(messages.c.id, messages.c.name).where(
        messages.c.state == MessageState.WAITING, ~messages.c.needs_approval
    )
    rows = tx.execute(query).all()
    return {row.id: site.judge.examine_stored(tx, row.id, row.name) for row in rows}


def _unsent(tx: Transaction, doubted: Collection[int]) -> list[Payment]:
    """Planned, or in a file that by staff's word has not reached the bank."""
    found = book.load(tx, payments.c.state.in_([PaymentState.WAITING, PaymentState.ISSUED]))
    here = {
        file: all(
            row.state != State.DELIVERED and (row.id in doubted or not row.may_have_left)
            for row in queue.originals(tx, file)
        )
        for file in {payment.file for payment in found if payment.file}
    }
    return [p for p in found if (here[p.file] if p.file else adopting.awaits_filing(p))]


def _check_status_reports(
    tx: Transaction, answers: Collection[Examined], claimed: set[str], *, incomplete: bool
) -> None:
    """One that names a planned payment, or a file that the store lacks, shows a gap in the list."""
    for file in answers:
        if not (file.reading and isinstance(report := file.reading.document, StatusReport)):
            continue
        named = [p.reference for batch in report.batches for p in batch.payments if p.reference]
        known = book.known(tx, named)
        planned = [reference for reference in known if adopting.is_unfiled(known[reference])]
        strange = [r for r in named if r not in known and r.upper() not in claimed]
        if gap := planned + [r for r in strange if adopting.is_derived(r) or not incomplete]:
            raise _left_out(gap, file.name)
        ours = _OUR_FILE.fullmatch(report.file or "")
        if ours and not (incomplete or named or files_known_as(tx, ours[0])):
            raise NotPossible(
                f"{file.name} answers our bank file {report.file}, which the store lacks. Give its "
                "payments with --at-bank. If they are all there, add --incomplete."
            )


def _check_bookings(
    tx: Transaction, unsent: Sequence[Payment], doubted: Collection[int], claimed: set[str]
) -> None:
    """`unsent` is from before the bank's files were heard, which must not have changed it."""
    still, lines = {payment.id for payment in _unsent(tx, doubted)}, entries.waiting(tx)
    quoted = {line.ours for line in lines}
    shown = [p.reference for p in unsent if p.id not in still or p.reference in quoted]
    strange = {line.reference.upper() for line in lines if line.reference and not line.ours}
    if gap := shown + sorted(filter(adopting.is_derived, strange - claimed)):
        raise _left_out(gap, "its own files")


def _left_out(references: list[str], evidence: str) -> NotPossible:
    return NotPossible(
        f"The bank has {silence.some_of(references)}, by {evidence}, and --at-bank leaves that "
        "out. Ask the bank for every payment that it has received, booked or not."
    )


def _check_statements(tx: Transaction, site: Site) -> None:
    calendar, today = site.payments.issuing.calendar, romanian_date(tx.now)
    due = calendar.previous_banking_day(today)
    if tx.now < at(calendar.next_banking_day(due), site.config.bank.statement_by, ROMANIA):
        due = calendar.previous_banking_day(due)
    if (last := continuity.closed_through(tx)) and last < due:
        raise NotPossible(
            f"The last statement is that of {last}. Load those up to {due}, or add --incomplete."
        )
    if alerts.open_subjects(tx, "statement-gap"):
        raise NotPossible("The statements have a gap. Load what is missing, or add --incomplete.")


def _release(
    tx: Transaction, site: Site, doubted: Collection[int], *, send_documents: bool
) -> None:
    """Staff have vouched for the bank. What else has reached whom, nobody can tell."""
    query = queue.DELIVERIES.where(
        deliveries.c.state.in_(queue.UNSENT) | deliveries.c.id.in_(doubted)
    )
    for row in tx.execute(query).all():
        kind = site.router.kinds.get(row.kind) or Outgoing(row.kind)
        may_go = row.kind == alerts.KIND or (send_documents and not kind.is_numbered)
        if kind.moves_money and not row.is_copy:
            if row.id in doubted and row.state != State.DELIVERED:
                tx.change(deliveries, row.id, may_have_left=False)
                if row.state == State.CANCELLED and kind.withdrawn:
                    kind.withdrawn(tx, row.message)
        elif row.state == State.WAITING and not may_go:
            tx.change(deliveries, row.id, state=State.HELD, detail=_MAY_REPEAT, changed=tx.now)
            queue.record(tx, row, "held", f"is held for approval: {_MAY_REPEAT}.")
