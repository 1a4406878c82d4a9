import csv
import json
import os
import subprocess
import sys
from datetime import UTC, date, datetime

import pytest

import gateway as package
from gateway.cli.screen import print_table
from tests import servers
from tests.sites import (
    EXAMPLES,
    SATURDAY_NOON,
    example,
    gateway,
    payment,
    plain_xml,
    table,
)

OWN_DETAILS = {"participant": "", "name": "Terț", "iban": "RO49AAAA1B31007593840000", "bic": ""}


def test_init_overwrites_nothing(bare_site):
    bare_site.drop("brps.csv", "mine")
    settings = (bare_site.folder / "config.toml").read_text()
    assert bare_site("init", ".", "--examples").status == 0
    assert (bare_site.folder / "inbox/brps.csv").read_text() == "mine"
    assert (bare_site.folder / "config.toml").read_text() == settings
    assert (bare_site.folder / "inbox/payment-list.csv").exists()


def test_a_live_site_takes_neither_examples_nor_a_played_time(bare_site):
    with bare_site.settings() as settings:
        settings["site"]["rehearsal"] = False
        settings["operator"]["eic"] = "99XBUYER-------W"
    assert bare_site("init", ".", "--examples").status == 2
    assert bare_site("run", "--once", "--now", SATURDAY_NOON).status == 2
    assert "nobody will be mailed" in bare_site("check").out


@pytest.mark.parametrize(
    "arguments",
    [
        ["run", "--once", "--now", "2026-10-23T08:59+03:00"],
        ["run", "--once", "--now", "2026-10-24T12:00"],
        ["run", "--once", "--now", "noon"],
        ["run", "--now", SATURDAY_NOON],
        ["--config", "missing.toml", "status"],
        ["inspect", "missing.csv"],
        ["show", "99"],
        ["save", "99"],
        ["approve", "1"],
        ["settle", "1", "--reason", "no verdict"],
        ["deliveries", "--state", "faild"],
        ["frobnicate"],
    ],
)
def test_wrong_usage_exits_with_2_and_says_why(site, arguments):
    done = site(*arguments)
    assert (done.status, done.out) == (2, "")
    assert done.err.strip()


def test_paths_are_relative_to_the_settings_file(site, tmp_path):
    site.drop("payment-list.csv")
    gateway("--config", "site/config.toml", "run", "--once", "--now", site.now, cwd=tmp_path)
    assert len(site.sent("bank/*")) == 3
    assert [path.name for path in tmp_path.iterdir()] == ["site"]


def test_a_program_can_run_a_pass(site):
    site.drop("payment-list.csv")
    report = package.run_once(site.folder / "config.toml", now=datetime.fromisoformat(site.now))
    assert (report.ok, report.files, report.deliveries) == (True, {"accepted": 1}, {"delivered": 3})
    with pytest.raises(package.SettingsError):
        package.run_once(site.folder / "missing.toml")


@pytest.mark.sqlite_only
def test_check_logs_in_everywhere_sends_nothing_and_makes_no_store(
    bare_site, sftp_server, mail_server
):
    servers.empty_mailbox(mail_server)
    with bare_site.settings() as settings:
        settings["sources"]["mail"] = servers.imap_mailbox(mail_server, accepts=["brps"])
        settings["destinations"]["bank"] = servers.sftp_folder(sftp_server)
        settings["destinations"]["mail"] = servers.smtp(mail_server)
    assert bare_site("check", "--connect").status == 0

    with bare_site.settings() as settings:
        settings["destinations"]["bank"]["user"] = "stranger"
    done = bare_site("check", "--connect")
    assert done.status == 1
    assert "FAILED  destinations.bank" in done.out
    assert servers.read_mailbox(mail_server) == bare_site.sent() == []
    assert not (bare_site.folder / "gateway.db").exists()


