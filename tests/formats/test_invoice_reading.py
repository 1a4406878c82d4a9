import re
from datetime import date
from decimal import Decimal

import pytest

from gateway.formats.invoices import INVOICES, ReceivedInvoice, ReceivedLine, Treatment
from gateway.formats.problems import Rejected
from gateway.formats.reading import File
from gateway.resources import Resources
from tests.formats.invoices import SWISS, line, written
from tests.formats.samples import samples_of

INVOICE = """\
<Invoice xmlns="urn:oasis:names:specification:ubl:schema:xsd:Invoice-2">
  <ID>F 17</ID>
  <IssueDate>2026-10-31</IssueDate>
  <InvoiceTypeCode>380</InvoiceTypeCode>
  <DocumentCurrencyCode>RON</DocumentCurrencyCode>
  <AccountingSupplierParty><Party>
    <PartyName><Name>Hidro SRL</Name></PartyName>
    <PartyTaxScheme><CompanyID>ro 99000069</CompanyID></PartyTaxScheme>
    <PartyLegalEntity><CompanyID>J12/34/2010</CompanyID></PartyLegalEntity>
  </Party></AccountingSupplierParty>
  <AccountingCustomerParty><Party>
    <PartyIdentification><ID>99000018</ID></PartyIdentification>
  </Party></AccountingCustomerParty>
  <TaxTotal><TaxAmount currencyID="EUR">1.24</TaxAmount></TaxTotal>
  <TaxTotal><TaxAmount currencyID="RON">6.3</TaxAmount></TaxTotal>
  <LegalMonetaryTotal>
    <TaxExclusiveAmount currencyID="RON">30</TaxExclusiveAmount>
    <TaxInclusiveAmount>36.30</TaxInclusiveAmount>
    <PrepaidAmount>36.31</PrepaidAmount>
    <PayableRoundingAmount>0.01</PayableRoundingAmount>
    <PayableAmount>0</PayableAmount>
  </LegalMonetaryTotal>
  <InvoiceLine>
    <InvoicedQuantity unitCode="KWH">1250</InvoicedQuantity>
    <LineExtensionAmount>30.000</LineExtensionAmount>
    <InvoicePeriod><StartDate>2026-10-02</StartDate><EndDate>2026-10-30</EndDate></InvoicePeriod>
    <Item><Name>Prestare de
      servicii</Name></Item>
  </InvoiceLine>
</Invoice>
"""
HEAD_PERIOD = "<InvoicePeriod><EndDate>2026-10-31</EndDate></InvoicePeriod><InvoiceTypeCode>"


def file(data):
    return File(data.encode() if isinstance(data, str) else data, Resources())


def reading(data):
    assert INVOICES.match(file(data))
    return INVOICES.read(file(data))


def read(data):
    return reading(data).document


def problems(data):
    with pytest.raises(Rejected) as rejection:
        reading(data)
    return [str(problem) for problem in rejection.value.problems]


def without(*names):
    return re.sub(rf"(?s)<({'|'.join(names)})\b.*?</\1>", "", INVOICE)


def test_every_sample_gives_its_expected_figures(shared):
    samples = {row.pop("file"): (row, data) for row, data in samples_of(shared, "efactura")}
    assert samples.keys() == {path.name for path in shared.glob("samples/efactura/*.xml")}
    for row, data in samples.values():
        found = reading(data)
        assert {name: str(found.summary[name]) for name in row} == row
        assert [note for note in found.notes if "add up" in note.cause] == []


def test_an_invoice_that_no_schema_would_pass_is_read():
    found = reading(INVOICE)
    assert found.notes == ()
    assert found.document == ReceivedInvoice(
        number="F 17",
        issued=date(2026, 10, 31),
        is_credit_note=False,
        seller_name="Hidro SRL",
        seller_ids=("RO99000069", "J12/34/2010"),
        buyer_ids=("99000018",),
        currency="RON",
        period=(date(2026, 10, 2), date(2026, 10, 30)),
        lines=(ReceivedLine("Prestare de servicii", Decimal("1.25"), Decimal(30)),),
        net=Decimal(30),
        vat=Decimal("6.30"),
        total=Decimal("36.31"),
        corrects=(),
        fingerprint=found.document.fingerprint,
    )
    assert found.summary["payable"] == "0.00"


def test_a_credit_note_is_negated_but_summarised_as_printed():
    corrects = (("PI-1", date(2026, 10, 31)),)
    found = reading(written(line(), line("1", "0"), is_credit_note=True, corrects=corrects))
    note = found.document
    assert [(str(each.energy), str(each.net)) for each in note.lines] == [
        ("-4.000", "-2400.00"),
        ("-1.000", "0.00"),
    ]
    assert (note.net, note.vat, note.total, note.corrects) == (-2400, -504, -2904, ("PI-1",))
    assert (found.summary["type"], found.summary["payable"]) == ("credit-note", "2904.00")


