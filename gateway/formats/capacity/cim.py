"""Writes allocation results, rights and confirmation reports, and returns none that is invalid."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime
from decimal import Decimal
from enum import StrEnum
from typing import NamedTuple

from lxml import etree
from lxml.builder import ElementMaker

from gateway.calendar import Resolution, utc_text
from gateway.formats import xml
from gateway.formats.capacity.border import ROMANIA, Direction
from gateway.formats.schedule.fields import Span
from gateway.formats.xml import Element

_ALLOCATION_RESULT, _ALLOCATIONS, _FINAL_CONFIRMATION = "A25", "A23", "A08"
_CAPACITY_RIGHTS, _EXPLICIT_TRADE = "A34", "A03"
_INTRADAY, _HOURLY = "A07", "A04"
_INTERMEDIATE, _FINAL = "A01", "A02"
_ACTIVE_POWER, _BY_AGREEMENT = "8716867000016", "A04"
_NOTHING = Decimal("0.00")


class Role(StrEnum):
    SYSTEM_OPERATOR = "A04"
    ALLOCATOR = "A07"
    BRP = "A08"
    TRADER = "A29"


class Reason(StrEnum):
    SCHEDULE_ACCEPTED = "A06"
    SCHEDULE_PARTLY_ACCEPTED = "A07"
    SCHEDULE_REJECTED = "A08"
    CAPACITY_EXCEEDED = "A27"
    COUNTERPART_MISSING = "A28"
    QUANTITIES_DIFFER = "A29"
    CURTAILED = "A70"
    BID_DIVIDED = "A72"
    BID_ACCEPTED = "A73"
    MATCHED = "A88"
    AUCTION_CANCELLED = "A99"
    BID_NOT_ACCEPTED = "B09"


@dataclass(frozen=True)
class Heading:
    """`hours` are the numbers of the session's hours, which fill `span`."""

    id: str
    version: int
    sender: str
    receiver: str
    created: datetime
    auction: str
    span: Span
    hours: range


class Award(NamedTuple):
    """One hour of a bid: what it won at the auction's price, and what it asked at its own."""

    won_mw: int
    price: Decimal
    asked_mw: int
    bid_price: Decimal


@dataclass(frozen=True)
class BidResult:
    bid_id: str
    document: str | None
    version: int | None
    direction: Direction
    cai: str
    awards: Mapping[int, Award]

    @property
    def reason(self) -> Reason:
        if all(award.won_mw == award.asked_mw for award in self.awards.values()):
            return Reason.BID_ACCEPTED
        won = any(award.won_mw for award in self.awards.values())
        return Reason.BID_DIVIDED if won else Reason.BID_NOT_ACCEPTED


@dataclass(frozen=True)
class Holding:
    """`hours` gives MW and the auction's price."""

    cai: str
    direction: Direction
    hours: Mapping[int, tuple[int, Decimal]]
    reason: Reason | None = None


@dataclass(frozen=True)
class ConfirmedSeries:
    id: str
    version: int
    cai: str
    direction: Direction
    out_party: str
    in_party: str
    megawatts: Sequence[int]
    reason: Reason


class _Vocabulary:
    """The elements of one kind of document, in its namespace."""

    def __init__(self, root: str, namespace: str, schema: str) -> None:
        namespace = f"urn:iec62325.351:tc57wg16:{namespace}"
        self._make = ElementMaker(namespace=namespace, nsmap={None: namespace})
        self._root = root
        self._schema = xml.Schema.shipped(schema)

    def group(self, name: str, *children: Element) -> Element:
        return self._make(name, *children)

    def value(self, name: str, value: object) -> Element:
        return self._make(name, str(value))

    def eic(self, name: str, code: str) -> Element:
        return self._make(f"{name}.mRID", code, codingScheme="A01")

    def party(self, name: str, code: str, role: Role) -> list[Element]:
        name += "_MarketParticipant"
        return [self.eic(name, code), self.value(f"{name}.marketRole.type", role)]

    def areas(self, direction: Direction) -> list[Element]:
        out_area, in_area = direction.areas
        return [self.eic("in_Domain", in_area), self.eic("out_Domain", out_area)]

    def interval(self, name: str, span: Span) -> Element:
        start, end = str(span).split("/")
        return self.group(name, self.value("start", start), self.value("end", end))

    def period(self, span: Span, names: Sequence[str], rows: Iterable[Sequence[object]]) -> Element:
        points = (
            self.group("Point", self.value("position", position), *map(self.value, names, row))
            for position, row in enumerate(rows, 1)
        )
        resolution = self.value("resolution", Resolution.HOUR)
        return self.group("Period", self.interval("timeInterval", span), resolution, *points)

    def reason(self, code: Reason) -> Element:
        return self.group("Reason", self.value("code", code))

    def auction_heading(self, heading: Heading, document_type: str) -> list[Element]:
        return [
            self.value("mRID", heading.id),
            self.value("revisionNumber", heading.version),
            self.value("type", document_type),
            *self.party("sender", heading.sender, Role.ALLOCATOR),
            *self.party("receiver", heading.receiver, Role.TRADER),
            self.value("createdDateTime", utc_text(heading.created)),
            self.interval("period.timeInterval", heading.span),
            self.eic("domain", ROMANIA),
        ]

    def agreement(self, cai: str) -> list[Element]:
        return [
            self.value("marketAgreement.mRID", cai),
            self.value("marketAgreement.type", _INTRADAY),
            self.value("quantity_Measurement_Unit.name", "MAW"),
        ]

    def price_units(self) -> list[Element]:
        return [
            self.value("currency_Unit.name", "EUR"),
            self.value("price_Measurement_Unit.name", "MWH"),
        ]

    def document(self, *children: Element) -> bytes:
        text = etree.tostring(
            self.group(self._root, *children), encoding="unicode", pretty_print=True
        )
        data = (xml.DECLARATION + text).encode()
        self._schema.require(xml.parse(data))
        return data


