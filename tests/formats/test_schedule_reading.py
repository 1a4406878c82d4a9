"""Other systems' schedules: what is read from them, and what keeps them from the TSO."""

from datetime import date
from decimal import Decimal
from string import ascii_uppercase

import pytest
from lxml import etree

from gateway.formats.problems import Rejected
from gateway.formats.reading import File
from gateway.formats.schedule import SCHEDULES
from gateway.resources import SHIPPED, Resources
from tests import official
from tests.formats.samples import samples_of

ESS = """\
<ScheduleMessage DtdVersion="2" DtdRelease="3">
<MessageIdentification v="ID-7"/>
<MessageVersion v="2"/><MessageType v="A01"/><ProcessType v="A18"/>
<ScheduleClassificationType v="A01"/>
<SenderIdentification v="99XOPERATOR----R" codingScheme="A01"/><SenderRole v="A01"/>
<ReceiverIdentification v="10XRO-TEL------2" codingScheme="A01"/><ReceiverRole v="A04"/>
<MessageDateTime v="2026-01-14T12:30:00Z"/>
<ScheduleTimeInterval v="2026-01-14T23:00Z/2026-01-15T23:00Z"/>
<SubjectParty v="OP" codingScheme="NRO"/><MatchingPeriod v="2026-01-15T11:00Z/2026-01-15T23:00Z"/>
<ScheduleTimeSeries><SendersTimeSeriesIdentification v="S1"/>
<SendersTimeSeriesVersion v="1"/><BusinessType v="A02"/>
<Product v="8716867000016"/><ObjectAggregation v="A01"/>
<InParty v="99XBUYER-------W" codingScheme="A01"/><CapacityContractType v="A07"/>
<MeasurementUnit v="MAW"/>
<Period><TimeInterval v="2026-01-15T00:00Z/2026-01-15T03:00Z"/><Resolution v="PT1H"/>
<Interval><Pos v="1"/><Qty v="10"/></Interval>
<Interval><Pos v="3"/><Qty v="30.25"/></Interval>
<Interval><Pos v="2"/><Qty v="20"/></Interval>
</Period><Reason><ReasonCode v="A48"/></Reason></ScheduleTimeSeries>
</ScheduleMessage>
"""
CIM = """\
<Schedule_MarketDocument xmlns="urn:iec62325.351:tc57wg16:451-2:scheduledocument:5:2">
<mRID>ID-7</mRID><revisionNumber>1</revisionNumber><type>A01</type>
<process.processType>A17</process.processType>
<process.classificationType>A01</process.classificationType>
<sender_MarketParticipant.mRID codingScheme="A10">594000000001</sender_MarketParticipant.mRID>
<sender_MarketParticipant.marketRole.type>A08</sender_MarketParticipant.marketRole.type>
<receiver_MarketParticipant.mRID codingScheme="NRO">TEL</receiver_MarketParticipant.mRID>
<receiver_MarketParticipant.marketRole.type>A04</receiver_MarketParticipant.marketRole.type>
<createdDateTime>2026-06-30T10:00:00Z</createdDateTime><schedule_Time_Period.timeInterval>
<start>2026-06-30T22:00Z</start><end>2026-07-01T22:00Z</end></schedule_Time_Period.timeInterval>
<domain.mRID codingScheme="A01">10YRO-TEL------P</domain.mRID>
<TimeSeries><mRID>S1</mRID><version>1</version><businessType>A02</businessType>
<product>8716867000016</product><objectAggregation>A03</objectAggregation>
<marketAgreement.type>A07</marketAgreement.type>
<measurement_Unit.name>MAW</measurement_Unit.name><curveType>A03</curveType>
<Period><timeInterval><start>2026-06-30T22:00Z</start><end>2026-06-30T23:00Z</end></timeInterval>
<resolution>PT15M</resolution><Point><position>1</position><quantity>5</quantity></Point>
<Point><position>3</position><quantity>7</quantity><Reason><code>A48</code></Reason></Point></Period>
<Period><timeInterval><start>2026-06-30T23:00Z</start><end>2026-07-01T22:00Z</end></timeInterval>
<resolution>PT60M</resolution><Point><position>1</position><quantity>9</quantity></Point></Period>
</TimeSeries></Schedule_MarketDocument>
"""
ESS_SERIES = ESS[ESS.index("<ScheduleTimeSeries>") : ESS.index("</ScheduleMessage>")]


