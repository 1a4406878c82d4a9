import hashlib
from datetime import UTC, date, datetime
from decimal import Decimal

import pytest

from gateway.formats.trades import Trade
from tests.formats.tables.files import places, problems, read, reading, saved, table, workbook

TRADE = {
    "trade_id": "T1",
    "version": "1",
    "participant": "P01",
    "side": "sell",
    "contract": "Q11",
    "start": "2026-10-23T02:30+02:00",
    "end": "2026-10-23T02:45+02:00",
    "quantity_mw": "0.2",
    "price_eur": "-14.53",
    "price_ron": "-73.98",
}


def trades(*changes, separator=","):
    rows = [TRADE | {"trade_id": f"T{n}"} | change for n, change in enumerate(changes, 1)]
    return table(rows, separator)


def during(start, end, **changes):
    return {"start": start, "end": end, **changes}


def utc(day, hour, minute=0):
    return datetime(2026, 10, day, hour, minute, tzinfo=UTC)


NEXT_DAY = during("2026-10-24T00:00+02:00", "2026-10-24T01:00+02:00")


def test_the_example_holds_three_days(shared):
    found = reading((shared / "examples/site/intraday-trades.csv").read_bytes())
    assert found.summary == {
        "rows": 96,
        "delivery_days": "2026-10-23 2026-10-24 2026-10-25",
        "versions": "1 1 1",
        "participants": "6",
    }
    # The example's ids hold their delivery day.
    for day in found.document:
        assert {trade.id[:7] for trade in day.trades} == {f"I{day.day:%y%m%d}"}


def test_a_row_is_a_trade_in_utc_and_its_price_may_be_negative():
    (day,) = read(trades({}))
    figures = Decimal("0.2"), Decimal("-14.53"), Decimal("-73.98")
    assert day.trades == (
        Trade("T1", "P01", "sell", "Q11", utc(23, 0, 30), utc(23, 0, 45), *figures),
    )
    assert day.trades[0].start.tzinfo is UTC


def test_the_price_in_lei_may_be_empty_or_absent():
    absent = {name: value for name, value in TRADE.items() if name != "price_ron"}
    assert read(table([absent])) == read(trades({"price_ron": ""}))
    assert read(table([absent]))[0].trades[0].price_ron is None


@pytest.mark.parametrize(
    ("start", "end", "day"),
    [
        ("2026-10-23T22:00Z", "2026-10-23T23:00Z", 24),
        ("2026-10-24T00:45+03:00", "2026-10-24T01:00+03:00", 23),
        ("2026-10-23T23:00+02:00", "2026-10-24T02:00+02:00", 23),
        ("2026-10-25T22:45Z", "2026-10-25T23:00Z", 25),
    ],
)
def test_a_trade_belongs_to_the_cet_day_of_its_start(start, end, day):
    assert read(trades(during(start, end)))[0].day == date(2026, 10, day)


def test_the_hour_that_comes_twice_lasts_an_hour():
    (trade,) = read(trades(during("2026-10-25T02:00+02:00", "2026-10-25T02:00+01:00")))[0].trades
    assert (trade.start, trade.end) == (utc(25, 0), utc(25, 1))


def test_days_come_in_order_each_at_its_own_version():
    days = read(trades(NEXT_DAY | {"version": "3"}, {}))
    assert [(day.day.day, day.version) for day in days] == [(23, 1), (24, 3)]


@pytest.mark.parametrize(
    "end",
    [
        "2026-10-24T00:00:00+02:00",
        "2026-10-24 00:00:00.000 +0200",
        "2026-10-23T24:00+02:00",
        "2026-10-23 22:00:00+00",
        "2026-10-23t22:00z",
        "2026-10-23 22:00 UTC",
        "20261023T220000Z",
        "2026-10-23T18:30-03:30",
        "24.10.2026 1:00+03:00",
    ],
)
def test_a_time_may_be_written_in_any_way_that_has_one_meaning(end):
    assert read(trades({"end": end}))[0].trades[0].end == utc(23, 22)


@pytest.mark.parametrize(
    "end",
    [
        "2026-10-24",
        "02:45+02:00",
        "2026-10-23T24:15+02:00",
        "2026-10-23T02:60+02:00",
        "2026-10-23T02:45:00.5+02:00",
        "2026-10-23T02:45+25:00",
        "2026-10-23 02:45 CET",
        "2026-10-32T02:45+02:00",
        "11/12/2026 02:45+01:00",
    ],
)
def test_anything_else_is_not_a_time(end):
    assert problems(trades({"end": end})) == [
        f"row 2, end: {end} is not a time in ISO 8601, such as 2026-10-25T02:15+01:00"
    ]


