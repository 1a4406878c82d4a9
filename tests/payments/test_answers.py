"""Status reports, what they do to deliveries, and issuing a failed payment again."""

import pytest

from tests.banks import entry, returns, statement, status_report
from tests.payments.issued import LIST, MON, TUE, WED, alert, at, bank_says, states

DEBITS = "DEBIT-A", "DEBIT-B", "DEBIT-C"


def debits(*expected):
    return {name: state for name, state in zip(DEBITS, expected, strict=True) if state}


def to_bank(site):
    return site.column("deliveries", "state", kind="pain.008")


def held(site):
    return site.column("deliveries", "id", state="held")


@pytest.mark.parametrize(
    ("status", "state", "alerts"),
    [
        *((code, "accepted", []) for code in ("ACTC", "ACCP", "ACSP", "ACWC", "ACSC")),
        ("RCVD", None, []),
        ("PDNG", None, []),
        ("RCVC", None, ["payment-doubtful"]),
        ("PART", "accepted", ["payment-doubtful"]),
        ("RJCT FF01", "refused FF01", ["payment-refused"]),
    ],
)
def test_a_status_with_no_list_under_it_covers_the_whole_file(after, ids, status, state, alerts):
    books = after(status_report(ids.debits, status))
    assert (books.states, books.alerts) == (debits(state, state, state), alerts)


def test_a_batchs_status_wins_over_the_files(after, ids):
    books = after(status_report(ids.debits, "ACTC", batch=ids.tuesday, batch_status="RJCT AM10"))
    assert books.states == debits("refused AM10", "refused AM10", "accepted")


def test_a_payments_status_wins_over_its_batchs(after, ids):
    listed = {"debit-a": "RJCT AC04", "DEBIT-B": "PDNG"}
    books = after(status_report(ids.debits, None, listed, batch=ids.tuesday, batch_status="ACCP"))
    assert books.states == debits("refused AC04", None, None)


def test_those_whom_a_partial_report_leaves_out_are_not_refused_and_not_paid(after, ids):
    books = after(status_report(ids.debits, "PART", {"DEBIT-B": "RJCT MD01"}, batch=ids.tuesday))
    assert books.states == debits("accepted", "refused MD01", "accepted")
    assert books.alerts == ["payment-refused"]


@pytest.mark.parametrize("group", [None, "PART", "RJCT"])
def test_a_rejection_outranks_an_acceptance_only_for_the_payment_named(either_way, ids, group):
    refusal = status_report(ids.debits, group, {"DEBIT-A": "RJCT AM04"}, batch=ids.tuesday)
    books = either_way(status_report(ids.debits, "ACCP"), refusal)
    assert books.states == debits("refused AM04", "accepted", "accepted")


def test_a_file_refused_for_one_payments_fault_is_refused_whole(after, ids):
    books = after(status_report(ids.debits, "RJCT", {"DEBIT-A": "RJCT AC01"}, batch=ids.tuesday))
    assert books.states == debits("refused AC01", "refused", "refused")


def test_a_booking_outranks_a_refusal_and_staff_are_told(either_way, ids):
    refusal = status_report(ids.debits, None, {"DEBIT-A": "RJCT AM04"}, batch=ids.tuesday)
    books = either_way(refusal, statement(TUE, entry(100, "DEBIT-A")))
    assert books.states == {"DEBIT-A": "settled"}
    assert "payment-doubtful" in books.alerts


@pytest.mark.parametrize("code", ["DU01", "DUPL"])
def test_a_duplicate_on_a_first_send_is_a_clash_unless_accepted(either_way, ids, code):
    clash = status_report(ids.debits, f"RJCT {code}")
    books = either_way(status_report(ids.debits, "RCVD"), clash)
    assert books.states == dict.fromkeys(DEBITS, f"refused {code}")
    assert books.alerts == ["payment-doubtful", "payment-refused"]

    books = either_way(status_report(ids.debits, "ACCP"), clash)
    assert books.states == dict.fromkeys(DEBITS, "accepted")


def test_a_payment_sent_once_that_the_bank_takes_for_a_duplicate_is_refused(either_way, ids):
    refusal = status_report(ids.debits, None, {"DEBIT-A": "RJCT AM05"}, batch=ids.tuesday)
    books = either_way(status_report(ids.debits, "ACTC"), refusal)
    assert books.states == debits("refused AM05", "accepted", "accepted")


def test_a_duplicate_on_a_resend_means_that_the_first_copy_arrived(sent, ids):
    sent.sent("bank/pain.008*")[0].unlink()
    sent.decide("resend", 1)
    sent.decide("approve", *held(sent))
    sent.run()
    bank_says(sent, *(status_report(ids.debits, f"RJCT {code}") for code in ("DU01", "DUPL")))
    assert (set(states(sent).values()), sent.open_alerts()) == ({"issued"}, [])
    sent.decide("bank", "reissue", "DEBIT-A", status=2)


def test_a_copy_that_never_left_is_no_resend_and_is_cancelled_by_an_answer(sent, ids):
    sent.decide("resend", 1)
    bank_says(sent, status_report(ids.debits, "RJCT DU01"))
    assert states(sent)["DEBIT-A"] == "refused DU01"
    assert to_bank(sent) == ["delivered", "cancelled"]


