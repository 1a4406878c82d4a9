import sqlite3
from contextlib import closing
from pathlib import Path

import pytest
from alembic.autogenerate import compare_metadata
from alembic.migration import MigrationContext
from sqlalchemy import create_engine

import gateway.console.tables  # noqa: F401
from gateway.engine.schema import metadata
from tests.sites import payment, results, table


@pytest.mark.both_stores
def test_the_migrations_give_the_tables_that_the_code_declares(site):
    engine = create_engine(site.database)
    with engine.connect() as connection:
        assert compare_metadata(MigrationContext.configure(connection), metadata) == []
    engine.dispose()


@pytest.mark.sqlite_only
@pytest.mark.parametrize("dump", sorted(Path(__file__).parent.glob("*.sql")), ids=lambda p: p.stem)
def test_a_store_of_every_released_format_opens_whole_and_goes_on(bare_site, dump):
    """Each dump has a payment, a day and a contestation, with all deliveries held."""
    site = bare_site
    with closing(sqlite3.connect(site.folder / "gateway.db")) as database:
        database.executescript(dump.read_text("utf-8"))
    assert site("verify").status == 0

    site.drop("again-1.csv", table(payment("KEPT-1", participant="P02", details="Diferență")))
    site.drop("again-2.csv", results(("P02", "sell", 25, "8.0"), resolution="PT60M"))
    site.decide("approve", *site.column("deliveries", "id", state="held"))
    site.decide("day-ahead", "reject", "C-20261025-001")
    site.run("2026-10-24T15:00+02:00")

    assert site.column("messages", "name", state="duplicate") == ["again-1.csv", "again-2.csv"]
    assert site.xml("bank/*").findtext(".//InstdAmt") == "100.00"
    assert site.column("transfer cases", "state") == ["sent"]
    assert site("verify").status == 0
