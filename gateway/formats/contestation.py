"""Reads a party's contestations of its trade confirmations or physical notification."""

from dataclasses import astuple, dataclass, field
from datetime import date
from typing import Literal

from gateway.formats import identifiers
from gateway.formats.reading import Reader
from gateway.formats.tables import (
    Column,
    Day,
    Id,
    Integer,
    Keyword,
    Prose,
    TableKind,
    distinct_rows,
)
from gateway.formats.tables.writing import as_typed


@dataclass(frozen=True)
class Contestation:
    """What the party gives of the fields in 6.3.3; the code and the date are ours to add."""

    party: str
    delivery_day: date
    interval: int
    side: str
    reason: str
    objection: str
    about: Literal["confirmation", "notification"] | None = None
    place: str = field(default="", compare=False)


CONTESTATION_TABLE = TableKind(
    "contestation",
    columns=(
        Column("participant", Id(identifiers.party_code)),
        Column("delivery_day", Day()),
        Column("interval", Integer(1, 100)),
        Column("side", Keyword("sell", "buy")),
        Column("reason", Prose()),
        Column("objection", Prose()),
        Column("about", Keyword("confirmation", "notification"), default=None),
    ),
    rules=(distinct_rows,),
    build=lambda table: table.records(Contestation),
    in_mail=True,
)

CONTESTATIONS: Reader[tuple[Contestation, ...]] = CONTESTATION_TABLE.reader()


def write_contestation(row: Contestation) -> bytes:
    """One that a person has typed, as the file that the party would have sent."""
    header = [column.name for column in CONTESTATION_TABLE.columns]
    return as_typed(header, [astuple(row)[: len(header)]])
