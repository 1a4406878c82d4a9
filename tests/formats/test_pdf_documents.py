import re
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from datetime import date
from decimal import Decimal

import pytest

from gateway.formats import pdf
from gateway.formats.invoices import Line, Treatment, write_ubl
from gateway.formats.month import SummaryDay
from gateway.formats.notes import Sum, Turnover
from gateway.formats.pdf.specimens import CALL, INVOICE, MANDATE, PARTICIPANT, REQUEST, SUMMARY
from gateway.resources import Resources
from tests.pdfs import poppler, text_of

SHIPPED = Resources()


def every_document(company):
    return [
        pdf.mandate_form(replace(MANDATE, debtor=company), SHIPPED),
        pdf.guarantee_call(replace(CALL, participant=company), SHIPPED),
        pdf.invoice(replace(INVOICE, buyer=company), SHIPPED),
        pdf.monthly_summary(replace(SUMMARY, name=company.name), SHIPPED),
        pdf.compensation_request(replace(REQUEST, participant=company), SHIPPED),
    ]


def invoice_text(quantity="4", net="2400", treatment="standard", rate="21", **changes):
    line = Line(
        "Energie", "Energy", *map(Decimal, (quantity, net)), Treatment(treatment), Decimal(rate)
    )
    return text_of(pdf.invoice(replace(INVOICE, lines=(line,), **changes), SHIPPED))


def word_boxes(document):
    """For each page: its width, and each word's left, top, right and bottom."""
    for page in poppler("pdftotext", document, "-bbox", after=["-"]).split("<page ")[1:]:
        boxes = re.findall(r'xMin="(.+?)" yMin="(.+?)" xMax="(.+?)" yMax="(.+?)"', page)
        yield Decimal(page.split('"')[1]), [tuple(map(Decimal, box)) for box in boxes]


def test_the_mandate_is_recurrent_with_no_amount_and_no_last_collection():
    text = text_of(pdf.mandate_form(replace(MANDATE, mandate="UMR-00002"), SHIPPED))
    assert re.findall(r" X (\w+)", text) == ["B2B", "recurentă"]
    for label in ("Fixed amount, currency", "Upper limit, currency", "Last collection"):
        assert f"{label} nu se completează" in text
    assert "Mandate reference UMR-00002" in text
    assert "(debtor) IBAN* RO11AAAA0000000000000002" in text
    assert "Creditor identifier RO70ZZZ99000018" in text
    assert "Tax id 99000018" in text


@pytest.mark.parametrize(("tax_id", "person"), [("1630615123457", "fizică"), ("RO19", "juridică")])
def test_a_core_mandate_tells_a_person_from_a_company(tax_id, person):
    form = replace(MANDATE, scheme="CORE", debtor=replace(PARTICIPANT, tax_id=tax_id))
    assert re.findall(r" X (\w+, \w+ \w+)", text_of(pdf.mandate_form(form, SHIPPED))) == [
        f"CORE, persoană {person}"
    ]


def test_the_call_says_what_to_pay_when_where_and_why():
    text = text_of(pdf.guarantee_call(CALL, SHIPPED))
    assert "LG 417/2026 and ask you to pay us 12.084,70 RON, for value on 29.10.2026" in text
    assert "pentru ziua de livrare 23.10.2026" in text
    assert "IDD-20261023-P02 Data refuzului / Refused on 27.10.2026" in text
    assert "AM04, fonduri insuficiente" in text
    assert "To account RO49AAAA1B31007593840000" in text
    assert "quote the reference SGB-20261028-P02 on the transfer" in text


@pytest.mark.parametrize(
    ("issuer", "words"),
    [("other-bank", "another bank, advised by you"), ("counter-guarantee", "a counter-guarantee")],
)
def test_the_call_names_the_kind_of_issuer_and_passes_on_an_unknown_reason(issuer, words):
    text = text_of(pdf.guarantee_call(replace(CALL, issuer=issuer, reason="ZZ99"), SHIPPED))
    assert words in text
    assert "Reason ZZ99" in text


