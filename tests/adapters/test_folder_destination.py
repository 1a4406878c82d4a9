"""Putting files into a folder, on this machine and over SFTP."""

import os
import shutil

import pytest

from adapters import Unreachable
from tests.adapters.making import EVERY_BYTE, deliver, files_in, parcel, results

TEMPORARY = ".site-1-1.part"
FINAL = "debits-1.xml"


@pytest.fixture(params=["folder", "sftp", "odd-sftp"])
def table(request, table_for):
    return table_for(request.param)


@pytest.fixture
def staged(table, open_destination):
    """A destination at which `parcel()` is staged."""
    destination = open_destination(table)
    assert results(destination.stage([parcel()])) == ["DONE"]
    return destination


def test_a_file_still_staged_after_a_crash_can_be_published(staged, folder):
    assert results(staged.inquire([parcel()])) == ["NOT_YET"]
    assert files_in(folder) == {TEMPORARY: EVERY_BYTE}
    assert results(staged.publish([parcel()])) == ["DONE"]
    assert files_in(folder) == {FINAL: EVERY_BYTE}


def test_a_file_renamed_and_swept_before_a_crash_counts_as_delivered(staged, folder):
    staged.publish([parcel()])
    (folder / FINAL).unlink()

    assert results(staged.inquire([parcel()])) == ["DONE"]


def test_a_folder_that_is_gone_proves_nothing(staged, folder):
    shutil.rmtree(folder)

    assert results(staged.inquire([parcel()])) == ["UNCERTAIN"]
    assert not folder.exists()


def test_absence_proves_nothing_if_the_partner_removes_temporary_files(
    table, folder, open_destination
):
    destination = open_destination(table, partner_removes_temporary_files=True)
    destination.stage([parcel()])
    assert results(destination.inquire([parcel()])) == ["NOT_YET"]

    (folder / TEMPORARY).unlink()

    assert results(destination.inquire([parcel()])) == ["UNCERTAIN"]


def test_a_temporary_file_missing_at_publishing_is_uncertain(staged, folder):
    (folder / TEMPORARY).unlink()

    assert results(staged.publish([parcel()])) == ["UNCERTAIN"]


def test_publishing_twice_never_claims_that_the_file_did_not_arrive(staged):
    assert results(staged.publish([parcel()]) + staged.publish([parcel()])) == ["DONE", "UNCERTAIN"]


def test_a_rename_cut_off_between_link_and_unlink_counts_as_delivered(staged, folder):
    os.link(folder / TEMPORARY, folder / FINAL)

    assert results(staged.inquire([parcel()])) == ["DONE"]


@pytest.mark.parametrize("theirs", [b"theirs", EVERY_BYTE + b"and more"], ids=["other", "longer"])
def test_a_taken_name_fails_the_delivery_and_nothing_is_overwritten(staged, folder, theirs):
    (folder / FINAL).write_bytes(theirs)
    assert results(staged.inquire([parcel()])) == ["NOT_YET"]

    (outcome,) = staged.publish([parcel()])

    assert results([outcome]) == ["FAILED"]
    assert f"{FINAL} is taken" in outcome.detail
    assert files_in(folder) == {TEMPORARY: EVERY_BYTE, FINAL: theirs}


def test_of_two_parcels_with_one_name_the_first_wins(table, folder, open_destination):
    destination = open_destination(table)
    parcels = [parcel(1, b"first", name="a"), parcel(2, b"second", name="a"), parcel(3)]
    destination.stage(parcels)

    assert results(destination.publish(parcels)) == ["DONE", "FAILED", "DONE"]
    assert (folder / "a").read_bytes() == b"first"


def test_staging_replaces_half_a_file_under_its_own_name(table, folder, open_destination):
    (folder / TEMPORARY).write_bytes(b"left by a crash" * 100)

    deliver(open_destination(table), parcel())

    assert files_in(folder) == {FINAL: EVERY_BYTE}


def test_staging_removes_only_this_deliverys_earlier_attempts(table, folder, open_destination):
    others = [".other-1-1.part", ".site-1-1-1.part", ".site-1-4.part", ".site-11-1.part"]
    for name in (".site-1-2.part", *others):
        (folder / name).touch()

    open_destination(table).stage([parcel(attempt=3)])

    assert set(files_in(folder)) == {".site-1-3.part", *others}


def test_each_party_gets_its_own_folder_when_it_needs_one(table, folder, open_destination):
    destination = open_destination(table, path=f"{folder}/to-{{party}}/in")
    assert os.listdir(folder) == []

    for number, party in enumerate(["P01", "P02", "P01"]):
        deliver(destination, parcel(number, party=party, name=f"{number}"))

    assert list(files_in(folder)) == ["to-P01/in/0", "to-P01/in/2", "to-P02/in/1"]


def test_one_blocked_party_folder_stops_no_other(table, folder, open_destination):
    (folder / "P01").write_bytes(b"in the way")
    destination = open_destination(table, path=f"{folder}/{{party}}")

    outcomes = destination.stage([parcel(1, party="P01"), parcel(2, party="P02")])

    assert results(outcomes) == ["NOT_YET", "DONE"]


def test_no_party_or_name_can_lead_out_of_its_folder(table, folder, open_destination):
    destination = open_destination(table, path=f"{folder}/{{party}}")
    parcels = [parcel(party=party) for party in (None, "..", "a/b")]
    parcels += [parcel(party="P01", name=name) for name in ("../a", "", "a\0")]

    assert results(destination.stage(parcels)) == ["FAILED"] * 6
    assert os.listdir(folder) == []


def test_connecting_notices_a_file_where_the_folder_should_be(table, folder, open_destination):
    (folder / "file").touch()

    with pytest.raises(Unreachable, match="folder"):
        open_destination(table, path=f"{folder}/file/{{party}}")


@pytest.mark.parametrize("taken", [FINAL, f"{FINAL}.ok"])
def test_direct_writing_stops_at_a_taken_name_or_marker(table, folder, open_destination, taken):
    (folder / taken).write_bytes(b"theirs")

    outcome = deliver(open_destination(table, marker_suffix=".ok"), parcel())

    assert results([outcome]) == ["FAILED"]
    assert files_in(folder) == {taken: b"theirs"}
