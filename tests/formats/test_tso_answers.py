from contextlib import suppress
from datetime import UTC, datetime
from decimal import Decimal

import pytest
from lxml import etree

from gateway.formats.problems import Rejected
from gateway.formats.reading import File, recognise
from gateway.formats.tso_answers import (
    ACKNOWLEDGEMENTS,
    ANOMALY_REPORTS,
    CONFIRMATION_REPORTS,
    Reference,
)
from gateway.resources import BadResource, Resources

TWO_HOURS = "2026-01-14T23:00Z/2026-01-15T01:00Z"


def reading(text, site=None):
    file = File(text.encode() if isinstance(text, str) else text, Resources(site))
    return recognise(file, [ACKNOWLEDGEMENTS, CONFIRMATION_REPORTS, ANOMALY_REPORTS]).read(file)


def answer(text, site=None):
    return reading(text, site).document


def reason(code, text=""):
    return f'<Reason><ReasonCode v="{code}"/><ReasonText v="{text}"/></Reason>'


def acknowledgement(*parts, version="2"):
    return f"""<AcknowledgementDocument><DocumentIdentification v="ACK-1"/>
        <ReceivingDocumentIdentification v="PN-1"/><ReceivingDocumentVersion v="{version}"/>
        {"".join(parts)}</AcknowledgementDocument>"""


def confirmation(*parts, of_type="A08"):
    return f"""<ConfirmationReport><MessageIdentification v="CNF-1"/><MessageType v="{of_type}"/>
        <ConfirmedMessageIdentification v="PN-1"/><ConfirmedMessageVersion v="2"/>
        {"".join(parts)}</ConfirmationReport>"""


def point(position, quantity, *reasons):
    return f'<Interval><Pos v="{position}"/><Qty v="{quantity}"/>{"".join(reasons)}</Interval>'


def series(*points, why="", imposed=False, step="PT60M", span=TWO_HOURS, unit="MAW"):
    tag = "ImposedTimeSeries" if imposed else "TimeSeriesConfirmation"
    return f"""<{tag}><{"Imposed" if imposed else "Senders"}TimeSeriesIdentification v="S1"/>
        <InParty v="BUYER"/><OutParty v="SELLER"/><MeasurementUnit v="{unit}"/>
        <Period><TimeInterval v="{span}"/><Resolution v="{step}"/>{"".join(points)}</Period>
        {why}</{tag}>"""


def in_error(span, code):
    return (
        f'<TimeIntervalError><QuantityTimeInterval v="{span}"/>{reason(code)}</TimeIntervalError>'
    )


CIM_CONFIRMATION = """<Confirmation_MarketDocument xmlns="urn:some:later:version">
  <mRID>CNF-2</mRID><type>A07</type>
  <confirmed_MarketDocument.mRID>PN-1</confirmed_MarketDocument.mRID>
  <confirmed_MarketDocument.revisionNumber>3</confirmed_MarketDocument.revisionNumber>
  <Reason><code>A85</code></Reason>
  <Confirmed_TimeSeries><mRID>S1</mRID><curveType>A03</curveType><Period>
    <timeInterval><start>2026-10-24T22:00Z</start><end>2026-10-25T23:00Z</end></timeInterval>
    <resolution>PT15M</resolution>
    <Point><position>1</position><quantity>5</quantity></Point>
    <Point><position>13</position><quantity>7.5</quantity></Point>
  </Period></Confirmed_TimeSeries>
</Confirmation_MarketDocument>"""


@pytest.mark.parametrize(
    ("name", "positive", "references"),
    [
        ("ess_ack_v23_positive", True, [("20241018_TPS_WEISWELTWS-GDE-ENBW--", 1)]),
        ("cim_ack_v81_negative", False, [("EntityXYZ_A01_01.12.2021", 1)]),
        ("ess_confirmation_v23", True, [("20241113_TPS_SWVIERNHEIMVRDE-EON-NE", 1)]),
        ("cim_confirmation_no_series", True, [("241104_X0-0000-0706-_XDE-EON-NE", 7)]),
        ("ess_anomaly_v41", False, [("1234", 1), ("MES034", 1)]),
        (
            "cim_anomaly_v50",
            False,
            [
                ("20X-LU005-ECCIN10YDE-EON------O1016", 148),
                ("241016_X0-0000-0706-_XDE-EON-NE", 103),
            ],
        ),
    ],
)
def test_other_tsos_answers_name_each_document_that_they_answer(shared, name, positive, references):
    read = reading((shared / f"samples/tso/{name}.xml").read_bytes())
    assert read.document.references == tuple(Reference(*each) for each in references)
    assert (read.document.positive, read.document.final, read.notes) == (positive, False, ())