def test_an_invoice_with_vat_adds_up():
    text = invoice_text()
    assert text.startswith("Factură Invoice Nr. / No. PI-2026-000041 Data / Date 31.10.2026")
    assert "4,000 600,00 2.400,00 21%" in text
    assert "TVA 21% din 2.400,00 / VAT 504,00 Total de plată / Payable 2.904,00 RON" in text
    assert not re.search("Taxare inversă|Rotunjire|Corectează", text)


@pytest.mark.parametrize(
    ("treatment", "words"),
    [
        ("reverse-charge", ["Taxare inversă", "art. 331"]),
        ("eu", ["Taxare inversă"]),
        ("non-eu", ["Neimpozabil în România"]),
    ],
)
def test_an_invoice_without_vat_says_why(treatment, words):
    text = invoice_text(treatment=treatment, rate="0", payable=Decimal(2400))
    found = re.findall("Taxare inversă|art. 331|Neimpozabil în România", text)
    assert list(dict.fromkeys(found)) == words
    assert "Total VAT 0,00" in text


@pytest.mark.parametrize(
    ("registered", "words"), [(True, "VAT number: RO99000026"), (False, "Tax id: 99000026")]
)
def test_a_bare_cui_gets_its_prefix_only_as_a_vat_number(registered, words):
    buyer = replace(PARTICIPANT, tax_id="99000026", vat_registered=registered)
    assert words in invoice_text(buyer=buyer)


def test_rounding_has_a_line_of_its_own():
    text = invoice_text(payable=Decimal("2903.98"))
    assert "Rotunjire / Rounding −0,02 Total de plată / Payable 2.903,98 RON" in text


@pytest.mark.parametrize(
    ("quantity", "net", "figures"),
    [
        ("3000", "1000", "3.000,000 0,333333 1.000,00"),
        ("12.5", "0", "12,500 0,00 0,00"),
        ("-2", "-100", "−2,000 50,00 −100,00"),
        ("0", "15", "0,000 15,00"),
    ],
)
def test_quantity_times_the_printed_price_gives_the_net(quantity, net, figures):
    assert f"{figures} 21%" in invoice_text(quantity, net)


def test_the_printed_price_is_the_one_in_e_factura():
    line = replace(INVOICE.lines[0], quantity=Decimal("1234.567"), net=Decimal("700000.01"))
    invoice = replace(INVOICE, lines=(line,), payable=Decimal("847000.01"))
    ubl = write_ubl(invoice, SHIPPED).decode()
    [price] = re.findall(r'PriceAmount currencyID="RON">(.+?)<', ubl)
    assert f" {price.replace('.', ',')} 700.000,01" in text_of(pdf.invoice(invoice, SHIPPED))


def test_a_credit_note_names_what_it_corrects():
    text = invoice_text(is_credit_note=True, corrects=(("PI-2026-000007", date(2026, 9, 30)),))
    assert text.startswith("Factură de stornare Credit note")
    assert "Corrects invoice PI-2026-000007 din 30.09.2026" in text
    assert "Total stornat / Credited 2.904,00 RON" in text


def test_the_summary_has_the_columns_and_signs_of_annex_3():
    text = text_of(pdf.monthly_summary(SUMMARY, SHIPPED))
    for line in (
        "0 1 2 3 4 5 6 7 8 9 05.10.2026",
        "TOTAL 10,000 5.000,00 0,00 2,000 0,00 −1,000 30,00 6,30 5.036,30",
        "0 10 11 12 13 14 15 16 17 18 05.10.2026",
        "TOTAL −4,000 −2.400,00 −504,00 −1,000 0,00 2,000 −100,00 −21,00 −3.025,00",
        "0 19 20 21 22 05.10.2026 2.096,00 0,00 07.10.2026 06.10.2026 0,00 84,70 08.10.2026",
        "To be paid or set off 2.940,30",
        "Sold 12,000 4.900,00 Cumpărare / Bought −5,000 −2.370,00",
    ):
        assert line in text
    assert "".join(re.findall(r"(?:MWh|RON) \((.)\)", text)) == "++++−+++" + "−−−−+−−−"


