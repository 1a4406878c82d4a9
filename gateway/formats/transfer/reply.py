"""Reads Table 2, in which the TSO repeats the net positions that it has put on its platform."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal

from gateway.formats.problems import Problem
from gateway.formats.reading import Reader
from gateway.formats.tables import (
    Column,
    Id,
    Lookalike,
    Number,
    Table,
    TableKind,
    Text,
    unguarded,
    unique,
)
from gateway.formats.tables.cells import folded
from gateway.formats.tables.header import Header
from gateway.formats.tables.notation import date_readings

_MEGAWATT_HOURS = Number("0", "999999.999", places=3, least_places=1)
_ZERO = Decimal("0.0")
_LAST_HOUR = re.compile(r"\b(?:hour|ora|interval(?:ul)?) ?2[345] ?/ ?(\d[\d./-]*\d)", re.IGNORECASE)
_CAPTIONS = re.compile(
    r"(BRPs? updated|PRE actualizat\w*) ?\(.*EET\)\D*|Not[eaă] ?:\D*\bMWh\b\D*", re.IGNORECASE
)
_SIDES = (re.compile("sell|sale|vanz"), re.compile("buy|purchase|cumpar"))
# In our plain text, "sent" runs on into the heading beside it or below it.
_AS_SENT = re.compile(
    "^sent(sell|buy)|sent(netposition(mwh)?(physical|$)|modifiedbrp|respectively)"
)


@dataclass(frozen=True)
class RepliedRow:
    """The code is not checked as an EIC: a wrong one must show as a difference from Table 1."""

    brp_name: str
    brp_code: str
    sell: Decimal
    buy: Decimal
    place: str = field(default="", compare=False)


@dataclass(frozen=True)
class TransferReply:
    """`delivery_day` is known only if the heading above the table gives it."""

    rows: tuple[RepliedRow, ...]
    delivery_day: date | None = None


def _is_table_1(header: Header) -> bool:
    """It has each side twice. Its title tells it too, should a mail program break the header."""
    headings = [folded(str(cell)) for cell in header.sheet.top[header.row]]
    twice = all(len(list(filter(side.search, headings))) > 1 for side in _SIDES)
    return twice or any(map(_AS_SENT.search, [folded(header.title), *headings]))


def _days_in_heading(table: Table) -> dict[str, set[date]]:
    """Each day that the text above the table gives for the last hour, with its readings."""
    return {text: set(date_readings(text).values()) for text in _LAST_HOUR.findall(table.title)}


def _heading_names_one_day(table: Table) -> Iterator[Problem]:
    days = _days_in_heading(table)
    if days and (not all(days.values()) or len(set().union(*days.values())) > 1):
        cause = f"the heading gives {' and '.join(days)}, which is not one certain day"
        yield Problem(f"{cause}; write it like hour 24/03.11.2026 CET")


def _reply(table: Table) -> TransferReply:
    rows = (
        RepliedRow(unguarded(name), code, sell or _ZERO, buy or _ZERO, place)
        for place, name, code, sell, buy in table.rows(*table.columns)
    )
    days = (day for readings in _days_in_heading(table).values() for day in readings)
    return TransferReply(tuple(rows), next(days, None))


REPLY_TABLE = TableKind(
    "transfer-reply",
    columns=(
        Column("brp_name", Text()),
        Column("brp_code", Id(str.upper)),
        Column("sell", _MEGAWATT_HOURS, may_be_blank=True),
        Column("buy", _MEGAWATT_HOURS, may_be_blank=True),
    ),
    rules=(unique("brp_code"), _heading_names_one_day),
    build=_reply,
    in_mail=True,
    lookalike=Lookalike(
        _is_table_1,
        "it is our own Table 1, with the positions as sent and as modified; "
        "the reply is Table 2, with brp_name, brp_code, sell and buy",
    ),
    captions=_CAPTIONS,
)

TRANSFER_REPLIES: Reader[TransferReply] = REPLY_TABLE.reader()
