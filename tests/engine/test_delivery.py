from datetime import timedelta
from pathlib import Path

import pytest

from gateway.engine.courier import BackOff
from tests import servers
from tests.sites import participant, readings, results, table

FOLDER = "adapters.folder_destination.RenamingDestination"


@pytest.fixture
def site(site):
    site.add_meter_kind()
    return site


@pytest.fixture(params=["folder", "sftp"])
def partner(request, site):
    """The folder in which the partner finds meter data."""
    if request.param == "folder":
        (folder := site.folder / "outbox/meters").mkdir()
        return folder
    destination = servers.sftp_folder(request.getfixturevalue("sftp_server"))
    with site.settings() as settings:
        settings["destinations"]["meters"] = destination
    return Path(destination["path"])


@pytest.fixture
def by_mail(site, mail_server):
    servers.empty_mailbox(mail_server)
    with site.settings() as settings:
        to = [mail_server["RIG_MAIL_PARTNER"]]
        settings["destinations"]["meters"] = servers.smtp(mail_server, recipients=to)
    return lambda: servers.read_mailbox(mail_server)


def sweep(folder):
    taken = [path for path in folder.iterdir() if not path.name.startswith(".")]
    contents = [path.read_text() for path in taken]
    for path in taken:
        path.unlink()
    return contents


def states(site, destination="meters"):
    return site.column("deliveries", "state", destination=destination)


@pytest.mark.both_stores
def test_the_log_shows_each_step(site):
    message = site.take("m.xml", readings(1))
    assert site.column("events", "action", message=message["id"]) == [
        *("received", "queued", "accepted", "staged", "delivered")
    ]


@pytest.mark.parametrize(
    ("when", "step"),
    [("before", "stage"), ("after", "stage"), ("before", "publish"), ("after", "publish")],
)
def test_after_a_crash_a_sweeping_partner_gets_the_file_once(site, partner, when, step):
    site.drop("m.xml", readings(1))
    site.crash(when, f"{FOLDER}.{step}")
    taken = sweep(partner)
    site.run()
    assert taken + sweep(partner) == [readings(1)]
    assert list(partner.iterdir()) == []
    assert states(site) == ["delivered"]


@pytest.mark.both_stores
def test_a_name_that_is_taken_fails_the_delivery_until_staff_retry(site, partner):
    (partner / "m.xml").write_text("theirs")
    site.take("m.xml", readings(1), status=1)
    assert [path.read_text() for path in partner.iterdir()] == ["theirs"]
    assert site.open_alerts() == ["delivery-failed"]

    sweep(partner)
    site.run()
    assert states(site) == ["failed"]
    site.decide("retry", 1)
    site.run()
    assert sweep(partner) == [readings(1)]
    assert site.open_alerts() == []


def test_a_staged_file_is_uncertain_if_its_destination_has_changed_since(site):
    site.drop("m.xml", readings(1))
    site.crash("before", f"{FOLDER}.publish")
    with site.settings() as settings:
        settings["destinations"]["meters"]["path"] = "outbox"
    site.run(status=1)
    assert states(site) == ["uncertain"]


@pytest.mark.both_stores
def test_a_destination_that_is_down_holds_up_no_other_and_is_tried_once_a_pass(site):
    site.route("meter-data", "meters", "settlement")
    with site.blocked("meters"):
        site.take("m.xml", readings(1), status=1)
        site.run(status=1)
        assert states(site, "settlement") == ["delivered"]
        assert site.column("deliveries", "attempts", state="waiting") == [2]
        assert site.column("alerts", "code") == ["destination-down"]
    site.run()
    assert states(site) == ["delivered"]
    assert site.open_alerts() == []


def test_the_back_off_doubles_up_to_its_limit():
    back_off = BackOff(timedelta(seconds=5), timedelta(seconds=30))
    waits = [back_off.after(failures).seconds for failures in (1, 2, 3, 4, 100_000)]
    assert waits == [5, 10, 20, 30, 30]


def test_a_held_delivery_leaves_when_approved_and_the_log_has_who_and_why(site):
    site.route("meter-data", "meters", approval=True)
    site.take("m.xml", readings(1))
    assert (states(site), site.open_alerts()) == (["held"], ["delivery-held"])

    site.decide("approve", 1)
    site.run()
    (approval,) = site.rows("events", action="approved")
    assert approval["actor"].startswith("user:")
    assert approval["text"].endswith("Reason: agreed by phone")
    assert (states(site), site.open_alerts()) == (["delivered"], [])


