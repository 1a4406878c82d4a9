from datetime import timedelta

import pytest

from tests.console.consoles import PASSWORD, with_password, words

pytestmark = pytest.mark.usefixtures("cheap_passwords")


def is_in(person, **headers):
    return person.get("/documents", headers=headers).url.path == "/documents"


def test_a_login_leads_on_to_the_page_that_was_wanted_and_is_logged(quiet):
    person = quiet.stranger()
    form = person.page("/inbox?state=rejected").forms[0]
    answer = person.post(form.action, data={"username": " Oana", "password": PASSWORD})

    assert answer.url.raw_path == b"/inbox?state=rejected"
    cookie = answer.history[0].headers["set-cookie"]
    assert cookie.split("; ")[1:] == ["HttpOnly", "Path=/", "SameSite=lax"]
    assert quiet.site.column("events", "actor", action="logged-in") == ["user:oana via console"]


@pytest.mark.parametrize("wanted", ["//localhost:1", "http://localhost:1", "/\\localhost", "/\t/x"])
def test_a_login_never_leads_to_another_site(looked_at, wanted):
    answer = looked_at.stranger().post(
        "/login",
        params={"next": wanted},
        data={"username": "vera", "password": PASSWORD},
        follow_redirects=False,
    )
    assert answer.headers["location"] == "/"


def test_too_many_wrong_passwords_lock_a_user_for_a_while_without_saying_so(quiet):
    person = quiet.stranger()
    unknown = person.log_in("nobody")
    wrong = [person.log_in("oana", "a wrong guess") for _ in range(5)]
    locked = person.log_in("oana")

    assert {(a.status_code, words(a)) for a in (unknown, *wrong, locked)} == {(401, words(locked))}
    assert quiet.site.column("events", "action")[-6:] == [*["login-failed"] * 5, "user-locked"]
    assert is_in(quiet["vera"])
    quiet.now += timedelta(minutes=15)
    assert person.log_in("oana").status_code == 200


def test_a_right_password_starts_the_count_again(quiet):
    for _ in range(2):
        person = quiet.stranger()
        for _ in range(3):
            person.log_in("oana", "a wrong guess")
        assert person.log_in("oana").status_code == 200


def test_a_login_ends_when_idle_though_the_page_refreshes_and_at_its_age_in_any_case(quiet):
    idle, working = quiet["vera"], quiet["oana"]
    seen = []
    for _ in range(15):
        quiet.now += timedelta(minutes=50)
        seen.append((is_in(idle, **{"X-Refresh": "yes"}), is_in(working)))
    assert seen == [(True, True), *[(False, True)] * 13, (False, False)]


def test_logging_out_ends_the_login_on_the_server_too(quiet):
    oana, copy = quiet["oana"], quiet.stranger()
    copy.cookies.update(oana.cookies)
    assert is_in(copy)
    oana.submit("/logout")
    assert not is_in(copy)


def test_a_change_by_command_takes_effect_on_logins_that_are_open(quiet):
    people = [quiet[name] for name in ("vera", "oana", "andrei")]
    quiet.site("users", "disable", "vera")
    with_password(quiet.site, "password", "oana", password="another password")
    quiet.site("users", "change", "andrei", "--role", "viewer")

    assert [is_in(person) for person in people] == [False] * 3
    assert people[0].log_in("vera").status_code == 401
    assert people[1].log_in("oana", "another password").status_code == 200
    people[2].log_in("andrei")
    assert people[2].get("/actions/approve").status_code == 403
    quiet.site("users", "enable", "vera")
    assert people[0].log_in("vera").status_code == 200


def test_users_change_their_own_password_by_giving_the_present_one(quiet):
    oana, new = quiet["oana"], {"new": "another password", "again": "another password"}
    assert "present password is wrong" in words(oana.submit("/account", current="guess", **new))
    assert "differ" in words(oana.submit("/account", current=PASSWORD, new="abcdefgh", again="x"))
    assert "is changed" in words(oana.submit("/account", current=PASSWORD, **new))
    assert not is_in(oana)
    assert oana.log_in("oana", "another password").status_code == 200


def test_a_form_counts_only_with_its_own_logins_token_and_from_the_console_itself(busy):
    oana, (alert,) = busy["oana"], busy.site.column("alerts", "id", code="file-rejected")

    def dismiss(csrf, **headers):
        form = {"reason": "why not", "csrf": csrf}
        return oana.post(f"/actions/dismiss?key={alert}", data=form, headers=headers).status_code

    assert dismiss("") == dismiss("ă") == dismiss(busy["andrei"].csrf()) == 403
    assert dismiss(oana.csrf(), Origin="http://localhost:1") == 403
    assert dismiss(oana.csrf(), **{"Sec-Fetch-Site": "same-site"}) == 403
    assert "file-rejected" in busy.site.open_alerts()
    assert dismiss(oana.csrf(), Origin=busy.address.rstrip("/")) == 200
    assert "file-rejected" not in busy.site.open_alerts()


def test_another_site_cannot_log_a_browser_in(looked_at):
    person = looked_at.stranger()
    person.headers["Origin"] = "null"
    assert person.log_in("vera").status_code == 403


def test_a_stranger_cannot_send_a_large_form(looked_at):
    assert looked_at.stranger().log_in("x" * 2**18).status_code == 413


@pytest.mark.parametrize("path", ["/", "/nowhere", "/static/console.css", "/api/v1/days"])
def test_every_answer_carries_the_content_security_policy(looked_at, path):
    headers = looked_at["vera"].get(path).headers
    assert headers["content-security-policy"].startswith("default-src 'none';")
    assert "unsafe" not in headers["content-security-policy"]
    assert (headers["x-content-type-options"], headers["cache-control"]) == ("nosniff", "no-store")


def test_behind_a_local_proxy_that_ends_tls_the_cookie_is_secure(looked_at):
    answer = looked_at.stranger().post(
        "/login",
        data={"username": "vera", "password": PASSWORD},
        headers={"X-Forwarded-Proto": "https"},
        follow_redirects=False,
    )
    assert "; Secure" in answer.headers["set-cookie"]
