"""Serves the console on a thread of its own, with the headers that every answer carries."""

import asyncio
import socket
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import UTC, datetime
from threading import Thread

import structlog
import uvicorn
from uvicorn.protocols.http.h11_impl import H11Protocol

from gateway.app import Gateway
from gateway.config import ConsoleSettings
from gateway.console import tls, web
from gateway.engine.store import Clock
from gateway.errors import SettingsError
from gateway.site import Site

log = structlog.get_logger()

_POLICY = (
    "default-src 'none'; style-src 'self'; script-src 'self'; img-src 'self'; "
    "connect-src 'self'; form-action 'self'; base-uri 'none'; frame-ancestors 'none'"
)
_HEADERS = [
    ("Content-Security-Policy", _POLICY),
    ("Cache-Control", "no-store"),
    ("Cross-Origin-Opener-Policy", "same-origin"),
    ("Cross-Origin-Resource-Policy", "same-origin"),
    ("Referrer-Policy", "same-origin"),
    ("X-Content-Type-Options", "nosniff"),
    ("X-Frame-Options", "DENY"),
]
_ONLY_TLS = ("Strict-Transport-Security", "max-age=31536000")


class _CertificateAware(H11Protocol):
    """uvicorn verifies a client's certificate, but does not tell the application which it was."""

    def connection_made(self, transport: asyncio.Transport) -> None:  # type: ignore[override]
        super().connection_made(transport)
        secured = transport.get_extra_info("ssl_object")
        der = secured and secured.getpeercert(binary_form=True)
        self.app_state = {**self.app_state, "certificate": tls.fingerprint(der) if der else None}


@contextmanager
def serving(site: Site, clock: Clock = lambda: datetime.now(UTC)) -> Iterator[str]:
    """Yields the address. On leaving, it finishes the requests in hand."""
    settings = site.config.console
    context = tls.server_context(settings)
    # A gateway of its own: the console follows a rehearsal's played clock, and a service must not.
    with Gateway(site) as gateway, _listen(settings) as listener:
        config = uvicorn.Config(
            web.build(gateway, clock),
            http=_CertificateAware,
            ws="none",
            lifespan="off",
            ssl_context_factory=(lambda *_: context) if context else None,
            headers=[*_HEADERS, _ONLY_TLS] if context else _HEADERS,
            server_header=False,
            access_log=False,
            log_config=None,
            timeout_graceful_shutdown=10,
        )
        config.load()
        server = uvicorn.Server(config)
        thread = Thread(target=server.run, args=[[listener]], name="console")
        host = f"[{settings.host}]" if ":" in settings.host else settings.host
        address = f"{'https' if context else 'http'}://{host}:{settings.port}/"
        thread.start()
        try:
            log.info("console started", address=address)
            yield address
        finally:
            server.should_exit = True
            thread.join()


def _listen(settings: ConsoleSettings) -> socket.socket:
    family = socket.AF_INET6 if ":" in settings.host else socket.AF_INET
    try:
        listener = socket.create_server((settings.host, settings.port), family=family)
    except OSError as error:
        raise SettingsError(f"The console cannot listen: {error.strerror}.") from None
    # Connections inherit it. Without it, a page's body waits 40 ms behind its headers.
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    return listener
