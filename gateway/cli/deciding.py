"""Commands for what staff decide. Each needs a reason, which goes in the event log."""

import csv
import getpass
import io
import os
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from datetime import date, datetime
from functools import partial
from typing import Annotated

import typer

from gateway.cli.opening import open_gateway
from gateway.cli.root import parse_time
from gateway.cli.screen import say
from gateway.engine import receiving
from gateway.engine.decisions import Decisions
from gateway.engine.schema import MessageState
from gateway.site import Site

commands = typer.Typer()

_PANEL = "Decide"

Reason = Annotated[str, typer.Option(help="Why. It goes in the event log, with your name.")]
Deliveries = Annotated[list[int], typer.Argument(metavar="DELIVERY...", min=0, max=2**31 - 1)]
Messages = Annotated[list[int], typer.Argument(metavar="MESSAGE...", min=0, max=2**31 - 1)]
Numbers = Annotated[list[int], typer.Argument(metavar="ID...", min=0, max=2**31 - 1)]
Day = Annotated[
    date, typer.Argument(parser=date.fromisoformat, metavar="DAY", help="Like 2026-10-25.")
]
Until = Annotated[
    datetime, typer.Option(parser=parse_time, metavar="TIME", help="Like 2026-10-24T13:45+02:00.")
]


@contextmanager
def decisions(context: typer.Context, reason: str) -> Iterator[tuple[Site, Decisions, list[str]]]:
    """What is put in the list is printed once it has been committed."""
    done: list[str] = []
    with open_gateway(context) as gateway, gateway.deciding(person(), reason) as deciding:
        yield gateway.site, deciding, done
    say("\n".join(done))


def take_row(context: typer.Context, kind: str, row: Mapping[str, object], reason: str) -> None:
    """What staff type for a party is stored and judged as if it had come as a file."""
    text = io.StringIO()
    csv.writer(text).writerows([list(row), list(row.values())])
    with decisions(context, reason) as (site, deciding, done):
        content = text.getvalue().encode(errors="replace")
        deciding.tx.log("typed", f"A {kind} is typed in. Reason: {deciding.reason}")
        verdict = receiving.take(deciding.tx, site.judge, f"{kind}.csv", content, "command", {kind})
        done.append(verdict.text)
    raise typer.Exit(1 if verdict.state == MessageState.REJECTED else 0)


def _decide(
    context: typer.Context,
    decision: Callable[[Decisions, int], str],
    ids: Sequence[int],
    reason: str,
) -> None:
    with decisions(context, reason) as (_, deciding, done):
        done += (decision(deciding, number) for number in dict.fromkeys(ids))


def person() -> str:
    """Staff who share the gateway's account through sudo are still told apart."""
    try:
        account = getpass.getuser()
    except (KeyError, OSError):
        account = f"uid {os.getuid()}"
    behind = os.environ.get("SUDO_USER")
    return f"user:{behind} as {account}" if behind else f"user:{account}"


@commands.command(rich_help_panel=_PANEL)
def approve(context: typer.Context, ids: Deliveries, reason: Reason) -> None:
    """Release a held delivery."""
    _decide(context, Decisions.approve, ids, reason)


@commands.command(rich_help_panel=_PANEL)
def retry(context: typer.Context, ids: Deliveries, reason: Reason) -> None:
    """Try a failed delivery again, or a waiting one at once."""
    _decide(context, Decisions.retry, ids, reason)


@commands.command(rich_help_panel=_PANEL)
def settle(
    context: typer.Context,
    ids: Deliveries,
    arrived: Annotated[
        bool, typer.Option("--arrived/--not-arrived", help="What the partner says.")
    ],
    reason: Reason,
) -> None:
    """Say what became of an uncertain delivery, or that a failed one has arrived after all."""
    _decide(context, partial(Decisions.settle, arrived=arrived), ids, reason)


@commands.command(rich_help_panel=_PANEL)
def resend(context: typer.Context, ids: Deliveries, reason: Reason) -> None:
    """Send a delivered or uncertain file once more. A bank file is then held for approval."""
    _decide(context, Decisions.resend, ids, reason)


@commands.command(rich_help_panel=_PANEL)
def cancel(context: typer.Context, ids: Deliveries, reason: Reason) -> None:
    """Give up a held, waiting or failed delivery. A bank file's payments go with it."""
    _decide(context, Decisions.cancel, ids, reason)


@commands.command(rich_help_panel=_PANEL)
def route(context: typer.Context, ids: Messages, reason: Reason) -> None:
    """Queue a document that had no route when it was issued."""
    _decide(context, Decisions.route, ids, reason)


@commands.command(rich_help_panel=_PANEL)
def approve_file(context: typer.Context, ids: Messages, reason: Reason) -> None:
    """Let a file that changes a bank account take effect."""
    _decide(context, Decisions.approve_file, ids, reason)


@commands.command(rich_help_panel=_PANEL)
def reject_file(context: typer.Context, ids: Messages, reason: Reason) -> None:
    """Give up a file that waits."""
    _decide(context, Decisions.reject_file, ids, reason)


@commands.command(rich_help_panel=_PANEL)
def dismiss(context: typer.Context, ids: Numbers, reason: Reason) -> None:
    """Close an alert about something that has happened, such as a rejected file."""
    _decide(context, Decisions.dismiss, ids, reason)


@commands.command(rich_help_panel=_PANEL)
def waive(context: typer.Context, ids: Numbers, reason: Reason) -> None:
    """Close an obligation that will not be met."""
    _decide(context, Decisions.waive, ids, reason)


@commands.command(rich_help_panel=_PANEL)
def extend(context: typer.Context, ids: Numbers, until: Until, reason: Reason) -> None:
    """Give an obligation a later deadline."""
    _decide(context, partial(Decisions.extend, until=until), ids, reason)


@commands.command(rich_help_panel=_PANEL)
def tick_off(context: typer.Context, ids: Numbers, reason: Reason) -> None:
    """Record that a task, such as a phone call, is done."""
    _decide(context, Decisions.tick_off, ids, reason)
