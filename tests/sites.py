"""A site in a temporary folder, worked through the command line as its staff would."""

import csv
import io
import json
import shutil
import subprocess
import sys
import tomllib
from contextlib import chdir, contextmanager, redirect_stderr, redirect_stdout
from dataclasses import dataclass
from datetime import datetime, timedelta
from decimal import Decimal
from pathlib import Path
from unittest.mock import patch
from zoneinfo import ZoneInfo

import tomli_w
from lxml import etree

from gateway import cli

ROOT = Path(__file__).parent.parent
EXAMPLES = ROOT / "examples/site"
MASTER_DATA = "brps.csv", "participants.csv"

FRIDAY = "2026-10-23T09:00+03:00"
SATURDAY_NOON = "2026-10-24T12:50+02:00"
"""A quarter of an hour before the example day's confirmations are due."""

METER_XSD = """<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema"
    targetNamespace="urn:example:meter" elementFormDefault="qualified">
  <xs:element name="Readings"><xs:complexType><xs:sequence>
    <xs:element name="Kwh" type="xs:integer" maxOccurs="unbounded"/>
  </xs:sequence></xs:complexType></xs:element>
</xs:schema>"""


@dataclass
class Done:
    status: int
    raw: bytes
    err: str

    @property
    def out(self):
        return self.raw.decode()


def gateway(*arguments, cwd):
    """Runs the command in this process, which spares each call the imports."""
    out, err = io.TextIOWrapper(io.BytesIO(), "utf-8", write_through=True), io.StringIO()
    argv = ["gateway", *map(str, arguments)]
    with chdir(cwd), redirect_stdout(out), redirect_stderr(err), patch("sys.argv", argv):
        try:
            cli.main()
            status = 0
        except SystemExit as exit:
            status = exit.code or 0
    return Done(status, out.buffer.getvalue(), err.getvalue())


class Site:
    default_server = None
    """A `stores.PostgreSQL`, when the whole suite runs on it."""

    def __init__(self, folder, like=None, server=None):
        self.folder = folder
        self.now = FRIDAY
        self.server = like.server if like else server or self.default_server
        if like:
            shutil.copytree(like.folder, folder)
            if self.server:
                self.use_database(self.server.new_database(like=like.database))
            return
        folder.mkdir()
        assert self("init", ".").status == 0
        with self.settings() as settings:
            settings["sources"]["inbox"]["quiet_seconds"] = 0
            settings["tso"]["answer_minutes"] = 0  # No TSO reads this outbox,
            settings["bank"]["answer_minutes"] = 0  # and no bank.
        self.route("chain-head", [])  # Or each story's mail would depend on the days it spans.
        if self.server:
            self.use_database(self.server.new_database())

    def __call__(self, *arguments):
        return gateway(*arguments, cwd=self.folder)

    @contextmanager
    def settings(self):
        path = self.folder / "config.toml"
        settings = tomllib.loads(path.read_text())
        yield settings
        path.write_text(tomli_w.dumps(settings))

    @property
    def database(self):
        url = tomllib.loads((self.folder / "config.toml").read_text())["site"]["database"]
        return url.replace("sqlite:///", f"sqlite:///{self.folder}/")

    def use_database(self, url):
        with self.settings() as settings:
            settings["site"]["database"] = url

    def route(self, kind, *destinations, approval=False):
        with self.settings() as settings:
            settings["routes"] = [route for route in settings["routes"] if route["kind"] != kind]
            settings["routes"] += [
                {"kind": kind, "to": to, "approval": approval} for to in destinations
            ]

    def add_meter_kind(self, **more):
        (self.folder / "meter.xsd").write_text(METER_XSD)
        with self.settings() as settings:
            kind = {"root": "{urn:example:meter}Readings", "schema": "meter.xsd"}
            settings["kinds"] = {"meter-data": kind | more}
            settings["destinations"]["meters"] = {"type": "folder", "path": "outbox/meters"}
        self.route("meter-data", "meters")

    def drop(self, name, content=None):
        """Without content, the example of that name."""
        content = example(name) if content is None else content
        content = content.encode() if isinstance(content, str) else content
        (self.folder / "inbox" / name).write_bytes(content)

    def run(self, now=None, *, status=0):
        self.now = now or self.now
        done = self("run", "--once", "--now", self.now)
        assert done.status == status, done.out + done.err
        assert "unexpected error" not in done.err
        return done

    def take(self, name, content=None, *, now=None, status=0):
        """Drops a file, makes a pass, and returns the file's message."""
        self.drop(name, content)
        self.run(now, status=status)
        return self.rows("messages", name=name, direction="in")[-1]

    def decide(self, *arguments, status=0):
        done = self(*arguments, "--reason", "agreed by phone")
        assert done.status == status, done.out + done.err
        return done

    def rows(self, listing, **equal):
        done = self(*listing.split(), "--json")
        assert done.status == 0, done.err
        rows = map(json.loads, done.out.splitlines())
        return [row for row in rows if all(row[name] == equal[name] for name in equal)]

    def column(self, listing, name, /, **equal):
        return [row[name] for row in self.rows(listing, **equal)]

    def due(self, words):
        """The deadline of the latest obligation whose text holds these words."""
        return [row["due"] for row in self.rows("obligations") if words in row["text"]][-1]

    def open_alerts(self):
        return self.column("alerts", "code", closed=None)

    def sent(self, pattern="**/*"):
        return sorted(path for path in (self.folder / "outbox").glob(pattern) if path.is_file())

    def xml(self, pattern):
        (path,) = self.sent(pattern)
        return plain_xml(path.read_bytes())

    @contextmanager
    def blocked(self, folder):
        """A file stands where the destination's folder should be, as after a lost mount."""
        path = self.folder / "outbox" / folder
        aside = path.with_name(f"{folder}-aside")
        if path.exists():
            path.rename(aside)
        path.touch()
        yield
        path.unlink()
        if aside.exists():
            aside.rename(path)

    def spawn(self, *arguments, prelude=""):
        """The command as a process of its own, after running `prelude` in it."""
        program = f"{prelude}\nfrom gateway.__main__ import main\nmain()"
        return subprocess.Popen(
            [sys.executable, "-c", program, *arguments],
            cwd=self.folder,
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
            text=True,
        )

    def crash(self, when, method):
        """A pass that is killed `before` or `after` its first call of a method."""
        module, owner, name = method.rsplit(".", 2)
        call = "real(*args, **kwargs); " if when == "after" else ""
        prelude = (
            f"import os, {module}\nreal = {method}\n"
            f"def fatal(*args, **kwargs): {call}os.kill(os.getpid(), 9)\n"
            f"setattr({module}.{owner}, {name!r}, fatal)"
        )
        with self.spawn("run", "--once", "--now", self.now, prelude=prelude) as process:
            _, errors = process.communicate(timeout=120)
        assert process.returncode == -9, errors

    def leave_uncertain(self, destination):
        """Takes in what was dropped, and loses track of its delivery: that folder has moved."""
        self.crash("before", "adapters.folder_destination.RenamingDestination.publish")
        with self.settings() as settings:
            settings["destinations"][destination]["path"] = "outbox/moved"
        self.run(status=1)


