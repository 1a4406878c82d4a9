"""Issues each month's invoices in the Allocation Office's name (allocation rules, 4.8)."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, fields, replace
from datetime import date, timedelta
from decimal import Decimal
from typing import Protocol

from sqlalchemy import func, select, update

from gateway.calendar import DAY, ROMANIA, BankingCalendar, at, last_of_month, romanian_date
from gateway.capacity import bills, tables
from gateway.capacity.auctions import Auction, grouped
from gateway.capacity.bills import EUR, Charge
from gateway.capacity.collection import await_payment, due_date
from gateway.capacity.office import Office, market_day
from gateway.capacity.settings import CapacitySettings
from gateway.capacity.tables import AuctionState, InvoiceState, auctions, invoices
from gateway.engine import alerts, numbering, obligations
from gateway.engine.documents import Document, identity_of
from gateway.engine.obligations import Obligation
from gateway.engine.schema import Record
from gateway.engine.transaction import Transaction
from gateway.formats import pdf
from gateway.formats.company import Company
from gateway.formats.invoices import Invoice, Treatment, write_ubl
from gateway.formats.problems import Rejected
from gateway.parties import register
from gateway.parties.desk import INVOICE, SIGNED_INVOICE
from gateway.parties.seal import CannotSign, Seal
from gateway.payments import book

BILL = "capacity-bill"
WAITS = "capacity-invoice-waits"

_INVOICE = "invoice capacity"


class VatTerms(Protocol):
    @property
    def rate(self) -> Decimal: ...


@dataclass(frozen=True)
class Taxes:
    """What the site knows of VAT periods, and of BNR's last rate before a day."""

    period_of: Callable[[date], VatTerms | None]
    rate_before: Callable[[Transaction, date, int], Record | None]


class _Lacking(Exception):
    """The argument says what an invoice waits for, in words that follow "because"."""


def is_invoiced(tx: Transaction, auction: Auction) -> bool:
    """Whether any invoice of its month is out, after which its figures must stand."""
    of_month = select(invoices.c.id).where(invoices.c.month == auction.session.day.replace(day=1))
    return auction.billed or tx.execute(of_month.limit(1)).first() is not None


