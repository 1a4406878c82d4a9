from datetime import date, datetime

import pytest

from gateway.calendar import BankingCalendar
from gateway.formats import pdf
from gateway.settlement.monthly.settings import MonthSettings
from gateway.settlement.monthly.timetable import Timetable
from tests.banks import entry, returns, statement, status_report
from tests.pdfs import is_validly_signed, text_of
from tests.settlement.monthly.months import (
    FIRST_DAY,
    alert,
    attachments,
    balances,
    mails,
    standing,
    their_invoice,
)
from tests.sites import participant, table, trades

DEBIT, ORDER = "D-202610R1-P02-1-1", "O-202610R1-P02-1-1"


def payments(site, period="2026-10R1", participant="P02"):
    rows = site.rows("payments", period=period, participant=participant)
    return [(row["type"], row["amount"], row["date"], row["state"]) for row in rows]


def book(site, day, *entries, opening="504.00", kind="camt.054"):
    """The bank's word on that very day."""
    content = statement(day, *entries, opening=opening, kind=kind, at="11:00")
    site.take(f"{kind}-{day}.xml", content, now=f"{day}T12:00+02:00")


@pytest.mark.parametrize(
    ("month", "closed", "day"),
    [
        (date(2026, 10, 1), (), date(2026, 11, 18)),
        (date(2026, 6, 1), (), date(2026, 7, 22)),  # The 15th is itself a Wednesday.
        (date(2026, 11, 1), (), date(2026, 12, 16)),
        (date(2026, 11, 1), (date(2026, 12, 16),), date(2026, 12, 17)),
    ],
)
def test_a_regularisation_debit_goes_on_the_first_wednesday_after_the_15th(month, closed, day):
    assert Timetable(MonthSettings(), BankingCalendar(frozenset(closed))).debit_day(month) == day


def test_by_debit_the_amount_is_collected_and_paid_back_on_the_day_that_it_is_booked(paid):
    paid.run("2026-11-17T23:00+02:00")
    assert payments(paid) == []
    paid.run("2026-11-18T08:00+02:00")
    assert payments(paid) == [("debit", "2940.30", "2026-11-19", "issued")]

    book(paid, "2026-11-19", entry("2940.30", DEBIT))
    assert payments(paid)[1] == ("order", "2940.30", "2026-11-19", "issued")
    assert standing(paid, "P02")["state"] == "under-way"

    book(paid, "2026-11-20", entry("-2940.30", ORDER))
    assert standing(paid, "P02")["state"] == "done"
    assert not [account for account in balances(paid) if "P02" in account]


def test_a_refused_regularisation_debit_is_called_from_the_guarantee_and_then_paid_back(debited):
    debited.take(
        "no.xml", status_report(None, None, {DEBIT: "RJCT AM04"}), now="2026-11-19T09:00+02:00"
    )
    debited.run("2026-11-20T10:00+02:00")
    debited.decide("approve", *debited.column("deliveries", "id", state="held"))
    debited.run()
    (call,) = debited.sent("bank/*.pdf")
    assert "regularizarea lunii 10.2026" in text_of(call.read_bytes())
    assert [row[0] for row in payments(debited)] == ["debit", "guarantee-call"]

    book(debited, "2026-11-23", entry("2940.30", text="SGB-2 G-202610R1-P02-1-1"))
    assert payments(debited)[1:] == [
        ("guarantee-call", "2940.30", "2026-11-23", "settled"),
        ("order", "2940.30", "2026-11-23", "issued"),
    ]


def test_a_debit_that_comes_back_before_it_is_repaid_is_not_sent_again(debited):
    friday = statement("2026-11-20", entry("2940.30", DEBIT), opening="504.00")
    debited.take("friday.xml", friday, now="2026-11-21T08:00+02:00")
    debited.take("back.xml", returns(DEBIT, "2940.30", "AM04"), now="2026-11-23T08:00+02:00")
    assert [row[3] for row in payments(debited) if row[3] != "cancelled"] == ["returned"]

    debited.run("2026-11-24T10:00+02:00")
    assert payments(debited)[-1][:2] == ("guarantee-call", "2940.30")
    assert "the order for" not in alert(debited, "deadline-missed")


def test_a_request_that_cannot_be_printed_holds_up_no_debit(paid):
    (paid.folder / "mappings").mkdir(exist_ok=True)
    (paid.folder / "mappings/compensation-request.typ").write_text("#panic()")
    paid.run("2026-11-18T08:00+02:00", status=1)
    assert "request compensations" in alert(paid, "duty-failed")
    assert payments(paid) == [("debit", "2940.30", "2026-11-19", "issued")]


def test_the_refund_of_an_excess_neither_hastens_the_order_nor_upsets_the_journal(paid):
    book(paid, "2026-11-06", entry("40.00", text="T-202610R1-P06-1-1"), kind="camt.052")
    (line,) = paid.column("bank entries", "id")
    paid.decide("bank", "assign", line, "T-202610R1-P06-1-1", "--difference", "owed")
    paid.run()
    assert [row[1] for row in payments(paid, participant="P06") if row[0] == "order"] == ["3.70"]

    paid.run("2026-11-09T08:00+02:00")
    refund, order = (f"O-202610R1-P06-1-{attempt}" for attempt in (1, 2))
    book(paid, "2026-11-09", entry("-3.70", refund), entry("-36.30", order))
    assert standing(paid, "P06")["state"] == "done"
    assert not [account for account in balances(paid) if "P06" in account]


