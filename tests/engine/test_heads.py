import pytest

from gateway.engine import chain
from gateway.engine.schema import events
from tests.stores import connected, tamper


@pytest.fixture
def mailed_head(site):
    """From a site whose settings have no route for it."""
    site.route("chain-head")
    site.run("2026-10-24T00:05+03:00")
    (mail,) = site.sent("mail/*")
    return mail


def test_the_head_goes_out_once_a_day_but_not_on_the_first(bare_site):
    site = bare_site
    site.route("chain-head", "publication")
    for now in "23T09:00", "23T23:59", "24T00:00", "24T12:00", "30T12:00":
        site.run(f"2026-10-{now}+03:00")
    assert [path.name[11:21] for path in site.sent()] == ["2026-10-24", "2026-10-30"]
    done = site("verify", *(word for path in site.sent() for word in ("--head", path)))
    assert (done.status, "every head that was given: 2" in done.out) == (0, True)


def test_older_settings_send_the_head_where_alerts_go_or_nowhere(site, mailed_head):
    assert "To: staff@example.invalid" in mailed_head.read_text()
    site.route("alert")
    site.run("2026-10-25T12:00+02:00")
    assert site.rows("alerts") == []


def test_a_log_that_is_rewritten_with_a_new_chain_is_found_out(site, mailed_head):
    tamper(site, "UPDATE events SET text = 'Nothing happened.' WHERE seq = 3")
    with connected(site.database) as store:
        link = chain.START
        for row in store.execute(events.select().order_by("seq")).all():
            link = chain.link(link, row.seq, chain.Event(*row[1:-1]))
            store.execute(events.update().where(events.c.seq == row.seq).values(hash=link))
    tamper(site, f"UPDATE facts SET value = '{row.seq} {link}' WHERE name = 'chain-head'")

    assert site("verify").status == 0
    done = site("verify", "--head", mailed_head)
    assert (done.status, "the log was rewritten" in done.out) == (1, True)


def test_a_log_that_is_shortened_with_its_recorded_head_is_found_out(site):
    *_, before, last = site.rows("events")
    tamper(
        site,
        f"DELETE FROM events WHERE seq = {last['seq']};"
        f"UPDATE facts SET value = '{before['seq']} {before['hash']}' WHERE name = 'chain-head'",
    )
    assert site("verify", "--head", before["hash"]).status == 0
    assert site("verify", "--head", last["hash"]).status == 1
    assert "was shortened" in site("verify", "--head", f"{last['seq']}:{last['hash']}").out
    assert site("verify", "--head", "yesterday's").status == 2
