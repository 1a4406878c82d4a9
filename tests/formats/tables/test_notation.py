from datetime import date
from decimal import Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.formats.tables.files import payments, places, problems, read, results


def amounts(*texts, separator=";"):
    return payments(*({"amount": text} for text in texts), separator=separator)


def dates(*texts):
    return payments(*({"date": text} for text in texts), separator=";")


@pytest.mark.parametrize(
    "text",
    ["1234.5", "1234,50", "1.234,50", "1,234.50", "1 234,5", "1\u00a0234.50", "+1234.5000"],
)
def test_every_clear_spelling_gives_the_same_amount(text):
    assert str(read(amounts(text))[0].amount) == "1234.50"


@given(st.integers(1, 99_999_999_999), st.sampled_from([",.", ".,", " ,", " ."]))
def test_an_amount_survives_any_pair_of_marks(bani, marks):
    text = f"{bani // 100:,}.{bani % 100:02}".translate(str.maketrans(",.", marks))
    assert read(amounts(text))[0].amount * 100 == bani


@pytest.mark.parametrize(
    "text",
    ["NaN", "inf", "1E+999", "1e3", "1_000", "12,34.56", "1.23.456", "1 23", "12.", "(5)", "５"],
)
def test_what_is_not_a_plain_number_is_refused(text):
    assert problems(amounts(text)) == [
        f"row 2, amount: {text} is not a plain number, such as 1234.56"
    ]


@pytest.mark.parametrize("text", ["1.234", "1,234", "12.500"])
def test_a_number_with_two_readings_is_not_guessed(text):
    (problem,) = problems(amounts(text, "100"))
    assert problem.startswith(f"row 2, amount: {text} may mean")
    assert "decimal_mark" in problem


@pytest.mark.parametrize(("text", "evidence"), [("1.234", "0,50"), ("1,234", "7.25")])
def test_another_row_settles_the_thousands_mark(text, evidence):
    assert read(amounts(text, evidence))[0].amount == 1234


@pytest.mark.parametrize(
    ("separator", "price", "megawatts"),
    [(",", "262.22", "12.5"), (",", "262", "12.5"), (";", "262.22", "12.5"), (";", "2,2", "12500")],
)
def test_the_price_or_the_separator_settles_a_quantity(separator, price, megawatts):
    (day,) = read(results({"offered_mw": "12.500", "price": price}, separator=separator))
    assert day.rows[0].offered_mw == Decimal(megawatts)


def test_a_quoted_comma_in_a_comma_separated_file_stays_ambiguous():
    assert "may mean" in problems(amounts('"1,234"', separator=","))[0]


@pytest.mark.parametrize("others", [[], ["7.25"]])
def test_twelve_thousand_five_hundred_is_never_paid_as_twelve_fifty(others):
    assert problems(amounts("12.500", *others, separator=",")) == [
        "row 2, amount: 12.500 has three decimals, or else it means 12500; "
        "write it with two decimals"
    ]


def test_the_rarer_of_two_decimal_marks_is_the_problem():
    assert problems(amounts("3.5", "1,25", "2,75")) == [
        "row 2, amount: 3.5 is written with a decimal point, "
        "but 1,25 in the same file has a decimal comma; use one style"
    ]


@pytest.mark.parametrize(
    "text",
    [
        "2026-11-03",
        "03.11.2026",
        "3.11.2026",
        "2026/11/03",
        "20261103",
        "2026-11-03 00:00:00",
        "3 noiembrie 2026",
        "03-Nov-2026",
        "Nov 3, 2026",
    ],
)
def test_every_clear_spelling_gives_the_same_date(text):
    assert read(dates(text))[0].date == date(2026, 11, 3)


def test_a_date_with_two_readings_is_not_guessed():
    (problem,) = problems(dates("03/11/2026", "25.11.2026", "05/05/2026"))
    assert problem.startswith("row 2, date: 03/11/2026 may mean 2026-11-03 or 2026-03-11")


@pytest.mark.parametrize(
    ("evidence", "day"), [("25/11/2026", date(2026, 11, 3)), ("11/25/2026", date(2026, 3, 11))]
)
def test_another_row_settles_the_order_of_day_and_month(evidence, day):
    assert read(dates("03/11/2026", evidence))[0].date == day


def test_both_orders_in_one_file_are_a_problem():
    assert places(dates("25/11/2026", "26/11/2026", "11/27/2026")) == ["row 4, date"]


@pytest.mark.parametrize(
    "text",
    [
        "31.11.2026",
        "11.25.2026",
        "03.11.26",
        "46329",
        "1999-12-31",
        "2100-01-01",
        "2026-11-03 9:30",
    ],
)
def test_an_impossible_or_unclear_date_is_refused(text):
    assert places(dates(text)) == ["row 2, date"]
