import csv
from datetime import date, datetime, time, timedelta
from zoneinfo import ZoneInfo

import pytest

from tests import servers
from tests.sites import SATURDAY_NOON, contestation, participant, results, table

CODE = "C-20261025-001"
OFFERS = ("P01", "sell", 1, "10.0"), ("P01", "sell", 2, "4.0"), ("P02", "buy", 1, "10.0")

# The procedure's hours for 2004 (6.1.8). For today's timetable, the same steps of 20 minutes.
TIMES = {
    "2004": {
        "zone": "Europe/Bucharest",
        "results": "11:55",
        "gate": "12:30",
        "corrected": "12:50",
        "own error": "12:28",
        "second gate": "13:00",
        "corrected again": "13:20",
    },
    "current": {
        "zone": "Europe/Brussels",
        "results": "13:00",
        "gate": "13:25",
        "corrected": "13:45",
        "own error": "13:23",
        "second gate": "13:43",
        "corrected again": "14:03",
    },
}


class Story:
    """One trading day under one timetable, in which P01 sells in the day's last interval."""

    def __init__(self, site, timetable, day, last):
        self.site, self.times, self.day, self.last = site, TIMES[timetable], day, last
        with site.settings() as settings:
            settings["day_ahead"]["timetable"] = timetable

    def at(self, step, minutes=0):
        eve = date.fromisoformat(self.day) - timedelta(days=1)
        local = datetime.combine(
            eve, time.fromisoformat(self.times[step]), ZoneInfo(self.times["zone"])
        )
        return (
            f"{local.astimezone(ZoneInfo('UTC')) + timedelta(minutes=minutes):%Y-%m-%dT%H:%M:%SZ}"
        )

    def results(self, version, now):
        day = results(("P01", "sell", self.last, f"{version}.0"), day=self.day, version=version)
        self.site.take("r.csv", day, now=now)

    def contest(self, now, status=0):
        file = table(contestation(interval=self.last, day=self.day))
        return self.site.take("c.csv", file, now=now, status=status)

    def answer(self, decision):
        (code,) = self.site.column("day-ahead contestations", "code", state="open")
        self.site.decide("day-ahead", decision, code)
        self.site.run()

    def is_final(self, now):
        self.site.run(now)
        return self.site.column("day-ahead days", "final")[-1] is not None

    def marks(self):
        """What P01's confirmations have shown, in the order in which they were issued."""
        names = self.site.column("messages", "name", kind="trade-confirmation")
        sent = (self.site.xml(f"participants/P01/{name}") for name in names if name.endswith("xml"))
        return [(root.get("version"), root[0].get("contestation")) for root in sent]


@pytest.fixture(params=["2004", "current"])
def timetable(request):
    return request.param


@pytest.fixture(params=[("2027-03-28", 92), ("2027-01-15", 96), ("2026-10-25", 100)], ids=str)
def story(request, site, timetable):
    story = Story(site, timetable, *request.param)
    story.results(1, story.at("results"))
    return story


def test_uncontested_confirmations_are_final_when_the_gate_closes(story):
    assert not story.is_final(story.at("gate"))
    assert story.is_final(story.at("gate", +1))
    assert story.site.rows("alerts") == []
    assert "it is late" in story.contest(story.at("gate", +1), status=1)["reason"]


def test_an_accepted_contestation_makes_corrected_results_due_and_they_close_it(story):
    story.contest(story.at("gate"))
    story.answer("accept")
    assert story.site.due("corrected results") == story.at("corrected")
    assert not story.is_final(story.at("gate", +5))

    story.results(2, story.at("corrected", -1))
    assert story.site.due("the confirmations") == story.at("corrected")
    assert story.marks() == [("1", "none"), ("1", "open"), ("1", "accepted"), ("2", "accepted")]
    assert story.site.column("day-ahead contestations", "corrected_in") == [2]
    assert story.is_final(story.at("corrected", +20))
    assert story.site.open_alerts() == []


