import csv
from decimal import Decimal

import pytest

from tests.official import assert_valid
from tests.sites import EXAMPLES, ROOT, SATURDAY_NOON, participant, results, table

OPERATOR, B1, B2, B3 = (
    "99XOPERATOR----R",
    "99XBRP1--------V",
    "99XBRP2--------L",
    "99XBRP3--------B",
)


def rows_of(path):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def expected_net_sales():
    rows = rows_of(ROOT / "examples/expected/net-positions.csv")
    return {(row["brp"], int(row["interval"])): Decimal(row["net_sale_mw"]) for row in rows}


def series(schedule):
    """(seller, buyer) -> (version, MW in each quarter-hour)."""
    return {
        (each.find("OutParty").get("v"), each.find("InParty").get("v")): (
            int(each.find("SendersTimeSeriesVersion").get("v")),
            [Decimal(quantity.get("v")) for quantity in each.iter("Qty")],
        )
        for each in schedule.iter("ScheduleTimeSeries")
    }


@pytest.fixture
def example_day(site):
    site.take("day-ahead-results.csv", now=SATURDAY_NOON)
    return site


def test_the_notifications_hold_the_expected_net_positions(example_day):
    found = {
        (brp, int(net.get("interval"))): Decimal(net.get("quantity"))
        * {"sell": 1, "buy": -1}[net.get("side")]
        for brp in ("B1", "B2", "B3")
        for net in example_day.xml(f"brps/{brp}/*").iter("Net")
    }
    assert found == expected_net_sales()


def test_the_schedule_holds_the_expected_net_positions(example_day):
    sent, expected = series(example_day.xml("tso/*")), expected_net_sales()
    assert len(sent) == 6
    for brp, eic in ("B1", B1), ("B2", B2), ("B3", B3):
        net = [expected.get((brp, quarter), 0) for quarter in range(1, 101)]
        assert sent[eic, OPERATOR] == (1, [max(mw, 0) for mw in net])
        assert sent[OPERATOR, eic] == (1, [max(-mw, 0) for mw in net])


def test_a_participant_gets_every_row_of_its_own_and_no_other(example_day):
    offers = [r for r in rows_of(EXAMPLES / "day-ahead-results.csv") if r["participant"] == "P02"]
    confirmations = example_day.xml("participants/P02/*.xml")
    assert dict(confirmations.attrib) == {
        "deliveryDay": "2026-10-25",
        "version": "1",
        "resolution": "PT15M",
        "participant": "P02",
        "name": "Țesătoria Șantier & Fiii 2 SRL",
        "issued": "2026-10-24T10:50:00Z",
    }
    assert [dict(each.attrib) for each in confirmations] == [
        {
            "code": row["trade_id"],
            "offerId": row["offer_id"],
            "offerCode": row["offer_code"],
            "side": row["side"],
            "zone": "RO",
            "interval": row["interval"],
            "offered": row["offered_mw"],
            "traded": row["traded_mw"],
            "price": row["price"],
            "currency": "RON",
            "contestation": "none",
        }
        for row in offers
    ]
    (as_csv,) = example_day.sent("participants/P02/*.csv")
    assert [(row["code"], row["traded"], row["price"]) for row in rows_of(as_csv)] == [
        (row["trade_id"], row["traded_mw"], row["price"]) for row in offers
    ]


def test_the_settlement_operator_gets_what_traded_without_prices(example_day):
    traded = [r for r in rows_of(EXAMPLES / "day-ahead-results.csv") if Decimal(r["traded_mw"])]
    everything = example_day.xml("settlement/settlement-*")
    priority = example_day.xml("settlement/priority-*")
    assert [each.get("code") for each in everything] == [row["trade_id"] for row in traded]
    assert not everything.xpath("//@price")
    assert [(each.get("code"), each.get("priorityType")) for each in priority] == [
        (row["trade_id"], "renewable") for row in traded if row["priority_type"]
    ]
    assert len(example_day.sent("settlement/physical-notification*")) == 3


@pytest.mark.parametrize(
    ("day", "resolution", "last", "quarters", "span"),
    [
        ("2027-03-28", "PT15M", 92, 92, "2027-03-27T23:00Z/2027-03-28T22:00Z"),
        ("2027-03-28", "PT60M", 23, 92, "2027-03-27T23:00Z/2027-03-28T22:00Z"),
        ("2027-01-15", "PT60M", 24, 96, "2027-01-14T23:00Z/2027-01-15T23:00Z"),
        ("2026-10-25", "PT60M", 25, 100, "2026-10-24T22:00Z/2026-10-25T23:00Z"),
        ("2026-10-25", "PT15M", 100, 100, "2026-10-24T22:00Z/2026-10-25T23:00Z"),
    ],
)
def test_the_last_interval_of_any_day_lands_in_its_last_quarters(
    site, shared, day, resolution, last, quarters, span
):
    site.take("r.csv", results(("P01", "sell", last, "7.5"), day=day, resolution=resolution))

    filled = 4 if resolution == "PT60M" else 1
    schedule = site.xml("tso/*")
    assert schedule.find("ScheduleTimeInterval").get("v") == span
    assert (
        series(schedule)[B1, OPERATOR][1] == [0] * (quarters - filled) + [Decimal("7.5")] * filled
    )
    assert_valid(shared, site.sent("tso/*")[0].read_bytes())


def test_the_schedule_is_cim_by_setting(site, shared):
    with site.settings() as settings:
        settings["tso"]["style"] = "cim"
    site.take("day-ahead-results.csv")
    assert site.xml("tso/*").tag == "Schedule_MarketDocument"
    assert_valid(shared, site.sent("tso/*")[0].read_bytes())


