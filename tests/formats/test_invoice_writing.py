import re
from dataclasses import replace
from datetime import date
from decimal import ROUND_HALF_UP, Decimal

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from lxml import etree

from gateway.formats.invoices import Treatment, write_ubl
from gateway.formats.problems import Rejected
from gateway.resources import SHIPPED, Resources
from tests.efactura_rules import broken_rules
from tests.formats.invoices import (
    AUSTRIAN,
    PAYER,
    SELLER,
    SWISS,
    UNREGISTERED,
    invoice,
    line,
    written,
)

BUYER = "AccountingCustomerParty/Party"
ORIGINAL = ("PI-2026-000001", date(2026, 10, 31))


@pytest.fixture
def valid(shared):
    """Writes an invoice, holds it to the official rules, and gives a way to look into it."""

    def write(*lines, **changes):
        data = written(*lines, **changes)
        assert broken_rules(shared, [data]) == [[]]
        return lambda path: leaves(data, path)

    return write


def leaves(data, path):
    found = etree.fromstring(data).iterfind("/".join(f"{{*}}{name}" for name in path.split("/")))
    return [leaf.text for element in found for leaf in element.iter() if not len(leaf)]


def test_the_official_checks_can_fail(shared):
    data = written()
    wrong = [
        data.replace(b"RO-CJ", b"Cluj"),
        data.replace(b"2904.00</cbc:PayableAmount>", b"2904.01</cbc:PayableAmount>"),
        data.replace(b"cbc:Description", b"cbc:Story"),
    ]
    county, payable, element = broken_rules(shared, wrong)
    assert (county, payable) == (["BR-RO-111"], ["BR-CO-16"])
    assert "Story" in element[0]


def test_a_payer_is_charged_vat_in_both_languages(valid):
    at = valid(line("4", "2400.00"))
    assert at("InvoiceTypeCode") == ["380"]
    assert at("TaxTotal") == ["504.00", "2400.00", "504.00", "S", "21", "VAT"]
    assert at("LegalMonetaryTotal") == ["2400.00", "2400.00", "2904.00", "2904.00"]
    assert at("InvoiceLine/Item") == ["Electricity", "Energie electrică", "S", "21", "VAT"]
    assert at("InvoiceLine/Price") == ["600.00"]
    assert at("PaymentTerms") == ["Se achită prin debitare zilnică. / Settled by daily debit."]
    assert at(f"{BUYER}/PartyLegalEntity") == ["Țesătoria <Șantier> & Fiii SRL", "99000026"]


@pytest.mark.parametrize(
    ("example", "quantity", "net", "treatment"),
    [
        ("standard", "480.250", "287549.69", Treatment.STANDARD),
        ("foreign", "2000", "1210200", Treatment.EU),
    ],
)
def test_the_figures_are_those_of_the_example_invoices(
    shared, valid, example, quantity, net, treatment
):
    expected = (shared / f"examples/invoices/{example}.xml").read_bytes()
    at = valid(line(quantity, net, treatment))
    for path in (
        "LegalMonetaryTotal",
        "InvoiceLine/Price",
        "InvoiceLine/Item/ClassifiedTaxCategory",
    ):
        assert at(path) == leaves(expected, path)


@pytest.mark.parametrize(
    ("buyer", "treatment", "category", "vat_id", "registration"),
    [
        (PAYER, Treatment.REVERSE_CHARGE, "AE", ["RO99000026"], "99000026"),
        (replace(PAYER, tax_id="99000026"), Treatment.STANDARD, "S", ["RO99000026"], "99000026"),
        (UNREGISTERED, Treatment.STANDARD, "S", [], "99000042"),
        (AUSTRIAN, Treatment.EU, "AE", ["ATU99999993"], "ATU99999993"),
        (
            replace(AUSTRIAN, tax_id="RO99000026"),
            Treatment.STANDARD,
            "S",
            ["RO99000026"],
            "99000026",
        ),
        (SWISS, Treatment.NON_EU, "O", [], "CHE-999.999.996"),
        (replace(SWISS, country="XK", tax_id="81 0000"), Treatment.NON_EU, "O", [], "81 0000"),
    ],
)
def test_each_buyer_has_its_category_and_ids(
    valid, buyer, treatment, category, vat_id, registration
):
    at = valid(line(treatment=treatment), buyer=buyer)
    assert at("TaxTotal/TaxSubtotal/TaxCategory/ID") == [category]
    assert at(f"{BUYER}/PartyTaxScheme/CompanyID") == vat_id
    assert at(f"{BUYER}/PartyLegalEntity/CompanyID") == [registration]
    assert any("Taxare inversa" in note for note in at("Note")) == (category == "AE")


