"""Intraday trades to notes and debits, and a month of them to invoices."""

from collections.abc import Iterator
from datetime import date
from pathlib import Path

from bench import inputs
from bench.figures import Comparison, tenfold
from bench.processes import Run, new_site, one_pass, require, script


def ten_times_the_trades(folder: Path) -> Iterator[Comparison]:
    small = _settle(folder / "usual", inputs.TRADES)
    large = _settle(folder / "large", 10 * inputs.TRADES)
    yield tenfold("A day of 500,000 trades", large, small)


def month_end(folder: Path) -> Iterator[Comparison]:
    new_site(folder)
    inputs.master_data(folder / "inbox")
    inputs.trades(folder / "inbox/trades.csv", (date(2026, 10, n) for n in range(1, 32)), 800)
    one_pass(folder, "2026-11-01T12:00+02:00")
    ours = one_pass(folder, "2026-11-02T08:00+02:00")
    sent = len(list(folder.glob("outbox/efactura/*")))
    require(sent == 2 * inputs.PARTICIPANTS, "The gateway did not deliver every invoice.")
    peer = script("bare_month.py", str(inputs.PARTICIPANTS), cwd=folder)
    yield Comparison(
        "A month of 200 participants", ours, "Printing and signing alone", peer.seconds
    )


def _settle(site: Path, trades: int) -> Run:
    new_site(site)
    inputs.master_data(site / "inbox")
    one_pass(site)
    inputs.trades(site / "inbox/trades.csv", [date(2026, 10, 20)], trades)
    run = one_pass(site)
    noted = len(list(site.glob("outbox/participants/*")))
    require(noted == inputs.PARTICIPANTS, "The gateway did not deliver every note.")
    require(list(site.glob("outbox/bank/*")), "The gateway did not deliver the debits.")
    return run
