import csv
import io
from datetime import date
from decimal import Decimal

import openpyxl
import pytest

from gateway.calendar import Resolution
from gateway.formats.prices import PRICES, DayPrices
from gateway.formats.problems import Rejected
from gateway.formats.reading import File, recognise
from gateway.formats.results import RESULT_TABLE
from gateway.resources import SHIPPED, Resources

ROMANIA = "10YRO-TEL------P"
RESULTS = RESULT_TABLE.reader()
ROMANIAN = (
    "PIP si volum tranzactionat pentru ziua de livrare: {}\n\n"
    "Zona de tranzactionare,Interval,Pret de Inchidere a Pietei [lei/MWh],"
    "Volum Tranzactionat [MW]\n"
)
ENGLISH = (
    "Mcp and Traded Volume for delivery day: {}\n\n"
    "Trading Zone,Interval,Market Clearing Price (MCP) [Euro/MWh],Traded Volume [MW]\n"
)


def file(data):
    return File(data.encode() if isinstance(data, str) else data, Resources())


def reading(data):
    assert recognise(file(data), [RESULTS, PRICES]) is PRICES
    return PRICES.read(file(data))


def export(day="03/02/2026", count=24, top=ROMANIAN):
    return top.format(day) + "".join(f"Romania,{n},{n}.50,100.0\n" for n in range(1, count + 1))


def period(start, end, step, *points):
    written = "".join(
        f"<Point><position>{position}</position><price.amount>{price}</price.amount></Point>"
        for position, price in points
    )
    return f"""<Period><timeInterval><start>{start}:00Z</start><end>{end}:00Z</end></timeInterval>
        <resolution>{step}</resolution>{written}</Period>"""


def a44(*periods):
    return f"""<Publication_MarketDocument><mRID>P</mRID><type>A44</type><TimeSeries><mRID>1</mRID>
        <in_Domain.mRID>{ROMANIA}</in_Domain.mRID><currency_Unit.name>EUR</currency_Unit.name>
        <contract_MarketAgreement.type>A01</contract_MarketAgreement.type>
        <price_Measure_Unit.name>MWH</price_Measure_Unit.name><curveType>A03</curveType>
        {"".join(periods)}</TimeSeries></Publication_MarketDocument>"""


def two_hours(*points, step="PT60M"):
    return period("2026-01-14T23", "2026-01-15T01", step, *points)


def test_the_language_of_the_title_says_whether_the_day_or_the_month_comes_first():
    prices = {n: Decimal(f"{n}.50") for n in range(1, 25)}
    assert reading(export()).document == (
        DayPrices("opcom", None, date(2026, 2, 3), "RON", Resolution.HOUR, 1, prices),
    )
    assert reading(export(top=ENGLISH)).document == (
        DayPrices("opcom", None, date(2026, 3, 2), "EUR", Resolution.HOUR, 1, prices),
    )


@pytest.fixture
def long_day(shared):
    return (shared / "samples/opcom/pzu_2025-10-26_ro_100.csv").read_text()


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1250"])
def test_an_export_saved_again_by_a_romanian_spreadsheet_gives_the_same_figures(long_day, encoding):
    rows = ([*row, *[""] * (7 - len(row))] for row in csv.reader(long_day.splitlines()))
    text = "\r\n".join(map(";".join, rows)).replace(".", ",").replace(",00;", ";")
    summary = reading(text.replace("Pret", "Preţ").encode(encoding)).summary
    assert (summary["price_sum"], summary["volume_sum"]) == ("36564.11", "166028.3")


def test_an_export_saved_as_a_workbook_gives_the_same_figures(long_day):
    book, data = openpyxl.Workbook(), io.BytesIO()
    for row in csv.reader(long_day.splitlines()):
        book.active.append([Decimal(c) if c.lstrip("-")[:1].isdigit() else c for c in row])
    book.save(data)
    summary = reading(data.getvalue()).summary
    assert (summary["price_sum"], summary["volume_sum"]) == ("36564.11", "166028.3")


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (export("29/03/2026", 24), "has 23 hours, but the export goes on to interval 24"),
        (export("25/10/2026", 96), "100 quarter-hours, but the export lacks interval 97 and 3"),
        (export(count=0), "but no rows"),
        (export("03/29/2026"), "row 1: the title needs the delivery day, with the day first"),
        (export().split("\n", 1)[1], "the title that names the delivery day is missing"),
        (export().replace(",2,", ",1,"), "row 5, interval: 1 is already in row 4"),
        (export().replace(",7.50", ","), "row 10, price: it is empty"),
        (export().replace(",7.50", ",7,50"), "row 10: it has 5 cells instead of 4"),
        (export().replace("Romania,1,", "Ungaria,1,"), "row 4, zone: Ungaria is not one of"),
        (export().replace("lei/", "HUF/"), r"neither \[lei/MWh\] nor \[Euro/MWh\]"),
        ('"Interval","Pret mediu [lei/MWh]","Rezolutie"\n"1","5.00","PT60M"\n', "hourly averages"),
    ],
    ids=lambda value: "" if "\n" in value else value,
)
def test_an_export_that_is_not_a_whole_day_of_prices_is_rejected_with_the_reason(text, cause):
    with pytest.raises(Rejected, match=cause):
        reading(text)


