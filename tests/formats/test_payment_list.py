import hashlib
from datetime import date
from decimal import Decimal

import pytest

from gateway.formats.payment_list import ListedPayment
from tests.formats.tables.files import example, payments, places, problems, read, reading

IBAN = "RO38AAAA0000000000000001"
OWN_ACCOUNT = {"participant": "", "name": "Alfa SRL", "iban": IBAN}
MANDATE = {"mandate": "UMR-1", "mandate_date": "2024-12-10", "scheme": "CORE"}
XML = (
    '<PaymentList xmlns="urn:opcom-gateway:1">\n'
    '<Payment reference="R1" type="debit" participant="P01" amount="100.5" currency="RON"'
    ' date="2026-11-03" details="Tarif"/>\n'
    "</PaymentList>"
)


def test_the_example_is_read_with_its_totals():
    found = reading(example("payment-list"))
    assert found.summary == {"rows": 6, "debits_ron": "1951622.73", "orders_ron": "242968.36"}
    assert found.document[2] == ListedPayment(
        "REF-1-00003",
        "order",
        Decimal("84700.55"),
        "RON",
        date(2026, 10, 27),
        "Diferență tarif 3",
        participant="P03",
    )


def test_the_fingerprint_never_changes():
    line = (
        f"R1\tdebit\t100.50\tRON\t2026-11-03\tTarif\t\tAlfa SRL\t{IBAN}\t\tUMR-1\t2024-12-10\tCORE"
    )
    (row,) = read(payments(OWN_ACCOUNT | MANDATE | {"amount": "100.5"}))
    assert row.fingerprint() == hashlib.sha256(line.encode()).hexdigest()


def test_xml_gives_the_same_payment_as_csv():
    assert read(XML) == read(payments({}))
    assert read(XML)[0].place == "line 2"


@pytest.mark.parametrize(
    ("old", "new", "place"),
    [
        ("100.5", "100,5", "line 2, amount"),
        ("100.5", "100.555", "line 2, amount"),
        ("2026-11-03", "03.11.2026", "line 2"),
        ("details=", f'ibna="{IBAN}" details=', "line 2"),
        ("details=", 'mandate="M" details=', "line 2, mandateDate"),
        ("</PaymentList>", "<Paymnt/></PaymentList>", "line 3"),
        ("gateway:1", "gateway:2", "line 1"),
    ],
)
def test_xml_meets_both_its_schema_and_the_rules(old, new, place):
    assert places(XML.replace(old, new)) == [place]


@pytest.mark.parametrize(
    "row",
    [
        OWN_ACCOUNT | {"type": "order"},
        OWN_ACCOUNT | MANDATE,
        {"iban": IBAN} | MANDATE,
        {"iban": IBAN, "type": "order"},
        {"amount": "999999999.99", "currency": "eur", "iban": "NULL"},
    ],
)
def test_a_row_names_a_participant_or_a_whole_account(row):
    assert len(read(payments(row))) == 1


@pytest.mark.parametrize(
    ("row", "columns"),
    [
        ({"participant": ""}, ["name", "iban"]),
        (OWN_ACCOUNT, ["mandate", "mandate_date", "scheme"]),
        ({"iban": IBAN, "mandate": "UMR-1"}, ["mandate_date", "scheme"]),
        ({"bic": "AAAAROBU"}, ["iban"]),
        ({"amount": "0"}, ["amount"]),
        ({"amount": "-5"}, ["amount"]),
        ({"amount": "0.005"}, ["amount"]),
        ({"amount": "1000000000"}, ["amount"]),
        ({"currency": "ROL"}, ["currency"]),
        ({"details": " "}, ["details"]),
        ({"reference": "R_1"}, ["reference"]),
        ({"reference": "R\u200b1"}, ["reference"]),
        ({"reference": "1.23457E+11"}, ["reference"]),
        (MANDATE | {"mandate": "UMR 1"}, ["mandate"]),
    ],
)
def test_an_incomplete_or_wrong_row_is_rejected(row, columns):
    assert places(payments(row)) == [f"row 2, {column}" for column in columns]


def test_a_reference_is_only_trimmed():
    assert read(payments({"reference": " 007/a  b "}))[0].reference == "007/a  b"


def test_all_problems_are_listed_together_in_row_order():
    wrong = {"type": "order", "iban": "RO49AAAA1B31007593840001"}
    assert problems(payments(wrong, {"reference": "r1", "amount": ""}, {"type": "gift"})) == [
        "row 2, iban: the check digits of RO49AAAA1B31007593840001 are wrong",
        "row 3, amount: it is empty",
        "row 3, reference: r1 is already in row 2",
        "row 4, type: gift is not one of: debit, order",
    ]
