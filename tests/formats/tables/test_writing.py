from datetime import date
from decimal import Decimal

from gateway.formats.tables import write_table


def test_values_are_written_plainly():
    row = ['Țesătoria "A", SRL', -3, Decimal("-1.50"), Decimal("1E+3"), date(2026, 11, 3), None]
    assert write_table(list("abcdef"), [row]).decode() == (
        'a,b,c,d,e,f\r\n"Țesătoria ""A"", SRL",-3,-1.50,1000,2026-11-03,\r\n'
    )


def test_text_never_becomes_a_formula():
    assert write_table(["=a"], [["=1+1", "+1", "-1", "@A1", "\t=1", "a=b", ""]]) == (
        b"'=a\r\n'=1+1,'+1,'-1,'@A1,'\t=1,a=b,\r\n"
    )


def test_a_byte_order_mark_is_optional():
    assert write_table(["a"], [], bom=True) == b"\xef\xbb\xbfa\r\n"
