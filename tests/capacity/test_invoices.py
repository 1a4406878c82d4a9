from datetime import datetime

import pytest

from tests import banks, efactura_rules
from tests.capacity.border import (
    BIDDING,
    BUYER,
    CUT_OFF,
    DAY,
    EURO_ACCOUNT,
    MONTH_END,
    bid,
    curtailment,
    in_euros,
    mails_to,
    offer,
)
from tests.sites import MASTER_DATA, copy_of, participant, payment, table
from tests.stores import query_plans

RATES = banks.rates({"2026-10-30": "5.1000"})
NUMBER = "CAP-2026-000001"
MONDAY = "2026-11-02T09:00+02:00"


@pytest.fixture(scope="module")
def invoiced_site(cleared_site, tmp_path_factory):
    site = copy_of(cleared_site, tmp_path_factory.mktemp("invoiced"))
    site.run(CUT_OFF)
    site.drop("offer.csv", offer(hours=[13], day="2026-11-10"))
    site.drop("offer-2.csv", offer(hours=[13], day="2026-12-10"))
    site.take("rates.xml", RATES, now=MONTH_END)
    return site


@pytest.fixture
def invoiced(invoiced_site, tmp_path):
    """P01 owes 145.20 EUR and P02 96.80, by Monday 9 November."""
    return copy_of(invoiced_site, tmp_path)


def credit(day, amount, text=NUMBER):
    return in_euros(banks.statement(day, banks.entry(amount, text=text)))


def first_invoice(site, *names):
    return tuple(site.rows("capacity invoices")[0][name] for name in names)


def test_foreigners_are_charged_no_vat_and_one_that_waits_leaves_no_gap(bidding, shared):
    serbian = {"vat_status": "non-eu", "tax_id": "100000001", "country": "RS", "county": ""}
    bidding.drop("p.csv", table(participant("P06", valid_from="2026-10-01", **serbian)))
    bids = [bid(mw=40, participant=code) for code in ("P05", "P06", "P01")]
    bidding.take("bids.csv", table(*bids, bid(hour=2, participant="P02")))
    bidding.run(MONTH_END)
    assert "capacity-invoice-waits" in bidding.open_alerts()
    bidding.take("rates.xml", RATES)

    assert [
        (i["number"], i["participant"], i["total"]) for i in bidding.rows("capacity invoices")
    ] == [
        ("CAP-2026-000001", "P05", "80.00"),
        ("CAP-2026-000002", "P06", "80.00"),
        ("CAP-2026-000003", "P01", "48.40"),
    ]
    assert "capacity-invoice-waits" not in bidding.open_alerts()
    files = [path.read_bytes() for path in bidding.sent("efactura/*")]
    assert efactura_rules.broken_rules(shared, files) == [[], [], []]
    roots = (bidding.xml(f"efactura/*{code}*") for code in ("P01", "P05", "P06"))
    assert [root.findtext(".//TaxCategory/ID") for root in roots] == ["S", "AE", "O"]


def test_a_debtor_is_excluded_until_it_pays_and_then_owes_interest(invoiced):
    site, bids = invoiced, table(bid(day="2026-11-10", hour=13))
    site.run("2026-11-09T23:00+01:00")
    assert site.rows("capacity bans") == []
    refused = site.take("bids.csv", bids, now="2026-11-10T08:00+01:00", status=1)
    assert "P01 is excluded since 2026-11-10" in refused["reason"]

    # 145.20 × 8.5% × 20 / 365 = 0.676
    site.take("paid.xml", credit("2026-11-29", "145.20"), now="2026-12-02T09:00+02:00")
    assert first_invoice(site, "state", "paid_on", "interest") == ("paid", "2026-11-29", "0.68")
    assert f"quoting {NUMBER}-INT" in mails_to(site, "P01")[-1]
    assert site.column("capacity bans", "ends") == ["2026-12-02", "2026-12-10"]

    debtor = table(bid(day="2026-12-10", hour=13, participant="P02"))
    assert site.take("b.csv", debtor, now="2026-12-10T08:00+01:00")["state"] == "accepted"
    assert "capacity-interest-overdue" in site.open_alerts()
    site.take("interest.xml", credit("2026-12-09", "0.68", f"{NUMBER}-INT"))
    assert site.column("capacity invoices", "interest_paid_on") == ["2026-12-09", None]
    assert [code for code in site.open_alerts() if "overdue" in code] == [
        "capacity-invoice-overdue"
    ]


