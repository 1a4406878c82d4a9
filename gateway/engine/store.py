"""Opens the database, brings its tables up to date, and hands out transactions and locks."""

import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from datetime import datetime
from pathlib import Path

from sqlalchemy import URL, Connection

from gateway.engine import revisions, site_ids
from gateway.engine.databases import database_at
from gateway.engine.transaction import Transaction
from gateway.errors import SettingsError

Clock = Callable[[], datetime]

GATEWAY = "gateway"
"""The actor of all that no person decided."""

CLOSED = "closed"
"""A fact that says why no gateway may work on this copy of the store."""


class Store:
    def __init__(
        self, url: URL, clock: Clock, *, rehearsal: bool, even_if_closed: bool = False
    ) -> None:
        self.clock = clock
        self._even_if_closed = even_if_closed
        self._database = database_at(url)
        # Threads queue here, since SQLite's own wait for its lock sleeps in growing steps.
        self._writing = threading.Lock()
        try:
            self._migrate()
            self._claim("rehearsal" if rehearsal else "live")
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
            # Each time: the store may have been moved while this process ran.
            self._check_open(transaction)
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
        with self._database.engine.connect() as connection:
            is_current = revisions.is_current(connection)
        if not is_current:
            with self._write_lock() as connection:
                revisions.upgrade(connection)

    def _check_open(self, tx: Transaction) -> None:
        if not self._even_if_closed and (why := tx.fact(CLOSED)):
            raise SettingsError(why)

    def _claim(self, mode: str) -> None:
        with self.read() as tx:
            self._check_open(tx)
            made_for = site_ids.mode(tx)
        if made_for is None:
            with self.write() as tx:
                if (made_for := site_ids.mode(tx)) is None:
                    site_ids.begin(tx, made_for := mode)
                    tx.log("store-created", f"The store was created for {mode} use.")
        if made_for != mode:
            raise SettingsError(
                f"The store was made for {made_for} use, and stays so for life. "
                f"Name a new database in [site] for {mode} use."
            )


def exists(url: URL) -> bool:
    """Whether there is a store to open. Opening one that is not there makes it."""
    if url.get_backend_name() == "sqlite":
        return Path(str(url.database)).exists()
    engine = database_at(url).engine
    try:
        with engine.connect() as connection:
            return revisions.revision(connection) is not None
    finally:
        engine.dispose()
