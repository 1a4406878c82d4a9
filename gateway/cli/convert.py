"""The command that writes a file in another form, and stores nothing.

The store and the procedures take longer to load than a long list takes to convert, so they are
imported only where a site or the file needs them.
"""

from collections.abc import Sequence
from contextlib import suppress
from datetime import UTC, datetime
from pathlib import Path
from typing import Annotated, Any, NoReturn

import typer

from gateway.cli.arguments import ExistingFile, Scheme
from gateway.cli.root import settings_file
from gateway.cli.screen import say_error, sentences, write
from gateway.errors import SettingsError
from gateway.formats import xml
from gateway.formats.pain import Transaction
from gateway.formats.payment_list import PAYMENT_LIST, ListedPayment
from gateway.formats.problems import Problem, Rejected
from gateway.formats.reading import MAX_BYTES, File
from gateway.parties.operator import Operator
from gateway.payments import rules
from gateway.payments.bank_files import DEBITS, ORDERS, BankFiles, by_scheme
from gateway.payments.settings import BankSettings
from gateway.resources import Resources

commands = typer.Typer()


@commands.command(rich_help_panel="One file")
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
    if not settings_file(context) and (listed := _plain_list(file)):
        files = BankFiles(Operator(), BankSettings(), Resources())
        name, kind, document = file.name, PAYMENT_LIST.kind, listed
    else:
        files, name, kind, document = _any_file(context, file)
    if kind == PAYMENT_LIST.kind and to in (DEBITS, ORDERS):
        try:
            payments = _payments(context, document, "debit" if to == DEBITS else "order", scheme)
            write(files.write(payments, datetime.now(UTC)).content)
        except Rejected as rejection:
            _give_up(name, rejection)
    elif to == "csv" and (content := _as_csv(kind, document)):
        write(content)
    else:
        raise SettingsError(
            f"A {kind} file cannot be converted to {to}. A payment-list converts to "
            f"{DEBITS} or {ORDERS}, and statements and day-ahead-results to csv."
        )


def _plain_list(path: Path) -> Sequence[ListedPayment] | None:
    """A file that is beyond doubt a sound payment list. What is wrong, `_any_file` will say."""
    if path.is_file() and path.stat().st_size <= MAX_BYTES:
        file = File(path.read_bytes(), Resources())
        with suppress(Rejected):
            if not xml.looks_like_xml(file.data) and PAYMENT_LIST.match(file) >= 1:
                return PAYMENT_LIST.read(file).document
    return None


def _any_file(context: typer.Context, path: Path) -> tuple[BankFiles, str, str, Any]:
    """With the name, kind and document of the file itself, or of the one file packed in it."""
    from gateway.cli.inspect import contents_of
    from gateway.cli.opening import site_or_default

    found = contents_of(site := site_or_default(context), path)
    while found.is_wrapping and len(found.inside) == 1:
        (found,) = found.inside
    file = found.examined
    if file.reading is None:
        _give_up(file.name, file.rejection or Rejected())
    return site.bank_files, file.name, file.kind, file.reading.document


def _as_csv(kind: str, document: Any) -> bytes | None:
    from gateway.formats import bank, results

    if kind == results.RESULTS.kind:
        return results.write_csv(document)
    is_statement = kind in (reader.kind for reader in bank.STATEMENT_READERS)
    return bank.write_csv(document) if is_statement else None


def _payments(
    context: typer.Context, listed: Sequence[ListedPayment], wanted: str, scheme: str | None
) -> list[Transaction]:
    rows = [row for row in listed if row.type == wanted]
    named = _participants(context, rows) if any(row.participant for row in rows) else {}
    try:
        payments = rules.complete(rows, named)
    except rules.UnknownParticipants as unknown:
        raise Rejected(Problem(str(unknown))) from None
    if scheme:
        payments = [p for p in payments if p.mandate is None or p.mandate.scheme == scheme]
    if not payments:
        raise Rejected(Problem(f"it has no {f'{scheme} ' if scheme else ''}{wanted}s"))
    if len(by_scheme(payments)) > 1:
        raise SettingsError("B2B and CORE debits cannot share a file. Choose with --scheme.")
    return payments


def _participants(context: typer.Context, rows: Sequence[ListedPayment]) -> rules.Participants:
    from gateway.app import Gateway
    from gateway.cli.opening import site_or_default
    from gateway.engine import store
    from gateway.payments.lists import named_participants

    site = site_or_default(context)
    if site.resources.site is None or not store.exists(site.config.site.database):
        raise SettingsError(
            "The list names participants, so it needs a site that has loaded them. "
            "Name one with --config."
        )
    with Gateway(site) as gateway, gateway.store.read() as tx:
        return named_participants(tx, rows)


def _give_up(name: str, rejection: Rejected) -> NoReturn:
    say_error("\n".join(sentences(name, rejection.problems)))
    raise typer.Exit(1)