def test_outside_the_scope_of_vat_the_seller_keeps_its_fiscal_code(valid):
    at = valid(line(treatment=Treatment.NON_EU), buyer=SWISS)
    assert at("AccountingSupplierParty/Party/PartyTaxScheme") == ["99000018", "TAX"]


def test_a_month_with_every_treatment_is_one_invoice(valid):
    at = valid(
        line("1", "100.50", rate="19"),
        line("1", "100.50", rate="21"),
        line("1", "100.50", rate="21.00"),
        line("1", "1.00", rate="0"),
        line("1", "10.00", Treatment.REVERSE_CHARGE),
        line("1", "20.00", Treatment.EU),
        line("1", "40.00", Treatment.NON_EU),
    )
    assert at("TaxTotal/TaxSubtotal/TaxCategory/ID") == ["S", "S", "Z", "AE", "E"]
    assert at("TaxTotal/TaxSubtotal/TaxableAmount") == [
        "100.50",
        "201.00",
        "1.00",
        "30.00",
        "40.00",
    ]
    assert at("TaxTotal/TaxSubtotal/TaxAmount") == ["19.10", "42.21", "0.00", "0.00", "0.00"]
    assert len(at("Note")) == 3


def test_free_energy_has_a_price_of_zero(valid):
    at = valid(line("1.250", "0.00"))
    assert at("InvoiceLine/InvoicedQuantity") == ["1.250"]
    assert at("InvoiceLine/Price") == at("LegalMonetaryTotal/PayableAmount") == ["0.00"]


def test_a_reversal_has_a_negative_quantity_and_a_positive_price(valid):
    at = valid(line("-4", "-2400.00"), line("-1", "-0.00"), line("3", "1800"), corrects=(ORIGINAL,))
    assert at("InvoiceLine/InvoicedQuantity") == ["-4.000", "-1.000", "3.000"]
    assert at("InvoiceLine/LineExtensionAmount") == ["-2400.00", "0.00", "1800.00"]
    assert at("InvoiceLine/Price") == ["600.00", "0.00", "600.00"]
    assert at("LegalMonetaryTotal/PayableAmount") == ["-726.00"]


def test_a_change_of_value_alone_is_one_unit(valid):
    at = valid(line("0", "-12.30"))
    assert at("InvoiceLine/InvoicedQuantity") + at("InvoiceLine/Price") == ["-1.000", "12.30"]
    assert b'unitCode="C62"' in written(line("0", "-12.30"))


def test_a_credit_note_names_every_invoice_that_it_corrects(valid):
    at = valid(is_credit_note=True, corrects=(ORIGINAL, ("PI-7", date(2026, 11, 9))))
    assert at("CreditNoteTypeCode") == ["381"]
    assert at("BillingReference") == ["PI-2026-000001", "2026-10-31", "PI-7", "2026-11-09"]
    assert at("CreditNoteLine/CreditedQuantity") == ["4.000"]
    assert at("PaymentMeans") == []


@pytest.mark.parametrize(("payable", "rounding"), [("2904.03", "0.03"), ("2902.50", "-1.50")])
def test_the_difference_from_the_notes_is_the_rounding(valid, payable, rounding):
    assert valid(payable=payable)("LegalMonetaryTotal")[2:] == ["2904.00", rounding, payable]


def test_long_wording_moves_into_notes_and_none_is_lost(valid):
    romanian, terms = " ".join(["Energie electrică"] * 10), "x" * 300
    at = valid(replace(line(), romanian=romanian), terms_romanian=terms)
    assert at("InvoiceLine/Note") == [romanian]
    assert at("InvoiceLine/Item/Name") == [" ".join(["Energie electrică"] * 5) + " Energie…"]
    assert (at("PaymentTerms"), at("Note")) == ([terms], ["Settled by daily debit."])


def test_a_company_may_fill_every_length_to_its_limit(valid):
    valid(buyer=replace(PAYER, name="ț" * 200, street="ș" * 150, city="ă" * 50, postcode="1" * 20))