def test_inspect_reads_the_bank_samples_with_their_expected_figures(shared, tmp_path):
    with (shared / "samples/bank/EXPECTED.tsv").open() as file:
        rows = [
            r for r in csv.DictReader(file, delimiter="\t") if r["kind"] in ("pain.008", "pain.001")
        ]
    assert len(rows) == 3
    for row in rows:
        done = gateway("inspect", shared / "samples/bank" / row.pop("file"), "--json", cwd=tmp_path)
        found = json.loads(done.out)
        del row["note"]
        assert (done.status, found["problems"]) == (0, [])
        assert {name: str(found.get(name, "")) for name in row} == row


def test_inspect_needs_no_site_and_lists_the_problems(tmp_path):
    good = json.loads(
        gateway("inspect", EXAMPLES / "day-ahead-results.csv", "--json", cwd=tmp_path).out
    )
    assert (good["kind"], good["rows"], good["problems"]) == ("day-ahead-results", 1200, [])

    (tmp_path / "bad.csv").write_text(table(payment("A", amount="0"), payment("B", date="soon")))
    done = gateway("inspect", "bad.csv", cwd=tmp_path)
    assert done.status == 1
    assert "bad.csv, row 2, amount" in done.out
    assert "bad.csv, row 3, date" in done.out
    assert [path.name for path in tmp_path.iterdir()] == ["bad.csv"]


def test_convert_leaves_dates_alone_and_needs_no_site_for_rows_with_their_own_details(tmp_path):
    rows = payment("A", "order", date="2020-02-02", **OWN_DETAILS), payment("B")
    (tmp_path / "list.csv").write_text(table(*rows))
    orders = plain_xml(gateway("convert", "list.csv", "--to", "pain.001", cwd=tmp_path).raw)
    assert [each.text for each in orders.iter("Dt", "EndToEndId")] == ["2020-02-02", "A"]
    assert "needs a site" in gateway("convert", "list.csv", "--to", "pain.008", cwd=tmp_path).err


def test_convert_takes_one_scheme_at_a_time_and_stores_nothing(site):
    events = site.rows("events")
    command = "convert", EXAMPLES / "payment-list.csv", "--to", "pain.008"
    assert "--scheme" in site(*command).err
    debits = plain_xml(site(*command, "--scheme", "core").raw)
    assert [each.text for each in debits.iter("EndToEndId")] == ["REF-1-00004"]
    assert site.rows("events") == events


def test_results_convert_to_plain_csv(tmp_path):
    (tmp_path / "r.txt").write_text(example("day-ahead-results.csv").replace(",", "\t"), "utf-16")
    rows = list(
        csv.DictReader(gateway("convert", "r.txt", "--to", "csv", cwd=tmp_path).out.splitlines())
    )
    originals = csv.DictReader(example("day-ahead-results.csv").splitlines())
    assert rows == [row | {"currency": "RON"} for row in originals]


def test_status_says_what_is_late_stuck_and_due(site):
    with site.blocked("tso"):
        site.take("day-ahead-results.csv", now=SATURDAY_NOON, status=1)
        site.run("2026-10-25T09:00+01:00", status=1)
    lines = site("status", "--now", site.now).out.splitlines()

    assert lines[0].startswith("Late: 1. Stuck: 1. Open alerts: 2. Due: 3.")
    assert "19 h 30 min" in lines[lines.index("Late") + 2]
    assert "schedule_2026-10-25" in lines[lines.index("Stuck") + 2]
    assert "4 h 5 min" in lines[lines.index("Due") + 2]


def test_status_says_when_nothing_is_watching(site):
    assert "not running" not in site("status", "--now", site.now).out
    assert "not running" in site("status", "--now", SATURDAY_NOON).out


def test_show_follows_a_message_both_ways_and_save_gives_its_bytes(site):
    listed = site.take("payment-list.csv")
    (orders,) = site.rows("messages", kind="pain.001")

    story = json.loads(site("show", listed["id"], "--json").out)
    assert [each["kind"] for each in story["caused"]] == ["pain.008", "pain.001", "pain.008"]
    assert [each["state"] for each in story["deliveries"]] == ["delivered"] * 3
    assert "payment-list.csv" in site("show", orders["id"]).out.partition("Caused by")[2]

    assert site("save", orders["id"], "copy.xml").status == 0
    assert site("save", listed["id"], "copy.xml").status == 2
    assert (site.folder / "copy.xml").read_bytes() == site.sent("bank/pain.001*")[0].read_bytes()