def read(text):
    return SCHEDULES.read(File(text.encode(), Resources())).document


def test_public_samples_give_their_expected_kind_and_figures(shared):
    samples = samples_of(shared, "tso")
    files = {row["file"]: File(data, Resources()) for row, data in samples}
    found = {name: SCHEDULES.read(f).summary for name, f in files.items() if SCHEDULES.match(f)}
    assert len(found) == 5
    assert found == {
        row["file"]: {column: row[column] for column in ("id", "version", "total")}
        | {column: int(row[column]) for column in ("series", "points")}
        for row, _ in samples
        if row["kind"] == "schedule"
    }


def test_an_hourly_value_fills_its_four_quarters_by_position():
    received = read(ESS)
    [series] = received.schedule.series
    assert (received.sender, received.receiver) == ("99XOPERATOR----R", "10XRO-TEL------2")
    assert received.schedule.delivery_day == date(2026, 1, 15)
    assert (series.in_party, series.out_party) == ("99XBUYER-------W", "")
    assert (
        series.quantities == (0,) * 4 + (10,) * 4 + (20,) * 4 + (Decimal("30.25"),) * 4 + (0,) * 80
    )


def test_a_block_holds_until_the_next_position_or_the_end_of_its_period():
    assert read(CIM).schedule.series[0].quantities == (5, 5, 7, 7) + (9,) * 92


@pytest.mark.parametrize("text", [ESS, CIM], ids=["ess", "cim"])
def test_another_systems_valid_schedule_meets_no_objection(shared, text):
    official.assert_valid(shared, text.encode())
    assert read(text).objections == ()


@pytest.mark.parametrize(
    ("text", "unit", "agreement"),
    [
        (ESS, "<MeasurementUnit", '<CapacityAgreementIdentification v="CAI-1"/>'),
        (CIM, "<measurement_Unit", "<marketAgreement.mRID>CAI-1</marketAgreement.mRID>"),
    ],
    ids=["ess", "cim"],
)
def test_quoting_a_capacity_agreement_makes_a_nomination(text, unit, agreement):
    assert not read(text).is_nomination
    assert read(text.replace(unit, agreement + unit)).is_nomination


@pytest.mark.parametrize(
    ("old", "new", "objection"),
    [
        ("-------W", "-------X", "line 13: InParty: the check digits of 99XBUYER-------X"),
        ("99XBUYER", "99xbuyer", "line 13: InParty: the EIC 99xbuyer-------W must be written"),
        ('"20"', '"-20"', "line 18: series S1 has the negative quantity -20"),
        ('"20"', '"20,5"', "line 18: series S1 has the quantity '20,5', not a number"),
        ("T03:00Z", "T05:00Z", "line 15: series S1 lacks position 4-5 of 5"),
        ('Pos v="2"', 'Pos v="3"', "line 18: series S1 repeats position 3"),
        ("T03:00Z", "T02:00Z", "line 17: series S1 has position 3, but its period ends with 2"),
        ("15T00:00Z/2026-01-15T03", "14T22:00Z/2026-01-15T01", "line 15: series S1 has the period"),
        ("PT1H", "PT5M", "line 15: series S1 has the resolution 'PT5M'"),
        ("PT1H", "PT0M", "line 15: series S1 has the resolution 'PT0M'"),
        (ESS_SERIES, ESS_SERIES * 2, "line 20: series S1 has the id of an earlier series"),
        ('Version v="1"', 'Version v="3"', "line 11: series S1 has version 3, above"),
        ("14T23:00Z/2026-01-15T23", "14T22:00Z/2026-01-15T22", "line 8: the interval"),
        ("2026-01-15T11", "2026-02-30T11", "line 9: the start and end of the matching period"),
        ('<MeasurementUnit v="MAW"/>', "", "line 15: Element 'Period'"),
        ("ScheduleMessage", "ScheduleDocument", "line 1: ScheduleDocument is not a version"),
    ],
    ids=lambda text: text[:30],
)
def test_a_fault_leaves_the_file_readable_and_is_an_objection_at_its_line(old, new, objection):
    found = [str(problem) for problem in read(ESS.replace(old, new)).objections]
    assert any(text.startswith(objection) for text in found), found


