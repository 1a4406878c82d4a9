"""The history of the store's format, as Alembic revisions. A released revision never changes."""
