"""Month end: bills, invoices, regularisations and disputes."""

import sqlalchemy as sa
from alembic import op

revision = "0004"
down_revision = "0003"


def upgrade() -> None:
    op.create_table(
        "bills",
        sa.Column("id", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("month", sa.Date(), nullable=False),
        sa.Column("participant", sa.Text(), nullable=False),
        sa.Column("stage", sa.Text(), nullable=False),
        sa.Column("is_added", sa.Boolean(), nullable=False),
        sa.Column("unpaid", sa.JSON(), nullable=False),
        sa.Column("version", sa.Integer(), nullable=False),
        sa.Column("fingerprint", sa.Text()),
        sa.Column("summary", sa.JSON(), nullable=False),
        sa.PrimaryKeyConstraint("id", name="pk_bills"),
        sa.UniqueConstraint("month", "participant", name="uq_bills_month_participant"),
    )
    op.create_index("ix_bills_stage", "bills", ["stage"])
    op.create_table(
        "months",
        sa.Column("id", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("month", sa.Date(), nullable=False),
        sa.Column("closed", sa.DateTime(), nullable=False),
        sa.PrimaryKeyConstraint("id", name="pk_months"),
        sa.UniqueConstraint("month", name="uq_months_month"),
    )
    op.create_table(
        "disputes",
        sa.Column("id", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("code", sa.Text(), nullable=False),
        sa.Column("participant", sa.Text(), nullable=False),
        sa.Column("subject", sa.Text(), nullable=False),
        sa.Column("delivery_day", sa.Date()),
        sa.Column("month", sa.Date()),
        sa.Column("interval", sa.Integer()),
        sa.Column("dated", sa.Date()),
        sa.Column("element", sa.Text(), nullable=False),
        sa.Column("reason", sa.Text(), nullable=False),
        sa.Column("value", sa.Text()),
        sa.Column("evidence", sa.Text()),
        sa.Column("question", sa.Text()),
        sa.Column("information", sa.Text()),
        sa.Column("answer", sa.Text()),
        sa.Column("state", sa.Text(), nullable=False),
        sa.Column("registered", sa.DateTime(), nullable=False),
        sa.Column("decided", sa.DateTime()),
        sa.Column("message", sa.Integer(), nullable=False),
        sa.Column("corrected_by", sa.Integer()),
        sa.ForeignKeyConstraint(["corrected_by"], ["messages.id"], name="fk_disputes_corrected_by"),
        sa.ForeignKeyConstraint(["message"], ["messages.id"], name="fk_disputes_message"),
        sa.PrimaryKeyConstraint("id", name="pk_disputes"),
        sa.UniqueConstraint("code", name="uq_disputes_code"),
    )
    op.create_index("ix_disputes_participant", "disputes", ["participant"])
    op.create_index("ix_disputes_state", "disputes", ["state"])
    op.create_table(
        "invoices",
        sa.Column("id", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("series", sa.Text(), nullable=False),
        sa.Column("sequence", sa.Integer(), nullable=False),
        sa.Column("number", sa.Text(), nullable=False),
        sa.Column("month", sa.Date(), nullable=False),
        sa.Column("participant", sa.Text(), nullable=False),
        sa.Column("subject", sa.Text(), nullable=False),
        sa.Column("dated", sa.Date(), nullable=False),
        sa.Column("is_credit_note", sa.Boolean(), nullable=False),
        sa.Column("buyer", sa.JSON(), nullable=False),
        sa.Column("charges", sa.JSON(), nullable=False),
        sa.Column("net", sa.BigInteger(), nullable=False),
        sa.Column("vat", sa.BigInteger(), nullable=False),
        sa.Column("payable", sa.BigInteger(), nullable=False),
        sa.Column("ubl", sa.Integer(), nullable=False),
        sa.Column("pdf", sa.Integer(), nullable=False),
        sa.ForeignKeyConstraint(["pdf"], ["messages.id"], name="fk_invoices_pdf"),
        sa.ForeignKeyConstraint(["ubl"], ["messages.id"], name="fk_invoices_ubl"),
        sa.PrimaryKeyConstraint("id", name="pk_invoices"),
        sa.UniqueConstraint("number", name="uq_invoices_number"),
        sa.UniqueConstraint("series", "sequence", name="uq_invoices_series_sequence"),
    )
    op.create_index("ix_invoices_month_participant", "invoices", ["month", "participant"])
    op.create_table(
        "received_invoices",
        sa.Column("id", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("participant", sa.Text(), nullable=False),
        sa.Column("number", sa.Text(), nullable=False),
        sa.Column("month", sa.Date(), nullable=False),
        sa.Column("dated", sa.Date(), nullable=False),
        sa.Column("parts", sa.JSON(), nullable=False),
        sa.Column("vat", sa.BigInteger(), nullable=False),
        sa.Column("total", sa.BigInteger(), nullable=False),
        sa.Column("is_original", sa.Boolean(), nullable=False),
        sa.Column("fingerprint", sa.Text()),
        sa.Column("message", sa.Integer()),
        sa.Column("differences", sa.Text()),
        sa.ForeignKeyConstraint(["message"], ["messages.id"], name="fk_received_invoices_message"),
        sa.PrimaryKeyConstraint("id", name="pk_received_invoices"),
        sa.UniqueConstraint(
            "participant", "number", "month", name="uq_received_invoices_participant_number_month"
        ),
    )
    op.create_index("ix_received_invoices_month", "received_invoices", ["month"])
    op.create_table(
        "regularisations",
        sa.Column("id", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("month", sa.Date(), nullable=False),
        sa.Column("participant", sa.Text(), nullable=False),
        sa.Column("round", sa.Integer(), nullable=False),
        sa.Column("mode", sa.Text(), nullable=False),
        sa.Column("amount", sa.BigInteger(), nullable=False),
        sa.Column("state", sa.Text(), nullable=False),
        sa.Column("message", sa.Integer()),
        sa.Column("confirmation", sa.Integer()),
        sa.Column("done", sa.Date()),
        sa.ForeignKeyConstraint(
            ["confirmation"], ["messages.id"], name="fk_regularisations_confirmation"
        ),
        sa.ForeignKeyConstraint(["message"], ["messages.id"], name="fk_regularisations_message"),
        sa.PrimaryKeyConstraint("id", name="pk_regularisations"),
        sa.UniqueConstraint(
            "month", "participant", "round", name="uq_regularisations_month_participant_round"
        ),
    )
    op.create_index("ix_regularisations_state", "regularisations", ["state"])
