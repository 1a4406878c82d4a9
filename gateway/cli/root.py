"""The command itself, with the options that come before any other word."""

from collections.abc import Mapping
from pathlib import Path
from typing import Annotated

import typer

from gateway.cli.finding import Commands

DEFAULT_CONFIG = Path("config.toml")

app = typer.Typer(cls=Commands, no_args_is_help=True, pretty_exceptions_enable=False)


def grouped(groups: Mapping[str, typer.Typer], panel: str = "Procedures") -> typer.Typer:
    """Commands that have commands of their own, like `bank` in `gateway bank entries`."""
    commands = typer.Typer()
    for name, group in groups.items():
        commands.add_typer(group, name=name, rich_help_panel=panel)
    return commands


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
