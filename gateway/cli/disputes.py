"""Commands for disputes over settlement."""

from pathlib import Path
from typing import Annotated

import typer

from gateway import listings
from gateway.cli.arguments import AsJson, Code, Party, Reason
from gateway.cli.opening import decisions, looking, take_row
from gateway.cli.root import grouped
from gateway.cli.screen import print_records
from gateway.engine import receiving
from gateway.formats.disputes import DISPUTES, INFORMATION, Subject
from gateway.settlement.monthly import disputes as procedure
from gateway.settlement.monthly.tables import DisputeState

disputes = typer.Typer(no_args_is_help=True, help="Disputes over notes, invoices and payments.")
commands = grouped({"disputes": disputes})

Dispute = Annotated[str, typer.Argument(parser=str.upper, metavar="CODE")]


@disputes.command("list")
def list_disputes(
    context: typer.Context,
    state: Annotated[DisputeState | None, typer.Option(help="Only these.")] = None,
    party: Party = None,
    as_json: AsJson = False,
) -> None:
    """The disputes, with the papers that came as evidence."""
    with looking(context) as (_, tx):
        rows = [
            {
                **row,
                "papers": procedure.evidence(
                    tx, row["participant"], row["registered"], row["decided"]
                )
                or None,
            }
            for row in list(listings.DISPUTES.rows(tx, state=state, participant=party))
        ]
    columns = "code participant subject delivery_day month state element reason value papers answer"
    print_records(rows, columns, as_json)


@disputes.command("raise")
def raise_dispute(
    context: typer.Context,
    participant: Code,
    subject: Annotated[Subject, typer.Option(case_sensitive=False)],
    element: Annotated[str, typer.Option(help="What is disputed, such as the price or the VAT.")],
    reason: Annotated[str, typer.Option(help="The participant's reason.")],
    day: Annotated[str, typer.Option(metavar="DAY", help="The delivery day.")] = "",
    month: Annotated[str, typer.Option(metavar="MONTH", help="The delivery month.")] = "",
    interval: Annotated[str, typer.Option(metavar="NUMBER")] = "",
    dated: Annotated[str, typer.Option(metavar="DAY", help="Of the note, or the booking.")] = "",
    value: Annotated[str, typer.Option(help="The figure that the participant holds right.")] = "",
    evidence: Annotated[str, typer.Option(help="In words. A file is added afterwards.")] = "",
) -> None:
    """Register a dispute for a participant. It is judged as if it had come as a file."""
    about = {"participant": participant, "subject": subject, "delivery_day": day, "month": month}
    grounds = {"element": element, "reason": reason, "value": value, "evidence": evidence}
    take_row(
        context, DISPUTES.kind, about | {"interval": interval, "dated": dated} | grounds, reason
    )


@disputes.command()
def evidence(
    context: typer.Context,
    code: Dispute,
    file: Annotated[Path, typer.Argument(exists=True, dir_okay=False, help="A PDF or a picture.")],
    reason: Reason,
) -> None:
    """Keep a file as evidence in an undecided dispute."""
    with decisions(context, reason) as (site, deciding, done):
        tx, whose = deciding.tx, procedure.undecided(deciding.tx, code).participant
        message = receiving.take_paper(tx, site.judge, file.name, file.read_bytes(), whose)
        done.append(f"{file.name} is kept as message {message}.")


@disputes.command()
def ask(
    context: typer.Context,
    code: Dispute,
    question: Annotated[str, typer.Option(help="What the participant is asked.")],
) -> None:
    """Ask the participant for further information."""
    with decisions(context, question) as (site, deciding, done):
        done.append(site.month_end.disputes.ask(deciding.tx, code, deciding.reason))


@disputes.command()
def inform(
    context: typer.Context,
    code: Dispute,
    information: Annotated[str, typer.Option(help="What the participant has answered.")],
) -> None:
    """Register further information for a participant. Our time to correct starts again."""
    with looking(context) as (_, tx):
        participant = procedure.undecided(tx, code).participant
    row = {"participant": participant, "dispute": code, "information": information}
    take_row(context, INFORMATION.kind, row, information)


@disputes.command()
def accept(context: typer.Context, code: Dispute, reason: Reason) -> None:
    """Accept a dispute. The corrected document is then due."""
    with decisions(context, reason) as (site, deciding, done):
        done.append(
            site.month_end.disputes.decide(deciding.tx, code, deciding.reason, accepted=True)
        )


@disputes.command()
def reject(context: typer.Context, code: Dispute, reason: Reason) -> None:
    """Reject a dispute. The participant is sent the reason."""
    with decisions(context, reason) as (site, deciding, done):
        done.append(
            site.month_end.disputes.decide(deciding.tx, code, deciding.reason, accepted=False)
        )