_ALLOCATION = _Vocabulary(
    "AllocationResult_MarketDocument", "451-3:allocationresultdocument:7:2", "cim-allocation.xsd"
)
_RIGHTS = _Vocabulary("Rights_MarketDocument", "451-3:rightsdocument:7:1", "cim-rights.xsd")
_CONFIRMATION = _Vocabulary(
    "Confirmation_MarketDocument", "451-2:confirmationdocument:5:3", "cim-confirmation.xsd"
)


def write_allocation(heading: Heading, results: Sequence[BidResult]) -> bytes:
    """One bidder's results, with a series for each of its bids."""
    cim, not_bid_for = _ALLOCATION, Award(0, _NOTHING, 0, _NOTHING)
    names = "quantity", "amount_Price.amount", "secondaryQuantity", "bidAmount_Price.amount"

    def series(number: int, result: BidResult) -> Element:
        origin = {
            "mRID": result.document,
            "revisionNumber": result.version,
            "bid_TimeSeries.mRID": result.bid_id,
        }
        awards = (result.awards.get(hour, not_bid_for) for hour in heading.hours)
        return cim.group(
            "TimeSeries",
            cim.value("mRID", number),
            *(cim.value(f"bid_Original_MarketDocument.{n}", v) for n, v in origin.items() if v),
            cim.value("auction.mRID", f"{heading.auction}-{result.direction}"),
            cim.value("auction.category", _HOURLY),
            cim.value("businessType", _CAPACITY_RIGHTS),
            *cim.areas(result.direction),
            *cim.agreement(result.cai),
            *cim.price_units(),
            cim.period(heading.span, names, awards),
            cim.reason(result.reason),
        )

    return cim.document(
        *cim.auction_heading(heading, _ALLOCATION_RESULT),
        *cim.party("subjectParty", heading.receiver, Role.TRADER),
        *(series(number, result) for number, result in enumerate(results, 1)),
    )


def write_rights(heading: Heading, holdings: Sequence[Holding], *, final: bool) -> bytes:
    cim = _RIGHTS

    def series(number: int, holding: Holding) -> Element:
        held = (holding.hours.get(hour, (0, _NOTHING)) for hour in heading.hours)
        return cim.group(
            "TimeSeries",
            cim.value("mRID", number),
            cim.value("businessType", _CAPACITY_RIGHTS),
            *cim.areas(holding.direction),
            cim.eic("holder_Rights_MarketParticipant", heading.receiver),
            *cim.agreement(holding.cai),
            cim.value("auction.mRID", f"{heading.auction}-{holding.direction}"),
            *cim.price_units(),
            cim.period(heading.span, ("quantity", "price.amount"), held),
            *([cim.reason(holding.reason)] if holding.reason else []),
        )

    return cim.document(
        *cim.auction_heading(heading, _ALLOCATIONS),
        cim.group("docStatus", cim.value("value", _FINAL if final else _INTERMEDIATE)),
        *(series(number, holding) for number, holding in enumerate(holdings, 1)),
    )


def write_confirmation(
    heading: Heading, role: Role, schedule: tuple[str, int], confirmed: Sequence[ConfirmedSeries]
) -> bytes:
    """The report on the `schedule` of this id and version. A rejected series has zeros."""
    cim = _CONFIRMATION

    def series(each: ConfirmedSeries) -> Element:
        return cim.group(
            "Confirmed_TimeSeries",
            cim.value("mRID", each.id),
            cim.value("version", each.version),
            cim.value("businessType", _EXPLICIT_TRADE),
            cim.value("product", _ACTIVE_POWER),
            cim.value("objectAggregation", _BY_AGREEMENT),
            *cim.areas(each.direction),
            cim.eic("in_MarketParticipant", each.in_party),
            cim.eic("out_MarketParticipant", each.out_party),
            cim.value("marketAgreement.type", _INTRADAY),
            cim.value("marketAgreement.mRID", each.cai),
            cim.value("measurement_Unit.name", "MAW"),
            cim.period(heading.span, ["quantity"], ([mw] for mw in each.megawatts)),
            cim.reason(each.reason),
        )

    return cim.document(
        # This document has no revision number, so each report needs an id of its own.
        cim.value("mRID", f"{heading.id}-{heading.version}"),
        cim.value("type", _FINAL_CONFIRMATION),
        cim.value("createdDateTime", utc_text(heading.created)),
        *cim.party("sender", heading.sender, Role.SYSTEM_OPERATOR),
        *cim.party("receiver", heading.receiver, role),
        cim.interval("schedule_Period.timeInterval", heading.span),
        cim.value("confirmed_MarketDocument.mRID", schedule[0]),
        cim.value("confirmed_MarketDocument.revisionNumber", schedule[1]),
        cim.eic("domain", ROMANIA),
        cim.reason(_verdict({each.reason for each in confirmed})),
        *map(series, confirmed),
    )


def _verdict(reasons: set[Reason]) -> Reason:
    if reasons == {Reason.MATCHED}:
        return Reason.SCHEDULE_ACCEPTED
    stands_in_part = reasons & {Reason.MATCHED, Reason.CURTAILED}
    return Reason.SCHEDULE_PARTLY_ACCEPTED if stands_in_part else Reason.SCHEDULE_REJECTED
