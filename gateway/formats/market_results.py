"""Writes the published market results, as XML and as CSV."""

from collections.abc import Sequence
from decimal import Decimal
from typing import NamedTuple

from gateway.formats import xml
from gateway.formats.confirmations import Heading, Written, write_document
from gateway.formats.tables import write_table

KIND = "market-results"

_SCHEMA = xml.Schema.shipped(f"{KIND}.xsd")


class ZoneResult(NamedTuple):
    """One zone and interval. `exchange` is set for a border zone whose price differs."""

    zone: str
    interval: int
    price: Decimal
    currency: str
    volume: Decimal
    sold: Decimal
    bought: Decimal
    exchange: Decimal | None
    direction: str | None


def write(heading: Heading, rows: Sequence[ZoneResult]) -> tuple[Written, Written]:
    lines = (
        "<Result "
        + " ".join(
            f'{name}="{xml.escape(str(value))}"'
            for name, value in row._asdict().items()
            if value is not None
        )
        + "/>"
        for row in rows
    )
    head = heading.delivery_day, heading.version, heading.resolution
    header = "delivery_day", "version", "resolution", *ZoneResult._fields
    table = write_table(header, ((*head, *row) for row in rows))
    return write_document("MarketResults", _SCHEMA, heading, lines), Written.plain(table)
