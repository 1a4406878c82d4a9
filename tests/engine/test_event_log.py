import hashlib

import pytest

from tests.stores import tamper

pytestmark = pytest.mark.both_stores


def test_the_chain_holds_under_the_real_clock(bare_site):
    bare_site.drop("brps.csv")
    assert bare_site("run", "--once").status == 0
    assert bare_site("verify").status == 0


@pytest.mark.parametrize(
    ("script", "finding"),
    [
        ("UPDATE events SET text = 'Nothing happened.' WHERE seq = 3", "Event 3 does not match"),
        ("UPDATE events SET actor = 'user:ana' WHERE seq = 3", "Event 3 does not match"),
        ("UPDATE events SET time = '2020-01-01 00:00:00' WHERE seq = 3", "Event 3 does not match"),
        ("DELETE FROM events WHERE seq = 5", "after 4 and before 6 are missing"),
        ("DELETE FROM events WHERE seq > 5", "ends at event 5"),
        ("UPDATE payloads SET content = 'forged' WHERE message = 1", "message 1, brps.csv"),
        ("DELETE FROM payloads WHERE message = 2", "participants.csv, is missing"),
        ("DELETE FROM messages WHERE id = 2", "Message 2 is in the log"),
        (
            "UPDATE payloads SET content = '' WHERE message = 1;"
            f"UPDATE messages SET sha256 = '{hashlib.sha256().hexdigest()}' WHERE id = 1",
            "not the one that was logged",
        ),
    ],
)
def test_verify_finds_what_was_changed(site, script, finding):
    assert site("verify").status == 0
    tamper(site, script)
    done = site("verify")
    assert done.status == 1
    assert finding in done.out


def test_new_events_do_not_heal_a_shortened_log(site):
    tamper(site, "DELETE FROM events WHERE seq > 5")
    site.take("payment-list.csv")
    assert site("verify").status == 1


def test_a_payload_changed_in_the_store_is_never_delivered(site):
    site.route("pain.001", "bank", approval=True)
    site.take("payment-list.csv")
    (held,) = site.rows("deliveries", state="held")
    other = "(SELECT content FROM payloads WHERE message = 1)"
    tamper(site, f"UPDATE payloads SET content = {other} WHERE message = {held['message']}")
    site.decide("approve", held["id"])
    site.run(status=1)
    assert site.sent("bank/pain.001*") == []
