"""What every destination does."""

import email
import email.policy
from dataclasses import replace
from functools import partial
from pathlib import Path

import pytest

from tests import servers
from tests.adapters import making
from tests.adapters.making import EVERY_BYTE, SCHEDULE, deliver, files_in, results


@pytest.fixture(params=["folder", "sftp", "odd-sftp", "sftp-direct", "eml", "smtp", "damas"])
def table(request, table_for):
    if request.param == "sftp-direct":
        return table_for("sftp") | {"marker_suffix": ".ok"}
    return table_for(request.param)


@pytest.fixture
def parcel(table):
    """Makes parcels that this destination can carry."""
    return partial(making.parcel, content=SCHEDULE if table["type"] == "damas" else EVERY_BYTE)


@pytest.fixture
def seen_as(table):
    """What the partner sees of some parcels. DAMAS takes documents, which have no file name."""
    named = table["type"] != "damas"
    return lambda *parcels: [(one.name if named else None, one.content) for one in parcels]


@pytest.fixture
def received(table, request):
    """The names and bytes that the partner can see, a repeated delivery repeated."""

    def look():
        if table["type"] == "damas":
            return [(None, document) for document in request.getfixturevalue("damas").documents]
        if table["type"] == "smtp":
            mails = servers.read_mailbox(request.getfixturevalue("mail_server"))
        else:
            files = {n: c for n, c in files_in(Path(table["path"])).items() if n[0] != "."}
            if suffix := table.get("marker_suffix"):
                return [(name, files[name]) for name in files if name + suffix in files]
            if table["type"] != "eml":
                return list(files.items())
            mails = [
                email.message_from_bytes(raw, policy=email.policy.default) for raw in files.values()
            ]
        return [file for mail in mails for file in servers.attachments(mail).items()]

    return look


def test_the_partner_sees_nothing_before_publishing(table, parcel, received, open_destination):
    destination = open_destination(table)

    assert results(destination.stage([parcel()])) == ["DONE"]
    assert received() == []


def test_each_parcel_arrives_once_and_unchanged(table, parcel, seen_as, received, open_destination):
    destination = open_destination(table)
    smallest, large = b"", EVERY_BYTE * 400
    if table["type"] == "damas":
        smallest, large = b"<a/>", b"<a>%b</a>" % (SCHEDULE * 2000)
    parcels = [parcel(1), parcel(2, content=smallest), parcel(3, content=large)]

    assert results(destination.stage(parcels)) == ["DONE"] * 3
    assert results(destination.publish(parcels)) == ["DONE"] * 3
    assert received() == seen_as(*parcels)


def test_an_empty_batch_has_no_outcomes(table, open_destination):
    destination = open_destination(table)
    destination.discard([])

    assert destination.stage([]) == destination.publish([]) == destination.inquire([]) == []


def test_a_parcel_staged_before_a_crash_is_never_reported_delivered(
    table, parcel, received, open_destination
):
    open_destination(table).stage([parcel()])

    assert results(open_destination(table).inquire([parcel()])) in (["NOT_YET"], ["UNCERTAIN"])
    assert received() == []


def test_a_parcel_published_before_a_crash_is_never_offered_for_another_try(
    table, parcel, received, open_destination
):
    deliver(open_destination(table), parcel())

    assert results(open_destination(table).inquire([parcel()])) in (["DONE"], ["UNCERTAIN"])
    assert len(received()) == 1


def test_a_later_attempt_delivers_one_copy(table, parcel, seen_as, received, open_destination):
    destination = open_destination(table)
    destination.stage([parcel(attempt=1)])

    assert results([deliver(destination, parcel(attempt=2))]) == ["DONE"]
    assert received() == seen_as(parcel(1))
    assert "path" not in table or not list(Path(table["path"]).glob(".*"))


def test_discarding_leaves_nothing_but_what_was_delivered(
    table, parcel, seen_as, received, open_destination
):
    destination = open_destination(table)
    deliver(destination, parcel(1))
    destination.stage([parcel(2)])

    destination.discard([replace(parcel(number), content=b"") for number in (1, 2, 3)])

    assert received() == seen_as(parcel(1))
    assert "path" not in table or not list(Path(table["path"]).glob(".*"))


def test_a_destination_can_be_closed_and_connected_again(table, parcel, received, open_destination):
    destination = open_destination(table)

    for step in (destination.close, destination.close, destination.connect):
        step()

    assert results([deliver(destination, parcel())]) == ["DONE"]
    assert len(received()) == 1
