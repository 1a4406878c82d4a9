"""Reads a TSO's request to curtail (allocation rules, annex 3)."""

from dataclasses import dataclass, field
from datetime import date

from gateway.formats.capacity.border import MOST_MW, SLOT_COLUMNS, hours_lie_in_their_days
from gateway.formats.reading import Reader
from gateway.formats.tables import Column, Integer, Keyword, Prose, TableKind, unique


@dataclass(frozen=True)
class Curtailment:
    """`remaining_mw` is what the border can still carry, for all three terms together."""

    day: date
    direction: str
    hour: int
    remaining_mw: int
    long_term_mw: int
    daily_mw: int
    cause: str
    requested_by: str
    reason: str
    place: str = field(default="", compare=False, repr=False)


CURTAILMENT_TABLE = TableKind(
    "capacity-curtailment",
    columns=(
        *SLOT_COLUMNS,
        *(
            Column(f"{name}_mw", Integer(0, MOST_MW))
            for name in ("remaining", "long_term", "daily")
        ),
        Column("cause", Keyword("emergency", "force-majeure")),
        Column("requested_by", Keyword("Transelectrica", "EMS")),
        Column("reason", Prose()),
    ),
    rules=(unique("hour", per=["day", "direction"]), hours_lie_in_their_days),
    build=lambda table: table.records(Curtailment),
    figures=lambda rows: {
        "first_day": str(min(row.day for row in rows)),
        "remaining_mwh": str(sum(row.remaining_mw for row in rows)),
    },
)

CURTAILMENTS: Reader[tuple[Curtailment, ...]] = CURTAILMENT_TABLE.reader()
