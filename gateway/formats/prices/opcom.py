"""Reads OPCOM's export of one day's clearing prices, in Romanian or English."""

from collections.abc import Collection, Iterator, Mapping
from datetime import date
from decimal import Decimal

from gateway.calendar import Resolution, interval_count
from gateway.formats.prices import export_heading
from gateway.formats.prices.export_heading import Heading
from gateway.formats.prices.model import DayPrices
from gateway.formats.problems import Problem, Rejected
from gateway.formats.reading import File, Reading, unrecognised
from gateway.formats.tables import Column, Integer, Keyword, Number, Table, header, parsing, unique
from gateway.formats.tables.mapping import TableMapping
from gateway.formats.tables.sheet import Cells

_MOST_HOURS = 25
_COLUMNS = (
    Column("zone", Keyword("Romania"), default=None),
    Column("interval", Integer(1, 100)),
    Column("price", Number("-999999", "999999", places=2)),
    Column("volume", Number("0", "999999", places=3, least_places=1), default=None),
    Column("resolution", Keyword(*Resolution), default=None),
)
_SPELLINGS = TableMapping({}, values={"resolution": {"pt1h": Resolution.HOUR}})
_AVERAGES = (
    "it is OPCOM's export of hourly averages, which are not clearing prices; "
    "export the day at the resolution at which it was traded"
)


def match(file: File) -> float:
    heading = _heading(file)
    return heading.score if heading else 0


def read(file: File) -> Reading[tuple[DayPrices, ...]]:
    if (heading := _heading(file)) is None:
        raise Rejected(unrecognised(file))
    if "price" not in heading.positions:
        raise Rejected(Problem(_AVERAGES))
    day, currency = heading.delivery_day(), heading.currency()
    table, notes = _table(heading)
    prices: dict[int, Decimal] = dict(sorted(row[1:] for row in table.rows("interval", "price")))
    resolution = _resolution(table)
    if problems := list(_against_calendar(prices, day, resolution)):
        raise Rejected(*problems)
    volumes = table.columns["volume"]
    summary: Mapping[str, str | int | None] = {
        "delivery_day": day.isoformat(),
        "intervals": len(prices),
        "resolution": resolution.value,
        "currency": currency,
        "first_price": str(prices[1]),
        "last_price": str(prices[len(prices)]),
        "price_sum": str(sum(prices.values())),
        "volume_sum": None if None in volumes else str(sum(volumes)),
    }
    published = DayPrices("opcom", None, day, currency, resolution, 1, prices)
    return Reading((published,), summary, notes)


def _heading(file: File) -> Heading | None:
    found = filter(None, map(export_heading.find, file.parsed(header.sheets)))
    return max(found, key=lambda heading: heading.score, default=None)


def _table(heading: Heading) -> tuple[Table, tuple[Problem, ...]]:
    position = {name: places[0] for name, places in heading.positions.items()}
    fractions = [position[name] for name in ("price", "volume") if name in position]
    body = heading.sheet.body(heading.row, fractions)
    cells = Cells({name: body.columns[at] for name, at in position.items()}, body.places)
    written = parsing.notation_of(cells, _COLUMNS, _SPELLINGS, comma_separated=body.comma_separated)
    table, faults = parsing.parse(cells, _COLUMNS, _SPELLINGS, written)
    repeated = (
        Problem("the column is given more than once", f"row {heading.row}, {name}")
        for name, places in heading.positions.items()
        if len(places) > 1
    )
    if problems := [*repeated, *body.misshapen, *faults, *unique("interval")(table)]:
        raise Rejected(*problems)
    if not table.places:
        raise Rejected(Problem("it has the header of OPCOM's price export, but no rows"))
    ignored = (Problem(f"the column {name!r} was ignored") for name in heading.unknown)
    return table, (*body.notes, *ignored)


def _resolution(table: Table) -> Resolution:
    """Hourly exports have no column for it."""
    stated = set(filter(None, table.columns["resolution"]))
    if len(stated) > 1:
        raise Rejected(Problem("its rows mix hours and quarter-hours"))
    if stated:
        return Resolution(stated.pop())
    return Resolution.HOUR if len(table.places) <= _MOST_HOURS else Resolution.QUARTER_HOUR


def _against_calendar(
    intervals: Collection[int], day: date, resolution: Resolution
) -> Iterator[Problem]:
    count = interval_count(day, resolution)
    what = f"{day} has {count} {'hours' if resolution is Resolution.HOUR else 'quarter-hours'}"
    if missing := [n for n in range(1, count + 1) if n not in intervals]:
        more = f" and {len(missing) - 1} more" if len(missing) > 1 else ""
        yield Problem(f"{what}, but the export lacks interval {missing[0]}{more}")
    if (last := max(intervals)) > count:
        yield Problem(f"{what}, but the export goes on to interval {last}")
