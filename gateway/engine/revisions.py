"""Brings a database's tables up to the format of this release."""

from pathlib import Path

from sqlalchemy import Connection, inspect, text

from gateway.errors import SettingsError

MIGRATIONS = Path(__file__).parent.parent / "migrations"


def revision(connection: Connection) -> str | None:
    """None for a database that holds no store."""
    if not inspect(connection).has_table("alembic_version"):
        return None
    return connection.execute(text("SELECT version_num FROM alembic_version")).scalar()


def is_current(connection: Connection) -> bool:
    known = sorted(path.name[:4] for path in MIGRATIONS.glob("versions/[0-9]*.py"))
    found = revision(connection)
    if found is not None and found not in known:
        raise SettingsError(f"The store has format {found}, from a later release than this.")
    return found == known[-1]


def upgrade(connection: Connection) -> None:
    """Call it under the write lock. The loser of a race then finds nothing left to do."""
    from alembic import command, config

    settings = config.Config()
    settings.set_main_option("script_location", str(MIGRATIONS).replace("%", "%%"))
    settings.attributes["connection"] = connection
    command.upgrade(settings, "head")
