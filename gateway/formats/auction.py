"""Recognises ENTSO-E bid, allocation and rights documents, and gives their figures."""

from gateway.formats import xml
from gateway.formats.problems import Problem, Rejected
from gateway.formats.reading import File, Reader, Reading, unrecognised
from gateway.formats.schedule import fields, figures


def _reader(kind: str, *roots: str) -> Reader[xml.Element]:
    def match(file: File) -> float:
        return float(file.root is not None and xml.local_name(file.root) in roots)

    return Reader(kind, match, _read)


def _read(file: File) -> Reading[xml.Element]:
    if (root := file.root) is None:
        raise Rejected(unrecognised(file))
    notes = tuple(
        Problem(
            f"the quantity {fields.QUANTITY.text(point)!r} is no number, and is not in the total",
            fields.QUANTITY.place(point),
        )
        for period in fields.PERIOD.below(root)
        for point in fields.POINT.all(period)
        if fields.QUANTITY.decimal(point) is None
    )
    return Reading(root, {**figures.counts(root), "total": figures.total(root)}, notes)


BIDS = _reader("bid", "Bid_MarketDocument", "ReserveBid_MarketDocument", "BidDocument")
ALLOCATIONS = _reader(
    "allocation",
    "AllocationResult_MarketDocument",
    "TotalAllocationResult_MarketDocument",
    "ReserveAllocationResult_MarketDocument",
    "AllocationResultDocument",
    "TotalAllocationResultDocument",
)
RIGHTS = _reader("rights", "Rights_MarketDocument", "RightsDocument")
