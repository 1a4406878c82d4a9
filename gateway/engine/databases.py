"""What differs between SQLite and PostgreSQL: connecting, beginning, locking and failing."""

import fcntl
import hashlib
import sqlite3
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from importlib.util import find_spec
from pathlib import Path
from typing import Any

from sqlalchemy import URL, Connection, Engine, create_engine, event, func, select
from sqlalchemy.exc import DBAPIError, OperationalError

from gateway.engine.compiled import share_compiled_statements
from gateway.errors import SettingsError

_PATIENCE_SECONDS = 300
_CACHE_KIB = 16 * 1024
"""Past its cache, SQLite writes a large transaction's pages out, and reads them in again."""

CONNECTION = {
    "connect_timeout": 30,
    "keepalives_idle": 20,
    "keepalives_interval": 10,
    "keepalives_count": 3,
    "tcp_user_timeout": 60_000,
}
"""So that we notice within a minute when the server's machine is gone."""

_SESSION = {
    # Or a machine that loses power would keep its locks for the system's two hours.
    "tcp_keepalives_idle": "20",
    "tcp_keepalives_interval": "10",
    "tcp_keepalives_count": "3",
    "tcp_user_timeout": "60000",
    # A lock on a source or destination is an idle transaction, for as long as the work takes.
    "idle_in_transaction_session_timeout": "0",
}

_SQLITE_OUTAGES = {
    sqlite3.SQLITE_BUSY,
    sqlite3.SQLITE_CANTOPEN,
    sqlite3.SQLITE_CORRUPT,
    sqlite3.SQLITE_FULL,
    sqlite3.SQLITE_IOERR,
    sqlite3.SQLITE_LOCKED,
    sqlite3.SQLITE_PROTOCOL,
    sqlite3.SQLITE_READONLY,
}
_PAST_A_LIMIT = "54"
"""PostgreSQL's class of errors for a statement or a value that is too large."""


def database_at(url: URL) -> "SQLite | PostgreSQL":
    return SQLite(url) if url.get_backend_name() == "sqlite" else PostgreSQL(url)


def is_outage(error: DBAPIError) -> bool:
    """Whether the database itself has failed, whatever it was asked."""
    if isinstance(error.orig, sqlite3.Error):
        return getattr(error.orig, "sqlite_errorcode", 0) & 0xFF in _SQLITE_OUTAGES
    is_ours = (getattr(error.orig, "sqlstate", None) or "").startswith(_PAST_A_LIMIT)
    return error.connection_invalidated or (isinstance(error, OperationalError) and not is_ours)


class SQLite:
    def __init__(self, url: URL) -> None:
        self._locks = Path(f"{url.database}.locks")
        self._locks.mkdir(parents=True, exist_ok=True)
        # With no isolation level the driver begins nothing by itself, and we say how to.
        self.engine: Engine = create_engine(
            url,
            connect_args={"isolation_level": None, "timeout": _PATIENCE_SECONDS},
            max_overflow=-1,
            hide_parameters=True,
        )
        event.listen(self.engine, "connect", self._prepare)
        share_compiled_statements(self.engine)

    def _prepare(self, connection: sqlite3.Connection, _: Any) -> None:
        # Switching to WAL ignores the busy time-out, so processes that start together take turns.
        with (self._locks / "opening").open("a") as turn:
            fcntl.flock(turn, fcntl.LOCK_EX)
            connection.execute("PRAGMA journal_mode = WAL")
        connection.execute("PRAGMA synchronous = FULL")
        connection.execute("PRAGMA foreign_keys = ON")
        connection.execute(f"PRAGMA cache_size = -{_CACHE_KIB}")

    def begin_reading(self, connection: Connection) -> None:
        connection.exec_driver_sql("BEGIN")

    def begin_writing(self, connection: Connection) -> None:
        connection.exec_driver_sql("BEGIN IMMEDIATE")

    @contextmanager
    def try_lock(self, name: str) -> Iterator[bool]:
        with (self._locks / name).open("a") as file:
            try:
                fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
                held = True
            except BlockingIOError:
                held = False
            yield held


class PostgreSQL:
    def __init__(self, url: URL) -> None:
        if find_spec("psycopg") is None:
            raise SettingsError(
                "PostgreSQL needs the gateway installed with its [postgresql] extra."
            )
        session = _SESSION | {"lock_timeout": f"{_PATIENCE_SECONDS}s"}
        self.engine: Engine = create_engine(
            url,
            connect_args={
                **CONNECTION,
                "options": " ".join(f"-c {name}={value}" for name, value in session.items()),
            },
            max_overflow=-1,
            pool_pre_ping=True,
            hide_parameters=True,
        )

    def begin_reading(self, connection: Connection) -> None:
        connection.exec_driver_sql("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ, READ ONLY")

    def begin_writing(self, connection: Connection) -> None:
        connection.execute(select(func.pg_advisory_xact_lock(lock_key("writing"))))

    @contextmanager
    def try_lock(self, name: str) -> Iterator[bool]:
        with self.engine.connect() as connection:
            query = select(func.pg_try_advisory_xact_lock(lock_key(name)))
            held = bool(connection.scalar(query))
            try:
                yield held
            finally:
                # If the server has restarted meanwhile, the lock is gone already.
                with suppress(DBAPIError):
                    connection.rollback()


def lock_key(name: str) -> int:
    return int.from_bytes(hashlib.sha256(f"opcom-gateway {name}".encode()).digest()[:7])
