import pytest

from tests.capacity.border import BIDDING, CLOSED, OFFERING, bid, offer
from tests.sites import copy_of, table


@pytest.fixture(scope="session")
def open_site(registered_site, tmp_path_factory):
    site = copy_of(registered_site, tmp_path_factory.mktemp("open"))
    site.take("offer.csv", offer(), now=OFFERING)
    site.now = BIDDING
    return site


@pytest.fixture(scope="session")
def cleared_site(open_site, tmp_path_factory):
    site = copy_of(open_site, tmp_path_factory.mktemp("cleared"))
    bids = [bid(mw=60, price="5.00", hour=hour) for hour in (1, 2)]
    site.take("bids.csv", table(*bids, bid(mw=70, participant="P02")))
    site.run(CLOSED)
    return site


@pytest.fixture
def bidding(open_site, tmp_path):
    """100 MW are on offer in each hour of session 1, and its bidding is open."""
    return copy_of(open_site, tmp_path)


@pytest.fixture
def cleared(cleared_site, tmp_path):
    """RO-RS in hour 1: P01 has 60 MW and P02 40, at 2.00 EUR. In hour 2, P01 has 60 for nothing."""
    return copy_of(cleared_site, tmp_path)
