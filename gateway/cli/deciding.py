"""Commands for what staff decide. Each needs a reason, which goes in the event log."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Annotated

import typer

from gateway.cli.arguments import LARGEST_ID, Numbers, Reason, Until
from gateway.cli.opening import decisions
from gateway.engine.decisions import Decisions

commands = typer.Typer()

_PANEL = "Decide"

Deliveries = Annotated[list[int], typer.Argument(metavar="DELIVERY...", min=0, max=LARGEST_ID)]
Messages = Annotated[list[int], typer.Argument(metavar="MESSAGE...", min=0, max=LARGEST_ID)]


def _decide(
    context: typer.Context,
    decision: Callable[[Decisions, int], str],
    ids: Sequence[int],
    reason: str,
) -> None:
    with decisions(context, reason) as (_, deciding, done):
        done += (decision(deciding, number) for number in dict.fromkeys(ids))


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
