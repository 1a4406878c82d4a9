"""Verified TLS for mail and web servers, and the words for a connection to one that failed."""

import ssl
from pathlib import Path
from typing import Protocol

from adapters.port import Refused, Unreachable

_CUT_OFF = (ssl.SSLEOFError, ssl.SSLZeroReturnError, ssl.SSLSyscallError)


class TlsServer(Protocol):
    @property
    def host(self) -> str: ...
    @property
    def port(self) -> int: ...
    @property
    def ca_file(self) -> Path | None: ...
    @property
    def timeout_seconds(self) -> float: ...


def verifying_context(settings: TlsServer) -> ssl.SSLContext:
    try:
        return ssl.create_default_context(cafile=settings.ca_file)
    except OSError as error:
        raise Refused(f"The CA file {settings.ca_file} cannot be used: {error}.") from error


def connection_failure(
    settings: TlsServer, error: BaseException, suspects: str = "`tls` and `port`"
) -> Unreachable:
    server = f"{settings.host}:{settings.port}"
    if isinstance(error, ssl.SSLCertVerificationError):
        return Refused(f"The certificate of {server} is not trusted: {error.verify_message}.")
    if isinstance(error, ssl.SSLError) and not isinstance(error, _CUT_OFF):
        return Refused(f"TLS with {server} failed ({error.reason}). Check {suspects}.")
    if isinstance(error, TimeoutError) or isinstance(error.__context__, TimeoutError):
        return Unreachable(f"{server} did not answer for {settings.timeout_seconds:g} seconds.")
    return Unreachable(f"The connection to {server} failed: {error}.")
