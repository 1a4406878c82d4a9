"""The tables of the engine, the register, payments and the day-ahead procedure."""

import sqlalchemy as sa
from alembic import op

revision = "0001"
down_revision = None


def upgrade() -> None:
    op.create_table(
        "alerts",
        sa.Column("id", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("code", sa.Text(), nullable=False),
        sa.Column("subject", sa.Text(), nullable=False),
        sa.Column("text", sa.Text(), nullable=False),
        sa.Column("opened", sa.DateTime(), nullable=False),
        sa.Column("closed", sa.DateTime()),
        sa.Column("dismissible", sa.Boolean(), nullable=False),
        sa.Column("to_mail", sa.Boolean(), nullable=False),
        sa.PrimaryKeyConstraint("id", name="pk_alerts"),
    )
    op.create_index(
        "ix_alerts_code_subject",
        "alerts",
        ["code", "subject"],
        unique=True,
        sqlite_where=sa.text("closed IS NULL"),
        postgresql_where=sa.text("closed IS NULL"),
    )
    op.create_index("ix_alerts_to_mail", "alerts", ["to_mail"])
    op.create_table(
        "event_lists",
        sa.Column("id", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("party", sa.Text(), nullable=False),
        sa.Column("last_seq", sa.Integer(), nullable=False),
        sa.PrimaryKeyConstraint("id", name="pk_event_lists"),
        sa.UniqueConstraint("party", name="uq_event_lists_party"),
    )
    op.create_table(
        "facts",
        sa.Column("name", sa.Text(), nullable=False),
        sa.Column("value", sa.Text(), nullable=False),
        sa.PrimaryKeyConstraint("name", name="pk_facts"),
    )
    op.create_table(
        "obligations",
        sa.Column("id", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("duty", sa.Text(), nullable=False),
        sa.Column("subject", sa.Text(), nullable=False),
        sa.Column("awaited", sa.Boolean(), nullable=False),
        sa.Column("text", sa.Text(), nullable=False),
        sa.Column("counterparty", sa.Text(), nullable=False),
        sa.Column("due", sa.DateTime(), nullable=False),
        sa.Column("warn", sa.DateTime()),
        sa.Column("form", sa.Text(), nullable=False),
        sa.Column("alarm", sa.Text(), nullable=False),
        sa.Column("state", sa.Text(), nullable=False),
        sa.Column("closed", sa.DateTime()),
        sa.Column("met_by", sa.Integer()),
        sa.PrimaryKeyConstraint("id", name="pk_obligations"),
        sa.UniqueConstraint("duty", "subject", name="uq_obligations_duty_subject"),
    )
    op.create_index("ix_obligations_state", "obligations", ["state"])
    op.create_table(
        "messages",
        sa.Column("id", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("time", sa.DateTime(), nullable=False),
        sa.Column("direction", sa.Text(), nullable=False),
        sa.Column("kind", sa.Text(), nullable=False),
        sa.Column("name", sa.Text(), nullable=False),
        sa.Column("size", sa.BigInteger(), nullable=False),
        sa.Column("sha256", sa.Text()),
        sa.Column("state", sa.Text(), nullable=False),
        sa.Column("reason", sa.Text()),
        sa.Column("needs_approval", sa.Boolean(), nullable=False),
        sa.Column("source", sa.Text()),
        sa.Column("sender", sa.Text()),
        sa.Column("cause", sa.Integer()),
        sa.Column("obligation", sa.Integer()),
        sa.Column("title", sa.Text()),
        sa.Column("outgoing_name", sa.Text()),
        sa.Column("document", sa.Text()),
        sa.Column("version", sa.Integer()),
        sa.Column("day", sa.Date()),
        sa.Column("party", sa.Text()),
        sa.Column("expires", sa.DateTime()),
        sa.ForeignKeyConstraint(["cause"], ["messages.id"], name="fk_messages_cause"),
        sa.ForeignKeyConstraint(["obligation"], ["obligations.id"], name="fk_messages_obligation"),
        sa.PrimaryKeyConstraint("id", name="pk_messages"),
    )
    op.create_index("ix_messages_cause", "messages", ["cause"])
    op.create_index("ix_messages_kind_day", "messages", ["kind", "day"])
    op.create_index("ix_messages_obligation", "messages", ["obligation"])
    op.create_index("ix_messages_sha256", "messages", ["sha256"])
    op.create_index("ix_messages_state", "messages", ["state"])
    op.create_table(
        "brps",
        sa.Column("code", sa.Text(), nullable=False),
        sa.Column("valid_from", sa.Date(), nullable=False),
        sa.Column("message", sa.Integer(), nullable=False),
        sa.Column("name", sa.Text(), nullable=False),
        sa.Column("eic", sa.Text(), nullable=False),
        sa.Column("email", sa.Text(), nullable=False),
        sa.ForeignKeyConstraint(["message"], ["messages.id"], name="fk_brps_message"),
        sa.PrimaryKeyConstraint("code", "valid_from", name="pk_brps"),
    )
    op.create_table(
        "contestations",
        sa.Column("id", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("code", sa.Text(), nullable=False),
        sa.Column("about", sa.Text(), nullable=False),
        sa.Column("party", sa.Text(), nullable=False),
        sa.Column("name", sa.Text(), nullable=False),
        sa.Column("delivery_day", sa.Date(), nullable=False),
        sa.Column("version", sa.Integer(), nullable=False),
        sa.Column("interval", sa.Integer(), nullable=False),
        sa.Column("side", sa.Text(), nullable=False),
        sa.Column("reason", sa.Text(), nullable=False),
        sa.Column("objection", sa.Text(), nullable=False),
        sa.Column("registered", sa.DateTime(), nullable=False),
        sa.Column("state", sa.Text(), nullable=False),
        sa.Column("answer", sa.Text()),
        sa.Column("answered", sa.DateTime()),
        sa.Column("corrected_in", sa.Integer()),
        sa.Column("message", sa.Integer(), nullable=False),
        sa.ForeignKeyConstraint(["message"], ["messages.id"], name="fk_contestations_message"),
        sa.PrimaryKeyConstraint("id", name="pk_contestations"),
        sa.UniqueConstraint("code", name="uq_contestations_code"),
    )
    op.create_index("ix_contestations_delivery_day", "contestations", ["delivery_day"])
    op.create_table(
        "deliveries",
        sa.Column("id", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("message", sa.Integer(), nullable=False),
        sa.Column("destination", sa.Text(), nullable=False),
        sa.Column("document", sa.Text(), nullable=False),
        sa.Column("is_copy", sa.Boolean(), nullable=False),
        sa.Column("state", sa.Text(), nullable=False),
        sa.Column("attempts", sa.Integer(), nullable=False),
        sa.Column("failures", sa.Integer(), nullable=False),
        sa.Column("not_before", sa.DateTime()),
        sa.Column("expires", sa.DateTime()),
        sa.Column("address", sa.Text()),
        sa.Column("littered", sa.Boolean(), nullable=False),
        sa.Column("may_have_left", sa.Boolean(), nullable=False),
        sa.Column("reached", sa.JSON(), nullable=False),
        sa.Column("refused", sa.JSON(), nullable=False),
        sa.Column("detail", sa.Text()),
        sa.Column("changed", sa.DateTime(), nullable=False),
        sa.ForeignKeyConstraint(["message"], ["messages.id"], name="fk_deliveries_message"),
        sa.PrimaryKeyConstraint("id", name="pk_deliveries"),
    )
    op.create_index("ix_deliveries_document", "deliveries", ["document"])
    op.create_index("ix_deliveries_littered", "deliveries", ["littered"])
    op.create_index("ix_deliveries_message", "deliveries", ["message"])
    op.create_index("ix_deliveries_state_destination", "deliveries", ["state", "destination"])
    op.create_table(
        "editions",
        sa.Column("id", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("day", sa.Date(), nullable=False),
        sa.Column("version", sa.Integer(), nullable=False),
        sa.Column("resolution", sa.Text(), nullable=False),
        sa.Column("message", sa.Integer(), nullable=False),
        sa.Column("is_correction", sa.Boolean(), nullable=False),
        sa.Column("sent", sa.DateTime()),
        sa.Column("closes", sa.DateTime()),
        sa.Column("final", sa.DateTime()),
        sa.Column("listed", sa.Boolean(), nullable=False),
        sa.Column("watched", sa.Boolean(), nullable=False),
        sa.Column("prices", sa.JSON(), nullable=False),
        sa.Column("last_hour", sa.JSON(), nullable=False),
        sa.Column("brps", sa.JSON(), nullable=False),
        sa.ForeignKeyConstraint(["message"], ["messages.id"], name="fk_editions_message"),
        sa.PrimaryKeyConstraint("id", name="pk_editions"),
        sa.UniqueConstraint("day", "version", name="uq_editions_day_version"),
    )
    op.create_index("ix_editions_watched", "editions", ["watched"])
    op.create_table(
        "events",
        sa.Column("seq", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("time", sa.DateTime(), nullable=False),
        sa.Column("actor", sa.Text(), nullable=False),
        sa.Column("action", sa.Text(), nullable=False),
        sa.Column("party", sa.Text()),
        sa.Column("message", sa.Integer()),
        sa.Column("text", sa.Text(), nullable=False),
        sa.Column("sha256", sa.Text()),
        sa.Column("hash", sa.Text(), nullable=False),
        sa.ForeignKeyConstraint(["message"], ["messages.id"], name="fk_events_message"),
        sa.PrimaryKeyConstraint("seq", name="pk_events"),
    )
    op.create_index("ix_events_message", "events", ["message"])
    op.create_index("ix_events_party", "events", ["party"])
    op.create_table(
        "identities",
        sa.Column("document", sa.Text(), nullable=False),
        sa.Column("version", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("fingerprint", sa.Text(), nullable=False),
        sa.Column("message", sa.Integer(), nullable=False),
        sa.ForeignKeyConstraint(["message"], ["messages.id"], name="fk_identities_message"),
        sa.PrimaryKeyConstraint("document", "version", name="pk_identities"),
    )
    op.create_table(
        "leftovers",
        sa.Column("source", sa.Text(), nullable=False),
        sa.Column("key", sa.Text(), nullable=False),
        sa.Column("message", sa.Integer(), nullable=False),
        sa.ForeignKeyConstraint(["message"], ["messages.id"], name="fk_leftovers_message"),
        sa.PrimaryKeyConstraint("source", "key", name="pk_leftovers"),
    )
    op.create_table(
        "participants",
        sa.Column("code", sa.Text(), nullable=False),
        sa.Column("valid_from", sa.Date(), nullable=False),
        sa.Column("message", sa.Integer(), nullable=False),
        sa.Column("name", sa.Text(), nullable=False),
        sa.Column("eic", sa.Text(), nullable=False),
        sa.Column("email", sa.Text(), nullable=False),
        sa.Column("brp", sa.Text(), nullable=False),
        sa.Column("vat_status", sa.Text(), nullable=False),
        sa.Column("tax_id", sa.Text(), nullable=False),
        sa.Column("address", sa.Text(), nullable=False),
        sa.Column("city", sa.Text(), nullable=False),
        sa.Column("country", sa.Text(), nullable=False),
        sa.Column("iban", sa.Text(), nullable=False),
        sa.Column("bic", sa.Text(), nullable=False),
        sa.Column("county", sa.Text()),
        sa.Column("payout_iban", sa.Text()),
        sa.Column("payout_bic", sa.Text()),
        sa.Column("mandate", sa.Text()),
        sa.Column("scheme", sa.Text()),
        sa.Column("mandate_date", sa.Date()),
        sa.Column("regularisation", sa.Text(), nullable=False),
        sa.Column("markets", sa.JSON(), nullable=False),
        sa.Column("may_buy", sa.Boolean(), nullable=False),
        sa.ForeignKeyConstraint(["message"], ["messages.id"], name="fk_participants_message"),
        sa.PrimaryKeyConstraint("code", "valid_from", name="pk_participants"),
    )
    op.create_table(
        "payloads",
        sa.Column("message", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("content", sa.LargeBinary(), nullable=False),
        sa.ForeignKeyConstraint(["message"], ["messages.id"], name="fk_payloads_message"),
        sa.PrimaryKeyConstraint("message", name="pk_payloads"),
    )
    op.create_table(
        "payments",
        sa.Column("id", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("key", sa.Text(), nullable=False),
        sa.Column("reference", sa.Text(), nullable=False),
        sa.Column("type", sa.Text(), nullable=False),
        sa.Column("participant", sa.Text()),
        sa.Column("counterparty", sa.Text(), nullable=False),
        sa.Column("iban", sa.Text(), nullable=False),
        sa.Column("delivery_day", sa.Date()),
        sa.Column("amount", sa.BigInteger(), nullable=False),
        sa.Column("currency", sa.Text(), nullable=False),
        sa.Column("date", sa.Date(), nullable=False),
        sa.Column("state", sa.Text(), nullable=False),
        sa.Column("reason", sa.Text()),
        sa.Column("fingerprint", sa.Text()),
        sa.Column("origin", sa.Integer(), nullable=False),
        sa.Column("file", sa.Integer(), nullable=False),
        sa.ForeignKeyConstraint(["file"], ["messages.id"], name="fk_payments_file"),
        sa.ForeignKeyConstraint(["origin"], ["messages.id"], name="fk_payments_origin"),
        sa.PrimaryKeyConstraint("id", name="pk_payments"),
        sa.UniqueConstraint("key", name="uq_payments_key"),
    )
    op.create_index("ix_payments_file", "payments", ["file"])
    op.create_table(
        "published_prices",
        sa.Column("id", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("day", sa.Date(), nullable=False),
        sa.Column("publisher", sa.Text(), nullable=False),
        sa.Column("zone", sa.Text(), nullable=False),
        sa.Column("currency", sa.Text(), nullable=False),
        sa.Column("resolution", sa.Text(), nullable=False),
        sa.Column("prices", sa.JSON(), nullable=False),
        sa.Column("message", sa.Integer(), nullable=False),
        sa.ForeignKeyConstraint(["message"], ["messages.id"], name="fk_published_prices_message"),
        sa.PrimaryKeyConstraint("id", name="pk_published_prices"),
    )
    op.create_index("ix_published_prices_day", "published_prices", ["day"])
    op.create_table(
        "schedules",
        sa.Column("id", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("message", sa.Integer(), nullable=False),
        sa.Column("identification", sa.Text(), nullable=False),
        sa.Column("sender", sa.Text(), nullable=False),
        sa.Column("day", sa.Date(), nullable=False),
        sa.Column("version", sa.Integer(), nullable=False),
        sa.Column("answered", sa.Boolean(), nullable=False),
        sa.Column("unsent", sa.Boolean(), nullable=False),
        sa.ForeignKeyConstraint(["message"], ["messages.id"], name="fk_schedules_message"),
        sa.PrimaryKeyConstraint("id", name="pk_schedules"),
    )
    op.create_index("ix_schedules_day", "schedules", ["day"])
    op.create_index("ix_schedules_identification", "schedules", ["identification"])
    op.create_index("ix_schedules_unsent", "schedules", ["unsent"])
    op.create_table(
        "transfers",
        sa.Column("id", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("delivery_day", sa.Date(), nullable=False),
        sa.Column("round", sa.Integer(), nullable=False),
        sa.Column("state", sa.Text(), nullable=False),
        sa.Column("participants", sa.Text(), nullable=False),
        sa.Column("brps", sa.JSON(), nullable=False),
        sa.Column("table_1", sa.Text(), nullable=False),
        sa.Column("request", sa.Integer()),
        sa.Column("reply", sa.Integer()),
        sa.ForeignKeyConstraint(["reply"], ["messages.id"], name="fk_transfers_reply"),
        sa.ForeignKeyConstraint(["request"], ["messages.id"], name="fk_transfers_request"),
        sa.PrimaryKeyConstraint("id", name="pk_transfers"),
        sa.UniqueConstraint("delivery_day", name="uq_transfers_delivery_day"),
    )
    op.create_index("ix_transfers_state", "transfers", ["state"])
