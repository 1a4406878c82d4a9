"""Marked secrets are planted, everything that uses one is made to fail, and all is searched."""

import base64
import subprocess

import pytest

from tests import damas_server, servers
from tests.adapters import odd_sftp
from tests.sites import readings
from tests.token_server import by_token

MARK = "Secret"
"""Every secret of the test servers and keys holds it too."""


def forms_of(mark):
    """As it is, and in base64 at each of the three offsets."""
    shifted = (base64.b64encode(bytes(n) + f"{mark}-planted".encode()) for n in range(3))
    return [mark.encode(), *(text[4:-4] for text in shifted)]


@pytest.mark.sqlite_only
def test_no_secret_reaches_the_screen_the_log_the_store_or_any_file(
    bare_site, tmp_path, monkeypatch, mail_server, sftp_server, postgres_server, issuer, keys
):
    site, wrong = bare_site, "env:PLANTED"
    monkeypatch.setenv("PLANTED", planted := f"{MARK}-planted")
    (spent := tmp_path / "spent.token").write_text(planted)
    (good := tmp_path / "good.token").write_text(issuer.new_refresh_token())
    locked = tmp_path / "locked"
    subprocess.run(
        ["ssh-keygen", "-q", "-a1", "-t", "ed25519", "-N", MARK, "-f", locked], check=True
    )
    certificate, key = damas_server.certify(tmp_path, "client", MARK)
    imap = servers.imap_mailbox(mail_server, accepts=["meter-data"])
    smtp = servers.smtp(mail_server, recipients=[mail_server["RIG_MAIL_PARTNER"]])
    site.add_meter_kind()

    with odd_sftp.serving(tmp_path) as sftp, damas_server.serving(tmp_path) as damas:
        damas.script(damas_server.fault("Sender", f"Wrong password {damas_server.PASSWORD}"))
        sources = {
            "password": imap | {"password": wrong},
            "client": by_token(imap, issuer, client_secret=wrong),
            "refresh": by_token(imap, issuer, refresh_token_file=str(spent)),
            "token": by_token(imap | {"user": "nobody"}, issuer, refresh_token_file=str(good)),
            "openpgp": {"type": "folder", "path": "sealed", "quiet_seconds": 0}
            | {"openpgp": keys.source(passphrase=wrong)},
        }
        client = {"client_certificate": str(certificate), "client_key": str(key)}
        destinations = {
            "smtp": smtp | {"password": wrong},
            "token": by_token(smtp | {"user": "nobody"}, issuer),
            "sftp": {name: str(value) for name, value in sftp.items()} | {"password": wrong},
            "key": servers.sftp_folder(sftp_server, key_file=str(locked), key_passphrase=wrong),
            "damas": damas.table,
            "certificate": damas.table | client | {"client_key_passphrase": wrong},
            "openpgp": {"type": "folder", "path": "out"}
            | {"openpgp": keys.destination(passphrase=wrong)},
        }
        with site.settings() as settings:
            settings["sources"] |= sources
            settings["destinations"] |= destinations
        site.route("meter-data", *destinations)
        (site.folder / "sealed").mkdir()
        (site.folder / "sealed/m.pgp").write_bytes(keys.sealed(b"a"))
        site.drop("m.xml", readings(1))
        with site.spawn("run", "--once", "--now", site.now) as process:
            shown = list(process.communicate(timeout=120))
        runs = [site("check", "--connect"), *map(site, ["status", "events", "alerts"])]

    assert site.open_alerts().count("source-down") == len(sources)
    states = site.column("deliveries", "state", kind="meter-data")
    assert len(states) == len(destinations)
    assert set(states) == {"waiting", "failed"}
    files = [path for path in site.folder.rglob("*") if path.is_file()]
    stored = [path.read_bytes() for path in files]
    assert site.folder / "gateway.db" in files

    server = postgres_server["RIG_PG_URL"].partition("@")[2]
    for database in (
        f"postgresql://gateway:{planted}@{server}",
        f"postgresql://gateway@{server}?password={planted}",
        f"postgresql://gateway:a@{planted}@{server}",
        f"postgresql://gateway:a@b/{planted}@{server}",
        f"postgres://gateway:{planted}@{server}",
        f"postgresql://gateway:{planted}",
    ):
        with site.settings() as settings:
            settings["site"]["database"] = database
        runs.append(site("status"))
        assert runs[-1].status
    with site.settings() as settings:
        settings["sources"]["client"]["oauth2"]["client_secret"] = planted
        settings["sources"]["openpgp"]["openpgp"]["passphrase"] = planted
    runs.append(site("check"))

    shown += [done.out + done.err for done in runs]
    everything = [*stored, *map(str.encode, shown)]
    assert [text for text in everything if any(form in text for form in forms_of(MARK))] == []
