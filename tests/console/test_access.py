"""Who may open what. The table is written apart from the code, and must name every route."""

import re

import pytest
from fastapi.routing import APIRoute
from sqlalchemy import select

from gateway.app import Gateway
from gateway.console import access, web
from gateway.console.users import Role, User
from gateway.engine.schema import alerts
from gateway.site import Site
from tests.console.consoles import words
from tests.console.money import LIVE, SCAN, key_of
from tests.sites import SATURDAY_NOON, participant, table, trades

ALLOWED = {
    "stranger vera oana andrei hidro": """
        GET:/login POST:/login GET:/language/{language} GET:/healthz
    """,
    "vera oana andrei hidro": """
        GET:/ GET:/documents GET:/contestations GET:/payments GET:/events GET:/events.{suffix}
        GET:/messages/{number} GET:/messages/{number}/raw GET:/messages/{number}/changes/{earlier}
        GET:/account POST:/account POST:/logout GET:/api GET:/openapi.json
        GET:/api/v1/messages GET:/api/v1/messages/{number} GET:/api/v1/messages/{number}/raw
        GET:/api/v1/events GET:/api/v1/payments GET:/api/v1/contestations
        GET:/capacity GET:/capacity/rights GET:/capacity/invoices GET:/capacity/complaints
        GET:/capacity/bans
        GET:/payments/refusals GET:/intraday GET:/accounts GET:/accounts/{code}
        GET:/accounts/{code}/csv GET:/invoices GET:/invoices/received
        GET:/invoices/regularisations GET:/disputes GET:/disputes/{code} GET:/api/v1/notes
        GET:/api/v1/refusals GET:/api/v1/invoices GET:/api/v1/received-invoices
        GET:/api/v1/regularisations GET:/api/v1/disputes
    """,
    "vera oana andrei": """
        GET:/alerts GET:/deadlines GET:/inbox GET:/outbox GET:/approvals GET:/days GET:/days/{day}
        GET:/transfers GET:/parties GET:/parties/{code} GET:/metrics GET:/api/v1/deliveries
        GET:/api/v1/alerts GET:/api/v1/obligations GET:/api/v1/days GET:/api/v1/transfers
        GET:/capacity/registrations
        GET:/balance GET:/payments/days GET:/statements GET:/statements/entries
        GET:/statements/unmatched GET:/guarantees GET:/guarantees/mandates
        GET:/guarantees/mandates/{code} GET:/intraday/days GET:/months GET:/months/{month}
        GET:/months/{month}/summaries/{code} GET:/months/{month}/journal
        GET:/months/{month}/journal.csv GET:/api/v1/statements GET:/api/v1/entries
        GET:/api/v1/intraday-days
    """,
    "oana andrei": """
        POST:/inbox POST:/events/verify dismiss tick-off extend waive reject-file retry
        settle-arrived settle-not-arrived resend cancel route register-contestation
        accept-contestation reject-contestation extend-gate confirm-transfer change-account
        enter-bids register-complaint agree-complaint dispute-complaint move-auction cancel-auction
        suspend-bidder withdraw-bidder remedy-suspension readmit-bidder
        reissue record-refusal record-booking reissue-of-file record-refusal-of-file
        record-booking-of-file draw decline-proposal call record-proof assign set-aside no-trades
        enter-invoice record-original replace-invoice confirm-compensation register-dispute
        accept-dispute reject-dispute ask add-evidence
    """,
    "oana andrei hidro": "inform",
    "andrei": "approve approve-file approve-proposal",
    "hidro": """
        contest prove send-paper dispute dispute-note dispute-payment dispute-invoice
        dispute-request send-evidence place-bids withdraw-bids complain
    """,
}
ROUTES = {
    (method, path): people.split()
    for people, entries in ALLOWED.items()
    for entry in entries.split()
    for method, path in (
        [entry.split(":")] if ":" in entry else [(m, f"/actions/{entry}") for m in ("GET", "POST")]
    )
}
OTHERS = re.compile(r"\bP0[2-6]\b|Țesătoria|Eolian|REF-1-0000[2-6]|RO11AAAA")
NOT_FOR_P01 = re.compile(
    rf"{OTHERS.pattern}|TS-7|DS-20261103-001|pain\.00|camt\.|(friday|monday|refusal)\.xml|Comision"
    r"|G-2026|guarantee.call|outbox/"
)
# The busy day has nothing under these, so whoever is let in finds nothing.
OF_MONTH_END = "/disputes/{code}", "/months/{month}/summaries/{code}"


