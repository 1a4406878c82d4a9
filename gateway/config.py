"""Reads config.toml. Each setting is declared once, with the help text that the docs show."""

import ipaddress
import re
import tomllib
from collections.abc import Callable, Iterator
from datetime import date
from pathlib import Path
from typing import Annotated, Any, Self

from pydantic import (
    AfterValidator,
    BeforeValidator,
    Field,
    PlainValidator,
    ValidationError,
    ValidationInfo,
    model_validator,
)
from sqlalchemy import URL, make_url
from sqlalchemy.exc import ArgumentError

from adapters import registry
from adapters.endpoint import (
    DestinationSettings,
    EndpointSettings,
    Settings,
    SitePath,
    SourceSettings,
)
from gateway.capacity.settings import AllocationOffice, CapacitySettings
from gateway.dayahead.settings import DayAheadSettings, TransferSettings, TsoSettings
from gateway.errors import SettingsError
from gateway.formats import identifiers
from gateway.parties.operator import PLACEHOLDER_EIC, Operator
from gateway.parties.seal import SigningSettings
from gateway.payments.settings import BankSettings
from gateway.settlement.monthly.settings import JournalSettings, MonthSettings
from gateway.settlement.settings import IntradaySettings, VatSettings
from gateway.site_kinds import KindSettings

PLACEHOLDER_STAFF = "staff@example.invalid"


def _name(text: str) -> str:
    if not re.fullmatch(r"[A-Za-z0-9][\w-]*(\.[\w-]+)*", text, re.ASCII):
        raise ValueError("a name holds only letters, digits, dots, - and _")
    return text


def _database(text: object, info: ValidationInfo) -> URL:
    try:
        url = make_url(str(text))
    except (ArgumentError, ValueError):
        url = URL.create("unknown")
    if url.password and "@" in f"{url.host}{url.database}":
        # The rest of the password would be taken for a name, which errors quote.
        raise ValueError("write an @ in the password as %40, or keep it in ~/.pgpass")
    if url.drivername == "sqlite" and url.database not in (None, "", ":memory:"):
        return url.set(database=str((info.context or {})["folder"] / url.database))
    if url.drivername in ("postgresql", "postgresql+psycopg"):
        return url.set(drivername="postgresql+psycopg")
    raise ValueError("write sqlite:///FILE or postgresql+psycopg://USER@HOST/DATABASE")


def _by_type(find: Callable[[str], type[EndpointSettings]]) -> PlainValidator:
    def validate(table: object, info: ValidationInfo) -> EndpointSettings:
        if not (isinstance(table, dict) and isinstance(table.get("type"), str)):
            raise ValueError("it needs a `type`, such as folder or sftp")
        try:
            settings = find(table["type"])
        except LookupError as error:
            raise ValueError(error.args[0]) from None
        return settings.model_validate(table, context=info.context)

    return PlainValidator(validate)


Name = Annotated[str, AfterValidator(_name)]
OneOrMore = BeforeValidator(lambda value: [value] if isinstance(value, str) else value)


class SiteSettings(Settings):
    database: Annotated[URL, PlainValidator(_database)] = Field(
        default="sqlite:///gateway.db",
        validate_default=True,
        description="SQLite on a local disk, or `postgresql+psycopg://USER@HOST/DATABASE`.",
    )
    rehearsal: bool = Field(
        True, description="Allows only folders and loopback addresses. A store keeps its mode."
    )
    staff: Annotated[tuple[Annotated[str, AfterValidator(identifiers.email)], ...], OneOrMore] = (
        Field(
            (PLACEHOLDER_STAFF,),
            min_length=1,
            description="Who is mailed the alerts, and may mail for a party.",
        )
    )


class RouteSettings(Settings):
    kind: str = Field(description="The kind of document.")
    to: Annotated[tuple[str, ...], OneOrMore] = Field(
        description="A destination, or a list. An empty list keeps the kind in the store alone."
    )
    approval: bool = Field(False, description="Holds each delivery until a person approves it.")


class DeliverySettings(Settings):
    first_retry_seconds: int = Field(
        5, gt=0, description="The service's wait after a first failure. It doubles each time."
    )
    longest_retry_seconds: int = Field(300, gt=0, description="Where the doubling stops.")


class RetentionSettings(Settings):
    payload_days: int = Field(
        3653, ge=90, le=36525, description="`gateway prune` drops payloads older than this."
    )


class CalendarSettings(Settings):
    closed: frozenset[date] = Field(frozenset(), description="Days that are not banking days.")
    open: frozenset[date] = Field(frozenset(), description="Weekend days or holidays that are.")


class ConsoleSettings(Settings):
    enabled: bool = Field(False, description="Whether `run` serves the staff console.")
    port: int = Field(8470, ge=1, le=65535, description="The console's port.")
    host: str = Field("127.0.0.1", description="Its address. Any but loopback needs TLS.")
    certificate_file: SitePath | None = Field(
        None, description="The server's certificate chain, as PEM. It turns TLS on."
    )
    key_file: SitePath | None = Field(
        None, description="Its private key, without a passphrase, if that is a file of its own."
    )
    client_ca_file: SitePath | None = Field(
        None, description="With this, a party's user also needs a certificate from these CAs."
    )
    idle_minutes: int = Field(60, gt=0, le=1440, description="A login ends when unused this long.")
    login_hours: int = Field(12, gt=0, le=168, description="A login ends at this age.")
    failed_logins: int = Field(5, gt=0, description="So many wrong passwords in a row lock a user.")
    lock_minutes: int = Field(15, gt=0, le=1440, description="How long that lock lasts.")

    @model_validator(mode="after")
    def _no_password_in_the_clear(self) -> Self:
        if not self.certificate_file:
            if self.key_file or self.client_ca_file:
                raise ValueError("key_file and client_ca_file need certificate_file")
            if not _is_loopback(self.host):
                raise ValueError(f"serving on {self.host} needs TLS: set certificate_file")
        return self


