import pytest

from gateway.app import Gateway
from gateway.errors import SettingsError
from gateway.site import Site
from tests.banks import entry, statement
from tests.sites import SATURDAY_NOON, payment, results, table, trades
from tests.stores import tamper

pytestmark = pytest.mark.sqlite_only

LISTINGS = "messages", "deliveries", "payments", "alerts", "obligations", "day-ahead days"


def test_a_site_moves_to_postgresql_whole_and_goes_on_there_alone(site, postgresql):
    site.drop("t.csv", trades(("P02", "P01", "10", "500.00"), day="2026-10-23"))
    site.drop("r.csv", results(("P01", "sell", 1, "10.0")))
    site.drop("s.xml", statement("2026-10-23", entry("7.00", text="Dobândă")))
    with site.blocked("bank"):
        site.take("a.csv", table(payment("A")), now=SATURDAY_NOON, status=1)
    before, url = [site.rows(name) for name in LISTINGS], postgresql.new_database()

    with Gateway(Site.load(site.folder / "config.toml")) as still_running:
        done = site("move", "--to", url)
        assert done.status == 0, done.err
        with pytest.raises(SettingsError, match="has moved"):
            still_running.do_duties()
    assert ":***@" in done.out
    assert "has moved" in site("run", "--once").err
    assert site("move", "--to", postgresql.new_database()).status == 2

    site.use_database(url)
    assert [site.rows(name) for name in LISTINGS] == before
    site.run("2026-10-26T08:00+02:00")
    assert len(site.sent("bank/*")) == 2
    assert site("verify").status == 0


def test_a_move_that_is_cut_off_leaves_no_two_stores_open_and_can_be_finished(site, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr("gateway.upkeep.moving.exists", lambda url: "gateway" in url.database[-10:])
        assert site("move", "--to", "sqlite:///new.db").status == 2
    for name in "new", "gateway":
        site.use_database(f"sqlite:///{name}.db")
        assert site("status").status == 2
    assert site("move", "--to", "sqlite:///new.db").status == 0
    site.use_database("sqlite:///new.db")
    assert site("verify").status == 0


def test_a_store_that_fails_verification_stays_where_it_is(site):
    tamper(site, "UPDATE events SET text = '' WHERE seq = 3")
    assert "has not been moved" in site("move", "--to", "sqlite:///new.db").err
    assert site("status").status == 0
