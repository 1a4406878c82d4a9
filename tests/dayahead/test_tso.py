import pytest

from tests import damas_server
from tests.official import assert_valid
from tests.sites import SATURDAY_NOON, results

ID, SERIES = "PN-20261025-RO", "99XBRP1--------V-SELL"
CIM = "urn:iec62325.351:tc57wg16:451"


def ess_ack(code, version=1, id=ID):
    return f"""<AcknowledgementMessage><MessageIdentification v="ACK"/>
      <ReceivingMessageIdentification v="{id}"/><ReceivingMessageVersion v="{version}"/>
      <Reason><ReasonCode v="{code}"/></Reason></AcknowledgementMessage>"""


def cim_ack(code, version=1, id=ID):
    return f"""<Acknowledgement_MarketDocument xmlns="{CIM}-1:acknowledgementdocument:8:1">
      <mRID>ACK</mRID><received_MarketDocument.mRID>{id}</received_MarketDocument.mRID>
      <received_MarketDocument.revisionNumber>{version}</received_MarketDocument.revisionNumber>
      <Reason><code>{code}</code></Reason></Acknowledgement_MarketDocument>"""


def confirmation(mw, code="A06", element="TimeSeriesConfirmation", type="A08"):
    name = "Imposed" if element == "ImposedTimeSeries" else "Senders"
    return f"""<ConfirmationReport><MessageIdentification v="CNF"/><MessageType v="{type}"/>
      <ConfirmedMessageIdentification v="{ID}"/><ConfirmedMessageVersion v="1"/>
      <Reason><ReasonCode v="{code}"/></Reason>
      <{element}><{name}TimeSeriesIdentification v="{SERIES}"/><MeasurementUnit v="MAW"/>
        <Period><TimeInterval v="2026-10-24T22:00Z/2026-10-24T22:15Z"/><Resolution v="PT15M"/>
          <Interval><Pos v="1"/><Qty v="{mw}"/></Interval></Period></{element}>
    </ConfirmationReport>"""


ANOMALY = f"""<AnomalyReport_MarketDocument xmlns="{CIM}-2:anomalydocument:5:3"><mRID>ANO</mRID>
  <Anomaly_MarketDocument><mRID>{ID}</mRID><revisionNumber>1</revisionNumber>
    <TimeSeries><mRID>{SERIES}</mRID><Reason><code>A28</code></Reason></TimeSeries>
  </Anomaly_MarketDocument></AnomalyReport_MarketDocument>"""


def send(site, version=1, now=SATURDAY_NOON, status=0):
    day = results(("P01", "sell", 1, f"{9 + version}.0"), version=version)
    site.take("r.csv", day, now=now, status=status)


@pytest.fixture
def site(site):
    with site.settings() as settings:
        del settings["tso"]["answer_minutes"]
    return site


@pytest.fixture
def sent(site):
    send(site)
    return site


def test_silence_is_an_alert_until_an_answer_comes(sent):
    sent.run("2026-10-24T13:20+02:00")
    assert sent.open_alerts() == []
    sent.run("2026-10-24T13:21+02:00")
    assert sent.open_alerts() == ["tso-silent"]
    sent.take("ack.xml", ess_ack("A01"))
    assert "tso-silent" not in sent.open_alerts()


@pytest.mark.parametrize("ack", [ess_ack, cim_ack])
def test_a_refusal_is_an_alert_in_words_until_a_later_version_is_received(sent, ack):
    sent.take("ack.xml", ack("A57"))
    (text,) = sent.column("alerts", "text", code="schedule-refused")
    assert "A57" in text
    assert "gate" in text.lower()
    assert sent.take("ack.xml", ack("A57"))["state"] == "duplicate"

    send(sent, version=2)
    sent.take("ack.xml", ack("A01", version=2))
    sent.run("2026-10-24T16:00+02:00")
    assert sent.open_alerts() == []


def test_an_answer_to_an_earlier_version_does_not_answer_the_later(sent):
    send(sent, version=2)
    sent.take("ack.xml", ess_ack("A01", version=1))
    sent.run("2026-10-24T14:00+02:00")
    (text,) = sent.column("alerts", "text", code="tso-silent")
    assert "version 2" in text


