"""The capacity auction: sessions, bids, rights, schedules, invoices, bans and complaints."""

import sqlalchemy as sa
from alembic import op

revision = "0005"
down_revision = "0004"


def upgrade() -> None:
    op.create_table(
        "capacity_auctions",
        sa.Column("id", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("day", sa.Date(), nullable=False),
        sa.Column("session", sa.Integer(), nullable=False),
        sa.Column("first_hour", sa.Integer(), nullable=False),
        sa.Column("last_hour", sa.Integer(), nullable=False),
        sa.Column("bids_from", sa.DateTime(), nullable=False),
        sa.Column("bids_until", sa.DateTime(), nullable=False),
        sa.Column("results_by", sa.DateTime(), nullable=False),
        sa.Column("schedules_until", sa.DateTime(), nullable=False),
        sa.Column("cut_off", sa.DateTime(), nullable=False),
        sa.Column("state", sa.Text(), nullable=False),
        sa.Column("billed", sa.Boolean(), nullable=False),
        sa.Column("message", sa.Integer(), nullable=False),
        sa.ForeignKeyConstraint(["message"], ["messages.id"], name="fk_capacity_auctions_message"),
        sa.PrimaryKeyConstraint("id", name="pk_capacity_auctions"),
        sa.UniqueConstraint("day", "session", name="uq_capacity_auctions_day_session"),
    )
    op.create_index("ix_capacity_auctions_billed_day", "capacity_auctions", ["billed", "day"])
    op.create_index("ix_capacity_auctions_state", "capacity_auctions", ["state"])
    op.create_table(
        "capacity_complaints",
        sa.Column("id", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("code", sa.Text(), nullable=False),
        sa.Column("participant", sa.Text(), nullable=False),
        sa.Column("date", sa.Date(), nullable=False),
        sa.Column("contact_name", sa.Text(), nullable=False),
        sa.Column("contact_email", sa.Text(), nullable=False),
        sa.Column("contact_phone", sa.Text(), nullable=False),
        sa.Column("subject", sa.Text(), nullable=False),
        sa.Column("description", sa.Text(), nullable=False),
        sa.Column("evidence", sa.Text(), nullable=False),
        sa.Column("state", sa.Text(), nullable=False),
        sa.Column("received", sa.DateTime(), nullable=False),
        sa.Column("due", sa.DateTime(), nullable=False),
        sa.Column("answer", sa.Text()),
        sa.Column("message", sa.Integer(), nullable=False),
        sa.ForeignKeyConstraint(
            ["message"], ["messages.id"], name="fk_capacity_complaints_message"
        ),
        sa.PrimaryKeyConstraint("id", name="pk_capacity_complaints"),
        sa.UniqueConstraint("code", name="uq_capacity_complaints_code"),
    )
    op.create_index("ix_capacity_complaints_participant", "capacity_complaints", ["participant"])
    op.create_table(
        "capacity_registrations",
        sa.Column("id", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("participant", sa.Text(), nullable=False),
        sa.Column("contract", sa.Text(), nullable=False),
        sa.Column("acer_code", sa.Text(), nullable=False),
        sa.Column("trade_register", sa.Text(), nullable=False),
        sa.Column("bank", sa.Text(), nullable=False),
        sa.Column("phone", sa.Text(), nullable=False),
        sa.Column("representative", sa.Text(), nullable=False),
        sa.Column("contact", sa.Text(), nullable=False),
        sa.Column("brp_address", sa.Text(), nullable=False),
        sa.Column("brp_phone", sa.Text(), nullable=False),
        sa.Column("second_contact", sa.Text()),
        sa.Column("fax", sa.Text()),
        sa.Column("website", sa.Text()),
        sa.Column("brp_fax", sa.Text()),
        sa.Column("message", sa.Integer(), nullable=False),
        sa.ForeignKeyConstraint(
            ["message"], ["messages.id"], name="fk_capacity_registrations_message"
        ),
        sa.PrimaryKeyConstraint("id", name="pk_capacity_registrations"),
        sa.UniqueConstraint("participant", name="uq_capacity_registrations_participant"),
    )
    op.create_table(
        "capacity_bids",
        sa.Column("id", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("auction", sa.Integer(), nullable=False),
        sa.Column("participant", sa.Text(), nullable=False),
        sa.Column("direction", sa.Text(), nullable=False),
        sa.Column("bid_id", sa.Text(), nullable=False),
        sa.Column("state", sa.Text(), nullable=False),
        sa.Column("hour", sa.Integer(), nullable=False),
        sa.Column("quantity_mw", sa.Integer(), nullable=False),
        sa.Column("price_eur", sa.BigInteger(), nullable=False),
        sa.Column("allocated_mw", sa.Integer()),
        sa.Column("received", sa.DateTime(), nullable=False),
        sa.Column("document", sa.Text()),
        sa.Column("version", sa.Integer()),
        sa.Column("message", sa.Integer(), nullable=False),
        sa.ForeignKeyConstraint(
            ["auction"], ["capacity_auctions.id"], name="fk_capacity_bids_auction"
        ),
        sa.ForeignKeyConstraint(["message"], ["messages.id"], name="fk_capacity_bids_message"),
        sa.PrimaryKeyConstraint("id", name="pk_capacity_bids"),
    )
    op.create_index("ix_capacity_bids_auction", "capacity_bids", ["auction"])
    op.create_index(
        "ix_capacity_bids_auction_participant", "capacity_bids", ["auction", "participant"]
    )
    op.create_index("ix_capacity_bids_participant", "capacity_bids", ["participant"])
    op.create_table(
        "capacity_invoices",
        sa.Column("id", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("number", sa.Text(), nullable=False),
        sa.Column("year", sa.Integer(), nullable=False),
        sa.Column("sequence", sa.Integer(), nullable=False),
        sa.Column("participant", sa.Text(), nullable=False),
        sa.Column("month", sa.Date(), nullable=False),
        sa.Column("issued", sa.Date(), nullable=False),
        sa.Column("due", sa.Date(), nullable=False),
        sa.Column("net", sa.BigInteger(), nullable=False),
        sa.Column("vat", sa.BigInteger(), nullable=False),
        sa.Column("total", sa.BigInteger(), nullable=False),
        sa.Column("state", sa.Text(), nullable=False),
        sa.Column("paid_on", sa.Date()),
        sa.Column("interest", sa.BigInteger()),
        sa.Column("payment", sa.Integer(), nullable=False),
        sa.Column("message", sa.Integer(), nullable=False),
        sa.ForeignKeyConstraint(["message"], ["messages.id"], name="fk_capacity_invoices_message"),
        sa.ForeignKeyConstraint(["payment"], ["payments.id"], name="fk_capacity_invoices_payment"),
        sa.PrimaryKeyConstraint("id", name="pk_capacity_invoices"),
        sa.UniqueConstraint("month", "participant", name="uq_capacity_invoices_month_participant"),
        sa.UniqueConstraint("number", name="uq_capacity_invoices_number"),
        sa.UniqueConstraint("year", "sequence", name="uq_capacity_invoices_year_sequence"),
    )
    op.create_index("ix_capacity_invoices_participant", "capacity_invoices", ["participant"])
    op.create_index("ix_capacity_invoices_state", "capacity_invoices", ["state"])
    op.create_table(
        "capacity_offers",
        sa.Column("id", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("auction", sa.Integer(), nullable=False),
        sa.Column("direction", sa.Text(), nullable=False),
        sa.Column("hour", sa.Integer(), nullable=False),
        sa.Column("ttc_mw", sa.Integer(), nullable=False),
        sa.Column("trm_mw", sa.Integer(), nullable=False),
        sa.Column("aac_mw", sa.Integer(), nullable=False),
        sa.Column("outage_mw", sa.Integer(), nullable=False),
        sa.Column("netting_mw", sa.Integer(), nullable=False),
        sa.Column("message", sa.Integer(), nullable=False),
        sa.ForeignKeyConstraint(
            ["auction"], ["capacity_auctions.id"], name="fk_capacity_offers_auction"
        ),
        sa.ForeignKeyConstraint(["message"], ["messages.id"], name="fk_capacity_offers_message"),
        sa.PrimaryKeyConstraint("id", name="pk_capacity_offers"),
        sa.UniqueConstraint(
            "auction", "direction", "hour", name="uq_capacity_offers_auction_direction_hour"
        ),
    )
    op.create_index("ix_capacity_offers_auction", "capacity_offers", ["auction"])
    op.create_table(
        "capacity_rights",
        sa.Column("id", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("auction", sa.Integer(), nullable=False),
        sa.Column("participant", sa.Text(), nullable=False),
        sa.Column("direction", sa.Text(), nullable=False),
        sa.Column("cai", sa.Text(), nullable=False),
        sa.Column("hour", sa.Integer(), nullable=False),
        sa.Column("allocated_mw", sa.Integer(), nullable=False),
        sa.Column("curtailed_mw", sa.Integer(), nullable=False),
        sa.Column("scheduled_mw", sa.Integer()),
        sa.Column("price_eur", sa.BigInteger(), nullable=False),
        sa.ForeignKeyConstraint(
            ["auction"], ["capacity_auctions.id"], name="fk_capacity_rights_auction"
        ),
        sa.PrimaryKeyConstraint("id", name="pk_capacity_rights"),
        sa.UniqueConstraint(
            "auction",
            "direction",
            "hour",
            "participant",
            name="uq_capacity_rights_auction_direction_hour_participant",
        ),
    )
    op.create_index("ix_capacity_rights_auction", "capacity_rights", ["auction"])
    op.create_index("ix_capacity_rights_cai", "capacity_rights", ["cai"])
    op.create_index("ix_capacity_rights_participant", "capacity_rights", ["participant"])
    op.create_table(
        "capacity_schedules",
        sa.Column("id", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("auction", sa.Integer(), nullable=False),
        sa.Column("side", sa.Text(), nullable=False),
        sa.Column("sender", sa.Text(), nullable=False),
        sa.Column("document", sa.Text(), nullable=False),
        sa.Column("series", sa.Text(), nullable=False),
        sa.Column("party", sa.Text()),
        sa.Column("version", sa.Integer(), nullable=False),
        sa.Column("series_version", sa.Integer(), nullable=False),
        sa.Column("cai", sa.Text(), nullable=False),
        sa.Column("direction", sa.Text(), nullable=False),
        sa.Column("out_party", sa.Text(), nullable=False),
        sa.Column("in_party", sa.Text(), nullable=False),
        sa.Column("megawatts", sa.JSON(), nullable=False),
        sa.Column("confirmed", sa.JSON()),
        sa.Column("reason", sa.Text()),
        sa.Column("message", sa.Integer(), nullable=False),
        sa.ForeignKeyConstraint(
            ["auction"], ["capacity_auctions.id"], name="fk_capacity_schedules_auction"
        ),
        sa.ForeignKeyConstraint(["message"], ["messages.id"], name="fk_capacity_schedules_message"),
        sa.PrimaryKeyConstraint("id", name="pk_capacity_schedules"),
        sa.UniqueConstraint(
            "cai",
            "side",
            "out_party",
            "in_party",
            name="uq_capacity_schedules_cai_side_out_party_in_party",
        ),
    )
    op.create_index("ix_capacity_schedules_auction", "capacity_schedules", ["auction"])
    op.create_index("ix_capacity_schedules_party", "capacity_schedules", ["party"])
    op.create_table(
        "capacity_bans",
        sa.Column("id", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("participant", sa.Text(), nullable=False),
        sa.Column("type", sa.Text(), nullable=False),
        sa.Column("reason", sa.Text(), nullable=False),
        sa.Column("starts", sa.Date(), nullable=False),
        sa.Column("ends", sa.Date()),
        sa.Column("invoice", sa.Integer()),
        sa.ForeignKeyConstraint(
            ["invoice"], ["capacity_invoices.id"], name="fk_capacity_bans_invoice"
        ),
        sa.PrimaryKeyConstraint("id", name="pk_capacity_bans"),
        sa.UniqueConstraint("invoice", name="uq_capacity_bans_invoice"),
    )
    op.create_index("ix_capacity_bans_participant", "capacity_bans", ["participant"])
