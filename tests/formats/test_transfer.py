from dataclasses import replace
from datetime import date
from decimal import Decimal
from io import BytesIO
from zipfile import ZipFile

import openpyxl
import pytest

from gateway.formats.problems import Rejected
from gateway.formats.transfer import (
    RepliedRow,
    TransferReply,
    TransferRow,
    read_table_1,
    render_table_1,
    write_table_1,
)
from tests.formats.tables.files import mail, places, problems, read, saved, workbook

DAY = date(2026, 10, 25)
ROWS = (
    TransferRow("PRE Exemplu 1", "99XBRP1--------V", *map(Decimal, ("0", "21.6", "0", "12.2"))),
    TransferRow("PRE Exemplu 2", "99XBRP2--------L", *map(Decimal, ("27.8", "0", "18.3", "0"))),
)
TABLE_1 = (
    b"brp_name,brp_code,sent_sell,sent_buy,modified_sell,modified_buy\n"
    b"PRE Exemplu 1,99XBRP1--------V,0.0,21.6,0.0,12.2\n"
    b"PRE Exemplu 2,99XBRP2--------L,27.8,0.0,18.3,0.0\n"
)
HEADER = "brp_name;brp_code;sell;buy\n"
TABLE_2 = HEADER + "Alfa;99XBRP1--------V;0,0;12,2\n"
ALFA = (RepliedRow("Alfa", "99XBRP1--------V", Decimal("0.0"), Decimal("12.2")),)
FORM = [
    [
        "BRP updated (hour 24/25.10.2026 CET, respectiv hour 1/26.10.2026 EET)",
        "",
        "Physical Notification modified (BRP EET) (net position)",
        "",
    ],
    ["BRP (name)", "BRP code", "Sell", "Buy"],
    ["Alfa", "99XBRP1--------V", "", 12.2],
    ["Note: Quantity modified for BRP are expressed in MWh with one digit."],
]
NO_TABLE = ["it is a mail with no attachment and no known table in its body"]


def form(separator):
    return "".join(separator.join(map(str, row)) + "\n" for row in FORM)


def test_table_1_is_written_as_the_contract_shows_it_and_read_back():
    assert write_table_1(ROWS) == TABLE_1
    assert read_table_1(TABLE_1) == ROWS


def test_a_typed_name_never_becomes_a_formula_or_markup():
    rows = (replace(ROWS[0], brp_name="=A1&<b>"),)
    rendering = render_table_1(rows, DAY)
    cell = openpyxl.load_workbook(BytesIO(rendering.xlsx)).active["A2"]
    assert (cell.value, cell.data_type) == ("=A1&<b>", "s")
    assert "<td>=A1&amp;&lt;b&gt;</td>" in rendering.html
    assert b"\n'=A1&<b>," in write_table_1(rows)
    assert read_table_1(write_table_1(rows)) == rows


def test_writing_never_rounds():
    with pytest.raises(ValueError, match="not rounded"):
        write_table_1([replace(ROWS[0], sent_buy=Decimal("21.65"))])


@pytest.mark.parametrize("content", [b"", b"\xff", TABLE_2.encode(), TABLE_1[:-3]])
def test_only_a_whole_table_1_is_read_back(content):
    with pytest.raises(Rejected):
        read_table_1(content)


def test_the_plain_text_is_aligned_under_two_levels_of_heading():
    assert render_table_1(ROWS[:1], DAY).text == (
        "BRPs affected by changes             Physical Notification  Physical Notification\n"
        "(hour 25/25.10.2026 CET,             sent                   modified (BRP EET)\n"
        "respectively hour 1/26.10.2026 EET)  (net position), MWh    (net position), MWh\n"
        "BRP (name)       BRP code                 Sell         Buy       Sell         Buy\n"
        "---------------  ------------------  ---------  ----------  ---------  ----------\n"
        "PRE Exemplu 1    99XBRP1--------V          0.0        21.6        0.0        12.2\n"
    )


@pytest.mark.parametrize(
    ("day", "hours"),
    [
        (date(2026, 3, 29), "hour 23/29.03.2026 CET, respectively hour 1/30.03.2026 EET"),
        (date(2026, 12, 31), "hour 24/31.12.2026 CET, respectively hour 1/01.01.2027 EET"),
    ],
)
def test_the_heading_names_the_last_hour_that_the_day_has(day, hours):
    assert hours in render_table_1(ROWS, day).html


