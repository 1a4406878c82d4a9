"""Writes an invoice or a credit note as UBL 2.1 under CIUS-RO, and returns none that is invalid."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from datetime import date
from decimal import Decimal
from functools import cache, partial
from textwrap import shorten
from typing import NamedTuple

from lxml import etree
from lxml.builder import ElementMaker

from gateway.formats import xml
from gateway.formats.company import Company
from gateway.formats.invoices import categories, rules, ubl
from gateway.formats.invoices.categories import Breakdown, Category
from gateway.formats.invoices.model import RON, Invoice, Line
from gateway.formats.invoices.party import address_of, tax_ids_of
from gateway.formats.invoices.ubl import one_line
from gateway.formats.problems import Problem, Rejected
from gateway.formats.xml import Element
from gateway.resources import Resources

CIUS_RO = "urn:cen.eu:en16931:2017#compliant#urn:efactura.mfinante.ro:CIUS-RO:1.0.1"
MEGAWATT_HOUR = "MWH"
ONE = "C62"
# Naming a transfer would invite the buyer to pay again what the daily debits have collected.
INSTRUMENT_NOT_DEFINED = "1"
CREDIT_TRANSFER = "30"
NOT_VAT = "TAX"

_LONGEST_ITEM_NAME = 100
_LONGEST_NOTE = 300

cac = ElementMaker(namespace=ubl.AGGREGATES)
cbc = ElementMaker(namespace=ubl.BASICS)


class _Form(NamedTuple):
    root: str
    type_code: str
    quantity: str
    schema: xml.Schema


_INVOICE = _Form("Invoice", "380", "InvoicedQuantity", xml.Schema.shipped("ubl-invoice.xsd"))
_CREDIT_NOTE = _Form(
    "CreditNote", "381", "CreditedQuantity", xml.Schema.shipped("ubl-credit-note.xsd")
)

_site_schema = cache(xml.Schema)


def write_ubl(invoice: Invoice, resources: Resources) -> bytes:
    """The same invoice always gives the same bytes. Raises Rejected if it is not fit to issue."""
    _refuse(invoice, rules.objections(invoice))
    form = _CREDIT_NOTE if invoice.is_credit_note else _INVOICE
    text = etree.tostring(_document(invoice, form), encoding="unicode", pretty_print=True)
    data = (xml.DECLARATION + text).encode()
    root = xml.parse(data)
    for schema in _schemas(form, resources):
        _refuse(invoice, (problem.cause for problem in schema.problems(root)))
    return data


def _schemas(form: _Form, resources: Resources) -> Iterator[xml.Schema]:
    yield form.schema
    if official := resources.own(f"xsd/ubl-2.1/maindoc/UBL-{form.root}-2.1.xsd"):
        yield _site_schema(official)


def _refuse(invoice: Invoice, causes: Iterable[str]) -> None:
    if problems := [Problem(cause, f"invoice {invoice.number}") for cause in causes]:
        raise Rejected(*problems)


def _document(invoice: Invoice, form: _Form) -> Element:
    namespace = f"{ubl.NAMESPACE_PREFIX}{form.root}-2"
    prefixes = {None: namespace, "cac": ubl.AGGREGATES, "cbc": ubl.BASICS}
    breakdowns = list(categories.breakdowns(invoice))
    # Outside the scope of VAT, neither party may be named by a VAT id (BR-O-02).
    in_scope = all(each.category.code != categories.OUTSIDE_THE_SCOPE for each in breakdowns)
    terms, further_terms = _terms(invoice)
    start, end = invoice.period
    currency, vat_in_lei = invoice.currency, invoice.vat_in_lei
    return ElementMaker(namespace=namespace, nsmap=prefixes)(
        form.root,
        cbc.CustomizationID(CIUS_RO),
        cbc.ID(one_line(invoice.number)),
        cbc.IssueDate(invoice.issued.isoformat()),
        *_optional("DueDate", invoice.due.isoformat() if invoice.due else None),
        cbc(f"{form.root}TypeCode", form.type_code),
        *map(cbc.Note, categories.mentions(invoice)),
        *_optional("Note", further_terms),
        cbc.DocumentCurrencyCode(currency),
        *_optional("TaxCurrencyCode", None if vat_in_lei is None else RON),
        cac.InvoicePeriod(cbc.StartDate(start.isoformat()), cbc.EndDate(end.isoformat())),
        *(_reference(number, issued) for number, issued in invoice.corrects),
        cac.AccountingSupplierParty(_party(invoice.seller, in_scope=in_scope, is_seller=True)),
        cac.AccountingCustomerParty(_party(invoice.buyer, in_scope=in_scope, is_seller=False)),
        *([] if invoice.is_credit_note else [_payment_means(invoice)]),
        cac.PaymentTerms(cbc.Note(terms)),
        cac.TaxTotal(
            _amount("TaxAmount", invoice.vat, currency),
            *(_subtotal(breakdown, currency) for breakdown in breakdowns),
        ),
        *([] if vat_in_lei is None else [cac.TaxTotal(_amount("TaxAmount", vat_in_lei, RON))]),
        _totals(invoice),
        *(_line(number, line, invoice, form) for number, line in enumerate(invoice.lines, 1)),
    )


def _terms(invoice: Invoice) -> tuple[str, str]:
    """Both languages, or the Romanian alone and the English for a note, if they are long."""
    romanian, english = one_line(invoice.terms_romanian), one_line(invoice.terms_english)
    both = " / ".join(filter(None, (romanian, english)))
    return (both, "") if len(both) <= _LONGEST_NOTE else (romanian, english)


def _reference(number: str, issued: date) -> Element:
    return cac.BillingReference(
        cac.InvoiceDocumentReference(cbc.ID(one_line(number)), cbc.IssueDate(issued.isoformat()))
    )


def _party(company: Company, *, in_scope: bool, is_seller: bool) -> Element:
    address, ids = address_of(company), tax_ids_of(company)
    party = cac.Party(
        cac.PostalAddress(
            cbc.StreetName(address.street),
            cbc.CityName(address.city),
            *_optional("PostalZone", address.postcode),
            *_optional("CountrySubentity", address.county),
            cac.Country(cbc.IdentificationCode(address.country)),
        )
    )
    if ids.vat and in_scope:
        party.append(cac.PartyTaxScheme(cbc.CompanyID(ids.vat), _tax_scheme("VAT")))
    elif is_seller:
        party.append(cac.PartyTaxScheme(cbc.CompanyID(ids.registration), _tax_scheme(NOT_VAT)))
    name = cbc.RegistrationName(one_line(company.name))
    party.append(cac.PartyLegalEntity(name, cbc.CompanyID(ids.registration)))
    return party


def _payment_means(invoice: Invoice) -> Element:
    seller = invoice.seller
    bank = [cac.FinancialInstitutionBranch(cbc.ID(seller.bic))] if seller.bic else []
    return cac.PaymentMeans(
        cbc.PaymentMeansCode(CREDIT_TRANSFER if invoice.due else INSTRUMENT_NOT_DEFINED),
        *_optional("PaymentID", one_line(invoice.number) if invoice.due else None),
        cac.PayeeFinancialAccount(cbc.ID(seller.iban), *bank),
    )


def _subtotal(breakdown: Breakdown, currency: str) -> Element:
    category = breakdown.category
    return cac.TaxSubtotal(
        _amount("TaxableAmount", breakdown.net, currency),
        _amount("TaxAmount", breakdown.vat, currency),
        cac.TaxCategory(
            *_code_and_rate(category),
            *_optional("TaxExemptionReasonCode", category.exemption_code),
            *_optional("TaxExemptionReason", category.exemption),
            _tax_scheme("VAT"),
        ),
    )


def _totals(invoice: Invoice) -> Element:
    amount = partial(_amount, currency=invoice.currency)
    return cac.LegalMonetaryTotal(
        amount("LineExtensionAmount", invoice.net),
        amount("TaxExclusiveAmount", invoice.net),
        amount("TaxInclusiveAmount", invoice.net + invoice.vat),
        *([amount("PayableRoundingAmount", invoice.rounding)] if invoice.rounding else []),
        amount("PayableAmount", invoice.payable),
    )


def _line(number: int, line: Line, invoice: Invoice, form: _Form) -> Element:
    unit = MEGAWATT_HOUR
    if line.net and not line.quantity:
        # A change of value alone: no price times 0 MWh could give it.
        line, unit = replace(line, quantity=Decimal(1).copy_sign(line.net)), ONE
    romanian = one_line(line.romanian)
    name = shorten(romanian, _LONGEST_ITEM_NAME, placeholder="…")
    category = categories.category_of(line.treatment, line.rate, invoice)
    return cac(
        f"{form.root}Line",
        cbc.ID(str(number)),
        *_optional("Note", romanian if name != romanian else None),
        cbc(form.quantity, f"{line.quantity:z.3f}", unitCode=unit),
        _amount("LineExtensionAmount", line.net, invoice.currency),
        cac.Item(
            *_optional("Description", one_line(line.english)),
            cbc.Name(name),
            cac.ClassifiedTaxCategory(*_code_and_rate(category), _tax_scheme("VAT")),
        ),
        cac.Price(cbc.PriceAmount(f"{line.unit_price:f}", currencyID=invoice.currency)),
    )


def _code_and_rate(category: Category) -> list[Element]:
    rate = None if category.rate is None else f"{category.rate.normalize():zf}"
    return [cbc.ID(category.code), *_optional("Percent", rate)]


def _tax_scheme(code: str) -> Element:
    return cac.TaxScheme(cbc.ID(code))


def _amount(name: str, amount: Decimal, currency: str) -> Element:
    return cbc(name, f"{amount:z.2f}", currencyID=currency)


def _optional(name: str, text: str | None) -> list[Element]:
    return [cbc(name, text)] if text else []
