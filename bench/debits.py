"""A list of debits to a validated pain.008, beside sepaxml."""

import shutil
from collections.abc import Iterator
from pathlib import Path

from bench import inputs
from bench.figures import Comparison
from bench.processes import new_site, one_pass, require, script

_COUNT = 10_000


def to_pain_008(folder: Path) -> Iterator[Comparison]:
    new_site(folder)
    one_pass(folder)
    inputs.debits(folder / "debits.csv", _COUNT)
    shutil.copy(folder / "debits.csv", folder / "inbox")
    ours = one_pass(folder)
    sent = sum(path.read_bytes().count(b"<DrctDbtTxInf>") for path in folder.glob("outbox/bank/*"))
    require(sent == _COUNT, "The gateway did not deliver every debit.")
    peer = script("bare_debits.py", "debits.csv", "bare.xml", cwd=folder)
    yield Comparison("10,000 debits to pain.008", ours, "sepaxml, validating", peer.seconds, 1 / 6)
