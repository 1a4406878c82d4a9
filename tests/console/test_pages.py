import ast
import csv
import io
import re
import sqlite3
from contextlib import closing
from decimal import Decimal
from string import Formatter

import pytest
from lxml import html

from gateway.console import language
from gateway.console.pages import AREAS
from gateway.payments.book import PaymentState, PaymentType
from gateway.payments.entries import EntryState
from gateway.settlement.monthly.tables import DisputeState, Mode, RoundState
from gateway.settlement.tables import DayState
from tests.console.consoles import (
    add_users,
    one_of_each_shape,
    rows_of,
    served,
    text_of,
    watch_romanian,
    words,
)
from tests.sites import ROOT, SATURDAY_NOON, example, payment, readings, results, table


def message(console, name):
    return f"/messages/{console.site.column('messages', 'id', name=name)[-1]}"


@pytest.mark.parametrize("day", ["looked_at", "called"])
def test_every_page_opens_and_is_in_romanian_for_a_romanian_browser(request, day, monkeypatch):
    console, lacking = request.getfixturevalue(day), watch_romanian(monkeypatch)
    for name in "andrei", "hidro":
        person = console.stranger()
        person.headers["Accept-Language"] = "de, ro-RO;q=0.9, en;q=0.8"
        person.log_in(name)
        found = person.crawl(one_of_each_shape())
        assert {path for path, answer in found.items() if answer.status_code != 200} == set()
        assert "Astăzi" in found["/"].text
    assert lacking == set()


def test_every_text_that_is_seldom_shown_has_its_romanian_too():
    templates = (path.read_text() for path in ROOT.glob("gateway/console/templates/*"))
    texts = {text for t in templates for _, text in re.findall(r"""\b_\((["'])(.+?)\1""", t)}
    for area in AREAS:
        texts |= {advice.text for advice in area.advice.values()}
        texts |= {text for action in area.actions for text in (action.label, action.effect)}
        fields = [field for action in area.actions for field in action.fields]
        texts |= {text for f in fields for text in (f.label, f.type.advice, *f.choices) if text}
    for states in PaymentState, PaymentType, EntryState, DayState, Mode, RoundState, DisputeState:
        texts |= set(states)
    assert texts - language.ROMANIAN.keys() == set()

    def placeholders(text):
        return {name for _, name, *_ in Formatter().parse(text) if name}

    assert [
        en for en, ro in language.ROMANIAN.items() if placeholders(en) != placeholders(ro)
    ] == []


def test_every_alert_in_the_manual_comes_with_advice():
    alerts = (ROOT / "docs/daily-work.md").read_text().partition("## Alerts")[2]
    first_cells = " ".join(re.findall(r"(?m)^\| (`.*?) \|", alerts))
    advised = {code for area in AREAS for code in area.advice}
    assert set(re.findall(r"`(.*?)`", first_cells)) - advised == set()


def test_every_alert_that_the_code_can_raise_comes_with_advice():
    """Codes are read from the source, where each is a literal or a name for one."""
    codes = set()
    for path in ROOT.glob("gateway/**/*.py"):
        if "Alert(" not in (source := path.read_text()) and "alarm" not in source:
            continue
        nodes, named = list(ast.walk(ast.parse(source))), {}
        for node in (node for node in nodes if isinstance(node, ast.Assign)):
            sides = (getattr(side, "elts", [side]) for side in (node.targets[0], node.value))
            named |= {ast.unparse(name): value for name, value in zip(*sides, strict=False)}
        for call in (node for node in nodes if isinstance(node, ast.Call)):
            given = [each.value for each in call.keywords if each.arg == "alarm"]
            given += call.args[:1] if ast.unparse(call.func).endswith("Alert") else []
            values = (named.get(ast.unparse(each), each) for each in given)
            codes |= {value.value for value in values if isinstance(value, ast.Constant)}
    assert len(codes) > 40
    assert codes - {code for area in AREAS for code in area.advice} == set()


def test_every_page_of_an_empty_site_opens_and_today_says_that_nothing_runs(bare_site):
    add_users(bare_site)
    with served(bare_site) as console:
        found = console["oana"].crawl() | console["hidro"].crawl()
        assert {answer.status_code for answer in found.values()} == {200}
        assert "The gateway is not running" in words(console["oana"].get("/"))