def copy_of(original, folder):
    site = Site(folder / "site", like=original)
    site.now = original.now
    return site


def example(name):
    return (EXAMPLES / name).read_text()


def plain_xml(content):
    """Parsed, with the namespaces taken off."""
    root = etree.fromstring(content)
    for element in root.iter(etree.Element):
        element.tag = etree.QName(element).localname
    return root


def table(*rows):
    text = io.StringIO()
    writer = csv.DictWriter(text, list({name: None for row in rows for name in row}))
    writer.writeheader()
    writer.writerows(rows)
    return text.getvalue()


def payment(reference, type="debit", **more):
    usual = {"participant": "P01", "amount": "100.00", "currency": "RON", "date": "2026-10-27"}
    return {"reference": reference, "type": type, **usual, "details": "Tarif"} | more


def results(*offers, day="2026-10-25", version=1, resolution="PT15M"):
    """Each offer is (participant, side, interval, MW traded), and may end in a dict of more."""
    return table(
        *(
            {
                "delivery_day": day,
                "version": version,
                "trade_id": f"T{number}",
                "participant": participant,
                "offer_id": "mine",
                "offer_code": f"O{number}",
                "side": side,
                "zone": "RO",
                "interval": interval,
                "resolution": resolution,
                "offered_mw": "99.0",
                "traded_mw": traded,
                "price": "500.00",
                **(more[0] if more else {}),
            }
            for number, (participant, side, interval, traded, *more) in enumerate(offers, 1)
        )
    )


def participant(code="P01", **changes):
    """The example's first row for that participant, changed."""
    rows = csv.DictReader(io.StringIO(example("participants.csv")))
    return next(row for row in rows if row["participant"] == code) | changes


def contestation(participant="P01", interval=1, side="sell", day="2026-10-25", **more):
    usual = {"reason": "Cantitate greșită", "objection": "Am vândut 12 MW, nu 10"}
    row = {"participant": participant, "delivery_day": day, "interval": interval, "side": side}
    return row | usual | more


def readings(kwh):
    return f'<Readings xmlns="urn:example:meter"><Kwh>{kwh}</Kwh></Readings>'


def trades(*deals, day="2026-10-26", version=1):
    """Each deal is (seller, buyer, MW for the CET hour from noon, price in lei), and may end in a
    dict of more. Either party may be None. The price in euros is a fifth of that in lei."""
    noon = datetime.fromisoformat(f"{day}T12:00").replace(tzinfo=ZoneInfo("Europe/Brussels"))
    return table(
        *(
            {
                "trade_id": f"I{number}-{side}",
                "version": version,
                "participant": participant,
                "side": side,
                "contract": "H13",
                "start": noon.isoformat(),
                "end": (noon + timedelta(hours=1)).isoformat(),
                "quantity_mw": megawatts,
                "price_eur": f"{Decimal(price) / 5:.2f}",
                "price_ron": price,
                **(more[0] if more else {}),
            }
            for number, (seller, buyer, megawatts, price, *more) in enumerate(deals, 1)
            for side, participant in (("sell", seller), ("buy", buyer))
            if participant
        )
    )
