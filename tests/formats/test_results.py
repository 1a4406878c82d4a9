import hashlib
from datetime import date
from decimal import Decimal

import pytest

from gateway.calendar import Resolution
from gateway.formats.results import ResultRow, write_csv
from tests.formats.tables.files import (
    RESULT,
    example,
    places,
    problems,
    read,
    reading,
    results,
    saved,
    workbook,
)

XML_ROW = (
    '<Result tradeId="T1" participant="P01" offerId="O1" offerCode="C1" side="sell" zone="RO"'
    ' interval="1" offeredMw="20.000" tradedMw="10" price="262.22"/>'
)


def as_xml(*rows):
    return "\n".join(
        [
            '<DayAheadResults xmlns="urn:opcom-gateway:1">',
            '<Day deliveryDay="2026-10-25" version="1" resolution="PT15M">',
            *rows,
            "</Day></DayAheadResults>",
        ]
    )


def test_the_example_is_read():
    found = reading(example("day-ahead-results"))
    (day,) = found.document
    assert (day.delivery_day, day.version) == (date(2026, 10, 25), 1)
    assert day.resolution is Resolution.QUARTER_HOUR
    assert day.rows[0] == ResultRow(
        *("T261025-000001", "P01", "P01-sell-1", "O261025-P01-1", "sell", "RO", 1),
        *(Decimal("53.2"), Decimal("21.0"), Decimal("262.22"), "RON", "renewable", "row 2"),
    )
    assert found.summary == {
        "rows": 1200,
        "delivery_days": "2026-10-25",
        "versions": "1",
        "participants": "6",
    }


def test_days_are_sorted_and_rows_keep_their_order():
    earlier = {"delivery_day": "2026-10-24", "version": "3", "trade_id": "T9"}
    days = read(results({"trade_id": "T9"}, earlier, {}))
    assert [(day.version, [row.trade_id for row in day.rows]) for day in days] == [
        (3, ["T9"]),
        (1, ["T9", "T3"]),
    ]


@pytest.mark.parametrize(
    ("column", "text", "plain"),
    [
        ("offered_mw", "12", "12.0"),
        ("offered_mw", "1200.00", "1200.0"),
        ("offered_mw", "12.50", "12.5"),
        ("offered_mw", "12.125", "12.125"),
        ("traded_mw", "-0.0", "0.0"),
        ("price", "-0", "0.00"),
        ("price", "\u22125.1", "-5.10"),
        ("zone", "ro", "RO"),
    ],
)
def test_values_have_one_plain_form(column, text, plain):
    (day,) = read(results({column: text}))
    assert f"{getattr(day.rows[0], column)}" == plain


@pytest.mark.parametrize(
    ("day", "resolution", "last"),
    [
        ("2026-03-29", "PT15M", 92),
        ("2026-06-01", "PT15M", 96),
        ("2026-10-25", "PT15M", 100),
        ("2026-03-29", "PT60M", 23),
        ("2026-06-01", "PT60M", 24),
        ("2026-10-25", "PT60M", 25),
    ],
)
def test_an_interval_lies_within_its_day(day, resolution, last):
    of_day = {"delivery_day": day, "resolution": resolution}
    rows = (of_day | {"interval": str(interval)} for interval in (0, 1, last, last + 1))
    assert places(results(*rows)) == ["row 2, interval", "row 5, interval"]


@pytest.mark.parametrize(
    ("change", "problem"),
    [
        ({"traded_mw": "20.1"}, "traded_mw: 20.1 MW exceeds the 20.0 MW offered"),
        ({"traded_mw": "-1"}, "traded_mw: -1 is negative"),
        ({"traded_mw": "1.2345"}, "traded_mw: 1.2345 has more than 3 decimals"),
        ({"price": "262.221"}, "price: 262.221 has more than 2 decimals"),
        ({"price": "262.2"}, "price: 262.20 differs from 262.22 in row 2"),
        ({"currency": "EUR"}, "currency: EUR differs from RON in row 2"),
        ({"trade_id": "T1"}, "trade_id: T1 is already in row 2"),
        ({"version": "2"}, "version: 2 differs from 1 in row 2"),
        ({"version": "1000"}, "version: 1000 is not between 1 and 999"),
        ({"interval": "1.5"}, "interval: 1.5 is not a whole number"),
        ({"resolution": "PT60M"}, "resolution: PT60M differs from PT15M in row 2"),
    ],
)
def test_a_row_that_breaks_a_rule_rejects_the_file(change, problem):
    (found,) = problems(results({}, change))
    assert found.startswith(f"row 3, {problem}")


def test_each_zone_has_its_own_price():
    assert len(read(results({}, {"zone": "HU", "price": "1"}))[0].rows) == 2


def test_the_fingerprint_never_changes():
    lines = (
        "2026-10-25\t1\tPT15M\n"
        "T0\tP01\tO1\tC1\tsell\tRO\t1\t20.000\t10.000\t262.22\tRON\twind\n"
        "T1\tP01\tO1\tC1\tsell\tRO\t1\t20.000\t10.000\t262.22\tRON\t"
    )
    (day,) = read(results({}, {"trade_id": "T0", "priority_type": "wind"}))
    assert day.fingerprint() == hashlib.sha256(lines.encode()).hexdigest()


def test_the_fingerprint_ignores_format_and_spelling():
    typed = RESULT | {"delivery_day": date(2026, 10, 25), "offered_mw": 20, "price": 262.22}
    forms = [
        results({}),
        results({"price": "262,220", "traded_mw": "10,0", "side": "Vânzare"}, separator=";"),
        saved(workbook(PZU=[typed.keys(), typed.values()])),
        as_xml(XML_ROW),
    ]
    assert len({read(form)[0].fingerprint() for form in forms}) == 1


def test_xml_goes_through_the_same_rules():
    assert problems(as_xml(XML_ROW, XML_ROW.replace('"10"', '"21"'))) == [
        "line 4, tradeId: T1 is already in line 3 with the same delivery_day",
        "line 4, tradedMw: 21.0 MW exceeds the 20.0 MW offered",
    ]


def test_lines_are_counted_in_a_long_xml_file():
    (day,) = read(as_xml("<!-- <Result/> -->", *[""] * 70_000, XML_ROW))
    assert day.rows[0].place == "line 70004"


def test_a_result_outside_any_day_is_rejected():
    assert "line 5" in places(as_xml(XML_ROW, "</Day>", XML_ROW).replace("\n</Day></", "</"))


@pytest.mark.parametrize(
    "data",
    [example("day-ahead-results"), results({"offer_code": "=1+1", "offered_mw": "12.125"})],
    ids=["example", "formula"],
)
def test_written_csv_reads_back_the_same(data):
    days = read(data)
    assert read(write_csv(days)) == days


def test_written_csv_has_the_contracts_columns():
    assert write_csv(read(results({"offer_code": "@x"}))).decode().splitlines() == [
        "delivery_day,version,trade_id,participant,offer_id,offer_code,side,zone,interval,"
        "resolution,offered_mw,traded_mw,price,currency,priority_type",
        "2026-10-25,1,T1,P01,O1,'@x,sell,RO,1,PT15M,20.0,10.0,262.22,RON,",
    ]
