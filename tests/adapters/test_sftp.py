"""What is particular to SFTP: restricted servers, and a network that fails."""

import os
import shutil
import threading
import time

import pytest

from adapters import Receipt, Unreachable
from adapters.sftp_protocol import SftpSession
from tests.adapters.making import (
    EVERY_BYTE,
    accept,
    arrivals,
    contents,
    deliver,
    files_in,
    parcel,
    results,
)


@pytest.fixture
def table(table_for):
    return table_for("sftp")


def forbidding(requests):
    return f"ForceCommand internal-sftp -P {requests}"


def test_a_write_that_fails_halfway_stages_nothing(other_sshd, folder, open_destination):
    destination = open_destination(other_sshd(wrapper=[shutil.which("prlimit"), "--fsize=50000"]))

    outcomes = destination.stage([parcel(1, bytes(100_000)), parcel(2)])

    assert results(outcomes) == ["NOT_YET", "DONE"]
    assert list(files_in(folder)) == [".site-2-1.part"]


@pytest.mark.parametrize("request_name", ["write", "close"])
def test_a_refused_write_or_close_stages_nothing(
    other_sshd, folder, open_destination, request_name
):
    (outcome,) = open_destination(other_sshd(forbidding(request_name))).stage([parcel()])

    assert results([outcome]) == ["NOT_YET"]
    assert f"could not {request_name}" in outcome.detail
    assert files_in(folder) == {}


def test_a_server_that_forbids_stat_and_fsync_serves_both_ways(
    other_sshd, folder, open_destination, open_source
):
    strict = other_sshd(forbidding("stat,lstat,fstat,setstat,fsetstat,fsync"))
    destination = open_destination(strict, path=f"{folder}/{{party}}")
    outcomes = [deliver(destination, parcel(n, party="P01", name="a.xml")) for n in (1, 2)]
    assert results(outcomes) == ["DONE", "FAILED"]

    source = open_source(strict, path=f"{folder}/P01")
    assert accept(source, arrivals(source)) == {}
    assert (folder / "P01/done/a.xml").read_bytes() == EVERY_BYTE


def test_a_server_that_forbids_rename_needs_a_marker(other_sshd, folder, open_destination):
    strict = other_sshd(forbidding("rename,posix-rename"))

    outcome = deliver(open_destination(strict), parcel(1))
    assert results([outcome]) == ["FAILED"]
    assert "marker_suffix" in outcome.detail

    deliver(open_destination(strict, marker_suffix=".ok"), parcel(2))
    assert list(files_in(folder)) == [".site-1-1.part", "debits-2.xml", "debits-2.xml.ok"]


def test_a_folder_that_cannot_be_listed_takes_files_but_proves_nothing(
    other_sshd, folder, open_destination
):
    destination = open_destination(other_sshd(forbidding("opendir")))
    destination.stage([parcel(attempt=1)])

    assert results([deliver(destination, parcel(attempt=3))]) == ["DONE"]
    assert list(files_in(folder)) == ["debits-1.xml"]
    assert results(destination.inquire([parcel(attempt=3)])) == ["UNCERTAIN"]


def test_an_unreadable_file_stops_no_other(table, folder, open_source):
    for name in ("a.csv", "b.csv"):
        (folder / name).write_bytes(b"1")
    (folder / "a.csv").chmod(0)

    (batch,) = open_source(table).collect(None, patient=False)

    assert contents(batch.arrivals) == {"b.csv": b"1"}
    assert batch.obstacles == ["a.csv cannot be read: Permission denied."]


def test_failing_to_move_a_rejected_file_piles_up_no_notes(other_sshd, folder, open_source):
    (folder / "a.csv").write_bytes(b"1")
    source = open_source(other_sshd(forbidding("rename")))
    (arrival,) = arrivals(source)

    assert list(source.acknowledge([Receipt(arrival, ["Wrong."])])) == [arrival.key]
    assert list(files_in(folder)) == ["a.csv"]


def test_only_the_party_part_of_a_remote_path_is_made(table, folder, open_destination):
    with pytest.raises(Unreachable, match="has no folder"):
        open_destination(table, path=f"{folder}/mistyped/{{party}}")


def test_a_rename_whose_reply_is_lost_is_found_delivered(table, folder, relayed, open_destination):
    relay, through = relayed(table)
    destination = open_destination(through)
    destination.stage([parcel()])
    files = destination._files
    rename = files.rename

    def rename_unheard(targets):
        relay.deaf = True
        threading.Thread(target=sweep_and_cut, daemon=True).start()
        return rename(targets)

    def sweep_and_cut():
        while (folder / ".site-1-1.part").exists():
            time.sleep(0.01)
        (folder / "debits-1.xml").unlink()
        relay.cut()

    files.rename = rename_unheard
    with pytest.raises(Unreachable):
        destination.publish([parcel()])

    assert results(open_destination(table).inquire([parcel()])) == ["DONE"]


