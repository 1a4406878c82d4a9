from contextlib import suppress

import pytest
from hypothesis import given
from hypothesis import strategies as st

from gateway.formats.problems import Rejected
from tests.formats.tables.files import mail, payments, places, problems, read

HEADER = "BRP (name);BRP code;Sell;Buy\n"
FIRST, SECOND = "Alfa;99XBRP1--------V;;12,2\n", "Ţara Bârsei;99XBRP2--------L;18,3;0\n"
TABLE = HEADER + FIRST + SECOND
POSITIONS = [("Alfa", "0.0", "12.2"), ("Ţara Bârsei", "18.3", "0.0")]
SIGNATURE = "Cu stimă,\nIon Pop | Dispecer | DEN | Tel. 021 000 000\nStr. Lungă, 2, 3, Braşov\n"
NO_TABLE = ["it is a mail with no attachment and no known table in its body"]
PIPES = """\
+-------------+------------------+------+------+
| BRP (name)  | BRP code         | Sell | Buy  |
|:------------|------------------|-----:|-----:|
| Alfa        | 99XBRP1--------V |      | 12.2 |
| Ţara Bârsei | 99XBRP2--------L | 18.3 | -    |
+-------------+------------------+------+------+
"""
ALIGNED = """\
BRP (name)    BRP code            Sell     Buy
Alfa          99XBRP1--------V            12.2
Ţara Bârsei   99XBRP2--------L    18.3
"""


def positions(content):
    return [(row.brp_name, str(row.sell), str(row.buy)) for row in read(content).rows]


def html(text=TABLE):
    cell = "<td><p class=MsoNormal><span>{}&nbsp;<o:p></o:p></span></p>\n</td>"
    rows = ("".join(map(cell.format, line.split(";"))) for line in text.splitlines())
    return "<table><tbody>" + "".join(f"<tr>{row}</tr>" for row in rows) + "</tbody></table>"


@pytest.mark.parametrize(
    "table",
    [
        TABLE,
        TABLE.replace(";", "\t"),
        TABLE.replace(",", ".").replace(";", ", "),
        TABLE.replace("\n", "\n\n"),
        TABLE.replace(";;", ";0;").replace(";", "\t\t"),
        PIPES,
        ALIGNED,
        ALIGNED.replace("  ", "\u00a0 "),
    ],
)
@pytest.mark.parametrize("gap", ["", "\n", "Vă rugăm să confirmați.\n"])
def test_a_plain_table_is_read_between_greeting_and_signature(table, gap):
    assert positions(mail(f"Bună ziua,\nTabelul 2:\n{table}{gap}{SIGNATURE}")) == POSITIONS


@pytest.mark.parametrize("charset", ["utf-8", "iso-8859-2", "windows-1250"])
@pytest.mark.parametrize("form", [{"text": TABLE}, {"html": "<meta charset=latin1>" + html()}])
def test_the_mails_own_charset_counts(charset, form):
    content = mail(**form, charset=charset, cte="base64")
    assert positions(content) == POSITIONS


def test_an_unknown_charset_gives_way_to_what_the_bytes_suggest():
    assert positions(mail(TABLE, cte="quoted-printable").replace(b"utf-8", b"x-odd")) == POSITIONS


def test_flowed_lines_are_joined():
    flowed = TABLE.replace("Ţara ", "Ţara \n")
    assert positions(mail(flowed, params={"format": "flowed"})) == POSITIONS


def test_an_html_table_is_found_inside_layout_tables():
    heading = "<tr><th colspan=2>hour&nbsp;24/25.10.2026 CET<th colspan=2>modified</tr>"
    table = html().replace("<tbody>", "<tbody>" + heading)
    signature = "<table><tr><td><img></td><td>Ion Pop<br>Tel. 021 000 000</td></tr></table>"
    content = mail("See HTML", f"<table><tr><td>Logo<td>{table}{signature}</table>")
    assert positions(content) == POSITIONS
    assert str(read(content).delivery_day) == "2026-10-25"


def test_a_table_typed_into_an_html_mail_is_read():
    typed = "".join(f"<div>{line}</div>" for line in ALIGNED.replace(" ", "&nbsp;").splitlines())
    assert positions(mail(html=typed)) == POSITIONS