@pytest.mark.parametrize("answer", [ess_ack("A01", version=7), cim_ack("A02", id="OTHER")])
def test_an_answer_that_fits_nothing_is_an_alert_and_answers_nothing(sent, answer):
    sent.take("ack.xml", answer, now="2026-10-24T14:00+02:00")
    assert sent.open_alerts() == ["tso-answer-unmatched", "tso-silent"]


@pytest.mark.parametrize(
    ("report", "words"),
    [
        (confirmation("8.0", "A07", "ImposedTimeSeries"), "A07"),
        (confirmation("8.0"), "first at position 1: 8.0 MW for our 10.000"),
        (confirmation("10").replace(SERIES, "TSO-1"), "we sent no such series"),
        (confirmation("0").replace("SELL", "BUY"), f"{SERIES} is not among"),
    ],
)
def test_an_imposed_or_changed_quantity_is_an_alert(sent, report, words):
    sent.take("cnf.xml", report)
    assert words in sent.column("alerts", "text", code="schedule-changed")[0]


def test_an_anomaly_is_an_alert_until_the_schedule_is_confirmed(sent):
    sent.take("ano.xml", ANOMALY)
    assert "A28" in sent.column("alerts", "text", code="schedule-anomaly")[0]
    sent.take("cnf.xml", confirmation("10"))
    assert sent.open_alerts() == []


@pytest.mark.parametrize(
    "more",
    [
        '<Reason><ReasonCode v="A57"/></Reason>',
        f"""<TimeSeriesRejection><SendersTimeSeriesIdentification v="{SERIES}"/>
          <Reason><ReasonCode v="A20"/></Reason></TimeSeriesRejection>""",
    ],
)
def test_an_acceptance_with_a_refusal_inside_is_an_alert(sent, more):
    sent.take("ack.xml", ess_ack("A01").replace("</Reason>", f"</Reason>{more}"))
    assert sent.open_alerts() == ["schedule-refused"]


def test_an_intermediate_report_does_not_close_the_final_ones_alert(sent):
    sent.drop("a.xml", confirmation("3"))
    sent.take("b.xml", confirmation("10", type="A07"))
    assert sent.open_alerts() == ["schedule-changed"]


def test_a_receipt_closes_the_same_versions_refusal_only_after_a_resend(sent):
    sent.drop("a.xml", ess_ack("A94"))
    sent.take("b.xml", ess_ack("A01"))
    assert sent.open_alerts() == ["schedule-refused"]
    sent.sent("tso/*")[0].unlink()
    sent.decide("resend", *sent.column("deliveries", "id", destination="tso"))
    sent.take("c.xml", cim_ack("A01"))
    assert sent.open_alerts() == []


def test_a_second_schedule_for_the_day_under_another_id_is_an_alert(sent):
    sent.take("s.xml", sent.sent("tso/*")[0].read_text().replace(ID, "MANUAL-1"))
    assert sent.open_alerts() == ["schedule-twice"]


def test_a_schedule_mended_by_hand_does_not_block_the_corrected_results(sent):
    mended = (
        sent.sent("tso/*")[0].read_text().replace('MessageVersion v="1"', 'MessageVersion v="2"')
    )
    sent.take("s.xml", mended)
    send(sent, version=2)
    assert sent.xml("tso/*v3.xml").find("MessageVersion").get("v") == "3"
    assert len(sent.sent("participants/P01/*v2*")) == 2


@pytest.fixture
def damas(site, tmp_path):
    with damas_server.serving(tmp_path) as server:
        with site.settings() as settings:
            settings["destinations"]["tso"] = server.table
        yield server


def test_the_acknowledgement_in_damas_reply_is_read(site, damas, shared):
    damas.script(damas_server.completed(ess_ack("A02")))
    send(site)
    (document,) = damas.documents
    assert_valid(shared, document)
    assert site.column("deliveries", "state", destination="tso") == ["delivered"]
    assert site.column("messages", "source", kind="acknowledgement") == ["tso"]
    assert site.open_alerts() == ["schedule-refused"]


def test_an_acknowledgement_settles_an_uncertain_delivery(site, damas):
    damas.script(damas_server.drop)
    send(site, status=1)
    site.run()
    assert site.open_alerts() == ["delivery-uncertain"]

    site.take("ack.xml", cim_ack("A01"), now="2026-10-24T13:10+02:00")
    assert site.column("deliveries", "state", destination="tso") == ["delivered"]
    assert site.open_alerts() == []
    assert len(damas.documents) == 1
