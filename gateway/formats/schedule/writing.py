"""Writes a day's internal trades for the TSO, and returns no file that we would not forward."""

from collections.abc import Iterator
from datetime import datetime
from decimal import Decimal

from gateway.calendar import Resolution, day_bounds, interval_count, utc_text
from gateway.formats import xml
from gateway.formats.problems import Problem, Rejected
from gateway.formats.schedule.fields import Span
from gateway.formats.schedule.model import Schedule, Series, TsoProfile
from gateway.formats.schedule.reading import CIM_NAMESPACE, read_schedule
from gateway.formats.xml import escape

BALANCE_RESPONSIBLE_SCHEDULE = "A01"
DAY_AHEAD = "A01"
DETAIL = "A01"
SYSTEM_OPERATOR = "A04"
INTERNAL_TRADE = "A02"
ACTIVE_POWER = "8716867000016"
MEGAWATT = "MAW"
EVERY_POSITION = "A01"
EIC = 'codingScheme="A01"'


def write_schedule(
    schedule: Schedule, *, sender: str, created: datetime, profile: TsoProfile
) -> bytes:
    """An ESS ScheduleMessage v3r1 or a CIM Schedule_MarketDocument 5.2, as the profile says."""
    _refuse(schedule, list(_unwritable(schedule)))
    write = {"ess": _ess, "cim": _cim}[profile.style]
    day = Span(*day_bounds(schedule.delivery_day))
    data = (xml.DECLARATION + write(schedule, sender, created, day, profile)).encode()
    objections = read_schedule(xml.parse(data)).document.objections
    _refuse(schedule, [objection.cause for objection in objections])
    return data


def _refuse(schedule: Schedule, causes: list[str]) -> None:
    if causes:
        place = f"schedule {schedule.id}"
        raise Rejected(*(Problem(cause, place) for cause in dict.fromkeys(causes)))


def _unwritable(schedule: Schedule) -> Iterator[str]:
    """What would not read back as it was given. Nothing is rounded, padded or trimmed."""
    for identification in (schedule.id, *(series.id for series in schedule.series)):
        if identification != identification.strip() or not identification.isprintable():
            yield f"the id {identification!r} has a blank at one end, or a control character"
    quarters = interval_count(schedule.delivery_day, Resolution.QUARTER_HOUR)
    for series in schedule.series:
        if len(series.quantities) != quarters:
            yield (
                f"series {series.id} has {len(series.quantities)} quantities, "
                f"but {schedule.delivery_day} has {quarters} quarter-hours"
            )
        for quantity in series.quantities:
            if not quantity.is_finite() or Decimal(_megawatts(quantity)) != quantity:
                yield f"series {series.id} has {quantity} MW, which three decimals cannot hold"


def _megawatts(quantity: Decimal) -> str:
    # Negating a net position of zero gives -0, and a TSO refuses any sign.
    return f"{quantity or Decimal(0):.3f}"


def _ess(schedule: Schedule, sender: str, created: datetime, day: Span, tso: TsoProfile) -> str:
    return f"""\
<ScheduleMessage DtdVersion="3" DtdRelease="1">
  <MessageIdentification v="{escape(schedule.id)}"/>
  <MessageVersion v="{schedule.version}"/>
  <MessageType v="{BALANCE_RESPONSIBLE_SCHEDULE}"/>
  <ProcessType v="{DAY_AHEAD}"/>
  <ScheduleClassificationType v="{DETAIL}"/>
  <SenderIdentification v="{escape(sender)}" {EIC}/>
  <SenderRole v="{escape(tso.sender_role)}"/>
  <ReceiverIdentification v="{escape(tso.receiver)}" {EIC}/>
  <ReceiverRole v="{SYSTEM_OPERATOR}"/>
  <MessageDateTime v="{utc_text(created)}"/>
  <ScheduleTimeInterval v="{day}"/>
  <Domain v="{escape(tso.area)}" {EIC}/>
{"".join(_ess_series(series, day, tso) for series in schedule.series)}\
</ScheduleMessage>
"""