def test_a_fault_past_the_last_line_that_the_parser_counts_is_an_objection_too():
    faulty = ESS.replace('"20"', '"-20"').replace("2026-01-15T11", "2026-02-30T11")
    long = faulty.replace("<ScheduleTimeSeries>", "\n" * 70_000 + "<ScheduleTimeSeries>")
    first, *_, last = read(long).objections
    assert (first.place, last.place) == ("line 9", "line 65535 or later")
    assert "negative quantity -20" in last.cause


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("<curveType>A03", "<curveType>A01", "lacks position 2, 4 of 4"),
        ("1</position><quantity>5", "2</position><quantity>5", "lacks position 1 of 4"),
        ("<start>2026-06-30T23:00Z", "<start>2026-06-30T22:00Z", "overlaps an earlier one"),
        ("document:5:2", "document:5:0", "is not a version that the gateway sends"),
    ],
)
def test_cim_has_faults_of_its_own(old, new, cause):
    assert cause in read(CIM.replace(old, new)).objections[0].cause


@pytest.mark.parametrize(
    ("old", "new", "line"),
    [
        ('"ID-7"', '" "', 2),
        ('<MessageVersion v="2"/>', '<MessageVersion v="two"/>', 3),
        ("2026-01-14T23:00Z/", "2026-01-14T23:00/", 8),
        ("2026-01-14T23:00Z/", "2026-01-16T23:00Z/", 8),
    ],
)
def test_a_schedule_whose_identity_is_unclear_is_rejected(old, new, line):
    with pytest.raises(Rejected, match=f"^line {line}: the schedule needs"):
        read(ESS.replace(old, new))


def variations(text):
    """The document with each element gone, doubled or overlong, and each code tried in turn."""
    codes = [f"{letter}{number:02}" for letter in "ABCZ" for number in range(100)]
    schemes = codes[:20] + [f"N{a}{b}" for a in ascii_uppercase for b in ascii_uppercase]
    root = etree.fromstring(text)
    for element in list(root.iterdescendants()):
        parent, twin = element.getparent(), etree.fromstring(etree.tostring(element))
        element.addnext(twin)
        yield root
        parent.remove(twin)
        index = parent.index(element)
        parent.remove(element)
        yield root
        parent.insert(index, element)
        for name, original in [*element.items(), (None, element.text if not len(element) else "")]:
            if not original:
                continue
            others = schemes if name == "codingScheme" else codes if len(original) == 3 else []
            for value in [*others, "0", "1000", *("9" * n for n in (17, 19, 36, 61)), original]:
                if name:
                    element.set(name, value)
                else:
                    element.text = value
                yield root


@pytest.mark.parametrize(
    ("text", "name"), [(ESS, "ess-schedule.xsd"), (CIM, "cim-schedule.xsd")], ids=["ess", "cim"]
)
def test_our_schemas_admit_no_variation_that_the_official_ones_refuse(shared, text, name):
    ours = etree.XMLSchema(etree.parse(SHIPPED / "xsd" / name))
    admitted = {etree.tostring(root) for root in variations(text) if ours.validate(root)}
    assert len(admitted) > 500
    for data in admitted:
        official.assert_valid(shared, data)


@pytest.mark.parametrize("text", [ESS, CIM], ids=["ess", "cim"])
def test_a_schedule_that_lacks_any_one_element_is_read_or_rejected_with_a_reason(text):
    for index in range(1, len(list(etree.fromstring(text).iter()))):
        root = etree.fromstring(text)
        element = list(root.iter())[index]
        element.getparent().remove(element)
        try:
            schedule = read(etree.tostring(root, encoding="unicode")).schedule
        except Rejected:
            continue
        assert all(len(series.quantities) == 96 for series in schedule.series)
