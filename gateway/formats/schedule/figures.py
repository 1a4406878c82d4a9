"""Counts and adds up a TSO document as it is written, for `inspect`."""

from gateway.formats import xml
from gateway.formats.schedule import fields

Figures = dict[str, str | int | bool | None]


def counts(root: xml.Element) -> Figures:
    """The document's own id and version, its points, and the series that hold any."""
    filled = {period: n for period in fields.PERIOD.below(root) if (n := _point_count(period))}
    version = fields.DOCUMENT_VERSION.integer(root)
    return {
        "id": fields.DOCUMENT_ID.text(root) or None,
        "version": None if version is None else str(version),
        "series": len({period.getparent() for period in filled}),
        "points": sum(filled.values()),
    }


def total(root: xml.Element) -> str:
    """The sum of the quantities, whatever the time for which each holds."""
    points = (point for period in fields.PERIOD.below(root) for point in fields.POINT.all(period))
    return f"{sum(filter(None, map(fields.QUANTITY.decimal, points))):.3f}"


def _point_count(period: xml.Element) -> int:
    return sum(1 for _ in fields.POINT.all(period))
