import tomllib

import pytest

from gateway.formats.reading import File, recognise
from gateway.formats.tables.catalogue import table_kinds
from gateway.resources import SHIPPED, Resources

KINDS = table_kinds()
each_kind = pytest.mark.parametrize("kind", KINDS, ids=lambda kind: kind.name)


def recognised(header):
    file = File(f"{';'.join(header)}\n".encode(), Resources())
    return recognise(file, [kind.reader() for kind in KINDS]).kind


def headers(kind, columns):
    """Enough headers to use every shipped name of these columns."""
    mapping = tomllib.loads((SHIPPED / f"mappings/{kind.name}.toml").read_text("utf-8"))
    names = [[column.name, *mapping["columns"].get(column.name, [])] for column in columns]
    return [[each[n % len(each)] for each in names] for n in range(max(map(len, names)))]


@each_kind
def test_no_header_passes_for_that_of_another_kind(kind):
    required = [column for column in kind.columns if column.required]
    for header in headers(kind, kind.columns) + headers(kind, required):
        assert recognised(header) == kind.name, header


@each_kind
def test_a_header_that_lacks_a_column_is_not_whole_for_another_kind(kind):
    others = [other.reader() for other in KINDS if other is not kind]
    for lacking in kind.columns:
        for header in headers(kind, [column for column in kind.columns if column is not lacking]):
            file = File(f"{';'.join(header)}\n".encode(), Resources())
            assert [other.kind for other in others if other.match(file) > 0.5] == [], header
