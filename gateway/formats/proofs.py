"""Reads a participant's word that it has paid a refused debit by transfer (6.13.2)."""

from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal

from gateway.formats import identifiers
from gateway.formats.reading import Reader
from gateway.formats.tables import Column, Day, Id, Money, TableKind, distinct_rows

KIND = "proof-of-payment"


@dataclass(frozen=True)
class Proof:
    """`debit` is the reference of the refused debit."""

    participant: str
    debit: str
    amount: Decimal
    paid_on: date
    place: str = field(default="", compare=False)


PROOF_TABLE = TableKind(
    KIND,
    columns=(
        Column("participant", Id(identifiers.party_code)),
        Column("debit", Id(identifiers.payment_reference)),
        Column("amount", Money()),
        Column("paid_on", Day()),
    ),
    rules=(distinct_rows,),
    build=lambda table: table.records(Proof),
    figures=lambda rows: {"total_ron": str(sum(row.amount for row in rows))},
    in_mail=True,
)

PROOFS: Reader[tuple[Proof, ...]] = PROOF_TABLE.reader()
