import pytest

from tests.sites import MASTER_DATA, SATURDAY_NOON
from tests.stores import query_plans, tamper

GROWING = "messages", "deliveries", "events", "payloads", "identities", "obligations", "payments"


@pytest.mark.both_stores
def test_a_store_is_for_rehearsal_or_live_use_for_life(site):
    with site.settings() as settings:
        settings["site"]["rehearsal"] = False
        settings["operator"]["eic"] = "99XBUYER-------W"
    for command in ["run", "--once"], ["check"]:
        done = site(*command)
        assert done.status == 2
        assert "made for rehearsal use" in done.err


@pytest.mark.both_stores
def test_a_store_from_a_later_release_is_left_alone(site):
    tamper(site, "UPDATE alembic_version SET version_num = '9999'")
    assert "later release" in site("run", "--once").err


@pytest.mark.sqlite_only
def test_a_file_that_is_no_database_gives_a_message_and_no_traceback(bare_site):
    (bare_site.folder / "gateway.db").write_text("not a database, " * 100)
    done = bare_site("status")
    assert (done.status, done.err) == (1, "The database has failed: file is not a database\n")


def test_passes_that_race_on_a_new_site_deliver_everything_once(bare_site):
    for name in *MASTER_DATA, "payment-list.csv", "day-ahead-results.csv":
        bare_site.drop(name)
    racers = [bare_site.spawn("run", "--once", "--now", SATURDAY_NOON) for _ in range(4)]
    outputs = [racer.communicate(timeout=120) for racer in racers]

    assert [racer.returncode for racer in racers] == [0] * 4, outputs
    assert bare_site.column("messages", "state", direction="in") == ["accepted"] * 4
    assert bare_site.column("deliveries", "attempts", state="delivered") == [1] * 26
    assert len(bare_site.sent()) == 26
    assert bare_site("verify").status == 0


@pytest.mark.sqlite_only
def test_no_query_of_a_pass_or_of_status_reads_through_a_table_that_grows(site):
    """The store keeps ten years, and a pass must not slow down as it fills."""
    with query_plans(site) as plans:
        site.drop("payment-list.csv")
        site.drop("day-ahead-results.csv")
        with site.blocked("bank"):
            site.drop("bad.txt", "nonsense")
            site.run(status=1)
        site.run("2026-10-28T09:00Z")
        site("status")

    assert len({query for query, *_ in plans}) > 30
    for query, _, plan in plans:
        for step in plan:
            assert not step.startswith(tuple(f"SCAN {t}" for t in (*GROWING, "other"))), query
            assert step != "SCAN alerts", query
