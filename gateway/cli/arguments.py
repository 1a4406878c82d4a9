"""The arguments and options that several commands take."""

from datetime import date, datetime
from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

LARGEST_ID = 2**31 - 1

AsJson = Annotated[bool, typer.Option("--json", help="One JSON object a line, for scripts.")]
ExistingFile = Annotated[Path, typer.Argument(exists=True, dir_okay=False, metavar="FILE")]


class Scheme(StrEnum):
    B2B = "B2B"
    CORE = "CORE"


def parse_time(text: str) -> datetime:
    try:
        time = datetime.fromisoformat(text)
    except ValueError:
        time = None
    if time is None or time.tzinfo is None or not 2000 <= time.year <= 2099:
        raise typer.BadParameter("write a time with its offset, like 2026-10-24T12:50+02:00")
    return time


Now = Annotated[
    datetime | None,
    typer.Option(parser=parse_time, metavar="TIME", help="In a rehearsal: the time to play."),
]
Reason = Annotated[str, typer.Option(help="Why. It goes in the event log, with your name.")]
Numbers = Annotated[list[int], typer.Argument(metavar="ID...", min=0, max=LARGEST_ID)]
Day = Annotated[
    date, typer.Argument(parser=date.fromisoformat, metavar="DAY", help="Like 2026-10-25.")
]
Until = Annotated[
    datetime, typer.Option(parser=parse_time, metavar="TIME", help="Like 2026-10-24T13:45+02:00.")
]
All = Annotated[bool, typer.Option("--all", help="Every row.")]
Party = Annotated[
    str | None, typer.Option(parser=str.upper, metavar="CODE", help="Only this party's.")
]
NewFile = Annotated[Path | None, typer.Argument(help="A new file.", show_default="standard output")]
OnlyDay = Annotated[
    date | None,
    typer.Option(parser=date.fromisoformat, metavar="DAY", help="Only this delivery day's."),
]


def parse_month(text: str) -> date:
    return date.fromisoformat(f"{text}-01")


Code = Annotated[str, typer.Argument(parser=str.upper, metavar="PARTICIPANT")]
OnlyMonth = Annotated[
    date | None, typer.Option(parser=parse_month, metavar="MONTH", help="Like 2026-10.")
]
