"""Opens the database, brings its tables up to date, and hands out transactions and locks."""

import fcntl
import hashlib
import secrets
import sqlite3
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from datetime import datetime
from importlib.util import find_spec
from pathlib import Path
from typing import Any

from sqlalchemy import URL, Connection, Engine, create_engine, event, func, inspect, select, text

from gateway.engine.compiled import share_compiled_statements
from gateway.engine.transaction import Transaction
from gateway.errors import SettingsError

Clock = Callable[[], datetime]

MIGRATIONS = Path(__file__).parent.parent / "migrations"
GATEWAY = "gateway"
"""The actor of all that no person decided."""

_PATIENCE_SECONDS = 300


class Store:
    def __init__(self, url: URL, clock: Clock, *, rehearsal: bool) -> None:
        self.clock = clock
        self._database = _SQLite(url) if url.get_backend_name() == "sqlite" else _PostgreSQL(url)
        # Threads queue here, since SQLite's own wait for its lock sleeps in growing steps.
        self._writing = threading.Lock()
        try:
            self._migrate()
            self.site_id = self._claim("rehearsal" if rehearsal else "live")
        except BaseException:
            self.close()
            raise

    @contextmanager
    def read(self) -> Iterator[Transaction]:
        """One consistent view, which holds up no writer."""
        with self._database.engine.connect() as connection:
            self._database.begin_reading(connection)
            yield Transaction(connection, self.clock(), GATEWAY)

    @contextmanager
    def write(self, actor: str = GATEWAY) -> Iterator[Transaction]:
        """Takes the one write lock. Make no network call inside."""
        with self._write_lock() as connection:
            transaction = Transaction(connection, self.clock(), actor)
            yield transaction
            transaction.finish()

    @contextmanager
    def try_lock(self, name: str) -> Iterator[bool]:
        """Yields whether we got this lock, which dies with the process."""
        with self._database.try_lock(name) as held:
            yield held

    def close(self) -> None:
        self._database.engine.dispose()

    @contextmanager
    def _write_lock(self) -> Iterator[Connection]:
        with self._writing, self._database.engine.connect() as connection:
            self._database.begin_writing(connection)
            yield connection
            connection.commit()

    def _migrate(self) -> None:
        known = sorted(path.name[:4] for path in MIGRATIONS.glob("versions/[0-9]*.py"))
        with self._database.engine.connect() as connection:
            revision = _revision(connection)
        if revision == known[-1]:
            return
        if revision is not None and revision not in known:
            raise SettingsError(f"The store has format {revision}, from a later release than this.")

        from alembic import command, config

        settings = config.Config()
        settings.set_main_option("script_location", str(MIGRATIONS).replace("%", "%%"))
        # Alembic reads the revision again under the lock, so the loser of a race does nothing.
        with self._write_lock() as connection:
            settings.attributes["connection"] = connection
            command.upgrade(settings, "head")

    def _claim(self, mode: str) -> str:
        with self.read() as tx:
            site = tx.fact("site")
        if site is None:
            with self.write() as tx:
                if (site := tx.fact("site")) is None:
                    tx.set_fact("site", site := f"{secrets.token_hex(4)} {mode}")
                    tx.log("store-created", f"The store was created for {mode} use.")
        site_id, made_for = site.split()
        if made_for != mode:
            raise SettingsError(
                f"The store was made for {made_for} use, and stays so for life. "
                f"Name a new database in [site] for {mode} use."
            )
        return site_id


def exists(url: URL) -> bool:
    """Whether there is a store to open. Opening one that is not there makes it."""
    if url.get_backend_name() == "sqlite":
        return Path(str(url.database)).exists()
    engine = _PostgreSQL(url).engine
    try:
        with engine.connect() as connection:
            return _revision(connection) is not None
    finally:
        engine.dispose()


def _revision(connection: Connection) -> str | None:
    if not inspect(connection).has_table("alembic_version"):
        return None
    return connection.execute(text("SELECT version_num FROM alembic_version")).scalar()


class _SQLite:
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


class _PostgreSQL:
    def __init__(self, url: URL) -> None:
        if find_spec("psycopg") is None:
            raise SettingsError(
                "PostgreSQL needs the gateway installed with its [postgresql] extra."
            )
        self.engine: Engine = create_engine(
            url,
            connect_args={
                "connect_timeout": 30,
                "options": f"-c lock_timeout={_PATIENCE_SECONDS}s",
            },
            max_overflow=-1,
            pool_pre_ping=True,
            hide_parameters=True,
        )

    def begin_reading(self, connection: Connection) -> None:
        connection.exec_driver_sql("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ, READ ONLY")

    def begin_writing(self, connection: Connection) -> None:
        connection.execute(select(func.pg_advisory_xact_lock(_lock_key("writing"))))

    @contextmanager
    def try_lock(self, name: str) -> Iterator[bool]:
        with self.engine.connect() as connection:
            query = select(func.pg_try_advisory_xact_lock(_lock_key(name)))
            yield bool(connection.scalar(query))


def _lock_key(name: str) -> int:
    return int.from_bytes(hashlib.sha256(f"opcom-gateway {name}".encode()).digest()[:7])
