from alembic.autogenerate import compare_metadata
from alembic.migration import MigrationContext
from sqlalchemy import create_engine

from gateway.engine.schema import metadata


def test_the_migrations_give_the_tables_that_the_code_declares(site):
    engine = create_engine(f"sqlite:///{site.folder / 'gateway.db'}")
    with engine.connect() as connection:
        assert compare_metadata(MigrationContext.configure(connection), metadata) == []
    engine.dispose()
