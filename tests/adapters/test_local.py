"""What is particular to folders on this machine: syncs, renames and a failing disk."""

import errno
import os
import stat

import pytest

from adapters import local
from adapters.local import LocalFiles
from tests.adapters.making import EVERY_BYTE, deliver, files_in, parcel, results


class Killed(BaseException):
    pass


def failing(error):
    def fail(*_):
        raise error

    return fail


@pytest.fixture
def destination(tmp_path, open_destination):
    return open_destination({"type": "folder", "path": tmp_path})


@pytest.fixture
def without_renameat2(monkeypatch):
    monkeypatch.setattr(local, "_renameat2", None)


def test_the_folder_is_made_by_the_first_delivery_not_by_connecting(tmp_path, open_destination):
    destination = open_destination({"type": "folder", "path": tmp_path / "outbox/bank"})
    assert os.listdir(tmp_path) == []

    deliver(destination, parcel())

    assert files_in(tmp_path) == {"outbox/bank/debits-1.xml": EVERY_BYTE}


def test_the_file_and_both_its_names_are_synced_in_turn(destination, monkeypatch):
    synced = []

    def record(descriptor):
        status = os.fstat(descriptor)
        synced.append(os.listdir(descriptor) if stat.S_ISDIR(status.st_mode) else status.st_size)

    monkeypatch.setattr(os, "fsync", record)

    deliver(destination, parcel())

    assert synced == [len(EVERY_BYTE), [".site-1-1.part"], ["debits-1.xml"]]


@pytest.mark.parametrize("call", ["write", "fsync"])
def test_a_full_disk_stages_nothing(destination, tmp_path, monkeypatch, call):
    with monkeypatch.context() as patch:
        patch.setattr(os, call, failing(OSError(errno.ENOSPC, "No space left on device")))
        outcomes = destination.stage([parcel(1), parcel(2)])

    assert results(outcomes) == ["NOT_YET"] * 2
    assert "No space left" in outcomes[0].detail
    assert files_in(tmp_path) == {}


def test_a_rename_that_cannot_be_synced_is_uncertain(destination, monkeypatch):
    destination.stage([parcel()])
    monkeypatch.setattr(os, "fsync", failing(OSError(errno.EIO, "Input/output error")))

    assert results(destination.publish([parcel()])) == ["UNCERTAIN"]


@pytest.mark.parametrize("has_renameat2", [True, False])
def test_the_rename_itself_never_overwrites(tmp_path, request, has_renameat2):
    if not has_renameat2:
        request.getfixturevalue("without_renameat2")
    for name in "abc":
        (tmp_path / name).write_text(name)

    failures = LocalFiles(str(tmp_path)).rename({"a": "b", "c": "d"})

    assert {name: error.errno for name, error in failures.items()} == {"a": errno.EEXIST}
    assert files_in(tmp_path) == {"a": b"a", "b": b"b", "d": b"c"}


@pytest.mark.usefixtures("without_renameat2")
@pytest.mark.parametrize("killed_at", ["link", "unlink"])
def test_a_kill_within_link_and_unlink_is_uncertain_even_after_a_sweep(
    destination, tmp_path, monkeypatch, killed_at
):
    with monkeypatch.context() as patch:
        patch.setattr(os, killed_at, failing(Killed()))
        with pytest.raises(Killed):
            deliver(destination, parcel())
    (tmp_path / "debits-1.xml").unlink(missing_ok=True)

    assert results(destination.inquire([parcel()])) == ["UNCERTAIN"]

    destination.discard([parcel()])
    assert files_in(tmp_path) == {}


def test_a_link_or_pipe_that_took_a_listed_name_is_not_read(tmp_path):
    (tmp_path / "secret").write_bytes(b"1")
    (tmp_path / "link").symlink_to(tmp_path / "secret")
    os.mkfifo(tmp_path / "pipe")

    found = LocalFiles(str(tmp_path)).read({"link": 1, "pipe": 1})

    assert [isinstance(result, OSError) for result in found.values()] == [True, True]
