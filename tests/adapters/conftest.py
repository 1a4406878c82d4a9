"""Places to read from and write to, and adapters that are closed after each test."""

import os
import pwd
import shutil
import socket
import subprocess
from contextlib import ExitStack, closing
from pathlib import Path

import pytest

from tests import damas_server, servers
from tests.adapters import odd_sftp
from tests.adapters.making import SCHEDULE, deliver, destination_from, parcel, source_from
from tests.adapters.relay import Relay


@pytest.fixture
def cleanup():
    with ExitStack() as stack:
        yield stack


@pytest.fixture
def table_for(request, tmp_path, cleanup):
    """The settings of a fresh, empty place of some type."""

    def make(kind):
        server = request.getfixturevalue
        if kind == "sftp":
            return servers.sftp_folder(server("sftp_server"))
        if kind == "odd-sftp":
            return cleanup.enter_context(odd_sftp.serving(tmp_path))
        if kind == "damas":
            return server("damas").table
        if kind == "imap":
            return servers.imap_mailbox(server("mail_server"))
        if kind == "smtp":
            servers.empty_mailbox(server("mail_server"))
            return servers.smtp(server("mail_server"))
        (tmp_path / "place").mkdir()
        sender = {"sender": "gateway@example.test"} if kind == "eml" else {}
        return {"type": kind, "path": str(tmp_path / "place")} | sender

    return make


@pytest.fixture
def folder(table):
    return Path(table["path"])


@pytest.fixture
def open_source(cleanup):
    def connect(table, *, max_bytes=1 << 28, neighbours=(), **more):
        source = source_from(table, **more).source(max_bytes=max_bytes, neighbours=neighbours)
        cleanup.enter_context(closing(source)).connect()
        return source

    return connect


@pytest.fixture
def open_destination(cleanup):
    def connect(table, **more):
        destination = destination_from(table, **more).destination()
        cleanup.enter_context(closing(destination)).connect()
        return destination

    return connect


@pytest.fixture
def connect(kind, open_source, open_destination):
    return open_source if kind == "imap" else open_destination


@pytest.fixture
def damas(tmp_path):
    with damas_server.serving(tmp_path) as server:
        yield server


@pytest.fixture
def submit(damas, open_destination):
    def to_damas(content=SCHEDULE, **settings):
        return deliver(open_destination(damas.table, **settings), parcel(content=content))

    return to_damas


@pytest.fixture
def relayed(cleanup, tmp_path):
    """Puts a relay before a server. Gives the relay, and the settings that go through it."""

    def make(table):
        relay = cleanup.enter_context(closing(Relay(table["port"])))
        return relay, relay.in_front_of(table, tmp_path)

    return make


@pytest.fixture
def other_sshd(table, tmp_path, cleanup):
    """Starts OpenSSH with lines put before the usual configuration, to serve `table`."""
    rig = Path(table["known_hosts"]).parent

    def start(*lines, wrapper=()):
        with socket.create_server(("127.0.0.1", 0)) as probe:
            port = probe.getsockname()[1]
        usual = (rig / "sshd_config").read_text().replace(f":{table['port']}", f":{port}")
        (config := rig / f"sshd_config.{port}").write_text("\n".join([*lines, usual]))
        known = (rig / "known_hosts").read_text().replace(f":{table['port']}", f":{port}")
        (tmp_path / "known_hosts").write_text(known)
        owner = pwd.getpwuid((rig / "host_key").stat().st_uid)
        as_owner = {"user": owner.pw_uid, "group": owner.pw_gid} if os.geteuid() == 0 else {}
        sshd = subprocess.Popen(
            [*wrapper, shutil.which("sshd") or "/usr/sbin/sshd", "-D", "-e", "-f", config],
            env={
                "LD_PRELOAD": "libnss_wrapper.so",
                "NSS_WRAPPER_PASSWD": rig / "passwd",
                "NSS_WRAPPER_GROUP": rig / "group",
            },
            stderr=subprocess.PIPE,
            restore_signals=False,  # So that a file size limit fails a write, and kills nothing.
            **as_owner,
        )
        cleanup.enter_context(sshd)
        cleanup.callback(sshd.terminate)
        assert any(b"Server listening" in line for line in sshd.stderr)
        return table | {"port": port, "known_hosts": tmp_path / "known_hosts"}

    return start
