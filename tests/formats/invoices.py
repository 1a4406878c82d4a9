"""Makes invoices for the tests."""

from dataclasses import replace
from decimal import Decimal

from gateway.formats.invoices import Line, Treatment, write_ubl
from gateway.formats.pdf.specimens import INVOICE, OPERATOR, PARTICIPANT
from gateway.resources import Resources

SELLER = replace(OPERATOR, street="B-dul Mostrei nr. 16-18, Sector 3", city="București")
PAYER = replace(PARTICIPANT, name="Țesătoria <Șantier> & Fiii SRL")
UNREGISTERED = replace(PAYER, tax_id="99000042", vat_registered=False)
AUSTRIAN = replace(PAYER, tax_id="ATU99999993", city="Wien", county=None, country="AT")
SWISS = replace(AUSTRIAN, tax_id="CHE-999.999.996", city="Bern", country="CH")


def line(quantity="4.000", net="2400.00", treatment=Treatment.STANDARD, rate=None):
    rate = rate or ("21" if treatment is Treatment.STANDARD else "0")
    figures = Decimal(quantity), Decimal(net), treatment, Decimal(rate)
    return Line("Energie electrică", "Electricity", *figures)


def invoice(*lines, payable=None, **changes):
    """Without `payable`, nothing is left to round."""
    plain = replace(
        INVOICE,
        number="PI-2026-000001",
        seller=SELLER,
        buyer=PAYER,
        lines=lines or (line(),),
        terms_romanian="Se achită prin debitare zilnică.",
        terms_english="Settled by daily debit.",
    )
    return replace(plain, payable=Decimal(payable or plain.net + plain.vat), **changes)


def written(*lines, **changes):
    return write_ubl(invoice(*lines, **changes), Resources())
