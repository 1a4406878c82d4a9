"""The running service: how soon a file arrives, what idling costs, and what it keeps in memory."""

import os
import subprocess
import time
from collections.abc import Iterator
from pathlib import Path

from bench import inputs
from bench.figures import Reading
from bench.processes import GATEWAY, new_site, require

_QUIET_SECONDS = 2
_FILES = 6
_IDLE_SECONDS = 15
_PATIENCE_SECONDS = 60
_LARGE_FILES = 40


def latency_idling_and_memory(folder: Path) -> Iterator[Reading]:
    (folder / "meter.xsd").write_text(inputs.METER_XSD)
    partner = '[destinations.partner]\ntype = "folder"\npath = "outbox/partner"\n'
    new_site(folder, inputs.METER_ROUTE + partner, quiet_seconds=_QUIET_SECONDS)
    (folder / "files").mkdir()
    inputs.small_files(folder / "files", 1 + _FILES)
    first, *files = sorted((folder / "files").iterdir())
    with subprocess.Popen([*GATEWAY, "run"], cwd=folder, stderr=subprocess.DEVNULL) as service:
        try:
            _hand_in(first, folder)  # Its arrival shows that the service is up.
            delays = []
            for number, file in enumerate(files):
                time.sleep(number / len(files) / 2)  # to meet the polling at every phase
                delays.append(_hand_in(file, folder) - _QUIET_SECONDS)
            time.sleep(2)
            before = _processor_seconds(service.pid)
            time.sleep(_IDLE_SECONDS)
            share = (_processor_seconds(service.pid) - before) / _IDLE_SECONDS
            _have_large_files_rejected(folder)
            peak = _peak_mib(service.pid)
        finally:
            service.terminate()
    yield Reading(f"The slowest of {_FILES} files, after its quiet time", max(delays), "s", 1)
    yield Reading("An idle service", 100 * share, "% of a core", 2)
    yield Reading(f"Its peak after rejecting {_LARGE_FILES} XML files of 10 MB", peak, "MiB", 1536)


def _hand_in(file: Path, site: Path) -> float:
    start = time.perf_counter()
    file.rename(site / "inbox" / file.name)
    _wait_for(site / "outbox/partner" / file.name)
    return time.perf_counter() - start


def _have_large_files_rejected(site: Path) -> None:
    names = [f"unknown-{number}.xml" for number in range(_LARGE_FILES)]
    for name in names:
        (site / "inbox" / name).write_text(f"<a>{'<b>twenty-five bytes.</b>' * 400_000}</a>")
    for name in names:
        _wait_for(site / "inbox/rejected" / name)


def _wait_for(file: Path) -> None:
    start = time.perf_counter()
    while not file.exists():
        require(time.perf_counter() - start < _PATIENCE_SECONDS, f"{file} has not come.")
        time.sleep(0.005)


def _peak_mib(process: int) -> float:
    status = Path(f"/proc/{process}/status").read_text()
    return int(status.partition("VmHWM:")[2].split()[0]) / 1024


def _processor_seconds(process: int) -> float:
    user, system = Path(f"/proc/{process}/stat").read_text().rpartition(")")[2].split()[11:13]
    return (int(user) + int(system)) / os.sysconf("SC_CLK_TCK")
