"""Commands that look at one file, and store nothing."""

from collections.abc import Sequence
from datetime import UTC, datetime
from enum import StrEnum
from pathlib import Path
from typing import Annotated, NoReturn

import typer

from gateway.app import Gateway
from gateway.cli.root import AsJson, site_or_default
from gateway.cli.screen import print_json, say, say_error, write
from gateway.engine import contents, store
from gateway.engine.contents import Contents
from gateway.engine.judging import Examined
from gateway.engine.transaction import printable
from gateway.engine.unpacking import Unpacker
from gateway.errors import SettingsError
from gateway.formats import bank, results
from gateway.formats.payment_list import PAYMENT_LIST, ListedPayment
from gateway.formats.problems import Problem, Rejected
from gateway.formats.reading import MAX_BYTES
from gateway.payments import rules
from gateway.payments.bank_files import DEBITS, ORDERS, by_scheme
from gateway.payments.lists import named_participants
from gateway.site import Site

commands = typer.Typer()

_PANEL = "One file"

ExistingFile = Annotated[Path, typer.Argument(exists=True, dir_okay=False, metavar="FILE")]


class Scheme(StrEnum):
    B2B = "B2B"
    CORE = "CORE"


@commands.command(rich_help_panel=_PANEL)
def inspect(context: typer.Context, file: ExistingFile, as_json: AsJson = False) -> None:
    """Say what a file is, what it holds and what is wrong with it. Needs no site."""
    found = [each.examined for each in _contents(site_or_default(context), file).all()]
    for examined in found:
        _describe(examined, as_json, is_inside=examined is not found[0])
    raise typer.Exit(0 if all(examined.reading for examined in found) else 1)


def _describe(examined: Examined, as_json: bool, *, is_inside: bool) -> None:
    kind = examined.incoming.reader.kind if examined.incoming else examined.kind
    reading = examined.reading
    summary = reading.summary if reading else {}
    problems = _sentences(examined.name, examined.rejection.problems if examined.rejection else ())
    notes = _sentences(examined.name, reading.notes if reading else ())
    notes = [note for note in notes if note not in problems]
    if as_json:
        findings = {"kind": kind, "problems": problems, "notes": notes, **summary}
        print_json([findings | {"file": examined.name} if is_inside else findings])
    else:
        say(f"{examined.name}: {kind}", "bold")
        for name, value in summary.items():
            if value is not None:
                say(printable(f"  {name.replace('_', ' ')}: {value}"))
        for note in notes:
            say(f"Note: {note}", "yellow")
        if reading and problems:
            say("It can be read, but would not be sent on:")
        for problem in problems or ["No problems."]:
            say(problem, "red" if problems else "green")


@commands.command(rich_help_panel=_PANEL)
def convert(
    context: typer.Context,
    file: ExistingFile,
    to: Annotated[str, typer.Option(metavar="KIND", help="pain.008, pain.001 or csv.")],
    scheme: Annotated[
        Scheme | None,
        typer.Option(case_sensitive=False, help="Which debits, where a list has both schemes."),
    ] = None,
) -> None:
    """Write a payment list as a bank file, or a statement or day-ahead results as CSV."""
    site = site_or_default(context)
    examined = _examine(site, file)
    if examined.reading is None:
        _give_up(examined.name, examined.rejection or Rejected())
    document = examined.reading.document
    if examined.kind == results.RESULTS.kind and to == "csv":
        content = results.write_csv(document)
    elif examined.kind in (reader.kind for reader in bank.STATEMENT_READERS) and to == "csv":
        content = bank.write_csv(document)
    elif examined.kind == PAYMENT_LIST.kind and to in (DEBITS, ORDERS):
        try:
            content = _bank_file(site, document, to, scheme)
        except Rejected as rejection:
            _give_up(examined.name, rejection)
    else:
        raise SettingsError(
            f"A {examined.kind} file cannot be converted to {to}. A payment-list converts to "
            f"{DEBITS} or {ORDERS}, and statements and day-ahead-results to csv."
        )
    write(content)


def _bank_file(site: Site, listed: Sequence[ListedPayment], kind: str, scheme: str | None) -> bytes:
    wanted = "debit" if kind == DEBITS else "order"
    rows = [row for row in listed if row.type == wanted]
    try:
        payments = rules.complete(rows, _participants(site, rows))
    except rules.UnknownParticipants as unknown:
        raise Rejected(Problem(str(unknown))) from None
    if scheme:
        payments = [p for p in payments if p.mandate is None or p.mandate.scheme == scheme]
    if not payments:
        raise Rejected(Problem(f"it has no {f'{scheme} ' if scheme else ''}{wanted}s"))
    if len(by_scheme(payments)) > 1:
        raise SettingsError("B2B and CORE debits cannot share a file. Choose with --scheme.")
    return site.bank_files.write(payments, datetime.now(UTC))


def _participants(site: Site, rows: Sequence[ListedPayment]) -> rules.Participants:
    if not any(row.participant for row in rows):
        return {}
    if site.resources.site is None or not store.exists(site.config.site.database):
        raise SettingsError(
            "The list names participants, so it needs a site that has loaded them. "
            "Name one with --config."
        )
    with Gateway(site) as gateway, gateway.store.read() as tx:
        return named_participants(tx, rows)


def _examine(site: Site, file: Path) -> Examined:
    """The file itself, or the one file that is packed in it."""
    found = _contents(site, file)
    while found.is_wrapping and len(found.inside) == 1:
        (found,) = found.inside
    return found.examined


def _contents(site: Site, file: Path) -> Contents:
    name = printable(file.name)
    with file.open("rb") as stream:
        too_large = file.stat().st_size > MAX_BYTES or len(content := stream.read()) > MAX_BYTES
    if too_large:
        cause = f"it is larger than the limit of {MAX_BYTES >> 20} MiB"
        return Contents.of(Examined(name).refused(cause), None)
    found = contents.examine(site.judge, Unpacker().unpack(name, content), None)
    assert found
    return found


def _sentences(name: str, problems: Sequence[Problem]) -> list[str]:
    return [printable(f"{problem.in_file(name)}.") for problem in problems]


def _give_up(name: str, rejection: Rejected) -> NoReturn:
    say_error("\n".join(_sentences(name, rejection.problems)))
    raise typer.Exit(1)
