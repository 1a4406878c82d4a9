import hashlib

import pytest

from tests import servers
from tests.sites import example, participant, payment, readings, table

LIST = table(payment("A"))


def test_a_file_is_known_by_its_content_and_moved_to_done(site):
    message = site.take("brps.xml", LIST)
    assert (message["kind"], message["state"]) == ("payment-list", "accepted")
    assert message["sha256"] == hashlib.sha256(LIST.encode()).hexdigest()
    assert (site.folder / "inbox/done/brps.xml").read_bytes() == LIST.encode()


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "empty"),
        (b"Dear colleagues,\nsee below", "header"),
        (b"<a>\n<b></a>", "line 2: this is not well-formed XML"),
        (b"<Surprise/>", "no kind of file has the root element Surprise"),
        (b"<a>" * 101 + b"</a>" * 101, "limit of 100 levels"),
        (b"<a>" * 5000 + b"</a>" * 5000, "limit of 100 levels"),
        (b'<!DOCTYPE a [<!ENTITY e SYSTEM "config.toml">]><a>&e;</a>', "entities"),
    ],
)
@pytest.mark.both_stores
def test_a_bad_file_is_kept_with_its_reason_and_the_others_go_on(site, content, cause):
    site.drop("good.csv", LIST)
    message = site.take("bad.xml", content, status=1)

    assert cause in message["reason"]
    assert site("save", message["id"]).raw == content
    assert (site.folder / "inbox/rejected/bad.xml").read_bytes() == content
    assert cause in (site.folder / "inbox/rejected/bad.xml.txt").read_text()
    assert len(site.sent("bank/*")) == 1
    assert site.open_alerts() == ["file-rejected"]


def test_every_problem_of_a_file_is_listed(site):
    rows = [payment(f"R{number}", amount="-1") for number in range(30)]
    reason = site.take("list.csv", table(*rows), status=1)["reason"]
    assert [line.split(", ")[1] for line in reason.splitlines()[:-1]] == [
        f"row {number}" for number in range(2, 32)
    ]


def test_an_oversized_file_is_recorded_by_name_and_size_and_never_read(site):
    with (site.folder / "inbox/huge.csv").open("wb") as file:
        file.truncate(256 * 2**20 + 1)
    site.run(status=1)
    (message,) = site.rows("messages", name="huge.csv")
    assert (message["size"], message["sha256"]) == (268435457, None)
    assert "256 MiB" in message["reason"]
    assert site("verify").status == 0


@pytest.mark.both_stores
def test_an_unexpected_error_sets_one_file_aside_and_undoes_its_work(site, monkeypatch):
    def fail(*args, **kwargs):
        raise ZeroDivisionError("injected")

    monkeypatch.setattr("gateway.payments.book.enter", fail)
    site.drop("a.csv", LIST)
    site.drop("day-ahead-results.csv")
    done = site("run", "--once", "--now", site.now)

    assert done.status == 1
    assert "Traceback" not in done.err
    assert "ZeroDivisionError" in site.column("messages", "reason", name="a.csv")[0]
    assert site.rows("messages", kind="pain.008") == []
    assert len(site.sent("tso/*")) == 1
    assert site("verify").status == 0


def test_a_source_brings_only_the_kinds_that_it_accepts(site):
    with site.settings() as settings:
        settings["sources"]["inbox"]["accepts"] = ["day-ahead-results", "camt.053"]
    assert "may not bring" in site.take("a.csv", LIST, status=1)["reason"]
    assert site.rows("payments") == []


def test_a_partys_own_source_cannot_bring_payments(site):
    with site.settings() as settings:
        settings["sources"]["inbox"]["party"] = "P01"
    assert "it came from P01" in site.take("a.csv", LIST, status=1)["reason"]


def test_a_crash_between_storing_and_clearing_takes_the_file_once(site):
    site.drop("a.csv", LIST)
    site.crash("before", "adapters.folder_source.FolderSource.acknowledge")
    assert (site.folder / "inbox/a.csv").exists()
    site.run()
    assert site.column("messages", "state", name="a.csv") == ["accepted"]
    assert not (site.folder / "inbox/a.csv").exists()
    assert len(site.sent("bank/*")) == 1


def test_a_crash_before_the_commit_leaves_the_file_at_its_source(site):
    site.drop("a.csv", LIST)
    site.crash("after", "gateway.engine.judging.Judge.judge")
    assert site.rows("payments") == []
    site.run()
    assert site.column("payments", "reference") == ["A"]


