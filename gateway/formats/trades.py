"""Reads intraday trades: what each participant bought and sold, by delivery day."""

import hashlib
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date, datetime
from decimal import Decimal
from functools import cache
from typing import NamedTuple

from gateway.calendar import CET, market_date, utc_text
from gateway.formats import identifiers
from gateway.formats.problems import Problem
from gateway.formats.reading import Reader
from gateway.formats.tables import (
    Column,
    Id,
    Integer,
    Keyword,
    Moment,
    Number,
    Table,
    TableKind,
    one_value,
    unguarded,
    unique,
)

KIND = "intraday-trades"


class Trade(NamedTuple):
    """One participant's side of a trade, `sell` or `buy`. Times are in UTC, prices per MWh."""

    id: str
    participant: str
    side: str
    contract: str
    start: datetime
    end: datetime
    megawatts: Decimal
    price_eur: Decimal
    price_ron: Decimal | None


@dataclass(frozen=True)
class TradeDay:
    """The trades that start on one CET day, in the order of the file."""

    day: date
    version: int
    trades: tuple[Trade, ...]
    fingerprint: str


def _fingerprint(day: date, version: int, trades: Sequence[Trade]) -> str:
    """SHA-256 of a line for the day and the trades' sorted lines, with tabs between values.

    Stores keep it, so it must never change.
    """
    utc = cache(utc_text)
    lines = sorted(
        f"{t.id}\t{t.participant}\t{t.side}\t{t.contract}\t{utc(t.start)}\t{utc(t.end)}\t"
        f"{t.megawatts:.3f}\t{t.price_eur:.2f}\t"
        f"{'' if t.price_ron is None else f'{t.price_ron:.2f}'}"
        for t in trades
    )
    return hashlib.sha256("\n".join([f"{day}\t{version}", *lines]).encode()).hexdigest()


def _with_days(table: Table) -> Table:
    return table.derived("day", "start", market_date)


def _each_day_is_one_version_without_repeats(table: Table) -> Iterator[Problem]:
    """An export may give both sides of a trade one id, so only the same side again is a repeat."""
    dated = _with_days(table)
    yield from one_value("version", per=["day"])(dated)
    yield from unique("trade_id", per=["day", "side"])(dated)


def _times_are_quarter_hours(table: Table) -> Iterator[Problem]:
    for column in ("start", "end"):
        for place, moment in table.rows(column):
            if moment.minute % 15 or moment.second:
                yield Problem(f"{_cet(moment)} is not on a quarter-hour", f"{place}, {column}")


def _end_is_after_start(table: Table) -> Iterator[Problem]:
    for place, start, end in table.rows("start", "end"):
        if end <= start:
            yield Problem(f"{_cet(end)} is not after the start, {_cet(start)}", f"{place}, end")


def _cet(moment: datetime) -> str:
    return moment.astimezone(CET).isoformat(timespec="seconds" if moment.second else "minutes")


def _days(table: Table) -> tuple[TradeDay, ...]:
    columns = dict(_with_days(table).columns)
    days = columns.pop("day")
    versions = dict(zip(days, columns.pop("version"), strict=True))
    by_day: dict[date, list[Trade]] = defaultdict(list)
    for day, trade in zip(days, map(Trade, *columns.values()), strict=True):
        by_day[day].append(trade)
    return tuple(
        TradeDay(day, versions[day], tuple(trades), _fingerprint(day, versions[day], trades))
        for day, trades in sorted(by_day.items())
    )


def _figures(days: Sequence[TradeDay]) -> dict[str, str]:
    return {
        "delivery_days": " ".join(str(day.day) for day in days),
        "versions": " ".join(str(day.version) for day in days),
        "participants": str(len({trade.participant for day in days for trade in day.trades})),
    }


_PRICE = Number("-999999.99", "999999.99", places=2)

TRADE_TABLE = TableKind(
    KIND,
    columns=(
        Column("trade_id", Id(unguarded)),
        Column("version", Integer(1, 999)),
        Column("participant", Id(identifiers.party_code)),
        Column("side", Keyword("sell", "buy")),
        Column("contract", Id(unguarded, spaced=True)),
        Column("start", Moment()),
        Column("end", Moment()),
        Column("quantity_mw", Number("0.001", "999999.999", places=3, least_places=1)),
        Column("price_eur", _PRICE),
        Column("price_ron", _PRICE, default=None),
    ),
    rules=(_times_are_quarter_hours, _end_is_after_start, _each_day_is_one_version_without_repeats),
    build=_days,
    figures=_figures,
)

TRADES: Reader[tuple[TradeDay, ...]] = TRADE_TABLE.reader()
