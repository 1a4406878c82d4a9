"""Databases for sites on the test server, and ways into a store behind the gateway's back."""

import os
import re
import sqlite3
import time
import uuid
from contextlib import closing, contextmanager

import pytest
from sqlalchemy import Engine, NullPool, create_engine, event, make_url
from sqlalchemy.exc import OperationalError

ALL_ON_POSTGRESQL = os.environ.get("GATEWAY_TEST_STORE") == "postgresql"

on_postgresql = pytest.mark.parametrize("server", ["postgresql"], indirect=True)
"""For a story that is too long to tell on both stores."""


@contextmanager
def connected(url):
    engine = create_engine(url, isolation_level="AUTOCOMMIT", poolclass=NullPool)
    with engine.connect() as connection:
        yield connection


class PostgreSQL:
    def __init__(self, url):
        self._url = make_url(url)

    def new_database(self, like=None):
        name = f"site_{uuid.uuid4().hex}"
        template = make_url(like).database if like else "template0"
        with connected(self._url) as connection:
            connection.exec_driver_sql(f"CREATE DATABASE {name} TEMPLATE {template}")
        return self._url.set(database=name).render_as_string(hide_password=False)

    def crash(self):
        """When one of its processes is killed, the server ends them all and recovers."""
        with connected(self._url) as victim, connected(self._url) as witness:
            os.kill(victim.exec_driver_sql("SELECT pg_backend_pid()").scalar(), 9)
            victim.invalidate()
            assert eventually(lambda: not _answers(lambda: witness.exec_driver_sql("SELECT 1")))
        assert eventually(lambda: _answers(self._connect))

    def _connect(self):
        with connected(self._url):
            pass


def _answers(ask):
    try:
        ask()
    except OperationalError:
        return False
    return True


def tamper(site, script):
    """With no regard for foreign keys, which SQLite too checks only when asked to."""
    with connected(site.database) as connection:
        if connection.dialect.name == "postgresql":
            connection.exec_driver_sql("SET session_replication_role = replica")
        for statement in script.split(";"):
            connection.exec_driver_sql(statement)


@contextmanager
def query_plans(site, matching="^(SELECT|UPDATE|DELETE)"):
    """Yields a list, filled as the block ends: each query in it, its values, and SQLite's steps."""
    asked, plans = set(), []

    def note(connection, cursor, statement, parameters, context, many):
        if re.search(matching, statement):
            asked.add((statement, tuple(parameters[0] if many else parameters)))

    event.listen(Engine, "before_cursor_execute", note)
    try:
        yield plans
    finally:
        event.remove(Engine, "before_cursor_execute", note)
    with closing(sqlite3.connect(site.folder / "gateway.db")) as database:
        for query, values in asked:
            steps = [step for *_, step in database.execute(f"EXPLAIN QUERY PLAN {query}", values)]
            plans.append((query, values, steps))


def eventually(condition):
    for _ in range(2400):
        if condition():
            return True
        time.sleep(0.05)
    return False
