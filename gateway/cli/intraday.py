"""Commands of daily intraday settlement, and of the mandates and guarantees that it rests on."""

from dataclasses import asdict, astuple, fields
from typing import Annotated

import typer

from gateway import listings
from gateway.calendar import romanian_date
from gateway.cli.arguments import (
    All,
    AsJson,
    Code,
    Day,
    NewFile,
    OnlyDay,
    OnlyMonth,
    Party,
    Reason,
    Scheme,
)
from gateway.cli.opening import decisions, looking, print_listing, take_row
from gateway.cli.root import grouped
from gateway.cli.screen import print_records, write, write_out
from gateway.formats.proofs import PROOFS
from gateway.formats.tables.writing import write_table
from gateway.parties import bank_details
from gateway.payments import book
from gateway.settlement import account as accounts
from gateway.settlement import cover

intraday = typer.Typer(no_args_is_help=True, help="Days, notes, refusals and accounts.")
mandates = typer.Typer(no_args_is_help=True, help="Direct debit mandates.")
guarantees = typer.Typer(no_args_is_help=True, help="Letters of guarantee and cash deposits.")
commands = grouped({"intraday": intraday, "mandates": mandates, "guarantees": guarantees})


Reference = Annotated[str, typer.Argument(metavar="REFERENCE")]


@intraday.command()
def days(context: typer.Context, everything: All = False, as_json: AsJson = False) -> None:
    """Each version of each delivery day, and when its notes went."""
    columns = "delivery_day version state trades rate noted message"
    print_listing(context, listings.INTRADAY_DAYS, columns, everything, as_json)


@intraday.command()
def notes(
    context: typer.Context,
    party: Party = None,
    day: OnlyDay = None,
    everything: All = False,
    as_json: AsJson = False,
) -> None:
    """Each participant's net for each day. Above zero, we pay it."""
    columns, only = (
        "participant delivery_day version net_ron net_eur message",
        {"delivery_day": day},
    )
    print_listing(context, listings.NOTES, columns, everything, as_json, participant=party, **only)


@intraday.command()
def no_trades(
    context: typer.Context,
    day: Day,
    reason: Reason,
    correction: Annotated[
        bool, typer.Option("--correction", help="Take back all the trades that the day has.")
    ] = False,
) -> None:
    """Declare that a delivery day had no trades."""
    with decisions(context, reason) as (site, deciding, done):
        declare = site.settlement.days.declare_empty
        done.append(declare(deciding.tx, day, deciding.reason, correction=correction))


@intraday.command()
def refusals(
    context: typer.Context, party: Party = None, everything: All = False, as_json: AsJson = False
) -> None:
    """Failed debits and orders, and what is still owed for each."""
    columns = "reference participant amount state reason day is_open owed proof proved"
    print_listing(context, listings.REFUSALS, columns, everything, as_json, participant=party)


@intraday.command()
def proof(context: typer.Context, debit: Reference, reason: Reason) -> None:
    """Record that proof of payment has come for a refused debit, by fax or by hand."""
    with looking(context) as (_, tx):
        refused, today = book.named(tx, debit), romanian_date(tx.now)
    row = {"participant": refused.participant, "debit": debit, "amount": refused.amount}
    take_row(context, PROOFS.kind, row | {"paid_on": today}, reason)


@intraday.command()
def account(
    context: typer.Context,
    participant: Code,
    month: OnlyMonth = None,
    as_csv: Annotated[bool, typer.Option("--csv", help="For a spreadsheet.")] = False,
    as_json: AsJson = False,
) -> None:
    """What a participant was due, what was paid, and by which statement entry."""
    with looking(context) as (_, tx):
        lines = accounts.account(tx, participant, month)
    names = [field.name for field in fields(accounts.AccountLine)]
    if as_csv:
        write(write_table(names, map(astuple, lines), bom=True))
    else:
        print_records([asdict(line) for line in lines], " ".join(names), as_json)


@mandates.command("list")
def list_mandates(context: typer.Context, party: Party = None, as_json: AsJson = False) -> None:
    """Each mandate that the register has had, and whether it is in force."""
    with looking(context) as (_, tx):
        rows = [row for row in bank_details.mandates(tx) if party in (None, row["participant"])]
    columns = "participant mandate mandate_date scheme iban valid_from valid_to state message"
    print_records(rows, columns, as_json)


@mandates.command()
def form(
    context: typer.Context,
    participant: Code,
    file: NewFile = None,
    scheme: Annotated[
        Scheme | None, typer.Option(case_sensitive=False, help="If not the registered one.")
    ] = None,
) -> None:
    """Write the mandate form as a PDF, filled in for the participant to sign."""
    with looking(context) as (site, tx):
        write_out(site.settlement.mandate_form(tx, participant, scheme), file)


@guarantees.command("list")
def list_guarantees(context: typer.Context, party: Party = None, as_json: AsJson = False) -> None:
    """Each guarantee, with what has been called and what is left."""
    with looking(context) as (_, tx):
        rows = [c.figures() for c in cover.covers(tx) if party in (None, c.guarantee.participant)]
    columns = "guarantee participant type issuer amount drawn pledged left valid_from valid_to"
    print_records(rows, columns, as_json)


@guarantees.command()
def call(context: typer.Context, debit: Reference, reason: Reason) -> None:
    """Call the guarantees now for a refused debit. The call is then held for approval."""
    with decisions(context, reason) as (site, deciding, done):
        refused = book.named(deciding.tx, debit)
        done.append(site.settlement.refusals.call_now(deciding.tx, refused, deciding.reason))


@guarantees.command()
def draw(context: typer.Context, reference: Reference, reason: Reason) -> None:
    """Approve the drawing of a cash deposit."""
    with decisions(context, reason) as (site, deciding, done):
        done.append(site.settlement.calls.draw(deciding.tx, reference, deciding.reason))
