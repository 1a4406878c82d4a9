"""Commands of month end: the preview, invoices, regularisation and the journal."""

from contextlib import suppress
from dataclasses import asdict, fields
from datetime import date
from decimal import Decimal, InvalidOperation
from pathlib import Path
from typing import Annotated

import typer

from gateway import listings
from gateway.cli.arguments import (
    LARGEST_ID,
    All,
    AsJson,
    Code,
    NewFile,
    OnlyMonth,
    Party,
    Reason,
    parse_month,
)
from gateway.cli.opening import decisions, looking, print_listing
from gateway.cli.root import grouped
from gateway.cli.screen import print_records, say, write_out
from gateway.engine import receiving
from gateway.errors import NotPossible
from gateway.formats.summary import write_xlsx
from gateway.settlement.monthly import closing, figures
from gateway.settlement.monthly.charges import Subject
from gateway.settlement.monthly.journal import write_journal
from gateway.settlement.monthly.preview import Standing, standings
from gateway.settlement.monthly.received import YEARS, Entered

month_end = typer.Typer(no_args_is_help=True, help="Summaries, invoices and regularisation.")
commands = grouped({"month": month_end})


def _figure(text: str) -> Decimal:
    try:
        if abs(figure := Decimal(text)) < 10**12:
            return figure
    except InvalidOperation:
        pass
    raise typer.BadParameter("write a number like 1234.56")


def _month(text: str) -> date:
    with suppress(ValueError):
        if (month := parse_month(text)).year in YEARS:
            return month
    raise typer.BadParameter("write a month like 2026-10")


def _day(text: str) -> date:
    with suppress(ValueError):
        if (day := date.fromisoformat(text)).year in YEARS:
            return day
    raise typer.BadParameter("write a day like 2026-10-31")


Month = Annotated[date, typer.Argument(parser=_month, metavar="MONTH", help="Like 2026-10.")]
Number = Annotated[str, typer.Argument(metavar="NUMBER")]


@month_end.command()
def preview(context: typer.Context, month: Month, as_json: AsJson = False) -> None:
    """Each participant's invoices, payments, VR1 and VR2, before the close or after."""
    with looking(context) as (_, tx):
        rows, missing = standings(tx, month), closing.missing_days(tx, month)
    columns = " ".join(field.name for field in fields(Standing))
    print_records([asdict(row) for row in rows], columns, as_json)
    if missing and not as_json:
        say(f"These days have no notes yet: {closing.in_ranges(missing)}.", "yellow")


@month_end.command()
def summary(context: typer.Context, month: Month, participant: Code, file: NewFile = None) -> None:
    """Write a participant's summary as it stands now, as XLSX. Sends nothing."""
    with looking(context) as (site, tx):
        if (its := figures.of_month(tx, month, [participant]).get(participant)) is None:
            raise NotPossible(f"{participant} has no notes in {month:%Y-%m}.")
        write_out(write_xlsx(site.month_end.summaries.draft(tx, month, participant, its)), file)


@month_end.command()
def journal(context: typer.Context, month: Month, file: NewFile = None) -> None:
    """Write the month's postings for the accounting system, as CSV."""
    with looking(context) as (site, tx):
        write_out(write_journal(tx, month, site.config.journal), file)


@month_end.command()
def invoices(
    context: typer.Context,
    month: OnlyMonth = None,
    party: Party = None,
    received: Annotated[bool, typer.Option("--received", help="The participants' own.")] = False,
    everything: All = False,
    as_json: AsJson = False,
) -> None:
    """Our invoices and credit notes, or the participants'."""
    listing = listings.RECEIVED_INVOICES if received else listings.INVOICES
    columns = " ".join(listing.query.selected_columns.keys())
    print_listing(context, listing, columns, everything, as_json, month=month, participant=party)


@month_end.command()
def enter_invoice(
    context: typer.Context,
    month: Month,
    participant: Code,
    number: Number,
    subject: Annotated[Subject, typer.Option(case_sensitive=False)],
    mwh: Annotated[Decimal, typer.Option(parser=_figure, metavar="MWH", help="Free energy too.")],
    net: Annotated[Decimal, typer.Option(parser=_figure, metavar="RON")],
    vat: Annotated[Decimal, typer.Option(parser=_figure, metavar="RON")],
    reason: Reason,
    dated: Annotated[
        date | None,
        typer.Option(parser=_day, metavar="DAY", show_default="the month's last"),
    ] = None,
    original: Annotated[bool, typer.Option("--original", help="It is no mere copy.")] = False,
) -> None:
    """Enter a participant's invoice that came on paper. A credit note's figures are negative."""
    typed = Entered(participant, number, month, subject, mwh, net, vat, dated, original)
    with decisions(context, reason) as (site, deciding, done):
        done.append(site.month_end.received.enter(deciding.tx, typed, deciding.reason))


@month_end.command()
def original(context: typer.Context, participant: Code, number: Number, reason: Reason) -> None:
    """Record that the original of an entered invoice has come."""
    with decisions(context, reason) as (site, deciding, done):
        record = site.month_end.received.record_original
        done.append(record(deciding.tx, participant, number, deciding.reason))


@month_end.command()
def replace_invoice(context: typer.Context, number: Number, reason: Reason) -> None:
    """Credit an invoice of ours, and issue it again to the buyer's mended details."""
    with decisions(context, reason) as (site, deciding, done):
        done.append(site.month_end.closing.replace_invoice(deciding.tx, number, deciding.reason))


@month_end.command()
def regularisations(
    context: typer.Context,
    month: OnlyMonth = None,
    party: Party = None,
    everything: All = False,
    as_json: AsJson = False,
) -> None:
    """Each regularisation, with its way and its state."""
    columns, only = "month participant round mode amount state message done", {"participant": party}
    print_listing(
        context, listings.REGULARISATIONS, columns, everything, as_json, month=month, **only
    )


@month_end.command()
def confirm(
    context: typer.Context,
    month: Month,
    participant: Code,
    reason: Reason,
    paper: Annotated[
        int | None,
        typer.Option(metavar="MESSAGE", min=0, max=LARGEST_ID, help="The signed form that came."),
    ] = None,
    file: Annotated[
        Path | None, typer.Option(exists=True, dir_okay=False, help="The signed form, as a file.")
    ] = None,
) -> None:
    """Record that a participant has confirmed its compensation request."""
    with decisions(context, reason) as (site, deciding, done):
        tx = deciding.tx
        if file:
            paper = receiving.take_paper(tx, site.judge, file.name, file.read_bytes(), participant)
        done.append(
            site.month_end.compensation.confirm(tx, month, participant, paper, deciding.reason)
        )
