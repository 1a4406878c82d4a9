"""Against Dovecot and the SMTP server, which ask the token server about each token."""

import logging
import time
import traceback
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest
from pydantic import ValidationError

from adapters import Refused, Unreachable
from gateway import config
from gateway.errors import SettingsError
from tests import servers
from tests.adapters.making import arrivals, contents, deliver, parcel, results, source_from
from tests.token_server import by_token

BOTH = pytest.mark.parametrize("kind", ["imap", "smtp"])


@pytest.fixture
def requests(issuer):
    issuer.requests.clear()
    return issuer.requests


@pytest.fixture
def token_file(issuer, tmp_path):
    (file := tmp_path / "refresh.token").write_text(issuer.new_refresh_token())
    return file


def test_mail_is_sent_and_read_with_client_credentials(
    issuer, mail_server, open_source, open_destination, requests
):
    us = mail_server["RIG_MAIL_USER"]
    inbox = by_token(servers.imap_inbox(mail_server, senders=[us], verify_sender=False), issuer)
    out = open_destination(by_token(servers.smtp(mail_server, recipients=[us]), issuer))

    assert results([deliver(out, parcel(content=b"1;2"))]) == ["DONE"]
    assert contents(arrivals(open_source(inbox))) == {"debits-1.xml": b"1;2"}
    assert requests[1]["grant_type"] == "client_credentials"
    assert requests[1]["scope"] == inbox["oauth2"]["scope"]


@BOTH
def test_a_token_is_used_again_and_renewed_before_it_expires(
    kind, table_for, connect, issuer, requests, monkeypatch
):
    table, now = by_token(table_for(kind), issuer), time.monotonic()
    asked = []
    for seconds in 0, 3200, 3400:
        monkeypatch.setattr("adapters.oauth2.monotonic", lambda later=seconds: now + later)
        connect(table)
        asked.append(len(requests))

    assert asked == [1, 1, 2]


@BOTH
def test_a_token_that_was_withdrawn_is_replaced_at_once(kind, table_for, connect, issuer, requests):
    connect(table := by_token(table_for(kind), issuer))
    issuer.active.clear()

    connect(table)

    assert len(requests) == 2


@BOTH
def test_a_new_token_that_is_refused_is_not_tried_again_and_is_shown_nowhere(
    kind, table_for, connect, issuer, requests, caplog
):
    caplog.set_level(logging.DEBUG)
    issuer.next_answer = 200, {"access_token": "foreign-Secret"}

    with pytest.raises(Refused, match="refused the") as caught:
        connect(by_token(table_for(kind), issuer))

    assert len(requests) == 1
    assert "Secret" not in "".join(traceback.format_exception(caught.value)) + caplog.text


def test_accounts_that_share_a_refresh_token_take_turns_and_keep_each_new_one(
    table_for, open_source, issuer, token_file
):
    mailbox = table_for("imap")
    tables = [by_token(mailbox, issuer, refresh_token_file=token_file) for _ in range(4)]
    first = token_file.read_text()

    with ThreadPoolExecutor() as threads:
        list(threads.map(open_source, tables))

    assert token_file.read_text().strip() in issuer.refresh_tokens - {first}
    assert token_file.stat().st_mode & 0o777 == 0o600


def test_a_refresh_token_is_not_spent_if_its_successor_could_not_be_kept(
    table_for, open_source, issuer, token_file, requests
):
    token_file.with_name(".refresh.token.lock").mkdir()

    with pytest.raises(Refused, match="A renewed token cannot be kept"):
        open_source(by_token(table_for("imap"), issuer, refresh_token_file=token_file))
    assert requests == []


@pytest.mark.parametrize(
    ("answer", "failure", "words"),
    [
        ((400, {"error": "invalid_grant", "said": "AADSTS70008 x"}), Refused, "grant, AADSTS70008"),
        ((503, {}), Unreachable, "out of service"),
        ((429, {}), Unreachable, "out of service"),
        ((302, {}), Refused, "HTTP 302"),
        ((200, []), Refused, "no bearer token"),
        ((200, {"access_token": "a\1b"}), Refused, "no bearer token"),
        ((200, {"access_token": "a", "token_type": "mac"}), Refused, "no bearer token"),
    ],
)
def test_the_token_servers_refusal_is_told_from_its_outage(
    mail_server, open_destination, issuer, answer, failure, words
):
    issuer.next_answer = answer

    with pytest.raises(failure, match=words) as caught:
        open_destination(by_token(servers.smtp(mail_server), issuer))
    assert caught.type is failure


def test_an_untrusted_token_server_is_told_no_secret(table_for, open_source, issuer, requests):
    with pytest.raises(Unreachable, match="is not trusted"):
        open_source(by_token(table_for("imap"), issuer, ca_file=None))
    assert requests == []


IMAP = {"type": "imap", "host": "localhost", "user": "u", "senders": ["a@b.test"], "accepts": []}
OAUTH2 = {"token_url": "https://login.example.test/t", "client_id": "a", "client_secret": "env:S"}


def test_a_rehearsal_refuses_a_token_server_off_loopback():
    smtp = {"type": "smtp", "host": "::1", "user": "u", "sender": "a@b.test", "oauth2": OAUTH2}
    tables = {"sources": {"a": IMAP | {"oauth2": OAUTH2}}, "destinations": {"b": smtp}}

    with pytest.raises(SettingsError) as caught:
        config.parse(tables, Path("config.toml"))
    assert str(caught.value).count("loopback addresses, not login.example.test") == 2


@pytest.mark.parametrize(
    ("login", "words"),
    [
        ({}, "give password or oauth2"),
        ({"password": "env:P", "oauth2": OAUTH2}, "not both"),
        ({"oauth2": OAUTH2 | {"client_secret": None}}, "give client_secret"),
        ({"oauth2": OAUTH2 | {"token_url": "http://localhost/t"}}, "write https://"),
        ({"oauth2": OAUTH2 | {"token_url": "https://localhost@example.test/t"}}, "write https://"),
    ],
)
def test_wrong_settings_are_named(login, words):
    with pytest.raises(ValidationError, match=words):
        source_from(IMAP | login)


def test_a_missing_secret_is_found_without_connecting(tmp_path, monkeypatch):
    monkeypatch.delenv("S", raising=False)
    settings = source_from(IMAP, oauth2=OAUTH2 | {"refresh_token_file": tmp_path / "absent"})

    secret, token = settings.local_problems()

    assert "S holds no password" in secret
    assert "absent cannot be read" in token
