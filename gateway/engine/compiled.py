"""Keeps compiled SQL for the life of the process, however often an SQLite store is opened."""

import json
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
    engine = create_engine("sqlite://", poolclass=NullPool, json_deserializer=_from_json)
    with engine.connect() as connection:
        return connection.dialect


def _from_json(text: str) -> Any:
    """Nearly every delivery has two empty lists, and is read three times on its way."""
    return [] if text == "[]" else json.loads(text)
