"""The bank's answers, guarantees and daily intraday settlement."""

import sqlalchemy as sa
from alembic import op
from lxml import etree

revision = "0002"
down_revision = "0001"


def upgrade() -> None:
    op.add_column("messages", sa.Column("encloses", sa.JSON(none_as_null=True)))
    op.add_column(
        "participants",
        sa.Column("mail_notes", sa.Boolean(), server_default=sa.false(), nullable=False),
    )
    with op.batch_alter_table("payments") as table:
        table.add_column(sa.Column("batch", sa.Text()))
        table.add_column(
            sa.Column("elsewhere", sa.Boolean(), server_default=sa.false(), nullable=False)
        )
        table.add_column(
            sa.Column("provisional", sa.Boolean(), server_default=sa.false(), nullable=False)
        )
        table.add_column(sa.Column("period", sa.Text()))
        table.add_column(sa.Column("version", sa.Integer()))
        table.add_column(sa.Column("attempt", sa.Integer()))
        table.add_column(sa.Column("follows", sa.Integer()))
        table.add_column(sa.Column("guarantee", sa.Text()))
        table.add_column(sa.Column("booked", sa.BigInteger()))
        table.add_column(sa.Column("booked_on", sa.Date()))
        table.add_column(sa.Column("entry", sa.Integer()))
        table.add_column(sa.Column("return_entry", sa.Integer()))
        table.add_column(sa.Column("news", sa.Boolean(), server_default=sa.false(), nullable=False))
        table.alter_column("date", existing_type=sa.Date(), nullable=True)
        table.alter_column("file", existing_type=sa.Integer(), nullable=True)
        table.create_index("ix_payments_amount", ["amount"])
        table.create_index("ix_payments_batch", ["batch"])
        table.create_index("ix_payments_booked_on", ["booked_on"])
        table.create_index("ix_payments_follows", ["follows"])
        table.create_index("ix_payments_guarantee", ["guarantee"])
        table.create_index("ix_payments_news", ["news"])
        table.create_index("ix_payments_period", ["period"])
        table.create_index("ix_payments_state_return_entry", ["state", "return_entry"])
        table.create_unique_constraint(
            "uq_payments_participant_period_version_type_attempt",
            ["participant", "period", "version", "type", "attempt"],
        )
    _fill_in_batches()
    op.create_table(
        "bank_files",
        sa.Column("id", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("message", sa.Integer(), nullable=False),
        sa.Column("unsent", sa.Boolean(), nullable=False),
        sa.Column("answered", sa.Boolean(), nullable=False),
        sa.ForeignKeyConstraint(["message"], ["messages.id"], name="fk_bank_files_message"),
        sa.PrimaryKeyConstraint("id", name="pk_bank_files"),
        sa.UniqueConstraint("message", name="uq_bank_files_message"),
    )
    op.create_index("ix_bank_files_unsent", "bank_files", ["unsent"])
    _follow_unsent_files()
    op.create_table(
        "dues",
        sa.Column("id", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("period", sa.Text(), nullable=False),
        sa.Column("participant", sa.Text(), nullable=False),
        sa.Column("day", sa.Date()),
        sa.Column("version", sa.Integer(), nullable=False),
        sa.Column("net", sa.BigInteger(), nullable=False),
        sa.Column("origin", sa.Integer(), nullable=False),
        sa.Column("by_transfer", sa.Boolean(), nullable=False),
        sa.Column("passing", sa.Boolean(), nullable=False),
        sa.ForeignKeyConstraint(["origin"], ["messages.id"], name="fk_dues_origin"),
        sa.PrimaryKeyConstraint("id", name="pk_dues"),
        sa.UniqueConstraint("period", "participant", name="uq_dues_period_participant"),
    )
    op.create_index("ix_dues_participant", "dues", ["participant"])
    op.create_index("ix_dues_passing", "dues", ["passing"])
    op.create_table(
        "entries",
        sa.Column("id", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("message", sa.Integer(), nullable=False),
        sa.Column("day", sa.Date(), nullable=False),
        sa.Column("time", sa.DateTime()),
        sa.Column("amount", sa.BigInteger(), nullable=False),
        sa.Column("currency", sa.Text(), nullable=False),
        sa.Column("bank_reference", sa.Text()),
        sa.Column("reference", sa.Text()),
        sa.Column("batch", sa.Text()),
        sa.Column("file", sa.Text()),
        sa.Column("name", sa.Text()),
        sa.Column("iban", sa.Text()),
        sa.Column("reason", sa.Text()),
        sa.Column("ours", sa.Text()),
        sa.Column("text", sa.Text(), nullable=False),
        sa.Column("is_return", sa.Boolean(), nullable=False),
        sa.Column("seen", sa.JSON(), nullable=False),
        sa.Column("within", sa.DateTime()),
        sa.Column("state", sa.Text(), nullable=False),
        sa.ForeignKeyConstraint(["message"], ["messages.id"], name="fk_entries_message"),
        sa.PrimaryKeyConstraint("id", name="pk_entries"),
    )
    op.create_index("ix_entries_day", "entries", ["day"])
    op.create_index("ix_entries_ours", "entries", ["ours"])
    op.create_index("ix_entries_state", "entries", ["state"])
    op.create_table(
        "exchange_rates",
        sa.Column("id", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("day", sa.Date(), nullable=False),
        sa.Column("lei", sa.Text(), nullable=False),
        sa.Column("message", sa.Integer(), nullable=False),
        sa.ForeignKeyConstraint(["message"], ["messages.id"], name="fk_exchange_rates_message"),
        sa.PrimaryKeyConstraint("id", name="pk_exchange_rates"),
        sa.UniqueConstraint("day", name="uq_exchange_rates_day"),
    )
    op.create_table(
        "guarantees",
        sa.Column("id", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("key", sa.Text(), nullable=False),
        sa.Column("code", sa.Text(), nullable=False),
        sa.Column("participant", sa.Text(), nullable=False),
        sa.Column("type", sa.Text(), nullable=False),
        sa.Column("issuer", sa.Text()),
        sa.Column("amount", sa.BigInteger(), nullable=False),
        sa.Column("valid_from", sa.Date(), nullable=False),
        sa.Column("valid_to", sa.Date(), nullable=False),
        sa.Column("message", sa.Integer(), nullable=False),
        sa.ForeignKeyConstraint(["message"], ["messages.id"], name="fk_guarantees_message"),
        sa.PrimaryKeyConstraint("id", name="pk_guarantees"),
        sa.UniqueConstraint("key", name="uq_guarantees_key"),
    )
    op.create_index("ix_guarantees_valid_to", "guarantees", ["valid_to"])
    op.create_table(
        "intraday_days",
        sa.Column("id", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("day", sa.Date(), nullable=False),
        sa.Column("version", sa.Integer(), nullable=False),
        sa.Column("message", sa.Integer()),
        sa.Column("trades", sa.Integer(), nullable=False),
        sa.Column("needs_rate", sa.Boolean(), nullable=False),
        sa.Column("rate", sa.Text()),
        sa.Column("state", sa.Text(), nullable=False),
        sa.Column("noted", sa.DateTime()),
        sa.Column("unbilled", sa.Boolean(), nullable=False),
        sa.ForeignKeyConstraint(["message"], ["messages.id"], name="fk_intraday_days_message"),
        sa.PrimaryKeyConstraint("id", name="pk_intraday_days"),
        sa.UniqueConstraint("day", "version", name="uq_intraday_days_day_version"),
    )
    op.create_index("ix_intraday_days_state", "intraday_days", ["state"])
    op.create_index("ix_intraday_days_unbilled", "intraday_days", ["unbilled"])
    op.create_table(
        "notes",
        sa.Column("id", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("day", sa.Date(), nullable=False),
        sa.Column("participant", sa.Text(), nullable=False),
        sa.Column("version", sa.Integer(), nullable=False),
        sa.Column("is_current", sa.Boolean(), nullable=False),
        sa.Column("message", sa.Integer(), nullable=False),
        sa.Column("net_ron", sa.BigInteger(), nullable=False),
        sa.Column("net_eur", sa.BigInteger(), nullable=False),
        sa.Column("turnover", sa.JSON(), nullable=False),
        sa.Column("last_hour", sa.JSON(), nullable=False),
        sa.Column("vat_rate", sa.Text(), nullable=False),
        sa.Column("on_energy", sa.Text(), nullable=False),
        sa.Column("on_service", sa.Text(), nullable=False),
        sa.ForeignKeyConstraint(["message"], ["messages.id"], name="fk_notes_message"),
        sa.PrimaryKeyConstraint("id", name="pk_notes"),
        sa.UniqueConstraint(
            "day", "participant", "version", name="uq_notes_day_participant_version"
        ),
    )
    op.create_index("ix_notes_participant", "notes", ["participant"])
    op.create_table(
        "statements",
        sa.Column("id", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("message", sa.Integer(), nullable=False),
        sa.Column("kind", sa.Text(), nullable=False),
        sa.Column("name", sa.Text(), nullable=False),
        sa.Column("fingerprint", sa.Text(), nullable=False),
        sa.Column("number", sa.Integer(), nullable=False),
        sa.Column("page", sa.Integer(), nullable=False),
        sa.Column("entries", sa.Integer(), nullable=False),
        sa.Column("day", sa.Date(), nullable=False),
        sa.Column("as_of", sa.DateTime(), nullable=False),
        sa.Column("opening", sa.BigInteger()),
        sa.Column("moved", sa.BigInteger(), nullable=False),
        sa.Column("ending", sa.BigInteger()),
        sa.Column("is_balance", sa.Boolean(), nullable=False),
        sa.Column("closes_day", sa.Boolean(), nullable=False),
        sa.ForeignKeyConstraint(["message"], ["messages.id"], name="fk_statements_message"),
        sa.PrimaryKeyConstraint("id", name="pk_statements"),
    )
    op.create_index("ix_statements_closes_day_day", "statements", ["closes_day", "day"])
    op.create_index("ix_statements_is_balance_as_of", "statements", ["is_balance", "as_of"])
    op.create_index("ix_statements_day", "statements", ["day"])
    op.create_table(
        "setbacks",
        sa.Column("id", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("payment", sa.Integer(), nullable=False),
        sa.Column("period", sa.Text(), nullable=False),
        sa.Column("participant", sa.Text(), nullable=False),
        sa.Column("day", sa.Date(), nullable=False),
        sa.Column("is_open", sa.Boolean(), nullable=False),
        sa.Column("owed", sa.BigInteger(), nullable=False),
        sa.Column("for_funds", sa.Boolean(), nullable=False),
        sa.Column("by_hand", sa.Boolean(), nullable=False),
        sa.Column("proof", sa.Integer()),
        sa.Column("proved", sa.DateTime()),
        sa.ForeignKeyConstraint(["payment"], ["payments.id"], name="fk_setbacks_payment"),
        sa.ForeignKeyConstraint(["proof"], ["messages.id"], name="fk_setbacks_proof"),
        sa.PrimaryKeyConstraint("id", name="pk_setbacks"),
        sa.UniqueConstraint("payment", name="uq_setbacks_payment"),
    )
    op.create_index("ix_setbacks_is_open", "setbacks", ["is_open"])
    op.create_index("ix_setbacks_period", "setbacks", ["period"])


def _follow_unsent_files() -> None:
    """An answer is awaited to the files that have yet to leave, and to no earlier one."""
    op.execute(
        "INSERT INTO bank_files (id, message, unsent, answered) "
        "SELECT DISTINCT message, message, TRUE, FALSE FROM deliveries "
        "WHERE state NOT IN ('delivered', 'cancelled') AND NOT is_copy "
        "AND message IN (SELECT file FROM payments)"
    )


def _fill_in_batches() -> None:
    """The bank may answer a file that is on its way by naming only a batch of it."""
    store = op.get_bind()
    payload = sa.text("SELECT content FROM payloads WHERE message = :file")
    change = sa.text('UPDATE payments SET batch = :batch WHERE "key" = :key')
    for file in store.scalars(sa.text("SELECT DISTINCT file FROM payments")).all():
        content = bytes(store.scalar(payload, {"file": file}) or b"")
        parser = etree.XMLParser(recover=True, resolve_entities=False)
        root = etree.fromstring(content, parser) if content else None
        for batch in () if root is None else root.iter("{*}PmtInf"):
            name = (batch.findtext("{*}PmtInfId") or "").strip()
            keys = [(each.text or "").upper() for each in batch.iter("{*}EndToEndId")]
            store.execute(change, [{"batch": name, "key": key} for key in keys])
