from dataclasses import replace
from datetime import date
from decimal import Decimal
from io import BytesIO
from zipfile import ZipFile

import pytest
from python_calamine import CalamineWorkbook

from gateway.formats.pdf.specimens import SUMMARY
from gateway.formats.summary import write_xlsx


def lines_of(summary):
    """The sheet as calamine reads it, each line under its first cell."""
    sheet = CalamineWorkbook.from_filelike(BytesIO(write_xlsx(summary))).get_sheet_by_index(0)
    return {line[0]: line[1:] for line in sheet.to_python()}


def beside(lines, label):
    [cells] = [cells for first, cells in lines.items() if str(first).startswith(label)]
    return [cell for cell in cells if cell != ""]


def part(summary, name):
    return ZipFile(BytesIO(write_xlsx(summary))).read(name).decode()


def test_the_worked_example_fills_the_23_columns():
    lines = lines_of(SUMMARY)
    assert lines[0] == list(range(1, 23))
    assert lines[date(2026, 10, 5)] == [
        *(10, 5000, 0, 0, 0, 0, 0, 0, 5000),
        *(-4, -2400, -504, 0, 0, 0, 0, 0, -2904),
        *(2096, 0, "", date(2026, 10, 7)),
    ]
    assert lines[date(2026, 10, 6)] == [
        *(0, 0, 0, 2, 0, -1, 30, 6.3, 36.3),
        *(0, 0, 0, -1, 0, 2, -100, -21, -121),
        *(0, 84.7, date(2026, 10, 8), ""),
    ]
    assert lines["TOTAL"] == [
        *(10, 5000, 0, 2, 0, -1, 30, 6.3, 5036.3),
        *(-4, -2400, -504, -1, 0, 2, -100, -21, -3025),
        *(2096, 84.7, "", ""),
    ]


def test_the_regularisation_and_the_romanian_hours_follow_the_table():
    lines = lines_of(SUMMARY)
    assert [beside(lines, label) for label in ("a)", "b)", "c)")] == [[2940.3]] * 3
    assert beside(lines, "Vânzare") == [12, 4900]
    assert beside(lines, "Cumpărare") == [-5, -2370]


def test_sides_that_differ_give_no_amount_to_set_off():
    lines = lines_of(replace(SUMMARY, vr1=Decimal("3025.00")))
    assert (beside(lines, "a)"), beside(lines, "b)")) == ([2940.3], [3025])
    assert "a and b differ" in beside(lines, "c)")[0]


def test_a_day_that_was_collected_twice_names_both_dates():
    day = replace(SUMMARY.days[1], collected_on=(date(2026, 10, 8), date(2026, 10, 12)))
    assert lines_of(replace(SUMMARY, days=(day,)))[day.day][20] == "08.10.2026, 12.10.2026"


@pytest.mark.parametrize("name", ["=1+1", "+40 SRL", "#N/A", "007", "A & <B> Țară"])
def test_a_name_stays_text(name):
    summary = replace(SUMMARY, name=name)
    assert beside(lines_of(summary), "Participant") == ["P02", name]
    assert "<f>" not in part(summary, "xl/worksheets/sheet1.xml")


def test_a_control_character_does_not_spoil_the_file():
    assert beside(lines_of(replace(SUMMARY, operator="A\x01B")), "Emitent") == ["A B"]


def test_amounts_are_stored_digit_for_digit():
    summary = replace(SUMMARY, vr2=Decimal("987654321.07"))
    assert "<v>987654321.07</v>" in part(summary, "xl/worksheets/sheet1.xml")


def test_the_file_holds_no_time_of_the_machine():
    content = write_xlsx(SUMMARY)
    assert content == write_xlsx(SUMMARY)
    assert {entry.date_time[0] for entry in ZipFile(BytesIO(content)).infolist()} == {1980}
    assert part(SUMMARY, "docProps/core.xml").count("2026-11-02T00:00:00Z") == 2
