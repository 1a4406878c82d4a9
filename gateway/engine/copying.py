"""Copies a whole store into an empty database of either kind, and proves the copy."""

import hashlib
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import Any

from sqlalchemy import JSON, URL, Connection, MetaData, Table, Text, cast, column, select, table
from sqlalchemy.types import NullType

from gateway.engine import revisions
from gateway.engine.databases import database_at
from gateway.engine.report import Progress
from gateway.errors import NotPossible

_ROWS_AT_ONCE = 1000
_PAYLOADS_AT_ONCE = 8


@contextmanager
def filling(url: URL) -> Iterator[Connection]:
    """Makes the tables in an empty database. Unless the block ends well, it stays empty."""
    database = database_at(url)
    try:
        with database.engine.connect() as connection:
            database.begin_writing(connection)
            if revisions.revision(connection):
                raise NotPossible(f"{in_words(url)} holds a store already, which is not replaced.")
            revisions.upgrade(connection)
            yield connection
            connection.commit()
    finally:
        database.engine.dispose()


def copy(source: Connection, target: Connection, progress: Progress) -> int:
    """Reads every row back from the target, and returns how many there are."""
    # As the database has them, so that no table is left out for not having been imported.
    found = MetaData()
    found.reflect(target)
    tables = [each for each in found.sorted_tables if each.name != "alembic_version"]
    total = 0
    for done, each in enumerate(tables):
        progress("Copying tables", done, len(tables))
        written = _Tally()
        columns = (column(c.name, NullType if _is_json(c) else c.type) for c in each.columns)
        insert = table(each.name, *columns).insert()
        for rows in _rows(source, each):
            target.execute(insert, rows)
            written.add(rows)
        read = _Tally()
        for rows in _rows(target, each):
            read.add(rows)
        if vars(read) != vars(written):
            raise NotPossible(f"The copy of the table {each.name} differs from the original.")
        total += read.rows
    progress("Copying tables", len(tables), len(tables))
    return total


def in_words(url: URL) -> str:
    """Without the query, which may hold a password too."""
    if url.get_backend_name() == "sqlite":
        return str(url.database)
    return url.set(query={}).render_as_string(hide_password=True)


class _Tally:
    """A sum of hashes, since the two databases need not sort text alike."""

    def __init__(self) -> None:
        self.rows = self.digest = 0

    def add(self, rows: list[Mapping[str, Any]]) -> None:
        self.rows += len(rows)
        for row in rows:
            values = [hashlib.sha256(v).digest() if type(v) is bytes else v for v in row.values()]
            self.digest += int.from_bytes(hashlib.sha256(ascii(values).encode()).digest())


def _rows(connection: Connection, of: Table) -> Iterator[list[Mapping[str, Any]]]:
    """In key order, so that a message's cause comes before it. JSON stays the text that it is."""
    query = select(*(cast(c, Text).label(c.name) if _is_json(c) else c for c in of.columns))
    size = _PAYLOADS_AT_ONCE if of.name == "payloads" else _ROWS_AT_ONCE
    with connection.execute(
        query.order_by(*of.primary_key).execution_options(yield_per=size)
    ) as result:
        for rows in result.mappings().partitions():
            yield [dict(row) for row in rows]


def _is_json(of: Any) -> bool:
    return isinstance(of.type, JSON)
