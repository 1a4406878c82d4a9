"""Where a mail account gets its OAuth2 access tokens, and with what."""

import os
from typing import ClassVar, Self
from urllib.parse import urlsplit

from pydantic import Field, model_validator

from adapters.limits import MIB
from adapters.passwords import PasswordReference, password_problems
from adapters.site_settings import Settings, SitePath
from adapters.urls import HttpsUrl


class OAuth2Settings(Settings):
    max_reply_bytes: ClassVar[int] = MIB

    token_url: HttpsUrl = Field(description="The token server's address, which must be https.")
    client_id: str = Field(min_length=1, description="The gateway's id at that server.")
    client_secret: PasswordReference | None = Field(
        None, description="`env:NAME` or `file:PATH`. Required without a refresh token."
    )
    refresh_token_file: SitePath | None = Field(
        None,
        description="Holds a refresh token, and is rewritten when the server gives a new one. "
        "Without it, the grant is client credentials.",
    )
    scope: str | None = Field(None, description="The scopes to ask for, with spaces between.")
    ca_file: SitePath | None = Field(
        None, description="The certificates to trust for the token server, instead of the system's."
    )
    timeout_seconds: float = Field(
        30, gt=0, le=3600, description="How long a request for a token may take."
    )

    @model_validator(mode="after")
    def _has_a_grant(self) -> Self:
        if not (self.client_secret or self.refresh_token_file):
            raise ValueError("give client_secret, refresh_token_file, or both")
        return self

    @property
    def url(self) -> str:
        return self.token_url

    @property
    def host(self) -> str:
        return urlsplit(self.token_url).hostname or ""

    @property
    def port(self) -> int:
        return urlsplit(self.token_url).port or 443

    def secret_problems(self) -> list[str]:
        file = self.refresh_token_file
        problems = password_problems(self.client_secret, f"file:{file}" if file else None)
        if file and not problems and not os.access(file.resolve().parent, os.W_OK):
            problems.append(f"The folder of {file} must be writable, to keep a renewed token.")
        return problems
