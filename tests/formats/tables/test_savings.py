import re

import pytest

from gateway.formats.problems import Rejected
from gateway.formats.reading import File, recognise
from gateway.formats.tables.catalogue import table_kinds
from gateway.resources import Resources
from tests.formats.tables import savings

KINDS = {kind.name: kind.reader() for kind in table_kinds()}


def read(data):
    file = File(data, Resources())
    reader = recognise(file, KINDS.values())
    return reader.kind, re.sub(
        r"place='[^']*'", "", savings.cedillas(repr(reader.read(file).document))
    )


@pytest.mark.parametrize("kind", KINDS)
def test_each_usual_way_of_saving_gives_the_clean_files_result(kind):
    clean = read(savings.CLEAN[kind].encode())
    assert clean[0] == kind
    for way, save in savings.ALWAYS_READ.items():
        assert read(save(savings.cells(kind))) == clean, way


@pytest.mark.parametrize("kind", KINDS)
def test_any_other_way_gives_that_result_or_names_its_cause(kind):
    clean = read(savings.CLEAN[kind].encode())
    for way, (save, cause) in savings.READ_OR_EXPLAINED.items():
        try:
            outcome = read(save(savings.cells(kind)))
        except Rejected as rejection:
            outcome = str(rejection)
        assert outcome == clean or re.search(cause, str(outcome)), (way, outcome)
        assert outcome == clean or isinstance(outcome, str), way
