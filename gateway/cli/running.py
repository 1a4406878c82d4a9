"""Commands that make a site, check it and run it."""

from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from datetime import UTC, datetime
from importlib.util import find_spec
from pathlib import Path
from typing import Annotated

import typer

from adapters.endpoint import DestinationSettings, SourceSettings
from adapters.port import Unreachable
from gateway import config
from gateway.app import Gateway
from gateway.cli import console
from gateway.cli.arguments import Now
from gateway.cli.opening import load_site, open_gateway
from gateway.cli.screen import progress_bars, say
from gateway.engine.store import exists
from gateway.errors import SettingsError
from gateway.formats.pdf import check_templates
from gateway.formats.reading import MAX_BYTES
from gateway.key_check import check_keys
from gateway.resources import SHIPPED

commands = typer.Typer()

_PANEL = "Run"


@commands.command(rich_help_panel=_PANEL)
def init(
    folder: Annotated[Path, typer.Argument(metavar="DIR")],
    examples: Annotated[
        bool, typer.Option("--examples", help="Put examples in the inbox.")
    ] = False,
) -> None:
    """Make a rehearsal site: config.toml, inbox/ and outbox/. Overwrites nothing."""
    settings = folder / "config.toml"
    copies = {settings: SHIPPED / "config.toml"}
    if examples:
        if settings.exists() and not config.load(settings).site.rehearsal:
            raise SettingsError(f"{folder} is a live site, where example payments would be real.")
        copies |= {folder / "inbox" / f.name: f for f in sorted(SHIPPED.glob("examples/site/*"))}
    for name in "inbox", "outbox":
        (folder / name).mkdir(parents=True, exist_ok=True)
    for target, original in copies.items():
        try:
            with target.open("xb") as file:
                file.write(original.read_bytes())
            say(f"Wrote {target}")
        except FileExistsError:
            say(f"Kept {target}, which was there")
    # A first pass makes the store, and so settles for life whether the site is a rehearsal.
    say(f"Next: gateway --config {settings} {'run --once' if examples else 'check'}")


@commands.command(rich_help_panel=_PANEL)
def check(
    context: typer.Context,
    connect: Annotated[
        bool, typer.Option("--connect", help="Also log in to every source and destination.")
    ] = False,
) -> None:
    """Check the settings. Sends nothing."""
    site = load_site(context)
    endpoints = dict(site.config.endpoints())
    keys = check_keys(site.config, now := datetime.now(UTC))
    missing = [f"{name}: {p}" for name, e in endpoints.items() for p in e.local_problems()]
    if missing or keys.problems:
        raise SettingsError("\n".join(missing + keys.problems))
    console.check(site)
    if exists(site.config.site.database):
        Gateway(site).store.close()
    check_templates(site.resources)
    for warning in (*site.warnings(now), *keys.warnings):
        say(f"Warning: {warning}", "yellow")
    mode = "a rehearsal" if site.config.site.rehearsal else "live use"
    say(f"The settings are in order, for {mode}.")
    if connect:
        with ThreadPoolExecutor(len(endpoints) or 1) as threads:
            causes = list(threads.map(_try_to_connect, endpoints.values()))
        for (name, endpoint), cause in zip(endpoints.items(), causes, strict=True):
            if cause:
                say(f"FAILED  {name}, {endpoint.address}: {cause}", "bold red")
            else:
                say(f"ok      {name}, {endpoint.address}")
        raise typer.Exit(1 if any(causes) else 0)


def _try_to_connect(settings: SourceSettings | DestinationSettings) -> str | None:
    adapter = (
        settings.source(max_bytes=MAX_BYTES)
        if isinstance(settings, SourceSettings)
        else settings.sealed_destination()
    )
    try:
        with closing(adapter):
            adapter.connect()
        if isinstance(settings, SourceSettings) and settings.openpgp:
            from adapters.openpgp_opening import Opener

            Opener(settings.openpgp).try_passphrase()
    except Unreachable as error:
        return str(error)
    return None


@commands.command(rich_help_panel=_PANEL)
def run(
    context: typer.Context,
    once: Annotated[bool, typer.Option("--once", help="Do what is due now, and exit.")] = False,
    now: Now = None,
) -> None:
    """Run as a service until SIGTERM, or make one pass."""
    if not once:
        if now:
            raise SettingsError("--now goes with --once.")
        from gateway.service import serve

        with open_gateway(context) as gateway, console.if_enabled(gateway.site):
            return serve(gateway)

    with progress_bars() as progress, open_gateway(context, now, progress) as gateway:
        report = gateway.run_once()
    say(f"Files: {_counts(report.files)}. Deliveries: {_counts(report.deliveries)}.")
    for fault in report.faults:
        say(fault, "bold red")
    if not report.ok or report.files["waiting"]:
        say("See `gateway status`.")
    raise typer.Exit(0 if report.ok else 1)


@commands.command(rich_help_panel=_PANEL)
def worker(context: typer.Context) -> None:
    """Run as one of several services that share a PostgreSQL, until SIGTERM."""
    site = load_site(context)
    if site.config.site.database.get_backend_name() == "sqlite":
        raise SettingsError("Workers share a PostgreSQL. Use `gateway run`, or `gateway move`.")
    if find_spec("procrastinate") is None:
        raise SettingsError("A worker needs the gateway installed with its [postgresql] extra.")
    from gateway.workers import work

    with Gateway(site) as gateway, console.if_enabled(site):
        work(gateway)


def _counts(by_state: Counter[str]) -> str:
    return ", ".join(f"{count} {state}" for state, count in sorted(by_state.items())) or "none"
