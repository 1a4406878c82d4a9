"""Inserts many rows at once. Row by row, SQLAlchemy would take longer than SQLite itself."""

from collections.abc import Callable, Collection, Mapping, Sequence
from functools import cache
from itertools import chain, islice
from typing import Any

from sqlalchemy import Column, Connection, Dialect, Table

_ROWS_AT_ONCE = 100
_Convert = Callable[[Any], Any]


def insert(connection: Connection, table: Table, rows: Collection[Mapping[str, Any]]) -> None:
    """A row that leaves a column out gets that column's default."""
    defaults = _defaults(table)
    if connection.dialect.name != "sqlite":
        connection.execute(table.insert(), [{**defaults, **row} for row in rows])
        return
    columns = {}
    for name in sorted(set(defaults).union(*rows)):
        default = defaults.get(name)
        values = [row.get(name, default) for row in rows]
        if convert := _converter(table.c[name], connection.dialect):
            values = _converted(values, convert)
        # The driver is slowest with None, and most rows leave many columns empty.
        if values.count(None) < len(values) or table.c[name].server_default is not None:
            columns[name] = values
    names = ", ".join(f'"{name}"' for name in columns)
    marks = f"({', '.join('?' * len(columns))})"
    rest = zip(*columns.values(), strict=True)
    while some := list(islice(rest, _ROWS_AT_ONCE)):
        statement = f"INSERT INTO {table.name} ({names}) VALUES {', '.join([marks] * len(some))}"
        connection.exec_driver_sql(statement, tuple(chain.from_iterable(some)))


@cache
def _defaults(table: Table) -> dict[str, Any]:
    return {column.name: getattr(column.default, "arg", None) for column in table.columns}


@cache
def _converter(column: Column[Any], dialect: Dialect) -> _Convert | None:
    return column.type.dialect_impl(dialect).bind_processor(dialect)


def _converted(values: Sequence[Any], convert: _Convert) -> list[Any]:
    """Once for each object, not each value: the two 02:30 of a clock change compare equal."""
    keys = list(map(id, values))
    stored = {key: convert(value) for key, value in dict(zip(keys, values, strict=True)).items()}
    return list(map(stored.__getitem__, keys))
