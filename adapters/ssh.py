"""A connection to a server whose host key we know, and streams to its SFTP subsystem."""

import logging
import socket
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager, suppress

import paramiko
from paramiko.ssh_exception import IncompatiblePeer

from adapters.known_hosts import trusted_keys
from adapters.passwords import read_password
from adapters.port import Refused, Unreachable
from adapters.server_settings import SftpServerSettings
from adapters.watchdog import Watchdog

WINDOW = 64 << 20
"""How much the server may send before we read any of it."""

_PACKET = 1 << 17
_RSA_SIGNATURES = {"rsa-sha2-512": "ssh-rsa", "rsa-sha2-256": "ssh-rsa"}

# Paramiko logs a traceback for each error that it also raises.
_UNHEARD = logging.getLogger(f"{__name__}.paramiko")
_UNHEARD.addHandler(logging.NullHandler())
_UNHEARD.propagate = False


class SshConnection:
    """Logs in when made."""

    def __init__(self, settings: SftpServerSettings) -> None:
        self._settings = settings
        self._server = f"{settings.host}:{settings.port}"
        host_keys = self._host_keys()
        key = self._private_key()
        password = settings.password and read_password(settings.password)
        try:
            address = (settings.host, settings.port)
            self._socket = socket.create_connection(address, settings.timeout_seconds)
            self._socket.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        except (OSError, UnicodeError) as error:
            raise Unreachable(f"{self._server} cannot be reached: {error}.") from error
        # One for all channels: on a slow link, a channel waits long behind the others' data.
        self._watchdog = Watchdog(self._socket, settings.timeout_seconds)
        self._transport = paramiko.Transport(self._socket)
        with self.guarded():
            self._shake_hands(host_keys)
            self._log_in(key, password)

    def stream(self) -> "SshStream":
        with self.guarded():
            return SshStream(self, self._channel(), self._watchdog)

    def further_stream(self) -> "SshStream | None":
        """None if the server allows no more on one connection."""
        with self.guarded():
            try:
                return SshStream(self, self._channel(), self._watchdog)
            except paramiko.SSHException:
                if not self._transport.is_active():
                    raise
                return None

    @contextmanager
    def guarded(self) -> Iterator[None]:
        """Limits each silence. Any failure ends the whole connection, and is `Unreachable`."""
        try:
            with self._watchdog.waiting():
                yield
        except Exception as error:
            self.close()
            if isinstance(error, Unreachable):
                raise
            if self._watchdog.fired:
                silence = f"{self._watchdog.seconds:g} seconds"
                raise Unreachable(f"{self._server} did not answer for {silence}.") from error
            reason = str(error).rstrip(".") or "it was closed"
            raise Unreachable(f"The connection to {self._server} failed: {reason}.") from error

    def close(self) -> None:
        # Cut first: a polite close would wait for a peer that has stopped reading.
        with suppress(OSError):
            self._socket.shutdown(socket.SHUT_RDWR)
        with suppress(Exception):
            self._transport.close()
        self._socket.close()

    def _channel(self) -> paramiko.Channel:
        channel = self._transport.open_session(WINDOW, _PACKET)
        channel.invoke_subsystem("sftp")
        return channel

    def _host_keys(self) -> dict[bytes, str]:
        path = self._settings.known_hosts
        try:
            text = path.read_text("utf-8-sig", "replace")
        except OSError as error:
            raise Refused(
                f"The known_hosts file {path} cannot be read: {error.strerror}."
            ) from None
        if keys := trusted_keys(text, self._settings.host, self._settings.port):
            return keys
        raise Refused(f"{path} holds no host key for {self._server}. Ask the partner for it.")

    def _private_key(self) -> paramiko.PKey | None:
        path, reference = self._settings.key_file, self._settings.key_passphrase
        if not path:
            return None
        passphrase = reference and read_password(reference)
        for key_class in (paramiko.Ed25519Key, paramiko.ECDSAKey, paramiko.RSAKey):
            try:
                return key_class.from_private_key_file(str(path), passphrase)
            except OSError as error:
                raise Refused(f"The key file {path} cannot be read: {error.strerror}.") from None
            except Exception:
                continue
        raise Refused(
            f"{path} holds no usable Ed25519, ECDSA or RSA private key. "
            "If it is encrypted, check key_passphrase."
        )

    def _shake_hands(self, host_keys: dict[bytes, str]) -> None:
        transport = self._transport
        transport.set_log_channel(_UNHEARD.name)
        # The watchdog must be first: paramiko reports a slow login as a refused one.
        never = 2 * self._watchdog.seconds
        transport.banner_timeout = transport.handshake_timeout = transport.auth_timeout = never
        options = transport.get_security_options()
        options.ciphers = sorted(options.ciphers, key=lambda cipher: "gcm" not in cipher)
        # Ask only for the key types on file, or the server may show one that we cannot check.
        options.key_types = [
            name
            for name in options.key_types
            if _RSA_SIGNATURES.get(name, name) in host_keys.values()
        ]
        try:
            transport.start_client()
        except IncompatiblePeer as error:
            raise Refused(
                f"{self._server} shares no algorithm with us: {error}. SHA-1 key exchange and "
                "signatures are not supported, and the host key must be of a type in known_hosts."
            ) from error
        shown = transport.get_remote_server_key()
        if shown.asbytes() not in host_keys:
            raise Refused(
                f"{self._server} showed the host key {shown.fingerprint}, which is not in "
                f"{self._settings.known_hosts}. Ask the partner before you trust it."
            )

    def _log_in(self, key: paramiko.PKey | None, password: str | None) -> None:
        transport, user = self._transport, self._settings.user
        self._watchdog.feed()
        if key:
            with suppress(paramiko.AuthenticationException):
                transport.auth_publickey(user, key)
        if password and not transport.is_authenticated():
            with suppress(paramiko.AuthenticationException):
                transport.auth_password(user, password)
        if not transport.is_active():
            raise EOFError
        if not transport.is_authenticated():
            raise Refused(f"{self._server} refused the key or password of {user}.")
        self._watchdog.feed()


class SshStream:
    """One channel, for one thread. `send` and `receive` belong inside `with stream.guarded()`."""

    def __init__(
        self, connection: SshConnection, channel: paramiko.Channel, watchdog: Watchdog
    ) -> None:
        self._connection = connection
        self._channel = channel
        self._watchdog = watchdog

    def guarded(self) -> AbstractContextManager[None]:
        return self._connection.guarded()

    def send(self, data: bytes) -> None:
        start = 0
        while start < len(data):
            if not (sent := self._channel.send(data[start : start + _PACKET])):
                raise EOFError
            start += sent
            self._watchdog.feed()

    def receive(self) -> bytes:
        if not (data := self._channel.recv(WINDOW)):
            raise EOFError
        self._watchdog.feed()
        return data
