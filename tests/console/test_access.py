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
from tests.sites import SATURDAY_NOON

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
    """,
    "vera oana andrei": """
        GET:/alerts GET:/deadlines GET:/inbox GET:/outbox GET:/approvals GET:/days GET:/days/{day}
        GET:/transfers GET:/parties GET:/parties/{code} GET:/metrics GET:/api/v1/deliveries
        GET:/api/v1/alerts GET:/api/v1/obligations GET:/api/v1/days GET:/api/v1/transfers
        GET:/capacity/registrations
    """,
    "oana andrei": """
        POST:/inbox POST:/events/verify dismiss tick-off extend waive reject-file retry
        settle-arrived settle-not-arrived resend cancel route register-contestation
        accept-contestation reject-contestation extend-gate confirm-transfer change-account
        enter-bids register-complaint agree-complaint dispute-complaint move-auction cancel-auction
        suspend-bidder withdraw-bidder remedy-suspension readmit-bidder
    """,
    "andrei": "approve approve-file",
    "hidro": "contest place-bids withdraw-bids complain",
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
    token = "" if name == "stranger" else person.csrf()

    for method, path in sorted(ROUTES, key=lambda route: route[1] == "/logout"):
        address = path.format(number=own, earlier=own, **values)
        form = {"csrf": token} if method == "POST" else None
        answer = person.request(method, address, data=form, follow_redirects=False)
        if name in ROUTES[method, path]:
            expected = {200, 303} if method == "GET" else {303, 401, 422}
            assert answer.status_code in expected, (method, path)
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


def test_rows_that_name_no_owner_are_refused_to_a_party_even_if_a_page_asks():
    with pytest.raises(access.Forbidden):
        access.visible(User(1, "hidro", Role.PARTY, "P01"), select(alerts))
