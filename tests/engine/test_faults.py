"""The machine, the database or our own code fails."""

from contextlib import contextmanager
from datetime import UTC, datetime

import pytest
from sqlalchemy import Engine, event

from gateway.app import Gateway
from gateway.dayahead.contestations import Contestations
from gateway.engine.parcels import Packer
from gateway.engine.procedure import MustWait
from gateway.site import Site
from tests.sites import SATURDAY_NOON, contestation, payment, results, table, trades
from tests.stores import connected, on_postgresql


def broken(*_, **__):
    raise KeyError("injected")


def try_a_pass(site):
    return site("run", "--once", "--now", site.now)


@contextmanager
def room_for(site, pages):
    """SQLite then fails just as it does on a full disk."""
    with connected(site.database) as connection:
        most = connection.exec_driver_sql("PRAGMA page_count").scalar() + pages

    def limit(connection, _):
        connection.execute(f"PRAGMA max_page_count = {most}")

    event.listen(Engine, "connect", limit)
    try:
        yield
    finally:
        event.remove(Engine, "connect", limit)


@pytest.mark.sqlite_only
def test_a_full_disk_rejects_no_file_and_leaves_no_half_decision(site):
    site.drop("payment-list.csv")
    site.drop("trades.csv", trades(("P02", "P01", "10", "500.00"), day="2026-10-25"))
    site.now, failures = "2026-10-26T08:00+02:00", 0
    for pages in 0, 2, 4, 8, 2:
        with room_for(site, pages):
            done = try_a_pass(site)
        failures += "disk is full" in done.out + done.err
        assert "unexpected error" not in done.out + done.err
        assert site("verify").status == 0
    site.run()

    assert failures >= 3
    assert set(site.column("messages", "state", direction="in")) == {"accepted"}
    assert len(site.rows("payments", state="issued")) == 7
    assert len(site.sent("bank/*")) == len(site.rows("deliveries", destination="bank"))
    assert site.sent("**/.*") == []


@pytest.mark.sqlite_only
def test_a_disk_that_fills_during_a_duty_undoes_the_whole_transaction(site, monkeypatch):
    def fill_the_disk(self, tx):
        tx.set_fact("ballast", "x" * 1_000_000)

    site.take("t.csv", trades(("P02", "P01", "10", "500.00"), day="2026-10-23"), now=SATURDAY_NOON)
    site.now = "2026-10-26T08:00+02:00"
    with room_for(site, 20), monkeypatch.context() as patch:
        patch.setattr("gateway.settlement.calls.Calls.renew_calls", fill_the_disk)
        assert "disk is full" in try_a_pass(site).err
    assert site.rows("events", action="payment-issued") == site.rows("payments", state="issued")
    site.run()
    assert len(site.sent("bank/*")) == len(site.rows("events", action="payment-issued")) == 1


@pytest.mark.both_stores
def test_a_locked_database_leaves_the_file_at_its_source_and_can_be_read(site, monkeypatch):
    monkeypatch.setattr("gateway.engine.databases._PATIENCE_SECONDS", 0.05)
    site.drop("a.csv", table(payment("A")))
    with Gateway(Site.load(site.folder / "config.toml")) as other, other.store.write():
        done = site("run", "--once")
        assert (done.status, "The database has failed" in done.err) == (1, True)
        assert (site.folder / "inbox/a.csv").exists()
        assert site("status").status == 0
    site.run()
    assert len(site.sent("bank/*")) == 1


def test_a_clock_set_back_repeats_nothing_and_ends_the_back_offs(site, monkeypatch):
    def tick(hour):
        monkeypatch.setattr(Gateway, "_clock", lambda _: datetime(2026, 10, 26, hour, tzinfo=UTC))
        with Gateway(Site.load(site.folder / "config.toml")) as gateway:
            gateway.do_duties()
            dispatch = gateway.dispatch(despite_back_off=False)
            dispatch.drain()
            dispatch.close()

    site.take("t.csv", trades(("P02", "P01", "10", "500.00"), day="2026-10-23"), now=SATURDAY_NOON)
    with site.blocked("bank"):
        tick(12)
    tick(8)
    assert "clock-set-back" in site.open_alerts()
    assert len(site.sent("bank/*")) == 1
    tick(12)
    assert len(site.sent("bank/*")) == len(site.rows("payments", type="debit")) == 1


