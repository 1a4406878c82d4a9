from tests.sites import example, participant, payment, results, table

NEW_IBAN = "RO49AAAA1B31007593840000"


def name_on_next_debit(site, reference, date="2026-10-27"):
    site.take(f"{reference}.csv", table(payment(reference, date=date)))
    return site.column("payments", "counterparty", reference=reference)[0]


def test_a_row_holds_from_its_date_on(site):
    site.take("p.csv", table(participant(valid_from="2026-10-28", name="Nume Nou SRL")))
    assert name_on_next_debit(site, "A", "2026-10-27") == "Hidro Exemplu 1 SRL"
    assert name_on_next_debit(site, "B", "2026-10-28") == "Nume Nou SRL"


def test_master_data_replaces_what_it_follows_even_if_it_has_come_before(site):
    assert site.take("participants.csv")["state"] == "duplicate"
    site.take("p.csv", table(participant(name="Greșit SRL")))
    assert site.take("participants.csv")["state"] == "accepted"
    assert name_on_next_debit(site, "A") == "Hidro Exemplu 1 SRL"


def test_master_data_found_with_results_applies_to_them_whatever_its_name(site):
    site.drop("a.csv", results(("P01", "sell", 1, "1.0")))
    site.drop("z.csv", table(participant(valid_from="2026-10-25", brp="B3")))
    site.run()
    assert [path.parent.name for path in site.sent("brps/*/*")] == ["B3"]
    assert site.column("messages", "name", direction="in")[-2:] == ["a.csv", "z.csv"]


def test_participants_wait_for_their_brps_and_release_what_waits_for_them(bare_site):
    bare_site.take("payment-list.csv")
    assert "no BRP B1, B2, B3" in bare_site.take("participants.csv")["reason"]
    bare_site.take("brps.csv")
    assert bare_site.column("messages", "state", direction="in") == ["accepted"] * 3
    assert len(bare_site.rows("payments")) == 6


def test_a_file_that_has_waited_does_not_undo_a_later_one(site):
    site.take("old.csv", table(participant(name="Vechi SRL", brp="B9")))
    site.take("new.csv", table(participant(name="Nou SRL")))
    site.take("b.csv", "brp,name,eic,email\nB9,PRE 9,99XBUYER-------W,b9@example.test")
    assert name_on_next_debit(site, "A") == "Nou SRL"
    assert site.open_alerts() == []


def test_two_brps_cannot_share_an_eic_across_files(site):
    second = example("brps.csv").replace("B1,", "B9,").splitlines()[:2]
    assert "row 2, eic" in site.take("b.csv", "\n".join(second), status=1)["reason"]


def test_a_change_of_account_takes_effect_only_when_approved(site):
    held = site.take("p.csv", table(participant(payout_iban=NEW_IBAN)))
    assert held["state"] == "waiting"
    assert f"P01 is paid to {NEW_IBAN} in place of RO38AAAA0000000000000001" in held["reason"]
    assert site.open_alerts() == ["file-held"]
    site.take("before.csv", table(payment("BEFORE", "order")))

    site.decide("approve-file", held["id"])
    site.take("after.csv", table(payment("AFTER", "order"), payment("DEBIT")))
    assert {row["reference"]: row["iban"] for row in site.rows("payments")} == {
        "BEFORE": "RO38AAAA0000000000000001",
        "AFTER": NEW_IBAN,
        "DEBIT": "RO38AAAA0000000000000001",
    }
    assert site.open_alerts() == ["bank-details-flagged"]  # It came with no notice.


def test_a_change_of_account_that_staff_reject_never_takes_effect(site):
    held = site.take("p.csv", table(participant(iban=NEW_IBAN)))
    site.decide("reject-file", held["id"])
    site.decide("approve-file", held["id"], status=2)
    site.take("list.csv", table(payment("A")))
    assert site.column("payments", "iban") == ["RO38AAAA0000000000000001"]


def test_a_held_file_stays_held_and_cannot_undo_its_approved_correction(site):
    moved = participant(payout_iban=NEW_IBAN)
    wrong = site.take("p1.csv", table(moved, participant("P03", brp="B1")))
    mended = site.take("p2.csv", table(moved, participant("P03")))
    site.decide("approve-file", mended["id"])
    assert site.column("messages", "state", id=wrong["id"]) == ["waiting"]

    site.decide("approve-file", wrong["id"])
    site.take("r.csv", results(("P03", "sell", 1, "10.0")))
    assert [path.parent.name for path in site.sent("brps/*/*")] == ["B3"]