def test_a_credit_note_may_come_under_the_root_of_an_invoice():
    note = read(INVOICE.replace(">380<", ">381<"))
    assert (note.is_credit_note, note.total) == (True, Decimal("-36.31"))


def test_a_seller_outside_the_scope_of_vat_has_no_vat_id():
    found = reading(written(line(treatment=Treatment.NON_EU), buyer=SWISS))
    assert (found.summary["seller_vat"], found.document.seller_ids) == (None, ("99000018",))


@pytest.mark.parametrize(
    ("unit", "energy"),
    [("MWh", "1250"), ("GWH", "1250000"), ("WHR", "0.00125"), ("MAW", None), ("H87", None)],
)
def test_only_a_unit_of_energy_gives_megawatt_hours(unit, energy):
    assert read(INVOICE.replace("KWH", unit)).lines[0].energy == (energy and Decimal(energy))


def test_the_documents_period_wins_over_the_lines_and_may_be_one_date():
    assert (
        read(INVOICE.replace("<InvoiceTypeCode>", HEAD_PERIOD)).period == (date(2026, 10, 31),) * 2
    )
    assert read(without("InvoicePeriod")).period is None


def test_totals_that_are_left_out_are_worked_out():
    text = without("TaxInclusiveAmount").replace("TaxExclusiveAmount", "LineExtensionAmount")
    assert (read(text).net, read(text).total) == (30, Decimal("36.31"))


@pytest.mark.parametrize("day", ["2026-10-31+02:00", "2026-10-31T00:00:00", " 2026-10-31\n"])
def test_a_date_may_carry_a_zone_or_a_time(day):
    assert read(INVOICE.replace("2026-10-31", day)).issued == date(2026, 10, 31)


def test_the_fingerprint_follows_the_content_not_the_encoding_or_indentation():
    compact = re.sub(r">\s+<", "><", INVOICE).encode("utf-16")
    assert read(compact).fingerprint == read(INVOICE).fingerprint
    assert read(INVOICE.replace("1250", "1251")).fingerprint != read(INVOICE).fingerprint


@pytest.mark.parametrize(
    ("old", "new", "note"),
    [
        (">30.000<", ">29<", "its total without VAT is 30.00, but its own figures add up to 29.00"),
        (">6.3<", ">6.4<", "its total with VAT is 36.30, but its own figures add up to 36.40"),
        (">0<", ">1<", "its amount payable is 1.00, but its own figures add up to 0.00"),
        ("99000018", "", "it gives no tax id for the buyer"),
        (">380<", ">384<", "it is a corrected invoice (384)"),
    ],
)
def test_what_staff_should_know_is_noted(old, new, note):
    (found,) = reading(INVOICE.replace(old, new)).notes
    assert found.cause.startswith(note)


def test_a_credit_note_below_zero_is_noted():
    found = reading(written(line("-4", "-2400"), is_credit_note=True))
    assert found.document.total == 2904
    assert "adds to what the buyer owes" in found.notes[0].cause


def test_a_figure_is_never_guessed():
    text = (
        INVOICE.replace("2026-10-31", "31.10.2026")
        .replace('"RON">30<', '"EUR">30<')
        .replace(">36.30<", ">36,30<")
        .replace(">1250<", ">NaN<")
        .replace(">30.000<", ">30.005<")
    )
    assert problems(text) == [
        "line 3: IssueDate 31.10.2026 is not a date, such as 2026-10-31",
        "line 17: TaxExclusiveAmount 30 is in EUR, but the document is in RON",
        "line 18: TaxInclusiveAmount 36,30 is not a number with a decimal point, such as 1234.56",
        "line 24: InvoicedQuantity NaN is not a number with a decimal point, such as 1234.56",
        "line 25: LineExtensionAmount 30.005 has more than two decimals, "
        "and the gateway never rounds",
    ]


def test_each_essential_part_that_is_missing_is_named():
    assert problems(
        without("ID", "IssueDate", "DocumentCurrencyCode", "LegalMonetaryTotal", "InvoiceLine")
    ) == [
        "line 1: Invoice lacks ID",
        "line 1: Invoice lacks DocumentCurrencyCode",
        "line 1: Invoice lacks IssueDate",
        "line 1: Invoice lacks LegalMonetaryTotal/TaxExclusiveAmount",
        "line 1: Invoice lacks LegalMonetaryTotal/PayableAmount",
        "line 1: it has no lines",
    ]


def test_ubl_without_its_namespace_is_read_but_another_systems_invoice_is_not():
    assert read(re.sub(r' xmlns=".*?"', "", INVOICE)).number == "F 17"
    assert INVOICES.match(file("<Invoice><Total>5</Total></Invoice>")) == 0
    assert INVOICES.match(file("invoice,amount\n1,5\n")) == 0
