"""One decision: its rows and its events, which commit together."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from datetime import datetime
from functools import cache
from typing import Any, TypeVar

from sqlalchemy import (
    Connection,
    CursorResult,
    Executable,
    Table,
    bindparam,
    delete,
    func,
    select,
    update,
)

from gateway.engine import bulk, chain, schema
from gateway.formats.problems import printable

T = TypeVar("T")

CHAIN_HEAD = "chain-head"

_EVENT_COLUMNS = ("seq", "hash", *chain.Event._fields)
_FACT = select(schema.facts.c.value).where(schema.facts.c.name == bindparam("name"))


def slices(items: Iterable[T], size: int = 1000) -> Iterator[Sequence[T]]:
    """Lists short enough for SQL's IN."""
    whole = list(items)
    for start in range(0, len(whole), size):
        yield whole[start : start + size]


class Transaction:
    """Holds new rows back and writes them table by table, just before anything could miss them.

    A writing transaction has the store's one write lock, so it can number rows by itself.
    """

    def __init__(self, connection: Connection, now: datetime, actor: str) -> None:
        self.now = now
        self.actor = actor
        self.memo: dict[str, Any] = {}
        """What has been looked up already. Emptied when an attempt is undone."""
        self.unfinished = False
        """A duty sets it to be called again at once, in a new transaction."""
        self.connection = connection
        self._unwritten: dict[Table, dict[int, dict[str, Any]]] = {}
        self._last_ids: dict[Table, int] = {}
        self._events: list[chain.Event] = []
        self._logged_at = now.replace(microsecond=0)  # as listed, so that others can check a hash

    def execute(self, statement: Executable) -> CursorResult[Any]:
        self._flush()
        return self.connection.execute(statement)

    def insert(self, table: Table, /, **values: Any) -> int:
        """Returns the new row's `id`, in a table that has one."""
        rows = self._unwritten.setdefault(table, {})
        if _is_numbered(table):
            if table not in self._last_ids:
                self._last_ids[table] = self.connection.scalar(select(func.max(table.c.id))) or 0
            key = values["id"] = self._last_ids[table] = self._last_ids[table] + 1
        else:
            key = len(rows)
        rows[key] = values
        return key

    def change(self, table: Table, row_id: int, /, **values: Any) -> None:
        if unwritten := self._unwritten.get(table, {}).get(row_id):
            unwritten.update(values)
        else:
            self.execute(update(table).where(table.c.id == row_id).values(values))

    def change_many(self, table: Table, rows: Sequence[Mapping[str, Any]]) -> None:
        """Each row holds its `id`, and new values for the same columns."""
        if rows:
            self._flush()
            values = [{"row": row["id"], **{c: row[c] for c in row if c != "id"}} for row in rows]
            self.connection.execute(update(table).where(table.c.id == bindparam("row")), values)

    def log(
        self,
        action: str,
        text: str,
        *,
        message: int | None = None,
        party: str | None = None,
        sha256: str | None = None,
    ) -> None:
        self._events.append(
            chain.Event(
                self._logged_at, self.actor, action, party, message, printable(text), sha256
            )
        )

    def fact(self, name: str) -> str | None:
        self._flush()
        return self.connection.execute(_FACT, {"name": name}).scalar()

    def set_fact(self, name: str, value: str) -> None:
        self.drop_fact(name)
        self.insert(schema.facts, name=name, value=value)

    def drop_fact(self, name: str) -> None:
        self.execute(delete(schema.facts).where(schema.facts.c.name == name))

    @contextmanager
    def attempt(self) -> Iterator[None]:
        """If the block raises, its rows and events are undone and the transaction goes on."""
        self._flush()
        logged = self._events.copy()
        try:
            with self.connection.begin_nested():
                yield
                self._flush()
        except BaseException:
            self._events = logged
            self._unwritten.clear()
            self._last_ids.clear()
            self.memo.clear()
            raise

    def finish(self) -> None:
        self.chain_events()
        self._flush()

    def head(self) -> tuple[int, str]:
        """The number and the hash of the last event that is chained."""
        seq, link = (self.fact(CHAIN_HEAD) or f"0 {chain.START}").split()
        return int(seq), link

    def chain_events(self) -> None:
        """Gives the events so far their numbers and hashes, after which they can be queried."""
        if self._events:
            # Go on from the recorded head, not the last row: a shortened log then keeps its gap.
            last, previous = self.head()
            rows = self._unwritten.setdefault(schema.events, {})
            for seq, event in enumerate(self._events, last + 1):
                previous = chain.link(previous, seq, event)
                rows[seq] = dict(zip(_EVENT_COLUMNS, (seq, previous, *event), strict=True))
            self.set_fact(CHAIN_HEAD, f"{seq} {previous}")
            self._events.clear()

    def _flush(self) -> None:
        if self._unwritten:
            for table in _parents_first(len(schema.metadata.tables)):
                if rows := self._unwritten.get(table):
                    bulk.insert(self.connection, table, rows.values())
                # Only now: if a caller survives the error, the commit must not go without them.
                self._unwritten.pop(table, None)


@cache
def _parents_first(table_count: int) -> list[Table]:
    """Sorting costs more than most writes, so it is done again only when a table is declared."""
    return schema.metadata.sorted_tables


@cache
def _is_numbered(table: Table) -> bool:
    return "id" in table.c