def test_by_orders_ours_goes_on_the_banking_day_after_theirs_and_is_reserved_meanwhile(paid):
    (mail,) = mails(paid, "regularisation of 2026-10")
    assert mail["To"] == "p06@example.test"
    assert "36.30 RON. Please transfer it by 2026-11-30" in mail.get_body().get_content()

    theirs = entry("36.30", text="regularizare T-202610R1-P06-1-1")
    book(paid, "2026-11-06", theirs, kind="camt.052")
    (funds,) = paid.rows("bank balance")
    assert (funds["regularisation"], funds["available"]) == ("36.30", "504.00")
    assert payments(paid, participant="P06") == []

    paid.run("2026-11-09T08:00+02:00")
    assert payments(paid, participant="P06") == [("order", "36.30", "2026-11-09", "issued")]
    book(paid, "2026-11-09", entry("-36.30", "O-202610R1-P06-1-1"))
    assert standing(paid, "P06")["state"] == "done"


def test_a_transfer_that_never_comes_is_an_alert(debited):
    debited.run("2026-12-01T08:00+02:00")
    late = alert(debited, "regularisation-late")
    assert "36.30 RON for the regularisation of 2026-10 from P06" in late


def test_by_compensation_a_signed_request_names_both_sides_invoices_and_is_confirmed(paid):
    assert mails(paid, "compensation request") == []
    paid.take("theirs.xml", their_invoice("HE-77", "RO99000018", ("Energie", "4", "2400.00")))

    (mail,) = mails(paid, "compensation request")
    (request,) = attachments(mail).values()
    assert (mail["To"], is_validly_signed(request)) == ("p01@example.test", True)
    for words in "HE-77", "PI-000001", "5.000,00 2.600,00 2.400,00":
        assert words in text_of(request)

    paid.run("2026-11-10T00:00+02:00")
    assert "from P01" in alert(paid, "compensation-late")
    paid.decide("month", "confirm", "2026-10", "P01")
    assert (standing(paid, "P01")["state"], alert(paid, "compensation-late")) == ("done", "")
    assert not [account for account in balances(paid) if "P01" in account]
    paid.decide("month", "confirm", "2026-10", "P01", status=2)


def test_a_foreign_participant_confirms_by_the_signed_form(paid):
    abroad = {"country": "AT", "county": "", "vat_status": "eu", "tax_id": "ATU99999993"}
    moved = table(participant("P01", valid_from="2026-11-01", **abroad))
    paid.take("moved.csv", moved, now="2026-11-05T08:00+02:00")
    assert "signed form" in paid.decide("month", "confirm", "2026-10", "P01", status=2).err

    now = datetime.fromisoformat(paid.now)
    (request,) = attachments(*mails(paid, "compensation request")).values()
    theirs = pdf.Signer.from_pkcs12(pdf.self_signed("Hidro GmbH", now), None)
    (paid.folder / "form.pdf").write_bytes(theirs.sign(request, reason="Confirmed", at=now))
    assert (
        "Hidro GmbH" in paid.decide("month", "confirm", "2026-10", "P01", "--file", "form.pdf").out
    )


def test_a_debit_that_comes_back_before_the_regularisation_holds_it(paid):
    paid.take("back.xml", returns("D-20261030-P02-1-1", "84.70", "MD01"))
    assert standing(paid, "P02")["state"] == "unpaid"
    paid.run("2026-11-18T08:00+02:00")
    assert payments(paid) == []
    assert "not paid: 2026-10-30." in alert(paid, "regularisation-waiting")


def test_a_correction_after_the_regularisation_settles_only_the_difference(debited):
    debited.decide("month", "confirm", "2026-10", "P01")
    book(debited, "2026-11-19", entry("2940.30", DEBIT))
    book(debited, "2026-11-20", entry("-2940.30", ORDER))

    # P02 bought 3 MWh, not 4: it gets 726.00 more, and P01 pays 600.00 more.
    less = trades(FIRST_DAY[0], ("P01", "P02", "3", "600.00"), day="2026-10-29", version=2)
    debited.take("29.csv", less, now="2026-11-23T08:00+02:00")
    book(debited, "2026-11-24", entry("600.00", "D-20261029-P01-2-1"), kind="camt.052")
    assert payments(debited, "2026-10R2") == [("debit", "726.00", "2026-11-25", "issued")]
    debited.decide("month", "confirm", "2026-10", "P01")
    book(
        debited,
        "2026-11-25",
        entry("-726.00", "O-20261029-P02-2-1"),
        entry("726.00", "D-202610R2-P02-1-1"),
    )
    book(debited, "2026-11-26", entry("-726.00", "O-202610R2-P02-1-1"))

    rounds = [
        (r["participant"], r["amount"], r["state"]) for r in debited.rows("month regularisations")
    ]
    assert sorted(rounds) == [
        ("P01", "1800.00", "done"),
        ("P01", "2400.00", "replaced"),
        ("P02", "-726.00", "done"),
        ("P02", "2940.30", "done"),
        ("P06", "36.30", "under-way"),
    ]
    assert balances(debited) == {
        "4111 P06": "36.30",
        "401 P06": "-36.30",
        "5121": "378.00",
        "607": "6800.00",
        "707": "-6800.00",
        "628": "130.00",
        "704": "-130.00",
        "4426": "27.30",
        "4427": "-405.30",
    }
