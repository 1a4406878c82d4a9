import csv
import json

import pytest

from tests import official
from tests.capacity.border import (
    BIDDING,
    CLOSED,
    DAY,
    OFFERING,
    P02,
    ROMANIA,
    bid,
    bid_document,
    bid_series,
    last_text,
    mails_to,
    offer,
    results,
)
from tests.formats.samples import samples_of
from tests.parties.sources import add_source, sent_by
from tests.sites import participant, table

RECEIPTS = "participants/P01/capacity-receipt_*"


def standing(site):
    return site.column(f"capacity bids {DAY}", "bid_id", state="standing")


def registration(code="P01", **changes):
    texts = "contract trade_register bank phone representative contact brp_address brp_phone"
    row = {"participant": code, "acer_code": "a0000001b.ro"} | dict.fromkeys(texts.split(), "x")
    return row | changes


def test_nothing_is_awaited_until_the_first_offer_and_then_each_sessions_is(site):
    site.run(OFFERING)
    assert site.rows("obligations") == []
    site.take("offer.csv", offer(0, outage_mw=30, netting_mw=10))
    published = csv.DictReader(last_text(site, "publication/*").splitlines())
    assert {(row["ntc_mw"], row["atc_mw"]) for row in published} == {("600", "0")}

    site.run("2026-10-24T21:20+02:00")
    assert site.due("the capacity offer for session 2") == "2026-10-24T21:00:00Z"
    site.take("late.csv", offer(hours=[6]), now="2026-10-24T23:05+02:00")
    assert site.open_alerts() == ["done-late", "done-late"]
    assert any("offered for RO-RS hour 7," in text for text in site.column("events", "text"))

    site.run("2026-10-25T09:30+01:00")
    assert site.column("alerts", "text", code="capacity-auction-missed") == [
        "For lack of an offer, no auction was held for session 3 of 2026-10-25, "
        "nor for 1 more up to session 4 of 2026-10-25."
    ]


def test_an_offer_can_be_changed_until_its_bidding_opens(bidding):
    bidding.drop("less.csv", offer(80))
    assert bidding.take("same.csv", offer(80), now=OFFERING)["state"] == "duplicate"
    bidding.drop("b.csv", table(bid(mw=81)))
    assert "is fixed since" in bidding.take("more.csv", offer(90), now=BIDDING, status=1)["reason"]
    assert [path.name[-9:] for path in bidding.sent("publication/*")] == ["s1_v1.csv", "s1_v2.csv"]
    assert "exceed the ATC of 80 MW" in last_text(bidding, RECEIPTS)


def test_an_offer_opens_no_auction_whose_bidding_would_be_over(site):
    assert "late" in site.take("first.csv", offer(), now=CLOSED, status=1)["reason"]
    site.take("both.csv", offer(hours=range(1, 10)))
    assert site.column("capacity auctions", "session") == [2]
    assert "capacity-offer-late" in site.open_alerts()


def test_each_bad_bid_is_refused_whole_with_its_reason_and_the_rest_stand(bidding):
    faults = {
        "is not a whole number": {"mw": "1.5"},
        "0 is not between 1": {"mw": 0},
        "101 MW in hour 1 exceed the ATC of 100 MW": {"mw": 101},
        "0.00 is not between 0.01": {"price": "0.00"},
        "more than 2 decimals": {"price": "1.005"},
        "price_eur: it is empty": {"price": ""},
        "RO-HU is not one of": {"direction": "RO-HU"},
        "26 is not between": {"hour": 26},
        "it has hour 2 twice": {"hour": 2},
    }
    rows = [bid(f"X{n}", **fault) for n, fault in enumerate(faults.values())]
    rows += [bid(f"X{n}", hour=2) for n in range(len(faults))]
    rows += [bid(f"G{n}") for n in range(11)] + [bid("IN", direction="RS-RO"), bid("LATER", hour=6)]
    assert bidding.take("bids.csv", table(*rows))["state"] == "accepted"

    assert standing(bidding) == [*(f"G{n}" for n in range(10)), "IN"]
    receipt = last_text(bidding, RECEIPTS)
    refusals = sorted(line for line in receipt.splitlines() if "is refused" in line)
    causes = ["only 10 bids", "no capacity is offered", *faults]
    assert [c for c, line in zip(causes, refusals, strict=True) if c not in line] == []
    assert "Timestamp: 2026-10-24T18:10:00Z" in receipt


@pytest.mark.parametrize(
    ("now", "cause"), [("2026-10-24T19:59:59+02:00", "opens only at"), (CLOSED, "closed at")]
)
def test_outside_the_window_each_bidder_is_refused_and_hears_only_of_its_own(bidding, now, cause):
    bidding.take("bids.csv", table(bid(), bid("SECRET", participant="P02")), now=now, status=1)
    assert cause in last_text(bidding, RECEIPTS)
    assert "SECRET" not in last_text(bidding, RECEIPTS)
    assert standing(bidding) == []


def test_a_repeated_file_keeps_its_place_in_time_and_a_changed_one_loses_it(bidding):
    first = table(bid(mw=60), bid(mw=60, hour=2))
    bidding.drop("1.csv", first)
    bidding.drop("2.csv", table(bid(mw=60, participant="P02"), bid("IN", direction="RS-RO")))
    assert bidding.take("3.csv", first.replace(",", ";"))["state"] == "duplicate"
    bidding.drop("4.csv", table(bid(mw=61)))
    assert bidding.take("5.csv", first)["state"] == "accepted"
    bidding.run(CLOSED)
    assert results(bidding, "direction", "hour", "participant", "allocated_mw", "price_eur") == [
        ("RO-RS", 1, "P01", "40", "2.00"),
        ("RO-RS", 1, "P02", "60", "2.00"),
        ("RO-RS", 2, "P01", "60", "0.00"),
        ("RS-RO", 1, "P01", "10", "0.00"),
    ]