def test_payment_on_the_due_date_costs_nothing_however_late_its_statement(invoiced):
    invoiced.drop("bids.csv", table(bid(day="2026-11-10", hour=13)))
    invoiced.take("a.xml", credit("2026-11-09", "145.20"), now="2026-11-10T08:00+01:00")
    assert first_invoice(invoiced, "state", "interest") == ("paid", "0.00")
    assert invoiced.column("capacity bans", "participant") == ["P02"]
    assert invoiced.column("capacity bids 2026-11-10", "state") == ["standing"]


def test_a_short_payment_leaves_the_invoice_open_until_the_rest_is_assigned(invoiced):
    invoiced.take("1.xml", credit("2026-11-03", "130.20"), now="2026-11-04T09:00+02:00")
    said = invoiced.decide("bank", "assign", 1, NUMBER, "--difference", "owed").out
    assert "15.00 is still awaited" in " ".join(said.split())
    invoiced.take("2.xml", credit("2026-11-04", "15.00"), now="2026-11-05T09:00+02:00")
    assert first_invoice(invoiced, "state") == ("open",)
    invoiced.decide("bank", "assign", 2, NUMBER)
    invoiced.run()
    assert first_invoice(invoiced, "state", "paid_on") == ("paid", "2026-11-04")


def test_lei_on_the_offices_account_pay_nothing_of_the_operators(invoiced):
    with invoiced.settings() as settings:
        settings["allocation_office"] = {"iban": EURO_ACCOUNT, "bic": "AAAAROBU"}
    invoiced.take("list.csv", table(payment("DEBIT-1", date="2026-11-04")), now=MONDAY)
    lei = banks.statement("2026-11-04", banks.entry("100.00", "DEBIT-1"), iban=EURO_ACCOUNT)
    back = banks.entry("-145.20", text=NUMBER, reversal=True), banks.entry("-15.00")
    invoiced.drop("1.xml", in_euros(banks.statement("2026-11-03", *back, iban=EURO_ACCOUNT)))
    invoiced.take("2.xml", lei, now="2026-11-05T09:00+02:00")
    assert invoiced.column("payments", "state") == ["issued"]
    assert invoiced.column("bank entries", "amount") == ["-145.20"]


def test_a_live_site_holds_invoices_without_the_offices_account(bare_site, monkeypatch):
    site = bare_site
    with site.settings() as settings:
        settings["site"]["rehearsal"] = False
        settings["operator"]["eic"] = BUYER

    def run(now):
        monkeypatch.setattr("gateway.app.Gateway._clock", lambda _: datetime.fromisoformat(now))
        assert site("run", "--once").status == 0

    for name in MASTER_DATA:
        site.drop(name)
    site.drop("offer.csv", offer())
    site.drop("bids.csv", table(bid(mw=60), bid("B", mw=60)))
    run(BIDDING)
    run(MONTH_END)
    (text,) = site.column("alerts", "text", code="capacity-invoice-waits")
    assert "no iban under [allocation_office]" in text
    assert (site.rows("capacity invoices"), site.sent("efactura/*")) == ([], [])

    site.decide("capacity", "cancel", DAY, 1)
    run(MONTH_END)
    assert "capacity-invoice-waits" not in site.open_alerts()
    assert site.column("obligations", "state", counterparty="P01") == ["waived"]


def test_an_invoiced_month_can_no_longer_change(invoiced):
    assert "invoiced already" in invoiced.take("c.csv", curtailment(0, 0), status=1)["reason"]
    invoiced.decide("capacity", "cancel", "2026-10-25", 1, status=2)


def test_an_idle_pass_reads_through_none_of_the_auctions_tables(invoiced):
    with query_plans(invoiced, matching="capacity_") as plans:
        invoiced.run()
    assert {step.split()[0] for *_, plan in plans for step in plan} == {"SEARCH"}
