"""Reads a PKCS#12 file, and makes one for rehearsal."""

from dataclasses import dataclass
from datetime import datetime, timedelta

from cryptography import x509
from cryptography.exceptions import UnsupportedAlgorithm
from cryptography.hazmat.primitives.asymmetric import ec, rsa
from cryptography.hazmat.primitives.hashes import SHA256
from cryptography.hazmat.primitives.serialization import NoEncryption, pkcs12
from cryptography.x509.oid import NameOID

_LONGEST_COMMON_NAME = 64
_REHEARSAL_MARGIN = timedelta(days=20 * 365)
_FOR_SIGNING = x509.KeyUsage(
    digital_signature=True,
    content_commitment=True,
    key_encipherment=False,
    data_encipherment=False,
    key_agreement=False,
    key_cert_sign=False,
    crl_sign=False,
    encipher_only=False,
    decipher_only=False,
)


@dataclass(frozen=True)
class Credentials:
    key: rsa.RSAPrivateKey | ec.EllipticCurvePrivateKey
    certificate: x509.Certificate
    chain: tuple[x509.Certificate, ...]


def load(content: bytes, password: str | None) -> Credentials:
    secret = password.encode() if password else None
    try:
        key, certificate, chain = pkcs12.load_key_and_certificates(content, secret)
    except UnsupportedAlgorithm:
        raise ValueError("the file uses an algorithm that is not supported") from None
    except ValueError:
        # A wrong password and a damaged file fail the same checksum.
        fault = "the password is wrong" if password else "it needs a password"
        raise ValueError(f"{fault}, or this is not a PKCS#12 file (.p12 or .pfx)") from None
    if key is None or certificate is None:
        raise ValueError("the file must hold a certificate and its private key; export both")
    if not isinstance(key, rsa.RSAPrivateKey | ec.EllipticCurvePrivateKey):
        raise ValueError("the key must be an RSA or an ECDSA key")
    return Credentials(key, certificate, tuple(chain))


def self_signed(name: str, at: datetime) -> bytes:
    key = ec.generate_private_key(ec.SECP256R1())
    common_name = name.encode()[:_LONGEST_COMMON_NAME].decode(errors="ignore").strip()
    subject = x509.Name(
        [
            x509.NameAttribute(NameOID.ORGANIZATIONAL_UNIT_NAME, "Rehearsal only"),
            x509.NameAttribute(NameOID.COMMON_NAME, common_name),
        ]
    )
    certificate = (
        x509.CertificateBuilder()
        .subject_name(subject)
        .issuer_name(subject)
        .public_key(key.public_key())
        .serial_number(x509.random_serial_number())
        .not_valid_before(at - _REHEARSAL_MARGIN)
        .not_valid_after(at + _REHEARSAL_MARGIN)
        .add_extension(_FOR_SIGNING, critical=True)
        .sign(key, SHA256())
    )
    return pkcs12.serialize_key_and_certificates(None, key, certificate, None, NoEncryption())
