import base64

import pytest

from tests import servers
from tests.sites import readings

REPORT = """\
Return-Path: <>
From: Mail Delivery System <MAILER-DAEMON@mx.example.test>
Content-Type: multipart/report; report-type=delivery-status; boundary=b

--b

Your mail could not be delivered.
--b
Content-Type: message/delivery-status

Reporting-MTA: dns; mx.example.test

Final-Recipient: rfc822; partner@example.test
Action: {action}
Status: 5.1.1

--b
{returned}
--b--
"""


def report(mail, action="failed"):
    return REPORT.format(action=action, returned=f"Content-Type: message/rfc822\n\n{mail}")


def with_encoded_headers(mail):
    headers = base64.b64encode(f"Message-ID: {mail['Message-ID']}\r\n".encode()).decode()
    part = f"Content-Type: text/rfc822-headers\nContent-Transfer-Encoding: base64\n\n{headers}"
    return REPORT.format(action="failed", returned=part)


def in_free_text(mail):
    head = f"Return-Path: <>\nFrom: postmaster@mx.example.test\nIn-Reply-To: {mail['Message-ID']}"
    return f"{head}\n\nUndeliverable.\n"


@pytest.fixture
def site(bare_site, mail_server):
    """It has mailed one file, and mails its alerts too."""
    site, to = bare_site, [mail_server["RIG_MAIL_PARTNER"]]
    site.add_meter_kind()
    with site.settings() as settings:
        settings["sources"]["mail"] = servers.imap_mailbox(mail_server, accepts=["meter-data"])
        for name in "meters", "mail":
            settings["destinations"][name] = servers.smtp(mail_server, recipients=to)
    servers.empty_mailbox(mail_server)
    site.take("m.xml", readings(1))
    return site


@pytest.fixture
def bounce(site, mail_server):
    """Sends the latest mail back."""
    with site.settings() as settings:
        mailbox = settings["sources"]["mail"]["mailbox"]

    def send_back(write):
        latest = servers.read_mailbox(mail_server)[-1]
        servers.put_mail(mail_server, mailbox, write(latest).encode())
        site.run(status=1)

    return send_back


@pytest.mark.parametrize("write", [report, with_encoded_headers, in_free_text])
def test_a_bounce_raises_an_alert_on_its_delivery_and_changes_nothing(site, bounce, write):
    bounce(write)

    (alert,) = site.rows("alerts")
    assert alert["code"] == "delivery-bounced"
    assert alert["text"].startswith("Delivery 1 of m.xml to meters has bounced")
    assert ("partner@example.test 5.1.1" in alert["text"]) == (write is not in_free_text)
    assert site.column("deliveries", "state", destination="meters") == ["delivered"]
    assert site.column("events", "action", message=1)[-1] == "bounced"
    assert site.column("messages", "state", source="mail") == ["rejected"]


def test_a_bounced_alert_is_not_mailed_in_turn_and_a_resent_mail_has_its_own(site, bounce):
    bounce(report)
    bounce(report)
    assert site.open_alerts() == ["delivery-bounced"] * 2
    assert len(site.rows("deliveries", kind="alert")) == 1

    site.decide("resend", 1)
    site.run()
    bounce(report)
    assert site.column("alerts", "text")[-1].startswith("Delivery 3 of m.xml")


def test_a_delay_is_only_noted_and_another_sites_mail_names_no_delivery(site, bounce):
    bounce(lambda mail: report(mail, "delayed"))
    assert site.rows("alerts") == []
    assert "no failure" in site.column("events", "text", message=1)[-1]

    bounce(lambda mail: report(mail).replace("1.meters@", "1.meters@other"))
    assert site.open_alerts() == ["file-rejected"]
