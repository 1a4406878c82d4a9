import pytest

from tests.sites import SATURDAY_NOON, results

DAY = results(("P01", "sell", 1, "10.0"))


@pytest.mark.parametrize(
    ("timetable", "confirmations", "gate", "notifications", "binding"),
    [("current", "11:05", "11:25", "12:30", "13:00"), ("2004", "09:00", "09:30", "10:30", "12:00")],
)
def test_each_step_of_each_timetable_is_an_obligation(
    site, timetable, confirmations, gate, notifications, binding
):
    with site.settings() as settings:
        settings["day_ahead"]["timetable"] = timetable
    site.take("r.csv", DAY, now="2026-10-24T08:00Z")
    for words, time in {
        "day-ahead results": confirmations,
        "confirmations": confirmations,
        "market results": confirmations,
        "gate": gate,
        "the notifications for 2026-10-25, version": notifications,
        "binding": binding,
    }.items():
        assert site.due(words) == f"2026-10-24T{time}:00Z"
    site.run("2026-10-24T13:00Z")
    assert site.column("obligations", "state") == ["met"] * 6
    assert site.rows("alerts") == []


def test_late_results_are_still_sent_at_once_and_an_alert_says_so(site):
    site.take("r.csv", DAY, now="2026-10-24T13:06+02:00")
    assert len(site.sent("participants/P01/*")) == 2
    came, sent, _ = site.column("alerts", "text", code="done-late", closed=None)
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


def test_staff_can_extend_a_deadline(site):
    site.take("r.csv", DAY, now=SATURDAY_NOON)
    site.run("2026-10-25T13:00+01:00")
    (awaited,) = site.rows("obligations", state="open")
    site.decide("extend", awaited["id"], "--until", "2026-10-25T14:00+01:00")
    assert site.open_alerts() == []
    site.take(
        "late.csv",
        results(("P01", "sell", 1, "1.0"), day="2026-10-26"),
        now="2026-10-25T13:30+01:00",
    )
    assert site.open_alerts() == []


def test_a_cancelled_schedule_is_never_logged_as_sent(site):
    site.route("schedule", "tso", approval=True)
    site.take("r.csv", DAY, now=SATURDAY_NOON)
    site.decide("cancel", *site.column("deliveries", "id", state="held"))
    (waived,) = site.column("events", "text", action="obligation-waived")
    assert "never delivered: schedule_2026-10-25" in waived
