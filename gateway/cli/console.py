"""Serves the console. The web framework is imported only here, and only when it is needed."""

import gc
import signal
import time
from contextlib import AbstractContextManager, nullcontext, suppress

import typer

from gateway.cli.opening import load_site
from gateway.cli.screen import say
from gateway.console import tls
from gateway.site import Site

commands = typer.Typer()


@commands.command(rich_help_panel="Run")
def console(context: typer.Context) -> None:
    """Serve the web console alone, until SIGTERM. It takes in nothing and sends nothing."""
    from gateway.console.server import serving

    signal.signal(signal.SIGTERM, signal.default_int_handler)
    with suppress(KeyboardInterrupt), serving(load_site(context)) as address:
        say(f"The console is at {address}")
        while True:
            time.sleep(60)
            gc.collect()  # as the service does


def if_enabled(site: Site) -> AbstractContextManager[object]:
    if not site.config.console.enabled:
        return nullcontext()
    from gateway.console.server import serving

    return serving(site)


def check(site: Site) -> None:
    tls.server_context(site.config.console)
