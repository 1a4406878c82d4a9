"""Invoices and credit notes as UBL, under the Romanian e-Factura rules. See docs/e-factura.md."""

from gateway.formats.invoices.model import (
    Invoice,
    Line,
    ReceivedInvoice,
    ReceivedLine,
    Subtotal,
    Treatment,
)
from gateway.formats.invoices.party import company_problems
from gateway.formats.invoices.reading import INVOICES, KIND
from gateway.formats.invoices.writing import write_ubl

__all__ = [
    "INVOICES",
    "KIND",
    "Invoice",
    "Line",
    "ReceivedInvoice",
    "ReceivedLine",
    "Subtotal",
    "Treatment",
    "company_problems",
    "write_ubl",
]