def test_a_cim_document_is_judged_series_by_series_and_answered_bid_by_bid(bidding, shared):
    document = bid_document(
        bid_series("HIGH", [70, 0, 0, 5, 0], "9.50"),
        bid_series("CUT", [50, 0, 0, 0, 0]),
        bid_series("LOST", [50, 0, 0, 0, 0], "1"),
        bid_series("BLOCK", [1] * 5, block="A01"),
        bid_series("WHOLE", [1] * 5, divisible="A02"),
        bid_series("HALF", ["1.5"] * 5),
        bid_series("FINE", [1] * 5, "1.001"),
        bid_series("HOME", [1] * 5, to=ROMANIA),
        revision=2,
    )
    official.assert_valid(shared, document.encode())
    bidding.take("bid.xml", document)
    assert last_text(bidding, RECEIPTS).count("is refused") == 5
    bidding.decide("capacity", "withdraw-bids", "P01", DAY, 1, "RO-RS")
    bidding.drop("1.xml", bid_document(bid_series("OLD", [1] * 5)))
    bidding.take("2.xml", document, status=1)
    assert "stale" in bidding.column("messages", "reason", name="1.xml")[0]

    bidding.run(CLOSED)
    official.assert_valid(shared, bidding.sent("participants/P01/allocation_*")[0].read_bytes())
    assert [
        (
            series.findtext("bid_Original_MarketDocument.bid_TimeSeries.mRID"),
            [int(mw.text) for mw in series.iter("quantity")],
            series.findtext("Period/Point/amount_Price.amount"),
            series.findtext("Reason/code"),
        )
        for series in bidding.xml("participants/P01/allocation_*").iter("TimeSeries")
    ] == [
        ("HIGH", [70, 0, 0, 5, 0], "2.00", "A73"),
        ("CUT", [30, 0, 0, 0, 0], "2.00", "A72"),
        ("LOST", [0, 0, 0, 0, 0], "2.00", "B09"),
    ]


def test_a_party_can_bring_only_its_own_bids_and_no_offer(bidding):
    add_source(bidding, "P01")
    (bidding.folder / "P01/1").write_text(table(bid(), bid(participant="P02")))
    (bidding.folder / "P01/2").write_text(bid_document(bid_series("A", [1] * 5), bidder=P02))
    assert sent_by(bidding, "P01", offer(hours=[6]), status=1)["state"] == "rejected"
    assert (standing(bidding), bidding.sent("participants/P02/*")) == ([], [])
    assert len(bidding.sent("participants/P01/*")) == 3
    assert sent_by(bidding, "P01", table(bid()))["state"] == "accepted"


def test_other_systems_documents_keep_their_figures_and_change_nothing(site, shared):
    samples = shared / "samples/tso"
    names = "kind", "id", "version", "series", "points", "total"
    for row, _ in samples_of(shared, "tso"):
        if row["kind"] in ("bid", "allocation", "schedule"):
            found = json.loads(site("inspect", samples / row["file"], "--json").out)
            assert [str(found[name]) for name in names] == [row[name] for name in names]
    site.drop("1.xml", (samples / "cim_total_allocation_v70.xml").read_bytes())
    site.drop("2.xml", (samples / "cim_reserve_bid_v71.xml").read_bytes())
    transfer = '<RightsDocument><RightsTimeSeries><TransfereeParty v="X"/></RightsTimeSeries>'
    assert "transferred" in site.take("3.xml", f"{transfer}</RightsDocument>", status=1)["reason"]
    assert site.column("messages", "state", direction="in")[-3:-1] == ["accepted", "rejected"]
    assert site.sent("participants/**/*") == []


def test_a_bidder_needs_the_market_and_if_the_site_asks_the_form_of_annex_2(bidding):
    with bidding.settings() as settings:
        settings["capacity"]["registration_required"] = True
    bidding.drop("p.csv", table(participant("P02", valid_from="2026-10-01", markets="intraday")))
    bids = table(bid(), bid(participant="P02"))
    reason = bidding.take("bids.csv", bids, status=1)["reason"]
    assert "the registration form of P01 has not been received" in reason
    assert "P02 is not registered for the capacity market" in reason

    form = table(registration())
    bidding.drop("registration.csv", form)
    bidding.drop("bids.csv", bids)
    assert bidding.take("same.csv", form)["state"] == "duplicate"
    assert standing(bidding) == ["A"]
    assert "A0000001B.RO" in mails_to(bidding, "P01")[0]


def test_a_form_that_has_waited_does_not_undo_one_that_a_later_file_repeats(site):
    site.take("a.csv", table(registration(bank="Right")))
    waiting = site.take("b.csv", table(registration(bank="Wrong"), registration("P07")))
    assert "no participant P07" in waiting["reason"]
    site.take("c.csv", table(registration(bank="Right"), registration("P02")))
    site.take("p.csv", table(participant() | {"participant": "P07"}))
    banks = {row["participant"]: row["bank"] for row in site.rows("capacity registrations")}
    assert banks == {"P01": "Right", "P02": "x", "P07": "x"}
    assert len(mails_to(site, "P01")) == 1
