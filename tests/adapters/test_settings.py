"""The settings of the built-in adapters, and finding other adapters' settings."""

import re
import subprocess
import sys
from pathlib import Path

import pytest
from pydantic import ValidationError

import adapters
from adapters.registry import DESTINATIONS, SOURCES, destination_settings, source_settings
from tests.adapters.making import deliver, destination_from, parcel, results, source_from

SFTP = {
    "type": "sftp",
    "host": "h",
    "user": "u",
    "key_file": "k",
    "known_hosts": "kh",
    "path": "in",
}
IMAP = {"type": "imap", "host": "h", "user": "u", "password": "env:P", "senders": ["a@b.test"]}
SMTP = {"type": "smtp", "host": "h", "sender": "a@b.test"}
DAMAS = {"type": "damas", "url": "https://h/wse", "user": "u", "password": "env:P", "flow": "F"}


def without(table, key):
    return {name: value for name, value in table.items() if name != key}


@pytest.mark.parametrize("settings", [*SOURCES.values(), *DESTINATIONS.values()])
def test_every_setting_is_described(settings):
    assert [name for name, field in settings.model_fields.items() if not field.description] == []


def test_reading_settings_loads_no_network_library():
    program = "import sys, adapters.registry; print(*sys.modules)"

    loaded = subprocess.check_output([sys.executable, "-c", program], text=True).split()

    assert {"paramiko", "imapclient", "smtplib", "httpx", "ssl", "gateway"}.isdisjoint(loaded)


def test_the_port_follows_tls_unless_it_is_given():
    choices = [{}, {"tls": "implicit"}, {"tls": "starttls"}, {"tls": "starttls", "port": 25}]

    assert [source_from(IMAP | choice).port for choice in choices] == [993, 993, 143, 25]
    assert [destination_from(SMTP | choice).port for choice in choices] == [587, 465, 587, 25]


@pytest.mark.parametrize("table", [SFTP, IMAP])
def test_a_network_source_must_say_what_it_accepts(table):
    with pytest.raises(ValidationError, match="accepts"):
        source_settings(table["type"]).model_validate(table)


@pytest.mark.parametrize(
    ("read", "table", "complaint"),
    [
        (source_from, IMAP | {"senders": []}, "senders"),
        (source_from, IMAP | {"senders": ["Bank <a@b.test>"]}, "bare mail address"),
        (source_from, IMAP | {"tls": "none"}, "tls"),
        (source_from, SFTP | {"path": "in/{party}"}, "only if `party` is set"),
        (destination_from, without(SFTP, "known_hosts"), "known_hosts"),
        (destination_from, without(SFTP, "key_file"), "key_file or password"),
        (destination_from, SFTP | {"quiet_seconds": 1}, "quiet_seconds"),
        (destination_from, SMTP | {"user": "u"}, "both user and password"),
        (destination_from, without(DAMAS, "url"), "url"),
        (destination_from, without(DAMAS, "flow"), "flow"),
        (destination_from, DAMAS | {"url": "http://h/wse"}, "https://HOST"),
        (destination_from, DAMAS | {"url": "https://127.0.0.1@h/"}, "no user"),
        (destination_from, DAMAS | {"url": "https://h:99999/"}, "url"),
        (destination_from, DAMAS | {"user": "u\0"}, "user"),
        (destination_from, DAMAS | {"action": "{other}"}, "action"),
        (destination_from, DAMAS | {"run_operation": "Run it"}, "run_operation"),
        (destination_from, DAMAS | {"poll_operation": "RunAsynchronous"}, "must differ"),
        (destination_from, DAMAS | {"error_states": ["COMPLETED"]}, "only once"),
        (destination_from, DAMAS | {"client_key": "k"}, "give client_certificate"),
    ],
)
def test_wrong_settings_are_named(read, table, complaint):
    with pytest.raises(ValidationError, match=complaint):
        read(table)


