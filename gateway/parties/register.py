"""The register of participants and BRPs. A row is a party's whole state from a date on."""

from dataclasses import asdict
from datetime import date
from typing import Any

from sqlalchemy import (
    JSON,
    Boolean,
    Column,
    Date,
    ForeignKey,
    Table,
    Text,
    delete,
    false,
    func,
    select,
)

from gateway.calendar import romanian_date
from gateway.engine.schema import metadata
from gateway.engine.transaction import Transaction
from gateway.errors import NotPossible
from gateway.formats.parties import BalanceResponsibleParty, Participant

ALWAYS = date.min
"""Stands for a BRP's empty `valid_from`, which a key cannot hold."""


def _table(name: str, *columns: Column[Any]) -> Table:
    return Table(
        name,
        metadata,
        Column("code", Text, primary_key=True),
        Column("valid_from", Date, primary_key=True),
        Column("message", ForeignKey("messages.id"), nullable=False),
        *(Column(column, Text, nullable=False) for column in ("name", "eic", "email")),
        *columns,
    )


brps = _table("brps")
participants = _table(
    "participants",
    *(
        Column(column, Text, nullable=False)
        for column in ("brp", "vat_status", "tax_id", "address", "city", "country", "iban", "bic")
    ),
    *(Column(name, Text) for name in ("county", "payout_iban", "payout_bic", "mandate", "scheme")),
    Column("mandate_date", Date),
    Column("regularisation", Text, nullable=False),
    Column("markets", JSON, nullable=False),
    Column("may_buy", Boolean, nullable=False),
    Column("mail_notes", Boolean, nullable=False, server_default=false()),
)

Party = Participant | BalanceResponsibleParty
Columns = dict[str, Any]


def as_columns(party: Party) -> Columns:
    columns = asdict(party)
    del columns["place"]
    return columns | {"valid_from": party.valid_from or ALWAYS}


def history(tx: Transaction, table: Table) -> dict[str, dict[date, tuple[Columns, int]]]:
    """Every row with the message that brought it, by code and then by date, oldest first."""
    if table.name not in tx.memo:
        tx.memo[table.name] = by_code = dict[str, dict[date, tuple[Columns, int]]]()
        for row in tx.execute(select(table).order_by(table.c.valid_from)):
            columns = row._asdict()
            message = columns.pop("message")
            if "markets" in columns:
                columns["markets"] = tuple(columns["markets"])
            by_code.setdefault(row.code, {})[row.valid_from] = columns, message
    rows: dict[str, dict[date, tuple[Columns, int]]] = tx.memo[table.name]
    return rows


def put(tx: Transaction, table: Table, columns: Columns, message: int) -> None:
    same = table.c.code == columns["code"], table.c.valid_from == columns["valid_from"]
    tx.execute(delete(table).where(*same))
    tx.insert(table, message=message, **columns)
    tx.memo.pop(table.name, None)


def revision(tx: Transaction) -> str:
    """A text that changes whenever the register does."""
    sums = (select(func.sum(table.c.message)) for table in (participants, brps))
    return " ".join(str(tx.execute(query).scalar()) for query in sums)


def state_on(tx: Transaction, table: Table, code: str, day: date) -> Columns | None:
    rows = history(tx, table).get(code, {})
    begun = [valid_from for valid_from in rows if valid_from <= day]
    return rows[begun[-1]][0] if begun else None


def nearest_state(tx: Transaction, table: Table, code: str, day: date) -> Columns | None:
    """The state on that day or, for a party that starts later, its first."""
    first = next(iter(history(tx, table).get(code, {})), day)
    return state_on(tx, table, code, max(day, first))


def participant_on(tx: Transaction, code: str, day: date) -> Participant | None:
    columns = state_on(tx, participants, code, day)
    return Participant(**columns, place="") if columns else None


def nearest_participant(tx: Transaction, code: str, day: date) -> Participant:
    """One that is known to be registered, as it is on that day or will first be."""
    return Participant(**nearest_state(tx, participants, code, day) or {}, place="")


def require_participant(tx: Transaction, code: str) -> None:
    if code not in history(tx, participants):
        raise NotPossible(f"The register has no participant {code}.")


def brp_on(tx: Transaction, code: str, day: date) -> BalanceResponsibleParty | None:
    columns = state_on(tx, brps, code, day)
    return BalanceResponsibleParty(**columns, place="") if columns else None


def participant_address(tx: Transaction, code: str) -> str | None:
    return _address(tx, participants, code)


def brp_address(tx: Transaction, code: str) -> str | None:
    return _address(tx, brps, code)


def parties_with_address(tx: Transaction, address: str) -> frozenset[str]:
    return frozenset(
        code
        for table in (participants, brps)
        for code in history(tx, table)
        if (_address(tx, table, code) or "").lower() == address.lower()
    )


def _address(tx: Transaction, table: Table, code: str) -> str | None:
    columns = nearest_state(tx, table, code, romanian_date(tx.now))
    return columns["email"] if columns else None
