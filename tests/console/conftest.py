import pytest

from tests.console.consoles import add_users, play_a_busy_day, served
from tests.sites import Site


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


def copy_of(original, folder):
    site = Site(folder / "site", like=original)
    site.now = original.now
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
