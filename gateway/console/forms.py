"""The two routes that every action gets: its form, and the sending of that form."""

from collections.abc import Sequence

from fastapi import HTTPException
from fastapi.responses import Response

from gateway.console import fields
from gateway.console.actions import Action
from gateway.console.area import Page
from gateway.console.fields import Entries, Field
from gateway.console.visit import Visit, Visiting, local_path
from gateway.engine.decisions import NotPossible


def pages(action: Action) -> tuple[Page, Page]:
    def ask(visit: Visiting) -> Response:
        prefilled = {field.name: visit.asked(field.name) for field in action.fields}
        return _form(visit, action, Entries(prefilled, {}, {}), visit.came_from())

    def send(visit: Visiting) -> Response:
        entries, back = fields.read(action.form, visit.entered), visit.entered("back")
        if entries.errors:
            return _form(visit, action, entries, back, status=422)
        try:
            done = action.take(
                visit.console.gateway, visit.user, _keys(visit, action), entries.values
            )
        except NotPossible as error:
            return _form(visit, action, entries, back, status=409, refusal=str(error))
        return visit.go_to(back, *done)

    return Page(action.path, action.audience, ask), Page(action.path, action.audience, send, "POST")


def _keys(visit: Visit, action: Action) -> Sequence[object]:
    if action.on is None:
        return ()
    field = Field("key", action.on.key_type)
    try:
        return list(dict.fromkeys(map(field.read, visit.request.query_params.getlist(field.name))))
    except ValueError:
        raise HTTPException(404) from None


def _form(
    visit: Visit,
    action: Action,
    entries: Entries,
    back: str,
    status: int = 200,
    refusal: str | None = None,
) -> Response:
    try:
        records = action.records(visit.site, visit.tx, visit.user, _keys(visit, action))
    except NotPossible as error:
        records, refusal = [], str(error)
    return visit.show(
        "form.html",
        status=status,
        action=action,
        records=records,
        entries=entries,
        back="/" if back.startswith(("/login", "/actions/")) else local_path(back),
        refusal=refusal,
    )