def test_a_summary_whose_sides_differ_names_no_amount_to_set_off():
    text = text_of(pdf.monthly_summary(replace(SUMMARY, vr1=Decimal("3025.00")), SHIPPED))
    assert "VR2 2.940,30" in text
    assert "VR1 3.025,00" in text
    assert "To be paid or set off — a și b diferă" in text


def test_a_month_with_no_days_still_has_a_summary():
    assert "TOTAL 0,000 0,00" in text_of(pdf.monthly_summary(replace(SUMMARY, days=()), SHIPPED))


def test_a_full_month_of_large_amounts_takes_three_landscape_pages():
    large = Sum(Decimal("-999999.999"), Decimal("-300000000.00"), Decimal("-100000000.00"))
    days = [date(2026, 10, day) for day in range(1, 32)]
    money = Decimal("999999999.99")
    month = tuple(SummaryDay(d, Turnover(*[large] * 4), money, money, (d, d), (d,)) for d in days)
    document = pdf.monthly_summary(replace(SUMMARY, days=month, name="Nume Lung " * 20), SHIPPED)
    assert [round(width) for width, _ in word_boxes(document)] == [842] * 3
    assert "−9.300.000.000,00 −3.100.000.000,00 −24.800.000.000,00" in text_of(document)


def test_the_request_shows_both_sides_and_leaves_room_to_sign():
    text = text_of(pdf.compensation_request(REQUEST, SHIPPED))
    assert "Energy TSF 118 din 31.10.2026 5.000,00 2.096,00 2.904,00" in text
    assert "Services — 36,30 0,00 36,30 Total 5.036,30 2.096,00 2.940,30" in text
    assert "121,00 84,70 36,30 Total 3.025,00 84,70 2.940,30" in text
    assert "din octombrie 2026" in text
    assert "within 5 days of receipt, in the national compensation system (SIC)" in text
    assert "Semnătura conducătorului societății" in text


def test_a_foreign_company_confirms_by_signing_and_not_in_sic():
    request = replace(REQUEST, participant=replace(PARTICIPANT, country="HU"))
    text = text_of(pdf.compensation_request(request, SHIPPED))
    assert "sign the confirmation below electronically" in text
    assert "SIC" not in text


def test_a_name_stays_text_whatever_it_holds():
    name = '#panic("x") *Șt* _ăî_ $â$ <a> @b \\ -- // [Ő] Београд'
    for document in every_document(replace(PARTICIPANT, name=name)):
        assert name in text_of(document)


def test_unseen_characters_in_a_name_are_left_out():
    name = "Alfa\n\N{RIGHT-TO-LEFT OVERRIDE}12 \x01S\N{COMBINING COMMA BELOW}ir"
    assert "Alfa 12 Șir" in invoice_text(buyer=replace(PARTICIPANT, name=name))


def test_the_longest_name_stays_within_the_margins():
    for document in every_document(replace(PARTICIPANT, name="W" * 200, street="Strada " * 21)):
        assert text_of(document).count("W") >= 200
        for width, boxes in word_boxes(document):
            assert max(right for _, _, right, _ in boxes) < width - 30


def test_the_same_input_gives_the_same_bytes_also_from_several_threads():
    companies = [replace(PARTICIPANT, name=f"Firma {number}") for number in range(4)]
    with ThreadPoolExecutor(4) as threads:
        at_once = list(threads.map(every_document, companies))
    assert at_once == [every_document(company) for company in companies]


def test_a_document_holds_its_fonts_and_no_date_of_the_machine():
    for document in every_document(PARTICIPANT):
        assert "Date" not in poppler("pdfinfo", document)
        fonts = poppler("pdffonts", document).splitlines()[2:]
        assert all("+LibertinusSerif" in font and " yes yes yes " in font for font in fonts)


def test_importing_loads_none_of_the_slow_libraries():
    script = "import sys, gateway.formats.pdf, gateway.formats.summary; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", script], text=True).split()
    assert not {"typst", "pyhanko", "openpyxl", "cryptography"} & set(loaded)
