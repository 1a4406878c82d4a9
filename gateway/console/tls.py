"""The console's side of TLS, and the fingerprints by which it knows client certificates."""

import hashlib
import ssl
from pathlib import Path

from gateway.config import ConsoleSettings
from gateway.errors import SettingsError


def server_context(settings: ConsoleSettings) -> ssl.SSLContext | None:
    if settings.certificate_file is None:
        return None
    context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    context.minimum_version = ssl.TLSVersion.TLSv1_2
    try:
        # With no password given, OpenSSL would stop to ask for one on the terminal.
        context.load_cert_chain(settings.certificate_file, settings.key_file, password="")
    except OSError as error:
        raise SettingsError(f"console: its certificate or key cannot be used: {error}.") from None
    if settings.client_ca_file:
        try:
            context.load_verify_locations(settings.client_ca_file)
        except OSError as error:
            raise SettingsError(f"console.client_ca_file cannot be used: {error}.") from None
        # Staff come without one. A party's user who does is turned away by the rules of access.
        context.verify_mode = ssl.CERT_OPTIONAL
    return context


def fingerprint(der: bytes) -> str:
    return hashlib.sha256(der).hexdigest()


def fingerprint_of_file(path: Path) -> str:
    from cryptography import x509
    from cryptography.hazmat.primitives.serialization import Encoding

    data = path.read_bytes()
    is_pem = b"-----BEGIN" in data
    load = x509.load_pem_x509_certificate if is_pem else x509.load_der_x509_certificate
    try:
        return fingerprint(load(data).public_bytes(Encoding.DER))
    except ValueError:
        raise SettingsError(f"{path} is not a certificate, as PEM or DER.") from None
