"""The arithmetic, against sums worked out another way: in whole kW, with fractions."""

from datetime import UTC, date, datetime
from decimal import Decimal
from fractions import Fraction

from hypothesis import given, settings
from hypothesis import strategies as st

from gateway.dayahead import positions, transfer_tables
from gateway.dayahead.edition import Edition
from gateway.formats.parties import BRPS, PARTICIPANTS
from gateway.formats.reading import File
from gateway.formats.results import RESULTS
from gateway.formats.schedule import TsoProfile
from gateway.resources import Resources
from tests.sites import example, plain_xml, results

OPERATOR = "99XOPERATOR----R"
HOURS = {date(2027, 3, 28): 23, date(2027, 1, 15): 24, date(2026, 10, 25): 25}


def read(reader, text):
    return reader.read(File(text.encode(), Resources())).document


ALL_BRPS = {brp.code: brp for brp in read(BRPS, example("brps.csv"))}
MEMBERS = {each.code: each for each in read(PARTICIPANTS, example("participants.csv"))[:6]}


@st.composite
def days(draw):
    """A day's results, and its trades as (participant, quarter-hour, kW sold)."""
    day, quarters = draw(st.sampled_from(list(HOURS))), draw(st.sampled_from([1, 4]))
    last = HOURS[day] * 4 // quarters
    offer = st.tuples(
        st.sampled_from(list(MEMBERS)),
        st.sampled_from(["sell", "buy"]),
        st.integers(1, last) | st.integers(last - 4, last),
        st.integers(0, 99_000),
    )
    offers = draw(st.lists(offer, min_size=1, max_size=30))
    rows = [(who, side, interval, Decimal(kw).scaleb(-3)) for who, side, interval, kw in offers]
    (parsed,) = read(RESULTS, results(*rows, day=day, resolution=f"PT{15 * quarters}M"))
    return parsed, [
        (who, (interval - 1) * quarters + step, kw if side == "sell" else -kw)
        for who, side, interval, kw in offers
        for step in range(quarters)
    ]


@settings(max_examples=60)
@given(days())
def test_a_net_position_is_the_members_trades_in_the_notification_and_in_the_schedule(day):
    parsed, trades = day
    edition = Edition(parsed, datetime(2026, 1, 1, tzinfo=UTC), MEMBERS, ALL_BRPS, {})
    schedule = plain_xml(edition.schedule("RO", OPERATOR, TsoProfile(), None).content)
    quarters, step = HOURS[parsed.delivery_day] * 4, parsed.resolution.quarters

    for notification in edition.notifications():
        brp = ALL_BRPS[notification.party]
        expected, notified, scheduled = ([0] * quarters for _ in range(3))
        for who, quarter, kw in trades:
            expected[quarter] += kw * (MEMBERS[who].brp == brp.code)
        for net in plain_xml(notification.content).iter("Net"):
            kw = Fraction(net.get("quantity")) * (1000 if net.get("side") == "sell" else -1000)
            first = (int(net.get("interval")) - 1) * step
            notified[first : first + step] = [kw] * step
        for side, sign in ("OutParty", 1000), ("InParty", -1000):
            for quarter, mw in enumerate(schedule.xpath(f"*[{side}/@v='{brp.eic}']//Qty/@v")):
                scheduled[quarter] += sign * Fraction(mw)
        assert notified == scheduled == expected


@given(days(), st.dictionaries(st.sampled_from(list(MEMBERS)), st.sampled_from(list(ALL_BRPS))))
def test_a_transfer_only_moves_energy_between_brps(day, moves):
    parsed, trades = day
    sold = positions.last_hour(parsed, "RO")
    before = {code: member.brp for code, member in MEMBERS.items()}
    sent = transfer_tables.net_by_brp(sold, before)
    modified = transfer_tables.net_by_brp(sold, before | moves)
    assert sum(sent.values()) == sum(modified.values())

    last_hour = [trade for trade in trades if trade[1] >= HOURS[parsed.delivery_day] * 4 - 4]
    rows = transfer_tables.table_1(list(ALL_BRPS.values()), sent, modified)
    for code, row in zip(ALL_BRPS, rows, strict=True):
        for brp_of, sell, buy in (
            (before, row.sent_sell, row.sent_buy),
            (before | moves, row.modified_sell, row.modified_buy),
        ):
            mwh = sum(Fraction(kw, 4000) for who, _, kw in last_hour if brp_of[who] == code)
            tenths = int(abs(mwh) * 10 + Fraction(1, 2))
            assert (sell * 10, buy * 10) == ((tenths, 0) if mwh > 0 else (0, tenths))