@pytest.mark.parametrize(
    "quantity", ["1<br>234", "12<sup>1</sup>", "<s>1</s>2", "<p>1</p><p>2</p>", "12,2 MWh"]
)
def test_markup_never_joins_digits_into_another_quantity(quantity):
    assert places(mail(html=html(TABLE.replace("12,2", quantity)))) == ["row 2, buy"]


def test_a_cell_that_spans_rows_does_not_shift_its_neighbours():
    rows = "<tr><td>A<td>X<td rowspan=2>1<td>0<tr><td>B<td>Y<td>2</tbody>"
    assert places(mail(html=html(HEADER).replace("</tbody>", rows))) == ["row 3, sell"]


def test_rows_that_go_on_in_a_second_html_table_or_after_the_end_are_read():
    page = f"<html><body>{html(HEADER + FIRST)}</body></html>{html(SECOND)}"
    assert positions(mail(html=page)) == POSITIONS


@pytest.mark.parametrize(
    "damaged",
    [
        "Gama;99XBRP3--------B;4\n",
        "Gama\n",
        "Gama S.A.\n",
        "\nGama;99XBRP3--------B\n",
        "\nGama;X;none;none\n",
        "\nGama 99XBRP3--------B 4,0 0,0\n",
        "\nRegards,\nIon\n\nP.S. Gama;99XBRP3--------B;4;0\n",
    ],
)
def test_a_damaged_or_stray_row_rejects_the_table(damaged):
    assert places(mail(TABLE + damaged))[0].startswith("row 4")


def test_a_row_above_the_header_rejects_the_table():
    assert "stands above the header" in problems(mail(SECOND + HEADER + FIRST))[0]


def test_a_lone_quantity_between_two_columns_is_not_guessed():
    assert places(mail(ALIGNED.replace("         12.2", "     12.2"))) == ["row 2"]


def test_two_tables_in_one_body_are_refused():
    assert problems(mail(f"{TABLE}\nOr rather:\n{TABLE}")) == [
        "its body holds more than one transfer-reply table; send one"
    ]


@pytest.mark.parametrize(
    "quoted",
    [
        "".join(f"> {line}\n" for line in TABLE.splitlines()),
        f"-----Original Message-----\n{TABLE}",
        f"From: PZU\nSent: Monday\n\n{TABLE}",
        f"De la: PZU\nTrimis: luni\n\n{TABLE}",
        f"On Mon, 26 Oct 2026, PZU\n<pzu@exchange.example> wrote:\n{TABLE}",
        f"În lun., 26 oct. 2026, PZU a scris:\n{TABLE}",
    ],
)
def test_quoted_text_is_not_read(quoted):
    assert problems(mail(f"Thanks.\n\n{quoted}")) == NO_TABLE
    assert positions(mail(f"{HEADER}{FIRST}\n{quoted}")) == POSITIONS[:1]


@pytest.mark.parametrize(
    "page",
    [
        f"<blockquote>{html()}</blockquote>",
        f"<hr><div><b>From:</b> PZU<br><b>Sent:</b> Monday</div>{html()}",
    ],
)
def test_quoted_html_is_not_read(page):
    assert problems(mail(html=page)) == NO_TABLE


def test_an_answer_below_a_marked_quotation_is_read():
    assert positions(mail(f"On Monday, PZU wrote:\n> Please reply.\n\n{TABLE}")) == POSITIONS


def test_attachments_and_other_kinds_are_not_read_from_a_mail():
    assert problems(mail("Attached.", attached=TABLE)) == NO_TABLE
    assert problems(mail("Attached.", attached=payments({}))) == NO_TABLE
    assert problems(mail(payments({}), cte="8bit")) == NO_TABLE


def test_titles_that_look_like_mail_fields_do_not_make_a_file_a_mail():
    assert len(read("Date: 03.11.2026\nSubject: payments\n\n" + payments({}))) == 1


def test_a_mail_that_is_cut_off_is_rejected():
    whole = mail("See HTML", html(), cte="8bit")
    assert problems(whole[: whole.index(b"18,3") + 2]) == [
        "the mail is cut off or damaged; send it again"
    ]


@given(st.integers(0, 1500), st.integers(0, 40), st.binary(max_size=8))
def test_a_malformed_mail_raises_nothing_but_rejected(start, length, noise):
    whole = mail(TABLE, html(), attached="x")
    with suppress(Rejected):
        read(whole[:start] + noise + whole[start + length :])
