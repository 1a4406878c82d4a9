"""Whom a file came from, so that one that waits is heard again as that party's."""

import sqlalchemy as sa
from alembic import op

revision = "0006"
down_revision = "0005"


def upgrade() -> None:
    op.add_column("messages", sa.Column("parties", sa.JSON(none_as_null=True)))
    op.add_column("messages", sa.Column("unanswerable", sa.Boolean()))

    messages = sa.table("messages", sa.column("id"), sa.column("parties", sa.JSON()))
    tied = sa.text(
        "SELECT messages.id, events.party FROM messages JOIN events ON events.message = messages.id"
        " WHERE state = 'waiting' AND action = 'received' AND events.party IS NOT NULL"
    )
    for message, party in op.get_bind().execute(tied).all():
        op.execute(messages.update().where(messages.c.id == message).values(parties=[party]))
