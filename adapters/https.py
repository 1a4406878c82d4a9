"""One HTTPS POST within a time limit, which knows whether the whole request has left."""

import socket
import ssl
import time
from contextlib import ExitStack
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Protocol

import httpx

from adapters.passwords import read_password
from adapters.port import Refused, Unreachable
from adapters.tls import TlsServer, connection_failure, verifying_context
from adapters.watchdog import Watchdog

# In TLS 1.3 the server judges our certificate after our side of the handshake has ended, so
# these come as if in reply to the request. The server has read none of it.
_CERTIFICATE_ALERTS = (
    "SSLV3_ALERT_BAD_CERTIFICATE",
    "SSLV3_ALERT_CERTIFICATE_EXPIRED",
    "SSLV3_ALERT_CERTIFICATE_REVOKED",
    "SSLV3_ALERT_CERTIFICATE_UNKNOWN",
    "TLSV1_ALERT_UNKNOWN_CA",
    "TLSV13_ALERT_CERTIFICATE_REQUIRED",
)


class NoResponse(Exception):
    def __init__(self, cause: str, *, sent: bool) -> None:
        super().__init__(cause)
        self.sent = sent
        """False only if the server certainly lacks the whole request."""


@dataclass(frozen=True, repr=False)
class Response:
    status: int
    phrase: str
    media_type: str
    body: bytes
    sent: bool
    """False if the server answered and hung up before the whole request was written."""


class HttpsServer(TlsServer, Protocol):
    @property
    def url(self) -> str: ...
    @property
    def max_reply_bytes(self) -> int: ...


class HttpsClient:
    """Raises `Refused` if a certificate or key file cannot be used."""

    def __init__(self, settings: HttpsServer, suspects: str) -> None:
        """`suspects` are the settings to check if TLS fails."""
        self._settings = settings
        self._suspects = suspects
        self._context = verifying_context(settings)

    def present(self, certificate: Path, key: Path | None, passphrase: str | None) -> None:
        """Shows this certificate to the server. `passphrase` says where the key's is kept."""
        try:
            # Never None: OpenSSL would then ask for the passphrase at the terminal.
            secret = read_password(passphrase) if passphrase else ""
            self._context.load_cert_chain(certificate, key, secret)
        except OSError as error:
            raise Refused(
                f"The client certificate {certificate} cannot be used: {error}. "
                "Check it, its key and the key's passphrase."
            ) from None

    def shake_hands(self) -> None:
        """Proves TLS and sends no request. Raises `Unreachable`."""
        settings = self._settings
        address = (settings.host, settings.port)
        try:
            with socket.create_connection(address, settings.timeout_seconds) as connection:
                self._context.wrap_socket(connection, server_hostname=settings.host).close()
        except (OSError, UnicodeError) as error:
            raise connection_failure(settings, error, self._suspects) from error

    def post(self, content_type: str, body: bytes) -> Response:
        """Raises `NoResponse`. Never repeats the request."""
        settings = self._settings
        # Uncompressed, so that the limit on the reply is a limit on memory too.
        headers = {"Content-Type": content_type, "Accept-Encoding": "identity"}
        # A connection of its own: on one kept alive, the server's hanging up while idle would
        # look like a lost reply, and make the delivery uncertain.
        client = httpx.Client(
            verify=self._context,
            trust_env=False,
            follow_redirects=False,
            timeout=settings.timeout_seconds,
        )
        with client, _Call(settings.timeout_seconds) as call:
            try:
                with client.stream(
                    "POST",
                    settings.url,
                    content=body,
                    headers=headers,
                    extensions={"trace": call.follow},
                ) as response:
                    return self._read(response, sent=call.sent)
            except (httpx.HTTPError, httpx.InvalidURL, OSError, UnicodeError) as error:
                raise self._explain(error, call) from None

    def _read(self, response: httpx.Response, *, sent: bool) -> Response:
        limit, body = self._settings.max_reply_bytes, bytearray()
        for chunk in response.iter_raw():
            body += chunk
            if len(body) > limit:
                raise NoResponse(f"The reply is over the limit of {limit:,} bytes.", sent=sent)
        media_type = response.headers.get("Content-Type", "").partition(";")[0].strip().lower()
        return Response(response.status_code, response.reason_phrase, media_type, bytes(body), sent)

    def _explain(self, error: Exception, call: "_Call") -> NoResponse:
        cause = TimeoutError() if call.timed_out else _system_error_behind(error)
        if cause is None:
            # The library's words are not passed on: they quote the reply, which may echo ours.
            failure = Unreachable(f"{self._settings.host} hung up or did not answer in HTTP.")
        else:
            failure = connection_failure(self._settings, cause, self._suspects)
        return NoResponse(str(failure), sent=call.sent and not _rejects_our_certificate(cause))


class _Call(ExitStack):
    """Follows one request through httpx's trace events, and cuts it off at its deadline.

    httpx's own time-outs apply to each read and write, so a trickle would never meet them.
    """

    def __init__(self, seconds: float) -> None:
        super().__init__()
        self._deadline = time.monotonic() + seconds
        self._began = self._broke_off = False

    @property
    def sent(self) -> bool:
        # Only a reported failure counts as proof. Silence about the writing leaves it in doubt.
        return self._began and not self._broke_off

    @property
    def timed_out(self) -> bool:
        return time.monotonic() >= self._deadline

    def follow(self, event: str, info: dict[str, Any]) -> None:
        if event == "connection.connect_tcp.complete":
            # A duplicate, because TLS takes the original over.
            connection = self.enter_context(info["return_value"].get_extra_info("socket").dup())
            self.enter_context(Watchdog(connection, self._deadline - time.monotonic()).waiting())
        elif event in ("http11.send_request_headers.failed", "http11.send_request_body.failed"):
            self._broke_off = True
        elif not event.startswith("connection."):
            self._began = True


def _rejects_our_certificate(error: BaseException | None) -> bool:
    return isinstance(error, ssl.SSLError) and error.reason in _CERTIFICATE_ALERTS


def _system_error_behind(error: BaseException | None) -> OSError | None:
    while error and not isinstance(error, OSError):
        error = error.__cause__ or error.__context__
    return error if isinstance(error, OSError) else None
