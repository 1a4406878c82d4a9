"""Commands of the day-ahead procedure and of BRP transfer."""

from enum import StrEnum
from typing import Annotated

import typer

from gateway import listings
from gateway.cli.arguments import All, AsJson, Day, Party, Reason, Until
from gateway.cli.opening import decisions, print_listing, take_row
from gateway.cli.root import grouped
from gateway.dayahead.tables import ContestationState
from gateway.formats.contestation import CONTESTATIONS

day_ahead = typer.Typer(no_args_is_help=True, help="Gates and contestations.")
transfer = typer.Typer(no_args_is_help=True, help="A participant's move to another BRP.")
commands = grouped({"day-ahead": day_ahead, "transfer": transfer})

Codes = Annotated[list[str], typer.Argument(metavar="CODE...")]


class Side(StrEnum):
    SELL = "sell"
    BUY = "buy"


@day_ahead.command()
def days(context: typer.Context, everything: All = False, as_json: AsJson = False) -> None:
    """Each version of each day: when it was sent, when its gate closes, when it became final."""
    columns = "delivery_day version resolution message sent closes final"
    print_listing(context, listings.DAYS, columns, everything, as_json)


@day_ahead.command()
def contestations(
    context: typer.Context,
    state: Annotated[ContestationState | None, typer.Option(help="Only these.")] = None,
    party: Party = None,
    everything: All = False,
    as_json: AsJson = False,
) -> None:
    """Participants' contestations and BRPs' objections."""
    columns = "code party about version interval side state corrected_in reason objection answer"
    print_listing(
        context, listings.CONTESTATIONS, columns, everything, as_json, state=state, party=party
    )


@day_ahead.command()
def contest(
    context: typer.Context,
    day: Day,
    party: Annotated[str, typer.Option(metavar="CODE", help="The participant or BRP.")],
    interval: Annotated[int, typer.Option(help="From 1.")],
    side: Annotated[Side, typer.Option(case_sensitive=False)],
    reason: Annotated[str, typer.Option(help="The party's reason.")],
    objection: Annotated[str, typer.Option(help="What the party says is wrong.")],
    notification: Annotated[
        bool, typer.Option("--notification", help="A party that is both objects as a BRP.")
    ] = False,
) -> None:
    """Register a contestation for a party. It is judged as if it had come as a file."""
    row = party, day, interval, side, reason, objection, "notification" if notification else ""
    header = "participant", "delivery_day", "interval", "side", "reason", "objection", "about"
    take_row(context, CONTESTATIONS.kind, dict(zip(header, row, strict=True)), reason)


@day_ahead.command()
def accept(context: typer.Context, codes: Codes, reason: Reason) -> None:
    """Accept a contestation, which only our own error justifies. Corrected results are then due."""
    _decide(context, codes, reason, accepted=True)


@day_ahead.command()
def reject(context: typer.Context, codes: Codes, reason: Reason) -> None:
    """Reject a contestation. The party is sent the reason."""
    _decide(context, codes, reason, accepted=False)


def _decide(context: typer.Context, codes: list[str], reason: str, *, accepted: bool) -> None:
    with decisions(context, reason) as (site, deciding, done):
        decide = site.day_ahead.contestations.decide
        done += (decide(deciding.tx, code, deciding.reason, accepted=accepted) for code in codes)


@day_ahead.command()
def extend_gate(context: typer.Context, day: Day, until: Until, reason: Reason) -> None:
    """Keep a day's gate for contestations open longer, or open it again."""
    with decisions(context, reason) as (site, deciding, done):
        done.append(site.day_ahead.gates.extend(deciding.tx, day, until, deciding.reason))


@transfer.command()
def cases(context: typer.Context, everything: All = False, as_json: AsJson = False) -> None:
    """The cases, with the messages that hold Table 1 and Table 2."""
    columns = "delivery_day state round participants request reply"
    print_listing(context, listings.TRANSFERS, columns, everything, as_json)


@transfer.command()
def confirm(context: typer.Context, day: Day, reason: Reason) -> None:
    """Confirm to the TSO that its platform shows the modified notifications."""
    with decisions(context, reason) as (site, deciding, done):
        done.append(site.day_ahead.transfer.confirm(deciding.tx, day, deciding.reason))