def test_a_file_that_cannot_be_cleared_away_is_stored_once_and_alerted_once(bare_site):
    (bare_site.folder / "inbox/done").touch()
    bare_site.take("brps.csv", status=1)
    bare_site.run(status=1)
    assert len(bare_site.rows("messages", kind="brps")) == 1
    assert bare_site.column("alerts", "code") == ["file-stuck"]

    (bare_site.folder / "inbox/done").unlink()
    bare_site.run()
    assert bare_site.open_alerts() == []


def test_a_missing_source_is_an_alert_and_stops_no_other(site):
    with site.settings() as settings:
        settings["sources"]["share"] = {"type": "folder", "path": "mount", "quiet_seconds": 0}
    assert site.take("a.csv", LIST, status=1)["state"] == "accepted"
    assert site.open_alerts() == ["source-down"]
    (site.folder / "mount").mkdir()
    site.run()
    assert site.open_alerts() == []


@pytest.mark.both_stores
def test_control_characters_in_a_name_reach_neither_the_log_nor_the_screen(site):
    site.drop("a\x1b[2J.csv", LIST)
    site.run()
    assert "a\ufffd[2J.csv is accepted" in site("events").out


def test_files_beyond_one_batch_are_stored_in_name_order(bare_site):
    bare_site.add_meter_kind()
    names = [f"{number:04}.xml" for number in range(600)]
    for number, name in enumerate(names):
        bare_site.drop(name, readings(number))
    bare_site.run()
    assert bare_site.column("messages", "name") == names
    assert [path.name for path in bare_site.sent()] == names


@pytest.fixture
def mailbox(site, mail_server):
    source = servers.imap_mailbox(mail_server, accepts=["payment-list", "participants"])
    with site.settings() as settings:
        settings["sources"]["mail"] = source
    return source["mailbox"]


def test_each_attachment_is_judged_alone(site, mail_server, mailbox):
    files = {"bad.csv": b"nonsense", "good.csv": LIST.encode()}
    servers.put_mail(mail_server, mailbox, servers.compose(mail_server, files))
    site.run(status=1)
    assert site.column("messages", "state", source="mail") == ["rejected", "accepted"]


def test_mail_that_is_not_authenticated_is_kept_and_has_no_effect(site, mail_server, mailbox):
    mail = servers.compose(mail_server, {"a.csv": LIST.encode()}, authenticated=False)
    servers.put_mail(mail_server, mailbox, mail)
    site.run(status=1)
    assert site.column("messages", "state", source="mail") == ["rejected"]
    assert site.rows("payments") == []


def test_a_partys_registered_address_cannot_bring_payments(site, mail_server, mailbox):
    site.take("p.csv", table(participant(email=mail_server["RIG_MAIL_PARTNER"])))
    servers.put_mail(mail_server, mailbox, servers.compose(mail_server, {"a.csv": LIST.encode()}))
    site.run(status=1)
    assert "it came from P01" in site.column("messages", "reason", source="mail")[0]


def test_a_mailbox_that_is_made_anew_does_not_replay_old_master_data(site, mail_server, mailbox):
    old = servers.compose(mail_server, {"p.csv": table(participant(name="Vechi SRL")).encode()})
    servers.put_mail(mail_server, mailbox, old)
    site.run()
    site.take("participants.csv", example("participants.csv"))

    with servers.logged_in(mail_server) as imap:
        imap.delete(mailbox)
        imap.create(mailbox)
    new = servers.compose(mail_server, {"a.csv": LIST.encode()})
    servers.put_mail(mail_server, mailbox, old, new)
    site.run()
    assert site.column("payments", "counterparty") == ["Hidro Exemplu 1 SRL"]


@pytest.mark.parametrize("folder", ["inbox", "other"])
def test_a_file_that_waits_and_goes_on_in_one_pass_is_counted_once(bare_site, folder, monkeypatch):
    monkeypatch.setattr("adapters.folder_source._BATCH_FILES", 1)
    (bare_site.folder / "other").mkdir()
    with bare_site.settings() as settings:
        settings["sources"]["other"] = {"type": "folder", "path": "other", "quiet_seconds": 0.5}
    bare_site.drop("a.csv", example("day-ahead-results.csv"))
    for name in "brps.csv", "participants.csv":
        (bare_site.folder / folder / name).write_bytes(example(name).encode())

    assert bare_site.run().out.startswith("Files: 3 accepted.")
