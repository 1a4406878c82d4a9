import pytest

from gateway.formats.auction import ALLOCATIONS, BIDS
from gateway.formats.prices import PRICES
from gateway.formats.reading import File, recognise
from gateway.formats.schedule import SCHEDULES
from gateway.formats.tables.catalogue import table_kinds
from gateway.formats.tso_answers import ACKNOWLEDGEMENTS, ANOMALY_REPORTS, CONFIRMATION_REPORTS
from gateway.resources import Resources
from tests.formats.samples import samples_of

READERS = [
    *(kind.reader() for kind in table_kinds()),
    *(SCHEDULES, ACKNOWLEDGEMENTS, CONFIRMATION_REPORTS, ANOMALY_REPORTS),
    *(PRICES, BIDS, ALLOCATIONS),
]
TYPES = {"series": int, "points": int, "intervals": int, "accepted": lambda text: text == "true"}


@pytest.mark.parametrize("publisher", ["tso", "opcom"])
def test_every_sample_is_recognised_and_gives_its_expected_figures(shared, publisher):
    samples = samples_of(shared, publisher)
    assert samples
    for row, data in samples:
        name, kind, _ = row.pop("file"), row.pop("kind", "prices"), row.pop("note")
        file = File(data, Resources())
        reader = recognise(file, READERS)
        summary = reader.read(file).summary
        expected = {key: TYPES.get(key, str)(cell) if cell else None for key, cell in row.items()}
        assert (name, reader.kind, {key: summary.get(key) for key in row}) == (name, kind, expected)