def test_a_time_without_an_offset_is_ambiguous():
    assert problems(trades({"start": "2026-10-23T02:30"})) == [
        "row 2, start: 2026-10-23T02:30 has no offset from UTC, so it is ambiguous when the "
        "clocks change; write it like 2026-10-25T02:15+01:00"
    ]


def test_a_spreadsheets_own_time_has_no_offset():
    row = TRADE | {"start": utc(23, 2, 30).replace(tzinfo=None)}
    (problem,) = problems(saved(workbook(Trades=[row.keys(), row.values()])))
    assert "has no offset from UTC" in problem
    assert "store it as text" in problem


def test_one_rejection_lists_every_problem_at_its_row():
    text = trades(
        {},
        {"end": "2026-10-23T00:30Z"},
        {"start": "2026-10-23T02:20+02:00", "end": "2026-10-23T02:45:30+02:00"},
        {"quantity_mw": "0"},
        {"quantity_mw": "-1"},
        {"version": "2"},
        {"price_eur": "14.531", "price_ron": "73.985"},
        {"trade_id": "T1", "participant": "P02"},
        {"start": "9999-12-31T23:45-14:00"},
    )
    assert problems(text) == [
        "row 3, end: 2026-10-23T02:30+02:00 is not after the start, 2026-10-23T02:30+02:00",
        "row 4, start: 2026-10-23T02:20+02:00 is not on a quarter-hour",
        "row 4, end: 2026-10-23T02:45:30+02:00 is not on a quarter-hour",
        "row 5, quantity_mw: 0 is not between 0.001 and 999999.999",
        "row 6, quantity_mw: -1 is negative; it must be between 0.001 and 999999.999",
        "row 7, version: 2 differs from 1 in row 2, for the same day 2026-10-23",
        "row 8, price_eur: 14.531 has more than 2 decimals, and the gateway never rounds",
        "row 8, price_ron: 73.985 has more than 2 decimals, and the gateway never rounds",
        "row 9, trade_id: T1 is already in row 2 with the same day and side",
        "row 10, start: 9999-12-31 is outside the years 2000 to 2099",
    ]


def test_an_id_may_serve_both_sides_and_come_again_on_another_day():
    other_side = {"trade_id": "T1", "side": "buy", "participant": "P02"}
    days = read(trades({}, other_side, NEXT_DAY | {"trade_id": "T1"}))
    assert [len(day.trades) for day in days] == [2, 1]
    assert places(trades({}, other_side, other_side)) == ["row 4, trade_id"]


def test_the_fingerprint_never_changes():
    text = (
        "2026-10-23\t1\n"
        "T1\tP01\tsell\tQ11\t2026-10-23T00:30:00Z\t2026-10-23T00:45:00Z\t0.200\t-14.53\t-73.98\n"
        "T2\tP01\tsell\tQ11\t2026-10-23T00:30:00Z\t2026-10-23T00:45:00Z\t0.200\t0.00\t"
    )
    (day,) = read(trades({}, {"price_eur": "-0", "price_ron": ""}))
    assert day.fingerprint == hashlib.sha256(text.encode()).hexdigest()


def test_the_fingerprint_is_the_same_however_the_day_is_saved():
    romanian = (
        "Cod tranzacție;Versiune;Participant;Sens;Produs;Început;Sfârșit;"
        "Cantitate (MW);Preț (EUR/MWh);Preț (lei/MWh)\n"
        "T2;1;p01;Vânzare;Q11;2026-10-23T00:30Z;2026-10-23T00:45Z;0,20;-14,53;-73,98\n"
        "T1;1;p01;Vânzare;Q11;2026-10-23T00:30Z;2026-10-23T00:45Z;0,20;-14,53;-73,98\n"
    )
    row = TRADE | {"version": 1, "quantity_mw": 0.2, "price_eur": -14.53, "price_ron": -73.98}
    sheet = [row.keys(), row.values(), (row | {"trade_id": "T2"}).values()]
    files = trades({}, {}, NEXT_DAY), romanian.encode("utf-16"), saved(workbook(Trades=sheet))
    assert len({read(file)[0].fingerprint for file in files}) == 1


def test_a_price_of_zero_is_not_a_missing_price():
    zero, missing = (read(trades({"price_ron": price}))[0] for price in ("0", ""))
    assert zero.fingerprint != missing.fingerprint


def test_a_quantity_without_its_unit_is_not_taken_for_megawatts():
    (problem,) = problems(trades({}).replace("quantity_mw", "quantity"))
    assert "nearly the header of intraday-trades, but it lacks: quantity_mw" in problem
