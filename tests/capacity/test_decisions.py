"""What staff decide: bans, other times, cancellations, and the answers to complaints."""

from tests.capacity.border import (
    BIDDING,
    CLOSED,
    DAY,
    MONTH_END,
    bid,
    last_text,
    mails_to,
    offer,
    results,
)
from tests.parties.sources import add_source, sent_by
from tests.sites import table

COMPLAINT = {
    "participant": "P01",
    "date": "2026-11-20",
    "contact_name": "Ana Pop",
    "contact_email": "ana@example.test",
    "contact_phone": "0264 000 000",
    "subject": "Hour 1",
    "description": "Our bid came first",
    "evidence": "The receipt",
}


def test_a_suspension_voids_bids_and_ends_on_the_fifth_working_day_after_its_remedy(bidding):
    site = bidding
    site.take("bids.csv", table(bid(), bid(participant="P02")))
    site.decide("capacity", "suspend", "p01")
    site.decide("capacity", "suspend", "P01", status=2)
    site.run(CLOSED)
    assert results(site, "participant") == [("P02",)]

    # 30 November and 1 December are holidays.
    site.take("offer.csv", offer(hours=[1, 5], day="2026-12-04"), now="2026-11-25T10:00+01:00")
    site.decide("capacity", "remedy", "P01")
    assert site.due("its suspension ends") == "2026-12-03T11:00:00Z"
    begins, ends = mails_to(site, "P01")
    assert "from 2026-10-24" in begins
    assert "ends on 2026-12-04" in ends
    early = site.take("1.csv", table(bid(day="2026-12-04")), now="2026-12-03T20:00+01:00", status=1)
    assert "P01 is suspended" in early["reason"]
    site.take("2.csv", table(bid(day="2026-12-04", hour=5)), now="2026-12-04T00:00+01:00")
    assert site.column("capacity bids 2026-12-04", "hour") == [5]


def test_a_withdrawal_holds_from_its_day_until_staff_readmit(bidding):
    bidding.run()
    bidding.decide("capacity", "withdraw", "P02", "--from", DAY)
    bidding.decide("capacity", "withdraw", "P01", "--from", "2026-10-01", status=2)
    bidding.decide("capacity", "withdraw", "P01")
    bids = table(bid(), bid(participant="P02"))
    bidding.take("1.csv", bids)
    assert "P01 is withdrawn" in last_text(bidding, "participants/P01/*")
    bidding.decide("capacity", "readmit", "P01")
    bidding.take("2.csv", table(bid()))
    assert bidding.column(f"capacity bids {DAY}", "participant") == ["P02", "P01"]


def test_a_moved_auction_takes_bids_until_its_new_close_and_all_are_told(bidding):
    bidding.run(BIDDING)
    move = "capacity", "move", DAY, 1
    for option, time in (
        ("--bids-until", "22:10"),
        ("--bids-until", "20:05"),
        ("--cut-off", "22:31"),
    ):
        bidding.decide(*move, option, f"2026-10-24T{time}+02:00", status=2)
    bidding.decide(*move, "--bids-until", "2026-10-24T21:20+02:00")
    bidding.take("bids.csv", table(bid(), bid(participant="P02")), now=CLOSED)
    bidding.decide("capacity", "withdraw-bids", "P02", DAY, 1, "RO-RS")
    assert results(bidding, "participant") == []
    bidding.run("2026-10-24T21:20+02:00")
    assert results(bidding, "participant") == [("P01",)]
    assert bidding.due("the results of session 1") == "2026-10-24T19:50:00Z"
    assert bidding.column("messages", "party", kind="notice") == [f"P0{n}" for n in range(1, 7)]
    assert "agreed by phone" in last_text(bidding, "publication/capacity-announcement_*")


def test_a_cancelled_auction_voids_its_bids_and_takes_no_more(bidding):
    bidding.take("1.csv", table(bid()))
    bidding.decide("capacity", "cancel", DAY, 1)
    late = bidding.take("2.csv", table(bid("B")), now=CLOSED, status=1)
    assert "is cancelled" in late["reason"]
    assert bidding.column(f"capacity bids {DAY}", "state") == ["void"]
    assert results(bidding, "participant") == []
    assert "its bids are void" in mails_to(bidding, "P06")[0]


def test_rights_of_an_auction_that_is_cancelled_after_its_results_are_not_billed(cleared):
    with cleared.settings() as settings:
        settings["capacity"]["await_offers"] = False
    cleared.decide("capacity", "cancel", DAY, 1)
    cleared.run(MONTH_END)
    rights = cleared.xml("participants/P01/rights_*_v2.xml")
    assert ({mw.text for mw in rights.iter("quantity")}, rights.findtext(".//code")) == (
        {"0"},
        "A99",
    )
    assert (cleared.rows("capacity invoices"), cleared.open_alerts()) == ([], [])


def test_a_complaint_gets_a_receipt_and_is_to_be_answered_in_ten_working_days(site):
    add_source(site, "P02")
    site.now = "2026-11-20T10:00+02:00"
    assert "may not speak for P01" in sent_by(site, "P02", table(COMPLAINT), status=1)["reason"]
    site.drop("complaint.csv", table(COMPLAINT))
    assert site.take("same.csv", table(COMPLAINT))["state"] == "duplicate"
    (receipt,) = mails_to(site, "P01")
    assert "by 2026-12-08 you may" in receipt
    assert "after 2026-12-20 to court" in receipt
    assert "capacity-complaint-open" in site.open_alerts()

    site.decide("capacity", "answer", "CC-00001", "--disputed")
    site.run()
    assert "national regulator" in mails_to(site, "P01")[1]
    assert site.column("obligations", "state") == ["met"]
    assert "capacity-complaint-open" not in site.open_alerts()


def test_a_code_typed_in_another_encoding_is_wrong_usage(site):
    done = site.decide("capacity", "answer", "CC-\udcba", "--disputed", status=2)
    assert "no complaint" in done.err