def test_control_characters_in_a_name_are_dropped(valid):
    at = valid(buyer=replace(PAYER, name=" Alfa\x00\n\tSRL\uffff"))
    assert at(f"{BUYER}/PartyLegalEntity/RegistrationName") == ["Alfa SRL"]


@settings(max_examples=40)
@given(
    st.lists(
        st.tuples(
            st.integers(1, 10**10),
            st.integers(0, 10**12),
            st.sampled_from([1, -1]),
            st.sampled_from(Treatment),
        ),
        min_size=1,
        max_size=4,
    ),
    st.sampled_from([PAYER, UNREGISTERED, AUSTRIAN, SWISS]),
    st.booleans(),
)
def test_any_lines_pass_the_rules_and_quantity_times_price_is_the_net(shared, rows, buyer, credit):
    lines = [
        line(Decimal(sign * kwh).scaleb(-3), Decimal(sign * bani).scaleb(-2), treatment)
        for kwh, bani, sign, treatment in rows
    ]
    data = written(*lines, buyer=buyer, is_credit_note=credit)
    assert broken_rules(shared, [data]) == [[]]
    prices = leaves(data, "CreditNoteLine/Price" if credit else "InvoiceLine/Price")
    for each, price in zip(lines, prices, strict=True):
        assert (each.quantity * Decimal(price)).quantize(Decimal("0.01"), ROUND_HALF_UP) == each.net


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"number": "PI"}, "its number must hold a digit"),
        ({"period": (date(2026, 10, 2), date(2026, 10, 1))}, "ends before it starts"),
        ({"lines": ()}, "it has no lines"),
        ({"payable": Decimal("2904.001")}, "has more than two decimals"),
        ({"lines": (line("1", "0.005"),)}, "line 1 has too many decimals"),
        ({"lines": (line("1", "-5.00"),)}, "a price may not be negative"),
        ({"lines": (line(treatment=Treatment.EU, rate="21"),)}, "charges no VAT"),
        ({"seller": replace(SELLER, vat_registered=False)}, "is not registered for VAT"),
        (
            {"buyer": replace(PAYER, county=None)},
            "Fiii SRL: an address in Romania needs its county",
        ),
        ({"number": "1" * 201}, "exceeds the allowed maximum length of '200'"),
        ({"terms_romanian": "", "terms_english": ""}, "underruns the allowed minimum length"),
    ],
)
def test_an_invoice_that_is_unfit_is_not_written(changes, cause):
    with pytest.raises(Rejected, match=f"^invoice .*{re.escape(cause)}"):
        write_ubl(replace(invoice(), **changes), Resources())


@pytest.mark.parametrize(
    ("old", "new"),
    [
        (b">600.00<", b">-600.00<"),
        (b">504.00<", b">504.001<"),
        (b'"RON"', b'"USD"'),
        (b">380<", b">381<"),
        (b"Cluj-Napoca", b"x" * 51),
        (b"cbc:Description", b"cbc:Story"),
    ],
)
def test_our_own_schema_is_strict(old, new):
    ours = etree.XMLSchema(etree.parse(SHIPPED / "xsd/ubl-invoice.xsd"))
    assert ours.validate(etree.fromstring(written()))
    assert not ours.validate(etree.fromstring(written().replace(old, new)))


def test_a_site_may_add_the_official_schemas(shared, tmp_path):
    (tmp_path / "xsd").mkdir()
    (tmp_path / "xsd/ubl-2.1").symlink_to(shared / "schemas/ubl-2.1")
    assert write_ubl(invoice(), Resources(tmp_path)) == written()


def test_what_the_sites_schema_refuses_is_not_written(tmp_path):
    path = tmp_path / "xsd/ubl-2.1/maindoc/UBL-Invoice-2.1.xsd"
    path.parent.mkdir(parents=True)
    path.write_text('<schema xmlns="http://www.w3.org/2001/XMLSchema"/>')
    with pytest.raises(Rejected, match="No matching global declaration"):
        write_ubl(invoice(), Resources(tmp_path))


def test_an_invoice_in_euros_that_charges_vat_needs_a_rate_to_state_it_in_lei():
    with pytest.raises(Rejected, match="no exchange rate"):
        written(currency="EUR")
    in_lei = b'<cbc:TaxAmount currencyID="RON">2570.40</cbc:TaxAmount>'
    assert in_lei in written(currency="EUR", exchange_rate=Decimal("5.1"))
