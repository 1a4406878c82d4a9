import pytest

from tests.console.consoles import add_users, cheap_hashes, play_a_busy_day, served
from tests.console.money import CALLS_ARE_DUE, play_a_month_end
from tests.sites import Site, copy_of


@pytest.fixture
def cheap_passwords():
    with cheap_hashes():
        yield


@pytest.fixture(scope="session")
def staffed_site(registered_site, tmp_path_factory):
    site = Site(tmp_path_factory.mktemp("staffed") / "site", like=registered_site)
    add_users(site)
    return site


@pytest.fixture(scope="session")
def busy_site(staffed_site, tmp_path_factory):
    site = Site(tmp_path_factory.mktemp("busy") / "site", like=staffed_site)
    play_a_busy_day(site)
    return site


@pytest.fixture(scope="session")
def money_site(staffed_site, tmp_path_factory):
    site = Site(tmp_path_factory.mktemp("money") / "site", like=staffed_site)
    play_a_month_end(site)
    return site


@pytest.fixture
def site(staffed_site, tmp_path):
    """It knows the example's parties, and has a user of each role."""
    return copy_of(staffed_site, tmp_path)


@pytest.fixture
def quiet(site):
    with served(site) as console:
        yield console


@pytest.fixture
def busy(busy_site, tmp_path):
    with served(copy_of(busy_site, tmp_path)) as console:
        yield console


@pytest.fixture(scope="session")
def looked_at(busy_site, tmp_path_factory):
    """The busy day, shared by the tests that change no record."""
    with served(copy_of(busy_site, tmp_path_factory.mktemp("looked-at"))) as console:
        yield console


@pytest.fixture
def money(money_site, tmp_path):
    with served(copy_of(money_site, tmp_path)) as console:
        yield console


@pytest.fixture(scope="session")
def called(money_site, tmp_path_factory):
    """Two hours on, with P01's guarantees called. Shared by the tests that change no record."""
    site = copy_of(money_site, tmp_path_factory.mktemp("called"))
    site.run(CALLS_ARE_DUE)
    with served(site) as console:
        yield console
