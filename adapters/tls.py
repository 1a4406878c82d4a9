"""Verified TLS for the mail servers, and the words for a connection to one that failed."""

import ssl

from adapters.port import Refused, Unreachable
from adapters.server_settings import MailServerSettings

_CUT_OFF = (ssl.SSLEOFError, ssl.SSLZeroReturnError, ssl.SSLSyscallError)


def verifying_context(settings: MailServerSettings) -> ssl.SSLContext:
    try:
        return ssl.create_default_context(cafile=settings.ca_file)
    except OSError as error:
        raise Refused(f"The CA file {settings.ca_file} cannot be used: {error}.") from error


def connection_failure(settings: MailServerSettings, error: Exception) -> Unreachable:
    server = f"{settings.host}:{settings.port}"
    if isinstance(error, ssl.SSLCertVerificationError):
        return Refused(f"The certificate of {server} is not trusted: {error.verify_message}.")
    if isinstance(error, ssl.SSLError) and not isinstance(error, _CUT_OFF):
        return Refused(f"TLS with {server} failed ({error.reason}). Check `tls` and `port`.")
    if isinstance(error, TimeoutError) or isinstance(error.__context__, TimeoutError):
        return Unreachable(f"{server} did not answer for {settings.timeout_seconds:g} seconds.")
    return Unreachable(f"The connection to {server} failed: {error}.")
