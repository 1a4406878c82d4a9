"""A list of debits to a validated pain.008, beside sepaxml."""

import shutil
from collections.abc import Iterable, Iterator
from pathlib import Path

from bench import inputs
from bench.figures import Comparison
from bench.processes import GATEWAY, Run, measured, new_site, one_pass, require, script

_COUNT = 10_000


def to_pain_008(folder: Path) -> Iterator[Comparison]:
    inputs.debits(folder / "debits.csv", _COUNT)
    converted, (idle, delivered) = _converted(folder), _passes(folder)
    peer = (
        "sepaxml, validating",
        script("bare_debits.py", "debits.csv", "bare.xml", cwd=folder).seconds,
    )
    yield Comparison("10,000 debits to pain.008, by convert", converted, *peer, 1 / 6)
    yield Comparison("10,000 debits, booked, logged and delivered", delivered, *peer, 1 / 6)
    yield Comparison("The same pass with no file to take in", idle, *peer)


def _converted(folder: Path) -> Run:
    output = folder / "converted.xml"
    run = measured(*GATEWAY, "convert", "debits.csv", "--to", "pain.008", cwd=folder, output=output)
    _require_all([output])
    return run


def _passes(folder: Path) -> tuple[Run, Run]:
    """One that finds nothing, and one that finds the debits."""
    new_site(site := folder / "site")
    one_pass(site)  # makes the store
    idle = one_pass(site)
    shutil.copy(folder / "debits.csv", site / "inbox")
    run = one_pass(site)
    _require_all(site.glob("outbox/bank/*"))
    return idle, run


def _require_all(files: Iterable[Path]) -> None:
    written = sum(path.read_bytes().count(b"<DrctDbtTxInf>") for path in files)
    require(written == _COUNT, "The gateway did not write every debit.")
