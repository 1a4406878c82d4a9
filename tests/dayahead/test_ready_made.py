import pytest

from tests.sites import results

CONFIRMATIONS = """<TradeConfirmations xmlns="urn:opcom-gateway:1" deliveryDay="2026-11-03"
    version="1" resolution="PT60M" participant="P01" name="Hidro" issued="2026-11-02T12:00:00Z">
  <Confirmation code="T1" offerId="a" offerCode="b" side="sell" zone="RO" interval="24"
    offered="12.0" traded="10.0" price="512.30" currency="RON" contestation="none"/>
</TradeConfirmations>"""


@pytest.fixture
def schedule(site):
    """Ours, as another system might have written it."""
    site.take("r.csv", results(("P01", "sell", 1, "10.0")))
    return site.sent("tso/*")[0].read_text().replace("PN-20261025-RO", "OTHER/1")


def test_a_ready_made_confirmation_goes_unchanged_to_its_participant(site):
    message = site.take("export.dat", CONFIRMATIONS)
    (sent,) = site.sent()
    assert (message["kind"], message["state"]) == ("trade-confirmation", "accepted")
    assert sent.parts[-2:] == ("P01", "trade-confirmation_2026-11-03_P01_v1.xml")
    assert sent.read_text() == CONFIRMATIONS


@pytest.mark.parametrize(
    ("good", "bad", "cause"),
    [
        ('interval="24"', 'interval="25"', "line 4: interval 25 lies outside 2026-11-03"),
        ('traded="10.0"', 'traded="12.1"', "line 4: 12.1 MW traded is more than the 12.0"),
        ('side="sell"', 'side="lend"', "line 4: Element 'Confirmation', attribute 'side'"),
        ('participant="P01"', 'participant="../P01"', "attribute 'participant'"),
    ],
)
def test_a_wrong_ready_made_confirmation_is_rejected_by_line(site, good, bad, cause):
    assert cause in site.take("c.xml", CONFIRMATIONS.replace(good, bad), status=1)["reason"]
    assert site.sent("participants/**/*") == []


def test_everything_that_we_sent_is_a_duplicate_if_it_comes_back(site):
    site.take("day-ahead-results.csv")
    sent = site.sent()
    ours = {path.name: path.read_bytes() for path in sent if path.suffix == ".xml"}
    del ours["market-results_2026-10-25_v1.xml"]
    for name, content in ours.items():
        site.drop(name, content.replace(b"\n", b"\r\n"))
    site.run()
    assert site.column("messages", "name", state="duplicate") == sorted(ours)
    assert site.sent() == sent


def test_a_ready_made_schedule_goes_to_the_tso_under_a_safe_name(site, schedule):
    site.take("s.xml", schedule)
    (sent,) = site.sent("tso/schedule_2026-10-25_OTHER-1-*_v1.xml")
    assert sent.read_text() == schedule


def test_a_ready_made_schedule_has_the_notifications_deadline(site, schedule):
    site.route("schedule", "tso", approval=True)
    site.take("s.xml", schedule)
    site.run("2026-10-24T14:31+02:00")
    assert "OTHER/1" in site.column("alerts", "text", code="deadline-missed")[-1]


def test_a_schedule_with_a_negative_quantity_is_not_sent_on(site, schedule):
    message = site.take("s.xml", schedule.replace('"10.000"', '"-10.000"'), status=1)
    assert "-10.000" in message["reason"]
    assert len(site.sent("tso/*")) == 1


def test_a_schedule_that_quotes_a_capacity_agreement_is_never_forwarded(site, schedule):
    quoting = '<CapacityAgreementIdentification v="CAI-1"/><MeasurementUnit'
    message = site.take("s.xml", schedule.replace("<MeasurementUnit", quoting), status=1)
    assert message["kind"] == "nomination"
    assert len(site.sent("tso/*")) == 1
