import gzip
import unicodedata
from contextlib import suppress
from decimal import Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st

from gateway.formats.problems import Rejected
from tests.formats.tables.files import example, payments, places, problems, read, reading, results

LIST = example("payment-list").decode()


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"])
@pytest.mark.parametrize("separator", ",;\t|")
@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
def test_encoding_separator_and_line_end_change_nothing(encoding, separator, line_end):
    rows = read(LIST.replace(",", separator).replace("\n", line_end).encode(encoding))
    assert len(rows) == 6
    assert (rows[5].amount, rows[5].details) == (Decimal("664961.72"), "Diferență tarif 6")
    assert rows[5].place == "row 7"


@pytest.mark.parametrize("details", ["Diferenţă", "ORĂŞENESC"])
def test_windows_1250_is_read(details):
    assert read(payments({"details": details + " î"}).encode("cp1250"))[0].details == details + " î"


def test_a_stray_byte_does_not_turn_utf8_into_windows_1250():
    data = LIST.encode().replace(b"tarif 3", b"tarif \xe3")
    assert problems(data) == [
        "row 4: the file is UTF-8, but this row holds bytes that are not; retype the row"
    ]


def test_a_cyrillic_code_page_is_not_taken_for_windows_1250():
    data = payments({"details": "Плащане"}).encode("cp1251")
    assert problems(data) == ["it is neither Unicode nor Windows-1250; save it as UTF-8"]


def test_rows_are_numbered_as_in_an_editor():
    text = 'sep=;\nLista "de plăți", noiembrie\n\n' + payments(
        {"details": '"two\nlines"'}, {}, separator=";"
    ).replace("R2", ";;;\nR2")
    assert [row.place for row in read(text)] == ["row 5", "row 8"]


def test_romanian_headings_come_in_any_order_and_case():
    text = (
        "DETALII;Observații;Suma;Monedă;Data plăţii;Tip;Referinta;Cod participant\n"
        "x;y;1.234,56;lei;03.11.2026;Ordin de plată;R1;p01\n"
    )
    found = reading(text)
    (row,) = found.document
    assert (row.type, row.participant, row.currency) == ("order", "P01", "RON")
    assert row.amount == Decimal("1234.56")
    assert list(map(str, found.notes)) == ["the column 'Observații' was ignored"]


def test_text_is_composed_and_loses_its_control_characters():
    details = unicodedata.normalize("NFD", '"\u200b Plată\0\x1b\r\n\tnouă\uffff "')
    assert read(payments({"details": details}))[0].details == "Plată nouă"


def test_a_problem_quotes_no_control_character():
    assert problems(payments({"amount": "1\x002"})) == [
        r"row 2, amount: 1\x002 is not a plain number, such as 1234.56"
    ]


@pytest.mark.parametrize(
    ("text", "rows"),
    [
        (payments({}, {"amount": "100,50"}), ["row 3"]),
        (results({"price": "262,22"}), ["row 2"]),
        (results({"price": "262,22"}, {"price": "262,22"}), ["row 2", "row 3"]),
        (results({"price": "262,22"}).replace("22,\n", "22\n"), ["row 2, priority_type"]),
        (results({"price": "262,22"}).replace(",priority_type", ",,"), ["row 2"]),
    ],
)
def test_an_unquoted_decimal_comma_is_caught(text, rows):
    assert places(text) == rows


def test_a_separator_after_every_row_is_harmless():
    header, rows = LIST.split("\n", 1)
    assert read(header + "\n" + rows.replace("\n", ",\n")) == read(LIST)


def test_a_file_that_is_cut_off_is_rejected():
    (problem,) = problems(LIST[: LIST.rindex("1.72")])
    assert problem.startswith("row 7: it has 4 cells instead of 7; the file may be cut off")


def test_a_last_number_with_no_line_end_is_noted():
    text = "reference,type,participant,currency,date,details,amount\nR,debit,P,RON,2026-11-03,x,10"
    assert [note.place for note in reading(text).notes] == ["row 2"]


def test_an_unclosed_quote_is_named():
    assert problems(payments({}, {"details": '"Tarif'}, {})) == [
        'row 3: a quote (") opens here and is not closed at the end of its cell'
    ]


def test_two_stray_quotes_do_not_swallow_a_payment():
    assert places(payments({"details": '"Tarif'}, {"details": 'Tarif"'}, {})) == ["row 2"]


def test_a_doubled_column_is_rejected():
    assert problems(payments({"Sumă": "7"})) == [
        "row 1, amount: the column is given more than once: "
        "'amount' (column 4) and 'Sumă' (column 8)"
    ]


def test_a_near_header_is_rejected_with_what_it_lacks():
    assert problems(LIST.replace("amount", "ammount").replace(",date", ",day")) == [
        "row 1: this is nearly the header of payment-list, but it lacks: amount, date "
        "(unknown here: ammount, day)"
    ]


def test_a_row_sorted_above_the_header_is_not_lost():
    header, first, *rest = LIST.splitlines(keepends=True)
    assert problems("".join([first, header, *rest])) == [
        "row 1: it looks like data, but stands above the header in row 2"
    ]


def test_a_header_alone_is_rejected():
    assert problems(LIST.splitlines()[0]) == ["it has the header of payment-list, but no rows"]


@pytest.mark.parametrize(
    ("data", "words"),
    [
        (b"%PDF-1.7\n" + LIST.encode(), "it is a PDF"),
        (b"PK\x03\x04\x14\x00", "it is a ZIP archive"),
        (b"\x78\x9f\x3e\x22\x01\x00", "it is a winmail.dat"),
        (b"\xd0\xcf\x11\xe0\xa1\xb1", "it is an old Office file"),
        (gzip.compress(LIST.encode()), "it is a gzip archive"),
        (b"\x7fELF\x02\x01" + bytes(90), "it is binary data"),
        (b"Dear colleagues,\nsee below.\n", "no row is the header of a known table"),
        (b" \r\n", "the file is empty"),
    ],
)
def test_what_is_no_table_is_called_by_its_name(data, words):
    (problem,) = problems(data)
    assert words in problem


@given(st.integers(0, len(LIST)), st.integers(0, 9), st.binary(max_size=6))
def test_damage_anywhere_ends_in_rows_or_in_reasons(position, length, noise):
    data = LIST.encode()
    with suppress(Rejected):
        rows = read(data[:position] + noise + data[position + length :])
        assert all(row.details.isprintable() for row in rows)
