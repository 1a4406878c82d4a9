"""Prints results: tables for people, JSON lines for scripts, and progress on a terminal."""

import json
import os
import shutil
import sys
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from datetime import date, datetime
from decimal import Decimal
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal

from gateway.calendar import CET, utc_text
from gateway.engine.report import Progress, no_progress
from gateway.errors import NotPossible
from gateway.formats.problems import Problem, printable

if TYPE_CHECKING:  # Rich takes a tenth of a start, so only tables and colours load it.
    from rich.table import Table
    from rich.text import Text

_COLOURS = {
    **dict.fromkeys(["rejected", "failed", "uncertain", "refused", "returned"], "bold red"),
    **dict.fromkeys(["waiting", "held", "staged"], "yellow"),
    **dict.fromkeys(["accepted", "delivered", "met", "settled"], "green"),
}
_PROSE = {
    "text",
    "reason",
    "detail",
    "name",
    "what",
    "counterparty",
    "objection",
    "answer",
    "suggested",
}
_NARROWEST_PROSE = 30


def say(text: str, style: str = "") -> None:
    if style and _on_a_terminal():
        from rich.text import Text

        _show(Text(text, style), 1_000_000)
    else:
        _write_lines(f"{text}\n")


def say_error(text: str) -> None:
    print(text, file=sys.stderr)


def sentences(file: str, problems: Iterable[Problem]) -> list[str]:
    return [printable(f"{problem.in_file(file)}.") for problem in problems]


def print_json(records: Iterable[Mapping[str, Any]]) -> None:
    for record in records:
        if not write(json.dumps(record, default=_as_json).encode() + b"\n", flush=False):
            return
    write(b"")


def print_table(records: Iterable[Mapping[str, Any]], columns: Sequence[str]) -> None:
    """Columns that are empty in every row are left out. Only prose is folded; nothing is cut."""
    from rich.table import Table

    rows = list(records)
    table = Table(box=None, pad_edge=False, header_style="bold")
    cells = {
        name: [_cell(name, row[name]) for row in rows]
        for name in columns
        if any(row[name] is not None for row in rows)
    }
    needed = 0
    for name, column in cells.items():
        is_time = any(isinstance(row[name], datetime) for row in rows)
        heading = name.replace("_", " ") + (" (CET/CEST)" if is_time else "")
        justify: Literal["right", "left"] = "right" if _is_figure(name, rows) else "left"
        table.add_column(heading, justify=justify, no_wrap=name not in _PROSE, overflow="fold")
        widest = max(len(heading), *(cell.cell_len for cell in column))
        needed += 2 + (min(widest, _NARROWEST_PROSE) if name in _PROSE else widest)
    for row in zip(*cells.values(), strict=True):
        table.add_row(*row)
    # Off a terminal, or on one that is too narrow, each row is one line, however long.
    fits = _on_a_terminal() and needed <= (width := shutil.get_terminal_size().columns)
    _show(table, width if fits else 1_000_000)


def write(content: bytes, *, flush: bool = True) -> bool:
    """Returns False once the reader has gone, which says nothing about how the command went."""
    try:
        sys.stdout.buffer.write(content)
        if flush:
            sys.stdout.buffer.flush()
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return False
    return True


def _on_a_terminal() -> bool:
    return sys.stdout.isatty()


def _show(renderable: "Text | Table", width: int) -> None:
    from rich.console import Console

    # Without a height too, Rich takes a dumb terminal for 80 columns, and cuts amounts to fit.
    console = Console(highlight=False, width=width, height=1)
    with console.capture() as captured:
        console.print(renderable)
    _write_lines(captured.get())


def _write_lines(text: str) -> None:
    text = "".join(f"{line.rstrip()}\n" for line in text.splitlines())
    write(text.encode(sys.stdout.encoding, "backslashreplace"))


def for_people(value: object) -> str:
    if isinstance(value, datetime):
        return f"{value.astimezone(CET):%Y-%m-%d %H:%M:%S}"
    if isinstance(value, Decimal):
        return f"{value:,}"
    if isinstance(value, bool):
        return "yes" if value else "no"
    return "" if value is None else str(value)


@contextmanager
def progress_bars() -> Iterator[Progress]:
    if not sys.stderr.isatty():
        yield no_progress
        return

    from rich import progress as rich
    from rich.console import Console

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


def _is_figure(name: str, rows: Sequence[Mapping[str, Any]]) -> bool:
    return name == "attempts" or any(isinstance(row[name], Decimal) for row in rows)


def _cell(name: str, value: object) -> "Text":
    from rich.text import Text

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


def print_records(records: Sequence[Mapping[str, Any]], columns: str, as_json: bool) -> None:
    if as_json:
        print_json(records)
    elif records:
        print_table(records, columns.split())
    else:
        say("None.")


def write_out(content: bytes, file: Path | None) -> None:
    if file is None or str(file) == "-":
        write(content)
    elif file.exists():
        raise NotPossible(f"{file} exists, and is not overwritten.")
    else:
        file.write_bytes(content)