def test_the_workbook_holds_numbers_and_no_trace_of_the_clock():
    content = BytesIO(render_table_1(ROWS, DAY).xlsx)
    book = openpyxl.load_workbook(content)
    header, first, _ = book.active.values
    assert ",".join(header) == "brp_name,brp_code,sent_sell,sent_buy,modified_sell,modified_buy"
    assert first == ("PRE Exemplu 1", "99XBRP1--------V", 0, 21.6, 0, 12.2)
    assert book.properties.created.date() == book.properties.modified.date() == DAY
    assert {part.date_time for part in ZipFile(content).infolist()} == {(1980, 1, 1, 0, 0, 0)}


def test_a_reply_without_a_heading_names_no_day():
    assert read(TABLE_2) == TransferReply(ALFA, None)


@pytest.mark.parametrize("separator", [",", ";", "\t"])
@pytest.mark.parametrize("sent_as", [str, mail])
def test_the_procedures_layout_gives_the_day(separator, sent_as):
    assert read(sent_as(form(separator))) == TransferReply(ALFA, DAY)


def test_the_procedures_layout_is_read_from_a_workbook_with_merged_headings():
    book = workbook(Reply=FORM)
    for cells in ("A1:B1", "C1:D1", "A4:D4"):
        book.active.merge_cells(cells)
    assert read(saved(book)) == TransferReply(ALFA, DAY)


def test_a_reply_may_be_in_romanian():
    text = "PRE actualizate (ora 24/25.10.2026 CET)\nPRE (nume);Cod PRE;Vânzare;Cumpărare\n"
    assert read(text + "Alfa;99xbrp1--------v;–;12,2\n") == TransferReply(ALFA, DAY)


@pytest.mark.parametrize("day", ["31.11.2026", "03/11/2026", "25.10.26"])
def test_a_heading_with_an_uncertain_day_is_a_problem(day):
    (problem,) = problems(form(";").replace("25.10.2026", day))
    assert problem.startswith(f"the heading gives {day}, which is not one certain day")


def test_a_wrong_code_is_kept_for_the_comparison():
    assert read(HEADER + "Alfa;nonsense;0,125;\n").rows == (
        RepliedRow("Alfa", "NONSENSE", Decimal("0.125"), Decimal("0.0")),
    )


@pytest.mark.parametrize(
    ("rows", "place"),
    [
        ("A;X;-1,0;\n", "row 2, sell"),
        ("A;X;N/A;1\n", "row 2, sell"),
        ("A;X;1.234;\n", "row 2, sell"),
        ("A;X;;0,1234\n", "row 2, buy"),
        ("A;X;1;\nB;x;2;\n", "row 3, brp_code"),
    ],
)
def test_a_doubtful_row_rejects_the_reply(rows, place):
    assert places(HEADER + rows) == [place]


def test_table_1_sent_back_as_a_file_is_rejected_as_such():
    as_printed = "BRP (name);BRP code;Sell;Buy;Sell;Buy\nAlfa;X;0;21,6;0;12,2\n"
    for content in (TABLE_1, render_table_1(ROWS, DAY).xlsx, as_printed):
        assert problems(content)[0].startswith("it is our own Table 1")


def test_table_1_in_a_body_is_passed_over():
    ours = render_table_1(ROWS, DAY)
    for content in (mail(ours.text), mail(html=ours.html), mail(TABLE_1.decode())):
        assert problems(content) == NO_TABLE
    assert read(mail(f"{ours.text}\n{TABLE_2}")) == TransferReply(ALFA, None)
    assert read(mail(f"{TABLE_2}\n{ours.text}")) == TransferReply(ALFA, None)
    assert read(mail(html=f"{ours.html}<pre>{TABLE_2}</pre>")) == TransferReply(ALFA, None)


def test_table_1_that_lost_its_last_columns_is_still_not_table_2():
    cut = "\n".join(line[:58] for line in render_table_1(ROWS, DAY).text.splitlines())
    assert problems(mail(cut)) == NO_TABLE


def test_table_2_is_read_from_a_sheet_beside_table_1():
    ours = [line.split(",") for line in TABLE_1.decode().splitlines()]
    assert read(saved(workbook(Ours=ours, Theirs=FORM))).rows == ALFA
