"""Writes settings.md from the settings models: `python docs/write_settings.py`."""

import json
from collections.abc import Iterator
from datetime import time
from pathlib import Path
from typing import Literal, get_args, get_origin

from pydantic import BaseModel
from pydantic.fields import FieldInfo

from adapters import registry
from adapters.oauth2_settings import OAuth2Settings
from adapters.openpgp_settings import OpeningSettings, SealingSettings
from gateway import config
from gateway.settlement.settings import VatPeriod

PAGE = Path(__file__).with_name("settings.md")

INTRODUCTION = """\
# Settings

A site's settings are in `config.toml`. Paths are relative to its folder, and an unknown key is an \
error. `gateway check` checks the file.

`gateway init` spells out the default sources, destinations and routes. A file that names none has \
none. [Transports](transports.md) says how each type of source and destination behaves.

Without `[[vat.periods]]`, VAT is 19% until 2025-07-31 and 21% until 2026-12-31, with reverse \
charge.

| A running service sees a change to | When |
|---|---|
| `config.toml`, a schema, a transform, `mappings/mail.txt`, the signing certificate | After a \
restart |
| Any other file in `mappings/`: columns, reason codes, letters, PDF templates | At its next use |

`docs/write_settings.py` writes this page from the settings' own descriptions.
"""


def sections() -> Iterator[tuple[str, type[BaseModel]]]:
    repeated = {
        "sources": [(f'[sources.NAME]`, `type = "{t}"', m) for t, m in registry.SOURCES.items()],
        "destinations": [
            (f'[destinations.NAME]`, `type = "{t}"', m) for t, m in registry.DESTINATIONS.items()
        ],
        "routes": [("[[routes]]", config.RouteSettings)],
        "kinds": [("[kinds.NAME]", config.KindSettings)],
        "vat": [("[[vat.periods]]", VatPeriod)],
    }
    repeated["sources"].append(("[sources.NAME.openpgp]", OpeningSettings))
    repeated["destinations"] += [
        ("[destinations.NAME.openpgp]", SealingSettings),
        ("[sources.NAME.oauth2]`, `[destinations.NAME.oauth2]", OAuth2Settings),
    ]
    for name, field in config.Config.model_fields.items():
        yield from repeated.get(name, [(f"[{name}]", field.annotation)])


def as_toml(value: object) -> object:
    return f"{value:%H:%M}" if isinstance(value, time) else list(value)


def row(name: str, field: FieldInfo) -> str:
    default = field.default
    if field.is_required():
        shown = "required"
    elif default is None:
        shown = ""
    else:
        shown = f"`{json.dumps(default, default=as_toml, ensure_ascii=False)}`"
    meaning = field.description
    if get_origin(field.annotation) is Literal:
        choices = (f"`{json.dumps(choice)}`" for choice in get_args(field.annotation))
        meaning += f" One of {', '.join(choices)}."
    return f"| `{field.alias or name}` | {shown} | {meaning} |\n"


def page() -> str:
    text = INTRODUCTION
    for heading, model in sections():
        text += f"\n## `{heading}`\n\n| Key | Default | Meaning |\n|---|---|---|\n"
        text += "".join(row(*field) for field in model.model_fields.items() if field[0] != "type")
    return text


if __name__ == "__main__":
    PAGE.write_text(page(), "utf-8")
