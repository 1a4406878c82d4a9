"""Documents so long that they are validated and fingerprinted in parts."""

import hashlib
from datetime import UTC, date, datetime
from decimal import Decimal
from xml.etree.ElementTree import canonicalize, fromstring

import pytest

from gateway.calendar import Resolution
from gateway.formats.confirmations import Heading, write_trade_confirmations
from gateway.formats.problems import Rejected
from gateway.formats.results import ResultRow

HEADING = Heading(date(2026, 10, 22), 1, Resolution.HOUR, datetime(2026, 10, 21, 11, tzinfo=UTC))
ONE = Decimal("1.0")


def rows(count):
    same = "P01", "O1", "C1", "sell", "RO", 1, ONE, ONE, Decimal("512.30")
    return [ResultRow(f"T{number}", *same) for number in range(count)]


@pytest.mark.parametrize("count", [0, 1, 5000, 5001, 10_001])
def test_the_fingerprint_is_that_of_the_whole_file_however_long_it_is(count):
    content, fingerprint = write_trade_confirmations(HEADING, "P01", 'A > "B"', rows(count), {})

    # A root without rows keeps its line break, in the fingerprints that stores hold.
    canonical = canonicalize(content.decode(), strip_text=count > 0)
    assert fingerprint == hashlib.sha256(canonical.encode()).hexdigest()
    assert [row.get("code") for row in fromstring(content)] == [f"T{n}" for n in range(count)]


@pytest.mark.parametrize("faulty", [0, 4999, 5000, 10_000])
def test_a_row_that_the_schema_refuses_stops_the_file_wherever_it_stands(faulty):
    many = rows(10_001)
    many[faulty] = many[faulty]._replace(side="both")

    with pytest.raises(Rejected, match=r"would be invalid.*both"):
        write_trade_confirmations(HEADING, "P01", "A", many, {})
