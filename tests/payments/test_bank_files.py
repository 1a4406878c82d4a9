from datetime import date

import pytest
from sepaxml import SepaDD

from tests.sites import participant, payment, table

TUESDAY = "2026-10-27T08:00+02:00"


def ready_made(*references, message_id="THEIRS-1", amount=1234):
    """Written by an independent library."""
    creditor = {"name": "OPCOM", "IBAN": "RO59RNCB0074029217370032", "BIC": "RNCBROBU"}
    more = {"batch": True, "creditor_id": "RO62ZZZ0013278352", "currency": "RON"}
    file = SepaDD(creditor | more, schema="pain.008.001.02")
    for reference in references:
        file.add_payment(
            {
                "name": "Firma",
                "IBAN": "RO49AAAA1B31007593840000",
                "BIC": "AAAAROBU",
                "amount": amount,
                "type": "RCUR",
                "collection_date": date(2026, 10, 27),
                "mandate_id": "M1",
                "mandate_date": date(2026, 1, 1),
                "description": "Tarif",
                "endtoend_id": reference,
            }
        )
    return file.export().replace(file.msg_id.encode(), message_id.encode())


def test_a_ready_made_file_goes_unchanged_once_and_its_payments_are_booked(site):
    file = ready_made("X-1", "X-2")
    assert site.take("a.xml", file)["state"] == "accepted"
    assert site.take("b.xml", file)["state"] == "duplicate"
    assert [path.read_bytes() for path in site.sent("bank/*")] == [file]
    assert site.column("payments", "amount") == ["12.34", "12.34"]
    assert site.column("obligations", "state") == ["met"]


def test_a_message_id_with_other_content_is_a_conflict(site):
    site.take("a.xml", ready_made("X-1"))
    assert "conflict" in site.take("b.xml", ready_made("X-2"), status=1)["reason"]


def test_a_reference_is_used_once_across_lists_and_ready_made_files(site):
    site.take("a.csv", table(payment("LISTED")))
    site.take("b.xml", ready_made("READY"))
    site.take("c.xml", ready_made("LISTED", message_id="THEIRS-2"), status=1)
    site.take("d.csv", table(payment("READY")), status=1)
    assert site.column("payments", "reference") == ["LISTED", "READY"]
    assert len(site.sent("bank/*")) == 2


def test_our_own_file_put_back_in_the_inbox_is_not_sent_again(site):
    site.take("a.csv", table(payment("A")))
    assert site.take("b.xml", site.sent("bank/*")[0].read_bytes())["state"] == "duplicate"


@pytest.mark.both_stores
def test_a_file_that_could_not_leave_in_time_is_rebuilt_with_a_new_date(site):
    with site.blocked("bank"):
        site.take("a.csv", table(payment("A"), payment("B", date="2026-11-05")), status=1)
    site.run(TUESDAY)

    debits = site.xml("bank/*")
    assert [each.text for each in debits.iter("ReqdColltnDt", "EndToEndId")] == [
        *("2026-10-28", "A", "2026-11-05", "B")
    ]
    assert site.column("deliveries", "state", destination="bank") == ["cancelled", "delivered"]
    assert site.column("payments", "date") == ["2026-10-28", "2026-11-05"]
    assert site.column("payments", "state") == ["issued", "issued"]
    assert site.open_alerts() == ["bank-file-late"]


def test_an_order_is_still_good_on_its_own_day(site):
    with site.blocked("bank"):
        site.take("a.csv", table(payment("A", "order")), status=1)
    site.run(TUESDAY)
    assert [path.name[-6:] for path in site.sent("bank/*")] == ["v1.xml"]


def test_a_rebuilt_file_needs_approval_again(site):
    site.route("pain.008", "bank", approval=True)
    site.take("a.csv", table(payment("A")))
    site.decide("approve", 1)
    site.run(TUESDAY)
    assert site.column("deliveries", "state", destination="bank") == ["cancelled", "held"]


@pytest.mark.parametrize(("down", "at_bank"), [("bank", "v2.xml"), ("settlement", "v1.xml")])
def test_only_the_banks_own_copy_decides_whether_a_file_is_rebuilt(site, down, at_bank):
    site.route("pain.008", "bank", "settlement")
    with site.blocked(down):
        site.take("a.csv", table(payment("A")), status=1)
    site.run(TUESDAY)
    assert [path.name[-6:] for path in site.sent("bank/*")] == [at_bank]


