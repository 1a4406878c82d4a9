"""Reads the list of the payments that the bank has received, which staff give after a restore."""

import datetime as dt
from dataclasses import dataclass, field
from decimal import Decimal

from gateway.formats import identifiers
from gateway.formats.reading import Reader
from gateway.formats.tables import Column, Day, Id, Keyword, Money, TableKind, unique


@dataclass(frozen=True)
class AtBank:
    """`date` is the day of collection or execution that the bank was given."""

    reference: str
    type: str
    amount: Decimal
    currency: str
    date: dt.date
    place: str = field(default="", compare=False)


AT_BANK_TABLE = TableKind(
    "at-bank",
    columns=(
        Column("reference", Id(identifiers.payment_reference)),
        Column("type", Keyword("debit", "order", "guarantee-call")),
        Column("amount", Money()),
        Column("currency", Id(str.upper), default="RON"),
        Column("date", Day()),
    ),
    rules=(unique("reference"),),
    build=lambda table: table.records(AtBank),
)

AT_BANK: Reader[tuple[AtBank, ...]] = AT_BANK_TABLE.reader()
