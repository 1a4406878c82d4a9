"""Commands of the Romania-Serbia capacity auction."""

from datetime import date, datetime
from typing import Annotated

import typer

from gateway import listings
from gateway.cli.arguments import All, AsJson, Code, Day, Reason, parse_time
from gateway.cli.opening import decisions, print_listing
from gateway.cli.root import grouped
from gateway.formats.capacity.border import Direction

capacity = typer.Typer(no_args_is_help=True, help="The Romania-Serbia capacity auction.")
commands = grouped({"capacity": capacity})

Session = Annotated[int, typer.Argument(min=1, max=6, metavar="SESSION", help="From 1.")]
Time = Annotated[datetime | None, typer.Option(parser=parse_time, metavar="TIME")]
Starts = Annotated[
    date | None,
    typer.Option("--from", parser=date.fromisoformat, metavar="DAY", help="By default today."),
]


@capacity.command()
def auctions(context: typer.Context, everything: All = False, as_json: AsJson = False) -> None:
    """Each session's state and timetable."""
    columns = "day session state bids_from bids_until results_by schedules_until cut_off"
    print_listing(context, listings.CAPACITY_AUCTIONS, columns, everything, as_json)


@capacity.command()
def bids(context: typer.Context, day: Day, as_json: AsJson = False) -> None:
    """A day's bids in order of time, hour by hour, with what each won."""
    columns = "session direction hour participant bid_id quantity_mw price_eur allocated_mw state"
    print_listing(context, listings.CAPACITY_BIDS, f"{columns} received", True, as_json, day=day)


@capacity.command()
def results(context: typer.Context, day: Day, as_json: AsJson = False) -> None:
    """A day's rights: one row for each winner and hour."""
    columns = "session direction hour participant allocated_mw price_eur cai"
    columns += " curtailed_mw scheduled_mw lapsed_mw"
    print_listing(context, listings.CAPACITY_RIGHTS, columns, True, as_json, day=day)


@capacity.command()
def schedules(context: typer.Context, day: Day, as_json: AsJson = False) -> None:
    """A day's schedules from both sides, and what is confirmed of them."""
    columns = "session side party cai out_party in_party megawatts confirmed reason"
    print_listing(context, listings.CAPACITY_SCHEDULES, columns, True, as_json, day=day)


@capacity.command()
def invoices(context: typer.Context, everything: All = False, as_json: AsJson = False) -> None:
    """The monthly invoices, in EUR, with their payment and interest."""
    columns = "number participant issued due net vat total state paid_on interest interest_paid_on"
    print_listing(context, listings.CAPACITY_INVOICES, columns, everything, as_json)


@capacity.command()
def registrations(context: typer.Context, everything: All = False, as_json: AsJson = False) -> None:
    """What participants have stated on the registration form."""
    columns = "participant contract acer_code trade_register phone representative contact"
    print_listing(context, listings.CAPACITY_REGISTRATIONS, columns, everything, as_json)


@capacity.command()
def bans(context: typer.Context, everything: All = False, as_json: AsJson = False) -> None:
    """Suspensions, withdrawals, and exclusions for late payment."""
    columns = "participant type starts ends reason"
    print_listing(context, listings.CAPACITY_BANS, columns, everything, as_json)


@capacity.command()
def complaints(context: typer.Context, everything: All = False, as_json: AsJson = False) -> None:
    """Complaints, with their deadlines."""
    columns = "code participant received due state subject answer"
    print_listing(context, listings.CAPACITY_COMPLAINTS, columns, everything, as_json)


@capacity.command()
def move(
    context: typer.Context,
    day: Day,
    session: Session,
    reason: Reason,
    bids_from: Time = None,
    bids_until: Time = None,
    results_by: Time = None,
    schedules_until: Time = None,
    cut_off: Time = None,
) -> None:
    """Give an auction other times. All participants are told, with the reason."""
    times = {
        "bids_from": bids_from,
        "bids_until": bids_until,
        "results_by": results_by,
        "schedules_until": schedules_until,
        "cut_off": cut_off,
    }
    with decisions(context, reason) as (site, deciding, done):
        done.append(site.capacity.changes.move(deciding.tx, day, session, deciding.reason, **times))


@capacity.command()
def cancel(context: typer.Context, day: Day, session: Session, reason: Reason) -> None:
    """Cancel an auction. Its bids are void, and all participants are told, with the reason."""
    with decisions(context, reason) as (site, deciding, done):
        done.append(site.capacity.changes.cancel(deciding.tx, day, session, deciding.reason))


@capacity.command()
def withdraw_bids(
    context: typer.Context,
    participant: Code,
    day: Day,
    session: Session,
    direction: Annotated[Direction, typer.Argument(case_sensitive=False)],
    reason: Reason,
) -> None:
    """Withdraw a participant's bids at its request, while bidding is open."""
    with decisions(context, reason) as (site, deciding, done):
        withdraw = site.capacity.bidding.withdraw
        done.append(withdraw(deciding.tx, participant, day, session, direction, deciding.reason))


@capacity.command()
def suspend(
    context: typer.Context, participant: Code, reason: Reason, starts: Starts = None
) -> None:
    """Suspend a participant that no longer meets the requirements. It is sent the reason."""
    with decisions(context, reason) as (site, deciding, done):
        done.append(
            site.capacity.standing.suspend(deciding.tx, participant, starts, deciding.reason)
        )


@capacity.command()
def remedy(
    context: typer.Context,
    participant: Code,
    reason: Reason,
    on: Annotated[
        date | None,
        typer.Option(parser=date.fromisoformat, metavar="DAY", help="By default today."),
    ] = None,
) -> None:
    """Record that a suspension's cause is remedied. It ends on the fifth working day after."""
    with decisions(context, reason) as (site, deciding, done):
        done.append(site.capacity.standing.remedy(deciding.tx, participant, on, deciding.reason))


@capacity.command()
def withdraw(
    context: typer.Context, participant: Code, reason: Reason, starts: Starts = None
) -> None:
    """Withdraw a participant's right to take part. It is sent the reason."""
    with decisions(context, reason) as (site, deciding, done):
        done.append(
            site.capacity.standing.withdraw(deciding.tx, participant, starts, deciding.reason)
        )


@capacity.command()
def readmit(context: typer.Context, participant: Code, reason: Reason) -> None:
    """Lift a participant's suspension, withdrawal or exclusion at once."""
    with decisions(context, reason) as (site, deciding, done):
        done.append(site.capacity.standing.readmit(deciding.tx, participant, deciding.reason))


@capacity.command()
def answer(
    context: typer.Context,
    code: Annotated[str, typer.Argument(metavar="COMPLAINT")],
    agreed: Annotated[bool, typer.Option("--agreed/--disputed", help="How it has ended.")],
    reason: Reason,
) -> None:
    """Answer a complaint. The participant is sent the reason."""
    with decisions(context, reason) as (site, deciding, done):
        done.append(
            site.capacity.complaints.answer(deciding.tx, code, deciding.reason, agreed=agreed)
        )
