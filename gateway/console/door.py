"""The one way in. Every route depends on `admit`, which finds out who calls and applies access."""

import secrets
from collections.abc import AsyncIterator, Callable, Iterator
from typing import Annotated, NamedTuple

from fastapi import Depends, HTTPException, Request
from fastapi.datastructures import FormData

from gateway.console import access, tokens
from gateway.console.area import Page
from gateway.console.language import Language
from gateway.console.logins import Login
from gateway.console.users import NOBODY, User
from gateway.console.visit import Console, Visit
from gateway.engine.transaction import Transaction

LANGUAGE_COOKIE = "language"
REFRESH_HEADER = "x-refresh"
OUT_OF_DATE = "This form is out of date. Open its page again."


def login_cookie(request: Request) -> str:
    """Browsers keep a name with this prefix from being set by a neighbouring host."""
    return "__Host-login" if request.url.scheme == "https" else "login"


def language_of(request: Request) -> Language:
    chosen = request.cookies.get(LANGUAGE_COOKIE)
    return Language.first_of(f"{chosen},{request.headers.get('accept-language')}")


class _Caller(NamedTuple):
    user: User
    login: Login | None


def admit(page: Page) -> Callable[..., Iterator[None]]:
    """In three steps: no stranger's upload is read, and no slow sender holds the store open."""

    def identify(request: Request) -> _Caller:
        console: Console = request.app.state.console
        request.state.for_machines = page.for_machines
        console.gateway.keep_played_time()
        with console.gateway.store.read() as tx:
            caller = _caller(console, page, request, tx)
        if caller.user.role not in page.audience:
            raise HTTPException(401) if caller.user is NOBODY else access.Forbidden
        return caller

    async def read_form(
        request: Request, caller: Annotated[_Caller, Depends(identify)]
    ) -> AsyncIterator[FormData]:
        if page.method == "GET":
            yield FormData()
            return
        async with request.form(max_files=1) as form:
            # The login form has no login to tie a token to, so there the browser's word must do.
            needs_token = None not in page.audience
            if _is_from_elsewhere(request) or (needs_token and not _has_token(form, caller.login)):
                raise HTTPException(403, OUT_OF_DATE)
            yield form

    def let_in(
        request: Request,
        caller: Annotated[_Caller, Depends(identify)],
        form: Annotated[FormData, Depends(read_form)],
    ) -> Iterator[None]:
        console: Console = request.app.state.console
        with console.gateway.store.read() as tx:
            request.state.visit = Visit(console, request, tx, *caller, language_of(request), form)
            yield

    return let_in


def _caller(console: Console, page: Page, request: Request, tx: Transaction) -> _Caller:
    logins, user, login = console.logins, None, None
    scheme, _, token = request.headers.get("authorization", "").partition(" ")
    if page.for_machines and scheme.lower() == "bearer":
        user = tokens.holder(tx, token.strip(), logins.clock())
    elif found := logins.resume(tx, request.cookies.get(login_cookie(request), "")):
        user, login = found
    settings = console.gateway.site.config.console
    if not user or not access.may_enter(user, request.state.certificate, settings):
        return _Caller(NOBODY, None)
    # A page that refreshes by itself is no sign that anyone sits before it.
    if login and REFRESH_HEADER not in request.headers:
        login.used = logins.clock()
    return _Caller(user, login)


def _is_from_elsewhere(request: Request) -> bool:
    if site := request.headers.get("sec-fetch-site"):
        return site not in ("same-origin", "none")
    origin = request.headers.get("origin")
    return origin is not None and origin.partition("://")[2] != request.headers.get("host")


def _has_token(form: FormData, login: Login | None) -> bool:
    sent = str(form.get("csrf")).encode()
    return login is not None and secrets.compare_digest(sent, login.csrf.encode())
