from datetime import datetime
from functools import partial
from types import SimpleNamespace

import pytest

from gateway.app import Gateway
from gateway.site import Site as Wiring
from tests.payments.issued import FRI, LIST, at, books_after
from tests.sites import Site


@pytest.fixture(scope="session")
def issuing_site(registered_site, tmp_path_factory):
    site = Site(tmp_path_factory.mktemp("issuing") / "site", like=registered_site)
    site.take("list.csv", LIST)
    return site


@pytest.fixture
def sent(issuing_site, tmp_path):
    """A site that has delivered the five payments: debits in delivery 1, orders in delivery 2."""
    return Site(tmp_path / "sent", like=issuing_site)


@pytest.fixture(scope="session")
def ids(issuing_site):
    """What the bank knows the two files and their batches by."""
    debits, orders = (issuing_site.xml(f"bank/{kind}*") for kind in ("pain.008", "pain.001"))
    tuesday, wednesday = (batch.text for batch in debits.iter("PmtInfId"))
    return SimpleNamespace(
        debits=debits.findtext(".//MsgId"),
        tuesday=tuesday,
        wednesday=wednesday,
        order_batch=orders.findtext(".//PmtInfId"),
    )


@pytest.fixture(scope="session")
def after(issuing_site, tmp_path_factory):
    """Gives the books as they would stand on Friday after these files."""
    site = Site(tmp_path_factory.mktemp("after") / "site", like=issuing_site)
    now = datetime.fromisoformat(at(FRI))
    with Gateway(Wiring.load(site.folder / "config.toml"), now=now) as gateway:
        yield partial(books_after, gateway)


@pytest.fixture(scope="session")
def either_way(after):
    """Like `after`, for files that must give the same books forwards and backwards."""

    def either_way(*files):
        forwards, backwards = after(*files), after(*reversed(files))
        for part in "states", "unmatched", "figures":
            assert getattr(backwards, part) == getattr(forwards, part)
        assert "rejected" not in forwards.verdicts + backwards.verdicts
        return forwards

    return either_way
