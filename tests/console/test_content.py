"""The pure parts: laying a file out, comparing two, scaling a chart, and reading an amount."""

import io
from decimal import Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st
from openpyxl import Workbook

from gateway.console import differences, fields
from gateway.console.chart import HEIGHT, Chart, Point
from gateway.console.content import Content, as_tables


def changes(old, new):
    sides = (as_tables("a.csv", text.encode()) for text in (old, new))
    return [(c.state, c.new or c.old) for grid in differences.grids(*sides) for c in grid.changes]


def test_a_table_as_people_save_it_keeps_the_row_numbers_that_problems_use():
    text = 'Plăţi\n\nref;sumă;detalii\nA;1,50;"două\nrânduri"\nB;2,50;x\n'
    (grid,) = as_tables("p.csv", text.encode("cp1250")).grids
    assert (grid.title, grid.header_row, grid.columns) == ("Plăţi", 3, ["ref", "sumă", "detalii"])
    assert grid.rows == [(4, ["A", "1,50", "două\nrânduri"]), (6, ["B", "2,50", "x"])]


def test_a_workbook_shows_its_numbers_as_they_were_typed():
    book, file = Workbook(), io.BytesIO()
    for row in ["ref", "amount", "count"], ["A", 180340.64, 3]:
        book.active.append(row)
    book.save(file)
    assert as_tables("p.xlsx", file.getvalue()).grids[0].rows == [(2, ["A", "180340.64", "3"])]


def test_what_repeats_in_xml_is_a_table_and_a_nested_row_names_its_parent():
    points = "<P><Pos v='1'/></P><P><Pos v='2'/></P>"
    xml = f"<D><Id v='X'/><S><Id v='a'/>{points}</S><S><Id v='b'/>{points}</S></D>"
    content = as_tables("s.xml", xml.encode())
    assert content.facts == {"Id": "X"}
    assert [row.cells for row in content.grids[1].rows] == [[s, p] for s in "ab" for p in "12"]


def test_a_letter_is_text_and_a_pdf_is_not_shown():
    (grid,) = as_tables("a.txt", b"Dear Sir,\nwe have, as you asked, done it.\nYours").grids
    assert (grid.columns, len(grid.rows)) == ((), 3)
    assert as_tables("a.pdf", b"%PDF-1.7") == Content()


@given(st.binary(max_size=40) | st.text('<>/ab",;\n\r= ', max_size=40).map(str.encode))
def test_any_bytes_can_be_laid_out_and_do_not_differ_from_themselves(data):
    content = as_tables("a.csv", data)
    assert list(differences.grids(content, content)) == []


def test_other_peoples_files_can_be_laid_out(shared):
    files = [*shared.glob("samples/bank/*.xml"), *shared.glob("samples/tso/*.xml")]
    assert len(files) > 30
    assert [f.name for f in files if as_tables(f.name, f.read_bytes()) == Content()] == []


def test_rows_are_matched_by_their_leading_cells_in_any_order_of_rows_and_columns():
    old, new = "id,mw,version\nA,1,1\nB,2,1\nC,3,1\n", "id,version,mw\nD,2,4\nB,2,9\nA,2,1\n"
    assert changes(old, new) == [
        ("added", ("D", "4")),
        ("changed", ("B", "9")),
        ("removed", ("C", "3")),
    ]


def test_a_row_that_comes_once_more_is_a_change():
    assert changes("a,b\n1,2\n", "a,b\n1,2\n1,2\n") == [("added", ("1", "2"))]


@given(st.lists(st.none() | st.decimals(-(10**7), 10**7, places=2), max_size=8))
def test_every_mark_lies_within_the_chart_and_the_scale_takes_in_zero(values):
    chart = Chart("", "bars", [Point("", value) for value in values], {})
    assert all(0 <= mark.top <= mark.top + mark.height <= HEIGHT for mark in chart.marks())
    assert 0 in dict(chart.levels())
    assert 2 <= len(chart.levels()) <= 8


@pytest.mark.parametrize("typed", ["1234.5", "1234,50", "1.234,5", "1,234.50", "1 234,50"])
def test_an_amount_is_read_in_either_notation(typed):
    assert fields.AMOUNT.parse(typed) == Decimal("1234.50")


@pytest.mark.parametrize("typed", ["0.125", "0,500", "-0.125"])
def test_a_third_decimal_after_a_zero_is_not_taken_for_thousands(typed):
    with pytest.raises(ValueError, match="Write an amount"):
        fields.Field("amount", fields.AMOUNT).read(typed)
