"""Keeps compiled SQL for the life of the process, however often an SQLite store is opened."""

from functools import cache
from typing import Any

from sqlalchemy import Dialect, Engine, NullPool, create_engine
from sqlalchemy.util import LRUCache

_STATEMENTS = LRUCache[Any, Any](2000)


def share_compiled_statements(engine: Engine) -> None:
    # The dialect object is part of a statement's key. SQLite's holds nothing about one database.
    engine.dialect = _dialect()
    engine.update_execution_options(compiled_cache=_STATEMENTS)


@cache
def _dialect() -> Dialect:
    """A dialect is complete only once it has connected."""
    with create_engine("sqlite://", poolclass=NullPool).connect() as connection:
        return connection.dialect
