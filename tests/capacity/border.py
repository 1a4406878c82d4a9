"""What the TSOs and the traders send, for session 1 of a 25-hour day unless told otherwise."""

from tests.sites import table

DAY = "2026-10-25"
OFFERING = "2026-10-24T17:00+02:00"
BIDDING = "2026-10-24T20:10+02:00"
CLOSED = "2026-10-24T21:00+02:00"
NOMINATING = "2026-10-24T22:00+02:00"
CUT_OFF = "2026-10-24T23:15+02:00"
DELIVERING = "2026-10-25T00:30+02:00"
MONTH_END = "2026-11-01T08:00+02:00"

ROMANIA, SERBIA = "10YRO-TEL------P", "10YCS-SERBIATSOV"
TEL, EMS = "10XRO-TEL------2", "10XCS-SERBIATSO8"
P01, P02, B1 = "99XPART1-------T", "99XPART2-------K", "99XBRP1--------V"
BUYER, OTHER = "99XBUYER-------W", "99XOPERATOR----R"
EURO_ACCOUNT = "RO49AAAA1B31007593840000"

_START, _END = "2026-10-24T22:00Z", "2026-10-25T03:00Z"
_SPAN = f"<start>{_START}</start><end>{_END}</end>"


def offer(atc=100, hours=range(1, 6), day=DAY, **more):
    figures = {"ttc_mw": 700, "trm_mw": 100, "aac_mw": 600 - atc} | more
    slots = [{"direction": way, "hour": hour} for way in ("RO-RS", "RS-RO") for hour in hours]
    return table(*({"day": day} | slot | figures for slot in slots))


def bid(name="A", mw=10, price="2.00", participant="P01", hour=1, **more):
    slot = {"participant": participant, "day": DAY, "direction": "RO-RS", "hour": hour}
    return slot | {"bid_id": name, "quantity_mw": mw, "price_eur": price} | more


def bid_series(name, megawatts, price="2.00", divisible="A01", block="A02", to=SERBIA):
    points = "".join(
        f"<Point><position>{n}</position><quantity>{mw}</quantity>"
        f"<price.amount>{price}</price.amount></Point>"
        for n, mw in enumerate(megawatts, 1)
    )
    return f"""<Bid_TimeSeries><mRID>{name}</mRID><auction.mRID>20261025-1-RO-RS</auction.mRID>
      <businessType>A42</businessType><in_Domain.mRID codingScheme="A01">{to}</in_Domain.mRID>
      <out_Domain.mRID codingScheme="A01">{ROMANIA}</out_Domain.mRID>
      <quantity_Measurement_Unit.name>MAW</quantity_Measurement_Unit.name>
      <currency_Unit.name>EUR</currency_Unit.name>
      <divisible>{divisible}</divisible><blockBid>{block}</blockBid>
      <Period><timeInterval>{_SPAN}</timeInterval><resolution>PT60M</resolution>{points}</Period>
    </Bid_TimeSeries>"""


def bid_document(*series, bidder=P01, revision=1):
    def party(name, eic, role):
        name += "_MarketParticipant"
        return (
            f'<{name}.mRID codingScheme="A01">{eic}</{name}.mRID>'
            f"<{name}.marketRole.type>{role}</{name}.marketRole.type>"
        )

    return f"""<Bid_MarketDocument xmlns="urn:iec62325.351:tc57wg16:451-3:biddocument:7:1">
      <mRID>DOC-1</mRID><revisionNumber>{revision}</revisionNumber><type>A24</type>
      {party("sender", bidder, "A29")}{party("receiver", TEL, "A07")}
      <createdDateTime>2026-10-24T18:05:00Z</createdDateTime>
      <period.timeInterval>{_SPAN}</period.timeInterval>
      <domain.mRID codingScheme="A01">{ROMANIA}</domain.mRID>{party("subject", bidder, "A29")}
      {"".join(series)}</Bid_MarketDocument>"""


def nomination(sender, *exchanges, version=1, name="N-1", resolution="PT60M"):
    """Each exchange is (CAI, out party, in party, MW from the session's start)."""

    def series(number, cai, out_party, in_party, megawatts):
        out_area, in_area = (SERBIA, ROMANIA) if "RS-RO" in cai else (ROMANIA, SERBIA)
        points = "".join(
            f'<Interval><Pos v="{n}"/><Qty v="{mw}"/></Interval>'
            for n, mw in enumerate(megawatts, 1)
        )
        end = "2026-10-25T04:00Z" if len(megawatts) == 6 else _END
        return f"""<ScheduleTimeSeries><SendersTimeSeriesIdentification v="S{number}"/>
          <SendersTimeSeriesVersion v="{version}"/><BusinessType v="A03"/>
          <InArea v="{in_area}"/><OutArea v="{out_area}"/>
          <InParty v="{in_party}"/><OutParty v="{out_party}"/>
          <CapacityContractType v="A07"/><CapacityAgreementIdentification v="{cai}"/>
          <MeasurementUnit v="MAW"/><Period><TimeInterval v="{_START}/{end}"/>
          <Resolution v="{resolution}"/>{points}</Period></ScheduleTimeSeries>"""

    return f"""<ScheduleMessage DtdVersion="3" DtdRelease="1">
      <MessageIdentification v="{name}"/><MessageVersion v="{version}"/>
      <SenderIdentification v="{sender}"/><ReceiverIdentification v="{TEL}"/>
      <ScheduleTimeInterval v="{_START}/2026-10-25T23:00Z"/>
      {"".join(series(n, *each) for n, each in enumerate(exchanges, 1))}</ScheduleMessage>"""


def curtailment(remaining, earlier, hour=1, direction="RO-RS"):
    row = {"day": DAY, "direction": direction, "hour": hour, "remaining_mw": remaining}
    row |= {"long_term_mw": earlier // 2, "daily_mw": earlier - earlier // 2}
    return table(row | {"cause": "emergency", "requested_by": "EMS", "reason": "A line tripped"})


def in_euros(statement):
    return statement.replace("RON", "EUR")


def last_text(site, pattern):
    return site.sent(pattern)[-1].read_text()


def mails_to(site, participant):
    """The texts of its notices."""
    notices = site.column("messages", "id", kind="notice", party=participant)
    return [site("save", number).out for number in notices]


def results(site, *names, **equal):
    rows = site.rows(f"capacity results {DAY}", **equal)
    return [tuple(row[name] for name in names) for row in rows]
