"""The way from a command's options to its site and its store."""

from datetime import datetime

import typer

from gateway.app import Gateway
from gateway.cli.root import DEFAULT_CONFIG, settings_file
from gateway.engine.report import Progress, no_progress
from gateway.site import Site


def load_site(context: typer.Context) -> Site:
    return Site.load(context.obj or DEFAULT_CONFIG)


def site_or_default(context: typer.Context) -> Site:
    return load_site(context) if settings_file(context) else Site.default()


def open_gateway(
    context: typer.Context, now: datetime | None = None, progress: Progress = no_progress
) -> Gateway:
    return Gateway(load_site(context), now=now, progress=progress)
