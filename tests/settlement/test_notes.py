import csv
from decimal import Decimal

import pytest

from tests.banks import rates
from tests.settlement.stories import alerts, asked, closing, give, mails
from tests.sites import participant, table, trades

IN_EUROS = {"price_eur": "100.01", "price_ron": ""}


def nets(site, **equal):
    return {row["participant"]: row["net_ron"] for row in site.rows("intraday notes", **equal)}


def note_lines(site, code, day="2026-10-26", currency="RON"):
    (path,) = site.sent(f"participants/{code}/settlement-note_{day}_*_{currency}.csv")
    rows = csv.reader(path.read_text("utf-8-sig").splitlines())
    return [row for row in rows if row[2:3] in (["Vanzare"], ["Cumparare"])]


def vat_periods(site, *periods):
    with site.settings() as settings:
        names = "from", "to", "rate", "reverse_charge"
        settings["vat"]["periods"] = [dict(zip(names, each, strict=True)) for each in periods]


def test_the_example_gives_the_expected_nets_and_note_and_a_debit_for_each_debt(site, shared):
    site.take("t.csv", (shared / "examples/site/intraday-trades.csv").read_bytes())
    give(site, now="Mon 06:15")

    with (shared / "examples/expected/daily-nets.csv").open() as file:
        expected = list(csv.DictReader(file))
    assert [{name: row[name] for name in expected[0]} for row in site.rows("intraday notes")] == (
        sorted(expected, key=lambda row: row["delivery_day"])
    )
    (note,) = site.sent("participants/P02/settlement-note_2026-10-25_*_RON.csv")
    assert note.read_bytes() == (shared / "examples/expected/note.csv").read_bytes()
    assert {line[1] for line in note_lines(site, "P02", "2026-10-25", "EUR")} == {"EURO"}
    assert asked(site) == {
        f"D-{row['delivery_day'].replace('-', '')}-{row['participant']}-1-1": row["net_ron"][1:]
        for row in expected
        if row["net_ron"].startswith("-")
    }
    assert site.open_alerts() == []


def test_a_payer_is_paid_for_one_day_and_debited_for_the_next_and_never_netted(site):
    first = trades(("P02", "P01", "10", "500.00"), ("P01", "P02", "4", "600.00"))
    second = trades(("P02", "P01", "2", "-50.00"), ("P01", "P02", "1", "-30.00"), day="2026-10-27")
    give(site, first, second, closing("Tue", opening="9000.00"), now="Wed 07:00")
    assert {r: amount for r, amount in asked(site).items() if "P02" in r} == {
        "O-20261026-P02-1-1": "2096.00",
        "D-20261027-P02-1-1": "84.70",
    }


@pytest.mark.parametrize(
    ("reverse_charge", "expected"),
    [
        (True, {"P01": "--VV", "P02": "-VVV", "P04": "-V-V", "P05": "----", "P06": "----"}),
        (False, {"P01": "VVVV", "P02": "VVVV", "P04": "-V-V", "P05": "----", "P06": "----"}),
    ],
)
def test_vat_follows_the_status_the_side_and_the_sign_of_the_price(site, reverse_charge, expected):
    """The cells are: sells, buys, buys below zero, sells below zero."""
    vat_periods(site, ("2026-01-01", "2026-12-31", 19, reverse_charge))
    outside = participant("P06", vat_status="non-eu", country="RS", county="", tax_id="100000001")
    deals = [(code, code, "1", price) for code in expected for price in ("100.00", "-200.00")]
    give(site, table(outside), trades(*deals), now="Tue 07:00")

    values = "100.00", "-100.00", "200.00", "-200.00"
    for code, cells in expected.items():
        assert {line[6]: Decimal(line[7]) for line in note_lines(site, code)} == {
            value: Decimal(value) * Decimal("0.19") if cell == "V" else 0
            for value, cell in zip(values, cells, strict=True)
        }, code


def test_each_trade_is_rounded_by_itself_with_halves_away_from_zero(site):
    quarter = {"end": "2026-10-26T12:15+01:00"}
    deals = [("P06", "P02", "0.1", "100.20", quarter)] * 2 + [("P06", "P02", "0.5", "1.00")]
    give(site, trades(*deals, ("P06", "P02", "1", "0.00")), now="Tue 07:00")
    assert [(line[3], *line[6:]) for line in note_lines(site, "P02")] == [
        ("-0.025", "-2.51", "-0.53", "-3.04"),  # 2.505, and 21% of 2.51 is 0.5271
        ("-0.025", "-2.51", "-0.53", "-3.04"),
        ("-0.500", "-0.50", "-0.11", "-0.61"),  # 21% of 0.50 is 0.105
        ("-1.000", "0.00", "0.00", "0.00"),
    ]
    assert nets(site) == {"P02": "-6.69", "P06": "5.52"}


def test_a_whole_day_has_23_or_25_hours_when_the_clocks_change(site):
    spring = {"start": "2026-03-29T00:00+01:00", "end": "2026-03-30T00:00+02:00"}
    autumn = {"start": "2026-10-25T00:00+02:00", "end": "2026-10-26T00:00+01:00"}
    last_hour = {"start": "2026-10-26T00:00+02:00", "end": "2026-10-26T01:00+02:00"}
    deals = (("P06", "P01", "1", "10.00", times) for times in (spring, autumn, last_hour))
    give(site, trades(*deals), now="Mon 07:00")
    assert asked(site) == {"D-20260329-P01-1-1": "230.00", "D-20261025-P01-1-1": "260.00"}