@pytest.mark.both_stores
def test_a_decision_on_several_deliveries_takes_effect_for_all_or_none(site):
    site.route("meter-data", "meters", approval=True)
    site.take("m.xml", readings(1))
    assert "no delivery 99" in site.decide("approve", 1, 99, status=2).err
    assert site("approve", 1, "--reason", " ").status == 2
    assert states(site) == ["held"]


@pytest.mark.both_stores
def test_versions_of_one_document_leave_in_order(site):
    site.route("schedule", "tso", approval=True)
    for version in 1, 2:
        site.take("r.csv", results(("P01", "sell", 1, f"{version}.0"), version=version))
    first, second = site.column("deliveries", "id", destination="tso")

    site.decide("approve", second)
    site.run()
    assert site.sent("tso/*") == []
    assert "an earlier version must go first" in site("status").out

    site.decide("approve", first)
    site.run()
    arrivals = [t for t in site.column("events", "text", action="delivered") if " to tso " in t]
    assert [text.split()[1] for text in arrivals] == [str(first), str(second)]
    assert "later version" in site.decide("resend", first, status=2).err


def test_a_document_without_a_route_is_an_alert_until_it_is_routed(site):
    site.route("meter-data")
    message = site.take("m.xml", readings(1))
    assert site.open_alerts() == ["no-route"]

    site.route("meter-data", "meters")
    site.decide("route", message["id"])
    site.decide("route", message["id"], status=2)
    site.run()
    assert (states(site), site.open_alerts()) == (["delivered"], [])


def test_a_route_to_nowhere_is_no_alert(site):
    site.route("meter-data", [])
    site.take("m.xml", readings(1))
    assert site.rows("deliveries") == site.rows("alerts") == []


def test_deliveries_to_a_destination_that_was_removed_are_an_alert(site):
    with site.blocked("meters"):
        site.take("m.xml", readings(1), status=1)
    site.route("meter-data", "settlement")
    with site.settings() as settings:
        del settings["destinations"]["meters"]
    site.run()
    assert site.open_alerts() == ["destination-unknown"]


def test_a_mail_cut_off_by_a_crash_is_uncertain_and_never_sent_again_by_itself(site, by_mail):
    site.drop("m.xml", readings(1))
    site.crash("after", "adapters.smtp.SmtpDestination.publish")
    site.run(status=1)
    site.run()
    assert (states(site), site.open_alerts()) == (["uncertain"], ["delivery-uncertain"])
    site.decide("retry", 1, status=2)

    site.decide("settle", 1, "--arrived")
    site.run()
    assert (states(site), site.open_alerts()) == (["delivered"], [])
    assert len(by_mail()) == 1


def test_an_uncertain_mail_that_did_not_arrive_can_be_retried(site, by_mail):
    site.drop("m.xml", readings(1))
    site.crash("before", "adapters.smtp.SmtpDestination.publish")
    site.run(status=1)
    site.decide("settle", 1, "--not-arrived")
    site.decide("retry", 1)
    site.run()
    assert [servers.attachments(mail) for mail in by_mail()] == [{"m.xml": readings(1).encode()}]


def test_a_resent_mail_keeps_its_message_id(site, by_mail):
    site.drop("m.xml", readings(1))
    site.crash("after", "adapters.smtp.SmtpDestination.publish")
    site.run(status=1)
    site.decide("resend", 1)
    site.run()
    first, second = by_mail()
    assert first["Message-ID"] == second["Message-ID"]
    assert states(site) == ["cancelled", "delivered"]


def test_a_retry_spares_the_recipients_that_have_the_mail(site, by_mail):
    with site.settings() as settings:
        settings["destinations"]["meters"]["recipients"].append("nobody@example.test")
    site.take("m.xml", readings(1), status=1)
    assert "nobody@example.test" in site.column("alerts", "text", code="delivery-failed")[0]
    site.decide("retry", 1)
    site.run(status=1)
    assert len(by_mail()) == 1


def test_mail_goes_to_the_partys_address_as_it_is_at_each_attempt(site, mail_server):
    servers.empty_mailbox(mail_server)
    with site.settings() as settings:
        settings["destinations"]["participants"] = servers.smtp(mail_server)
    site.take("r.csv", results(("P01", "sell", 1, "1.0")), status=1)

    site.take("p.csv", table(participant(email=mail_server["RIG_MAIL_PARTNER"])))
    site.decide("retry", *site.column("deliveries", "id", state="failed"))
    site.run()
    assert [mail["Subject"] for mail in servers.read_mailbox(mail_server)] == [
        "The trade confirmation of P01 for 2026-10-25, version 1"
    ] * 2
