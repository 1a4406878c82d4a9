import pytest

from tests.banks import entry, statement
from tests.parties.sources import add_source
from tests.settlement.monthly.months import FIRST_DAY, alert
from tests.sites import table, trades

NOTE = {
    "participant": "P02",
    "subject": "note",
    "delivery_day": "2026-10-29",
    "interval": 13,
    "dated": "2026-10-30",
    "element": "Preț",
    "reason": "Am cumpărat la 550, nu la 600",
    "value": "550.00",
}
CODE = "DS-20261102-001"


def about(subject, **more):
    return {
        "participant": "P02",
        "subject": subject,
        "element": "Valoare",
        "reason": "Greșit",
    } | more


def answers(site, participant="P02"):
    return [path.read_text() for path in site.sent(f"participants/{participant}/answer*")]


def states(site):
    return site.column("disputes list", "state")


def test_a_founded_dispute_is_answered_and_ends_with_the_corrected_note(closed):
    assert closed.take("dispute.csv", table(NOTE))["state"] == "accepted"
    assert closed.take("again.csv", table(NOTE))["state"] == "duplicate"
    assert closed.due("checking dispute") == "2026-11-04T21:59:59Z"
    assert closed.due("the correction, if") == "2026-11-05T21:59:59Z"
    assert CODE in alert(closed, "dispute-open")

    closed.decide("disputes", "accept", CODE.lower())
    closed.run("2026-11-06T08:00+02:00")
    assert "the correction, if dispute" in alert(closed, "deadline-missed")

    of_others = trades(*FIRST_DAY, ("P01", "P06", "1", "1.00"), day="2026-10-29", version=2)
    closed.take("others.csv", of_others)
    assert states(closed) == ["accepted"]

    corrected = trades(FIRST_DAY[0], ("P01", "P02", "4", "550.00"), day="2026-10-29", version=3)
    closed.take("29.csv", corrected)
    assert states(closed) == ["corrected"]
    assert [text.splitlines()[0].rpartition(" ")[2] for text in answers(closed)] == [
        "registered",
        "accepted",
        "corrected",
    ]
    assert "Am cumpărat la 550" in answers(closed)[0]
    assert alert(closed, "dispute-open") == alert(closed, "deadline-missed") == ""


def test_further_information_starts_our_time_again_and_its_lack_lets_us_reject(closed):
    closed.take("dispute.csv", table(NOTE))
    assert closed("disputes", "ask", CODE, "--question", "Care tranzacție?").status == 0
    closed.run("2026-11-06T08:00+02:00")
    assert "Care tranzacție?" in answers(closed)[-1]
    assert (alert(closed, "deadline-missed"), "P02" in alert(closed, "information-late")) == (
        "",
        True,
    )

    information = table({"participant": "P02", "dispute": CODE, "information": "I2-buy"})
    closed.take("information.csv", information)
    assert closed.take("twice.csv", information)["state"] == "duplicate"
    assert closed.due("the correction, if") == "2026-11-11T21:59:59Z"
    assert "I2-buy" in alert(closed, "dispute-open")

    closed.decide("disputes", "reject", CODE)
    closed.run("2026-11-12T08:00+02:00")
    assert (states(closed), alert(closed, "deadline-missed")) == (["rejected"], "")
    assert "agreed by phone" in answers(closed)[-1]
    closed.decide("disputes", "accept", CODE, status=2)


@pytest.mark.parametrize(
    ("row", "last_day"),
    [
        (NOTE | {"delivery_day": "2026-10-30", "dated": "2026-10-31"}, "03"),
        (about("invoice", month="2026-10"), "04"),
    ],
)
def test_after_two_banking_days_silence_has_been_acceptance(closed, row, last_day):
    closed.take("in-time.csv", table(row), now=f"2026-11-{last_day}T23:59+02:00")
    late = f"2026-11-{int(last_day) + 1:02}T00:00+02:00"
    message = closed.take("late.csv", table(row | {"reason": "Altceva"}), now=late, status=1)
    assert "it is late" in message["reason"]
    assert "it is late" in answers(closed)[-1]
    assert states(closed) == ["open"]


def test_payments_and_requests_are_disputed_from_their_booking_and_their_issue(paid):
    rows = [
        about("debit", delivery_day="2026-10-30", dated="2026-11-03"),
        about("order", delivery_day="2026-10-29", dated="2026-11-03"),
    ]
    paid.take("payments.csv", table(*rows), now="2026-11-05T08:00+02:00")
    request = "--subject", "compensation-request", "--month", "10.2026", "--element", "Suma"
    paid.decide("disputes", "raise", "P01", *request)
    assert states(paid) == ["open"] * 3

    wrong = about("debit", delivery_day="2026-10-29", dated="2026-11-03"), about("invoice")
    assert (
        "has had no debit for 2026-10-29" in paid.take("1.csv", table(wrong[0]), status=1)["reason"]
    )
    assert "the delivery month (7.4)" in paid.take("2.csv", table(wrong[1]), status=1)["reason"]

    paid.decide("disputes", "accept", "DS-20261105-001")
    (task,) = [
        row["id"] for row in paid.rows("obligations") if "if dispute DS-20261105-001" in row["text"]
    ]
    paid.decide("tick-off", task)
    paid.run()
    assert states(paid) == ["corrected", "open", "open"]


def test_the_order_that_repays_a_disputed_regularisation_debit_does_not_correct_it(debited):
    debited.take("dispute.csv", table(about("debit", month="2026-10", dated="2026-11-18")))
    debited.decide("disputes", "accept", "DS-20261118-001")
    booked = statement("2026-11-19", entry("2940.30", "D-202610R1-P02-1-1"), opening="504.00")
    debited.take("booked.xml", booked, now="2026-11-20T08:00+02:00")
    assert debited.column("payments", "state", reference="O-202610R1-P02-1-1") == ["issued"]
    assert states(debited) == ["accepted"]


def test_a_party_disputes_only_its_own_and_its_papers_are_kept_as_evidence(closed):
    add_source(closed, "P02")
    folder = closed.folder / "P02"
    (folder / "a-proof.pdf").write_bytes(b"%PDF-1.4 a scan")
    (folder / "own.csv").write_text(table(NOTE))
    (folder / "other.csv").write_text(table(NOTE | {"participant": "P01"}))
    closed.run(status=1)
    (closed.folder / "fax.png").write_bytes(b"\x89PNG a fax")
    closed.decide("disputes", "evidence", CODE, "fax.png")

    (dispute,) = closed.rows("disputes list")
    assert [closed("save", paper).raw[:4] for paper in dispute["papers"]] == [b"%PDF", b"\x89PNG"]
    assert any("can dispute only its own" in text for text in answers(closed))
    assert answers(closed, "P01") == []