def test_today_follows_the_played_clock_and_shows_a_destination_that_is_down(quiet):
    site, vera = quiet.site, quiet["vera"]
    assert "Nothing needs you" in words(vera.get("/"))
    with site.blocked("tso"):
        site.take("day-ahead-results.csv", now=SATURDAY_NOON, status=1)

    today = words(vera.get("/"))
    assert "Something needs you" in today
    assert "tso (1) down" in today
    assert "14:30 15:30 The notifications for 2026-10-25" in today
    assert "1 h 40 min left" in today
    assert 'gateway_destination_up{destination="tso"} 0.0' in vera.get("/metrics").text


def test_an_alert_offers_what_the_role_may_do_in_place_of_a_command(looked_at):
    def buttons(name):
        return looked_at[name].page("/").xpath("//section[h3/code='delivery-held']//a/text()")

    assert buttons("vera") == ["Open"]
    assert buttons("oana") == ["Open", "Cancel"]
    assert buttons("andrei") == ["Open", "Approve", "Cancel"]
    assert "`gateway" not in words(looked_at["vera"].get("/"))


@pytest.mark.parametrize(
    ("query", "names"),
    [
        ({"state": "rejected"}, ["tarife.csv"]),
        ({"kind": "participants", "name": "NOU"}, ["cont-nou.csv"]),
        ({"name": "%"}, []),
        ({"party": "b2"}, ["day-ahead-results-v2.csv", "day-ahead-results.csv", "brps.csv"]),
        ({"day": "2026-10-23"}, ["payment-list.csv", "participants.csv", "brps.csv"]),
        ({"day": "2026-10-27"}, ["payment-list.csv"]),
        ({"reference": "ref-1-00003"}, ["payment-list.csv"]),
        ({"amount": "84.700,55"}, ["payment-list.csv"]),
        ({"amount": "84700.56"}, []),
    ],
)
def test_the_inbox_is_searched(looked_at, query, names):
    assert [row["Name"] for row in looked_at["vera"].rows("/inbox", **query)] == names


def test_the_outbox_finds_the_bank_file_that_holds_a_payment(looked_at):
    for query in {"reference": "REF-1-00003"}, {"amount": "84,700.55"}, {"state": "held"}:
        (row,) = looked_at["vera"].rows("/outbox", **query)
        assert row["Name"].startswith("pain.001_")


@pytest.mark.parametrize("query", ["day=9999-12-31", "amount=1e9", "state=x", "before=" + "9" * 30])
def test_a_search_that_cannot_be_read_says_so_and_finds_nothing(looked_at, query):
    answer = looked_at["vera"].get(f"/outbox?{query}")
    assert (answer.status_code, "Nothing fits this search." in words(answer)) == (422, True)


def test_paging_by_links_shows_every_row_once(looked_at):
    vera, path, seen = looked_at["vera"], ["/events?action=delivered"], []
    while path:
        page = vera.page(path[0])
        seen += (int(row["No."]) for row in rows_of(page.find(".//table")))
        path = page.xpath("//a[@rel='next']/@href")
    assert len(seen) > 50
    assert seen[::-1] == looked_at.site.column("events", "seq", action="delivered")


def test_a_problem_far_down_a_file_is_shown_at_its_row_and_cell(quiet):
    rows = [payment(f"R-{n}", amount="abc" if n == 450 else "1.00") for n in range(2, 500)]
    page = html.fromstring(quiet["oana"].upload("long.csv", table(*rows)).text)

    row = page.get_element_by_id("row-450")
    assert (row[1].text, row.findtext(".//mark")) == ("R-450", "abc")
    assert text_of(row.getnext()).startswith("row 450, amount: abc")


def test_a_problem_in_xml_is_shown_at_its_line(site):
    site.add_meter_kind()
    with served(site) as console:
        answer = console["oana"].upload("m.xml", readings("many").replace("<Kwh>", "\n<Kwh>"))
    line = html.fromstring(answer.text).get_element_by_id("row-2")
    assert "<Kwh>many</Kwh>" in text_of(line)
    assert text_of(line.getnext()).startswith("line 2")


def test_markup_in_a_file_is_only_ever_text_and_the_raw_file_only_a_download(quiet):
    content = b"<html><b id='mine'>bold</b></html>"
    answer = quiet["oana"].upload("<i id=mine>.html", content)
    assert html.fromstring(answer.text).xpath("//*[@id='mine']") == []
    assert content.decode() in words(answer)

    raw = quiet["oana"].get(f"{answer.url.path}/raw")
    assert (raw.content, raw.headers["content-type"]) == (content, "application/octet-stream")
    assert raw.headers["content-disposition"].startswith("attachment;")


