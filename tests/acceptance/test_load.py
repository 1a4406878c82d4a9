"""Running services and workers: killed at random, and robbed of their database or their clock."""

import signal

import pytest

from tests import kills
from tests.sites import Site
from tests.stores import eventually


@pytest.mark.sqlite_only
def test_random_kills_under_load_lose_nothing_and_double_nothing(bare_site):
    found, _ = kills.play(bare_site, files=120, kills=4, workers=0, seed=2026)
    assert found.is_clean, found


def test_workers_outlive_one_of_their_number_and_a_crash_of_the_database(tmp_path, postgresql):
    site = Site(tmp_path / "site", server=postgresql)
    partner = kills.Partner(kills.prepare(site))
    crew = kills.Crew(site, workers=2)
    partner.start()
    try:
        log = site.folder / "diagnostics.log"
        assert eventually(lambda: log.exists() and log.read_text().count('"started"') == 2)
        kills.feed(site, range(40))
        assert eventually(lambda: partner.got)
        crew.kill(0, replace=False)
        kills.feed(site, range(40, 80))
        postgresql.crash()
        kills.feed(site, range(80, 100))
        assert eventually(lambda: len(partner.got) >= 100)
        assert eventually(lambda: set(site.column("deliveries", "state")) == {"delivered"})
    finally:
        statuses = crew.stop()
        partner.done.set()
        partner.join()
    assert statuses == [0]
    assert kills.tally(site, partner, 100).is_clean


@pytest.mark.sqlite_only
def test_a_worker_needs_postgresql(bare_site):
    done = bare_site("worker")
    assert (done.status, "share a PostgreSQL" in done.err) == (2, True)


AN_HOUR_BACK_ON_A_SIGN = """
import datetime, os, sys
sys.modules["psycopg"] = sys.modules["procrastinate"] = None
import apscheduler.schedulers.base, apscheduler.executors.base, gateway.app, gateway.service
class Clock(datetime.datetime):
    @classmethod
    def now(cls, zone=None):
        return datetime.datetime.now(zone) - datetime.timedelta(hours=os.path.exists("set-back"))
for module in apscheduler.schedulers.base, apscheduler.executors.base, gateway.app, gateway.service:
    module.datetime = Clock
"""


@pytest.mark.sqlite_only
def test_the_service_ticks_on_when_its_clock_is_set_back_and_needs_no_postgresql(bare_site):
    site = bare_site
    kills.prepare(site)
    with site.spawn("run", prelude=AN_HOUR_BACK_ON_A_SIGN) as service:
        try:
            kills.feed(site, range(1))
            assert eventually(lambda: site.sent("meters/00000.xml"))
            (site.folder / "set-back").touch()
            kills.feed(site, range(1, 2))
            assert eventually(lambda: site.sent("mail/*clock-set-back*"))
            assert eventually(lambda: site.sent("meters/00001.xml"))
        finally:
            service.send_signal(signal.SIGTERM)
            service.communicate(timeout=60)
    assert service.returncode == 0
