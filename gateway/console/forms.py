"""The two routes that every action gets: its form, and the sending of that form."""

import re
from collections.abc import Sequence

from fastapi import HTTPException
from fastapi.responses import Response

from gateway.console import fields
from gateway.console.actions import Action
from gateway.console.area import LARGEST_FORM, LARGEST_PAPER, Page
from gateway.console.fields import FILE, Entries, Field
from gateway.console.visit import Visit, Visiting, local_path
from gateway.errors import NotPossible

_OPTION = re.compile(r"`?--([a-z]+(?: [a-z]+(?=`))?)`?")


def pages(action: Action) -> tuple[Page, Page]:
    def ask(visit: Visiting) -> Response:
        prefilled = {field.name: visit.asked(field.name) for field in action.fields}
        return _form(visit, action, Entries(prefilled, {}, {}), visit.came_from())

    def send(visit: Visiting) -> Response:
        entries, back = fields.read(action.form, visit.entered), visit.entered("back")
        if entries.errors:
            return _form(visit, action, entries, back, status=422)
        files = {each.name: visit.uploaded(each.name) for each in action.form if each.type is FILE}
        keys, values = _keys(visit, action), {**entries.values, **files}
        try:
            done = action.take(visit.console.gateway, visit.user, keys, values)
        except NotPossible as error:
            # An operation names the command's options, and the form's fields have their names.
            refusal = _OPTION.sub(r"“\1”", str(error))
            return _form(visit, action, entries, back, status=409, refusal=refusal)
        return visit.go_to(back, *done)

    largest = LARGEST_FORM + (LARGEST_PAPER if action.takes_file else 0)
    return (
        Page(action.path, action.audience, ask),
        Page(action.path, action.audience, send, "POST", largest_body=largest),
    )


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
