"""Logging in and out, one's own password, and the choice of language."""

from fastapi import Request
from fastapi.responses import Response

from gateway.console import door, passwords, users
from gateway.console.access import ANYONE, USERS
from gateway.console.area import Area
from gateway.console.language import Language
from gateway.console.visit import Visit, Visiting
from gateway.errors import NotPossible

area = Area()

_YEAR_SECONDS = 365 * 24 * 3600


@area.page("/login", ANYONE)
def login_form(visit: Visiting) -> Response:
    return visit.show("login.html", refused=False)


@area.page("/login", ANYONE, method="POST")
def log_in(visit: Visiting) -> Response:
    logins, request = visit.console.logins, visit.request
    name, password = visit.entered("username"), visit.entered("password")
    login = logins.begin(name, password, request.state.certificate, _origin(request))
    if login is None:
        return visit.show("login.html", status=401, refused=True)
    if visit.login:
        logins.end(visit.login)
    response = visit.go_to(visit.asked("next"))
    _set_cookie(request, response, door.login_cookie(request), login.key)
    return response


@area.page("/logout", USERS, method="POST")
def log_out(visit: Visiting) -> Response:
    if visit.login:
        visit.console.logins.end(visit.login)
    response = visit.go_to("/login")
    _set_cookie(visit.request, response, door.login_cookie(visit.request), "", seconds=0)
    return response


@area.page("/account", USERS)
def account(visit: Visiting) -> Response:
    return visit.show("account.html", refusal=None, shortest=passwords.SHORTEST)


@area.page("/account", USERS, method="POST")
def change_password(visit: Visiting) -> Response:
    try:
        password_hash = _new_password_hash(visit)
    except NotPossible as error:
        return visit.show(
            "account.html", status=422, refusal=str(error), shortest=passwords.SHORTEST
        )
    with visit.console.gateway.store.write(visit.user.actor) as tx:
        users.set_password(tx, visit.user.name, password_hash)
    return visit.go_to("/login?changed=yes")


@area.page("/language/{language}", ANYONE)
def choose_language(visit: Visiting, language: Language) -> Response:
    response = visit.go_to(visit.came_from())
    _set_cookie(visit.request, response, door.LANGUAGE_COOKIE, language, seconds=_YEAR_SECONDS)
    return response


def _new_password_hash(visit: Visit) -> str:
    request, current = visit.request, visit.entered("current")
    if visit.entered("new") != visit.entered("again"):
        raise NotPossible("The two new passwords differ.")
    prove = visit.console.logins.prove
    if not prove(visit.user.name, current, request.state.certificate, _origin(request)):
        raise NotPossible("The present password is wrong.")
    return passwords.hashed(visit.entered("new"))


def _origin(request: Request) -> str:
    return request.client.host if request.client else "an unknown address"


def _set_cookie(
    request: Request, response: Response, name: str, value: str, seconds: int | None = None
) -> None:
    secure = request.url.scheme == "https"
    response.set_cookie(name, value, seconds, secure=secure, httponly=True, samesite="lax")
