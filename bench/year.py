"""An idle pass and `status` with a year of usual days in the store, beside an empty store."""

import sqlite3
from collections.abc import Iterator
from contextlib import closing
from datetime import date, timedelta
from pathlib import Path

from bench import console, inputs
from bench.figures import Comparison
from bench.processes import GATEWAY, Run, measured, new_site, one_pass, require

_REPEATS = 5

# Which rows of each table belong to the day that settlement has played.
_SETTLEMENT = {
    "intraday_days": "true",
    "notes": "true",
    "dues": "true",
    "payments": "period IS NOT NULL",
}
_DAYS = "day", "delivery_day", "date", "period"


def idle_pass_and_status(folder: Path) -> Iterator[Comparison]:
    full, empty = folder / "full", folder / "empty"
    now = _fill(full)
    new_site(empty)
    one_pass(empty, now)
    for work, *command in ("An idle pass", "run", "--once", "--now", now), ("status", "status"):
        pairs = [
            [measured(*GATEWAY, *command, cwd=site) for site in (full, empty)]
            for _ in range(_REPEATS)
        ]
        ours, theirs = map(_middle, zip(*pairs, strict=True))
        yield Comparison(f"{work}, with a year stored", ours, "An empty store", theirs.seconds, 1.5)


def _middle(runs: tuple[Run, ...]) -> Run:
    return sorted(runs, key=lambda run: run.seconds)[len(runs) // 2]


def _fill(site: Path) -> str:
    """Returns the time at which the year ends."""
    console.play_one_day(site)
    today = console.LAST_DAY - timedelta(1)
    now = f"{today}T15:30+02:00"
    with closing(sqlite3.connect(site / "gateway.db")) as store:
        with store:
            console.copy_to_a_year(store)
            _close_all(store)
        if not store.execute("SELECT count(*) FROM notes").fetchone()[0]:
            _settle_a_day(site, today - timedelta(1), now)
            with store:
                _copy_to_earlier_days(store, console.DAYS - 1)
                _close_all(store)
        (notes,) = store.execute("SELECT count(*) FROM notes").fetchone()
    require(notes >= console.DAYS * inputs.PARTICIPANTS, "The year lacks settlement notes.")
    one_pass(site, now)
    return now


def _settle_a_day(site: Path, day: date, now: str) -> None:
    config = site / "config.toml"
    config.write_text(config.read_text().replace("to = 2026-12-31", f"to = {day.year}-12-31"))
    inputs.trades(site / "inbox/trades.csv", [day], 800)
    one_pass(site, now)


def _copy_to_earlier_days(store: sqlite3.Connection, days: int) -> None:
    def copied(column: str) -> str:
        if column in _DAYS:
            return f"date({column}, -:n || ' days')"
        if column in ("key", "reference"):
            return f"{column} || '-' || :n"
        return {"id": "NULL", "unbilled": "false"}.get(column, column)

    for table, played in _SETTLEMENT.items():
        (last,) = store.execute(f"SELECT max(id) FROM {table}").fetchone()
        columns = store.execute(f"SELECT name FROM pragma_table_info('{table}')")
        values = ", ".join(copied(name) for (name,) in columns)
        store.executemany(
            f"INSERT INTO {table} SELECT {values} FROM {table} WHERE id <= {last} AND {played}",
            [{"n": n} for n in range(1, days + 1)],
        )


def _close_all(store: sqlite3.Connection) -> None:
    """No partner has answered in this year. In a real one, past days leave nothing open."""
    store.execute("UPDATE intraday_days SET unbilled = false")
    store.execute("UPDATE obligations SET state = 'met', closed = due WHERE state = 'open'")
    store.execute(
        "UPDATE payments SET state = 'settled', booked_on = date, "
        "booked = iif(type = 'order', -amount, amount) WHERE state IN ('waiting', 'issued')"
    )