def test_a_rejected_contestation_leaves_the_confirmation_standing(story):
    story.contest(story.at("gate", -1))
    assert not story.is_final(story.at("gate", +1))
    story.answer("reject")
    assert story.marks() == [("1", "none"), ("1", "open"), ("1", "rejected")]
    assert story.is_final(story.at("gate", +1))
    assert story.site.open_alerts() == []


def test_our_own_error_is_corrected_and_the_correction_has_a_gate_of_its_own(story):
    story.results(2, story.at("own error"))
    assert story.site.due("the confirmations") == story.at("gate")
    assert not story.is_final(story.at("second gate"))
    assert story.is_final(story.at("second gate", +1))
    assert story.site.rows("alerts") == []


def test_a_correction_is_contested_and_corrected_again(story):
    story.results(2, story.at("own error"))
    story.contest(story.at("second gate"))
    story.answer("accept")
    assert story.site.due("corrected results") == story.at("corrected again")

    story.site.run(story.at("corrected again", +1))
    assert story.site.open_alerts() == ["deadline-missed"]
    story.results(3, story.at("corrected again", +2))
    assert story.marks()[-1] == ("3", "accepted")
    assert set(story.site.open_alerts()) == {"done-late"}


@pytest.fixture
def day(site):
    site.take("r.csv", results(*OFFERS), now=SATURDAY_NOON)
    return site


def letter(site, pattern):
    (path,) = site.sent(pattern)
    return path.read_text()


def test_the_receipt_has_the_fields_of_6_3_3_and_staff_are_told(day):
    day.take("c.csv", table(contestation()), now="2026-10-24T13:10+02:00")
    receipt = letter(day, "participants/P01/answer*registered.txt")
    for field in CODE, "Hidro Exemplu 1 SRL", "2026-10-25", "Interval: 1", "sell", "13:10 CEST":
        assert field in receipt
    assert "Cantitate greșită" in receipt
    assert "Am vândut 12 MW, nu 10" in receipt
    assert day.open_alerts() == ["contestation-open"]
    assert [row.get("contestation") for row in day.xml("participants/P01/*r2.xml")] == [
        "open",
        "none",
    ]
    assert len(day.sent("participants/P02/*")) == 2


def test_a_rejection_reaches_the_participant_with_its_reason(day):
    day.take("c.csv", table(contestation()))
    day.decide("day-ahead", "reject", CODE.lower())
    day.decide("day-ahead", "accept", CODE, status=2)
    day.run()
    assert "agreed by phone" in letter(day, "participants/P01/answer*rejected.txt")


def test_a_contestation_that_comes_twice_is_registered_once(day):
    day.take("c.csv", table(contestation()))
    again = day.take("c.csv", table(contestation()), now="2026-10-24T14:00+02:00")
    assert (again["state"], CODE in again["reason"]) == ("duplicate", True)


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        (contestation(side="buy"), "P01 has no buy offer in interval 1"),
        (contestation(interval=3), "P01 has no sell offer in interval 3"),
        (contestation(day="2026-10-26"), "nothing has been confirmed or notified for 2026-10-26"),
    ],
)
def test_a_bad_contestation_is_answered_with_its_reason_and_changes_nothing(day, row, cause):
    day.take("c.csv", table(contestation(interval=2), row), status=1)
    assert f"c.csv, row 3: {cause}" in letter(day, "participants/P01/answer*refused.txt")
    assert day.rows("day-ahead contestations") == []


def test_a_partys_source_brings_only_its_own_contestations(day):
    with day.settings() as settings:
        settings["sources"]["inbox"]["party"] = "P02"
    day.take("c.csv", table(contestation("P01")), status=1)
    assert "can contest only its own" in letter(day, "participants/P02/answer*")
    assert day.sent("participants/P01/answer*") == []
    assert day.take("c.csv", table(contestation("P02", side="buy")))["state"] == "accepted"


def test_a_partys_unreadable_file_is_answered_too(day):
    with day.settings() as settings:
        settings["sources"]["inbox"]["party"] = "P02"
    day.take("c.csv", table(contestation("P02", interval="first")), status=1)
    assert "row 2, interval" in letter(day, "participants/P02/answer*")