@on_postgresql
def test_after_a_week_of_downtime_each_day_is_settled_once_and_what_is_missing_is_named(site):
    def drop(day):
        site.drop(f"{day}.csv", trades(("P02", "P01", "1", "500.00"), day=f"2026-10-{day}"))

    drop(22)
    site.run()
    for day in 23, 24, 25, 26, 28, 29:
        drop(day)
    site.run("2026-10-30T09:00+02:00")
    site.run()

    debits = site.rows("payments", type="debit")
    assert [row["delivery_day"][-2:] for row in debits] == [
        "22",
        "23",
        "24",
        "25",
        "26",
        "28",
        "29",
    ]
    assert {row["date"] for row in debits[1:]} == {"2026-11-02"}
    assert len(site.sent("bank/pain.008*")) == 7
    (missing,) = site.column("alerts", "text", code="trades-missing")
    assert "2026-10-27" in missing
    assert "done-late" in site.open_alerts()


@pytest.mark.both_stores
def test_a_file_that_breaks_its_batch_is_set_aside_and_the_others_go_on(site, monkeypatch):
    monkeypatch.setattr("gateway.dayahead.answers.Answers.refuse", broken)
    site.drop("a.csv", table(payment("A")))
    site.drop("b.csv", table(contestation()))
    site.drop("c.csv", table(payment("C")))
    assert try_a_pass(site).status == 1

    assert site.column("messages", "state", direction="in")[2:] == [
        "accepted",
        "rejected",
        "accepted",
    ]
    assert "through no fault of its own" in site.column("messages", "reason", name="b.csv")[0]
    assert site.open_alerts() == ["file-rejected"]
    assert len(site.sent("bank/*")) == 2


def test_a_ready_made_file_that_cannot_be_routed_leaves_no_payment_behind(site, monkeypatch):
    (site.folder / "a.csv").write_text(table(payment("A")))
    site.drop("a.xml", site("convert", "a.csv", "--to", "pain.008").raw)
    with monkeypatch.context() as patch:
        patch.setattr(
            "gateway.engine.routing.Router.main_destination", lambda _, k: {"alert": None}[k]
        )
        assert try_a_pass(site).status == 1
    assert site.column("messages", "state", name="a.xml") == ["rejected"]
    assert site.rows("payments") == []


def test_a_document_that_cannot_be_packed_fails_alone(site, monkeypatch):
    real = Packer.parcel
    monkeypatch.setattr(
        Packer, "parcel", lambda *a: broken() if a[2].id == 1 and a[3:] else real(*a)
    )
    site.drop("a.csv", table(payment("A")))
    site.drop("b.csv", table(payment("B")))
    assert try_a_pass(site).status == 1
    assert site.column("deliveries", "state", destination="bank") == ["failed", "delivered"]
    assert site.open_alerts() == ["delivery-failed"]


def test_a_review_that_fails_is_mailed_and_stops_no_delivery(site, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr("gateway.engine.obligations.review", broken)
        site.drop("a.csv", table(payment("A")))
        assert try_a_pass(site).status == 1
    assert len(site.sent("bank/*")) == len(site.sent("mail/*review-failed*")) == 1
    site.run()
    assert site.open_alerts() == []


def test_a_partys_file_that_has_waited_still_speaks_for_that_party_alone(site, monkeypatch):
    def lack(*_):
        raise MustWait("the register lacks something")

    site.take("r.csv", results(("P01", "sell", 1, "10.0")), now=SATURDAY_NOON)
    (folder := site.folder / "from-p02").mkdir()
    with site.settings() as settings:
        source = {"type": "folder", "path": folder.name, "quiet_seconds": 0, "party": "P02"}
        settings["sources"]["p02"] = source
    (folder / "c.csv").write_text(table(contestation("P01")))
    with monkeypatch.context() as patch:
        patch.setattr(Contestations, "accept_file", lack)
        site.run()
    assert site.column("messages", "state", name="c.csv") == ["waiting"]

    site.take("guarantees.csv", status=1)
    assert site.column("messages", "state", name="c.csv") == ["rejected"]
    assert site.column("events", "party", action="rejected") == ["P02"]
    assert site.rows("day-ahead contestations") == []
