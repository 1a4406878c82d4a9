import io
from datetime import datetime
from decimal import Decimal

from openpyxl import load_workbook

from gateway.app import Gateway
from gateway.formats import pdf
from tests.efactura_rules import broken_rules
from tests.pdfs import is_validly_signed, text_of
from tests.settlement.monthly.months import (
    FIRST_DAY,
    alert,
    attachments,
    lines,
    mails,
    standing,
    ubl,
)
from tests.sites import MASTER_DATA, participant, table, trades

MONDAY = "2026-11-02T08:00+02:00"


def numbered(site):
    return [
        (row["number"], row["participant"], row["payable"]) for row in site.rows("month invoices")
    ]


def declare_the_last_day_empty(site):
    site.run("2026-11-01T08:00+02:00")
    site.decide("intraday", "no-trades", "2026-10-31")


def test_a_month_with_a_missing_day_stays_open_and_an_alert_names_that_day(traded):
    assert standing(traded, "P02")["our_energy"] == "2904.00"
    assert "2026-10-31" in traded("month", "preview", "2026-10").out.splitlines()[-1]
    assert "like 2026-10" in traded("month", "preview", "0001-01").err

    traded.run(MONDAY)
    assert "no notes: 2026-10-31." in alert(traded, "month-blocked")
    assert traded.due("the close of 2026-10") == "2026-11-04T21:59:59Z"
    assert traded.sent("efactura/*") == []

    traded.decide("intraday", "no-trades", "2026-10-31")
    traded.run()
    assert "month-blocked" not in traded.open_alerts()
    assert len(traded.sent("efactura/*")) == 5


def test_a_complete_month_waits_for_the_first_banking_day(traded):
    declare_the_last_day_empty(traded)
    traded.run("2026-11-01T23:59+02:00")
    assert standing(traded, "P02")["state"] == "open"
    traded.run("2026-11-02T00:00+02:00")
    assert standing(traded, "P02")["state"] == "unpaid"


def test_each_participant_is_invoiced_what_its_notes_say_with_the_months_last_date(closed):
    assert numbered(closed) == [
        ("PI-000001", "P01", "5000.00"),
        ("PI-000002", "P02", "2904.00"),
        ("PI-000003", "P02", "121.00"),
        ("PI-000004", "P06", "0.00"),
        ("PI-000005", "P06", "36.30"),
    ]
    energy = ubl(closed, "PI-000002")
    assert energy.findtext("IssueDate") == "2026-10-31"
    assert lines(energy) == [("4.000", "2400.00", "S"), ("1.000", "0.00", "S")]
    assert lines(ubl(closed, "PI-000001")) == [("10.000", "5000.00", "AE")]
    assert lines(ubl(closed, "PI-000005")) == [("1.000", "30.00", "S")]

    closed.run("2026-11-03T08:00+02:00")
    assert len(closed.sent("efactura/*")) == 5
    assert {"done-late", "deadline-missed", "regularisation-waiting"}.isdisjoint(
        closed.open_alerts()
    )


def test_an_invoice_is_mailed_signed_and_with_the_summary(closed):
    (mail,) = mails(closed, "PI-000002")
    files = attachments(mail)
    assert mail["To"] == "p02@example.test"
    assert list(files) == [
        "invoice_2026-10-31_P02_PI-000002_v1.pdf",
        "monthly-summary_2026-10-31_P02_v1.pdf",
        "monthly-summary_2026-10-31_P02_v1.xlsx",
    ]
    invoice = next(iter(files.values()))
    assert is_validly_signed(invoice)
    assert "Țesătoria Șantier & Fiii 2 SRL" in text_of(invoice)
    assert "2.904,00" in text_of(invoice)


def test_the_worked_example_gives_equal_amounts_to_regularise_once_it_is_paid(paid):
    row = standing(paid, "P02")
    assert (row["collected"], row["paid_out"]) == ("84.70", "2096.00")
    assert (row["vr1"], row["vr2"], row["unpaid"]) == ("2940.30", "2940.30", None)

    first, final = paid.sent("participants/P02/monthly-summary*.pdf")
    assert "regularisation waits" in text_of(first.read_bytes())
    assert text_of(final.read_bytes()).count("2.940,30") == 3


def test_days_that_stay_unpaid_hold_the_regularisation_and_are_named(closed):
    closed.run("2026-11-18T08:00+02:00")
    assert "P02 for 2026-10 waits, because these days are not paid: 2026-10-29, 2026-10-30." in (
        alert(closed, "regularisation-waiting")
    )
    assert closed.rows("month regularisations") == []


