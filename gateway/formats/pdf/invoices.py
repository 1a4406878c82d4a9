"""An invoice or credit note of ours, on paper (payments procedure, 6.18)."""

from gateway.formats.invoices.model import Invoice, Line
from gateway.formats.pdf.notation import exactly, number, per_cent
from gateway.formats.pdf.typesetting import typeset
from gateway.resources import Resources

TEMPLATE = "invoice.typ"


def invoice(invoice: Invoice, resources: Resources) -> bytes:
    """Not yet signed."""
    worked_out = {
        "lines": [_line(line) for line in invoice.lines],
        "subtotals": [vars(part) | {"rate": per_cent(part.rate)} for part in invoice.subtotals],
        "net": invoice.net,
        "vat": invoice.vat,
        "vat_in_lei": invoice.vat_in_lei,
        "exchange_rate": invoice.exchange_rate and number(invoice.exchange_rate, 4),
        "rounding": invoice.rounding or None,
    }
    return typeset(TEMPLATE, vars(invoice) | worked_out, resources)


def _line(line: Line) -> dict[str, object]:
    return vars(line) | {
        "quantity": number(line.quantity, 3),
        "price": exactly(line.unit_price) if line.quantity else None,
        "rate": per_cent(line.rate),
    }
