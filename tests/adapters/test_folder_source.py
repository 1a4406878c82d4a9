"""Taking files from a folder, on this machine and over SFTP."""

import os

import pytest

from adapters import Receipt, Unreachable, folder_source, limits
from adapters.local import LocalFiles
from adapters.sftp import RemoteFiles
from tests.adapters.making import accept, arrivals, contents, files_in


@pytest.fixture(params=["folder", "sftp"])
def table(request, table_for):
    return table_for(request.param)


class Clock:
    def __init__(self):
        self.now = 1000.0
        self.sleeps = []
        self.while_asleep = lambda: None

    def monotonic(self):
        return self.now

    def sleep(self, seconds):
        self.sleeps.append(seconds)
        self.now += seconds
        self.while_asleep()


@pytest.fixture
def clock(monkeypatch):
    monkeypatch.setattr(folder_source, "time", clock := Clock())
    return clock


@pytest.fixture
def just_before(table, monkeypatch):
    """Lets the partner act in the instant before the next call of a file-system method."""
    files = LocalFiles if table["type"] == "folder" else RemoteFiles

    def arrange(method, act):
        original = getattr(files, method)

        def once(*arguments):
            monkeypatch.setattr(files, method, original)
            act()
            return original(*arguments)

        monkeypatch.setattr(files, method, once)

    return arrange


def test_temporary_names_and_subfolders_are_left_alone(table, folder, open_source):
    for name in (".a", "a.part", "a.TMP", "a.filepart", "a.crdownload", "~$a.xlsx", "a.csv"):
        (folder / name).write_bytes(b"1")
    (folder / "done").mkdir()
    (folder / "done/old.csv").write_bytes(b"1")

    (batch,) = open_source(table).collect(None, patient=False)

    assert (contents(batch.arrivals), batch.obstacles) == ({"a.csv": b"1"}, [])


def test_quiet_time_runs_on_our_clock_and_across_reconnects(table, folder, open_source, clock):
    (folder / "a.csv").write_bytes(b"1")
    os.utime(folder / "a.csv", (0, 0))
    source = open_source(table, quiet_seconds=2)
    assert arrivals(source) == []

    clock.now += 1.5
    source.close()
    source.connect()
    assert arrivals(source) == []

    clock.now += 0.5
    assert contents(arrivals(source)) == {"a.csv": b"1"}


def test_a_change_starts_the_quiet_time_again(table, folder, open_source, clock):
    source = open_source(table, quiet_seconds=2)
    for content in (b"1", b"12"):
        (folder / "a.csv").write_bytes(content)
        assert arrivals(source) == []
        clock.now += 2

    assert contents(arrivals(source)) == {"a.csv": b"12"}


def test_a_patient_call_waits_once_and_takes_what_stayed_still(table, folder, open_source, clock):
    source = open_source(table, quiet_seconds=2)
    assert (arrivals(source, patient=True), clock.sleeps) == ([], [])
    (folder / "still.csv").write_bytes(b"1")
    (folder / "growing.csv").write_bytes(b"1")
    clock.while_asleep = lambda: (folder / "growing.csv").write_bytes(b"12")

    assert contents(arrivals(source, patient=True)) == {"still.csv": b"1"}
    assert clock.sleeps == [2]


def test_a_file_waits_for_its_marker_which_leaves_with_it(table, folder, open_source):
    source = open_source(table, marker_suffix=".ok")
    (folder / "a.csv").write_bytes(b"1")
    assert arrivals(source) == []

    (folder / "a.csv.ok").touch()
    accept(source, arrivals(source))

    assert files_in(folder) == {"done/a.csv": b"1"}


def test_a_file_that_grows_as_it_is_read_waits(table, folder, open_source, just_before):
    (folder / "a.csv").write_bytes(b"half")
    source = open_source(table)
    just_before("read", lambda: (folder / "a.csv").write_bytes(b"half and half"))

    assert arrivals(source) == []
    assert contents(arrivals(source)) == {"a.csv": b"half and half"}


def test_a_file_replaced_by_one_of_equal_size_and_time_is_not_moved(table, folder, open_source):
    def write(content):
        (folder / "a.csv").write_bytes(content)
        os.utime(folder / "a.csv", (0, 0))

    source = open_source(table)
    write(b"old")
    (old,) = arrivals(source)
    write(b"new")

    assert accept(source, [old]) == {}
    (new,) = arrivals(source)
    assert new.content == b"new"
    assert new.key != old.key


