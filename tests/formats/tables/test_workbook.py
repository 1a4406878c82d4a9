from datetime import date, datetime
from io import BytesIO
from zipfile import ZIP_DEFLATED, ZipFile

import pytest

from tests.formats.tables.files import (
    PAYMENT,
    example,
    places,
    problems,
    read,
    reading,
    saved,
    workbook,
)

BRP_ROWS = [line.split(",") for line in example("brps").decode().splitlines()]


def rows(**changes):
    row = PAYMENT | changes
    return [row.keys(), row.values()]


def payment(**changes):
    return saved(workbook(Plati=rows(**changes)))


def test_typed_cells_below_a_title_are_read_and_numbered_as_shown():
    header, row = rows(amount=1234.5, date=datetime.fromisoformat("2026-11-03"), reference=123)
    (found,) = read(saved(workbook(Plati=[[], [None, "Plăți"], [None, *header], [], [None, *row]])))
    assert (found.reference, str(found.amount)) == ("123", "1234.50")
    assert (found.date, found.place) == (date(2026, 11, 3), "row 5")


@pytest.mark.parametrize(
    ("stored", "shown"),
    [
        (b"3.3000000000000003", "3.30"),
        (b"0.10000000000002274", "0.10"),
        (b"999999999.99000001", "999999999.99"),
    ],
)
def test_a_float_becomes_the_amount_that_was_shown(stored, shown):
    data = saved(workbook(Plati=rows(amount=7777)), replacing=(b"7777", stored))
    assert str(read(data)[0].amount) == shown


@pytest.mark.parametrize(
    ("column", "cell", "words"),
    [
        ("amount", 10.005, "more than 2 decimals"),
        ("amount", True, "TRUE is not a plain number"),
        ("amount", date(2026, 5, 12), "holds a date or time"),
        ("reference", 12345678901234567890, "may have lost digits"),
        ("reference", 1.1, "may have lost digits"),
        ("reference", date(2026, 5, 12), "store it as text"),
        ("date", 46329, "format the cell as a date"),
        ("date", datetime.fromisoformat("2026-11-03T23:00"), "has a time of day"),
        ("iban", "#REF!", "shows the error #REF!"),
        ("iban", "=A1", "the formula has no stored value"),
    ],
)
def test_a_cell_that_cannot_be_trusted_is_a_problem(column, cell, words):
    (problem,) = problems(payment(**{column: cell}))
    assert problem.startswith(f"row 2, {column}: ")
    assert words in problem


def test_a_formula_is_read_by_its_stored_value():
    book = workbook(Plati=rows(amount="=6*7"))
    assert read(saved(book, replacing=(b"<v></v>", b"<v>42</v>")))[0].amount == 42


def test_a_formula_that_gives_empty_text_is_an_empty_cell():
    book = workbook(Plati=rows(iban='=""'))
    assert read(saved(book, replacing=(b'"H2">', b'"H2" t="str">')))[0].iban is None


def test_a_last_row_of_bare_formulas_is_not_lost():
    assert "row 3, amount" in places(saved(workbook(Plati=[*rows(), ["=A2"] * 7])))


def test_an_error_in_an_unknown_column_is_ignored():
    assert len(read(payment(check="#DIV/0!"))) == 1


def test_an_id_keeps_the_zeros_that_its_format_shows():
    book = workbook(Plati=rows(reference=123))
    book["Plati"]["A2"].number_format = "000000"
    assert read(saved(book))[0].reference == "000123"


def test_a_merged_cell_does_not_pass_for_an_empty_one():
    book = workbook(Plati=[*rows(name="Alfa"), (PAYMENT | {"reference": "R2"}).values()])
    book["Plati"].merge_cells("H2:H3")
    assert places(saved(book)) == ["row 3, name"]


def test_hidden_rows_and_other_sheets_are_noted():
    book = workbook(Citește=[["Instrucțiuni"]], Model=[PAYMENT], Plati=rows(), Gol=[])
    book["Plati"].row_dimensions[2].hidden = True
    assert list(map(str, reading(saved(book)).notes)) == [
        "the sheet has hidden or filtered rows, which were read like the others",
        "the sheet 'Citește' was ignored",
        "the sheet 'Model' was ignored",
    ]


@pytest.mark.parametrize("other", [rows(reference="R2"), BRP_ROWS, [r[:3] for r in BRP_ROWS]])
def test_a_second_sheet_of_data_rejects_the_workbook(other):
    (problem,) = problems(saved(workbook(One=rows(), Two=other)))
    assert "'One'" in problem
    assert "'Two'" in problem


def test_a_workbook_that_unpacks_beyond_the_limit_is_refused():
    data = BytesIO(payment())
    with (
        ZipFile(data, "a", ZIP_DEFLATED, compresslevel=1) as archive,
        archive.open("xl/media/large.bin", "w") as part,
    ):
        for _ in range(256):
            part.write(bytes(2**20))
    assert problems(data.getvalue()) == ["the workbook unpacks to more than the limit of 256 MiB"]


def test_a_cell_in_the_far_corner_does_not_exhaust_memory():
    book = workbook(Plati=rows())
    book["Plati"]["XFD1048576"] = "x"
    assert "limit of 20,000,000 cells" in problems(saved(book))[0]


def test_a_damaged_workbook_is_rejected():
    assert "the workbook is damaged" in problems(payment().replace(b"100.50", b"900.50"))[0]
    assert "not a whole XLSX workbook" in problems(payment()[:-200])[0]
