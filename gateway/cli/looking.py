"""Commands that show what the gateway has done, and change nothing."""

import os
from dataclasses import asdict
from pathlib import Path
from typing import Annotated, Literal

import typer

from gateway import listings
from gateway.cli.arguments import LARGEST_ID, All, AsJson, NewFile, OnlyDay, Party
from gateway.cli.opening import open_gateway, print_listing
from gateway.cli.screen import for_people, print_json, print_table, progress_bars, say, write_out
from gateway.engine import audit, documents, heads, retention
from gateway.engine.schema import DeliveryState, MessageState, ObligationState
from gateway.errors import NotPossible
from gateway.payments.book import PaymentState

commands = typer.Typer()

_PANEL = "Look"
_MESSAGE_COLUMNS = "id time direction kind name state reason"
_DELIVERY_COLUMNS = "id message destination name state attempts detail"

_ONLY = typer.Option(help="Only the rows with this value.")
Only = Annotated[str | None, _ONLY]
MessageId = Annotated[int, typer.Argument(metavar="MESSAGE", max=LARGEST_ID, min=0)]


@commands.command(rich_help_panel=_PANEL)
def messages(
    context: typer.Context,
    state: Annotated[MessageState | None, _ONLY] = None,
    direction: Annotated[Literal["in", "out"] | None, _ONLY] = None,
    kind: Only = None,
    party: Party = None,
    everything: All = False,
    as_json: AsJson = False,
) -> None:
    """The files that came in and the documents that we issued."""
    filters = {"state": state, "direction": direction, "kind": kind, "party": party}
    print_listing(context, listings.MESSAGES, _MESSAGE_COLUMNS, everything, as_json, **filters)


@commands.command(rich_help_panel=_PANEL)
def deliveries(
    context: typer.Context,
    state: Annotated[DeliveryState | None, _ONLY] = None,
    kind: Only = None,
    destination: Only = None,
    everything: All = False,
    as_json: AsJson = False,
) -> None:
    """What went where, and what has not gone yet."""
    filters = {"state": state, "kind": kind, "destination": destination}
    print_listing(context, listings.DELIVERIES, _DELIVERY_COLUMNS, everything, as_json, **filters)


@commands.command(rich_help_panel=_PANEL)
def payments(
    context: typer.Context,
    state: Annotated[PaymentState | None, _ONLY] = None,
    party: Party = None,
    reference: Only = None,
    day: OnlyDay = None,
    everything: All = False,
    as_json: AsJson = False,
) -> None:
    """Direct debits, payment orders and guarantee calls."""
    columns = "reference type participant counterparty amount currency date state reason message"
    filters = {"state": state, "participant": party, "reference": reference, "delivery_day": day}
    print_listing(context, listings.PAYMENTS, columns, everything, as_json, **filters)


@commands.command(rich_help_panel=_PANEL)
def alerts(
    context: typer.Context, code: Only = None, everything: All = False, as_json: AsJson = False
) -> None:
    """What needs a person, or did."""
    print_listing(
        context, listings.ALERTS, "id code opened closed text", everything, as_json, code=code
    )


@commands.command(rich_help_panel=_PANEL)
def obligations(
    context: typer.Context,
    state: Annotated[ObligationState | None, _ONLY] = None,
    everything: All = False,
    as_json: AsJson = False,
) -> None:
    """Deadlines, and which message met each."""
    columns = "id text counterparty due state closed met_by"
    print_listing(context, listings.OBLIGATIONS, columns, everything, as_json, state=state)


@commands.command(rich_help_panel=_PANEL)
def events(
    context: typer.Context,
    party: Party = None,
    action: Only = None,
    everything: All = False,
    as_json: AsJson = False,
) -> None:
    """The event log."""
    columns = "seq time actor action party message text"
    print_listing(
        context, listings.EVENTS, columns, everything, as_json, party=party, action=action
    )


@commands.command(rich_help_panel=_PANEL)
def show(context: typer.Context, message: MessageId, as_json: AsJson = False) -> None:
    """One message, with what caused it and what it caused."""
    with open_gateway(context) as gateway, gateway.store.read() as tx:
        story = listings.story(tx, message)
    if story is None:
        raise NotPossible(f"There is no message {message}.")
    if as_json:
        links = asdict(story)
        return print_json([links.pop("message") | links])
    for name, value in story.message.items():
        if value is not None:
            text = for_people(value).replace("\n", "\n" + " " * 11)
            say(f"{name:<10} {text}{' CET/CEST' if name == 'time' else ''}")
    for heading, rows, columns in (
        ("Caused by", story.caused_by, _MESSAGE_COLUMNS),
        ("It caused", story.caused, _MESSAGE_COLUMNS),
        ("Deliveries", story.deliveries, _DELIVERY_COLUMNS),
        ("Events", story.events, "seq time actor action text"),
    ):
        if rows:
            say(f"\n{heading}", "bold underline")
            print_table(rows, columns.split())
    return None


@commands.command(rich_help_panel=_PANEL)
def save(context: typer.Context, message: MessageId, file: NewFile = None) -> None:
    """Write out a message's payload, byte for byte."""
    with open_gateway(context) as gateway, gateway.store.read() as tx:
        retention.check_kept(tx, [message])
        content = documents.payload(tx, message)
    if content is None:
        raise NotPossible(f"There is no message {message} with a payload.")
    write_out(content, file)


@commands.command(rich_help_panel=_PANEL)
def verify(
    context: typer.Context,
    head: Annotated[
        list[str] | None,
        typer.Option(help="A head that was kept elsewhere: SEQ:HASH, HASH, or a file of them."),
    ] = None,
) -> None:
    """Check the event chain and the stored payloads."""
    kept = [each for given in head or () for each in _heads_in(given)]
    with open_gateway(context) as gateway, gateway.store.read() as tx, progress_bars() as progress:
        result = audit.verify(tx, progress, kept)
    for fault in result.faults:
        say(fault, "bold red")
    if result.faults:
        raise typer.Exit(1)
    say(f"All is as it was recorded. Events: {result.events}. Payloads: {result.payloads}.")
    if result.dropped:
        say(f"Payloads that were dropped for their age: {result.dropped}.")
    if kept:
        say(f"The chain holds every head that was given: {len(kept)}.")
    say(f"The head of the chain is {result.head}.")


def _heads_in(given: str) -> list[heads.Head]:
    text = Path(given).read_text("utf-8", "replace") if os.path.isfile(given) else given
    if found := heads.found_in(text):
        return found
    raise NotPossible(f"{given} is neither a head of the chain nor a file that holds one.")