def test_by_mail_a_contestation_is_tied_to_its_senders_address(day, mail_server):
    day.take("p.csv", table(participant(email=mail_server["RIG_MAIL_PARTNER"])))
    with day.settings() as settings:
        settings["sources"]["mail"] = servers.imap_inbox(mail_server, accepts=["contestation"])
        settings["destinations"]["smtp"] = servers.smtp(mail_server)
    day.route("answer", "smtp")
    servers.empty_mailbox(mail_server)
    own, other = (table(row).encode() for row in (contestation(), contestation("P02", side="buy")))

    servers.send_mail(mail_server, {"a.csv": own, "b.csv": other})
    servers.send_mail(
        mail_server, {"robot.csv": other}, headers={"Auto-Submitted": "auto-generated"}
    )
    servers.send_mail(mail_server, {"forged.csv": own}, authenticated=False)
    day.run(status=1)

    assert day.column("day-ahead contestations", "party") == ["P01"]
    receipt, refusal = (mail.get_content() for mail in servers.read_mailbox(mail_server))
    assert CODE in receipt
    assert "b.csv, row 2: it came from P01" in refusal


def test_staff_can_register_a_contestation_by_command(day):
    command = "day-ahead", "contest", "2026-10-25", "--party", "p01", "--side", "sell"
    assert CODE in day.decide(*command, "--interval", 1, "--objection", "-12, not 10").out
    day.decide(*command, "--interval", 9, "--objection", "x", status=1)
    assert day.column("day-ahead contestations", "objection") == ["-12, not 10"]
    assert day.column("events", "actor", action="contestation-registered")[0].startswith("user:")


def test_late_confirmations_can_be_contested_for_twenty_minutes_from_their_delivery(site):
    with site.blocked("participants"):
        site.take("r.csv", results(*OFFERS), now=SATURDAY_NOON, status=1)
    site.run("2026-10-24T13:40+02:00")
    site.take("a.csv", table(contestation()), now="2026-10-24T14:00+02:00")
    site.take("b.csv", table(contestation(interval=2)), now="2026-10-24T14:01+02:00", status=1)


def test_staff_can_open_a_closed_gate_again_and_the_deadlines_after_it_move(day):
    day.run("2026-10-24T13:30+02:00")
    extend = "day-ahead", "extend-gate", "2026-10-25", "--until"
    day.decide(*extend, "2026-10-24T13:29+02:00", status=2)
    day.decide(*extend, "2026-10-24T13:50+02:00")
    assert day.column("day-ahead days", "final") == [None]

    day.take("c.csv", table(contestation()), now="2026-10-24T13:45+02:00")
    day.decide(*extend, "2026-10-24T14:00+02:00")
    assert day.due("the answer to") == "2026-10-24T12:20:00Z"
    assert "agreed by phone" in day.column("events", "text", party="P02", action="gate-extended")[0]


def test_confirmations_are_final_at_the_binding_time_whatever_is_open(day):
    day.take("c.csv", table(contestation()))
    day.run("2026-10-24T14:59+02:00")
    assert day.column("day-ahead days", "final") == [None]
    day.run("2026-10-24T15:00+02:00")
    assert day.column("day-ahead days", "final") == ["2026-10-24T13:00:00Z"]
    assert day.open_alerts() == ["contestation-open", "deadline-missed"]


def test_a_brps_objection_that_is_accepted_makes_results_due_by_the_binding_time(day):
    day.take("c.csv", table(contestation("B1")), now="2026-10-24T14:40+02:00")
    day.decide("day-ahead", "accept", CODE)
    day.run()
    assert "notification" in letter(day, "brps/B1/brp-answer*accepted.txt")
    assert day.due("corrected results") == "2026-10-24T13:00:00Z"


