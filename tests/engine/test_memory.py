"""A file that has been dealt with is let go, whatever the pace of the garbage collector."""

import gc
from datetime import datetime

import pytest

from gateway.app import Gateway
from gateway.engine import intake
from gateway.formats.payment_list import ListedPayment
from gateway.formats.reading import File
from gateway.site import Site
from tests.sites import payment, table


@pytest.fixture(autouse=True)
def no_collector():
    gc.disable()
    yield
    gc.enable()


def alive(kind):
    return [each for each in gc.get_objects() if type(each) is kind]


@pytest.mark.parametrize("content", [b"<unknown/>", b"<broken>", table(payment("")).encode()])
def test_a_rejection_keeps_nothing_that_was_parsed(site, content):
    examined = Site.load(site.folder / "config.toml").judge.examine("bad", content)
    assert examined.rejection.problems
    assert not [file for file in alive(File) if file.data is content]


def test_what_was_taken_in_is_freed_once_enough_has_come(site, monkeypatch):
    lists = {name: table(payment(name)) for name in ("LET-GO-1", "LET-GO-2")}
    monkeypatch.setattr(intake, "_COLLECT_AFTER", len(lists["LET-GO-1"].encode()) + 1)
    now = datetime.fromisoformat(site.now)
    with Gateway(Site.load(site.folder / "config.toml"), now=now) as gateway:
        (inbox,) = gateway.intakes(lambda: None)
        for name, content in lists.items():
            site.drop(f"{name}.csv", content)
            assert inbox.poll(patient=True).files == {"accepted": 1}
    assert not [row for row in alive(ListedPayment) if row.reference in lists]
