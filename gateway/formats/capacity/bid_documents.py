"""Reads bids from a CIM Bid_MarketDocument, into the rows that a table would give."""

from collections.abc import Iterator
from dataclasses import replace
from decimal import Decimal

from gateway.formats import auction, xml
from gateway.formats.capacity.bids import HIGHEST_PRICE, BidFile, BidRow, bid_id
from gateway.formats.capacity.border import HOUR, MOST_MW, NOT_THIS_BORDER, Direction, hour_of
from gateway.formats.problems import Problem, Rejected
from gateway.formats.reading import File, Reader, Reading
from gateway.formats.rounding import CENT
from gateway.formats.schedule import fields
from gateway.formats.schedule.fields import Field
from gateway.formats.schedule.periods import Block, periods_of, refuse_endless

_SERIES = Field("Bid_TimeSeries")
_BIDDER = Field("subject_MarketParticipant.mRID")
_LINK = Field("linkedBidsIdentification")
_TERMS = (
    (Field("divisible"), "A01", "it is indivisible, but the last winning bid may be cut"),
    (Field("blockBid"), "A02", "it is a block bid, but each hour clears by itself"),
    (
        Field("quantity_Measurement_Unit.name", "quantity_Measure_Unit.name"),
        "MAW",
        "it is not in MW",
    ),
    (fields.CURRENCY, "EUR", "its price is not in EUR"),
    (fields.PRICE_UNIT, "MWH", "it is not per MWh"),
)


def _read(file: File) -> Reading[BidFile | None]:
    """None stands for a bid in another market, whose figures `inspect` can still give."""
    reading = auction.BIDS.read(file)
    root = reading.document
    bids = _bid_file(root) if xml.local_name(root) == "Bid_MarketDocument" else None
    return Reading(bids, reading.summary, reading.notes)


def _bid_file(root: xml.Element) -> BidFile:
    refuse_endless(root)
    bidder = _BIDDER.text(root) or fields.SENDER.text(root)
    version = fields.DOCUMENT_VERSION.integer(root) or 0
    document = fields.DOCUMENT_ID.text(root)
    if not (bidder and 0 < len(document) <= 60 and 0 < version <= 999):
        cause = "it needs a bidder, an mRID of up to 60 characters, and a revision from 1 to 999"
        raise Rejected(Problem(cause))
    rows = tuple(row for series in _SERIES.all(root) for row in _rows(bidder, series))
    if not rows:
        raise Rejected(Problem("it holds no bid"))
    return BidFile(rows, document, version)


def _rows(bidder: str, series: xml.Element) -> list[BidRow]:
    try:
        name = bid_id(fields.SERIES_ID.text(series))
    except ValueError as error:
        raise Rejected(Problem(str(error), xml.place(series))) from None
    blank = BidRow(bidder, None, Direction.of_series(series), None, name, None, None)
    faults = list(_against_terms(series))
    rows: list[BidRow] = []
    for period in periods_of(series):
        faults += (
            replace(each, cause=f"it {each.cause}") for each in period.faults + period.surplus
        )
        if period.span and (period.step != HOUR or period.span.start.minute):
            faults.append(Problem("it is not in whole hours", xml.place(period.element)))
            continue
        # A series must fill its period, so 0 MW is how it leaves an hour out.
        rows += (row for block in period.blocks() if block.value for row in _hours(blank, block))
    if not (rows or faults):
        faults.append(Problem("it asks for no capacity", xml.place(series)))
    return [replace(row, faults=(*faults, *row.faults)) for row in rows or [blank]]


def _against_terms(series: xml.Element) -> Iterator[Problem]:
    if Direction.of_series(series) is None:
        yield Problem(NOT_THIS_BORDER, xml.place(series))
    if _LINK.text(series):
        yield Problem("it is linked to another, but bids are independent", _LINK.place(series))
    for field, expected, cause in _TERMS:
        if field.text(series) not in ("", expected):
            yield Problem(cause, field.place(series))


def _hours(blank: BidRow, block: Block) -> Iterator[BidRow]:
    price, place = fields.PRICE.decimal(block.point), xml.place(block.point)
    if not 1 <= block.value <= MOST_MW or block.value % 1:
        row = replace(blank, faults=(Problem(f"{block.value} is not whole MW, from 1", place),))
    elif price is None or not CENT <= price <= Decimal(HIGHEST_PRICE) or price % CENT:
        written = fields.PRICE.text(block.point)
        cause = f"{written!r} is not a price above 0, with two decimals at most"
        row = replace(blank, faults=(Problem(cause, place),))
    else:
        row = replace(blank, quantity_mw=int(block.value), price_eur=price.quantize(CENT))
    for day, hour in map(hour_of, block.span.starts(HOUR)):
        yield replace(row, day=day, hour=hour)


BID_DOCUMENTS: Reader[BidFile | None] = Reader(auction.BIDS.kind, auction.BIDS.match, _read)
