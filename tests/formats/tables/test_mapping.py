import tomllib
from datetime import date
from decimal import Decimal

import pytest

from gateway.formats.tables import check_mappings
from gateway.formats.tables.catalogue import table_kinds
from gateway.resources import SHIPPED, BadResource, Resources
from tests.formats.tables.files import payments, places, problems, read


@pytest.fixture
def site(tmp_path):
    def with_mapping(text):
        (tmp_path / "mappings").mkdir(exist_ok=True)
        (tmp_path / "mappings/payment-list.toml").write_text(text, encoding="utf-8")
        return tmp_path

    return with_mapping


def test_a_mapping_fits_an_export(site):
    folder = site("""
        decimal_mark = ","
        date_order = "day-first"
        [columns]
        reference = "Nr. document"
        amount = ["Total de plată"]
        [values.type]
        order = ["P"]
        [constants]
        currency = "RON"
    """)
    (row,) = read(
        "Nr document;Tip;Participant;Suma;Total de plata;Data;Detalii\n"
        "D-7;P;P01;1.000;1.210;03/11/2026;Tarif\n",
        folder,
    )
    assert (row.reference, row.type, row.currency) == ("D-7", "order", "RON")
    assert (row.amount, row.date) == (Decimal("1210.00"), date(2026, 11, 3))


def test_the_site_wins_over_a_shipped_spelling(site):
    folder = site('values.type.debit = "OP"')
    assert read(payments({"type": "OP"}), folder)[0].type == "debit"
    assert read(payments({"type": "OP"}))[0].type == "order"


def test_a_constant_yields_to_the_file(site):
    folder = site('constants.currency = "EUR"')
    assert read(payments({}), folder)[0].currency == "RON"
    assert places(payments({"currency": ""}), folder) == ["row 2, currency"]


def test_a_fixed_decimal_mark_refuses_the_other(site):
    assert problems(payments({}), site('decimal_mark = ","')) == [
        "row 2, amount: 100.50 is written with a decimal point, "
        "but the mapping demands a decimal comma; use one style"
    ]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("[columns", "Expected ']'"),
        ('decimal = ","', "unknown key decimal"),
        ('decimal_mark = ";"', 'decimal_mark must be "." or ","'),
        ('columns.ammount = "x"', "[columns] has the unknown key ammount"),
        ("columns.amount = 3", "amount must be a text or a list of texts"),
        ('columns = "x"', "[columns] must be a table"),
        ('columns = {amount = "x", date = "X"}', "x is given for both amount and date"),
        ('values.type.refund = "R"', "refund is not one of: debit, order"),
        ('values.amount.5 = "five"', "numbers and dates have no other spellings"),
        ('constants.currency = "XYZ"', "XYZ is not the code of a known currency"),
        ("constants.amount = 1.1", "must be a value between quotes"),
    ],
)
def test_a_broken_mapping_is_the_sites_fault_and_is_named(site, text, cause):
    folder = site(text)
    with pytest.raises(BadResource, match=r"payment-list\.toml: ") as error:
        check_mappings(Resources(folder))
    assert cause in str(error.value)
    with pytest.raises(BadResource):
        read(payments({}), folder)


def test_a_mended_mapping_counts_at_once(site):
    with pytest.raises(BadResource):
        check_mappings(Resources(site("[columns")))
    check_mappings(Resources(site("[columns]")))


def test_the_catalogue_lists_every_shipped_table_mapping():
    paths = (SHIPPED / "mappings").glob("*.toml")
    kinds = {path.stem for path in paths if "columns" in tomllib.loads(path.read_text("utf-8"))}
    assert {kind.name for kind in table_kinds()} == kinds
