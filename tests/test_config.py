import re
import tomllib

import pytest

from gateway import config
from tests.sites import ROOT

SFTP = {"type": "sftp", "user": "u", "key_file": "k", "known_hosts": "h", "path": "/in"}
PERIOD = {"from": "2026-01-01", "to": "2025-01-01", "rate": 21, "reverse_charge": True}


def refusal(site, path, value, command=("check",)):
    with site.settings() as settings:
        *tables, key = path.split(".")
        for name in tables:
            settings = settings.setdefault(name, {})
        settings[key] = value
    done = site(*command)
    assert done.status == 2, done.out
    return done.err


@pytest.mark.parametrize(
    ("path", "value", "message"),
    [
        ("site.rehersal", True, "config.toml, site.rehersal: there is no such setting."),
        ("sources.inbox.quiet", 1, "sources.inbox.quiet: there is no such setting"),
        ("sources.inbox.type", "ftp", "There is no source type 'ftp'"),
        ("sources.inbox.accepts", ["payments-list"], "perhaps payment-list is meant"),
        ("sources.inbox.path", "missing", "missing is missing"),
        (
            "sources.bank",
            SFTP | {"host": "localhost"},
            "sources.bank.accepts: this setting is required",
        ),
        ("destinations.a/b", {"type": "folder", "path": "x"}, "a name holds only"),
        ("operator.iban", "RO59RNCB0074029217370033", "operator.iban: the check digits"),
        ("site.database", "mysql://x", "site.database: write sqlite"),
        ("site.rehearsal", False, "operator.eic: a live site must replace"),
        (
            "routes",
            [{"kind": "pain.08", "to": "bank"}],
            "routes[1].kind: there is no outgoing kind",
        ),
        (
            "routes",
            [{"kind": "pain.008", "to": "bcr"}],
            "routes[1].to: there is no destination bcr",
        ),
        ("routes", [{"kind": "pain.008", "to": "bank"}] * 2, "would go there twice"),
        ("routes", [{"kind": "schedule", "to": "brps"}], "no one party's"),
        ("destinations.brps.path", "out/{Party}", "the only placeholder is {party}"),
        ("sources.inbox.path", "outbox/bank", "it would take back what is delivered to bank"),
        ("destinations.bank", {"type": "eml", "path": "m", "sender": "a@b.test"}, "go to staff"),
        ("vat.periods", [PERIOD], "vat.periods[1]: it ends before it starts"),
    ],
)
def test_a_wrong_setting_is_named_with_its_cause(bare_site, path, value, message):
    assert message in refusal(bare_site, path, value)


@pytest.mark.parametrize("host", ["bank.invalid", "192.0.2.1", "127.0.0.1.invalid", "0.0.0.0"])
def test_a_rehearsal_refuses_any_address_off_loopback(host):
    for tables in (
        {"destinations": {"bank": SFTP | {"host": host}}},
        {"sources": {"bank": SFTP | {"host": host, "accepts": []}}},
        {"destinations": {"mail": {"type": "smtp", "host": host, "sender": "a@example.test"}}},
        {"site": {"database": f"postgresql+psycopg://u@{host}/gateway"}},
        {"site": {"database": f"postgresql+psycopg:///gateway?host={host}"}},
    ):
        with pytest.raises(config.SettingsError, match=f"only folders and loopback.* not {host}"):
            config.parse(tables, ROOT / "config.toml")


def test_a_password_written_out_is_refused_and_not_repeated(bare_site):
    bank = SFTP | {"host": "localhost", "password": "hunter2"}
    message = refusal(bare_site, "destinations.bank", bank)
    assert "env:NAME" in message
    assert "hunter2" not in message


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_settings_saved_on_windows_are_read(bare_site, encoding):
    path = bare_site.folder / "config.toml"
    path.write_text(path.read_text(), encoding, newline="\r\n")
    assert bare_site("check").status == 0


def test_a_site_kind_cannot_take_a_built_in_name(bare_site):
    bare_site.add_meter_kind()
    with bare_site.settings() as settings:
        settings["kinds"]["brps"] = settings["kinds"]["meter-data"]
    assert "kinds.brps: that is the name of a built-in kind" in bare_site("check").err


def test_the_defaults_that_the_shipped_settings_show_are_the_real_ones():
    path = ROOT / "config.toml"
    tables = path.read_text().partition("# Sources:")[0]
    tables = re.sub(r"# \[signing]\n(# .*\n)+", "", tables)  # An example, and no default.
    shown = config.parse(tomllib.loads(re.sub(r"(?m)^# (\w+ = )", r"\1", tables)), path)
    times = dict.fromkeys(
        ["confirmations_by", "contestations_until", "later_contestations_until", "notifications_by"]
    )
    shown = shown.model_copy(update={"day_ahead": shown.day_ahead.model_copy(update=times)})
    real = config.parse({}, path)
    assert shown.model_dump(exclude={"vat"}) == real.model_dump(exclude={"vat"})
    assert shown.vat.periods == real.vat.periods[-1:]
