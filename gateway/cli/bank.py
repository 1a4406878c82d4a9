"""Commands for what the bank has booked, refused or left unexplained."""

from datetime import date
from typing import Annotated

import typer

from gateway import listings
from gateway.cli.arguments import LARGEST_ID, All, AsJson, Numbers, Reason
from gateway.cli.opening import decisions, looking, print_listing
from gateway.cli.root import grouped
from gateway.cli.screen import print_json, print_records, say
from gateway.errors import NotPossible
from gateway.payments import assigning, book, suggestions
from gateway.payments.assigning import Difference
from gateway.payments.entries import EntryState, waiting
from gateway.settlement import orders

bank = typer.Typer(no_args_is_help=True, help="Statements, entries and failed payments.")
commands = grouped({"bank": bank})

References = Annotated[list[str] | None, typer.Argument(metavar="REFERENCE...", show_default=False)]
File = Annotated[
    int | None,
    typer.Option(metavar="MESSAGE", min=0, max=LARGEST_ID, help="All of this bank file's."),
]

_ENTRY_COLUMNS = "id day amount currency state name iban reference text message"


@bank.command()
def balance(context: typer.Context, as_json: AsJson = False) -> None:
    """What is available for payment orders, and how that comes about."""
    with looking(context) as (_, tx):
        funds = orders.funds(tx)
    if funds is None:
        return None if as_json else say("No statement has given a balance yet.")
    if as_json:
        return print_json([{"day": funds.balance.day, **funds.figures()}])
    say(f"By message {funds.balance.statement}, of {funds.balance.day}, in RON:")
    rows = [{"what": name.replace("_", " "), "amount": x} for name, x in funds.figures().items()]
    return print_records(rows, "what amount", as_json)


@bank.command()
def statements(context: typer.Context, everything: All = False, as_json: AsJson = False) -> None:
    """The statements, interim reports and notices of the operator's account."""
    columns = "message kind name page day entries opening closing"
    print_listing(context, listings.STATEMENTS, columns, everything, as_json)


@bank.command()
def entries(context: typer.Context, everything: All = False, as_json: AsJson = False) -> None:
    """The entries that wait to be assigned, with suggestions. With --all, every entry."""
    if everything:
        return print_listing(context, listings.ENTRIES, _ENTRY_COLUMNS, everything, as_json)
    with looking(context) as (_, tx):
        suggested = suggestions.suggest(tx, waiting(tx))
        rows = [
            {**row, "suggested": "; ".join(map(str, suggested[row["id"]])) or None}
            for row in listings.ENTRIES.rows(tx, state=EntryState.WAITING)
        ]
    return print_records(rows, f"{_ENTRY_COLUMNS} suggested", as_json)


@bank.command()
def assign(
    context: typer.Context,
    entry: Annotated[int, typer.Argument(min=0, max=LARGEST_ID)],
    reason: Reason,
    references: References = None,
    file: File = None,
    difference: Annotated[
        Difference | None, typer.Option(help="If the amounts differ: whose the difference is.")
    ] = None,
) -> None:
    """Say which payment, or payments, an entry books, returns or pays towards."""
    with decisions(context, reason) as (site, deciding, done):
        tx = deciding.tx
        chosen = assigning.chosen(tx, references or (), file, book.LIVE)
        done.append(site.payments.assigning.assign(tx, entry, chosen, difference, deciding.reason))


@bank.command()
def set_aside(
    context: typer.Context,
    ids: Numbers,
    reason: Reason,
    repeated: Annotated[
        bool, typer.Option("--repeated", help="Other entries show the same money.")
    ] = False,
) -> None:
    """Say that an entry is none of our payments: a fee, interest, a cash deposit."""
    with decisions(context, reason) as (site, deciding, done):
        tx, staff = deciding.tx, site.payments.assigning
        for entry in dict.fromkeys(ids):
            done.append(staff.set_aside(tx, entry, deciding.reason, repeated=repeated))


@bank.command()
def reissue(
    context: typer.Context, reason: Reason, references: References = None, file: File = None
) -> None:
    """Issue failed debits or orders again, under new references that are linked to the old."""
    with decisions(context, reason) as (site, deciding, done):
        chosen = assigning.chosen(deciding.tx, references or (), file, book.FAILED)
        done += site.settlement.reissue(deciding.tx, chosen, deciding.reason)


@bank.command()
def record(
    context: typer.Context,
    reason: Reason,
    references: References = None,
    file: File = None,
    refused: Annotated[
        str | None, typer.Option(metavar="CODE", help="The bank's reason, like AM04 or MS03.")
    ] = None,
    booked: Annotated[
        date | None, typer.Option(parser=date.fromisoformat, metavar="DAY", help="When.")
    ] = None,
) -> None:
    """Record what the bank has told you of payments by other means than its files."""
    if (refused is None) == (booked is None):
        raise NotPossible("Give either --refused or --booked.")
    with decisions(context, reason) as (site, deciding, done):
        tx, staff = deciding.tx, site.payments.assigning
        for payment in assigning.chosen(tx, references or (), file, book.LIVE):
            if booked:
                done.append(staff.record_booking(tx, payment, booked, deciding.reason))
            else:
                done.append(staff.record_refusal(tx, payment, refused or "", deciding.reason))
