import csv

import pytest

from gateway.formats.auction import ALLOCATIONS, BIDS
from gateway.formats.prices import PRICES
from gateway.formats.reading import File, recognise
from gateway.formats.schedule import SCHEDULES
from gateway.formats.tables.catalogue import table_kinds
from gateway.formats.tso_answers import ACKNOWLEDGEMENTS, ANOMALY_REPORTS, CONFIRMATION_REPORTS
from gateway.resources import Resources

READERS = [
    *(kind.reader() for kind in table_kinds()),
    *(SCHEDULES, ACKNOWLEDGEMENTS, CONFIRMATION_REPORTS, ANOMALY_REPORTS),
    *(PRICES, BIDS, ALLOCATIONS),
]
TYPES = {"series": int, "points": int, "intervals": int, "accepted": lambda text: text == "true"}


@pytest.mark.parametrize("publisher", ["tso", "opcom"])
def test_every_sample_is_recognised_and_gives_its_expected_figures(shared, publisher):
    folder = shared / "samples" / publisher
    rows = list(csv.DictReader((folder / "EXPECTED.tsv").read_text().splitlines(), delimiter="\t"))
    assert rows
    for row in rows:
        name, kind, _ = row.pop("file"), row.pop("kind", "prices"), row.pop("note")
        file = File((folder / name).read_bytes(), Resources())
        reader = recognise(file, READERS)
        summary = reader.read(file).summary
        expected = {key: TYPES.get(key, str)(cell) if cell else None for key, cell in row.items()}
        assert (name, reader.kind, {key: summary.get(key) for key in row}) == (name, kind, expected)
