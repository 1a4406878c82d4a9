"""The settings for reaching a server, which its source and its destination have alike."""

import os
from pathlib import Path
from typing import Annotated, Any, ClassVar, Literal, Self

from pydantic import Field, model_validator

from adapters.endpoint import EndpointSettings, SitePath
from adapters.oauth2_settings import OAuth2Settings
from adapters.passwords import PasswordReference, password_problems

Port = Annotated[int, Field(ge=1, le=65535)]


def unreadable(**files: Path | None) -> list[str]:
    return [
        f"The {setting} file {path} is missing or cannot be read."
        for setting, path in files.items()
        if path and not (os.path.isfile(path) and os.access(path, os.R_OK))
    ]


class ServerSettings(EndpointSettings):
    host: str = Field(pattern=r"^[\w.:-]+$", description="The server's name or IP address.")
    timeout_seconds: float = Field(
        30, gt=0, le=3600, description="How long the server may stay silent before we give up."
    )

    @property
    def network_host(self) -> str:
        return self.host


class SftpServerSettings(ServerSettings):
    port: Port = Field(22, description="The server's SSH port.")
    user: str = Field(min_length=1, description="The name to log in with.")
    key_file: SitePath | None = Field(None, description="Our private key: Ed25519, ECDSA or RSA.")
    key_passphrase: PasswordReference | None = Field(
        None, description="`env:NAME` or `file:PATH`, if the private key is encrypted."
    )
    password: PasswordReference | None = Field(
        None, description="`env:NAME` or `file:PATH`. Instead of a key, or as a second factor."
    )
    known_hosts: SitePath = Field(description="The server's public keys, in OpenSSH's format.")
    open_files: int = Field(
        64, ge=1, le=512, description="How many files may be open at once on one channel."
    )

    @model_validator(mode="after")
    def _can_log_in(self) -> Self:
        if not (self.key_file or self.password):
            raise ValueError("give key_file or password")
        return self

    def local_problems(self) -> list[str]:
        return [
            *unreadable(key=self.key_file, known_hosts=self.known_hosts),
            *password_problems(self.password, self.key_passphrase),
        ]

    def _url(self, path: str) -> str:
        rooted = path if path.startswith("/") else f"/~/{path}"
        return f"sftp://{self.user}@{self.host}:{self.port}{rooted}"


class MailServerSettings(ServerSettings):
    PORTS: ClassVar[dict[str, int]]

    port: Port
    tls: Literal["implicit", "starttls"]
    password: PasswordReference | None = Field(None, description="`env:NAME` or `file:PATH`.")
    oauth2: OAuth2Settings | None = Field(
        None, description="A table of its own: logs in with a token instead of a password."
    )
    ca_file: SitePath | None = Field(
        None, description="The certificates to trust, in PEM, instead of the system's."
    )

    @model_validator(mode="before")
    @classmethod
    def _port_follows_tls(cls, given: Any) -> Any:
        if isinstance(given, dict) and (port := cls.PORTS.get(str(given.get("tls")))):
            return {"port": port} | given
        return given

    @model_validator(mode="after")
    def _one_way_to_log_in(self) -> Self:
        if self.password and self.oauth2:
            raise ValueError("give password or oauth2, not both")
        return self

    @property
    def network_hosts(self) -> tuple[str, ...]:
        return (self.host, self.oauth2.host) if self.oauth2 else (self.host,)

    def local_problems(self) -> list[str]:
        problems = [*unreadable(CA=self.ca_file), *password_problems(self.password)]
        if self.oauth2:
            problems += [*unreadable(CA=self.oauth2.ca_file), *self.oauth2.secret_problems()]
        return problems
