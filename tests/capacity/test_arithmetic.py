from datetime import date
from decimal import Decimal
from fractions import Fraction
from itertools import permutations

import pytest
from hypothesis import given
from hypothesis import strategies as st

from gateway.calendar import utc_text
from gateway.capacity.clearing import Ask, clear
from gateway.capacity.interest import Receipt, interest, months_after
from gateway.capacity.matching import match
from gateway.capacity.sessions import Timetable
from gateway.capacity.settings import CapacitySettings
from gateway.capacity.shares import curtailed, fitted

PRICES = st.sampled_from([Decimal(price) for price in ("0.01", "1.50", "3.25", "7.00")])
ASKS = st.lists(st.builds(Ask, st.integers(1, 40), PRICES), max_size=12)
ATC = st.integers(0, 150)
HOLDINGS = st.lists(st.integers(0, 200), max_size=8)
TIMETABLE = Timetable(CapacitySettings())


@given(ATC, ASKS)
def test_all_that_can_be_allocated_is_and_never_more_than_the_atc(atc, asks):
    awards, _ = clear(atc, asks)
    assert sum(awards) == min(atc, sum(ask.megawatts for ask in asks))
    assert all(0 <= award <= ask.megawatts for ask, award in zip(asks, awards, strict=True))


@given(ATC, ASKS)
def test_no_bid_loses_to_a_lower_or_an_equal_later_one(atc, asks):
    awards, _ = clear(atc, asks)
    for one, other in permutations(range(len(asks)), 2):
        if awards[one] < asks[one].megawatts and awards[other]:
            assert (asks[other].price, -other) > (asks[one].price, -one)


@given(ATC, ASKS)
def test_the_price_is_zero_exactly_without_congestion_or_allocation(atc, asks):
    awards, price = clear(atc, asks)
    is_congested = sum(ask.megawatts for ask in asks) > atc
    assert (price == 0) == (not is_congested or not any(awards))
    winning = [ask.price for ask, award in zip(asks, awards, strict=True) if award]
    assert price == 0 or price == min(winning)


@given(HOLDINGS, st.integers(0, 600), st.integers(0, 900))
def test_a_curtailment_takes_the_same_share_of_all_rounded_down(held, earlier, remaining):
    share = min(Fraction(remaining, earlier + sum(held) or 1), 1)
    kept = curtailed(held, earlier_terms=earlier, remaining=remaining)
    assert all(0 <= mw * share - left < 1 for mw, left in zip(held, kept, strict=True))


@given(HOLDINGS, st.integers(0, 900))
def test_a_holders_schedules_use_all_that_is_left_to_it_and_none_grows(parts, limit):
    kept = fitted(parts, limit)
    assert sum(kept) == min(limit, sum(parts))
    assert all(left <= part for part, left in zip(parts, kept, strict=True))


@pytest.mark.parametrize(
    ("day", "hours"),
    [
        ("2026-10-26", "1-4 5-8 9-12 13-16 17-20 21-24"),
        ("2026-03-29", "1-3 4-7 8-11 12-15 16-19 20-23"),
        ("2026-10-25", "1-5 6-9 10-13 14-17 18-21 22-25"),
    ],
)
def test_sessions_have_the_hours_of_the_procedures_three_tables(day, hours):
    sessions = TIMETABLE.sessions(date.fromisoformat(day))
    assert [f"{each.first_hour}-{each.last_hour}" for each in sessions] == hours.split()


@pytest.mark.parametrize(
    ("day", "opens", "cut_off"),
    [
        (date(2026, 3, 29), "2026-03-28T22:00:00Z", "2026-03-29T01:15:00Z"),
        (date(2026, 10, 25), "2026-10-24T23:00:00Z", "2026-10-25T02:15:00Z"),
    ],
)
def test_gates_count_elapsed_hours_across_a_change_of_the_clocks(day, opens, cut_off):
    gates = TIMETABLE.gates(TIMETABLE.sessions(day)[1])
    assert (utc_text(gates.bids_from), utc_text(gates.cut_off)) == (opens, cut_off)


def test_of_matched_schedules_that_exceed_the_rights_the_later_falls():
    both = {("A", "X"): [40], ("B", "X"): [30], ("C", "X"): [20]}
    outcomes = match(both, both, allocated=[60], held=[60])
    assert [tuple(each) for each in outcomes.values()] == [
        ([0], "A27"),
        ([40], "A88"),
        ([20], "A88"),
    ]


def test_interest_follows_the_rate_and_what_was_unpaid_on_each_day():
    """36,500 for 2 days at 8.5% is 17.00. Then 7,300 for 1 day at 8.5% and 2 at 8%: 4.90."""
    receipts = [
        Receipt(date(2026, 11, 11), Decimal(29200)),
        Receipt(date(2026, 11, 14), Decimal(7300)),
    ]
    rates = {date(2024, 8, 8): Decimal("6.5"), date(2026, 11, 13): Decimal(6)}
    terms = {"reference_rates": rates, "points": Decimal(2), "year_days": 365}
    assert interest(Decimal(36500), date(2026, 11, 9), receipts, **terms) == Decimal("21.90")
    assert interest(Decimal(36500), date(2026, 11, 14), receipts, **terms) == 0


def test_a_month_after_a_day_that_the_next_month_lacks_is_its_last():
    assert months_after(date(2027, 1, 31), 1) == date(2027, 2, 28)
    assert months_after(date(2026, 12, 10), 1) == date(2027, 1, 10)
