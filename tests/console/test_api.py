from datetime import UTC, datetime, timedelta

import pytest

LISTINGS = {
    **{name: name for name in ("messages", "deliveries", "payments", "alerts", "obligations")},
    "events": "events",
    "days": "day-ahead days",
    "contestations": "day-ahead contestations",
    "transfers": "transfer cases",
}

MONEY_LISTINGS = {
    "statements": "bank statements",
    "entries": "bank entries --all",
    "intraday-days": "intraday days",
    "notes": "intraday notes",
    "refusals": "intraday refusals",
    "invoices": "month invoices",
    "received-invoices": "month invoices --received",
    "disputes": "disputes list",
}


def system_of(console, user):
    system = console.stranger()
    system.headers["Authorization"] = f"Bearer {console.site('users', 'token', user).out.strip()}"
    return system


@pytest.mark.parametrize("name", LISTINGS)
def test_page_by_page_the_api_gives_just_what_the_command_line_does(looked_at, name):
    vera, rows, page = looked_at["vera"], [], {"last": 0, "more": True}
    while page["more"]:
        page = vera.get(f"/api/v1/{name}", params={"after": page["last"], "limit": 40}).json()
        rows += page["items"]
    assert rows == looked_at.site.rows(LISTINGS[name]) != []


@pytest.mark.parametrize("name", MONEY_LISTINGS)
def test_the_api_gives_the_money_as_the_command_line_does(called, name):
    rows = called.site.rows(MONEY_LISTINGS[name])
    without_papers = [{key: row[key] for key in row if key != "papers"} for row in rows]
    assert called["vera"].get(f"/api/v1/{name}").json()["items"] == without_papers != []


def test_a_partys_system_fetches_its_documents_with_a_token(busy):
    system = system_of(busy, "pre2")
    first, _ = system.get("/api/v1/messages", params={"day": "2026-10-25"}).json()["items"]
    assert system.get(f"/api/v1/messages/{first['id']}").json() == first
    (sent,) = busy.site.sent(f"brps/B2/{first['name']}")
    assert system.get(f"/api/v1/messages/{first['id']}/raw").content == sent.read_bytes()
    assert system.get("/api/v1/deliveries").status_code == 403


def test_a_token_opens_no_page_and_takes_no_action(busy):
    system = system_of(busy, "andrei")
    assert system.get("/inbox").url.path == "/login"
    assert system.post("/actions/approve?key=2", data={"reason": "x"}).url.path == "/login"
    assert system.post("/api/v1/messages").status_code == 405


def test_a_token_ends_when_it_is_revoked_its_user_is_disabled_or_its_time_is_up(quiet):
    systems = [system_of(quiet, name) for name in ("vera", "oana", "andrei")]

    def statuses():
        return [system.get("/api/v1/alerts").status_code for system in systems]

    quiet.now = datetime.now(UTC)
    assert statuses() == [200, 200, 200]
    for command in "revoke vera", "disable oana", "enable oana":
        quiet.site("users", *command.split())
    assert statuses() == [401, 401, 200]
    quiet.now += timedelta(days=366)
    assert statuses() == [401, 401, 401]


@pytest.mark.parametrize("query", ["limit=0", "day=soon", "prty=P01", "after=" + "9" * 30])
def test_a_wrong_parameter_is_named(looked_at, query):
    answer = looked_at["vera"].get(f"/api/v1/messages?{query}")
    assert answer.status_code == 422
    assert answer.json()["error"].startswith(query.partition("=")[0])


def test_the_openapi_document_and_its_page_cover_every_listing(looked_at):
    document = looked_at["hidro"].get("/openapi.json").json()
    assert {f"/api/v1/{name}" for name in LISTINGS} < document["paths"].keys()
    assert document["components"]["schemas"]["Payment"]["properties"]["amount"]["type"] == "string"
    shown = looked_at["hidro"].page("/api").xpath("//h3/code/text()")
    assert shown == [f"GET {path}" for path in document["paths"]]


def test_prometheus_reads_the_state_of_things_with_a_token(busy):
    values = system_of(busy, "vera").metrics()
    assert values["gateway_open_alerts", "file-rejected"] == 1
    assert values["gateway_deliveries", "bank", "held"] == 1
    assert values["gateway_status_items", "stuck"] == 2
    assert values["gateway_source_up", "inbox"] == 1
    last_pass = datetime.fromisoformat(busy.site.now).timestamp()
    assert values["gateway_last_pass_timestamp_seconds",] == last_pass
