import socket
import sqlite3
from contextlib import closing, contextmanager

import pytest

from tests.console.consoles import PASSWORD, Person, choose_port, with_password


@contextmanager
def running(site, command, **settings):
    port = choose_port(site, **settings)
    with site.spawn(command) as process, Person(f"http://127.0.0.1:{port}") as person:
        try:
            assert "console started" in process.stderr.readline()
            yield person
        finally:
            process.terminate()
            _, errors = process.communicate(timeout=60)
    assert process.returncode == 0, errors


def test_a_new_site_has_no_user(bare_site):
    assert bare_site.rows("users list") == []


@pytest.mark.sqlite_only
def test_the_store_and_the_log_keep_no_password_and_no_token(site):
    with_password(site, "add", "ion", "--role", "party", "--party", "b9")
    token = site("users", "token", "ion").out.strip()
    with closing(sqlite3.connect(site.folder / "gateway.db")) as database:
        dump = "\n".join(database.iterdump())
    assert dump.count("$argon2id$v=19$m=65536,") == 1
    assert PASSWORD not in dump
    assert token not in dump
    assert site.column("events", "text", action="user-added")[-1] == (
        "The user ion is added, for the party B9, which is not in the register yet."
    )


@pytest.mark.parametrize(
    ("arguments", "password", "complaint"),
    [
        ("ion --role viewer", "short", "at least 8 characters"),
        ("OANA --role viewer", PASSWORD, "There is a user oana already"),
        ("ion/x --role viewer", PASSWORD, "letters, digits"),
        ("ion --role party", PASSWORD, "needs --party"),
        ("ion --role viewer --party P01", PASSWORD, "no other role"),
        ("ion --role party --party P/1", PASSWORD, "not a party code"),
    ],
)
@pytest.mark.usefixtures("cheap_passwords")
def test_a_user_that_cannot_be_is_refused(site, arguments, password, complaint):
    done = with_password(site, "add", *arguments.split(), password=password)
    assert (done.status, complaint in done.err) == (2, True), done.err
    assert len(site.rows("users list")) == 6


def test_the_console_serves_alone_and_stops_on_sigterm(site):
    with running(site, "console") as person:
        assert person.get("/healthz").json() == {"status": "ok", "running": True}
        assert "played time" in person.log_in("vera").text


def test_the_service_serves_the_console_if_it_is_enabled(site):
    with running(site, "run", enabled=True) as person:
        assert person.log_in("vera").status_code == 200


def test_a_port_that_is_taken_is_said_in_words(site):
    with socket.create_server(("127.0.0.1", choose_port(site, enabled=True))):
        done = site("run")
    assert (done.status, "The console cannot listen: Address" in done.err) == (2, True)


@pytest.mark.parametrize(
    ("settings", "complaint"),
    [
        ({"host": "0.0.0.0"}, "needs TLS"),
        ({"host": "0.0.0.0", "certificate_file": "a.pem"}, "a rehearsal uses only"),
        ({"client_ca_file": "ca.pem"}, "need certificate_file"),
        ({"certificate_file": "missing.pem"}, "certificate or key cannot be used"),
    ],
)
def test_check_refuses_settings_that_are_unsafe_or_cannot_work(site, settings, complaint):
    choose_port(site, **settings)
    done = site("check")
    assert (done.status, complaint in done.err) == (2, True), done.err
