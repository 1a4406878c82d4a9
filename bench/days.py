"""A day of day-ahead results, to every file delivered."""

import shutil
from collections.abc import Iterator
from pathlib import Path

from bench import inputs
from bench.figures import Comparison, tenfold
from bench.processes import Run, new_site, one_pass, require, script


def usual(folder: Path) -> Iterator[Comparison]:
    ours = _play(folder, inputs.PARTICIPANTS)
    (folder / "bare").mkdir()
    peer = script("bare_day.py", "results.csv", "outbox", "bare", cwd=folder)
    yield Comparison("A day of 76,800 rows", ours, "Bare reading and writing", peer.seconds, 4)


def ten_times(folder: Path) -> Iterator[Comparison]:
    small = _play(folder / "usual", inputs.PARTICIPANTS)
    large = _play(folder / "large", 10 * inputs.PARTICIPANTS)
    yield tenfold("A day of 768,000 rows", large, small)


def _play(site: Path, participants: int) -> Run:
    new_site(site)
    inputs.master_data(site / "inbox", participants)
    one_pass(site)
    inputs.usual_day(site / "results.csv", participants)
    shutil.copy(site / "results.csv", site / "inbox")
    run = one_pass(site)
    sent = len(list(site.glob("outbox/participants/*/*")))
    require(sent == 2 * participants, "The gateway did not deliver every confirmation.")
    return run
