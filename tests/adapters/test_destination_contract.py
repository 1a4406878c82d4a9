"""What every destination does."""

import email
import email.policy
from dataclasses import replace
from pathlib import Path

import pytest

from tests import servers
from tests.adapters.making import EVERY_BYTE, deliver, files_in, parcel, results


@pytest.fixture(params=["folder", "sftp", "odd-sftp", "sftp-direct", "eml", "smtp"])
def table(request, table_for):
    if request.param == "sftp-direct":
        return table_for("sftp") | {"marker_suffix": ".ok"}
    return table_for(request.param)


@pytest.fixture
def received(table, request):
    """The names and bytes that the partner can see, a repeated delivery repeated."""

    def look():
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


def test_the_partner_sees_nothing_before_publishing(table, received, open_destination):
    destination = open_destination(table)

    assert results(destination.stage([parcel()])) == ["DONE"]
    assert received() == []


def test_each_parcel_arrives_once_and_unchanged(table, received, open_destination):
    destination = open_destination(table)
    parcels = [parcel(1), parcel(2, b""), parcel(3, EVERY_BYTE * 400)]

    assert results(destination.stage(parcels)) == ["DONE"] * 3
    assert results(destination.publish(parcels)) == ["DONE"] * 3
    assert received() == [(one.name, one.content) for one in parcels]


def test_an_empty_batch_has_no_outcomes(table, open_destination):
    destination = open_destination(table)
    destination.discard([])

    assert destination.stage([]) == destination.publish([]) == destination.inquire([]) == []


def test_a_parcel_staged_before_a_crash_is_never_reported_delivered(
    table, received, open_destination
):
    open_destination(table).stage([parcel()])

    assert results(open_destination(table).inquire([parcel()])) in (["NOT_YET"], ["UNCERTAIN"])
    assert received() == []


def test_a_parcel_published_before_a_crash_is_never_offered_for_another_try(
    table, received, open_destination
):
    deliver(open_destination(table), parcel())

    assert results(open_destination(table).inquire([parcel()])) in (["DONE"], ["UNCERTAIN"])
    assert len(received()) == 1


def test_a_later_attempt_delivers_one_copy(table, received, open_destination):
    destination = open_destination(table)
    destination.stage([parcel(attempt=1)])

    assert results([deliver(destination, parcel(attempt=2))]) == ["DONE"]
    assert received() == [("debits-1.xml", EVERY_BYTE)]
    assert "path" not in table or not list(Path(table["path"]).glob(".*"))


def test_discarding_leaves_nothing_but_what_was_delivered(table, received, open_destination):
    destination = open_destination(table)
    deliver(destination, parcel(1))
    destination.stage([parcel(2)])

    destination.discard([replace(parcel(number), content=b"") for number in (1, 2, 3)])

    assert received() == [("debits-1.xml", EVERY_BYTE)]
    assert "path" not in table or not list(Path(table["path"]).glob(".*"))


def test_a_destination_can_be_closed_and_connected_again(table, received, open_destination):
    destination = open_destination(table)

    for step in (destination.close, destination.close, destination.connect):
        step()

    assert results([deliver(destination, parcel())]) == ["DONE"]
    assert len(received()) == 1