@pytest.mark.parametrize(
    ("codes", "positive"),
    [("A01", True), ("A01 A95", True), ("A01 A02", False), ("A03 A01", False), ("", False)],
)
def test_an_acknowledgement_is_positive_with_a01_and_no_refusal_beside_it(codes, positive):
    assert answer(acknowledgement(*map(reason, codes.split()))).positive is positive


def test_a01_on_a_series_does_not_accept_the_document():
    read = answer(acknowledgement(f"<TimeSeriesRejection>{reason('A01')}</TimeSeriesRejection>"))
    assert not read.positive
    assert read.findings[0] == "Document: it has no reason code, so it is no acceptance."


def test_findings_give_the_document_first_and_keep_unknown_codes_with_their_text():
    rejection = f"""<TimeSeriesRejection><SendersTimeSeriesIdentification v="S1"/>
        {in_error("2026-10-25T00:00Z/2026-10-25T00:30Z", "A42")}
        {in_error("2026-10-25T00:30Z/2026-10-25T01:00Z", "A42")}
        {reason("Z17", "Cod PRE necunoscut.")}</TimeSeriesRejection>"""
    assert answer(acknowledgement(rejection, reason("A02", "Respins"))).findings == (
        'Document: A02 (rejected in full), "Respins".',
        'Series S1: Z17 (a code unknown to the gateway), "Cod PRE necunoscut."',
        "Series S1, 2026-10-25 02:00 CEST to 02:00 CET: A42 (a quantity does not fit).",
    )


def test_a_reference_that_is_absent_or_has_no_usable_version_is_noted():
    unnamed = reading(acknowledgement(reason("A94")).replace("PN-1", ""))
    assert unnamed.document.references == ()
    assert "the document that it answers is not named" in str(unnamed.notes[0])
    odd = reading(acknowledgement(reason("A01"), version="two"))
    assert odd.document.references == (Reference("PN-1", None),)
    assert "no whole number as the version of PN-1" in str(odd.notes[0])


def test_an_answer_without_its_own_id_is_rejected():
    with pytest.raises(Rejected, match="the acknowledgement needs an identification"):
        answer(acknowledgement(reason("A01")).replace("ACK-1", " "))


def test_the_fingerprint_follows_the_content_and_not_the_layout():
    text = acknowledgement(reason("A01"))
    assert answer(text).fingerprint == answer(text.replace("/><", "/>\n  <")).fingerprint
    assert answer(text).fingerprint != answer(text.replace("A01", "A02")).fingerprint


def test_only_a_confirmation_of_type_a08_is_final():
    assert answer(confirmation(reason("A06"))).final
    assert not answer(confirmation(reason("A08"), of_type="A07")).final


def test_a_confirmed_hour_gives_its_megawatts_to_each_of_its_quarters():
    read = answer(confirmation(reason("A06"), series(point(2, "7.5"), point(1, 5))))
    assert read.positive
    assert list(read.confirmed["S1"].values()) == [5] * 4 + [Decimal("7.5")] * 4
    assert min(read.confirmed["S1"]) == datetime(2026, 1, 14, 23, tzinfo=UTC)


def test_variable_blocks_fill_the_long_day_and_the_repeated_hour_has_its_own_values():
    read = answer(CIM_CONFIRMATION)
    quarters = read.confirmed["S1"]
    assert (read.positive, read.references, len(quarters)) == (True, (Reference("PN-1", 3),), 100)
    assert quarters[datetime(2026, 10, 25, 0, 45, tzinfo=UTC)] == 5
    assert quarters[datetime(2026, 10, 25, 1, 45, tzinfo=UTC)] == Decimal("7.5")


def test_an_unwritten_position_is_noted_and_never_confirmed_as_zero():
    read = reading(confirmation(reason("A06"), series(point(1, 5))))
    assert list(read.document.confirmed["S1"].values()) == [5] * 4
    assert [note.cause for note in read.notes] == ["series S1 lacks position 2 of 2"]


@pytest.mark.parametrize(
    "parts",
    [
        [],
        [reason("A07")],
        [reason("A88")],
        [reason("A06"), reason("A86")],
        [reason("A06"), reason("Z01")],
        [reason("A06"), series(point(1, 5), why=reason("A63"))],
        [reason("A06"), series(point(1, 5, reason("A44")))],
        [reason("A06"), series(point(1, 5), imposed=True)],
    ],
)
def test_a_confirmation_with_any_change_at_any_level_is_not_positive(parts):
    read = answer(confirmation(*parts))
    assert not read.positive
    assert read.findings


