"""The way from a command to its site and its store: to look, to list or to decide."""

import getpass
import os
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from datetime import datetime
from typing import TYPE_CHECKING

import typer

from gateway.app import Gateway
from gateway.cli.root import DEFAULT_CONFIG, settings_file
from gateway.cli.screen import print_json, print_table, say
from gateway.engine import receiving
from gateway.engine.decisions import Decisions
from gateway.engine.report import Progress, no_progress
from gateway.engine.schema import MessageState
from gateway.engine.transaction import Transaction
from gateway.formats.tables.writing import as_typed
from gateway.site import Site

if TYPE_CHECKING:
    from gateway.listings import Listing

_PAGE = 50


def load_site(context: typer.Context) -> Site:
    return Site.load(context.obj or DEFAULT_CONFIG)


def site_or_default(context: typer.Context) -> Site:
    return load_site(context) if settings_file(context) else Site.default()


def open_gateway(
    context: typer.Context, now: datetime | None = None, progress: Progress = no_progress
) -> Gateway:
    return Gateway(load_site(context), now=now, progress=progress)


def print_listing(
    context: typer.Context,
    listing: "Listing",
    columns: str,
    everything: bool,
    as_json: bool,
    **filters: object,
) -> None:
    with open_gateway(context) as gateway, gateway.store.read() as tx:
        if as_json:
            return print_json(listing.rows(tx, last=None, **filters))
        rows = list(listing.rows(tx, last=None if everything else _PAGE + 1, **filters))
    if not rows:
        return say("None.")
    print_table(rows if everything else rows[-_PAGE:], columns.split())
    if not everything and len(rows) > _PAGE:
        say(f"These are the latest {_PAGE}. --all shows every row.")
    return None


@contextmanager
def looking(context: typer.Context) -> Iterator[tuple[Site, Transaction]]:
    with open_gateway(context) as gateway:
        gateway.keep_played_time()
        with gateway.store.read() as tx:
            yield gateway.site, tx


@contextmanager
def decisions(context: typer.Context, reason: str) -> Iterator[tuple[Site, Decisions, list[str]]]:
    """What is put in the list is printed once it has been committed."""
    done: list[str] = []
    with open_gateway(context) as gateway, gateway.deciding(person(), reason) as deciding:
        yield gateway.site, deciding, done
    say("\n".join(done))


def take_row(context: typer.Context, kind: str, row: Mapping[str, object], reason: str) -> None:
    """What staff type for a party is stored and judged as if it had come as a file."""
    content = as_typed(list(row), [list(row.values())])
    with decisions(context, reason) as (site, deciding, done):
        deciding.tx.log("typed", f"A {kind} is typed in. Reason: {deciding.reason}")
        verdict = receiving.take(deciding.tx, site.judge, f"{kind}.csv", content, "command", {kind})
        done.append(verdict.text)
    raise typer.Exit(1 if verdict.state == MessageState.REJECTED else 0)


def person() -> str:
    """Staff who share the gateway's account through sudo are still told apart."""
    try:
        account = getpass.getuser()
    except (KeyError, OSError):
        account = f"uid {os.getuid()}"
    behind = os.environ.get("SUDO_USER")
    return f"user:{behind} as {account}" if behind else f"user:{account}"
