from tests.banks import entry, statement
from tests.console.consoles import add_users, one_of_each_shape, play_a_busy_day, served
from tests.sites import copy_of


def test_every_page_and_search_works_on_postgresql(registered_on_postgresql, tmp_path):
    site = copy_of(registered_on_postgresql, tmp_path)
    add_users(site)
    play_a_busy_day(site)
    site.take("friday.xml", statement("2026-10-23", entry("-5.00", text="Comision")))

    with served(site) as console:
        andrei = console["andrei"]
        for person in andrei, console["hidro"]:
            found = person.crawl(one_of_each_shape())
            assert {path for path, answer in found.items() if answer.status_code != 200} == set()
        search = {"name": "PAIN", "party": "P03", "day": "2026-10-27", "amount": "84700.55"}
        (row,) = andrei.rows("/outbox", reference="ref-1", **search)
        assert andrei.rows("/events", words="\0") == []
        andrei.act("approve", row["No."])
    assert site.rows("deliveries", state="held", kind="pain.001") == []