@dataclass(frozen=True)
class Invoicing:
    settings: CapacitySettings
    calendar: BankingCalendar
    office: Office
    seal: Seal
    taxes: Taxes
    rehearsal: bool

    def issue_capacity_invoices(self, tx: Transaction) -> None:
        """One that lacks something waits, with an alert and without a number. The others go."""
        unbilled = select(auctions.c.day, auctions.c.state).where(
            ~auctions.c.billed, auctions.c.day < market_day(tx).replace(day=1)
        )
        waiting: list[alerts.Alert] = []
        by_month = grouped(tx.execute(unbilled), lambda row: row.day.replace(day=1))
        for month, rows in sorted(by_month.items()):
            start = at(last_of_month(month) + DAY, self.settings.invoices_from, ROMANIA)
            is_over = {row.state for row in rows} <= {
                AuctionState.CONFIRMED,
                AuctionState.CANCELLED,
            }
            if tx.now >= start and is_over:
                waiting += self._close(tx, month)
        alerts.reconcile(tx, {WAITS}, waiting)

    def _close(self, tx: Transaction, month: date) -> list[alerts.Alert]:
        last, waiting = last_of_month(month), []
        due = self.calendar.end_of_day(last + timedelta(days=self.settings.invoice_days))
        for code, charges in _unbilled(tx, month):
            subject, text = f"{month:%Y-%m} {code}", f"the capacity invoice for {month:%Y-%m},"
            if not any(charge.amount for charge in charges):
                # An invoice that waited may have lost its amount to a cancellation or curtailment.
                obligations.drop(tx, _INVOICE, subject, "Nothing is left to pay.")
                continue
            owed = obligations.ensure(tx, Obligation(_INVOICE, subject, text, code, due))
            try:
                with tx.attempt():
                    self._issue(tx, code, month, charges, owed)
            except (_Lacking, CannotSign, Rejected) as lack:
                text = f"The capacity invoice of {code} for {month:%Y-%m} waits, because {lack}."
                waiting.append(alerts.Alert(WAITS, subject, text))
        if not waiting:
            tx.execute(
                update(auctions).where(auctions.c.day.between(month, last)).values(billed=True)
            )
        return waiting

    def series_in_use(self, tx: Transaction) -> list[str]:
        """This year's, on a site that holds auctions."""
        has_auctions = tx.execute(select(func.max(auctions.c.day))).scalar()
        year = romanian_date(tx.now).year
        return [f"{self.settings.invoice_series}-{year}"] if has_auctions else []

    def _issue(
        self, tx: Transaction, code: str, month: date, charges: Sequence[Charge], obligation: int
    ) -> None:
        desk, year = self.office.desk, romanian_date(tx.now).year
        latest = select(func.max(invoices.c.sequence)).where(invoices.c.year == year)
        series = f"{self.settings.invoice_series}-{year}"
        sequence = numbering.next_in(tx, series, tx.execute(latest).scalar() or 0)
        number = str(numbering.Number(series, sequence))
        if book.known(tx, [number]):
            raise _Lacking(f"a payment has the reference {number}; choose another invoice_series")
        invoice, signer = self._invoice(tx, number, code, month, charges), self.seal.signer(tx.now)
        assert invoice.due is not None
        ubl = write_ubl(invoice, desk.resources)
        signed = signer.sign(
            pdf.invoice(invoice, desk.resources), reason=f"Factura {number}", at=tx.now
        )

        def issue(kind: str, what: str, suffix: str, content: bytes, *encloses: int) -> int:
            identity = identity_of(kind, number, 1, f"{what} {number}", content)
            name = f"{kind}_{invoice.period[1]}_{code}_{number}_v1.{suffix}"
            document = Document(identity, name, content, invoice.period[1], code, encloses=encloses)
            return desk.router.issue(tx, [document], cause=None, obligation=obligation)[0]

        bill = issue(BILL, "the annex to the invoice", "csv", bills.write_bill(charges))
        issue(INVOICE, "the invoice", "xml", ubl)
        message = issue(SIGNED_INVOICE, "the invoice", "pdf", signed, bill)
        tx.insert(
            invoices,
            number=number,
            year=year,
            sequence=sequence,
            participant=code,
            month=month,
            issued=invoice.issued,
            due=invoice.due,
            net=invoice.net,
            vat=invoice.vat,
            total=invoice.payable,
            state=InvoiceState.OPEN,
            payment=await_payment(tx, code, number, invoice.payable, invoice.due, message),
            message=message,
        )

    def _invoice(
        self, tx: Transaction, number: str, code: str, month: date, charges: Sequence[Charge]
    ) -> Invoice:
        today, last = romanian_date(tx.now), last_of_month(month)
        buyer, seller = register.nearest_participant(tx, code, last), self._seller()
        treatment, rate, lei = bills.treatment_of(buyer.vat_status), Decimal(0), None
        if treatment is Treatment.STANDARD:
            rate, lei = self._vat_rate(last), self._exchange_rate(tx, today)
        due = due_date(today, self.settings, self.calendar)
        email = self.office.settings.email
        invoice = Invoice(
            number,
            issued=today,
            is_credit_note=False,
            seller=seller,
            buyer=buyer.company,
            period=(month, last),
            lines=bills.lines(charges, treatment, rate),
            payable=Decimal(0),
            terms_romanian=(
                f"Plata în EUR, fără speze sau compensare, în contul {seller.iban} până la "
                f"{due:%d.%m.%Y}, cu referința {number}. Trimiteți confirmarea plății la {email}."
            ),
            terms_english=(
                f"Pay in EUR, free of charges or set-off, to {seller.iban} by {due}, "
                f"quoting {number}. Send confirmation of payment to {email}."
            ),
            currency=EUR,
            exchange_rate=lei,
            due=due,
            basis=bills.BASIS,
        )
        return replace(invoice, payable=invoice.net + invoice.vat)

    def _seller(self) -> Company:
        office, operator = self.office.settings, self.office.desk.operator
        if not (office.iban or self.rehearsal):
            raise _Lacking("the settings name no iban under [allocation_office]")
        iban, bic = (office.iban, office.bic) if office.iban else (operator.iban, operator.bic)
        place = office.address, office.city, office.county, "RO"
        return Company(office.name, office.tax_id, True, *place, iban, bic)

    def _vat_rate(self, day: date) -> Decimal:
        if period := self.taxes.period_of(day):
            return period.rate
        raise _Lacking(f"no one VAT period covers {day}")

    def _exchange_rate(self, tx: Transaction, day: date) -> Decimal:
        if rate := self.taxes.rate_before(tx, day, self.settings.rate_days):
            return Decimal(rate.lei)
        raise _Lacking("its VAT in lei needs a recent rate of BNR's; load BNR's file of rates")


def _unbilled(tx: Transaction, month: date) -> Iterator[tuple[str, list[Charge]]]:
    """The participants that won rights in the month, and have no invoice for it."""
    done = set(
        tx.execute(select(invoices.c.participant).where(invoices.c.month == month)).scalars()
    )
    rights, names = tables.rights, [field.name for field in fields(Charge)]
    query = (
        select(rights, *auctions.c["day", "session", "state"])
        .join_from(rights, auctions)
        .where(auctions.c.day.between(month, last_of_month(month)))
        .order_by(auctions.c.day, rights.c.direction, rights.c.hour)
    )
    for code, rows in sorted(grouped(tx.execute(query), lambda row: row.participant).items()):
        held = (row for row in rows if row.state != AuctionState.CANCELLED)
        if code not in done:
            yield code, [Charge(*(getattr(row, name) for name in names)) for row in held]
