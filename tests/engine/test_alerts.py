import email
import email.policy

import pytest

from tests.sites import payment, table


def mails(site):
    return [
        email.message_from_bytes(path.read_bytes(), policy=email.policy.default)
        for path in site.sent("mail/*.eml")
    ]


@pytest.mark.both_stores
def test_alerts_are_mailed_to_staff_once_and_together(site):
    with site.settings() as settings:
        settings["site"]["staff"] = ["desk@example.test"]
    site.drop("a.txt", "one")
    site.drop("b.txt", "two")
    site.run(status=1)
    site.run("2026-10-23T12:00+03:00")

    (mail,) = mails(site)
    assert (mail["To"], mail["Subject"]) == (
        "desk@example.test",
        "Gateway alert: file-rejected (2 alerts)",
    )
    assert "a.txt" in mail.get_content()
    assert "b.txt" in mail.get_content()


def test_a_rejection_closes_when_the_mended_file_is_accepted(site):
    site.take("list.csv", table(payment("A", amount="0")), status=1)
    site.take("list.csv", table(payment("A")), now="2026-10-23T07:00Z")
    assert site.column("alerts", "closed") == ["2026-10-23T07:00:00Z"]


def test_staff_can_dismiss_what_has_happened_but_not_what_still_holds(site):
    site.take("a.txt", "nonsense", status=1)
    site.take("b.csv", table(payment("A", participant="P99")))
    site.decide("dismiss", 1)
    assert "closes by itself" in site.decide("dismiss", 2, status=2).err
    assert site.open_alerts() == ["file-waiting"]


def test_trouble_with_alert_mail_does_not_feed_on_itself(site):
    site.route("alert", "mail", approval=True)
    site.take("a.txt", "nonsense", status=1)
    for _ in range(3):
        site.run()
    assert len(site.rows("messages", kind="alert")) == 1


@pytest.mark.both_stores
def test_a_duty_that_fails_is_an_alert_and_stops_nothing_else(site, monkeypatch):
    def rebuild_expired_files(self, tx):
        raise KeyError("injected")

    with monkeypatch.context() as patch:
        patch.setattr(
            "gateway.payments.issuing.Issuing.rebuild_expired_files", rebuild_expired_files
        )
        site.drop("a.csv", table(payment("A")))
        assert site("run", "--once", "--now", site.now).status == 1
    assert site.open_alerts() == ["duty-failed"]
    assert len(site.sent("bank/*")) == 1
    site.run()
    assert site.open_alerts() == []


def test_retrying_during_an_outage_does_not_mail_the_alert_again(site):
    with site.blocked("bank"):
        site.take("a.csv", table(payment("A")), status=1)
        site.decide("retry", 1)
        site.run(status=1)
    assert len(mails(site)) == 1


def test_a_source_that_is_removed_takes_its_alert_with_it(site):
    with site.settings() as settings:
        settings["sources"]["share"] = {"type": "folder", "path": "missing"}
    site.run(status=1)
    with site.settings() as settings:
        del settings["sources"]["share"]
    site.run()
    assert site.open_alerts() == []
