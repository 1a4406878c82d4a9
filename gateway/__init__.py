"""The OPCOM message gateway. What this module exports is public; all the rest is internal."""

from datetime import datetime
from os import PathLike
from pathlib import Path

from gateway.engine.report import Report
from gateway.errors import SettingsError

__all__ = ["Report", "SettingsError", "run_once"]


def run_once(config: str | PathLike[str] = "config.toml", *, now: datetime | None = None) -> Report:
    """Does what `gateway run --once` does, for the site with this settings file."""
    from gateway.app import Gateway
    from gateway.site import Site

    with Gateway(Site.load(Path(config)), now=now) as gateway:
        return gateway.run_once()
