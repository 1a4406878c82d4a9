"""Settings say where a password is kept. The password itself is read only to log in."""

import os
import re
from pathlib import Path
from typing import Annotated

from pydantic import AfterValidator, ValidationInfo

from adapters.port import Refused
from adapters.site_settings import from_site_folder


def _reference(text: str, info: ValidationInfo) -> str:
    if re.fullmatch(r"env:[A-Za-z_][A-Za-z0-9_]*", text):
        return text
    if re.fullmatch(r"file:[^\0]+", text):
        return f"file:{from_site_folder(Path(text.removeprefix('file:')), info)}"
    raise ValueError("write env:NAME or file:PATH here, never the password itself")


PasswordReference = Annotated[str, AfterValidator(_reference)]


def read_password(reference: str) -> str:
    kind, _, place = reference.partition(":")
    if kind == "env":
        holder, password = f"The environment variable {place}", os.environ.get(place, "")
    else:
        holder = f"The password file {place}"
        try:
            password = Path(place).read_text("utf-8-sig", "surrogateescape").rstrip("\r\n")
        except OSError as error:
            raise Refused(f"{holder} cannot be read: {error.strerror}.") from None
    if not password:
        raise Refused(f"{holder} holds no password.")
    if re.search("[\0\r\n\ud800-\udfff]", password):
        raise Refused(f"{holder} must hold one line of UTF-8 text.")
    return password


def password_problems(*references: str | None) -> list[str]:
    problems = []
    for reference in filter(None, references):
        try:
            read_password(reference)
        except Refused as refusal:
            problems.append(str(refusal))
    return problems
