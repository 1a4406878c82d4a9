"""Reads anyone's UBL invoice or credit note, without holding it to a schema."""

from collections.abc import Iterator
from datetime import date
from decimal import Decimal
from typing import NamedTuple

from gateway.formats import xml
from gateway.formats.invoices import ubl
from gateway.formats.invoices.fields import Fields, elements, filled, text, texts
from gateway.formats.invoices.model import ZERO, ReceivedInvoice, ReceivedLine
from gateway.formats.problems import Problem, Rejected
from gateway.formats.reading import File, Reader, Reading, unrecognised
from gateway.formats.xml import Element

KIND = "invoice"

_SELLER = "AccountingSupplierParty/Party"
_BUYER = "AccountingCustomerParty/Party"
_PARTY_IDS = ("PartyTaxScheme/CompanyID", "PartyLegalEntity/CompanyID", "PartyIdentification/ID")
_TOTAL = "LegalMonetaryTotal"

# Codes of UNTDID 1001. Some systems put a credit note's code under the root Invoice.
_CREDIT_NOTE_CODES = frozenset({"81", "83", "261", "262", "296", "308", "381", "396", "532"})
_CORRECTED_INVOICE = "384"

_MEGAWATT_HOURS_IN = {
    "WHR": Decimal("0.000001"),
    "KWH": Decimal("0.001"),
    "MWH": Decimal(1),
    "GWH": Decimal(1000),
}


class _Totals(NamedTuple):
    """As printed, so a credit note's are above zero."""

    net: Decimal
    vat: Decimal
    with_vat: Decimal
    rounding: Decimal
    prepaid: Decimal
    payable: Decimal
    charges_less_allowances: Decimal


def _match(file: File) -> float:
    root = file.root
    if root is None or xml.local_name(root) not in ("Invoice", "CreditNote"):
        return 0
    if str(root.tag).startswith(f"{{{ubl.NAMESPACE_PREFIX}"):
        return 1
    return 0.5 if list(elements(root, _TOTAL)) else 0


def _read(file: File) -> Reading[ReceivedInvoice]:
    root = file.root
    if root is None:
        raise Rejected(unrecognised(file))
    fields = Fields(text(root, "DocumentCurrencyCode").upper())
    fields.required(root, "ID")
    fields.required(root, "DocumentCurrencyCode")
    issued = fields.day(fields.required(root, "IssueDate"))
    period = _period(root, fields)
    totals = _totals(root, fields)
    lines = [_line(line, fields) for line in elements(root, "InvoiceLine", "CreditNoteLine")]
    if not lines:
        fields.problems.append(Problem("it has no lines", xml.place(root)))
    if fields.problems or issued is None:
        raise Rejected(*fields.problems)

    is_credit_note = (
        xml.local_name(root) == "CreditNote" or text(root, "InvoiceTypeCode") in _CREDIT_NOTE_CODES
    )

    def signed(figure: Decimal) -> Decimal:
        return -figure if is_credit_note else figure

    invoice = ReceivedInvoice(
        number=text(root, "ID"),
        issued=issued,
        is_credit_note=is_credit_note,
        seller_name=text(
            root, f"{_SELLER}/PartyLegalEntity/RegistrationName", f"{_SELLER}/PartyName/Name"
        ),
        seller_ids=_ids(root, _SELLER),
        buyer_ids=_ids(root, _BUYER),
        currency=fields.currency,
        period=period,
        lines=tuple(
            ReceivedLine(line.name, line.energy and signed(line.energy), signed(line.net))
            for line in lines
        ),
        net=signed(totals.net),
        vat=signed(totals.vat),
        total=signed(totals.with_vat + totals.rounding),
        corrects=tuple(dict.fromkeys(texts(root, "BillingReference/InvoiceDocumentReference/ID"))),
        fingerprint=xml.fingerprint(root),
    )
    notes = (*_wrong_sums(totals, lines), *_oddities(root, invoice))
    return Reading(invoice, _summary(root, invoice, totals), tuple(map(Problem, notes)))


def _ids(root: Element, party: str) -> tuple[str, ...]:
    found = texts(root, *(f"{party}/{path}" for path in _PARTY_IDS))
    return tuple(dict.fromkeys(map(_compact, found)))


