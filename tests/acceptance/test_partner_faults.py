"""A partner that has changed or fallen silent: an alert, nothing sent, and the others go on."""

import socket
import ssl
import threading
from contextlib import ExitStack, closing, suppress
from datetime import UTC, datetime
from pathlib import Path

import pytest

from gateway.app import Gateway
from gateway.site import Site
from tests import damas_server, servers
from tests.adapters.relay import Relay
from tests.sites import readings
from tests.token_server import by_token


@pytest.fixture
def site(bare_site):
    bare_site.add_meter_kind()
    return bare_site


def deliver_also_to(site, **destinations):
    with site.settings() as settings:
        settings["destinations"] |= destinations
    site.route("meter-data", "meters", *destinations)


def test_a_changed_host_key_stops_delivery_until_the_new_one_is_known(site, sftp_server, tmp_path):
    known = Path(sftp_server["RIG_SFTP_KNOWN_HOSTS"]).read_text()
    another = Path(sftp_server["RIG_SFTP_KEY"] + ".pub").read_text()
    (file := tmp_path / "known_hosts").write_text(f"{known.split()[0]} {another}")
    partner = servers.sftp_folder(sftp_server, known_hosts=str(file))
    deliver_also_to(site, partner=partner)

    site.take("m.xml", readings(1), status=1)
    assert "host key" in site.column("alerts", "text", code="destination-down")[0]
    assert list(Path(partner["path"]).iterdir()) == []

    file.write_text(known)
    site.run()
    assert Path(partner["path"], "m.xml").exists()
    assert site.open_alerts() == []


def test_a_server_whose_certificate_has_expired_is_told_nothing(site, tmp_path, issuer):
    certificate, key = damas_server.certify(tmp_path, "old", until=datetime(2001, 1, 1, tzinfo=UTC))
    tls = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    tls.load_cert_chain(certificate, key)
    welcomed = []

    def serve(listener):
        with suppress(OSError):
            while True:
                with listener.accept()[0] as caller, suppress(OSError):
                    welcomed.append(tls.wrap_socket(caller, server_side=True))

    with socket.create_server(("127.0.0.1", 0)) as listener:
        threading.Thread(target=serve, args=[listener], daemon=True).start()
        port, login = listener.getsockname()[1], {"user": "u", "ca_file": str(certificate)}
        login["password"] = issuer.table["client_secret"]
        url, mail = f"https://127.0.0.1:{port}/", {"host": "127.0.0.1", "port": port} | login
        smtp = mail | {"type": "smtp", "tls": "implicit", "sender": "a@example.test"}
        deliver_also_to(
            site,
            smtp=smtp,
            damas=login | {"type": "damas", "url": url, "flow": "F"},
            token=by_token(smtp, issuer, token_url=url, ca_file=str(certificate)),
        )
        with site.settings() as settings:
            imap = {"type": "imap", "senders": ["a@example.test"], "accepts": []}
            settings["sources"]["imap"] = mail | imap
        site.take("m.xml", readings(1), status=1)
        listener.shutdown(socket.SHUT_RDWR)

    assert ["certificate has expired" in text for text in site.column("alerts", "text")] == [
        True
    ] * 4
    assert welcomed == []
    assert len(site.sent("meters/*")) == 1


def test_silent_partners_are_given_up_and_hold_up_no_other(
    site, sftp_server, mail_server, issuer, tmp_path
):
    with ExitStack() as stack:

        def silent(table):
            relay = stack.enter_context(closing(Relay(table["port"])))
            relay.stalled = True
            through = relay.in_front_of(table, tmp_path) | {"timeout_seconds": 0.3}
            return {name: str(v) if isinstance(v, Path) else v for name, v in through.items()}

        smtp = servers.smtp(mail_server)
        mute = silent(smtp)
        token_server = {"token_url": f"https://127.0.0.1:{mute['port']}/", "timeout_seconds": 0.3}
        deliver_also_to(
            site,
            sftp=silent(servers.sftp_folder(sftp_server)),
            smtp=mute,
            token=by_token(smtp, issuer, **token_server),
        )
        with site.settings() as settings:
            settings["sources"]["imap"] = silent(servers.imap_mailbox(mail_server, accepts=[]))
        site.take("m.xml", readings(1), status=1)

    assert ["did not answer" in text for text in site.column("alerts", "text")] == [True] * 4
    assert sorted(site.column("deliveries", "state", kind="meter-data")) == [
        *("delivered", "waiting", "waiting", "waiting")
    ]


def test_a_session_that_ends_with_its_token_is_opened_anew_without_an_alert(
    site, mail_server, issuer, tmp_path
):
    source = by_token(servers.imap_mailbox(mail_server, accepts=["meter-data"]), issuer)
    with closing(Relay(source["port"])) as relay:
        with site.settings() as settings:
            settings["sources"] = {"mail": relay.in_front_of(source, tmp_path)}
        with (
            Gateway(Site.load(site.folder / "config.toml")) as gateway,
            closing(gateway.dispatch(despite_back_off=False)) as dispatch,
            closing(gateway.intakes(dispatch)[0]) as intake,
        ):
            assert intake.poll(patient=False).ok
            issuer.active.clear()
            relay.cut()
            mail = servers.compose(mail_server, {"m.xml": readings(1).encode()})
            servers.put_mail(mail_server, source["mailbox"], mail)

            assert intake.poll(patient=False).files == {"accepted": 1}
    assert site.rows("alerts") == []
