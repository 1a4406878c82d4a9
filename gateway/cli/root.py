"""The options and arguments that commands share."""

from collections.abc import Mapping
from datetime import datetime
from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from gateway.cli.finding import Commands

DEFAULT_CONFIG = Path("config.toml")

app = typer.Typer(cls=Commands, no_args_is_help=True, pretty_exceptions_enable=False)

AsJson = Annotated[bool, typer.Option("--json", help="One JSON object a line, for scripts.")]
ExistingFile = Annotated[Path, typer.Argument(exists=True, dir_okay=False, metavar="FILE")]


class Scheme(StrEnum):
    B2B = "B2B"
    CORE = "CORE"


def grouped(groups: Mapping[str, typer.Typer], panel: str = "Procedures") -> typer.Typer:
    """Commands that have commands of their own, like `bank` in `gateway bank entries`."""
    commands = typer.Typer()
    for name, group in groups.items():
        commands.add_typer(group, name=name, rich_help_panel=panel)
    return commands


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


def settings_file(context: typer.Context) -> Path | None:
    """For the commands that need no site, and use one if it is there."""
    return context.obj or (DEFAULT_CONFIG if DEFAULT_CONFIG.exists() else None)