def test_the_table_names_every_route_that_is_served(site):
    with Gateway(Site.load(site.folder / "config.toml")) as gateway:
        routes = web.build(gateway, gateway.store.clock).routes
    served = {(m, r.path) for r in routes if isinstance(r, APIRoute) for m in r.methods}
    assert served == ROUTES.keys()
    assert [route.path for route in routes if not isinstance(route, APIRoute)] == ["/static"]


@pytest.mark.parametrize("name", ["stranger", "vera", "oana", "andrei", "hidro"])
def test_every_route_admits_its_roles_and_no_other(looked_at, name):
    person = looked_at.stranger()
    person.log_in(name)
    own = looked_at.site.column("messages", "id", party="P01")[0]
    values = {"language": "en", "suffix": "csv", "day": "2026-10-25", "code": "P01"}
    values["month"] = "2026-10"
    token = "" if name == "stranger" else person.csrf()

    for method, path in sorted(ROUTES, key=lambda route: route[1] == "/logout"):
        address = path.format(number=own, earlier=own, **values)
        form = {"csrf": token} if method == "POST" else None
        answer = person.request(method, address, data=form, follow_redirects=False)
        if name in ROUTES[method, path]:
            expected = {200, 303} if method == "GET" else {303, 401, 422}
            assert answer.status_code in ({404} if path in OF_MONTH_END else expected), (
                method,
                path,
            )
            assert path == "/logout" or "/login" not in answer.headers.get("location", ""), path
        elif name != "stranger":
            assert answer.status_code == 403, (method, path)
        else:
            assert answer.status_code == 401 or answer.headers["location"].startswith("/login")


def test_a_participant_reaches_all_its_documents_by_links_and_nothing_of_anyone_elses(looked_at):
    found = looked_at["hidro"].crawl()
    own = looked_at.site.column("messages", "id", party="P01")

    assert {answer.status_code for answer in found.values()} == {200}
    assert {path for path in found if path.endswith("/raw")} == {f"/messages/{n}/raw" for n in own}
    assert [path for path, answer in found.items() if OTHERS.search(answer.text)] == []


def test_every_message_that_is_not_its_own_is_as_if_it_did_not_exist(looked_at):
    brp, messages = looked_at["pre2"], looked_at.site.rows("messages")
    own = [message["id"] for message in messages if message["party"] == "B2"]
    others = {(m["kind"], m["party"] is None): m["id"] for m in messages if m["id"] not in own}
    assert len(others) > 10
    for number in *others.values(), 9999:
        for path in (
            f"/messages/{number}",
            f"/messages/{number}/raw",
            f"/messages/{number}/changes/{own[0]}",
            f"/messages/{own[0]}/changes/{number}",
            f"/api/v1/messages/{number}",
            f"/api/v1/messages/{number}/raw",
        ):
            assert brp.get(path).status_code == 404, path
    assert [row["id"] for row in brp.get("/api/v1/messages").json()["items"]] == own


@pytest.mark.parametrize(
    "path",
    [
        "/events?party=P02",
        "/events.csv?party=P02",
        "/payments?participant=P02",
        "/api/v1/messages?party=P02",
        "/api/v1/events?party=P02",
        "/api/v1/payments?participant=P02",
    ],
)
def test_a_filter_does_not_widen_what_a_party_sees(looked_at, path):
    others_rows = re.compile("REF-1-00002|_P02_")
    assert others_rows.search(looked_at["vera"].get(path).text)
    assert not others_rows.search(looked_at["hidro"].get(path).text)


def test_a_party_sees_no_contestation_of_another(looked_at):
    assert [row["Party"] for row in looked_at["hidro"].rows("/contestations")] == ["P01"]
    assert looked_at["pre2"].rows("/contestations") == []
    assert looked_at["pre2"].get("/api/v1/contestations").json()["items"] == []


