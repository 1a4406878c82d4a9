"""A console served on loopback, people who use it over HTTP, and a site with a busy day in it."""

import io
import re
import socket
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass, field
from datetime import UTC, datetime
from unittest.mock import patch
from urllib.parse import urldefrag, urljoin

import httpx
from argon2 import PasswordHasher
from lxml import html
from prometheus_client.parser import text_string_to_metric_families

from gateway import site as wiring
from gateway.console import language
from gateway.console.server import serving
from tests.sites import (
    SATURDAY_NOON,
    Site,
    contestation,
    example,
    participant,
    payment,
    table,
)

PASSWORD = "o parolă destul de lungă"
USERS = {
    "vera": ["--role", "viewer"],
    "oana": ["--role", "operator"],
    "andrei": ["--role", "approver"],
    "anca": ["--role", "approver"],
    "hidro": ["--role", "party", "--party", "P01"],
    "pre2": ["--role", "party", "--party", "B2"],
}
NEW_IBAN = "RO49AAAA1B31007593840000"
ACKNOWLEDGEMENT = """<AcknowledgementMessage><MessageIdentification v="ACK"/>
  <ReceivingMessageIdentification v="PN-20261025-RO"/><ReceivingMessageVersion v="1"/>
  <Reason><ReasonCode v="A01"/></Reason></AcknowledgementMessage>"""


def with_password(site, *arguments, password=PASSWORD):
    with patch("sys.stdin", io.StringIO(f"{password}\n")):
        return site("users", *arguments, "--password-stdin")


def cheap_hashes():
    return patch("gateway.console.passwords._hasher", lambda: PasswordHasher(1, 8, 1))


def add_users(site):
    """A hash states its own cost, so these users' many logins are quick."""
    with cheap_hashes():
        for name, role in USERS.items():
            assert with_password(site, "add", name, *role).status == 0


def play_a_busy_day(site):
    """Two versions of the example day, and something of each sort that needs a person."""
    site.route("pain.001", "bank", approval=True)
    site.take("payment-list.csv")
    site.take("day-ahead-results.csv", now=SATURDAY_NOON)
    site.take("ack.xml", ACKNOWLEDGEMENT, now="2026-10-24T12:53+02:00")
    corrected = example("day-ahead-results.csv").replace("2026-10-25,1,", "2026-10-25,2,")
    corrected = corrected.replace(",53.2,21.0,", ",53.2,23.0,")
    site.take("day-ahead-results-v2.csv", corrected, now="2026-10-24T13:02+02:00")
    site.drop("contestatie.csv", table(contestation(interval=2)))
    site.drop("cont-nou.csv", table(participant("P03", valid_from="2026-11-01", iban=NEW_IBAN)))
    rows = payment("T-1"), payment("T-2", amount="12,3,4"), payment("T-3", date="31.11.2026")
    site.take("tarife.csv", table(*rows), now="2026-10-24T13:08+02:00", status=1)


def choose_port(site, **more):
    with socket.create_server(("127.0.0.1", 0)) as probe, site.settings() as settings:
        settings["console"] |= {"port": probe.getsockname()[1], **more}
        return settings["console"]["port"]


class Person(httpx.Client):
    """Follows redirects and fills in forms, as a browser without scripts would."""

    def __init__(self, address, verify=False):
        super().__init__(
            base_url=address, follow_redirects=True, trust_env=False, timeout=60, verify=verify
        )

    def log_in(self, name, password=PASSWORD):
        return self.post("/login", data={"username": name, "password": password})

    def page(self, path, **query):
        response = self.get(path, params=query or None)
        assert response.status_code == 200, f"{path}: {response.status_code} {words(response)}"
        return html.fromstring(response.text)

    def rows(self, path, **query):
        """The first table of a page, each row by its headings."""
        tables = self.page(path, **query).xpath("//main//table")
        return rows_of(tables[0]) if tables else []

    def metrics(self):
        """Each value by its name and labels."""
        families = text_string_to_metric_families(self.get("/metrics").text)
        return {(s.name, *s.labels.values()): s.value for each in families for s in each.samples}

    def csrf(self):
        return self.page("/account").xpath("//input[@name='csrf']/@value")[0]

    def submit(self, path, files=None, **fields):
        return self.post(path, data={"csrf": self.csrf(), **fields}, files=files)

    def act(self, action, *keys, reason="agreed by phone", **fields):
        query = "&".join(f"key={key}" for key in keys)
        return self.submit(f"/actions/{action}?{query}", reason=reason, **fields)

    def upload(self, name, content, **fields):
        content = content.encode() if isinstance(content, str) else content
        return self.submit("/inbox", {"file": (name, content)}, **fields)

    def crawl(self, worth=lambda path: True):
        """Every answer that plain links lead to from the front page, by its path."""
        found, queue = {}, ["/"]
        while queue:
            if (path := queue.pop()) in found or path.startswith("/language/") or not worth(path):
                continue
            found[path] = response = self.get(path)
            if response.headers["content-type"].startswith("text/html"):
                links = html.fromstring(response.text).xpath("//a/@href")
                queue += (urldefrag(urljoin(path, link)).url for link in links)
        return found


def one_of_each_shape():
    """Links that differ only in their numbers lead to the same template."""
    seen = set()

    def is_new(path):
        shape = re.sub(r"\d+", "0", path)
        return shape not in seen and not seen.add(shape)

    return is_new


def watch_romanian(monkeypatch):
    """A set, which from now on gains each text whose Romanian is asked for and is lacking."""
    lacking = set()

    class Watched(dict):
        def get(self, text, default):
            lacking.update({text} - self.keys())
            return super().get(text, default)

    monkeypatch.setattr(language, "ROMANIAN", Watched(language.ROMANIAN))
    return lacking


def text_of(element):
    return " ".join(element.text_content().split())


def words(response):
    return text_of(html.fromstring(response.text).xpath("//main")[0])


def rows_of(table):
    headings = [text_of(cell) for cell in table.xpath("thead/tr/th")]
    return [dict(zip(headings, map(text_of, row), strict=False)) for row in table.xpath("tbody/tr")]


@dataclass
class Served:
    site: Site
    closing: ExitStack
    address: str = ""
    now: datetime = datetime(2026, 10, 24, 11, tzinfo=UTC)
    """The wall clock, by which logins and tokens expire."""
    people: dict = field(default_factory=dict)

    def stranger(self, **options):
        return self.closing.enter_context(Person(self.address, **options))

    def __getitem__(self, name):
        if name not in self.people:
            self.people[name] = self.stranger()
            assert self.people[name].log_in(name).status_code == 200
        return self.people[name]


@contextmanager
def served(site, **settings):
    choose_port(site, **settings)
    with ExitStack() as closing:
        console = Served(site, closing)
        loaded = wiring.Site.load(site.folder / "config.toml")
        console.address = closing.enter_context(serving(loaded, lambda: console.now))
        yield console
