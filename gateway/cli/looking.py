"""Commands that show what the gateway has done, and change nothing."""

import os
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import asdict
from datetime import date, datetime, timedelta
from pathlib import Path
from typing import Annotated, Any, Literal

import typer

from gateway import listings
from gateway.calendar import local_text
from gateway.cli.opening import open_gateway
from gateway.cli.root import AsJson, Now
from gateway.cli.screen import for_people, print_json, print_table, progress_bars, say, write
from gateway.engine import audit, documents, heads, retention
from gateway.engine.decisions import NotPossible
from gateway.engine.schema import DeliveryState, MessageState, ObligationState
from gateway.engine.status import LAST_PASS, REHEARSAL_TIME, Item
from gateway.engine.transaction import Transaction
from gateway.listings import Listing
from gateway.payments.book import PaymentState
from gateway.site import Site

commands = typer.Typer()

_PANEL = "Look"
_PAGE = 50
_GLANCE = 10
_UNWATCHED = timedelta(minutes=10)
_MESSAGE_COLUMNS = "id time direction kind name state reason"
_DELIVERY_COLUMNS = "id message destination name state attempts detail"

All = Annotated[bool, typer.Option("--all", help="Every row.")]
_ONLY = typer.Option(help="Only the rows with this value.")
Only = Annotated[str | None, _ONLY]
Party = Annotated[
    str | None, typer.Option(parser=str.upper, metavar="CODE", help="Only this party's.")
]
NewFile = Annotated[Path | None, typer.Argument(help="A new file.", show_default="standard output")]
OnlyDay = Annotated[
    date | None,
    typer.Option(parser=date.fromisoformat, metavar="DAY", help="Only this delivery day's."),
]
MessageId = Annotated[int, typer.Argument(metavar="MESSAGE", max=2**31 - 1, min=0)]


@commands.command(rich_help_panel=_PANEL)
def status(
    context: typer.Context, now: Now = None, everything: All = False, as_json: AsJson = False
) -> None:
    """What is late, what is stuck and what is due."""
    with open_gateway(context, now) as gateway:
        gateway.keep_played_time()
        with gateway.store.read() as tx:
            items, last_pass = gateway.site.status(tx), tx.fact(LAST_PASS)
            rehearsal_time = tx.fact(REHEARSAL_TIME)
    mode = "rehearsal" if gateway.site.config.site.rehearsal else "live"
    if as_json:
        site = {"mode": mode, "now": tx.now, "last_pass": last_pass, "played_to": rehearsal_time}
        return print_json([{"section": "site", **site}, *map(asdict, items)])

    counts = Counter(item.section for item in items)
    idle = tx.now - datetime.fromisoformat(last_pass) if last_pass else None
    unwatched = idle is None or idle > _UNWATCHED
    trouble = counts["late"] or counts["stuck"] or counts["alert"] or unwatched
    if unwatched:
        say("The gateway is not running. Deadlines that arose since it ran are not counted.", "red")
    say(
        f"Late: {counts['late']}. Stuck: {counts['stuck']}. Open alerts: {counts['alert']}. "
        f"Due: {counts['due']}. Being sent: {counts['sending']}.",
        "bold red" if trouble else "bold green",
    )
    ran = "It has never run." if idle is None else f"The last pass was {_span(idle)} ago."
    say(f"A {mode} site, at {local_text(tx.now)}. {ran}")
    for section, heading in (
        ("late", "Late"),
        ("stuck", "Stuck"),
        ("due", "Due"),
        ("money", "Money"),
        ("alert", "Alerts"),
    ):
        if some := [item for item in items if item.section == section]:
            say(f"\n{heading}", "bold underline")
            rows = [_status_row(item, tx.now) for item in (some if everything else some[:_GLANCE])]
            print_table(rows, list(rows[0]))
            if len(rows) < len(some):
                say(f"and {len(some) - _GLANCE} more; --all shows them")
    return None


def _status_row(item: Item, now: datetime) -> dict[str, Any]:
    row = {"id": f"{item.type} {item.id}", "state": item.state}
    if item.type != "obligation":
        return row | {"since": item.time, "what": item.text}
    margin = "late_by" if item.section == "late" else "time_left"
    return row | {"due": item.time, margin: _span(now - item.time), "what": item.text}


def _span(length: timedelta) -> str:
    hours, minutes = divmod(abs(length) // timedelta(minutes=1), 60)
    if hours >= 48:
        return f"{hours // 24} days"
    return f"{hours} h {minutes} min" if hours else f"{minutes} min"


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


def print_listing(
    context: typer.Context,
    listing: Listing,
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


def print_records(records: Sequence[Mapping[str, Any]], columns: str, as_json: bool) -> None:
    if as_json:
        print_json(records)
    elif records:
        print_table(records, columns.split())
    else:
        say("None.")


@contextmanager
def looking(context: typer.Context) -> Iterator[tuple[Site, Transaction]]:
    with open_gateway(context) as gateway:
        gateway.keep_played_time()
        with gateway.store.read() as tx:
            yield gateway.site, tx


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


def write_out(content: bytes, file: Path | None) -> None:
    if file is None or str(file) == "-":
        write(content)
    elif file.exists():
        raise NotPossible(f"{file} exists, and is not overwritten.")
    else:
        file.write_bytes(content)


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
