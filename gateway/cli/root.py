"""The options that every command shares, and the way from them to a site."""

from datetime import datetime
from pathlib import Path
from typing import Annotated

import typer

from gateway.app import Gateway
from gateway.cli import logs
from gateway.engine.report import Progress, no_progress
from gateway.site import Site

DEFAULT_CONFIG = Path("config.toml")

app = typer.Typer(no_args_is_help=True, pretty_exceptions_enable=False)

AsJson = Annotated[bool, typer.Option("--json", help="One JSON object a line, for scripts.")]


def parse_time(text: str) -> datetime:
    try:
        time = datetime.fromisoformat(text)
    except ValueError:
        time = None
    if time is None or time.tzinfo is None or not 2000 <= time.year <= 2099:
        raise typer.BadParameter("write a time with its offset, like 2026-10-24T12:50+02:00")
    return time


Now = Annotated[
    datetime | None,
    typer.Option(parser=parse_time, metavar="TIME", help="In a rehearsal: the time to play."),
]


def _show_version(wanted: bool) -> None:
    if wanted:
        from importlib.metadata import version

        print(version("opcom-gateway"))
        raise typer.Exit


@app.callback()
def options(
    context: typer.Context,
    config: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="The site's settings.", show_default="./config.toml"),
    ] = None,
    version: Annotated[
        bool, typer.Option("--version", callback=_show_version, help="Show the version.")
    ] = False,
) -> None:
    """OPCOM's gateway: results and payments in; confirmations, schedules and bank files out."""
    context.obj = config
    logs.configure()


def load_site(context: typer.Context) -> Site:
    return Site.load(context.obj or DEFAULT_CONFIG)


def site_or_default(context: typer.Context) -> Site:
    return load_site(context) if context.obj or DEFAULT_CONFIG.exists() else Site.default()


def open_gateway(
    context: typer.Context, now: datetime | None = None, progress: Progress = no_progress
) -> Gateway:
    return Gateway(load_site(context), now=now, progress=progress)
