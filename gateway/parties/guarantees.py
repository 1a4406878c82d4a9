"""The register of letters of guarantee and cash deposits. A later row replaces one of its code."""

from collections.abc import Sequence
from dataclasses import asdict
from datetime import date

from sqlalchemy import Column, ColumnElement, Date, ForeignKey, Table, Text, select

from gateway.engine.procedure import Case, Duplicate, MustWait
from gateway.engine.schema import Money, metadata, serial
from gateway.formats.guarantees import Guarantee
from gateway.formats.problems import Problem, Rejected
from gateway.parties import register

guarantees = Table(
    "guarantees",
    metadata,
    serial(),
    Column("key", Text, nullable=False, unique=True),  # the code in capitals
    *(Column(name, Text, nullable=False) for name in ("code", "participant", "type")),
    Column("issuer", Text),
    Column("amount", Money, nullable=False),
    Column("valid_from", Date, nullable=False),
    Column("valid_to", Date, nullable=False, index=True),
    Column("message", ForeignKey("messages.id"), nullable=False),
)


def valid_on(day: date) -> ColumnElement[bool]:
    return (guarantees.c.valid_to >= day) & (guarantees.c.valid_from <= day)


def accept(case: Case, rows: Sequence[Guarantee]) -> str:
    tx = case.tx
    known = {row.key: row for row in tx.execute(select(guarantees))}
    if taken := [
        Problem(f"{row.code} is the code of a {old.type} of {old.participant}", row.place)
        for row in rows
        if (old := known.get(row.code.upper()))
        and (old.participant, old.type) != (row.participant, row.type)
    ]:
        raise Rejected(*taken)
    registered = register.history(tx, register.participants)
    if unknown := sorted({row.participant for row in rows} - registered.keys()):
        raise MustWait(f"the register has no participant {', '.join(unknown)}")
    changed = 0
    for row in rows:
        columns, old = asdict(row), known.get(row.code.upper())
        del columns["place"]
        if old is None:
            tx.insert(guarantees, key=row.code.upper(), message=case.message, **columns)
        elif old.message < case.message:
            # Also a row that is only repeated: a file that has waited must not undo it.
            tx.change(guarantees, old.id, message=case.message, **columns)
        if old and (old.message > case.message or columns.items() <= old._asdict().items()):
            continue
        changed += 1
        text = (
            f"The {row.type} {row.code} of {row.amount} RON is registered, "
            f"from {row.valid_from} to {row.valid_to}."
        )
        tx.log("registered", text, message=case.message, party=row.participant)
    if not changed:
        raise Duplicate("the register has all its rows, or later ones in their place")
    return f"{changed} of its rows are new or changed"