def test_a_file_replaced_as_it_is_moved_is_put_back(table, folder, open_source, just_before):
    (folder / "a.csv").write_bytes(b"old")
    source = open_source(table)
    (old,) = arrivals(source)
    just_before("rename", lambda: (folder / "a.csv").write_bytes(b"newer"))

    assert source.acknowledge([Receipt(old, ["Wrong."])]) == {}
    assert files_in(folder) == {"a.csv": b"newer"}


def test_the_archive_overwrites_nothing_and_keeps_each_reason_by_its_file(
    table, folder, open_source
):
    source = open_source(table)
    for round in range(2):
        for name in ("a.csv", "a.csv.txt", "x" * 251 + ".csv"):
            (folder / name).write_text(f"{name} {round}")
        receipts = [Receipt(a, [f"Not {a.content.decode()}", "Și"]) for a in arrivals(source)]
        assert source.acknowledge(receipts) == {}

    archive = files_in(folder / "rejected")
    kept = {name: content for name, content in archive.items() if not content.startswith(b"Not")}
    assert (len(kept), len(archive), archive["a.csv"]) == (6, 12, b"a.csv 0")
    for name, content in kept.items():
        assert archive[f"{name}.txt"].decode() == f"Not {content.decode()}\nȘi\n"


def test_a_file_that_cannot_be_moved_is_reported_and_keeps_its_key(table, folder, open_source):
    (folder / "done").write_bytes(b"in the way")
    (folder / "a.csv").write_bytes(b"1")
    source = open_source(table)
    (arrival,) = arrivals(source)

    assert list(accept(source, [arrival])) == [arrival.key]
    assert arrivals(source) == [arrival]

    (folder / "done").unlink()
    assert accept(open_source(table), [arrival]) == {}
    assert files_in(folder) == {"done/a.csv": b"1"}


def test_acknowledging_twice_is_harmless(table, folder, open_source):
    (folder / "a.csv").write_bytes(b"1")
    source = open_source(table)
    found = arrivals(source)

    assert accept(source, found) == accept(source, found) == {}
    assert files_in(folder) == {"done/a.csv": b"1"}


def test_links_and_pipes_are_reported_and_the_rest_is_taken(table, folder, open_source):
    (folder / "a.csv").write_bytes(b"1")
    (folder / "link.csv").symlink_to(folder / "a.csv")
    os.mkfifo(folder / "pipe.csv")

    (batch,) = open_source(table).collect(None, patient=False)

    assert contents(batch.arrivals) == {"a.csv": b"1"}
    assert [obstacle.split()[0] for obstacle in batch.obstacles] == ["link.csv", "pipe.csv"]


def test_a_name_that_is_not_utf8_is_made_legible(table, folder, open_source):
    (folder / os.fsdecode(b"pl\xe3\xfei.csv")).write_bytes(b"1")
    source = open_source(table)

    (arrival,) = arrivals(source)

    assert arrival.name == r"pl\xe3\xfei.csv"
    assert arrival.key.isascii()
    assert accept(source, [arrival]) == {}
    assert os.listdir(os.fsencode(folder / "done")) == [b"pl\xe3\xfei.csv"]


def test_a_missing_folder_is_an_error_and_is_not_made(table, folder, open_source):
    (folder / "a.csv").write_bytes(b"1")
    source = open_source(table)
    found = arrivals(source)
    (folder / "a.csv").unlink()
    folder.rmdir()

    accept(source, found)
    with pytest.raises(Unreachable, match="cannot be listed"):
        arrivals(source)
    with pytest.raises(Unreachable, match="cannot be listed"):
        source.connect()
    assert not folder.exists()


def test_many_files_come_in_batches_in_name_order(table, folder, open_source):
    names = [f"{number:04}.csv" for number in range(1001)]
    for name in names:
        (folder / name).write_text(name)

    batches = list(open_source(table).collect(None, patient=False))

    assert [len(batch.arrivals) for batch in batches] == [500, 500, 1]
    assert [a.content.decode() for batch in batches for a in batch.arrivals] == names


def test_a_batch_is_limited_by_size_too():
    sizes = {"a": 300 * limits.MIB, "b": 200 * limits.MIB, "c": 56 * limits.MIB, "d": 1}

    assert list(limits.in_batches(sizes, 1000)) == [["a"], ["b", "c"], ["d"]]
