import pytest

from tests.sites import SATURDAY_NOON, results

DAY = results(("P01", "sell", 1, "10.0"))


@pytest.mark.parametrize(
    ("timetable", "confirmations", "notifications"),
    [("current", "11:05", "12:30"), ("2004", "09:00", "10:30")],
)
def test_each_timetable_has_its_own_times_and_zone(site, timetable, confirmations, notifications):
    with site.settings() as settings:
        settings["day_ahead"]["timetable"] = timetable
    site.take("r.csv", DAY, now="2026-10-24T08:00Z")
    assert [(row["due"], row["state"]) for row in site.rows("obligations")] == [
        (f"2026-10-24T{time}:00Z", "met") for time in (confirmations, confirmations, notifications)
    ]
    assert site.rows("alerts") == []


def test_late_results_are_still_sent_at_once_and_an_alert_says_so(site):
    site.take("r.csv", DAY, now="2026-10-24T13:06+02:00")
    assert len(site.sent("participants/P01/*")) == 2
    came, sent = site.column("alerts", "text", code="done-late", closed=None)
    assert came.startswith("Came late: the day-ahead results for 2026-10-25")
    assert sent.startswith("Sent late: the confirmations for 2026-10-25")


def test_no_results_are_awaited_before_any_have_come(site):
    site.run("2026-11-05T15:00+01:00")
    assert site.rows("obligations") == []


def test_missing_results_raise_an_alert_before_the_deadline_and_another_after(site):
    site.take("r.csv", DAY, now=SATURDAY_NOON)
    site.run("2026-10-25T12:54+01:00")
    assert site.open_alerts() == []
    site.run("2026-10-25T12:55+01:00")
    assert site.open_alerts() == ["deadline-near"]
    site.run("2026-10-25T13:06+01:00")
    assert site.open_alerts() == ["deadline-missed"]

    site.take("late.csv", results(("P01", "sell", 1, "1.0"), day="2026-10-26"))
    assert set(site.open_alerts()) == {"done-late"}


def test_downtime_skips_no_day_and_a_day_can_be_waived(site):
    site.take("r.csv", DAY, now=SATURDAY_NOON)
    site.run("2026-10-27T14:00+01:00")
    missed = site.rows("obligations", state="open")
    assert [row["text"][-10:] for row in missed] == ["2026-10-26", "2026-10-27", "2026-10-28"]

    site.decide("waive", *(row["id"] for row in missed))
    site.run()
    assert site.open_alerts() == []


def test_issuing_is_not_enough_the_deadline_is_met_on_delivery(site):
    with site.blocked("tso"):
        site.take("r.csv", DAY, now=SATURDAY_NOON, status=1)
        site.run("2026-10-24T14:31+02:00", status=1)
        (late,) = site.column("alerts", "text", code="deadline-missed", closed=None)
        assert "the notifications for 2026-10-25" in late
    site.run()
    assert site.open_alerts() == ["done-late"]


def test_a_correction_has_twenty_minutes_of_its_own(site):
    site.take("v1.csv", DAY, now=SATURDAY_NOON)
    site.take("v2.csv", results(("P01", "sell", 1, "9.0"), version=2), now="2026-10-24T13:40+02:00")
    assert site.column("obligations", "due")[-2:] == [
        "2026-10-24T12:00:00Z",
        "2026-10-24T12:30:00Z",
    ]
    assert site.rows("alerts") == []