def test_a_peer_that_falls_silent_is_given_up_and_can_be_reconnected(
    table, relayed, open_destination
):
    relay, through = relayed(table)
    destination = open_destination(through, timeout_seconds=1.5)
    relay.stalled = True

    with pytest.raises(Unreachable, match="did not answer"):
        destination.stage([parcel()])

    relay.stalled = False
    destination.connect()
    assert results([deliver(destination, parcel())]) == ["DONE"]


def test_a_subsystem_that_never_speaks_is_given_up(other_sshd, open_destination):
    with pytest.raises(Unreachable, match="did not answer"):
        open_destination(other_sshd("ForceCommand cat >/dev/null"), timeout_seconds=1)


def test_a_login_script_that_chatters_is_not_mistaken_for_sftp(other_sshd, open_destination):
    with pytest.raises(Unreachable, match="other than SFTP"):
        open_destination(other_sshd("ForceCommand echo Welcome to the bank; cat >/dev/null"))


def test_many_files_share_their_round_trips(table, open_destination, monkeypatch):
    destination = open_destination(table, channels=1)
    parcels = [parcel(number, bytes(10_000)) for number in range(200)]
    waits = []
    exchange = SftpSession.exchange
    monkeypatch.setattr(SftpSession, "exchange", lambda *a: waits.append(1) or exchange(*a))

    assert results(destination.stage(parcels) + destination.publish(parcels)) == ["DONE"] * 400
    assert len(waits) <= 15


def many(count=101):
    return [parcel(number, b"%d" % number * 100) for number in range(count)]


@pytest.mark.parametrize(
    ("allowed", "settings", "used"),
    [
        (10, {}, 4),
        (2, {}, 2),
        (1, {}, 1),
        (10, {"channels": 1}, 1),
        (10, {"open_files": 8}, 1),
        (10, {"open_files": 8, "channels": 3}, 3),
    ],
)
def test_a_large_batch_shares_the_channels_that_the_server_allows(
    other_sshd, folder, open_destination, monkeypatch, allowed, settings, used
):
    destination = open_destination(other_sshd(f"MaxSessions {allowed}"), **settings)
    sessions, exchange = set(), SftpSession.exchange
    monkeypatch.setattr(SftpSession, "exchange", lambda *a: sessions.add(a[0]) or exchange(*a))

    assert results(destination.stage(many()) + destination.publish(many())) == ["DONE"] * 202
    assert files_in(folder) == {each.name: each.content for each in many()}
    assert len(sessions) == used


@pytest.mark.parametrize("patience", ["--timeout 0.5", ""], ids=["ends", "stays silent"])
def test_a_server_that_serves_only_one_channel_at_a_time_gets_a_large_batch(
    other_sshd, folder, open_destination, patience
):
    one_at_a_time = f"ForceCommand flock {patience} {folder} /usr/lib/openssh/sftp-server"
    destination = open_destination(other_sshd(one_at_a_time), timeout_seconds=2)

    assert results(destination.stage(many()) + destination.publish(many())) == ["DONE"] * 202
    assert files_in(folder) == {each.name: each.content for each in many()}


def test_a_failed_write_is_heard_of_on_whichever_channel(other_sshd, folder, open_destination):
    destination = open_destination(other_sshd(wrapper=[shutil.which("prlimit"), "--fsize=50000"]))
    too_large = [parcel(number, bytes(100_000)) for number in range(200, 204)]

    assert results(destination.stage(many() + too_large)) == ["DONE"] * 101 + ["NOT_YET"] * 4
    assert len(files_in(folder)) == 101


@pytest.mark.parametrize("has_its_channels", [False, True])
def test_silence_in_a_large_batch_ends_every_channel(
    table, folder, relayed, open_destination, has_its_channels
):
    relay, through = relayed(table)
    destination = open_destination(through, timeout_seconds=1.5)
    if has_its_channels:
        destination.stage(many())
        destination.discard(many())
    relay.stalled = True

    with pytest.raises(Unreachable, match="did not answer"):
        destination._files.create({each.name: each.content for each in many()})

    relay.stalled = False
    destination.connect()
    assert results(destination.stage(many())) == ["DONE"] * 101


def test_a_channel_may_wait_its_turn_on_a_slow_link(table, relayed, open_destination):
    relay, through = relayed(table)
    destination = open_destination(through, timeout_seconds=2, open_files=16, channels=4)
    relay.bytes_a_second = 200_000

    parcels = [parcel(number, bytes(20_000)) for number in range(64)]
    assert results(destination.stage(parcels)) == ["DONE"] * 64


def test_a_file_larger_than_both_windows_goes_out_and_comes_back(
    table, open_destination, open_source, folder
):
    content = os.urandom(1 << 20) * 70 + b"tail"

    deliver(open_destination(table), parcel(content=content))

    (arrival,) = arrivals(open_source(table))
    (folder / arrival.name).unlink()
    assert hash(arrival.content) == hash(content)