def test_an_unresolved_objection_lapses_when_the_notification_becomes_binding(day):
    day.take("c.csv", table(contestation("B1")), now="2026-10-24T14:40+02:00")
    day.run("2026-10-24T15:00+02:00")
    assert "has become binding" in letter(day, "brps/B1/brp-answer*unresolved.txt")
    assert day.open_alerts() == []
    day.take("late.csv", table(contestation("B2")), status=1)
    assert "became binding at" in letter(day, "brps/B2/brp-answer*refused.txt")


def test_each_participant_gets_its_own_events_when_the_day_is_final_and_none_twice(day):
    day.take("c.csv", table(contestation()))
    day.decide("day-ahead", "reject", CODE)
    day.run("2026-10-24T13:26+02:00")
    day.take("r.csv", results(*OFFERS, day="2026-10-26"), now="2026-10-25T13:00+01:00")
    day.run("2026-10-25T13:26+01:00")
    day.run("2026-10-25T16:00+01:00")

    lists = [path.read_text("utf-8-sig") for path in day.sent("participants/P01/event-list*")]
    listed = [row for text in lists for row in csv.DictReader(text.splitlines())]
    own = day.rows("events", party="P01")
    assert len(lists) == 2
    assert [row["hash"] for row in listed] == [event["hash"] for event in own[: len(listed)]]
    assert listed[-1]["action"] == "confirmations-final"
    assert CODE in lists[0]
    assert "P02" not in "".join(lists)
    assert CODE not in day.sent("participants/P02/event-list*")[0].read_text()
    assert day("verify").status == 0


@pytest.mark.parametrize(("changed", "corrected_in"), [(0, 2), (2, None)])
def test_a_version_that_comes_before_the_answer_mends_only_rows_that_it_changes(
    day, changed, corrected_in
):
    day.take("c.csv", table(contestation()))
    offers = [(*offer[:3], "12.0") if n == changed else offer for n, offer in enumerate(OFFERS)]
    day.take("r.csv", results(*offers, version=2), now="2026-10-24T13:40+02:00")
    answer = day.decide("day-ahead", "accept", CODE).out
    assert day.column("day-ahead contestations", "corrected_in") == [corrected_in]
    assert ("Corrected results are due" in answer) == (corrected_in is None)
    assert day.rows("alerts", code="done-late") == []


def test_a_gate_that_is_opened_again_ends_with_another_event_list(day):
    day.run("2026-10-24T13:30+02:00")
    day.decide("day-ahead", "extend-gate", "2026-10-25", "--until", "2026-10-24T13:50+02:00")
    day.run("2026-10-24T13:51+02:00")
    assert "gate-extended" in letter(day, "participants/P01/event-list*_v1_r2.csv")


@pytest.mark.parametrize(("is_staff", "registered"), [(False, []), (True, ["P01"])])
def test_an_allowed_sender_speaks_for_a_party_only_if_it_is_staff(
    day, mail_server, is_staff, registered
):
    with day.settings() as settings:
        settings["sources"]["mail"] = servers.imap_inbox(mail_server, accepts=["contestation"])
        settings["site"]["staff"] += [mail_server["RIG_MAIL_PARTNER"]] * is_staff
    servers.send_mail(mail_server, {"c.csv": table(contestation()).encode()})
    day.run(status=0 if is_staff else 1)
    assert day.column("day-ahead contestations", "party") == registered
    assert day.sent("participants/P01/*refused*") == []


def test_parties_that_share_an_address_do_not_see_each_others_events(day, mail_server):
    shared = [participant(code, email=mail_server["RIG_MAIL_PARTNER"]) for code in ("P01", "P02")]
    day.take("p.csv", table(*shared))
    with day.settings() as settings:
        settings["sources"]["mail"] = servers.imap_inbox(mail_server, accepts=["contestation"])
    servers.send_mail(mail_server, {"c.csv": table(contestation("P02", interval=7)).encode()})
    day.run(status=1)
    assert "P02" not in day("events", "--party", "P01", "--all").out
    assert "P02 has no sell offer" in letter(day, "participants/P02/answer*")


def test_a_code_typed_in_another_encoding_is_wrong_usage(site):
    assert "no contestation" in site.decide("day-ahead", "accept", "C-\udcba", status=2).err
