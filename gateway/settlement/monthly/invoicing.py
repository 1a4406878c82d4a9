"""Issues our invoices, as UBL and as signed PDF. One that is issued never changes (6.18)."""

from collections.abc import Sequence
from dataclasses import asdict, dataclass, replace
from datetime import date

from sqlalchemy import func, select

from gateway.calendar import last_of_month, romanian_date
from gateway.engine import numbering
from gateway.engine.documents import Document, identity_of
from gateway.engine.names import file_name
from gateway.engine.schema import Record
from gateway.engine.transaction import Transaction
from gateway.formats import invoices as ubl
from gateway.formats import pdf
from gateway.formats.company import Company
from gateway.formats.invoices import Invoice, Treatment
from gateway.parties import register
from gateway.parties.desk import Desk
from gateway.parties.seal import Seal
from gateway.settlement.monthly import charges
from gateway.settlement.monthly.charges import Charges, Subject
from gateway.settlement.monthly.settings import MonthSettings
from gateway.settlement.monthly.tables import invoices

SIGNED = "signed-invoice"
KINDS = ubl.KIND, SIGNED

_TERMS = (
    "Se stinge prin debitările zilnice și prin regularizarea lunară.",
    "Settled by the daily debits and the monthly regularisation.",
)


@dataclass(frozen=True)
class Invoicing:
    settings: MonthSettings
    desk: Desk
    seal: Seal

    def bill(
        self,
        tx: Transaction,
        bill: Record,
        notes: Sequence[Record],
        summary: Sequence[int],
        obligation: int | None,
    ) -> list[str]:
        """Brings what has been invoiced up to the notes, and returns the new numbers."""
        numbers = []
        for subject in Subject:
            earlier = issued(tx, bill.month, bill.participant, subject)
            needed = charges.difference(
                charges.of_notes(subject, notes), charges.of_invoices(earlier)
            )
            if needed:
                buyer = Company(**earlier[-1].buyer) if earlier else buyer_of(tx, bill)
                numbers.append(self.issue(tx, bill, subject, needed, buyer, summary, obligation))
        return numbers

    def issue(
        self,
        tx: Transaction,
        bill: Record,
        subject: Subject,
        billed: Charges,
        buyer: Company,
        summary: Sequence[int],
        obligation: int | None = None,
    ) -> str:
        """The number is taken in the transaction that stores the documents, so none is skipped."""
        series, month, code = self.settings.invoice_series, bill.month, bill.participant
        last = select(func.max(invoices.c.sequence)).where(invoices.c.series == series)
        highest = tx.execute(last).scalar() or self.settings.first_invoice - 1
        sequence = numbering.next_in(tx, series, highest)
        earlier = issued(tx, month, code, subject)
        shown = billed.reversal if billed.is_credit else billed
        if any(line.treatment == Treatment.REVERSE_CHARGE for line in billed.lines):
            buyer = replace(buyer, vat_registered=True)  # As it was on those days.
        invoice = Invoice(
            f"{series}-{sequence:06}",
            romanian_date(tx.now) if earlier or bill.version else last_of_month(month),
            billed.is_credit,
            self.desk.operator.company,
            buyer,
            (month, last_of_month(month)),
            tuple(line.line for line in shown.lines),
            shown.payable,
            *_TERMS,
            corrects=tuple((row.number, row.dated) for row in earlier if not row.is_credit_note),
        )
        documents = self._documents(tx, invoice, code, subject, tuple(summary))
        files = self.desk.router.issue(tx, documents, cause=summary[0], obligation=obligation)
        sign = -1 if billed.is_credit else 1
        tx.insert(
            invoices,
            series=series,
            sequence=sequence,
            number=invoice.number,
            month=month,
            participant=code,
            subject=subject,
            dated=invoice.issued,
            is_credit_note=invoice.is_credit_note,
            buyer=asdict(buyer),
            charges=[list(map(str, line)) for line in billed.lines],
            net=sign * invoice.net,
            vat=sign * invoice.vat,
            payable=billed.payable,
            ubl=files[0],
            pdf=files[1],
        )
        return invoice.number

    def _documents(
        self, tx: Transaction, invoice: Invoice, code: str, subject: str, summary: tuple[int, ...]
    ) -> list[Document]:
        what = "credit note" if invoice.is_credit_note else "invoice"
        title = f"the {what} {invoice.number}, for {subject} in {invoice.period[0]:%Y-%m}"
        xml = ubl.write_ubl(invoice, self.desk.resources)
        printed = pdf.invoice(invoice, self.desk.resources)
        signed = self.seal.signer(tx.now).sign(printed, reason=title, at=tx.now)
        return [
            Document(
                identity_of(kind, invoice.number, 1, title, content),
                file_name(ubl.KIND, invoice.issued, f"{code}_{invoice.number}", 1, suffix),
                content,
                invoice.issued,
                code,
                encloses=enclosed,
            )
            for kind, content, suffix, enclosed in (
                (ubl.KIND, xml, "xml", ()),
                (SIGNED, signed, "pdf", summary),
            )
        ]


def issued(tx: Transaction, month: date, participant: str, subject: str | None) -> list[Record]:
    """Oldest first."""
    query = select(invoices).where(invoices.c.month == month, invoices.c.participant == participant)
    rows = sorted(tx.execute(query), key=lambda row: row.id)
    return [row for row in rows if subject in (None, row.subject)]


def buyer_of(tx: Transaction, bill: Record) -> Company:
    """As it was at the month's end, unless only a later row of the register makes it fit."""
    days = last_of_month(bill.month), romanian_date(tx.now)
    then, now = (register.nearest_participant(tx, bill.participant, day).company for day in days)
    return now if ubl.company_problems(then) else then
