"""Finds the header of OPCOM's price export, and the day and currency that its headings name."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date

from gateway.formats.problems import Problem, Rejected
from gateway.formats.tables import notation
from gateway.formats.tables.cells import folded, trimmed
from gateway.formats.tables.sheet import Row, Sheet

_LAST_HEADER_ROW = 40
_LONGEST_HEADING = 200

# Matched against folded text: no case, diacritics, spaces or punctuation.
_HEADINGS = re.compile(
    "(?P<zone>zonadetranzactionare|tradingzone)"
    "|(?P<interval>interval)"
    "|(?P<price>(pretdeinchidereapietei|marketclearingprice).*)"
    "|(?P<average>(pretmediu|averageprice).*)"
    "|(?P<volume>(volumtranzactionat|tradedvolume)(mwh?)?)"
    "|(?P<bought>(volumtranzactionatpecumparare|tradedbuyvolume)(mwh?)?)"
    "|(?P<sold>(volumtranzactionatpevanzare|tradedsellvolume)(mwh?)?)"
    "|(?P<resolution>rezolutie|resolution)"
)
_TITLES = {"ziuadelivrare": notation.DAY_FIRST, "deliveryday": notation.MONTH_FIRST}
_DATE = re.compile(r"\d+[-/.]\d+[-/.]\d+")
_CURRENCIES = {"leimwh": "RON", "ronmwh": "RON", "euromwh": "EUR", "eurmwh": "EUR"}


@dataclass(frozen=True)
class Heading:
    """The header row, with the places of each known column. It should have one place only."""

    sheet: Sheet
    row: int
    positions: Mapping[str, Sequence[int]]
    unknown: Sequence[str]

    @property
    def score(self) -> float:
        """Below a half if there are other columns, so that a table of results keeps its file."""
        known = len(self.positions)
        return known / (known + len(self.unknown)) / 2 if self.unknown else 1

    def delivery_day(self) -> date:
        """The title's language says whether the day or the month comes first."""
        for number, row in self.sheet.top.items():
            title = " ".join(map(str, row))
            order = next((o for words, o in _TITLES.items() if words in folded(title)), None)
            if order and number < self.row:
                written = _DATE.search(title)
                day = notation.date_readings(written[0]).get(order) if written else None
                if day and 2000 <= day.year <= 2099:
                    return day
                cause = f"the title needs the delivery day, with {order} and a four-digit year"
                raise Rejected(Problem(cause, f"row {number}"))
        cause = "the title that names the delivery day is missing; send the whole export"
        raise Rejected(Problem(cause))

    def currency(self) -> str:
        heading = str(self.sheet.top[self.row][self.positions["price"][0]])
        for ending, code in _CURRENCIES.items():
            if folded(heading).endswith(ending):
                return code
        cause = f"the heading {heading!r} ends in neither [lei/MWh] nor [Euro/MWh]"
        raise Rejected(Problem(cause, f"row {self.row}"))


def find(sheet: Sheet) -> Heading | None:
    """The first row that heads intervals and their clearing or average prices."""
    for number, row in sheet.top.items():
        if number > _LAST_HEADER_ROW:
            break
        if any(isinstance(cell, str) and "interval" in cell.lower() for cell in row):
            heading = _heading(sheet, number, row)
            if "interval" in heading.positions and heading.positions.keys() & {"price", "average"}:
                return heading
    return None


def _heading(sheet: Sheet, number: int, row: Row) -> Heading:
    positions: dict[str, list[int]] = {}
    unknown = []
    for position, cell in enumerate(row):
        text = trimmed(str(cell)[:_LONGEST_HEADING])
        if (found := _HEADINGS.fullmatch(folded(text))) and found.lastgroup:
            positions.setdefault(found.lastgroup, []).append(position)
        elif text:
            unknown.append(text)
    return Heading(sheet, number, positions, unknown)
