"""Reads the list of the payments that the bank has received, which staff give after a restore."""

from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal

from gateway.formats import identifiers
from gateway.formats.reading import Reader
from gateway.formats.tables import Column, Day, Id, Keyword, Money, TableKind, unique


@dataclass(frozen=True)
class AtBank:
    """`value_date` is the day of collection or execution that the bank was given."""

    reference: str
    type: str
    amount: Decimal
    currency: str
    value_date: date
    place: str = field(default="", compare=False)


AT_BANK_TABLE = TableKind(
    "at-bank",
    columns=(
        Column("reference", Id(identifiers.payment_reference)),
        Column("type", Keyword("debit", "order", "guarantee-call")),
        Column("amount", Money()),
        Column("currency", Id(str.upper), default="RON"),
        Column("value_date", Day()),
    ),
    rules=(unique("reference"),),
    build=lambda table: table.records(AtBank),
)

AT_BANK: Reader[tuple[AtBank, ...]] = AT_BANK_TABLE.reader()
