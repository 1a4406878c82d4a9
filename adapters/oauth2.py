"""Gets access tokens (RFC 6749, 4.4 and 6), keeps them in memory, and renews them in time."""

import fcntl
import json
import os
import re
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from pathlib import Path
from time import monotonic
from typing import Any
from urllib.parse import urlencode

from adapters.local import sync_folder
from adapters.oauth2_settings import OAuth2Settings
from adapters.passwords import read_password
from adapters.port import Refused, Unreachable

_MARGIN_SECONDS = 300
_ASSUMED_LIFE_SECONDS = 600
_TOKEN = re.compile(r"[!-~]+")
# Only these of the server's words are passed on: the others could quote a secret.
_ERROR_CODE = re.compile(
    rb"\b(invalid_(?:request|client|grant|scope)|unauthorized_client|unsupported_grant_type"
    rb"|AADSTS\d{4,9})\b"
)


@dataclass(repr=False)
class _Kept:
    token: str = ""
    renew_at: float = 0
    turn: threading.Lock = field(default_factory=threading.Lock)


# For the life of the process: a destination is made anew for each round of deliveries.
_kept: dict[OAuth2Settings, _Kept] = {}


def with_token(settings: OAuth2Settings, log_in: Callable[[str], None]) -> None:
    """Logs in with the token in hand, and once more with a new one if that is refused."""
    kept = _kept.setdefault(settings, _Kept())
    while True:
        with kept.turn:
            if is_new := not kept.token or monotonic() >= kept.renew_at:
                asked = monotonic()
                kept.token, life = _obtain(settings)
                kept.renew_at = asked + life - min(_MARGIN_SECONDS, life / 2)
            token = kept.token
        try:
            return log_in(token)
        except Refused:
            kept.token = ""
            if is_new:
                raise


def xoauth2(user: str, token: str) -> Callable[..., str]:
    """The client's side of SASL XOAUTH2. A second challenge is an error report, to be nodded at."""
    answers = iter([f"user={user}\1auth=Bearer {token}\1\1"])
    return lambda challenge=None: next(answers, "")


def _obtain(settings: OAuth2Settings) -> tuple[str, float]:
    if settings.refresh_token_file is None:
        grant = _ask(settings, grant_type="client_credentials")
    else:
        # A server may take each refresh token once only, so all who share the file take turns.
        with _turn_at(settings.refresh_token_file.resolve()) as file:
            old = read_password(f"file:{file}")
            grant = _ask(settings, grant_type="refresh_token", refresh_token=old)
            if _is_token(new := grant.get("refresh_token")) and new != old:
                _replace(file, f"{new}\n")
    token = grant.get("access_token")
    if not _is_token(token) or str(grant.get("token_type", "bearer")).lower() != "bearer":
        raise Refused(f"The token server {settings.host} gave no bearer token. Check `token_url`.")
    life = str(grant.get("expires_in"))
    return str(token), int(life) if re.fullmatch(r"[0-9]{1,9}", life) else _ASSUMED_LIFE_SECONDS


def _is_token(value: object) -> bool:
    return isinstance(value, str) and _TOKEN.fullmatch(value) is not None


def _ask(settings: OAuth2Settings, **form: str) -> dict[str, Any]:
    from adapters.https import HttpsClient, NoResponse

    form["client_id"] = settings.client_id
    if settings.client_secret:
        form["client_secret"] = read_password(settings.client_secret)
    if settings.scope:
        form["scope"] = settings.scope
    try:
        response = HttpsClient(settings, "`token_url`").post(
            "application/x-www-form-urlencoded", urlencode(form).encode()
        )
    except NoResponse as silence:
        raise Unreachable(f"No OAuth2 token could be had. {silence}") from None
    if response.status != 200:
        raise _refusal(settings, response.status, response.body)
    with suppress(ValueError, RecursionError):
        if isinstance(grant := json.loads(response.body), dict):
            return grant
    return {}


def _refusal(settings: OAuth2Settings, status: int, body: bytes) -> Unreachable:
    codes = dict.fromkeys(code.decode() for code in _ERROR_CODE.findall(body))
    said = ", ".join([f"HTTP {status}", *list(codes)[:3]])
    if status in (408, 429) or status >= 500:
        return Unreachable(f"The token server {settings.host} is out of service ({said}).")
    return Refused(
        f"The token server {settings.host} refused the client {settings.client_id} ({said})."
    )


@contextmanager
def _turn_at(file: Path) -> Iterator[Path]:
    try:
        with file.with_name(f".{file.name}.lock").open("a") as lock:
            fcntl.flock(lock, fcntl.LOCK_EX)
            yield file
    except OSError as error:
        raise Refused(f"A renewed token cannot be kept in {file}: {error.strerror}.") from None


def _replace(file: Path, text: str) -> None:
    """Whole or not at all, and for our eyes only."""
    draft = file.with_name(f".{file.name}.part")
    draft.unlink(missing_ok=True)
    with open(draft, "x", opener=lambda path, flags: os.open(path, flags, 0o600)) as stream:
        stream.write(text)
        stream.flush()
        os.fsync(stream.fileno())
    draft.replace(file)
    sync_folder(str(file.parent))
