from tests.sites import participant, table

NO_MANDATE = {"mandate": "", "mandate_date": "", "scheme": ""}


def flags(site):
    return site.column("alerts", "text", code="bank-details-flagged")


def test_a_change_of_mandate_needs_three_banking_days_of_notice(site):
    """It is Friday 23 October."""
    in_time = participant("P01", valid_from="2026-10-28", **NO_MANDATE)
    late = participant("P03", valid_from="2026-10-27", mandate="UMR-NEW")
    assert site.take("p.csv", table(in_time, late))["state"] == "accepted"
    (text,) = flags(site)
    assert "P03 changes its mandate from 2026-10-27" in text
    assert "P01" not in text

    site.run("2026-10-28T09:00+02:00")
    rows = [row for row in site.rows("mandates list") if row["participant"] in ("P01", "P03")]
    assert [(row["mandate"], row["valid_to"], row["state"]) for row in rows] == [
        ("UMR-00001", "2026-10-27", "revoked"),
        ("UMR-00003", "2026-10-26", "changed"),
        ("UMR-NEW", None, "in force"),
    ]


def test_the_approver_is_told_of_short_notice_and_of_an_account_abroad(site):
    abroad = participant(valid_from="2026-10-26", payout_iban="DE89370400440532013000")
    held = site.take("p.csv", table(abroad))
    assert "outside Romania" in held["reason"]
    assert "less notice than 3 banking days" in held["reason"]
    site.decide("approve-file", held["id"])
    assert len(flags(site)) == 1


def test_a_later_row_that_would_bring_a_revoked_mandate_back_is_flagged(site):
    """The example has a row for P02 from 26 October."""
    site.take("p.csv", table(participant("P02", valid_from="2026-10-24", **NO_MANDATE)))
    assert "the row of P02 from 2026-10-26 has the old mandate" in flags(site)[0]
