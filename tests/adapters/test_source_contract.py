"""What every source does."""

from pathlib import Path

import pytest

from adapters import Receipt
from tests import servers
from tests.adapters.making import EVERY_BYTE, arrivals, contents, files_among, source_from


@pytest.fixture(params=["folder", "sftp", "odd-sftp", "imap"])
def table(request, table_for):
    return table_for(request.param)


@pytest.fixture
def bring(table, request):
    def as_the_partner_would(files):
        if table["type"] == "imap":
            server = request.getfixturevalue("mail_server")
            servers.put_mail(server, table["mailbox"], servers.compose(server, files))
        else:
            for name, content in files.items():
                Path(table["path"], name).write_bytes(content)

    return as_the_partner_would


def take(source, bookmark=None, reasons=()):
    found = []
    for batch in source.collect(bookmark, patient=True):
        found += files_among(batch.arrivals)
        bookmark = batch.bookmark
        assert source.acknowledge([Receipt(one, reasons) for one in batch.arrivals]) == {}
    return found, bookmark


def test_an_empty_place_brings_nothing(table, open_source):
    assert arrivals(open_source(table), patient=True) == []


def test_files_come_unchanged_and_in_name_order(table, bring, open_source):
    files = {"plăți noi.csv": EVERY_BYTE * 400, "empty.csv": b"", "a.xml": b"<a/>\n"}
    bring(files)

    found = arrivals(open_source(table))

    assert [(a.name, a.content, a.size, a.refusal, a.replayed) for a in found] == [
        (name, files[name], len(files[name]), None, False) for name in sorted(files)
    ]
    assert len({arrival.key for arrival in found}) == 3


def test_a_file_comes_again_under_the_same_key_after_a_crash(table, bring, open_source):
    bring({"a.csv": b"1"})

    (first,) = arrivals(open_source(table))

    assert arrivals(open_source(table)) == [first]


@pytest.mark.parametrize("reasons", [(), ["Row 3 is wrong."]])
def test_a_committed_file_does_not_come_again(table, bring, open_source, reasons):
    bring({"a.csv": b"1"})
    found, bookmark = take(open_source(table), reasons=reasons)

    assert contents(found) == {"a.csv": b"1"}
    assert arrivals(open_source(table), bookmark) == []


def test_a_name_that_comes_again_with_new_content_is_a_new_arrival(table, bring, open_source):
    source = open_source(table)
    bring({"a.csv": b"1"})
    (first,), bookmark = take(source)
    bring({"a.csv": b"2"})

    (second,), _ = take(source, bookmark)

    assert second.content == b"2"
    assert second.key != first.key


def test_an_oversized_file_comes_without_content_and_states_the_limit(table, bring, open_source):
    bring({"at.csv": bytes(1000), "over.csv": bytes(1001)})
    source = open_source(table, max_bytes=1000)

    (at, over), bookmark = take(source, reasons=["Too large."])

    assert (at.content, at.refusal) == (bytes(1000), None)
    assert (over.name, over.size, over.content) == ("over.csv", 1001, None)
    assert "the limit is 1,000 bytes" in over.refusal
    assert arrivals(source, bookmark) == []


def test_a_source_can_be_closed_at_any_time_and_connected_again(table, bring, cleanup):
    source = source_from(table).source(max_bytes=100)
    cleanup.callback(source.close)
    bring({"a.csv": b"1"})

    for step in (source.close, source.connect, source.close, source.close, source.connect):
        step()

    assert contents(arrivals(source)) == {"a.csv": b"1"}
