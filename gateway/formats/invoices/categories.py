"""Gives each treatment of VAT its category in EN 16931, and the words that the law asks for."""

from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal

from gateway.formats.invoices.model import ZERO, Invoice, Treatment

OUTSIDE_THE_SCOPE = "O"

_MENTIONS = {
    Treatment.REVERSE_CHARGE: (
        "Taxare inversa / Reverse charge, art. 331 alin. (2) lit. e) Cod fiscal"
    ),
    Treatment.EU: "Taxare inversa / Reverse charge, Directiva 2006/112/CE",
    Treatment.NON_EU: "Neimpozabil in Romania / Not taxable in Romania: buyer outside the EU",
}


@dataclass(frozen=True)
class Category:
    """`code` is of UNTDID 5305. Outside the scope of VAT there is no rate, not even 0."""

    code: str
    rate: Decimal | None
    exemption_code: str | None = None
    exemption: str | None = None


@dataclass(frozen=True)
class Breakdown:
    category: Category
    net: Decimal
    vat: Decimal


def category_of(treatment: Treatment, rate: Decimal, invoice: Invoice) -> Category:
    used = {line.treatment for line in invoice.lines}
    mention = _MENTIONS.get(treatment)
    match treatment:
        case Treatment.STANDARD:
            return Category("S" if rate else "Z", rate)
        case Treatment.REVERSE_CHARGE | Treatment.EU:
            # An invoice has one AE breakdown, whatever the grounds (BR-AE-01).
            both = {Treatment.REVERSE_CHARGE, Treatment.EU} <= used
            words = "Taxare inversa / Reverse charge" if both else mention
            return Category("AE", ZERO, "VATEX-EU-AE", words)
        case Treatment.NON_EU if used == {treatment}:
            return Category(OUTSIDE_THE_SCOPE, None, "VATEX-EU-O", mention)
        case Treatment.NON_EU:
            # O may not share an invoice (BR-O-11), yet a buyer's status can change within a month.
            return Category("E", ZERO, None, mention)


def breakdowns(invoice: Invoice) -> Iterator[Breakdown]:
    sums: dict[Category, tuple[Decimal, Decimal]] = {}
    for subtotal in invoice.subtotals:
        category = category_of(subtotal.treatment, subtotal.rate, invoice)
        net, vat = sums.get(category, (ZERO, ZERO))
        sums[category] = net + subtotal.net, vat + subtotal.vat
    return (Breakdown(category, net, vat) for category, (net, vat) in sums.items())


def mentions(invoice: Invoice) -> list[str]:
    """Why VAT is not charged, for the head of the invoice."""
    used = {line.treatment for line in invoice.lines}
    return [mention for treatment, mention in _MENTIONS.items() if treatment in used]
