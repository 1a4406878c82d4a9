import pytest

from tests.capacity.border import CLOSED, DAY, bid, mails_to, results
from tests.console.consoles import (
    add_users,
    one_of_each_shape,
    rows_of,
    served,
    watch_romanian,
    words,
)
from tests.sites import table


@pytest.fixture
def console(bidding):
    add_users(bidding)
    bidding.take("bids.csv", table(bid("SECRET", 77, "9.87", "P02")))
    with served(bidding) as console:
        yield console


def test_a_participant_types_its_bids_and_sees_nothing_of_anothers(console):
    hidro, form = console["hidro"], {"day": DAY, "direction": "RO-RS"}
    assert hidro.act("place-bids", bids="nonsense", **form).status_code == 422
    hidro.act("place-bids", bids="A 1-2 40 3,50\nB 1 500 1", participant="P02", **form)
    page = hidro.page("/capacity")
    *_, offered, bids = map(rows_of, page.xpath("//main//table"))
    assert [(row["Hour"], row["Price, EUR"]) for row in bids] == [("1", "3.50"), ("2", "3.50")]
    assert "Requested, MW" not in offered[0]
    assert "A+1+40+3.50" in page.xpath("//a[.='Bid']/@href")[0]
    assert "117 MW asked, 100 MW offered" in words(console["vera"].get("/capacity"))

    console.site.run(CLOSED)
    assert results(console.site, "participant", "allocated_mw", hour=1) == [
        ("P01", "23"),
        ("P02", "77"),
    ]
    assert [row["Allocated, MW"] for row in hidro.rows("/capacity/rights")] == ["40", "23"]
    seen = hidro.crawl(
        lambda path: path == "/" or path.startswith(("/capacity", "/events", "/mess"))
    )
    assert [p for p, a in seen.items() if any(s in a.text for s in ("SECRET", "9.87", "P02"))] == []


def test_every_decision_can_be_taken_here_and_every_page_is_in_romanian(console, monkeypatch):
    site, hidro, oana = console.site, console["hidro"], console["oana"]
    oana.act("enter-bids", participant="p01", day=DAY, direction="RO-RS", bids="A 1 5 1")
    hidro.act("withdraw-bids", day=DAY, session="1", direction="RO-RS")
    oana.act("move-auction", 1, bids_until="2026-10-24T20:50")
    oana.act("suspend-bidder", participant="P03")
    oana.act("remedy-suspension", 1, date="2026-10-23")
    oana.act("withdraw-bidder", participant="P04")
    oana.act("readmit-bidder", 2)
    texts = dict.fromkeys(
        ["contact_name", "contact_phone", "subject", "description", "evidence"], "x"
    )
    hidro.act("complain", contact_email="ana@example.test", **texts)
    oana.act("agree-complaint", "CC-00001")
    site.run("2026-10-24T20:50+02:00")
    assert results(site, "participant") == [("P02",)]
    assert site.column("capacity bans", "ends") == ["2026-10-30", "2026-10-24"]
    assert "CC-00001 is agreed" in mails_to(site, "P01")[-1]

    lacking, is_new = watch_romanian(monkeypatch), one_of_each_shape()
    oana.headers["Accept-Language"] = "ro"
    found = oana.crawl(lambda path: is_new(path) and (path == "/" or "/capacity" in path))
    assert ({answer.status_code for answer in found.values()}, lacking) == ({200}, set())
    oana.act("cancel-auction", 1)
    assert site.column("capacity auctions", "state") == ["cancelled"]