def test_the_last_cet_hour_of_a_month_counts_in_the_next_romanian_month(site):
    def last_hours(day, offset, next_day):
        return {"start": f"{day}T22:00{offset}", "end": f"{next_day}T00:00{offset}"}

    september = ("P01", "P06", "3", "100.00", last_hours("2026-09-30", "+02:00", "2026-10-01"))
    october = ("P01", "P06", "5", "200.00", last_hours("2026-10-31", "+01:00", "2026-11-01"))
    site.drop("september.csv", trades(september))
    site.take("october.csv", trades(october), now=MONDAY)

    book = load_workbook(io.BytesIO(site("month", "summary", "2026-10", "P01").raw))
    rows = [[cell for cell in row if cell is not None] for row in book.active.values]
    # Half of each trade: 3 MWh at 100.00 and 5 MWh at 200.00.
    assert [row[1:] for row in rows if row and "Vânz" in str(row[0])][-1] == [8, 1300]


def test_a_correction_that_takes_a_last_hour_away_corrects_the_next_months_summary(site):
    last_hour = {"start": "2026-09-30T23:00+02:00", "end": "2026-10-01T00:00+02:00"}
    site.drop("september.csv", trades(("P01", None, "3", "100.00", last_hour)))
    for day in range(1, 32):
        site.drop(f"{day}.csv", trades(("P03", None, "1", "0.00"), day=f"2026-10-{day:02}"))
    site.run(MONDAY)
    site.decide("intraday", "no-trades", "2026-09-30", "--correction")
    site.run()

    first, second = site.sent("participants/P01/monthly-summary_2026-10-31*.pdf")
    assert "300,00" in text_of(first.read_bytes())
    assert "300,00" not in text_of(second.read_bytes())


def test_one_whom_a_correction_brings_in_is_billed_that_day_and_has_time_for_its_own(closed):
    theirs = ("P03", "P01", "10", "500.00"), ("P01", "P03", "4", "600.00")
    closed.take("2.csv", trades(*theirs, day="2026-10-29", version=2), now="2026-11-16T08:00+02:00")
    (invoice,) = closed.rows("month invoices", participant="P03")
    assert invoice["dated"] == "2026-11-16"
    assert "P03" not in alert(closed, "invoice-missing") + alert(closed, "regularisation-waiting")

    closed.decide("intraday", "no-trades", "2026-10-29", "--correction")
    closed.run()
    assert sum(Decimal(row[2]) for row in numbered(closed) if row[1] in ("P01", "P03")) == 0

    closed.take("4.csv", trades(*theirs, day="2026-10-29", version=4))
    (awaited,) = closed.rows("obligations", counterparty="P03", awaited=True)
    assert (awaited["state"], awaited["due"]) == ("open", "2026-11-19T21:59:59Z")


def test_every_vat_status_and_kind_of_address_passes_the_official_rules(site, shared):
    bucharest = {"address": "Calea Victoriei 1, sector 1", "city": "București", "county": "B"}
    swiss = {"vat_status": "non-eu", "tax_id": "CHE-100.155.212", "country": "CH", "county": ""}
    site.drop("more.csv", table(participant("P03", **bucharest), participant("P06", **swiss)))
    codes = "P01", "P02", "P03", "P04", "P05", "P06"
    deals = [
        (seller, buyer, "1.1", price)
        for seller, buyer in zip(codes, [*codes[1:], "P01"], strict=True)
        for price in ("0.05", "0.05", "0.05", "0.00", "-10.01")
    ]
    site.take("31.csv", trades(*deals, day="2026-10-31"), now=MONDAY)
    site.take("again.csv", trades(*deals[::5], day="2026-10-31", version=2))

    files = site.sent("efactura/*")
    assert broken_rules(shared, [file.read_bytes() for file in files]) == [[]] * 24
    # Each trade is worth 0.06, with 0.01 of VAT. Rounded once, VAT on 0.18 is 0.04.
    totals = {part.tag: part.text for part in ubl(site, "PI-000003").find("LegalMonetaryTotal")}
    assert totals["TaxInclusiveAmount"] == "0.22"
    assert (totals["PayableRoundingAmount"], totals["PayableAmount"]) == ("-0.01", "0.21")
    assert ubl(site, "PI-000005").findtext("AccountingCustomerParty//CityName") == "SECTOR1"