def test_the_chain_runs_from_the_source_to_the_acknowledgement_and_back(looked_at):
    def chain(name):
        page = looked_at["vera"].page(message(looked_at, name))
        return [" ".join(text_of(step[1]).split()[:2]) for step in page.find_class("chain")[0]]

    schedule = "schedule_2026-10-25_PN-20261025-RO_v1.xml"
    start = ["inbox ·", "day-ahead-results.csv accepted"]
    assert chain(schedule) == [*start, schedule, "tso delivered", "ack.xml accepted"]
    assert chain("ack.xml") == [*start, f"{schedule} issued", "ack.xml"]


@pytest.mark.parametrize(
    ("name", "column"),
    [
        ("day-ahead-results-v2.csv", "traded_mw"),
        ("trade-confirmation_2026-10-25_P01_v2.xml", "traded"),
        ("trade-confirmation_2026-10-25_P01_v2.csv", "traded"),
    ],
)
def test_two_versions_differ_in_just_the_cell_that_was_corrected(looked_at, name, column):
    vera = looked_at["vera"]
    link = vera.page(message(looked_at, name)).xpath("//a[.='What changed']/@href")[0]
    (row,) = rows_of(vera.page(link).find_class("sheet")[0])
    assert {name: cell for name, cell in row.items() if "→" in cell} == {column: "21.0 → 23.0"}


def test_the_day_has_a_mark_for_each_interval_and_positions_that_add_up(looked_at):
    page = looked_at["vera"].page("/days/2026-10-25", version=1)
    prices = [title.text for title in page.xpath("(//figure)[1]//title")]
    assert (len(prices), prices[0]) == (100, "1 · 00:00 CEST: 262.22")
    assert prices[12].startswith("13 · 02:00 CET")

    results = csv.DictReader(io.StringIO(example("day-ahead-results.csv")))
    sign = {"sell": 1, "buy": -1}
    of_b1 = (row for row in results if row["participant"] in ("P01", "P04"))
    net = sum(sign[row["side"]] * Decimal(row["traded_mw"]) for row in of_b1) / 4
    positions = rows_of(page.xpath("//table[.//th='Net']")[0])
    assert (positions[0]["BRP"], Decimal(positions[0]["Net"])) == ("B1", net)


def test_the_day_rounds_half_a_kilowatt_hour_up(site):
    # 0.010 MW for a quarter of an hour is 0.0025 MWh.
    site.drop("day.csv", results(("P01", "sell", 1, "0.010"), ("P02", "buy", 1, "0.010")))
    site.run()
    with served(site) as console:
        page = console["vera"].page("/days/2026-10-25")
    assert text_of(page.xpath("//dt[.='Volume']/../dd")[0]) == "0.003 MWh"


def test_parties_are_found_without_diacritics_and_show_their_history(looked_at):
    vera = looked_at["vera"]
    assert [row["Party"] for row in vera.rows("/parties", words="tesatoria")] == ["P02"]
    assert [row["Change"] for row in vera.rows("/parties/P02")] == ["BRP: B2 → B1", "First entry"]


def test_the_log_is_exported_as_the_command_gives_it(looked_at):
    vera = looked_at["vera"]
    assert vera.get("/events.jsonl").content == looked_at.site("events", "--json").raw
    rows = csv.DictReader(
        io.StringIO(vera.get("/events.csv?party=P01").content.decode("utf-8-sig"))
    )
    assert [row["hash"] for row in rows] == looked_at.site.column("events", "hash", party="P01")


@pytest.mark.sqlite_only
def test_verifying_finds_an_event_that_was_changed_and_the_page_goes_on_saying_so(quiet):
    assert "All is as it was recorded" in words(quiet["oana"].submit("/events/verify"))
    with closing(sqlite3.connect(quiet.site.folder / "gateway.db")) as database, database:
        database.execute("UPDATE events SET text = 'nothing happened' WHERE seq = 3")
    assert "Event 3 does not match its hash" in words(quiet["oana"].submit("/events/verify"))
    assert " broken " in words(quiet["vera"].get("/events"))
