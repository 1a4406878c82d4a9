import signal
import time
from pathlib import Path

from tests import servers
from tests.official import assert_valid
from tests.sites import EXAMPLES, MASTER_DATA, SATURDAY_NOON, payment, readings, table


def test_results_by_mail_and_payments_by_sftp_reach_their_partners_once(
    site, shared, sftp_server, mail_server
):
    drop, bank, tso = (servers.sftp_folder(sftp_server) for _ in range(3))
    partner = [mail_server["RIG_MAIL_PARTNER"]]
    with site.settings() as settings:
        settings["sources"] = {
            "trading": servers.imap_inbox(mail_server, accepts=["day-ahead-results"]),
            "finance": drop | {"accepts": ["payment-list"], "quiet_seconds": 0.2},
        }
        settings["destinations"] |= {"bank": bank, "tso": tso}
        settings["destinations"]["participants"] = servers.smtp(mail_server, recipients=partner)
    servers.empty_mailbox(mail_server)

    def partners_send():
        results = (EXAMPLES / "day-ahead-results.csv").read_bytes()
        servers.send_mail(mail_server, {"rezultate.csv": results})
        Path(drop["path"], "plati.csv").write_bytes((EXAMPLES / "payment-list.csv").read_bytes())

    def partners_collect():
        paths = [path for place in (bank, tso) for path in Path(place["path"]).iterdir()]
        files = {path.name: path.read_bytes() for path in paths}
        mails = [servers.attachments(mail) for mail in servers.read_mailbox(mail_server)]
        for path in paths:
            path.unlink()
        servers.empty_mailbox(mail_server)
        return files, mails

    partners_send()
    site.run(SATURDAY_NOON)
    files, mails = partners_collect()

    assert sorted(name.split("_")[0] for name in files) == [
        "pain.001",
        *["pain.008"] * 2,
        "schedule",
    ]
    for content in files.values():
        assert_valid(shared, content)
    assert sorted(name for mail in mails for name in mail) == [
        f"trade-confirmation_2026-10-25_P0{number}_v1.{suffix}"
        for number in range(1, 7)
        for suffix in ("csv", "xml")
    ]
    (stored,) = site.column("messages", "id", name=(name := next(iter(mails[0]))))
    assert site("save", stored).raw == mails[0][name]
    assert Path(drop["path"], "done/plati.csv").exists()

    events = site.rows("events")
    site.run()
    assert site.rows("events") == events
    partners_send()
    site.run()
    assert partners_collect() == ({}, [])
    assert len(site.rows("messages", state="duplicate")) == 2
    assert site.rows("alerts") == []
    assert site("verify").status == 0


def test_racing_passes_share_one_postgresql(bare_site, postgres_server):
    site = bare_site
    with site.settings() as settings:
        settings["site"]["database"] = postgres_server["RIG_PG_URL"]
    assert site("check").status == 0
    for name in *MASTER_DATA, "payment-list.csv", "day-ahead-results.csv":
        site.drop(name)
    racers = [site.spawn("run", "--once", "--now", SATURDAY_NOON) for _ in range(3)]
    outputs = [racer.communicate(timeout=120) for racer in racers]
    assert [racer.returncode for racer in racers] == [0] * 3, outputs
    assert len(site.sent()) == 26

    site.now = SATURDAY_NOON
    with site.blocked("bank"):
        site.drop("late.csv", table(payment("A")))
        site.take("bad.csv", b"\0\0 not a table", status=1)
    site.run("2026-10-27T09:00+02:00")
    site.decide("dismiss", *site.column("alerts", "id", code="file-rejected"))
    assert site.column("payments", "date", reference="A") == ["2026-10-28"]
    assert set(site.open_alerts()) == {"bank-file-late", "deadline-missed"}
    assert site("status").status == site("show", 1).status == site("verify").status == 0


def eventually(condition):
    for _ in range(1200):
        if condition():
            return True
        time.sleep(0.05)
    return False


def test_the_service_takes_files_as_they_come_retries_and_stops_on_sigterm(bare_site):
    site = bare_site
    site.add_meter_kind()
    with site.settings() as settings:
        settings["sources"]["inbox"]["quiet_seconds"] = 0.2
        settings["delivery"] = {"first_retry_seconds": 1}
    with site.spawn("run") as service:
        try:
            site.drop("first.xml", readings(1))
            assert eventually(lambda: site.rows("deliveries", state="delivered"))
            with site.blocked("meters"):
                site.drop("second.xml", readings(2))
                assert eventually(lambda: site.sent("mail/*destination-down*"))
            assert eventually(lambda: site.sent("meters/second.xml") and not site.open_alerts())
        finally:
            service.send_signal(signal.SIGTERM)
            _, log = service.communicate(timeout=60)
    assert service.returncode == 0
    assert '"event": "stopped"' in log.splitlines()[-1]
    assert '"level": "error"' not in log
    assert site("verify").status == 0
