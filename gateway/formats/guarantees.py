"""Reads the letters of guarantee and cash deposits that secure participants' debts."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from enum import StrEnum

from gateway.formats import identifiers
from gateway.formats.problems import Problem
from gateway.formats.reading import Reader
from gateway.formats.tables import Column, Day, Id, Keyword, Money, Table, TableKind, unique

KIND = "guarantees"


class Type(StrEnum):
    LETTER = "letter"
    DEPOSIT = "deposit"


class Issuer(StrEnum):
    """Which bank stands behind a letter. It decides the date of a call (6.15)."""

    OWN_BANK = "own-bank"
    OTHER_BANK = "other-bank"
    COUNTER_GUARANTEE = "counter-guarantee"


@dataclass(frozen=True)
class Guarantee:
    """In RON, and valid on both of its dates. Only a deposit may lack an issuer."""

    code: str
    participant: str
    type: Type
    issuer: Issuer | None
    amount: Decimal
    valid_from: date
    valid_to: date
    place: str = field(default="", compare=False)


def _letter_has_an_issuer(table: Table) -> Iterator[Problem]:
    for place, type_, issuer in table.rows("type", "issuer"):
        if type_ is Type.LETTER and issuer is None:
            cause = f"it is empty, but a letter needs one of: {', '.join(Issuer)}"
            yield Problem(cause, f"{place}, issuer")


def _validity_runs_forward(table: Table) -> Iterator[Problem]:
    for place, valid_from, valid_to in table.rows("valid_from", "valid_to"):
        if valid_to < valid_from:
            yield Problem(f"{valid_to} is before valid_from, {valid_from}", f"{place}, valid_to")


GUARANTEE_TABLE = TableKind(
    KIND,
    columns=(
        Column("guarantee", Id(spaced=True)),
        Column("participant", Id(identifiers.party_code)),
        Column("type", Keyword(*Type)),
        Column("issuer", Keyword(*Issuer), default=None),
        Column("amount", Money()),
        Column("valid_from", Day()),
        Column("valid_to", Day()),
    ),
    rules=(unique("guarantee", key=str.upper), _letter_has_an_issuer, _validity_runs_forward),
    build=lambda table: table.records(Guarantee),
    figures=lambda rows: {"total_ron": str(sum(row.amount for row in rows))},
)

GUARANTEES: Reader[tuple[Guarantee, ...]] = GUARANTEE_TABLE.reader()
