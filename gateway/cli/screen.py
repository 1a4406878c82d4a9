"""Prints results: tables for people, JSON lines for scripts, and progress on a terminal."""

import json
import sys
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from datetime import date, datetime
from decimal import Decimal
from typing import Any

from rich.console import Console
from rich.table import Table
from rich.text import Text

from gateway.calendar import CET, utc_text
from gateway.engine.report import Progress, no_progress

_COLOURS = {
    **dict.fromkeys(["rejected", "failed", "uncertain"], "bold red"),
    **dict.fromkeys(["waiting", "held", "staged"], "yellow"),
    **dict.fromkeys(["accepted", "delivered", "met"], "green"),
}
_PROSE = {"text", "reason", "detail", "name", "what", "counterparty"}
_TIMES = {"time", "changed", "opened", "closed", "due", "since"}


def say(text: str, style: str = "") -> None:
    _console().print(Text(text, style), soft_wrap=True)


def say_error(text: str) -> None:
    print(text, file=sys.stderr)


def print_json(records: Iterable[Mapping[str, Any]]) -> None:
    for record in records:
        print(json.dumps(record, default=_as_json))


def print_table(records: Iterable[Mapping[str, Any]], columns: Sequence[str]) -> None:
    """Columns that are empty in every row are left out."""
    rows = list(records)
    shown = [name for name in columns if any(row[name] is not None for row in rows)]
    table = Table(box=None, pad_edge=False, header_style="bold")
    for name in shown:
        table.add_column(
            name.replace("_", " ") + (" (CET)" if name in _TIMES else ""),
            justify="right" if name in ("amount", "attempts") else "left",
            no_wrap=name not in _PROSE,
            overflow="fold",
        )
    for row in rows:
        table.add_row(*(_cell(name, row[name]) for name in shown))
    console = _console()
    with console.capture() as captured:
        console.print(table)
    print("\n".join(line.rstrip() for line in captured.get().splitlines()))


def for_people(value: object) -> str:
    if isinstance(value, datetime):
        return f"{value.astimezone(CET):%Y-%m-%d %H:%M:%S}"
    if isinstance(value, Decimal):
        return f"{value:,}"
    return "" if value is None else str(value)


@contextmanager
def progress_bars() -> Iterator[Progress]:
    if not sys.stderr.isatty():
        yield no_progress
        return

    from rich import progress as rich

    columns = (
        rich.SpinnerColumn(),
        "{task.description}",
        rich.BarColumn(),
        rich.MofNCompleteColumn(),
    )
    with rich.Progress(*columns, console=Console(stderr=True), transient=True) as bars:
        working = bars.add_task("Working", total=None)
        tasks: dict[str, rich.TaskID] = {}

        def show(task: str, done: int, total: int) -> None:
            if task not in tasks:
                tasks[task] = bars.add_task(task)
                bars.update(working, visible=False)
            bars.update(tasks[task], completed=done, total=total)

        yield show


def _console() -> Console:
    """Off a terminal nothing is folded, so that grep finds what it is asked for."""
    return Console(highlight=False, width=None if sys.stdout.isatty() else 10_000)


def _cell(name: str, value: object) -> Text:
    text = for_people(value)
    first, *more = text.splitlines() or [""]
    if more:
        text = f"{first} (and {len(more)} more lines)"
    return Text(text, _COLOURS.get(text, "") if name == "state" else "")


def _as_json(value: object) -> str:
    if isinstance(value, datetime):
        return utc_text(value)
    if isinstance(value, date | Decimal):
        return str(value)
    raise TypeError(type(value))
