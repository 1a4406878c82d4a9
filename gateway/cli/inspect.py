"""The command that says what a file is, and stores nothing."""

from pathlib import Path

import typer

from gateway.cli.arguments import AsJson, ExistingFile
from gateway.cli.opening import site_or_default
from gateway.cli.screen import print_json, say, sentences
from gateway.engine import contents
from gateway.engine.contents import Contents
from gateway.engine.judging import Examined
from gateway.engine.unpacking import Unpacker
from gateway.formats.problems import printable
from gateway.formats.reading import MAX_BYTES
from gateway.site import Site

commands = typer.Typer()


@commands.command(rich_help_panel="One file")
def inspect(context: typer.Context, file: ExistingFile, as_json: AsJson = False) -> None:
    """Say what a file is, what it holds and what is wrong with it. Needs no site."""
    found = [each.examined for each in contents_of(site_or_default(context), file).all()]
    for examined in found:
        _describe(examined, as_json, is_inside=examined is not found[0])
    raise typer.Exit(0 if all(examined.reading for examined in found) else 1)


def _describe(examined: Examined, as_json: bool, *, is_inside: bool) -> None:
    kind = examined.incoming.reader.kind if examined.incoming else examined.kind
    reading = examined.reading
    summary = reading.summary if reading else {}
    problems = sentences(examined.name, examined.rejection.problems if examined.rejection else ())
    notes = sentences(examined.name, reading.notes if reading else ())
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


def contents_of(site: Site, file: Path) -> Contents:
    name = printable(file.name)
    with file.open("rb") as stream:
        too_large = file.stat().st_size > MAX_BYTES or len(content := stream.read()) > MAX_BYTES
    if too_large:
        cause = f"it is larger than the limit of {MAX_BYTES >> 20} MiB"
        return Contents.of(Examined(name).refused(cause), None)
    found = contents.examine(site.judge, Unpacker().unpack(name, content), None)
    assert found
    return found
