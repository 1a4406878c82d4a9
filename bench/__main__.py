"""Runs each case beside its peer. Exits with 1 if a figure misses what it must reach."""

import argparse
import compileall
import shutil
import signal
import sys
import tempfile
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from pathlib import Path

from bench import days, debits, service, settlement, statements, transfers, year
from bench.figures import Figure, report
from bench.processes import ROOT, require


@dataclass(frozen=True)
class Case:
    play: Callable[[Path], Iterable[Figure]]
    rounds: int


CASES = {
    "near": Case(transfers.near, 9),
    "far": Case(transfers.far, 5),
    "debits": Case(debits.to_pain_008, 9),
    "day": Case(days.usual, 9),
    "large-day": Case(days.ten_times, 1),
    "trades": Case(settlement.ten_times_the_trades, 1),
    "statement": Case(statements.ten_times, 1),
    "year": Case(year.idle_pass_and_status, 1),
    "service": Case(service.latency_idling_and_memory, 1),
    "month": Case(settlement.month_end, 1),
}


def measure(case: Case, rounds: int) -> bool:
    played = []
    for _ in range(rounds):
        with tempfile.TemporaryDirectory() as folder:
            played.append(list(case.play(Path(folder))))
    verdicts = [report(figure) for figure in zip(*played, strict=True)]
    return all(verdicts)


def _ticks() -> list[int]:
    """The processors' time by use, up to "steal". A busy host slows round trips most."""
    return [int(ticks) for ticks in Path("/proc/stat").read_text().split()[1:9]]


def main() -> None:
    parser = argparse.ArgumentParser("python -m bench", description=__doc__)
    parser.add_argument("cases", nargs="*", help=f"of {', '.join(CASES)}; all by default")
    parser.add_argument("--rounds", type=int, help="by default up to 9, and 1 for a large case")
    asked = parser.parse_args()
    if unknown := [name for name in asked.cases if name not in CASES]:
        parser.error(f"there is no case {unknown[0]}; the cases are {', '.join(CASES)}")
    if asked.rounds is not None and asked.rounds < 1:
        parser.error("--rounds must be at least 1")
    require(shutil.which("time"), "Peak memory is measured with GNU time. Please install it.")
    signal.signal(signal.SIGTERM, signal.default_int_handler)  # so that the servers are stopped
    for package in "gateway", "adapters":  # as pip does on installing
        compileall.compile_dir(ROOT / package, quiet=1)
    cases = [CASES[name] for name in asked.cases or CASES]
    before = _ticks()
    verdicts = [measure(case, asked.rounds or case.rounds) for case in cases]
    *used, stolen = (now - then for now, then in zip(_ticks(), before, strict=True))
    print(f"The machine's host withheld {stolen / (sum(used) + stolen):.1%} of the processor time.")
    sys.exit(0 if all(verdicts) else 1)


if __name__ == "__main__":
    main()