def test_results_stay_results_even_beside_a_column_of_the_price_export():
    first, row = (SHIPPED / "examples/site/day-ahead-results.csv").read_text().splitlines()[:2]
    assert PRICES.match(file(f"{first}\n{row}\n")) == 0
    wider = f"{first},Market Clearing Price (MCP) [Euro/MWh]\n{row},5.00\n"
    assert recognise(file(wider), [PRICES, RESULTS]) is RESULTS


def test_gaps_take_the_price_before_them_and_a_position_past_its_period_is_left_out(shared):
    read = reading((shared / "samples/tso/prices_be_15m_gaps.xml").read_bytes())
    quarters, hours = read.document
    written = ["55.35", "40.32", "31.86", "28.71", *["44.22"] * 6, *["28.37"] * 10]
    assert quarters.prices == dict(enumerate(map(Decimal, written), 1))
    assert hours.prices == {6: Decimal("64.98"), 7: Decimal("64.98")}
    assert [note.cause for note in read.notes] == [
        "series 1 has position 3, but its period ends with 2"
    ]


def test_overlapping_series_are_kept_apart_by_resolution_and_sequence(shared):
    days = reading((shared / "samples/tso/prices_de_60m_15m_overlap.xml").read_bytes()).document
    assert [(d.delivery_day.day, d.resolution, d.sequence, len(d.prices)) for d in days] == [
        (6, "PT15M", 2, 96),
        (6, "PT60M", 1, 24),
        (7, "PT15M", 2, 96),
        (7, "PT60M", 1, 24),
    ]


@pytest.mark.parametrize(
    ("start", "end", "counts"),
    [("2026-03-28T23", "2026-03-30T22", [92, 96]), ("2026-10-24T22", "2026-10-26T23", [100, 96])],
)
def test_a_period_is_split_at_cet_midnight_across_a_clock_change(start, end, counts):
    days = reading(a44(period(start, end, "PT15M", (1, "-5"), (counts[0] + 1, "0")))).document
    assert [day.prices for day in days] == [
        dict.fromkeys(range(1, counts[0] + 1), -5),
        dict.fromkeys(range(1, counts[1] + 1), 0),
    ]


def test_under_curve_a01_a_gap_stays_a_gap_and_is_noted():
    read = reading(a44(two_hours((1, 5))).replace("A03", "A01"))
    assert read.document == (
        DayPrices("entsoe", ROMANIA, date(2026, 1, 15), "EUR", Resolution.HOUR, 1, {1: 5}),
    )
    assert [note.cause for note in read.notes] == ["series 1 lacks position 2 of 2"]


def test_half_hours_become_quarter_hours():
    (day,) = reading(a44(two_hours((1, 5), (2, 6), step="PT30M"))).document
    assert (day.resolution, list(day.prices.values())) == ("PT15M", [5] * 2 + [6] * 6)


def test_intraday_prices_are_never_taken_for_day_ahead_prices():
    read = reading(a44(two_hours((1, 5))).replace(">A01<", ">A07<"))
    assert read.document == ()
    assert "has the contract type A07, not day-ahead" in read.notes[0].cause


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (a44(two_hours((1, "5,5"))), "has the price '5,5', not a number"),
        (a44(two_hours((1, 5), (1, 6))), "repeats position 1"),
        (a44(two_hours((1, 5)), two_hours((1, 6))), "contradicts an earlier one"),
        (a44(two_hours((1, 5), step="PT45M")), "has the resolution 'PT45M'"),
        (a44().replace("EUR", ""), "has the currency ''"),
        (a44().replace(ROMANIA, ""), "names no area"),
        (a44().replace("MWH", "KWH"), "has prices per KWH"),
        (a44().replace("A44", "A25"), "a publication of type 'A25'"),
        (a44(period("2026-01-01T00", "2999-01-01T00", "PT15M", (1, 5))), "more than the limit"),
    ],
    ids=lambda value: "" if "\n" in value else value,
)
def test_a_publication_that_leaves_a_price_in_doubt_is_rejected(text, cause):
    with pytest.raises(Rejected, match=cause):
        reading(text)
