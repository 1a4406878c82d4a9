"""The peer for a day: read the CSV, then parse, write and sync the same output files."""

import csv
import os
import sys
from pathlib import Path

from lxml import etree


def main(results: Path, outputs: Path, target: Path) -> None:
    with results.open(newline="") as file:
        list(csv.reader(file))
    for number, path in enumerate(path for path in outputs.rglob("*") if path.is_file()):
        content = path.read_bytes()
        if path.suffix == ".xml":
            etree.fromstring(content)
        with (target / str(number)).open("wb") as copy:
            copy.write(content)
            copy.flush()
            os.fsync(copy.fileno())


if __name__ == "__main__":
    main(*map(Path, sys.argv[1:]))
