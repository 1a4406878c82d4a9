"""Issues our invoices, as UBL and as signed PDF. One that is issued never changes (6.18)."""

from collections.abc import Sequence
from dataclasses import asdict, dataclass, replace
from datetime import date
from typing import NamedTuple

from sqlalchemy import func, select

from gateway.calendar import last_of_month, romanian_date
from gateway.engine import numbering
from gateway.engine.documents import Document, identity_of
from gateway.engine.names import file_name
from gateway.engine.schema import Record
from gateway.engine.transaction import Transaction
from gateway.errors import NotPossible
from gateway.formats import invoices as ubl
from gateway.formats import pdf
from gateway.formats.company import Company
from gateway.formats.invoices import Invoice, Treatment
from gateway.formats.problems import Problem, Rejected, printable
from gateway.parties import register
from gateway.parties.desk import SIGNED_INVOICE, Desk
from gateway.parties.seal import CannotSign, Seal
from gateway.settlement.monthly import charges, stages
from gateway.settlement.monthly.charges import Charges, Subject
from gateway.settlement.monthly.settings import MonthSettings
from gateway.settlement.monthly.tables import invoices

_TERMS = (
    "Se stinge prin debitările zilnice și prin regularizarea lunară.",
    "Settled by the daily debits and the monthly regularisation.",
)


class Draft(NamedTuple):
    subject: Subject
    billed: Charges
    buyer: Company


@dataclass(frozen=True)
class Invoicing:
    settings: MonthSettings
    desk: Desk
    seal: Seal

    def needed(self, tx: Transaction, bill: Record, notes: Sequence[Record]) -> list[Draft]:
        """What brings the invoices up to the notes. Rejects a company that e-Factura would."""
        drafts = []
        for subject in Subject:
            earlier = issued(tx, bill.month, bill.participant, subject)
            wanted = charges.of_notes(subject, notes)
            if more := charges.difference(wanted, charges.of_invoices(earlier)):
                if earlier:
                    buyer = Company(**earlier[-1].buyer)
                else:
                    buyer = buyer_of(tx, bill.month, bill.participant)
                drafts.append(Draft(subject, more, _as_it_bought(buyer, more)))
        companies = (c for draft in drafts for c in (self.desk.operator.company, draft.buyer))
        problems = {Problem(p, c.name): None for c in companies for p in ubl.company_problems(c)}
        if problems:
            raise Rejected(*problems)
        return drafts

    def replace(self, tx: Transaction, number: str, reason: str) -> str:
        """For a wrong name or address: all is credited, and billed again to today's details."""
        number = printable(number.upper())
        if (row := tx.execute(select(invoices).where(invoices.c.number == number)).first()) is None:
            raise NotPossible(f"There is no invoice {number}.")
        bill, subject = stages.bills_of(tx, row.month)[row.participant], Subject(row.subject)
        earlier = issued(tx, row.month, row.participant, subject)
        billed, old = charges.of_invoices(earlier), Company(**earlier[-1].buyer)
        new = register.nearest_participant(tx, row.participant, romanian_date(tx.now)).company
        if not billed.lines:
            raise NotPossible(f"{row.number} has been credited in full.")
        if _as_it_bought(new, billed) == _as_it_bought(old, billed):
            raise NotPossible(
                f"The register gives {row.participant} the details that it was last billed to. "
                "Load the right ones first. A higher version of the trades corrects figures."
            )
        try:
            credit, invoice = (
                self.issue(tx, bill, Draft(subject, some, _as_it_bought(buyer, some)), bill.summary)
                for some, buyer in ((billed.reversal, old), (billed, new))
            )
        except (CannotSign, Rejected) as error:
            raise NotPossible(f"No invoice can be issued: {error}.") from None
        text = f"{row.number} is credited by {credit}, and replaced by {invoice}."
        tx.log("invoice-replaced", f"{text} Reason: {reason}", party=row.participant)
        return text

    def issue(
        self,
        tx: Transaction,
        bill: Record,
        draft: Draft,
        summary: Sequence[int],
        obligation: int | None = None,
    ) -> str:
        """The number is taken in the transaction that stores the documents, so none is skipped."""
        subject, billed, buyer = draft
        series, month, code = self.settings.invoice_series, bill.month, bill.participant
        last = select(func.max(invoices.c.sequence)).where(invoices.c.series == series)
        highest = tx.execute(last).scalar() or self.settings.first_invoice - 1
        sequence = numbering.next_in(tx, series, highest)
        earlier = issued(tx, month, code, subject)
        shown = billed.reversal if billed.is_credit else billed
        invoice = Invoice(
            str(numbering.Number(series, sequence)),
            romanian_date(tx.now) if stages.is_correction(bill) else last_of_month(month),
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
                (SIGNED_INVOICE, signed, "pdf", summary),
            )
        ]


def issued(tx: Transaction, month: date, participant: str, subject: str | None) -> list[Record]:
    """Oldest first."""
    query = select(invoices).where(invoices.c.month == month, invoices.c.participant == participant)
    rows = sorted(tx.execute(query), key=lambda row: row.id)
    return [row for row in rows if subject in (None, row.subject)]


def buyer_of(tx: Transaction, month: date, participant: str) -> Company:
    """As it was at the month's end, unless only a later row of the register makes it fit."""
    days = last_of_month(month), romanian_date(tx.now)
    then, now = (register.nearest_participant(tx, participant, day).company for day in days)
    return now if ubl.company_problems(then) else then


def _as_it_bought(buyer: Company, billed: Charges) -> Company:
    """Under reverse charge it was registered for VAT on those days, whatever it is now."""
    if any(line.treatment == Treatment.REVERSE_CHARGE for line in billed.lines):
        return replace(buyer, vat_registered=True)
    return buyer