class Config(Settings):
    site: SiteSettings = Field(default_factory=dict, validate_default=True)
    operator: Operator = Field(default_factory=Operator)
    sources: dict[Name, Annotated[SourceSettings, _by_type(registry.source_settings)]] = Field(
        default_factory=dict
    )
    destinations: dict[
        Name, Annotated[DestinationSettings, _by_type(registry.destination_settings)]
    ] = Field(default_factory=dict)
    routes: tuple[RouteSettings, ...] = ()
    kinds: dict[Name, KindSettings] = Field(default_factory=dict)
    delivery: DeliverySettings = Field(default_factory=DeliverySettings)
    retention: RetentionSettings = Field(default_factory=RetentionSettings)
    calendar: CalendarSettings = Field(default_factory=CalendarSettings)
    day_ahead: DayAheadSettings = Field(default_factory=DayAheadSettings)
    tso: TsoSettings = Field(default_factory=TsoSettings)
    transfer: TransferSettings = Field(default_factory=TransferSettings)
    bank: BankSettings = Field(default_factory=BankSettings)
    intraday: IntradaySettings = Field(default_factory=IntradaySettings)
    month: MonthSettings = Field(default_factory=MonthSettings)
    journal: JournalSettings = Field(default_factory=JournalSettings)
    capacity: CapacitySettings = Field(default_factory=CapacitySettings)
    allocation_office: AllocationOffice = Field(default_factory=AllocationOffice)
    signing: SigningSettings = Field(default_factory=SigningSettings)
    vat: VatSettings = Field(default_factory=VatSettings)
    console: ConsoleSettings = Field(default_factory=ConsoleSettings)

    def endpoints(self) -> Iterator[tuple[str, SourceSettings | DestinationSettings]]:
        yield from ((f"sources.{name}", source) for name, source in self.sources.items())
        yield from ((f"destinations.{name}", to) for name, to in self.destinations.items())


def load(path: Path) -> Config:
    try:
        tables = tomllib.loads(_text(path.read_bytes()))
    except FileNotFoundError:
        advice = "Make a site with `gateway init`, or name one with --config"
        raise SettingsError(f"{path} does not exist. {advice}.") from None
    except OSError as error:
        raise SettingsError(f"{path} cannot be read: {error.strerror}.") from None
    except UnicodeDecodeError as error:
        line = error.object.count(b"\n", 0, error.start) + 1
        raise SettingsError(f"{path}, line {line}: this is not UTF-8. Save it so.") from None
    except tomllib.TOMLDecodeError as error:
        raise SettingsError(f"{path} is not valid TOML: {error}.") from None
    return parse(tables, path)


def parse(tables: dict[str, Any], path: Path) -> Config:
    try:
        config = Config.model_validate(tables, context={"folder": path.absolute().parent})
    except ValidationError as error:
        raise refusal(path, [_in_words(problem) for problem in error.errors()]) from None
    if problems := list(_mode_problems(config)):
        raise refusal(path, problems)
    return config


def other_database(text: str, site: SiteSettings, path: Path) -> URL:
    """One that is named on the command line, under the same rules as the site's own."""
    try:
        context = {"folder": path.absolute().parent}
        other = SiteSettings.model_validate({"database": text}, context=context)
    except ValidationError as error:
        raise SettingsError(f"The {_in_words(error.errors()[0])}.") from None
    if site.rehearsal and (problem := next(_mode_problems(Config(site=other)), None)):
        raise SettingsError(f"{problem}.")
    return other.database


def refusal(path: Path, problems: list[str]) -> SettingsError:
    return SettingsError("\n".join(f"{path}, {problem.rstrip('.')}." for problem in problems))


def _text(data: bytes) -> str:
    """Notepad may save with a byte-order mark, and PowerShell in UTF-16."""
    return data.decode("utf-16" if data[:2] in (b"\xff\xfe", b"\xfe\xff") else "utf-8-sig")


def _in_words(problem: Any) -> str:
    parts = (
        f"[{p + 1}]" if isinstance(p, int) else f".{p}" for p in problem["loc"] if p != "[key]"
    )
    plain = {"extra_forbidden": "there is no such setting", "missing": "this setting is required"}
    cause = plain.get(problem["type"], problem["msg"].removeprefix("Value error, "))
    return f"{''.join(parts).lstrip('.')}: {cause}"


def _mode_problems(config: Config) -> Iterator[str]:
    if not config.site.rehearsal:
        if config.operator.eic == PLACEHOLDER_EIC:
            yield "operator.eic: a live site must replace the placeholder with its own EIC"
        return
    url = config.site.database
    hosts = [(name, host) for name, each in config.endpoints() for host in each.network_hosts]
    hosts.append(("console.host", config.console.host))
    for host in (
        url.host,
        *(h for k in ("host", "hostaddr") for h in url.normalized_query.get(k, ())),
    ):
        hosts.append(("site.database", None if host and host.startswith("/") else host))
    for name, host in hosts:
        if host and not _is_loopback(host):
            yield f"{name}: a rehearsal uses only folders and loopback addresses, not {host}"


def _is_loopback(host: str) -> bool:
    """Judged by the text alone: a name could resolve to something else by the time it is used."""
    try:
        return ipaddress.ip_address(host).is_loopback
    except ValueError:
        return host.lower() == "localhost"
