"""Rows that are written in bulk are stored just as SQLAlchemy would store each."""

import sqlite3
from contextlib import closing
from datetime import date, datetime
from decimal import Decimal

import pytest
from sqlalchemy import JSON, Boolean, Column, Date, Integer, MetaData, Table, Text, create_engine

from gateway.calendar import CET
from gateway.engine import bulk
from gateway.engine.schema import MessageState, Moment, Money

THINGS = Table(
    "things",
    MetaData(),
    Column("id", Integer, primary_key=True),
    Column("time", Moment),
    Column("day", Date),
    Column("amount", Money),
    Column("flag", Boolean, default=False),
    Column("group", Text),
    Column("anything", JSON, default=()),
    Column("never", Text),
)
TWICE = datetime(2026, 10, 25, 2, 30, tzinfo=CET)
ROWS = [
    {"time": TWICE, "day": date(2026, 10, 25), "amount": Decimal("0.10"), "anything": [1]},
    {"time": TWICE.replace(fold=1), "flag": True, "anything": [True]},
    {"amount": Decimal("-999999999.99"), "group": MessageState.ISSUED, "anything": None},
    {},
]


def stored(path, write, rows):
    engine = create_engine(f"sqlite:///{path}")
    with engine.begin() as connection:
        THINGS.create(connection)
        write(connection, THINGS, [row | {"id": n} for n, row in enumerate(rows)])
    engine.dispose()
    with closing(sqlite3.connect(path)) as database:
        return database.execute("SELECT * FROM things ORDER BY id").fetchall()


def one_by_one(connection, table, rows):
    for row in rows:
        connection.execute(table.insert().values(row))


@pytest.mark.parametrize("copies", [1, 25, 51])
def test_every_value_is_stored_as_if_its_row_came_alone(tmp_path, copies):
    rows = ROWS * copies
    assert stored(tmp_path / "a", bulk.insert, rows) == stored(tmp_path / "b", one_by_one, rows)


def test_the_hour_that_comes_twice_is_stored_as_two(tmp_path):
    times = [row[1] for row in stored(tmp_path / "a", bulk.insert, ROWS[:2])]
    assert times == ["2026-10-25 00:30:00.000000", "2026-10-25 01:30:00.000000"]


def test_an_amount_is_never_rounded_on_its_way_in(tmp_path):
    with pytest.raises(ValueError, match="more than two decimals"):
        stored(tmp_path / "a", bulk.insert, [{"amount": Decimal("0.001")}])