@pytest.mark.parametrize(
    ("part", "doubt"),
    [
        (series(point(1, "5,0")), "has the quantity '5,0', not a number"),
        (series(point(1, 5), point(1, 6)), "repeats position 1"),
        (series(point(1, 5), unit="KWT"), "is in KWT, not in MW"),
        (series(point(1, 5), step="PT7M"), "has the resolution 'PT7M'"),
        (series(point(1, 5)) + series(point(1, 6)), "contradicts an earlier one"),
    ],
)
def test_a_confirmation_whose_quantities_are_in_doubt_is_not_positive(part, doubt):
    read = answer(confirmation(reason("A06"), part))
    assert not read.positive
    assert doubt in read.findings[-1]


def test_neighbouring_points_with_the_same_reasons_make_one_finding():
    lowered = reason("A44")
    points = [point(1, 4, lowered), point(2, 3, lowered), point(3, 5), point(4, 2, lowered)]
    points += [point(5, 9, reason("A43")), point(9, 1, lowered)]
    text = confirmation(reason("A86"), series(*points, why=reason("A63"), step="PT15M"))
    down, up = "A44 (the TSO lowered the quantity).", "A43 (the TSO raised the quantity)."
    assert answer(text).findings == (
        "Document: A86 (confirmed with changes by the TSO).",
        "Series S1 (from SELLER to BUYER): A63 (the TSO changed the series).",
        f"Series S1, positions 1-2 (2026-01-15 00:00 to 00:30 CET, 3 to 4 MW): {down}",
        f"Series S1, position 4 (2026-01-15 00:45 to 01:00 CET, 2 MW): {down}",
        f"Series S1, position 5 (2026-01-15 01:00 to 01:15 CET, 9 MW): {up}",
        f"Series S1, position 9: {down}",
    )


def test_an_imposed_series_is_told_with_its_parties_and_quantities_and_is_not_confirmed():
    points = [point(1, 5), point(2, "5.0"), point(3, 5), point(4, "0.5")]
    imposed = series(*points, why=reason("A30"), imposed=True, step="PT30M")
    read = answer(confirmation(reason("A07"), imposed))
    assert read.confirmed == {}
    assert read.findings[1:] == (
        "Imposed series S1 (from SELLER to BUYER): A30 (imposed from the series of another party).",
        "Imposed series S1, 2026-01-15 00:00 to 02:00 CET: "
        "5 MW at positions 1-3, 0.5 MW at position 4.",
    )


def test_anomalies_with_one_series_id_are_told_apart_by_their_documents(shared):
    first, second = answer((shared / "samples/tso/ess_anomaly_v41.xml").read_bytes()).findings
    assert first.startswith("Series TS0001 of 1234 version 1 (from 11X000000340533X to 11X")
    assert second.startswith("Series TS0001 of MES034 version 1 ")
    assert second.endswith("; A29 (the counterparty's quantities differ).")


def test_a_period_of_centuries_is_refused_with_the_limit():
    endless = series(point(1, 5), span="2026-01-01T00:00Z/2999-01-01T00:00Z")
    with pytest.raises(Rejected, match="limit of 2,000,000 quarter-hours"):
        answer(confirmation(endless))


def test_an_answer_that_lacks_any_one_element_is_read_or_rejected_with_a_reason():
    both = series(point(1, 5, reason("A44"))) + series(point(1, 5), imposed=True)
    for text in (CIM_CONFIRMATION, confirmation(reason("A07"), both)):
        for index in range(1, len(list(etree.fromstring(text).iter()))):
            root = etree.fromstring(text)
            element = list(root.iter())[index]
            element.getparent().remove(element)
            with suppress(Rejected):
                assert answer(etree.tostring(root)).findings


@pytest.fixture
def site_with_codes(tmp_path):
    def write(data):
        (tmp_path / "mappings").mkdir()
        (tmp_path / "mappings/reason-codes.toml").write_bytes(data)
        return tmp_path

    return write


def test_a_site_adds_codes_and_rewords_ours(site_with_codes):
    site = site_with_codes('[codes]\nz17 = "PRE necunoscută"\nA02 = "respins"'.encode("utf-8-sig"))
    assert answer(acknowledgement(*map(reason, ["A02", "Z17", "A04"])), site).findings == (
        "Document: A02 (respins).",
        "Document: Z17 (PRE necunoscută).",
        "Document: A04 (the time interval is wrong).",
    )


@pytest.mark.parametrize("data", [b"[codes", b'Z17 = "x"', b"[codes]\nZ17 = 1", b"# \xe3\n"])
def test_a_broken_list_of_codes_is_the_sites_fault_and_not_the_files(site_with_codes, data):
    with pytest.raises(BadResource, match=r"reason-codes\.toml"):
        answer(acknowledgement(reason("A01")), site_with_codes(data))
