"""Writes Table 1 as CSV, and reads that back."""

import csv
import io
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from decimal import Decimal

from gateway.formats.problems import Problem, Rejected
from gateway.formats.tables import unguarded, write_table

COLUMNS = ("brp_name", "brp_code", "sent_sell", "sent_buy", "modified_sell", "modified_buy")

_TENTH = Decimal("0.1")
_QUANTITY = re.compile(r"\d+\.\d", re.ASCII)


@dataclass(frozen=True)
class TransferRow:
    """A BRP's net position in MWh, as it was sent and as the transfer modifies it."""

    brp_name: str
    brp_code: str
    sent_sell: Decimal
    sent_buy: Decimal
    modified_sell: Decimal
    modified_buy: Decimal

    def quantities(self) -> list[Decimal]:
        """With exactly one decimal. Rounding is the procedure's business, so none is done here."""
        values = self.sent_sell, self.sent_buy, self.modified_sell, self.modified_buy
        for value in values:
            if value < 0 or value != value.quantize(_TENTH):
                raise ValueError(f"{value} MWh for {self.brp_code} is negative or not rounded")
        return [abs(value).quantize(_TENTH) for value in values]


def write_table_1(rows: Iterable[TransferRow]) -> bytes:
    cells: list[list[str | Decimal]] = [[r.brp_name, r.brp_code, *r.quantities()] for r in rows]
    return write_table(COLUMNS, cells, line_end="\n")


def read_table_1(content: bytes) -> tuple[TransferRow, ...]:
    """Takes only what `write_table_1` writes."""
    try:
        lines = list(csv.reader(io.StringIO(content.decode(), newline=""), strict=True))
    except (UnicodeDecodeError, csv.Error):
        lines = []
    if lines[:1] != [list(COLUMNS)]:
        raise Rejected(Problem("it is not Table 1 as the gateway writes it"))
    return tuple(_row(cells, f"row {number}") for number, cells in enumerate(lines[1:], 2))


def _row(cells: Sequence[str], place: str) -> TransferRow:
    if len(cells) != len(COLUMNS) or not all(map(_QUANTITY.fullmatch, cells[2:])):
        raise Rejected(Problem("it is not a name, a code and four quantities", place))
    return TransferRow(unguarded(cells[0]), unguarded(cells[1]), *map(Decimal, cells[2:]))
