from tests.parties.sources import add_source
from tests.settlement.monthly.months import alert, their_invoice
from tests.sites import trades

P02 = "RO99000026"
ENERGY = ("Energie electrică", "10", "5000.00"), ("Livrare gratuită", "2", "0.00")
SERVICE = "Prestare de servicii", "1", "30.00"


def awaited(site):
    rows = site.rows("obligations", awaited=True, state="open", counterparty="P02")
    return {row["text"]: row["due"] for row in rows}


def test_invoices_are_awaited_by_the_third_banking_day_and_met_by_e_factura(closed):
    assert awaited(closed) == {
        "the energy invoice for 2026-10": "2026-11-04T21:59:59Z",
        "the service invoice for 2026-10": "2026-11-04T21:59:59Z",
    }
    closed.take("energy.xml", their_invoice("F 1", P02, *ENERGY))
    closed.run("2026-11-05T08:00+02:00")
    assert "the service invoice for 2026-10 from P02" in alert(closed, "invoice-missing")

    closed.take(
        "service.xml", their_invoice("F 2", "99000026", SERVICE, vat="6.30", dated="2026-11-05")
    )
    assert awaited(closed) == {}
    assert closed.column("month invoices --received", "differences") == [None, None]
    assert closed.sent("efactura/*F*") == []


def test_each_difference_is_named_until_a_further_invoice_mends_it(closed):
    closed.take("wrong.xml", their_invoice("F1", P02, ("Energie", "10", "4900.00"), vat="1029.00"))
    assert (
        "the quantity of energy is 10.000 MWh, not 12.000; the value of energy is 4900.00 RON, not "
        "5000.00; the VAT is 1029.00 RON, not 0.00; the total is 5929.00 RON, not 5000.00."
    ) in alert(closed, "invoice-differs")

    closed.take("more.xml", their_invoice("F2", P02, ("Energie", "2", "100.00"), vat="-1029.00"))
    assert "invoice-differs" not in closed.open_alerts()


def test_an_early_invoice_is_checked_at_the_close_and_again_after_a_correction(traded):
    traded.take("both.xml", their_invoice("F1", P02, *ENERGY, SERVICE, vat="6.30"))
    traded.take(
        "31.csv", trades(("P01", "P06", "1", "1.00"), day="2026-10-31"), now="2026-11-02T08:00Z"
    )
    assert (awaited(traded), alert(traded, "invoice-differs")) == ({}, "")

    traded.take("29.csv", trades(("P02", "P01", "10", "501.00"), day="2026-10-29", version=2))
    assert "the value of energy is 5000.00 RON, not 5010.00" in alert(traded, "invoice-differs")


def test_staff_enter_a_copy_whose_original_is_then_awaited_by_the_tenth(closed):
    typed = "month", "enter-invoice", "2026-10", "p02", "f-7", "--subject", "service", "--mwh", "1"
    assert (
        "the VAT is 6.03 RON, not 6.30" in closed.decide(*typed, "--net", "30", "--vat", "6.03").out
    )
    closed.decide(*typed[:6], "energy", *typed[7:], "--net", "30", "--vat", "0")
    assert "the service invoice for 2026-10" in awaited(closed)
    assert "agrees" in closed.decide(*typed, "--net", "30", "--vat", "6.30").out
    assert closed.decide(*typed, "--net", "30.001", "--vat", "NaN", status=2)
    assert awaited(closed)["the original of invoice F-7"] == "2026-11-10T21:59:59Z"

    closed.decide("month", "original", "P02", "F-7")
    assert list(awaited(closed)) == ["the energy invoice for 2026-10"]
    assert "invoice-differs" not in closed.open_alerts()


def test_an_invoice_that_is_not_ours_to_pay_or_has_changed_is_rejected(closed):
    add_source(closed, "P01")
    closed.take("1.xml", their_invoice("F1", P02, *ENERGY))
    (closed.folder / "P01/2.xml").write_text(their_invoice("F2", P02, SERVICE))
    closed.drop("3.xml", their_invoice("F1", P02, *ENERGY) + "\n")
    closed.drop("4.xml", their_invoice("F1", P02, SERVICE))
    closed.drop("5.xml", their_invoice("F5", "RO1234565", SERVICE))
    closed.drop("6.xml", their_invoice("F6", P02, SERVICE, buyer="RO99000018"))
    closed.drop("7.xml", their_invoice("F7", P02, SERVICE, dated="0001-01-01"))
    closed.drop("8.xml", their_invoice("F1", P02, SERVICE, dated="2027-01-31"))
    closed.run(status=1)

    reasons = {row["name"]: row["reason"] for row in closed.rows("messages", direction="in")}
    assert "can send only its own invoices" in reasons["2.xml"]
    assert "is a duplicate" in reasons["3.xml"]
    assert "conflict" in reasons["4.xml"]
    assert "the tax id of no participant" in reasons["5.xml"]
    assert "addressed to RO99000018" in reasons["6.xml"]
    assert "0001-01-01 cannot be right" in reasons["7.xml"]
    # Numbering may start again each year.
    assert closed.column("month invoices --received", "number") == ["F1", "F1"]
