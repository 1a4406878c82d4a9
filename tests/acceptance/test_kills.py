"""SIGKILL after every step from taking a file to recording its delivery, for each adapter.

A step is a commit, or a call that changes something outside. A kill just before a step leaves
what a kill just after the previous one does. Each pass is a fork, which spares it the imports.
"""

import itertools
import os
import signal
import smtplib
import threading
from contextlib import contextmanager
from datetime import datetime
from email import message_from_bytes, policy
from pathlib import Path

import pytest

from adapters.https import HttpsClient
from adapters.local import LocalFiles
from adapters.sftp import RemoteFiles
from gateway import listings
from gateway.app import Gateway
from gateway.engine.store import Store
from gateway.site import Site
from tests import damas_server, servers
from tests.packing import zipped
from tests.sites import FRIDAY, readings

pytestmark = pytest.mark.filterwarnings("ignore:.*use of fork:DeprecationWarning")


def die_after(step, role):
    """Counts in the threads of one role, so that their interleaving cannot skip a step."""
    steps = itertools.count(1)

    def count():
        if threading.current_thread().name.startswith(role) and next(steps) == step:
            os.kill(os.getpid(), signal.SIGKILL)

    def counting(real, matters):
        def call(self, *arguments):
            result = real(self, *arguments)
            if matters(*arguments):
                count()
            return result

        return call

    for files, name in itertools.product((LocalFiles, RemoteFiles), ("create", "rename", "remove")):
        setattr(files, name, counting(getattr(files, name), bool))
    smtplib.SMTP.send = counting(smtplib.SMTP.send, lambda data: isinstance(data, bytes))
    HttpsClient.post = counting(HttpsClient.post, lambda *_: True)
    write = Store.write

    @contextmanager
    def committing(*arguments):
        with write(*arguments) as tx:
            yield tx
        count()

    Store.write = committing


def one_pass(gateway):
    """Ends with the store closed, since no connection may be carried into a fork."""
    with gateway:
        gateway.run_once()
        with gateway.store.read() as tx:
            return list(listings.MESSAGES.rows(tx)), list(listings.DELIVERIES.rows(tx))


def was_killed(gateway, step, role):
    if not (child := os.fork()):
        try:
            signal.signal(signal.SIGALRM, signal.SIG_DFL)
            signal.alarm(120)
            die_after(step, role)
            one_pass(gateway)
            os._exit(0)
        finally:
            os._exit(1)
    status = os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])
    assert status in (0, -signal.SIGKILL)
    return status != 0


class Partner:
    """Sends to one source, and sweeps one destination."""

    def __init__(self, site, fixture, source, destination):
        self._fixture, self._kind, self._read = fixture, destination, 0
        self.source = self._place(site, "in", source) | {"accepts": ["meter-data"]}
        self.source |= {} if source == "imap" else {"quiet_seconds": 0}
        self.destination = self._place(site, "out", destination)
        site.add_meter_kind()
        site.route("alert")
        with site.settings() as settings:
            settings["sources"] = {"meters": self.source}
            settings["destinations"]["meters"] = self.destination

    def _place(self, site, name, kind):
        to = {"recipients": ["partner@example.test"]}
        (folder := site.folder / name).mkdir()
        if kind == "sftp":
            return servers.sftp_folder(self._fixture("sftp_server"))
        if kind == "imap":
            return servers.imap_mailbox(self._fixture("mail_server"))
        if kind == "smtp":
            servers.empty_mailbox(self._fixture("mail_server"))
            return servers.smtp(self._fixture("mail_server"), **to)
        if kind == "damas":
            return self._fixture("damas").table
        if kind == "eml":
            return {"type": "eml", "path": str(folder), "sender": "us@example.test"} | to
        more = {"marker_suffix": ".ok"} if kind == "marker" else {}
        if kind == "openpgp":
            more = {"openpgp": self._fixture("keys").destination()}
        return {"type": "folder", "path": str(folder)} | more

    def send(self, name, content):
        if self.source["type"] == "imap":
            server = self._fixture("mail_server")
            servers.put_mail(
                server, self.source["mailbox"], servers.compose(server, {name: content})
            )
        else:
            Path(self.source["path"], name).write_bytes(content)

    def sweep(self):
        if self._kind == "damas":
            documents = self._fixture("damas").documents
            return [documents.pop() for _ in documents[:]]
        if self._kind == "smtp":
            mails = servers.read_mailbox(self._fixture("mail_server"))[self._read :]
            self._read += len(mails)
            return [content for mail in mails for content in servers.attachments(mail).values()]
        pattern = "*.ok" if self._kind == "marker" else "[!.]*"
        paths = list(Path(self.destination["path"]).glob(pattern))
        files = [Path(str(path).removesuffix(".ok")).read_bytes() for path in paths]
        for path in paths:
            path.unlink()
        if self._kind == "eml":
            mails = [message_from_bytes(raw, policy=policy.default) for raw in files]
            return [content for mail in mails for content in servers.attachments(mail).values()]
        return [*map(self._fixture("keys").opened, files)] if self._kind == "openpgp" else files

    def litter(self):
        places = (
            Path(table["path"]) for table in (self.source, self.destination) if "path" in table
        )
        return [*(p for place in places for p in place.glob(".*")), *self._unswept_source()]

    def _unswept_source(self):
        return Path(self.source["path"]).glob("*.*") if "path" in self.source else ()


@pytest.fixture
def damas(tmp_path):
    with damas_server.serving(tmp_path) as server:
        yield server


@pytest.mark.parametrize(
    ("role", "source", "destination"),
    [
        *(("intake", source, "folder") for source in ("folder", "sftp", "imap")),
        *(
            ("courier", "folder", destination)
            for destination in ("folder", "sftp", "eml", "openpgp", "marker", "smtp", "damas")
        ),
    ],
)
def test_a_kill_at_any_step_loses_nothing_and_doubles_nothing(
    bare_site, request, role, source, destination
):
    partner = Partner(bare_site, request.getfixturevalue, source, destination)
    gateway = Gateway(
        Site.load(bare_site.folder / "config.toml"), now=datetime.fromisoformat(FRIDAY)
    )
    may_be_uncertain = destination in ("marker", "smtp", "damas")
    one_pass(gateway)
    received = []
    for step in itertools.count(1):
        partner.send(f"{step}.zip", zipped({f"{step}.xml": readings(step)}))
        killed = was_killed(gateway, step, role)
        received += partner.sweep()
        messages, deliveries = one_pass(gateway)
        received += partner.sweep()
        if not killed:
            break

    assert step > (1 if source == "imap" else 3)
    assert [(row["name"], row["state"]) for row in messages if row["direction"] == "in"] == [
        (f"{number}.{suffix}", "accepted")
        for number in range(1, step + 1)
        for suffix in ("zip", "xml")
    ]
    copies = [received.count(readings(number).encode()) for number in range(1, step + 1)]
    allowed = {("delivered", 1)} | (
        {("uncertain", 0), ("uncertain", 1)} if may_be_uncertain else set()
    )
    assert set(zip([row["state"] for row in deliveries], copies, strict=True)) <= allowed
    assert len(received) == sum(copies)
    assert partner.litter() == []
