"""What every adapter that logs in to a server does when that goes wrong."""

import logging
import traceback

import pytest

from adapters import Refused, Unreachable
from tests.adapters.making import arrivals

EVERY_PROTOCOL = pytest.mark.parametrize("kind", ["sftp", "imap", "smtp"])
WITH_PASSWORDS = pytest.mark.parametrize("kind", ["odd-sftp", "imap", "smtp"])
WITH_TLS = pytest.mark.parametrize("kind", ["imap", "smtp"])


@EVERY_PROTOCOL
def test_a_silent_server_is_unreachable_not_refused(kind, table_for, relayed, connect):
    relay, table = relayed(table_for(kind))
    relay.stalled = True

    with pytest.raises(Unreachable, match=r"did not answer for 0\.3 seconds") as caught:
        connect(table, timeout_seconds=0.3)
    assert caught.type is Unreachable


@EVERY_PROTOCOL
def test_a_closed_port_is_unreachable_not_refused(kind, table_for, relayed, connect):
    relay, table = relayed(table_for(kind))
    relay.close()

    with pytest.raises(Unreachable) as caught:
        connect(table)
    assert caught.type is Unreachable


@pytest.mark.parametrize("kind", ["sftp", "imap"])
def test_a_source_that_was_cut_off_works_after_reconnecting(kind, table_for, relayed, open_source):
    relay, table = relayed(table_for(kind))
    source = open_source(table)
    relay.cut()

    for _ in range(2):
        with pytest.raises(Unreachable):
            arrivals(source)
    source.connect()
    assert arrivals(source) == []


@WITH_PASSWORDS
@pytest.mark.parametrize("password", ["wrong-Secret", "greșit-Secret"])
def test_a_wrong_password_is_refused_and_shown_nowhere(
    kind, table_for, connect, monkeypatch, caplog, password
):
    table = table_for(kind) | {"password": "env:PASSWORD"}
    monkeypatch.setenv("PASSWORD", password)
    caplog.set_level(logging.DEBUG)

    with pytest.raises(Refused) as caught:
        connect(table)

    assert "Secret" not in "".join(traceback.format_exception(caught.value)) + caplog.text


@WITH_PASSWORDS
def test_a_missing_password_is_refused(kind, table_for, connect, monkeypatch):
    monkeypatch.delenv("PASSWORD", raising=False)

    with pytest.raises(Refused, match="PASSWORD holds no password"):
        connect(table_for(kind), password="env:PASSWORD")


@WITH_TLS
def test_an_untrusted_certificate_is_refused(kind, table_for, connect):
    with pytest.raises(Refused, match="is not trusted"):
        connect(table_for(kind), ca_file=None)


@WITH_TLS
def test_implicit_tls_never_falls_back_to_plain_text(kind, table_for, connect, mail_server):
    plain_port = mail_server[f"RIG_{kind.upper()}_PORT"]

    with pytest.raises(Refused, match="Check `tls` and `port`"):
        connect(table_for(kind), tls="implicit", port=plain_port)
