"""Reads bids from a table. A fault in a row spoils its bid, and not the file (4.3)."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal
from typing import Any

from gateway.formats import identifiers
from gateway.formats.capacity.border import MOST_MW, SLOT_COLUMNS, hour_fault
from gateway.formats.problems import Problem
from gateway.formats.reading import Reader
from gateway.formats.tables import Column, Id, Integer, Number, Table, TableKind
from gateway.formats.tables.table import Mark

HIGHEST_PRICE = "999999.99"
LONGEST_ID = 60


@dataclass(frozen=True)
class BidRow:
    """One hour of a bid. Only a row with `faults` has None for a value."""

    bidder: str
    day: date | None
    direction: str | None
    hour: int | None
    bid_id: str
    quantity_mw: int | None
    price_eur: Decimal | None
    faults: tuple[Problem, ...] = ()


@dataclass(frozen=True)
class BidFile:
    """A table names its bidders by their codes. A CIM `document` has an id, and uses an EIC."""

    rows: tuple[BidRow, ...]
    document: str | None = None
    version: int | None = None


def bid_id(text: str) -> str:
    if not 0 < len(text) <= LONGEST_ID or not text.isprintable():
        raise ValueError(f"a bid needs an id of up to {LONGEST_ID} printable characters")
    return text


def _each_row_names_its_bid(table: Table) -> Iterator[Problem]:
    """Such a row could be part of any bid, so none of them could be taken for whole."""
    return (each for each in table.faults if each.place.endswith((", participant", ", bid_id")))


def _bid_file(table: Table) -> BidFile:
    by_row: dict[str, list[Problem]] = {place: [] for place in table.places}
    for fault in table.faults:
        by_row[fault.place.rpartition(", ")[0]].append(fault)
    for place, day, hour in table.rows("day", "hour"):
        if cause := hour_fault(day, hour):
            by_row[place].append(Problem(cause, f"{place}, hour"))

    def row(*cells: Any) -> BidRow:
        values: list[Any] = [None if cell is Mark.FAULTY else cell for cell in cells[:-1]]
        return replace(BidRow(*values), faults=tuple(by_row[cells[-1]]))

    return BidFile(table.records(row))


def _figures(file: BidFile) -> dict[str, str]:
    sound = [row for row in file.rows if not row.faults]
    return {
        "first_day": str(min((row.day for row in sound if row.day), default="")),
        "asked_mwh": str(sum(row.quantity_mw or 0 for row in sound)),
        "value_eur": f"{sum((row.quantity_mw or 0) * (row.price_eur or 0) for row in sound):.2f}",
    }


BID_TABLE = TableKind(
    "capacity-bids",
    columns=(
        Column("participant", Id(identifiers.party_code)),
        *SLOT_COLUMNS,
        Column("bid_id", Id(bid_id)),
        Column("quantity_mw", Integer(1, MOST_MW)),
        Column("price_eur", Number("0.01", HIGHEST_PRICE, places=2)),
    ),
    rules=(_each_row_names_its_bid,),
    build=_bid_file,
    figures=_figures,
    keeps_faulty_rows=True,
)

BIDS: Reader[BidFile] = BID_TABLE.reader()
