"""Commands that look after the store: backup, restore, move and prune."""

from datetime import UTC, datetime
from pathlib import Path
from typing import Annotated

import typer

from gateway import config
from gateway.cli.arguments import Now, Reason
from gateway.cli.opening import load_site, open_gateway, person
from gateway.cli.root import DEFAULT_CONFIG
from gateway.cli.screen import progress_bars, say
from gateway.engine import numbering, standstill
from gateway.engine.decisions import plain_reason
from gateway.engine.report import Progress
from gateway.errors import NotPossible
from gateway.site import Site
from gateway.upkeep import confirming, moving, pruning
from gateway.upkeep.backups import Backups

commands = typer.Typer()

_PANEL = "Upkeep"

DryRun = Annotated[bool, typer.Option("--dry-run", help="Say what would happen, and do nothing.")]


class _DryRun(Exception):
    """Undoes the transaction."""


@commands.command(rich_help_panel=_PANEL)
def backup(
    context: typer.Context, file: Annotated[Path, typer.Argument(help="A new file.")]
) -> None:
    """Copy the store to a file, and verify the copy. The gateway may be running."""
    with progress_bars() as progress:
        result = _backups(load_site(context), progress).take(file)
    say(f"Wrote {file}. Payloads: {result.payloads}. Its head is {result.events}:{result.head}.")
    for fault in result.faults:
        say(fault, "bold red")
    raise typer.Exit(1 if result.faults else 0)


@commands.command(rich_help_panel=_PANEL)
def restore(
    context: typer.Context,
    file: Annotated[Path, typer.Argument(help="A backup.")],
    reason: Reason,
    despite_faults: Annotated[
        bool, typer.Option("--despite-faults", help="Even if the backup fails `verify`.")
    ] = False,
) -> None:
    """Fill an empty database from a backup. Nothing then leaves until `confirm-restore`."""
    folder = (context.obj or DEFAULT_CONFIG).absolute().parent
    with progress_bars() as progress:
        backups = _backups(load_site(context), progress)
        done = backups.restore(file, folder, plain_reason(reason), despite_faults=despite_faults)
    say(done)
    say(standstill.ADVICE, "yellow")


@commands.command(rich_help_panel=_PANEL)
def confirm_restore(
    context: typer.Context,
    reason: Reason,
    at_bank: Annotated[
        list[Path] | None,
        typer.Option(metavar="FILE", help="What the bank got after the backup: a list, or a file."),
    ] = None,
    nothing_at_bank: Annotated[
        bool, typer.Option("--nothing-at-bank", help="It got nothing after the backup.")
    ] = False,
    last_invoice: Annotated[
        list[str] | None,
        typer.Option(metavar="NUMBER", help="The last one issued, like PI-000123. One a series."),
    ] = None,
    send_documents: Annotated[
        bool, typer.Option("--send-documents", help="Notes and the like may arrive twice.")
    ] = False,
    incomplete: Annotated[
        bool, typer.Option("--incomplete", help="A payment list or a statement is lost for good.")
    ] = False,
    dry_run: DryRun = False,
) -> None:
    """Say what left after the backup, and let the restored gateway go on."""
    if bool(at_bank) == nothing_at_bank:
        raise NotPossible("Ask the bank, then give either --at-bank FILE or --nothing-at-bank.")
    testimony = confirming.Testimony(
        [(file.name, file.read_bytes()) for file in at_bank or ()],
        [_number(text) for text in last_invoice or ()],
        send_documents,
        incomplete,
    )
    with open_gateway(context) as gateway:
        try:
            with gateway.deciding(person(), reason) as deciding:
                said = confirming.confirm(deciding.tx, gateway.site, testimony, deciding.reason)
                if dry_run:
                    raise _DryRun
            said.append("The restore is confirmed. See `gateway status` for what is held.")
        except _DryRun:
            said.append("This was a dry run, and nothing has changed.")
    say("\n".join(said))


@commands.command(rich_help_panel=_PANEL)
def move(
    context: typer.Context,
    to: Annotated[str, typer.Option(metavar="URL", help="An empty database, as in [site].")],
) -> None:
    """Move the store to another database, verify it there, and close the old one for good."""
    site = load_site(context).config.site
    new = config.other_database(to, site, context.obj or DEFAULT_CONFIG)
    with progress_bars() as progress:
        say(moving.move(site.database, new, _now, person(), progress, rehearsal=site.rehearsal))
    say("Now name that database in [site] on every machine, and start the gateway again.")


@commands.command(rich_help_panel=_PANEL)
def prune(context: typer.Context, reason: Reason, dry_run: DryRun = False, now: Now = None) -> None:
    """Drop the payloads that are older than retention.payload_days, and no longer needed."""
    with open_gateway(context, now) as gateway:
        gateway.keep_played_time()
        site, why = gateway.site, plain_reason(reason)
        days = site.config.retention.payload_days
        done = pruning.prune(gateway.store, site.procedures, days, person(), why, dry_run=dry_run)
    say(
        f"{'Would drop' if dry_run else 'Dropped'} {done.payloads} payloads, of {done.size} bytes. "
        f"Older than {days} days and still needed: {done.spared}."
    )


def _backups(site: Site, progress: Progress) -> Backups:
    return Backups(site.config.site.database, site.config.site.rehearsal, _now, person(), progress)


def _now() -> datetime:
    return datetime.now(UTC)


def _number(text: str) -> numbering.Number:
    if number := numbering.parse(text):
        return number
    raise NotPossible(f"{text} is not an invoice number like PI-000123.")
