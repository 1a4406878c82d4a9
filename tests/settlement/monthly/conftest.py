"""October 2026 with the worked example, in which P02, a payer, trades with two dealers.

| | Day | Our invoices | Its invoices | Net | To regularise | By |
|---|---|---|---|---|---|---|
| P01 | 29 | 5,000.00 | 2,400.00 | -2,600.00 | 2,400.00 | compensation |
| P02 | 29 | 2,904.00 | 5,000.00 | +2,096.00 | | |
| P02 | 30 | 121.00 | 36.30 | -84.70 | 2,940.30 | debit |
| P06 | 30 | 36.30 | 121.00 | +84.70 | 36.30 | orders |
"""

import pytest

from tests.banks import entry, statement
from tests.settlement.monthly.months import FIRST_DAY, SECOND_DAY
from tests.sites import Site, copy_of, trades


@pytest.fixture(scope="session")
def _traded(registered_site, tmp_path_factory):
    site = Site(tmp_path_factory.mktemp("traded") / "site", like=registered_site)
    site.drop("guarantees.csv")
    site.take("29.csv", trades(*FIRST_DAY, day="2026-10-29"), now="2026-10-30T08:00+02:00")
    site.take("30.csv", trades(*SECOND_DAY, day="2026-10-30"), now="2026-10-31T08:00+02:00")
    return site


@pytest.fixture(scope="session")
def _closed(_traded, tmp_path_factory):
    site = copy_of(_traded, tmp_path_factory.mktemp("closed"))
    site.run("2026-11-01T08:00+02:00")
    site.decide("intraday", "no-trades", "2026-10-31")
    site.run("2026-11-02T08:00+02:00")
    return site


@pytest.fixture(scope="session")
def _paid(_closed, tmp_path_factory):
    site = copy_of(_closed, tmp_path_factory.mktemp("paid"))
    monday = statement("2026-11-02", entry("2600.00", "D-20261029-P01-1-1"))
    site.take("monday.xml", monday, now="2026-11-03T08:00+02:00")
    tuesday = statement(
        "2026-11-03",
        entry("84.70", "D-20261030-P02-1-1"),
        entry("-2096.00", "O-20261029-P02-1-1"),
        entry("-84.70", "O-20261030-P06-1-1"),
        opening="2600.00",
    )
    site.take("tuesday.xml", tuesday, now="2026-11-04T08:00+02:00")
    return site


@pytest.fixture(scope="session")
def _debited(_paid, tmp_path_factory):
    site = copy_of(_paid, tmp_path_factory.mktemp("debited"))
    site.run("2026-11-18T08:00+02:00")
    return site


@pytest.fixture
def traded(_traded, tmp_path):
    """Saturday the 31st. That day's trades have not come."""
    return copy_of(_traded, tmp_path)


@pytest.fixture
def closed(_closed, tmp_path):
    """Monday 2 November, the first banking day. Nothing is booked yet."""
    return copy_of(_closed, tmp_path)


@pytest.fixture
def paid(_paid, tmp_path):
    """Wednesday 4 November. Both days are paid, and 504.00 RON of VAT is in the account."""
    return copy_of(_paid, tmp_path)


@pytest.fixture
def debited(_debited, tmp_path):
    """Wednesday 18 November. P02's regularisation debit has gone, and P01's request."""
    return copy_of(_debited, tmp_path)
