"""The running service: how soon a file is at its destination, and what idling costs."""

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


def latency_and_idling(folder: Path) -> Iterator[Reading]:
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
        finally:
            service.terminate()
    yield Reading(f"The slowest of {_FILES} files, after its quiet time", max(delays), "s", 1)
    yield Reading("An idle service", 100 * share, "% of a core", 2)


def _hand_in(file: Path, site: Path) -> float:
    start = time.perf_counter()
    file.rename(site / "inbox" / file.name)
    while not (site / "outbox/partner" / file.name).exists():
        require(time.perf_counter() - start < _PATIENCE_SECONDS, "The service delivers nothing.")
        time.sleep(0.005)
    return time.perf_counter() - start


def _processor_seconds(process: int) -> float:
    user, system = Path(f"/proc/{process}/stat").read_text().rpartition(")")[2].split()[11:13]
    return (int(user) + int(system)) / os.sysconf("SC_CLK_TCK")
