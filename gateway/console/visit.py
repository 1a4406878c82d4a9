"""One request that has been let in: who asks, what they may see, and how they are answered."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Annotated, Any
from urllib.parse import quote, urlencode, urlsplit

from fastapi import Depends, HTTPException, Path, Request
from fastapi.datastructures import FormData
from fastapi.responses import HTMLResponse, RedirectResponse, Response
from starlette.datastructures import UploadFile

from gateway.app import Gateway
from gateway.console import access, rendering
from gateway.console.access import Query
from gateway.console.actions import Action, Subject
from gateway.console.area import Advice, Area, Page
from gateway.console.fields import LARGEST_ID, Upload
from gateway.console.language import Language
from gateway.console.logins import Login, Logins, Notice
from gateway.console.users import User
from gateway.engine.names import kept_name
from gateway.engine.transaction import Transaction
from gateway.formats.problems import printable
from gateway.listings import Record
from gateway.site import Site


@dataclass(frozen=True)
class Console:
    gateway: Gateway
    logins: Logins
    areas: Sequence[Area]

    @cached_property
    def actions(self) -> dict[str, Action]:
        return {action.name: action for area in self.areas for action in area.actions}

    @cached_property
    def advice(self) -> dict[str, Advice]:
        return {code: advice for area in self.areas for code, advice in area.advice.items()}


@dataclass(frozen=True)
class Visit:
    """A page that a party may open reads through `rows` and `find`, never through `tx` alone."""

    console: Console
    request: Request
    tx: Transaction
    user: User
    login: Login | None
    language: Language
    form: FormData

    @property
    def site(self) -> Site:
        return self.console.gateway.site

    @property
    def is_staff(self) -> bool:
        return self.may(access.STAFF)

    def rows(self, query: Query) -> list[Record]:
        return [row._asdict() for row in self.tx.execute(access.visible(self.user, query))]

    def find(self, subject: Subject, key: object) -> Record:
        """Another party's record is answered just as one that does not exist."""
        if record := subject.find(self.tx, self.user, key):
            return record
        raise HTTPException(404)

    def asked(self, name: str) -> str:
        return self.request.query_params.get(name, "")

    def entered(self, name: str) -> str:
        """Of a file, its name."""
        value = self.form.get(name, "")
        return value if isinstance(value, str) else value.filename or ""

    def uploaded(self, name: str) -> Upload | None:
        sent = self.form.get(name)
        if not isinstance(sent, UploadFile) or not sent.filename:
            return None
        return Upload(printable(re.split(r"[/\\]", sent.filename)[-1][-255:]), sent.file.read())

    def may(self, audience: access.Audience) -> bool:
        return self.user.role in audience

    def menu(self) -> list[list[Page]]:
        groups: list[list[Page]] = []
        for area in self.console.areas:
            if not area.joins_menu:
                groups.append([])
            groups[-1] += (page for page in area.pages if page.menu and self.may(page.audience))
        return [group for group in groups if group]

    def tabs(self) -> list[Page]:
        """None unless this page is itself one of several."""
        here = self.request.url.path
        tabs = [
            page
            for area in self.console.areas
            for page in area.pages
            if page.tab and self.may(page.audience)
            if page.path.split("/")[1] == here.split("/")[1]
        ]
        return tabs if tabs[1:] and any(page.path == here for page in tabs) else []

    def actions(self, subject: Subject | None, *records: Record) -> list[Action]:
        """Those that this user may take on any of the records."""
        return [
            action
            for action in self.console.actions.values()
            if subject and action.on is subject and self.may(action.audience)
            if any(map(action.offered, records))
        ]

    def link(self, path: str | None = None, /, **changes: object) -> str:
        """This page's query with changes, where None takes a parameter away."""
        query = {**self.request.query_params, **changes}
        kept = urlencode({name: value for name, value in query.items() if value not in (None, "")})
        return (path or self.request.url.path) + (f"?{kept}" if kept else "")

    def came_from(self) -> str:
        referer = urlsplit(self.request.headers.get("referer", ""))
        return local_path(referer.path + (f"?{referer.query}" if referer.query else ""))

    def take_notices(self) -> list[Notice]:
        if self.login is None:
            return []
        notices, self.login.notices = self.login.notices, []
        return notices

    def show(self, template: str, /, *, status: int = 200, **values: Any) -> Response:
        page = rendering.render(template, self.language, visit=self, **values)
        return HTMLResponse(page, status)

    def go_to(self, path: str, *notices: Notice) -> Response:
        if self.login:
            self.login.notices += notices
        return RedirectResponse(local_path(path), 303)


def download(name: str, content: bytes) -> Response:
    """Never shown in place: a browser must not run what a stranger has sent us."""
    disposition = f"attachment; filename*=UTF-8''{quote(kept_name(name), safe='')}"
    return Response(content, 200, {"Content-Disposition": disposition}, "application/octet-stream")


def local_path(path: str) -> str:
    """Whatever a browser could take for another host's address becomes the front page."""
    is_local = path.startswith("/") and path[1:2] not in ("/", "\\") and path.isprintable()
    return path if is_local else "/"


async def _admitted(request: Request) -> Visit:
    visit: Visit = request.state.visit
    return visit


Visiting = Annotated[Visit, Depends(_admitted)]
Number = Annotated[int, Path(ge=0, le=LARGEST_ID)]