def test_a_table_shows_the_latest_rows_and_json_shows_all(site):
    site.take("day-ahead-results.csv")
    count = len(site.rows("events"))
    assert count > 100
    assert len(site("events").out.splitlines()) == 52
    assert len(site("events", "--all").out.splitlines()) == count + 1


def test_a_partys_events_name_no_other_party(site):
    site.drop("payment-list.csv")
    site.take("day-ahead-results.csv")
    own = site("events", "--party", "p03", "--json").out
    assert "REF-1-00003" in own
    assert not any(f"P0{other}" in own for other in (1, 2, 4, 5, 6))


def test_logs_are_json_off_a_terminal(site):
    site.drop("payment-list.csv")
    lines = [json.loads(line) for line in site.run().err.splitlines()]
    assert {"files taken", "deliveries tried"} == {line["event"] for line in lines}


@pytest.mark.parametrize("terminal", ["xterm", "dumb"])
def test_a_narrow_terminal_cuts_no_date_and_no_name(site, monkeypatch, terminal):
    site.take("payment-list.csv")
    monkeypatch.setenv("TERM", terminal)
    monkeypatch.setenv("TTY_COMPATIBLE", "1")  # Rich's way of being told that it has a terminal
    monkeypatch.setenv("COLUMNS", "80")
    monkeypatch.setattr("gateway.cli.screen._on_a_terminal", lambda: True)
    out = site("payments").out
    assert out.count("2026-10-27") == 6
    assert "Țesătoria Șantier & Fiii 2 SRL" in out


def test_an_ascii_locale_stops_neither_files_nor_tables(site):
    site.drop("plăți.csv", example("payment-list.csv"))
    locale = os.environ | {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}
    for arguments in ["run", "--once", "--now", site.now], ["messages"]:
        command = [sys.executable, "-m", "gateway", *arguments]
        out = subprocess.check_output(command, cwd=site.folder, env=locale)
    assert rb"pl\u0103\u021bi.csv" in out
    assert (site.folder / "inbox/done/plăți.csv").exists()


def test_a_reader_that_leaves_early_does_not_fail_the_command(site):
    with site.spawn("verify") as process:
        process.stdout.close()
        assert (process.stderr.read(), process.wait()) == ("", 0)


def test_inspect_gives_the_expected_figures_of_every_tso_and_price_sample(shared, tmp_path):
    checked = 0
    for folder in shared / "samples/tso", shared / "samples/opcom":
        for row in csv.DictReader(
            (folder / "EXPECTED.tsv").read_text().splitlines(), delimiter="\t"
        ):
            done = gateway("inspect", folder / row.pop("file"), "--json", cwd=tmp_path)
            del row["note"]
            found = json.loads(done.out, parse_int=str)
            spelled = {None: "", True: "true", False: "false"}
            assert done.status == 0
            assert {name: spelled.get(found.get(name), found.get(name)) for name in row} == row
            checked += 1
    assert checked == 28


@pytest.mark.both_stores
@pytest.mark.parametrize(
    "command", ["messages --kind", "payments --reference", "guarantees draw --reason why"]
)
def test_a_word_typed_in_another_encoding_is_wrong_usage(site, command):
    done = site(*command.split(), "a\udcba")
    assert (done.status, done.err.startswith("a\ufffd is not UTF-8")) == (2, True), done.err


def test_a_table_names_the_zone_of_times_alone_and_says_yes_and_no(capsysbinary):
    row = {"due": date(2026, 11, 5), "proof": datetime(2026, 11, 5, 8, tzinfo=UTC), "open": False}
    print_table([row], list(row))

    heading, line = capsysbinary.readouterr().out.decode().splitlines()
    assert heading.split() == ["due", "proof", "(CET/CEST)", "open"]
    assert line.split() == ["2026-11-05", "2026-11-05", "09:00:00", "no"]


def test_a_site_without_examples_is_not_led_to_make_its_store_yet(tmp_path):
    assert gateway("init", "live", cwd=tmp_path).out.endswith("live/config.toml check\n")
