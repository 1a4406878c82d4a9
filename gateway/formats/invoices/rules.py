"""What makes an invoice unfit to issue, where a schema could not tell or could not say why."""

from collections.abc import Iterator
from decimal import Decimal

from gateway.formats.invoices.model import RON, Invoice, Line, Treatment
from gateway.formats.invoices.party import company_problems


def objections(invoice: Invoice) -> Iterator[str]:
    if not any(digit in invoice.number for digit in "0123456789"):
        yield "its number must hold a digit"
    if invoice.period[1] < invoice.period[0]:
        yield "its period ends before it starts"
    if not invoice.lines:
        yield "it has no lines"
    if not _fits(invoice.payable, places=2):
        yield f"the amount payable, {invoice.payable}, has more than two decimals"
    if not invoice.seller.vat_registered and any(line.rate for line in invoice.lines):
        yield f"it charges VAT, but the seller, {invoice.seller.name}, is not registered for VAT"
    if invoice.currency != RON and invoice.vat and not invoice.exchange_rate:
        yield f"it is in {invoice.currency}, and has no exchange rate to give its VAT in lei"
    for role, company in (("seller", invoice.seller), ("buyer", invoice.buyer)):
        yield from (f"the {role}, {company.name}: {cause}" for cause in company_problems(company))
    for number, line in enumerate(invoice.lines, 1):
        yield from (f"line {number} {cause}" for cause in _line_objections(line))


def _line_objections(line: Line) -> Iterator[str]:
    if not _fits(line.quantity, places=3) or not _fits(line.net, places=2):
        yield f"has too many decimals in {line.quantity} MWh or {line.net} RON"
    if line.quantity * line.net < 0:
        yield f"has {line.quantity} MWh for {line.net} RON, but a price may not be negative"
    if line.rate and line.treatment is not Treatment.STANDARD:
        yield f"has a rate of {line.rate}%, but the treatment {line.treatment} charges no VAT"


def _fits(number: Decimal, *, places: int) -> bool:
    return round(number, places) == number
