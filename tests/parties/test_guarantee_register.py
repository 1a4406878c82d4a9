from tests.settlement.stories import alerts, guarantees
from tests.sites import participant, table


def test_a_later_row_replaces_a_guarantee_but_cannot_give_it_to_another(site):
    site.take("a.csv", guarantees({}))
    assert site.take("b.csv", guarantees({}))["state"] == "duplicate"
    site.take("c.csv", guarantees({"guarantee": "g1", "amount": "70.00"}))
    stolen = site.take("d.csv", guarantees({"participant": "P02"}), status=1)
    assert "G1 is the code of a letter of P01" in stolen["reason"]
    assert site.column("guarantees list", "amount") == ["70.00"]


def test_a_file_that_has_waited_does_not_undo_a_row_that_a_later_one_repeats(site):
    site.take("a.csv", guarantees({}))
    waiting = site.take("b.csv", guarantees({"amount": "1.00"}, {"participant": "P07"}))
    assert "no participant P07" in waiting["reason"]
    site.take("c.csv", guarantees({}, {"guarantee": "G3"}))
    site.take("p.csv", table(participant() | {"participant": "P07"}))
    rows = site.rows("guarantees list")
    assert {row["guarantee"]: row["amount"] for row in rows} == dict.fromkeys(
        ["G1", "G2", "G3"], "5000.00"
    )


def test_an_alert_comes_thirty_days_before_expiry_and_stays_until_there_is_a_successor(site):
    """G2 has stood beside G1 all year, and so makes up for nothing."""
    site.take("a.csv", guarantees({"valid_to": "2026-11-23"}, {}))
    assert alerts(site, "guarantee-expiring") == []
    site.run("2026-10-24T09:00+03:00")
    (text,) = alerts(site, "guarantee-expiring")
    assert "G1 of P01, for 5000.00 RON, expires on 2026-11-23" in text

    site.take("b.csv", guarantees({"guarantee": "G3", "valid_from": "2026-11-24"}))
    assert alerts(site, "guarantee-expiring") == []