def test_a_correction_after_the_close_gives_documents_that_refer_to_the_first(closed, shared):
    before = {file: file.read_bytes() for file in closed.sent("efactura/*")}
    corrected = ("P02", "P01", "11", "500.00"), ("P01", "P02", "4", "550.00")
    closed.take(
        "29.csv", trades(*corrected, day="2026-10-29", version=2), now="2026-11-09T08:00+02:00"
    )

    assert numbered(closed)[5:] == [("PI-000006", "P01", "500.00"), ("PI-000007", "P02", "-242.00")]
    further, credit = ubl(closed, "PI-000006"), ubl(closed, "PI-000007")
    assert (further.tag, lines(further)) == ("Invoice", [("1.000", "500.00", "AE")])
    assert (credit.tag, credit.findtext(".//PayableAmount")) == ("CreditNote", "242.00")
    assert credit.findtext("IssueDate") == "2026-11-09"
    assert credit.findtext("BillingReference//ID") == "PI-000002"
    assert {file: file.read_bytes() for file in before} == before
    assert not any(broken_rules(shared, [f.read_bytes() for f in closed.sent("efactura/*11-09*")]))
    assert len(closed.sent("participants/P02/monthly-summary*_v2.*")) == 2
    assert closed.sent("participants/P06/monthly-summary*_v2.*") == []


def test_an_invoice_to_wrong_details_is_credited_and_issued_again(closed):
    assert (
        "Load the right ones"
        in closed.decide("month", "replace-invoice", "PI-000001", status=2).err
    )
    closed.take(
        "name.csv", table(participant("P01", name="Hidro Nou SRL", valid_from="2026-11-02"))
    )
    closed.decide("month", "replace-invoice", "pi-000001")
    closed.run()

    assert numbered(closed)[5:] == [
        ("PI-000006", "P01", "-5000.00"),
        ("PI-000007", "P01", "5000.00"),
    ]
    names = [
        ubl(closed, number).findtext(".//AccountingCustomerParty//RegistrationName")
        for number in ("PI-000006", "PI-000007")
    ]
    assert names == ["Hidro Exemplu 1 SRL", "Hidro Nou SRL"]


def test_an_unfit_address_holds_only_that_participants_invoices_and_takes_no_number(traded):
    mended = participant("P06", valid_from="2026-11-01")
    traded.take("county.csv", table(*(participant(c, county="") for c in ("P01", "P06")), mended))
    declare_the_last_day_empty(traded)
    assert standing(traded, "P06")["problems"] is None
    traded.run(MONDAY)
    assert "P01 for 2026-10 are held" in alert(traded, "invoices-held")
    assert "county" in standing(traded, "P01")["problems"]

    traded.take("mended.csv", table(participant("P01", valid_from="2026-11-02")))
    assert [row[:2] for row in numbered(traded)][::4] == [
        ("PI-000001", "P02"),
        ("PI-000005", "P01"),
    ]
    assert ubl(traded, "PI-000005").findtext("IssueDate") == "2026-10-31"
    assert "invoices-held" not in traded.open_alerts()


def test_a_crash_in_the_middle_of_a_large_close_skips_and_repeats_no_number(site):
    codes = [f"Q{number:02}" for number in range(4)]
    site.drop("many.csv", table(*(participant("P06") | {"participant": code} for code in codes)))
    deals = [("P01", code, "1", "100.00") for code in codes]
    site.take("31.csv", trades(*deals, day="2026-10-31"), now="2026-11-01T08:00+02:00")

    fatal = (
        "import os\nfrom gateway.formats import pdf\nreal = pdf.invoice\n"
        "from gateway.settlement.monthly import billing\nbilling._AT_A_TIME = 3\n"
        "pdf.invoice = lambda i, r: os.kill(os.getpid(), 9) if '4' in i.number else real(i, r)"
    )
    with site.spawn("run", "--once", "--now", MONDAY, prelude=fatal) as process:
        assert process.wait(timeout=120) == -9
    assert len(numbered(site)) == 2

    site.run(MONDAY)
    assert numbered(site) == [(f"PI-{n:06}", code, "100.00") for n, code in enumerate(codes, 1)]
    assert len(site.sent("efactura/*")) == len(mails(site, "The invoice PI-")) == 4


def test_a_live_site_holds_its_invoices_until_it_has_a_certificate(bare_site, monkeypatch):
    site, monday = bare_site, datetime.fromisoformat(MONDAY)
    monkeypatch.setattr(Gateway, "_clock", lambda _: monday)
    with site.settings() as settings:
        settings["site"]["rehearsal"] = False
        settings["operator"]["eic"] = "99XBUYER-------W"
    for name in MASTER_DATA:
        site.drop(name)
    site.drop("31.csv", trades(*FIRST_DAY, day="2026-10-31"))
    assert site("run", "--once").status == 0
    assert "no certificate" in alert(site, "invoices-held")
    assert (numbered(site), len(site.sent("bank/*"))) == ([], 1)

    (site.folder / "signing.p12").write_bytes(pdf.self_signed("OPCOM", monday))
    with site.settings() as settings:
        settings["signing"] = {"certificate": "signing.p12"}
    assert site("run", "--once").status == 0
    assert sum(Decimal(row[2]) for row in numbered(site)) == Decimal("7904.00")
    assert "invoices-held" not in site.open_alerts()
