"""Keeping our place in a mailbox, and sharing it with people and with other sources."""

import pytest
from imapclient import IMAPClient

from adapters import Unreachable, imap
from tests import servers
from tests.adapters.making import PARTNER, arrivals, contents, files_among, source_from


@pytest.fixture
def table(table_for):
    return table_for("imap")


@pytest.fixture
def bring(mail_server, table):
    def one_mail_for_each(*names, **how):
        mails = [servers.compose(mail_server, {name: name.encode()}, **how) for name in names]
        servers.put_mail(mail_server, table["mailbox"], *mails)

    return one_mail_for_each


def collect(source, bookmark=None):
    batches = list(source.collect(bookmark, patient=False))
    names = [arrival.name for batch in batches for arrival in files_among(batch.arrivals)]
    return names, batches[-1].bookmark if batches else bookmark


def test_mail_sent_by_smtp_is_taken_over_starttls(mail_server, open_source):
    table = servers.imap_inbox(mail_server, tls="starttls", port=mail_server["RIG_IMAP_PORT"])
    servers.send_mail(mail_server, {"a.csv": b"1"}, sender="Bank <Partner@Example.TEST>")

    (arrival,) = arrivals(open_source(table, senders=["PARTNER@example.test"]))

    assert (arrival.content, arrival.sender, arrival.refusal) == (b"1", PARTNER, None)


def test_mail_that_a_person_has_read_is_taken_and_no_flag_changes(
    mail_server, table, bring, open_source
):
    bring("read", "unread")
    with servers.logged_in(mail_server) as person:
        person.select(table["mailbox"])
        person.store("1", "+FLAGS", r"\Seen")

        assert collect(open_source(table))[0] == ["read", "unread"]
        person.noop()
        assert person.search(None, "UNSEEN")[1] == [b"2"]


def test_the_last_mail_is_not_taken_again(table, bring, open_source):
    source = open_source(table)
    bring("b", "a")
    names, bookmark = collect(source)

    assert names == ["b", "a"]
    assert list(source.collect(bookmark, patient=False)) == []


def test_a_recreated_mailbox_is_replayed_even_across_a_crash(
    mail_server, table, bring, open_source, monkeypatch
):
    monkeypatch.setattr(imap, "_BATCH_MAILS", 1)
    bring("a", "b")
    source = open_source(table)
    old_keys = {arrival.key for arrival in arrivals(source)}
    _, bookmark = collect(source)
    source.close()
    with servers.logged_in(mail_server) as person:
        person.delete(table["mailbox"])
        person.create(table["mailbox"])
    bring("a", "b")

    first = next(open_source(table).collect(bookmark, patient=False))
    bring("c")
    found = [*files_among(first.arrivals), *arrivals(open_source(table), first.bookmark)]

    assert [(a.name, a.replayed) for a in found] == [("a", True), ("b", True), ("c", False)]
    assert old_keys.isdisjoint(arrival.key for arrival in found)


def test_a_bookmark_for_another_server_starts_a_replay(table, bring, open_source):
    bring("a")
    _, bookmark = collect(open_source(table))

    (arrival,) = arrivals(open_source(table, host="localhost"), bookmark)

    assert arrival.replayed


def test_a_mail_deleted_between_search_and_fetch_is_passed_over(
    mail_server, table, bring, open_source, monkeypatch
):
    monkeypatch.setattr(imap, "_BATCH_MAILS", 1)
    bring("a", "b", "c")
    batches = open_source(table).collect(None, patient=False)
    next(batches)
    with servers.logged_in(mail_server) as person:
        person.select(table["mailbox"])
        person.store("2", "+FLAGS", r"\Deleted")
        person.expunge()

    assert [(contents(files_among(batch.arrivals)), batch.obstacles) for batch in batches] == [
        ({}, ()),
        ({"c": b"c"}, ()),
    ]


def test_a_mail_that_comes_with_flags_only_is_not_lost(table, bring, open_source, monkeypatch):
    bring("a", "b", "c")
    source = open_source(table)
    fetch = IMAPClient.fetch
    with monkeypatch.context() as patch:
        patch.setattr(IMAPClient, "fetch", lambda *given: fetch(*given) | {2: {b"FLAGS": ()}})
        (batch,) = source.collect(None, patient=False)

    assert list(contents(batch.arrivals)) == ["a", "mail-1.eml"]
    assert "UID 2" in batch.obstacles[0]
    assert collect(source, batch.bookmark)[0] == ["b", "c"]


def test_sources_on_one_mailbox_take_their_own_and_the_first_reports_strangers(
    table, bring, open_source
):
    tables = [table | {"senders": [f"{name}@example.test"]} for name in ("bank", "tso")]
    elsewhere = table | {"mailbox": "Other", "senders": ["stranger@example.test"]}
    neighbours = [source_from(one) for one in (elsewhere, *tables)]
    for name in ("bank", "tso", "stranger"):
        bring(name, sender=f"{name}@example.test")

    bank, tso = (arrivals(open_source(one, neighbours=neighbours)) for one in tables)

    assert [(a.name, bool(a.refusal)) for a in bank] == [("bank", False), ("stranger", True)]
    assert [(a.name, bool(a.refusal)) for a in tso] == [("tso", False)]


def test_a_huge_mail_is_reported_without_its_body(mail_server, table, open_source):
    servers.put_mail(
        mail_server, table["mailbox"], servers.compose(mail_server, {"a": bytes(10**6)})
    )

    (arrival,) = arrivals(open_source(table, max_bytes=1000))

    assert (arrival.name, arrival.content, arrival.sender) == ("mail-1.eml", None, PARTNER)
    assert "the limit is 1,000 bytes" in arrival.refusal


def test_a_missing_mailbox_is_an_error(table, open_source):
    with pytest.raises(Unreachable, match="The mailbox Plăți cannot be opened"):
        open_source(table, mailbox="Plăți")
