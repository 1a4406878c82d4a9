"""The web addresses that settings may name."""

import re
from typing import Annotated
from urllib.parse import urlsplit

from pydantic import AfterValidator

# Narrow, so that the rehearsal's check and the HTTP client cannot see different hosts in it.
_URL = re.compile(r"https://([\w.-]+|\[[0-9A-Fa-f:]+\])(:\d+)?(/[\w.~%/+=,;:-]*)?", re.ASCII)


def _https_url(text: str) -> str:
    if not _URL.fullmatch(text) or urlsplit(text).port == 0:
        raise ValueError("write https://HOST/PATH or https://HOST:PORT/PATH, with no user or query")
    return text


HttpsUrl = Annotated[str, AfterValidator(_https_url)]
