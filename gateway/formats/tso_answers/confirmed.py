"""Lays the series of a confirmation report on quarter-hours."""

from collections.abc import Iterable
from datetime import datetime
from decimal import Decimal

from gateway.formats import xml
from gateway.formats.problems import Problem
from gateway.formats.schedule import fields
from gateway.formats.schedule.periods import QUARTER, Period, periods_of, said_of
from gateway.formats.tso_answers.findings import MEGAWATT, UNIT


class Confirmed:
    """MW by series and quarter-hour. `doubts` say where the report leaves them unclear."""

    def __init__(self, series: Iterable[xml.Element]) -> None:
        self.megawatts: dict[str, dict[datetime, Decimal]] = {}
        self.doubts: list[Problem] = []
        self.deviations: list[Problem] = []
        for element in series:
            self._add(element)

    def _add(self, series: xml.Element) -> None:
        if not (series_id := fields.SERIES_ID.text(series)):
            self.doubts.append(Problem("a series has no identification", xml.place(series)))
            return
        name = f"series {series_id}"
        if (unit := UNIT.text(series)) not in ("", MEGAWATT):
            self.doubts.append(Problem(f"{name} is in {unit}, not in MW", UNIT.place(series)))
            return
        for period in periods_of(series):
            self.doubts += said_of(name, period.faults)
            self.deviations += said_of(name, [*period.surplus, *period.gaps])
            self._lay(name, period, self.megawatts.setdefault(series_id, {}))

    def _lay(self, name: str, period: Period, quarters: dict[datetime, Decimal]) -> None:
        given = {start: b.value for b in period.blocks() for start in b.span.starts(QUARTER)}
        if any(quarters.get(start, value) != value for start, value in given.items()):
            cause = f"{name} has the period {period.span}, which contradicts an earlier one"
            self.doubts.append(Problem(cause, xml.place(period.element)))
        else:
            quarters.update(given)
