"""The connection to DAMAS: whom it trusts, its limits, and when nothing can have left."""

import socket

import pytest

from adapters import Refused, Result, Unreachable
from tests.adapters.making import SCHEDULE, deliver, destination_from, parcel
from tests.damas_server import certify, completed, drop, plain, serving, trickle

MORE_THAN_SOCKETS_BUFFER = b"<a>" + (b"<b>" + b"x" * (1 << 20) + b"</b>") * 32 + b"</a>"


def unconnected(table, **more):
    return deliver(destination_from(table, **more).destination(), parcel(content=SCHEDULE))


def test_connecting_sends_no_request(damas, open_destination):
    heard = []
    damas.answer_unread = heard.append

    assert open_destination(damas.table).batch_size == 1
    assert heard == []


@pytest.mark.parametrize("wrong", ["authority", "name"])
def test_a_server_with_an_untrusted_certificate_gets_nothing(damas, open_destination, wrong):
    by_name = {"url": damas.table["url"].replace("127.0.0.1", "localhost")}
    table = damas.table | ({"ca_file": None} if wrong == "authority" else by_name)

    with pytest.raises(Refused, match="is not trusted"):
        open_destination(table)
    outcome = unconnected(table)
    assert (outcome.result, damas.calls) == (Result.NOT_YET, [])
    assert "is not trusted" in outcome.detail


@pytest.mark.parametrize("listening", [False, True], ids=["closed", "silent"])
def test_a_server_that_never_shakes_hands_is_tried_later(damas, open_destination, listening):
    with socket.socket() as port:
        port.bind(("127.0.0.1", 0))
        if listening:
            port.listen()
        url = f"https://127.0.0.1:{port.getsockname()[1]}/"
        table = damas.table | {"url": url, "timeout_seconds": 0.2}

        with pytest.raises(Unreachable) as caught:
            open_destination(table)
        assert caught.type is Unreachable
        assert unconnected(table).result is Result.NOT_YET


@pytest.mark.parametrize("answer", [drop, plain(503)])
def test_a_request_that_was_not_completely_written_is_tried_later(damas, submit, answer):
    damas.answer_unread = answer

    assert submit(MORE_THAN_SOCKETS_BUFFER).result is Result.NOT_YET


def test_a_reply_that_never_ends_meets_the_time_limit(damas, submit):
    damas.script(trickle)

    outcome = submit(timeout_seconds=2)

    assert outcome.result is Result.UNCERTAIN
    assert "did not answer for 2 seconds" in outcome.detail


def test_a_reply_over_the_limit_is_uncertain(damas, submit):
    damas.script(completed(b"<a>%b</a>" % (b"x" * 1000)))

    outcome = submit(max_reply_bytes=1000)

    assert (outcome.result, outcome.reply) == (Result.UNCERTAIN, None)
    assert "limit of 1,000 bytes" in outcome.detail


def test_a_proxy_in_the_environment_is_ignored(submit, monkeypatch):
    with socket.socket() as closed:
        closed.bind(("127.0.0.1", 0))
        monkeypatch.setenv("https_proxy", f"http://127.0.0.1:{closed.getsockname()[1]}")
        for name in ("no_proxy", "NO_PROXY"):
            monkeypatch.delenv(name, raising=False)

        assert submit().result is Result.DONE


@pytest.mark.parametrize("password", ["", "bell\a-Secret"])
def test_an_unusable_password_is_refused_and_nothing_leaves(
    damas, open_destination, monkeypatch, password
):
    monkeypatch.setenv("PASSWORD", password)
    table = damas.table | {"password": "env:PASSWORD"}

    with pytest.raises(Refused, match="password"):
        open_destination(table)
    assert (unconnected(table).result, damas.calls) == (Result.NOT_YET, [])


@pytest.fixture
def demanding(tmp_path, cleanup, monkeypatch):
    """A server that wants a client certificate, and the settings that give it."""
    monkeypatch.setenv("PHRASE", "open sesame")
    certificate, key = certify(tmp_path, "client", "open sesame")
    ours = {
        "client_certificate": certificate,
        "client_key": key,
        "client_key_passphrase": "env:PHRASE",
    }
    return cleanup.enter_context(serving(tmp_path, client_ca=certificate)), ours


def test_a_client_certificate_is_presented(demanding, open_destination):
    damas, ours = demanding

    outcome = deliver(open_destination(damas.table | ours), parcel(content=SCHEDULE))

    assert (outcome.result, damas.documents) == (Result.DONE, [SCHEDULE])


def test_a_missing_client_certificate_is_named_and_leaves_no_doubt(demanding):
    damas, _ = demanding

    outcome = unconnected(damas.table)

    assert (outcome.result, damas.calls) == (Result.NOT_YET, [])
    assert "client_certificate" in outcome.detail


def test_an_encrypted_key_without_its_passphrase_is_refused(demanding, open_destination):
    damas, ours = demanding

    with pytest.raises(Refused, match="passphrase"):
        open_destination(damas.table | ours, client_key_passphrase=None)