def _compact(identifier: str) -> str:
    return identifier.replace(" ", "").upper()


def _period(root: Element, fields: Fields) -> tuple[date, date] | None:
    """The document's, else the span of its lines'. One date alone is both start and end."""
    for path in ("InvoicePeriod", "InvoiceLine/InvoicePeriod", "CreditNoteLine/InvoicePeriod"):
        bounds = (
            filled(period, name)
            for period in elements(root, path)
            for name in ("StartDate", "EndDate")
        )
        if days := [day for day in map(fields.day, bounds) if day]:
            return min(days), max(days)
    return None


def _totals(root: Element, fields: Fields) -> _Totals:
    def stated(name: str, default: Decimal = ZERO) -> Decimal:
        return fields.amount(filled(root, f"{_TOTAL}/{name}"), default)

    adjustment = stated("ChargeTotalAmount") - stated("AllowanceTotalAmount")
    fields.required(root, f"{_TOTAL}/TaxExclusiveAmount", f"{_TOTAL}/LineExtensionAmount")
    net = stated("TaxExclusiveAmount", stated("LineExtensionAmount") + adjustment)
    # An invoice in another currency gives its VAT a second time, in lei.
    taxes = list(elements(root, "TaxTotal/TaxAmount"))
    vat = fields.amount(next(filter(fields.is_in_currency, taxes), taxes[0] if taxes else None))
    return _Totals(
        net=net,
        vat=vat,
        with_vat=stated("TaxInclusiveAmount", net + vat),
        rounding=stated("PayableRoundingAmount"),
        prepaid=stated("PrepaidAmount"),
        payable=fields.amount(fields.required(root, f"{_TOTAL}/PayableAmount")),
        charges_less_allowances=adjustment,
    )


def _line(line: Element, fields: Fields) -> ReceivedLine:
    energy = None
    quantity = filled(line, "InvoicedQuantity", "CreditedQuantity")
    unit = "" if quantity is None else quantity.get("unitCode", "").strip().upper()
    if unit in _MEGAWATT_HOURS_IN and (count := fields.number(quantity)) is not None:
        energy = count * _MEGAWATT_HOURS_IN[unit]
    net = fields.amount(fields.required(line, "LineExtensionAmount"))
    return ReceivedLine(text(line, "Item/Name", "Item/Description"), energy, net)


def _wrong_sums(totals: _Totals, lines: list[ReceivedLine]) -> Iterator[str]:
    net = sum(line.net for line in lines) + totals.charges_less_allowances
    payable = totals.with_vat + totals.rounding - totals.prepaid
    for name, stated, worked_out in (
        ("total without VAT", totals.net, net),
        ("total with VAT", totals.with_vat, totals.net + totals.vat),
        ("amount payable", totals.payable, payable),
    ):
        if stated != worked_out:
            yield f"its {name} is {stated}, but its own figures add up to {worked_out}"


def _oddities(root: Element, invoice: ReceivedInvoice) -> Iterator[str]:
    for role, ids in (("seller", invoice.seller_ids), ("buyer", invoice.buyer_ids)):
        if not ids:
            yield f"it gives no tax id for the {role}"
    if invoice.is_credit_note and invoice.total > 0:
        yield "it is a credit note with a total below zero, so it adds to what the buyer owes"
    if text(root, "InvoiceTypeCode") == _CORRECTED_INVOICE:
        yield "it is a corrected invoice (384), which may replace an earlier one, not add to it"


def _summary(
    root: Element, invoice: ReceivedInvoice, totals: _Totals
) -> dict[str, str | int | None]:
    vat_ids = (
        _compact(text(scheme, "CompanyID"))
        for scheme in elements(root, f"{_SELLER}/PartyTaxScheme")
        if text(scheme, "TaxScheme/ID").upper() == "VAT"
    )
    return {
        "type": "credit-note" if invoice.is_credit_note else "invoice",
        "number": invoice.number,
        "date": invoice.issued.isoformat(),
        "seller": invoice.seller_name,
        "seller_vat": next(filter(None, vat_ids), None),
        "lines": len(invoice.lines),
        "currency": invoice.currency,
        "net": str(totals.net),
        "vat": str(totals.vat),
        "payable": str(totals.payable),
    }


INVOICES: Reader[ReceivedInvoice] = Reader(KIND, _match, _read)