def test_notes_go_from_a_quarter_past_six_and_by_mail_to_those_who_ask(site):
    asking = table(participant(mail_notes="yes"))
    give(site, asking, trades(("P06", "P01", "10", "100.00")), now="Tue 06:14")
    assert site.sent() == []

    give(site, now="Tue 06:15")
    (mail,) = mails(site, "P01")
    assert {a.get_filename(): a.get_payload(decode=True) for a in mail.iter_attachments()} == {
        path.name: path.read_bytes() for path in site.sent("participants/P01/*")
    }
    assert (len(site.sent("participants/*/*")), mails(site, "P06")) == (4, [])
    assert site.open_alerts() == []


def test_a_day_in_euros_waits_for_a_rate_from_the_week_before_it_and_holds_later_orders(site):
    unfit = rates({"2026-10-18": "4.0000", "2026-10-26": "6.0000"})
    monday = trades(("P06", "P01", "10", "1", IN_EUROS))
    tuesday = trades(("P06", "P01", "1", "7.00"), day="2026-10-27")
    give(site, unfit, monday, tuesday, closing("Tue", opening="9000.00"), now="Wed 07:00")
    assert "2026-10-26 waits" in alerts(site, "day-waiting")[0]
    assert asked(site) == {"D-20261027-P01-1-1": "7.00"}

    give(site, rates({"2026-10-22": "5.2000", "2026-10-23": "5.0912"}))
    # 100.01 × 5.0912 is 509.170912, and the price is rounded before the value.
    assert asked(site, "O") == {"O-20261026-P06-1-1": "5091.70", "O-20261027-P06-1-1": "7.00"}
    assert alerts(site, "day-waiting") == alerts(site, "rate-old") == []


def test_an_old_rate_is_used_with_an_alert_and_a_changed_one_leaves_the_notes(site):
    week_old = rates({"2026-10-19": "5.0000"})
    give(site, week_old, trades(("P06", "P01", "1", "1", IN_EUROS)), now="Tue 07:00")
    give(site, rates({"2026-10-19": "5.1000"}))
    assert site.open_alerts() == ["rate-old", "rate-changed"]
    assert asked(site) == {"D-20261026-P01-1-1": "500.05"}


def test_a_day_without_a_vat_period_waits_by_itself_and_check_warns(site):
    vat_periods(site, ("2026-01-01", "2026-10-25", 21, True))
    sunday = {"start": "2026-10-25T12:00+01:00", "end": "2026-10-25T13:00+01:00"}
    deals = ("P06", "P01", "1", "9.00", sunday), ("P06", "P01", "1", "100.00")
    give(site, trades(*deals), now="Tue 07:00")
    assert (len(alerts(site, "day-waiting")), list(asked(site))) == (1, ["D-20261025-P01-1-1"])
    checked = site("check")
    assert (checked.status, "No one VAT period covers" in checked.out + checked.err) == (0, True)

    vat_periods(
        site, ("2026-01-01", "2026-10-25", 21, True), ("2026-10-26", "2099-12-31", 21, False)
    )
    give(site)
    assert asked(site)["D-20261026-P01-1-1"] == "121.00"
    assert alerts(site, "day-waiting") == []


def test_check_warns_of_vat_periods_that_overlap_and_a_certificate_that_is_absent(site):
    vat_periods(site, ("2020-01-01", "2099-12-31", 21, True), ("2026-10-26", "2026-10-27", 5, True))
    with site.settings() as settings:
        settings["signing"] = {"certificate": "lost.p12"}
    checked = site("check")
    assert "Two VAT periods cover 2026-10-26" in checked.out + checked.err
    assert "lost.p12 cannot be read" in checked.out + checked.err


def test_an_unbalanced_day_goes_on_with_an_alert(site):
    give(site, trades(("P06", "P01", "1", "10.00"), ("P06", None, "2", "10.00")), now="Tue 07:00")
    (text,) = alerts(site, "day-unbalanced")
    assert "3.000 MWh were sold and 1.000 bought" in text
    assert "exceed its debits by 20.00 RON" in text
    assert asked(site) == {"D-20261026-P01-1-1": "10.00"}


def test_a_wrong_file_is_rejected_whole_and_one_with_a_stranger_waits(site):
    good = "P06", "P01", "1", "10.00"
    wrong, strange = (
        trades(good, ("P06", "P02", "-1", "10.00")),
        trades(good, ("P06", "P9", "1", "5")),
    )
    give(site, wrong, strange, now="Tue 07:00", status=1)
    assert site.column("messages", "state", kind="intraday-trades") == ["rejected", "waiting"]
    assert site.sent("participants/*/*") == site.sent("bank/*") == []


def test_a_missing_day_is_an_alert_until_it_is_declared_and_holds_no_later_day(debited):
    site, wednesday = debited, trades(("P06", "P01", "1", "30.00"), day="2026-10-28")
    give(site, wednesday, closing("Wed", opening="1030.00"), now="Thu 07:00")
    (text,) = alerts(site, "trades-missing")
    assert "2026-10-27" in text
    assert sorted(asked(site, "O")) == ["O-20261026-P06-1-1", "O-20261028-P06-1-1"]

    assert "not over" in site.decide("intraday", "no-trades", "2026-10-29", status=2).err
    assert "--correction" in site.decide("intraday", "no-trades", "2026-10-28", status=2).err
    site.decide("intraday", "no-trades", "2026-10-27")
    assert alerts(site, "trades-missing") == []

    give(site, trades(("P06", "P01", "1", "20.00"), day="2026-10-27"))
    assert asked(site)["D-20261027-P01-1-1"] == "20.00"
