import pytest

from tests.settlement.stories import give, guarantees, refusal
from tests.sites import copy_of, trades


@pytest.fixture(scope="session")
def debited_site(registered_site, tmp_path_factory):
    site = copy_of(registered_site, tmp_path_factory.mktemp("debited"))
    give(site, trades(("P06", "P01", "10", "100.00")), now="Tue 07:00")
    return site


@pytest.fixture(scope="session")
def refused_site(debited_site, tmp_path_factory):
    site = copy_of(debited_site, tmp_path_factory.mktemp("refused"))
    give(site, guarantees({}), refusal(site), now="Wed 12:00")
    return site


@pytest.fixture(scope="session")
def called_site(refused_site, tmp_path_factory):
    site = copy_of(refused_site, tmp_path_factory.mktemp("called"))
    give(site, now="Thu 10:00")
    return site


@pytest.fixture
def debited(debited_site, tmp_path):
    """Tuesday at 07:00. Monday's debit of 1,000 lei on P01 has gone, and P06 awaits as much."""
    return copy_of(debited_site, tmp_path)


@pytest.fixture
def refused(refused_site, tmp_path):
    """Wednesday noon. That debit is refused for lack of funds, and P01 has the letter G1."""
    return copy_of(refused_site, tmp_path)


@pytest.fixture
def called(called_site, tmp_path):
    """Thursday at 10:00. The call on G1 is held for approval."""
    return copy_of(called_site, tmp_path)