@pytest.mark.parametrize(("when", "at_bank"), [("before", "v2.xml"), ("after", "v1.xml")])
def test_a_file_staged_at_a_crash_is_rebuilt_only_if_it_had_not_left(site, when, at_bank):
    site.drop("a.csv", table(payment("A")))
    site.crash(when, "adapters.folder_destination.RenamingDestination.publish")
    site("run", "--once", "--now", TUESDAY)
    assert [path.name[-6:] for path in site.sent("bank/*")] == [at_bank]


def test_cancelling_a_held_file_cancels_its_payments_and_keeps_their_references(site):
    site.route("pain.008", "bank", approval=True)
    site.take("a.csv", table(payment("A")))
    site.decide("cancel", 1)
    assert site.take("a.csv", table(payment("A")))["state"] == "duplicate"
    assert site.column("payments", "state") == ["cancelled"]
    assert site.sent("bank/*") == []
    assert site.open_alerts() == []


def test_a_bank_file_is_resent_only_after_approval_and_never_rebuilt(site):
    site.take("a.csv", table(payment("A")))
    (sent,) = site.sent("bank/*")
    content = sent.read_bytes()
    sent.unlink()

    site.decide("resend", 1)
    site.decide("resend", 1, status=2)
    site.run(TUESDAY)
    assert site.sent("bank/*") == []
    site.decide("approve", 2)
    site.run()
    assert [path.read_bytes() for path in site.sent("bank/*")] == [content]


def test_a_rebuilt_payment_goes_to_the_account_that_holds_on_its_new_date(site):
    new = {"valid_from": "2026-10-28", "iban": "RO49AAAA1B31007593840000", "mandate": "UMR-NEW"}
    site.decide("approve-file", site.take("p.csv", table(participant(**new)))["id"])
    with site.blocked("bank"):
        site.take("a.csv", table(payment("A")), status=1)
    site.run(TUESDAY)
    debits = site.xml("bank/*")
    assert [debits.findtext(f".//{path}") for path in ("DbtrAcct//IBAN", "MndtId")] == [
        new["iban"],
        "UMR-NEW",
    ]


def test_without_a_route_to_the_bank_the_first_route_counts_as_it(site):
    site.route("pain.008", "efactura", "settlement")
    assert "efactura stands in" in site("check").out
    with site.blocked("efactura"):
        site.take("a.csv", table(payment("A")), status=1)
    site.run(TUESDAY)
    assert [path.name[-6:] for path in site.sent("efactura/*")] == ["v2.xml"]


def test_a_file_whose_name_is_taken_at_the_bank_is_never_rebuilt_under_another(site):
    with site.blocked("bank"):
        site.take("a.csv", table(payment("A")), status=1)
    (file,) = site.rows("messages", kind="pain.008")
    (site.folder / "outbox/bank").mkdir()
    site("save", file["id"], f"outbox/bank/{file['name']}")
    site.run(status=1)

    site.decide("retry", 1)
    site.run(TUESDAY, status=1)
    site.decide("settle", 1, "--arrived")
    site.run()
    assert [path.name for path in site.sent("bank/*")] == [file["name"]]


def test_a_failed_resend_cannot_be_retried_once_another_has_gone(site):
    site.take("a.csv", table(payment("A")))
    site.decide("resend", 1)
    site.decide("approve", *site.column("deliveries", "id", state="held"))
    site.run(status=1)
    site.sent("bank/*")[0].unlink()
    site.decide("resend", 1)
    site.decide("approve", *site.column("deliveries", "id", state="held"))
    site.run()
    assert (
        "sent since"
        in site.decide("retry", *site.column("deliveries", "id", state="failed"), status=2).err
    )


def test_a_ready_made_file_on_another_account_is_an_alert(site):
    file = ready_made("X").replace(b"RO59RNCB0074029217370032", b"RO38AAAA0000000000000001")
    site.take("a.xml", file)
    assert site.open_alerts() == ["payment-odd"]
