"""The monthly summary of annex 3, on paper."""

from collections.abc import Sequence
from decimal import Decimal

from gateway.formats import summary_columns as annex
from gateway.formats.month import Summary
from gateway.formats.pdf.notation import month_in_words, number
from gateway.formats.pdf.typesetting import typeset
from gateway.resources import Resources

TEMPLATE = "monthly-summary.typ"


def monthly_summary(summary: Summary, resources: Resources) -> bytes:
    """Three tables with the delivery day in each: 23 columns side by side could not be read."""
    data = {
        "operator": summary.operator,
        "participant": summary.participant,
        "name": summary.name,
        "month": month_in_words(summary.month),
        "version": str(summary.version),
        "issued": summary.issued,
        "columns": [column._asdict() | {"measure": column.measure} for column in annex.COLUMNS],
        "rows": [_figures(annex.row(day)) for day in summary.days],
        "totals": _figures(annex.totals(summary)),
        "regularisation": annex.regularisation(summary),
        "unequal": annex.UNEQUAL,
        "romanian_hours": [
            (words, number(energy, 3), value)
            for words, energy, value in annex.in_romanian_hours(summary)
        ],
    }
    return typeset(TEMPLATE, data, resources)


def _figures(row: Sequence[annex.Figure]) -> list[annex.Figure | str]:
    return [
        number(figure, column.places) if isinstance(figure, Decimal) else figure
        for column, figure in zip(annex.COLUMNS, row, strict=True)
    ]
