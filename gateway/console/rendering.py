"""Fills in the templates. Everything is escaped, and a name that is not there is an error."""

import re
from collections.abc import Mapping
from datetime import datetime
from decimal import Decimal
from functools import cache
from pathlib import Path
from typing import Any
from urllib.parse import quote

from jinja2 import Environment, FileSystemLoader, StrictUndefined

from gateway.calendar import CET, ROMANIA, utc_text
from gateway.console.language import Language

_TONES = {
    "good": "accepted delivered met settled agreed confirmed final working "
    "matched assigned noted done corrected balanced covered paid",
    "wait": "waiting held staged open sent pending asked requested under-way unpaid to-bill",
    "bad": "rejected failed uncertain refused returned differs late down stuck revoked expired",
}
_TONE_OF_STATE = {state: tone for tone, states in _TONES.items() for state in states.split()}
_SENTENCE_END = re.compile(r"(?<=\.) (?=[A-Z`])")


def render(template: str, language: Language, /, **values: Any) -> str:
    return _environment(language).get_template(template).render(values)


def _without_commands(text: str) -> str:
    """An alert tells a reader of mail what to type. Here a button stands in for that."""
    sentences = _SENTENCE_END.split(text)
    return " ".join(each for each in sentences if "`gateway " not in each) or text


def _address(pattern: str, row: Mapping[str, object]) -> str:
    return pattern.format_map({name: quote(str(value), safe="") for name, value in row.items()})


@cache
def _environment(language: Language) -> Environment:
    environment = Environment(
        loader=FileSystemLoader(Path(__file__).with_name("templates")),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        auto_reload=False,
    )
    environment.globals.update(_=language.say, label=language.label, language=language)
    environment.filters.update(
        number=language.number,
        span=language.span,
        cet=lambda time, form="%Y-%m-%d %H:%M:%S": time.astimezone(CET).strftime(form),
        romanian=lambda time, form="%H:%M": time.astimezone(ROMANIA).strftime(form),
        utc=utc_text,
        address=_address,
        tone=lambda state: _TONE_OF_STATE.get(state, "plain"),
        sentence=lambda text: text[:1].upper() + text[1:],
        without_commands=_without_commands,
    )
    environment.tests.update(
        time=lambda value: isinstance(value, datetime),
        decimal=lambda value: isinstance(value, Decimal),
    )
    return environment