def test_a_party_cannot_fetch_a_document_before_it_is_approved(quiet):
    site, hidro = quiet.site, quiet["hidro"]
    site.route("trade-confirmation", "participants", approval=True)
    site.take("day-ahead-results.csv", now=SATURDAY_NOON)
    first, second = site.rows("deliveries", party="P01")
    assert "Nothing yet." in words(hidro.get("/documents"))

    site.decide("approve", first["id"])
    site.decide("cancel", second["id"])
    assert [row["Name"] for row in hidro.rows("/documents")] == [first["name"]]
    assert hidro.get(f"/messages/{second['message']}/raw").status_code == 404


def test_a_participant_reaches_all_its_money_by_links_and_nothing_that_is_not_for_it(called):
    hidro, own = called["hidro"], called.site.rows("messages", party="P01")
    found = hidro.crawl()
    assert {message["kind"] for message in own} == {
        *("settlement-note", "notice", "monthly-summary", "invoice", "signed-invoice")
    }
    assert {answer.status_code for answer in found.values()} == {200}
    assert {path for path in found if path.endswith("/raw")} == {
        f"/messages/{message['id']}/raw" for message in own
    }
    assert {"/accounts/P01/csv", "/payments", "/invoices", "/disputes"} < found.keys()

    listings = (path for (_, path), people in ROUTES.items() if "hidro" in people)
    found |= {p: hidro.get(p) for p in listings if p.startswith("/api/v1/") and "{" not in p}
    texts = {
        path: a.text for path, a in found.items() if not a.content.startswith((b"%PDF", b"PK"))
    }
    assert {
        path: leak[0] for path, text in texts.items() if (leak := NOT_FOR_P01.search(text))
    } == {}
    assert NOT_FOR_P01.search(called["vera"].get("/events.csv?party=P01").text)


def test_a_participant_finds_no_message_account_or_dispute_that_is_not_its_own(called):
    others = {m["kind"]: m["id"] for m in called.site.rows("messages") if m["party"] != "P01"}
    assert {"camt.053", "pain.002", "pain.008", "guarantee-call", "invoice"} < others.keys()
    paths = ["/accounts/P02", "/accounts/P02/csv", "/disputes/DS-20261103-001"]
    paths += (f"{root}/messages/{n}/raw" for n in others.values() for root in ("", "/api/v1"))
    for path in paths:
        assert [called[name].get(path).status_code for name in ("vera", "hidro")] == [200, 404]


def test_a_participant_cannot_act_on_a_record_that_is_not_its_own(called):
    hidro = called["hidro"]
    typed = {"element": "x", "information": "x", "amount": "1", "paid_on": "2026-11-03"}
    debit = key_of(called["oana"], "record-refusal", "/payments", reference=LIVE)
    call = key_of(called["oana"], "draw", "/payments")
    for action, key in (
        *(("prove", debit), ("dispute-payment", debit), ("dispute-payment", call)),
        *(("dispute-note", 2), ("dispute-invoice", 2)),
        *(("inform", "DS-20261103-001"), ("send-evidence", "DS-20261103-001")),
    ):
        answer = hidro.act(action, key, files={"file": ("a.png", SCAN)}, **typed)
        assert "Choose at least one row" in words(answer), action
        assert not NOT_FOR_P01.search(answer.text)


def test_a_held_note_shows_neither_as_a_figure_nor_as_a_mails_enclosure(quiet):
    site, hidro = quiet.site, quiet["hidro"]
    site.route("settlement-note", "participants", approval=True)
    site.drop("mail.csv", table(participant(valid_from="2026-10-01", mail_notes="yes")))
    site.take("t.csv", trades(("P02", "P01", "1", "5.00")), now="2026-10-27T08:00+02:00")
    (notice,) = site.column("messages", "id", kind="notice")
    assert "Enclosed" in words(quiet["vera"].get(f"/messages/{notice}"))
    assert "Enclosed" not in words(hidro.get(f"/messages/{notice}"))
    assert hidro.rows("/intraday") == hidro.get("/api/v1/notes").json()["items"] == []

    site.decide("approve", *site.column("deliveries", "id", party="P01", state="held"))
    assert [row["Net, RON"] for row in hidro.rows("/intraday")] == ["-5.00"]
    assert len(hidro.rows(f"/messages/{notice}")) == 2


def test_rows_that_name_no_owner_are_refused_to_a_party_even_if_a_page_asks():
    with pytest.raises(access.Forbidden):
        access.visible(User(1, "hidro", Role.PARTY, "P01"), select(alerts))
