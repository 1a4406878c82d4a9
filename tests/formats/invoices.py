"""Makes invoices for the tests."""

from dataclasses import replace
from datetime import date
from decimal import Decimal

from gateway.formats.company import Company
from gateway.formats.invoices import Invoice, Line, Treatment, write_ubl
from gateway.resources import Resources

SELLER = Company(
    name="Bursa de Probă SA",
    tax_id="RO99000018",
    vat_registered=True,
    street="B-dul Mostrei nr. 16-18, Sector 3",
    city="București",
    county=None,
    country="RO",
    iban="RO49AAAA1B31007593840000",
    bic="AAAAROBU",
    postcode="030236",
)
PAYER = Company(
    name="Țesătoria <Șantier> & Fiii SRL",
    tax_id="RO99000026",
    vat_registered=True,
    street="Strada Exemplului 2",
    city="Cluj-Napoca",
    county="Cluj",
    country="RO",
    iban="RO11AAAA0000000000000002",
    bic=None,
)
UNREGISTERED = replace(PAYER, tax_id="99000042", vat_registered=False)
AUSTRIAN = replace(PAYER, tax_id="ATU99999993", city="Wien", county=None, country="AT")
SWISS = replace(AUSTRIAN, tax_id="CHE-999.999.996", city="Bern", country="CH")


def line(quantity="4.000", net="2400.00", treatment=Treatment.STANDARD, rate=None):
    rate = rate or ("21" if treatment is Treatment.STANDARD else "0")
    figures = Decimal(quantity), Decimal(net), treatment, Decimal(rate)
    return Line("Energie electrică", "Electricity", *figures)


def invoice(*lines, payable=None, **changes):
    """Without `payable`, nothing is left to round."""
    plain = Invoice(
        number="PI-2026-000001",
        issued=date(2026, 10, 31),
        is_credit_note=False,
        seller=SELLER,
        buyer=PAYER,
        period=(date(2026, 10, 1), date(2026, 10, 31)),
        lines=lines or (line(),),
        payable=Decimal(0),
        terms_romanian="Se achită prin debitare zilnică.",
        terms_english="Settled by daily debit.",
    )
    return replace(plain, payable=Decimal(payable or plain.net + plain.vat), **changes)


def written(*lines, **changes):
    return write_ubl(invoice(*lines, **changes), Resources())