def _ess_series(series: Series, day: Span, tso: TsoProfile) -> str:
    points = "\n".join(
        f'      <Interval><Pos v="{position}"/><Qty v="{quantity}"/></Interval>'
        for position, quantity in enumerate(map(_megawatts, series.quantities), 1)
    )
    return f"""\
  <ScheduleTimeSeries>
    <SendersTimeSeriesIdentification v="{escape(series.id)}"/>
    <SendersTimeSeriesVersion v="{series.version}"/>
    <BusinessType v="{INTERNAL_TRADE}"/>
    <Product v="{ACTIVE_POWER}"/>
    <ObjectAggregation v="{escape(tso.aggregation)}"/>
    <InArea v="{escape(tso.area)}" {EIC}/>
    <OutArea v="{escape(tso.area)}" {EIC}/>
    <InParty v="{escape(series.in_party)}" {EIC}/>
    <OutParty v="{escape(series.out_party)}" {EIC}/>
    <MeasurementUnit v="{MEGAWATT}"/>
    <Period>
      <TimeInterval v="{day}"/>
      <Resolution v="{Resolution.QUARTER_HOUR}"/>
{points}
    </Period>
  </ScheduleTimeSeries>
"""


def _cim(schedule: Schedule, sender: str, created: datetime, day: Span, tso: TsoProfile) -> str:
    role = escape(tso.sender_role)
    return f"""\
<Schedule_MarketDocument xmlns="{CIM_NAMESPACE}">
  <mRID>{escape(schedule.id)}</mRID>
  <revisionNumber>{schedule.version}</revisionNumber>
  <type>{BALANCE_RESPONSIBLE_SCHEDULE}</type>
  <process.processType>{DAY_AHEAD}</process.processType>
  <process.classificationType>{DETAIL}</process.classificationType>
  <sender_MarketParticipant.mRID {EIC}>{escape(sender)}</sender_MarketParticipant.mRID>
  <sender_MarketParticipant.marketRole.type>{role}</sender_MarketParticipant.marketRole.type>
  <receiver_MarketParticipant.mRID {EIC}>{escape(tso.receiver)}</receiver_MarketParticipant.mRID>
  <receiver_MarketParticipant.marketRole.type>{SYSTEM_OPERATOR}\
</receiver_MarketParticipant.marketRole.type>
  <createdDateTime>{utc_text(created)}</createdDateTime>
  <schedule_Time_Period.timeInterval>{_cim_interval(day)}</schedule_Time_Period.timeInterval>
  <domain.mRID {EIC}>{escape(tso.area)}</domain.mRID>
{"".join(_cim_series(series, day, tso) for series in schedule.series)}\
</Schedule_MarketDocument>
"""


def _cim_series(series: Series, day: Span, tso: TsoProfile) -> str:
    points = "\n".join(
        f"      <Point><position>{position}</position><quantity>{quantity}</quantity></Point>"
        for position, quantity in enumerate(map(_megawatts, series.quantities), 1)
    )
    return f"""\
  <TimeSeries>
    <mRID>{escape(series.id)}</mRID>
    <version>{series.version}</version>
    <businessType>{INTERNAL_TRADE}</businessType>
    <product>{ACTIVE_POWER}</product>
    <objectAggregation>{escape(tso.aggregation)}</objectAggregation>
    <in_Domain.mRID {EIC}>{escape(tso.area)}</in_Domain.mRID>
    <out_Domain.mRID {EIC}>{escape(tso.area)}</out_Domain.mRID>
    <in_MarketParticipant.mRID {EIC}>{escape(series.in_party)}</in_MarketParticipant.mRID>
    <out_MarketParticipant.mRID {EIC}>{escape(series.out_party)}</out_MarketParticipant.mRID>
    <measurement_Unit.name>{MEGAWATT}</measurement_Unit.name>
    <curveType>{EVERY_POSITION}</curveType>
    <Period>
      <timeInterval>{_cim_interval(day)}</timeInterval>
      <resolution>{Resolution.QUARTER_HOUR}</resolution>
{points}
    </Period>
  </TimeSeries>
"""


def _cim_interval(span: Span) -> str:
    start, end = str(span).split("/")
    return f"<start>{start}</start><end>{end}</end>"