@pytest.mark.parametrize("literal", ["hunter2", "env:hunter2!"])
def test_a_literal_password_is_an_error_that_does_not_repeat_it(literal):
    with pytest.raises(ValidationError, match="env:NAME or file:PATH") as caught:
        source_from(IMAP, password=literal)

    assert "hunter2" not in f"{caught.value} {caught.value!r}"


def test_what_is_missing_in_the_site_folder_is_found_without_connecting(tmp_path, monkeypatch):
    monkeypatch.delenv("P", raising=False)
    tables = [
        SFTP | {"password": "file:pw"},
        IMAP | {"ca_file": "ca"},
        {"type": "folder", "path": "in"},
    ]
    sources = [
        SOURCES[t["type"]].model_validate(t | {"accepts": []}, context={"folder": tmp_path})
        for t in tables
    ]
    assert [len(source.local_problems()) for source in sources] == [3, 2, 1]

    monkeypatch.setenv("P", "hunter2")
    (tmp_path / "in").mkdir()
    for name in ("k", "kh", "pw", "ca"):
        (tmp_path / name).write_text("hunter2\n")

    assert [source.local_problems() for source in sources] == [[], [], []]
    assert "hunter2" not in repr(sources)


def test_a_destination_says_what_it_needs_from_each_document():
    assert destination_from(SMTP).needs_recipients
    assert not destination_from(SMTP, recipients=["a@b.test"]).needs_recipients
    assert destination_from(SFTP, path="out/{party}").needs_party
    assert not destination_from(SFTP).needs_party


@pytest.mark.parametrize(
    ("url", "host"), [("https://Damas.test/wse", "damas.test"), ("https://[::1]:8443", "::1")]
)
def test_a_rehearsal_is_told_the_host_in_the_damas_url(url, host):
    assert destination_from(DAMAS, url=url).network_host == host


def test_an_unknown_type_names_the_known_ones():
    with pytest.raises(LookupError, match=r"no source type 'ftp'.* folder, imap, sftp"):
        source_settings("ftp")


@pytest.fixture
def install(tmp_path, monkeypatch):
    def as_pip_would(module, entry_points):
        (tmp_path / "acme_gateway.py").write_text(module)
        (info := tmp_path / "acme_gateway-1.dist-info").mkdir()
        (info / "METADATA").write_text("Name: acme-gateway\nVersion: 1\n")
        (info / "entry_points.txt").write_text(entry_points)
        monkeypatch.syspath_prepend(tmp_path)

    yield as_pip_would
    sys.modules.pop("acme_gateway", None)


def test_the_adapter_in_the_manual_works_once_installed(install, open_destination, capsys):
    manual = (Path(__file__).parents[2] / "docs/transports.md").read_text()
    module = re.search(r"```python\n(.*?)```", manual, re.DOTALL)[1]
    install(module, "[opcom_gateway.destinations]\nprinter = acme_gateway:PrinterSettings")

    outcome = deliver(open_destination({"type": "printer", "prefix": "> "}), parcel())

    assert results([outcome]) == ["DONE"]
    assert capsys.readouterr().out == "> debits-1.xml\n"


def test_an_installed_package_cannot_replace_a_built_in_or_pass_off_anything_else(install):
    points = "folder = acme_gateway:Thing\nthing = acme_gateway:Thing\nlost = acme_gateway:Lost"
    install("class Thing: ...", f"[opcom_gateway.destinations]\n{points}")

    assert destination_settings("folder") is DESTINATIONS["folder"]
    with pytest.raises(LookupError, match="not a subclass of DestinationSettings"):
        destination_settings("thing")
    with pytest.raises(LookupError, match="cannot be loaded"):
        destination_settings("lost")


def test_the_public_names_stay_as_they_are():
    assert " ".join(adapters.__all__) == (
        "Arrival Batch Destination DestinationSettings Letter Outcome Parcel Receipt Refused "
        "Result Source SourceSettings Unreachable"
    )
