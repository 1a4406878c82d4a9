import sqlite3
from contextlib import closing
from pathlib import Path

import pytest
from alembic import command
from alembic.autogenerate import compare_metadata
from alembic.config import Config
from alembic.migration import MigrationContext
from sqlalchemy import MetaData, NullPool, create_engine, make_url

import gateway.console.tables  # noqa: F401
from gateway.engine.revisions import MIGRATIONS
from gateway.engine.schema import metadata
from tests.banks import entry, returns, statement, status_report
from tests.sites import payment, results, table, trades

DUMPS = Path(__file__).parent
FIRST_FORMAT = DUMPS / "format-0001.sql"


@pytest.mark.both_stores
def test_the_migrations_give_the_tables_that_the_code_declares(site):
    engine = create_engine(site.database)
    with engine.connect() as connection:
        assert compare_metadata(MigrationContext.configure(connection), metadata) == []
    engine.dispose()


@pytest.mark.sqlite_only
@pytest.mark.parametrize("dump", sorted(DUMPS.glob("format-*.sql")), ids=lambda p: p.stem)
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


@pytest.mark.sqlite_only
@pytest.mark.parametrize("dump", sorted(DUMPS.glob("settling-*.sql")), ids=lambda p: p.stem)
def test_a_store_in_the_middle_of_settlement_opens_whole_and_goes_on(bare_site, dump):
    """Each dump has a statement with a fee, and a day whose notes and debit are held."""
    site = bare_site
    with closing(sqlite3.connect(site.folder / "gateway.db")) as database:
        database.executescript(dump.read_text("utf-8"))
    site.decide("approve", *site.column("deliveries", "id", state="held"))
    again = trades(("P01", "P02", "10", "500.00"))
    assert site.take("again.csv", again, now="2026-10-27T09:30+02:00")["state"] == "duplicate"

    booked = statement("2026-10-28", entry(6050, "D-20261026-P02-1-1"), opening=100)
    site.take("statement.xml", booked, now="2026-10-29T08:00+02:00")
    assert site.column("payments", "state") == ["issued", "settled"]
    assert site.column("bank entries", "amount") == ["-7.00"]
    assert site("verify").status == 0


def test_a_payment_of_the_first_format_is_followed_by_its_batch(bare_site):
    site = bare_site
    with closing(sqlite3.connect(site.folder / "gateway.db")) as database:
        database.executescript(FIRST_FORMAT.read_text("utf-8"))
    with site.settings() as settings:
        settings["bank"]["answer_minutes"] = 60
    site.decide("approve", *site.column("deliveries", "id", kind="pain.008"))
    site.run("2026-10-24T15:00+02:00")
    site.run("2026-10-24T16:01+02:00")
    assert "bank-silent" in site.open_alerts()

    total = entry(100, batch=site.xml("bank/*").findtext(".//PmtInfId"))
    site.take("statement.xml", statement("2026-10-27", total), now="2026-10-28T09:00+02:00")
    assert site.column("payments", "state") == ["settled"]
    assert "bank-silent" not in site.open_alerts()


def test_postgresql_migrates_and_follows_a_payment_to_its_return(bare_site, postgres_server):
    site, url = bare_site, make_url(postgres_server["RIG_PG_URL"])
    server = create_engine(url, isolation_level="AUTOCOMMIT", poolclass=NullPool)
    with server.connect() as connection:
        connection.exec_driver_sql("CREATE DATABASE migrated")
    engine = create_engine(url.set(database="migrated"), poolclass=NullPool)
    with engine.begin() as connection:
        copy_first_format(connection)
    with site.settings() as settings:
        settings["site"]["database"] = engine.url.render_as_string(hide_password=False)

    site.decide("approve", *site.column("deliveries", "id", kind="pain.008"))
    site.run("2026-10-24T15:00+02:00")
    with engine.connect() as connection:
        assert compare_metadata(MigrationContext.configure(connection), metadata) == []
    file = site.xml("bank/*")
    total = entry(100, batch=file.findtext(".//PmtInfId"))
    site.drop("1.xml", status_report(file.findtext(".//MsgId"), "ACCP"))
    site.drop("2.xml", statement("2026-10-27", total, entry(-7), opening=1000))
    site.drop("3.xml", returns("KEPT-1", "100.00", "MD06"))
    site.run("2026-10-28T09:00+02:00")
    site.decide("bank", "set-aside", *site.column("bank entries", "id"))
    site.decide("bank", "reissue", "KEPT-1")

    assert site.column("payments", "state") == ["returned", "issued"]
    assert site.column("bank balance", "available") == ["993.00"]
    assert site("status").status == site("verify").status == 0


def copy_first_format(connection):
    """Gives a new store the first format, and the rows of its SQLite dump."""
    settings = Config(attributes={"connection": connection})
    settings.set_main_option("script_location", str(MIGRATIONS))
    command.upgrade(settings, "0001")
    source, old, new = create_engine("sqlite://"), MetaData(), MetaData()
    with source.connect() as dump:
        dump.connection.executescript(FIRST_FORMAT.read_text("utf-8"))
        old.reflect(dump)
        new.reflect(connection)
        for each in old.sorted_tables:
            rows = [row._asdict() for row in dump.execute(each.select())]
            if rows and each.name != "alembic_version":
                connection.execute(new.tables[each.name].insert(), rows)
    source.dispose()
