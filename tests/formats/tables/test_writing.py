import csv
import io
from datetime import date, datetime
from decimal import Decimal

from hypothesis import given
from hypothesis import strategies as st

from gateway.formats.tables import write_table

TEXTS = st.text('aEț ,"\r\n').filter(lambda text: not text.startswith("\r"))
CELLS = TEXTS | st.integers() | st.decimals(-9, 9, places=2) | st.dates() | st.none()


def test_values_are_written_plainly():
    row = ['Țesătoria "A", SRL', -3, Decimal("-1.50"), Decimal("1E+3"), date(2026, 11, 3), None]
    assert write_table(list("abcdef"), [row]).decode() == (
        'a,b,c,d,e,f\r\n"Țesătoria ""A"", SRL",-3,-1.50,1000,2026-11-03,\r\n'
    )


def test_text_never_becomes_a_formula():
    assert write_table(["=a"], [["=1+1", "+1", "-1", "@A1", "\t=1", "a=b", ""]]) == (
        b"'=a\r\n'=1+1,'+1,'-1,'@A1,'\t=1,a=b,\r\n"
    )


def test_a_whole_column_is_written_as_each_of_its_cells_would_be():
    noon = datetime.fromisoformat("2026-11-03T12:00Z")
    rows = [["a", Decimal("1.0"), noon.date()], ["-b", Decimal("1E-7"), noon]]
    assert write_table(["x"], rows) == (
        b"x\r\na,1.0,2026-11-03\r\n'-b,0.0000001,2026-11-03T12:00:00+00:00\r\n"
    )


@given(st.lists(st.lists(CELLS, max_size=3)))
def test_rows_of_any_widths_are_written_as_the_csv_module_writes_them(rows):
    expected = io.StringIO()
    csv.writer(expected).writerows([["x", "y"], *rows])
    assert write_table(["x", "y"], rows).decode() == expected.getvalue()


def test_a_byte_order_mark_is_optional():
    assert write_table(["a"], [], bom=True) == b"\xef\xbb\xbfa\r\n"
