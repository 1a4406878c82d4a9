"""The schedules that we write for the TSO, in both styles."""

from dataclasses import replace
from datetime import UTC, date, datetime
from decimal import Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st
from lxml import etree

from gateway.formats.problems import Rejected
from gateway.formats.reading import File
from gateway.formats.schedule import SCHEDULES, Schedule, Series, TsoProfile, write_schedule
from gateway.resources import Resources
from tests.official import assert_valid

OPERATOR, BUYER = "99XOPERATOR----R", "99XBUYER-------W"
SERIES = Series("B1-BUY", 1, BUYER, OPERATOR, (Decimal("12.5"),) * 96)
SCHEDULE = Schedule("PN-20260115-RO", 2, date(2026, 1, 15), (SERIES,))

both_styles = pytest.mark.parametrize("style", ["ess", "cim"])


def write(schedule, style, **profile):
    created = datetime(2026, 1, 14, 12, 30, tzinfo=UTC)
    tso = TsoProfile(style, **profile)
    return write_schedule(schedule, sender=OPERATOR, created=created, profile=tso)


def with_series(**changes):
    return replace(SCHEDULE, series=(replace(SERIES, **changes),))


def values(data, *names):
    elements = etree.fromstring(data).iter(*(f"{{*}}{name}" for name in names))
    return [element.get("v") or element.text for element in elements]


@both_styles
@pytest.mark.parametrize(
    ("day", "quarters", "interval"),
    [
        (date(2026, 1, 15), 96, "2026-01-14T23:00Z/2026-01-15T23:00Z"),
        (date(2026, 3, 29), 92, "2026-03-28T23:00Z/2026-03-29T22:00Z"),
        (date(2026, 7, 1), 96, "2026-06-30T22:00Z/2026-07-01T22:00Z"),
        (date(2026, 10, 25), 100, "2026-10-24T22:00Z/2026-10-25T23:00Z"),
    ],
)
def test_every_length_of_day_is_written_whole(shared, style, day, quarters, interval):
    quantities = tuple(map(Decimal, range(quarters)))
    schedule = replace(with_series(quantities=quantities), delivery_day=day)
    data = write(schedule, style)
    assert_valid(shared, data)
    bounds = values(data, "ScheduleTimeInterval", "TimeInterval", "start", "end")
    assert "/".join(bounds) == f"{interval}/{interval}"
    assert values(data, "Pos", "position") == [str(n + 1) for n in range(quarters)]
    assert values(data, "Qty", "quantity") == [f"{n}.000" for n in range(quarters)]
    assert SCHEDULES.read(File(data, Resources())).document.schedule == schedule


@both_styles
def test_a_day_without_trades_is_a_valid_schedule(shared, style):
    assert_valid(shared, write(replace(SCHEDULE, series=()), style))


@both_styles
def test_the_buyer_is_the_in_party_and_the_profile_gives_the_codes(style):
    data = write(SCHEDULE, style, sender_role="A11", aggregation="A01")
    assert values(data, "InParty", "in_MarketParticipant.mRID") == [BUYER]
    assert values(data, "OutParty", "out_MarketParticipant.mRID") == [OPERATOR]
    assert values(data, "SenderRole", "sender_MarketParticipant.marketRole.type") == ["A11"]
    assert values(data, "ObjectAggregation", "objectAggregation") == ["A01"]
    assert values(data, "BusinessType", "businessType") == ["A02"]
    assert values(data, "Domain", "domain.mRID") == ["10YRO-TEL------P"]
    receiver = values(data, "ReceiverIdentification", "receiver_MarketParticipant.mRID")
    assert receiver == ["10XRO-TEL------2"]


@both_styles
def test_zero_has_no_sign(style):
    data = write(with_series(quantities=(Decimal("-0.0"),) * 96), style)
    assert set(values(data, "Qty", "quantity")) == {"0.000"}


@both_styles
@given(
    series_id=st.text("Aș1-&<>\"'", min_size=1, max_size=35),
    quantities=st.lists(st.decimals(0, 10**5, places=3), min_size=4, max_size=4),
)
def test_what_was_written_reads_back_the_same(style, series_id, quantities):
    schedule = with_series(id=series_id, quantities=tuple(quantities * 24))
    assert SCHEDULES.read(File(write(schedule, style), Resources())).document.schedule == schedule


@both_styles
@pytest.mark.parametrize(
    ("schedule", "cause"),
    [
        (with_series(quantities=(Decimal(1),) * 100), "2026-01-15 has 96 quarter-hours"),
        (with_series(quantities=(Decimal("-1"),) * 96), "negative quantity -1.000"),
        (with_series(quantities=(Decimal("0.0005"),) * 96), "three decimals cannot hold"),
        (with_series(in_party="99XBUYER-------X"), "check digits of 99XBUYER-------X"),
        (with_series(version=3), "version 3, above the schedule's 2"),
        (with_series(id="B1 "), "blank at one end"),
        (with_series(id="B" * 61), "length"),
        (replace(SCHEDULE, series=(SERIES, SERIES)), "id of an earlier series"),
        (replace(SCHEDULE, version=1000), "'1000'"),
    ],
)
def test_a_schedule_that_the_tso_would_refuse_is_never_written(style, schedule, cause):
    with pytest.raises(Rejected) as rejected:
        write(schedule, style)
    [problem] = rejected.value.problems
    assert problem.place == "schedule PN-20260115-RO"
    assert cause in problem.cause