def test_members_that_cancel_out_leave_trades_and_no_net(site):
    site.take("r.csv", results(("P01", "sell", 1, "10.0"), ("P04", "buy", 1, "10.0")))
    assert [each.tag for each in site.xml("brps/B1/*")] == ["Trade", "Trade"]


def test_an_offer_that_did_not_trade_is_confirmed_and_notified_to_nobody(site):
    site.take("r.csv", results(("P01", "sell", 1, "10.0"), ("P03", "buy", 1, "0")))
    assert site.xml("participants/P03/*.xml")[0].get("traded") == "0.0"
    assert [path.parent.name for path in site.sent("brps/*/*")] == ["B1"]
    assert site.sent("settlement/priority*") == []


def test_a_border_zone_is_notified_to_the_brp_and_kept_out_of_the_schedule(site):
    site.take(
        "r.csv", results(("P01", "sell", 1, "4.0"), ("P01", "sell", 1, "9.0", {"zone": "HU"}))
    )
    nets = site.xml("brps/B1/*").iter("Net")
    assert {net.get("zone"): net.get("quantity") for net in nets} == {"RO": "4.0", "HU": "9.0"}
    assert sum(series(site.xml("tso/*"))[B1, OPERATOR][1]) == 4


def test_membership_is_that_of_the_delivery_date(site):
    site.take("a.csv", results(("P02", "buy", 1, "5.0"), day="2026-10-25"))
    site.take("b.csv", results(("P02", "buy", 1, "5.0"), day="2026-10-26"))
    assert [path.name for path in site.sent("brps/*/*")] == [
        "physical-notification_2026-10-26_B1_v1.xml",
        "physical-notification_2026-10-25_B2_v1.xml",
    ]


def test_a_correction_reissues_everything_and_zeroes_what_is_gone(site, shared):
    stays = "P01", "sell", 1, "10.0"
    goes = "P03", "sell", 2, "3.0", {"priority_type": "wind"}
    site.take("v1.csv", results(stays, goes))
    site.take("v2.csv", results(stays, ("P02", "buy", 1, "6.0"), version=2))

    for dropped_out in "participants/P03/*v2.xml", "brps/B3/*v2.xml", "settlement/priority*v2.xml":
        assert len(site.xml(dropped_out)) == 0
    first, second = site.xml("tso/*v1.xml"), site.xml("tso/*v2.xml")
    assert second.find("MessageIdentification").attrib == first.find("MessageIdentification").attrib
    assert {key: (version, sum(mw)) for key, (version, mw) in series(second).items()} == {
        (B1, OPERATOR): (1, 10),
        (OPERATOR, B1): (1, 0),
        (B3, OPERATOR): (2, 0),
        (OPERATOR, B3): (1, 0),
        (B2, OPERATOR): (2, 0),
        (OPERATOR, B2): (2, 6),
    }
    assert_valid(shared, site.sent("tso/*v2.xml")[0].read_bytes())


def test_a_day_is_known_by_its_version_and_content_not_by_its_file(site):
    day = results(("P01", "sell", 1, "10.0"), version=2)
    site.take("first.csv", day)
    sent = site.sent()

    again = site.take("again.csv", day.replace(",", ";").replace(".0", ",0"))
    other = site.take("other.csv", results(("P01", "sell", 1, "11.0"), version=2), status=1)
    older = site.take("older.csv", results(("P01", "sell", 1, "10.0"), version=1), status=1)

    assert again["state"] == "duplicate"
    assert (other["state"], older["state"]) == ("rejected", "rejected")
    assert "conflict" in other["reason"]
    assert "stale" in older["reason"]
    assert [path for path in site.sent() if path.suffix != ".eml"] == sent


def test_a_file_of_two_days_is_accepted_whole_or_not_at_all(site):
    site.take("a.csv", results(("P01", "sell", 1, "1.0"), day="2026-10-26"))
    conflicting = results(("P01", "sell", 1, "2.0"), day="2026-10-26").partition("\n")[2]
    site.take("b.csv", results(("P01", "sell", 1, "1.0")) + conflicting, status=1)
    assert site.sent("tso/*2026-10-25*") == []


def test_results_wait_for_an_unknown_participant_and_go_on_when_it_comes(site):
    waiting = site.take("r.csv", results(("P01", "sell", 1, "5.0"), ("P07", "buy", 1, "5.0")))
    assert waiting["state"] == "waiting"
    assert "P07" in waiting["reason"]
    assert site.sent("participants/**/*") == []
    assert site.open_alerts() == ["file-waiting"]

    site.take("new.csv", table(participant("P06", participant="P07")))
    assert site.column("messages", "state", name="r.csv") == ["accepted"]
    assert len(site.sent("participants/*/*")) == 4
    assert site.open_alerts() == []


def test_a_change_of_brp_loaded_after_its_day_is_an_alert_until_the_day_is_issued_again(site):
    site.take("r.csv", results(("P01", "sell", 1, "5.0")), now=SATURDAY_NOON)
    site.take("p.csv", table(participant(valid_from="2026-10-25", brp="B3")))
    assert site.open_alerts() == ["membership-changed"]
    site.take("r.csv", results(("P01", "sell", 1, "5.0"), version=2))
    assert (len(site.xml("brps/B1/*v2.xml")), len(site.xml("brps/B3/*v2.xml"))) == (0, 2)
    assert site.open_alerts() == []