def test_an_answer_that_names_no_file_counts_for_the_payments_or_batch_that_it_names(after, ids):
    books = after(
        status_report(None, "RJCT", {"DEBIT-A": "RJCT AM04"}),
        status_report("NOTPROVIDED", batch=ids.wednesday, batch_status="RJCT AM10"),
    )
    assert books.states == debits("refused AM04", None, "refused AM10")


@pytest.mark.parametrize(
    "answer",
    [
        status_report(None, "RJCT FF01"),
        status_report("SOMEONE-ELSES", "RJCT FF01"),
        status_report("SOMEONE-ELSES", "PART", {"DEBIT-A": "RJCT AM04"}),
        returns("UNKNOWN", "100.00", "MD06"),
        returns("DEBIT-A", "99.00", "MD06"),
        returns("DEBIT-A", "100.00", "MD06").replace("RON", "EUR"),
    ],
    ids=["no file", "foreign file", "foreign file with ours", "unknown", "amount", "currency"],
)
def test_an_answer_that_fits_nothing_changes_nothing_and_is_an_alert(after, answer):
    books = after(answer)
    assert (books.states, books.alerts) == ({}, ["bank-answer-unmatched"])


@pytest.mark.parametrize("resent", [False, True])
def test_an_answer_or_a_booking_settles_an_uncertain_delivery(site, ids, resent):
    site.drop("list.csv", LIST)
    site.leave_uncertain("bank")
    assert site.column("deliveries", "state", destination="bank") == ["uncertain"] * 2
    if resent:
        site.decide("resend", 1, 2)
        site.decide("approve", *held(site))

    booking = statement(TUE, entry(-40, "ORDER-A"), kind="camt.054")
    with site.blocked("moved"):
        for number, file in enumerate([status_report(ids.debits, "ACCP"), booking]):
            site.drop(f"{number}.xml", file)
        site("run", "--once", "--now", at(TUE))
    site.run(at(TUE))
    assert site.column("deliveries", "state", destination="bank")[-2:] == ["delivered"] * 2
    assert site.sent("moved/*") == []
    assert not {"delivery-uncertain", "bank-file-stopped"} & set(site.open_alerts())


def test_a_file_that_reached_the_bank_another_way_is_stopped_with_an_alert(site, ids):
    site.route("pain.008", "bank", approval=True)
    site.take("list.csv", LIST)
    transfer = statement(MON, entry(100, text="Plata DEBIT-A"), kind="camt.054")
    bank_says(site, transfer, returns("DEBIT-B", "1.00", "MD06"), now=at(MON))
    assert (to_bank(site), states(site)["DEBIT-A"]) == (["held"], "issued")
    assert "Cancel that delivery" in site.decide("bank", "assign", 1, "DEBIT-A", status=2).err

    bank_says(site, status_report(ids.debits, "ACCP"))
    assert (to_bank(site), site.sent("bank/pain.008*")) == (["delivered"], [])
    assert "never sent" in alert(site, "bank-file-stopped")


def test_a_refused_file_cannot_be_resent_and_is_reissued_once_under_linked_references(sent, ids):
    bank_says(sent, status_report(ids.debits, "RJCT FF01"), now=at(TUE))
    assert "DEBIT-A is refused" in alert(sent, "payment-refused")
    assert "must not go to the bank again" in sent.decide("resend", 1, status=2).err

    (file,) = sent.column("payments", "message", reference="DEBIT-A")
    sent.decide("bank", "reissue", "--file", file)
    assert "made good by DEBIT-A-R2" in sent.decide("bank", "reissue", "DEBIT-A", status=2).err
    sent.decide("bank", "reissue", "ORDER-A", status=2)
    sent.run()

    again = sent.xml(f"bank/pain.008_{WED}*")
    assert again.findtext(".//MsgId") != ids.debits
    assert [each.text for each in again.iter("EndToEndId", "InstdAmt")] == [
        *("DEBIT-A-R2", "100.00", "DEBIT-B-R2", "200.00", "DEBIT-C-R2", "350.00")
    ]
    assert sent.column("payments", "follows")[-3:] == list(DEBITS)

    bank_says(sent, status_report(again.findtext(".//MsgId"), None, {"DEBIT-A-R2": "RJCT AM04"}))
    assert "again as DEBIT-A-R3" in sent.decide("bank", "reissue", "DEBIT-A-R2").out


def test_staff_are_told_if_the_bank_accepts_what_they_have_issued_again(sent, ids):
    bank_says(sent, status_report(ids.debits, "RJCT DU01"))
    sent.decide("bank", "reissue", "DEBIT-A")
    bank_says(sent, status_report(ids.debits, "ACCP"))
    assert "paid twice with the debit DEBIT-A-R2" in sent.column("alerts", "text")[-1]


def test_a_silent_bank_is_an_alert_until_it_answers_or_staff_have_asked_it(site, ids):
    with site.settings() as settings:
        settings["bank"]["answer_minutes"] = 60
    site.take("list.csv", LIST, now=at(MON))
    site.run(at(MON, "10:00"))
    assert site.open_alerts() == []
    site.run(at(MON, "10:01"))
    assert site.open_alerts() == ["bank-silent"] * 2

    site.decide("bank", "record", "ORDER-A", "--refused", "AC04")
    bank_says(site, status_report(ids.debits, "ACCP"))
    assert sorted(site.open_alerts()) == ["done-late", "payment-refused"]
