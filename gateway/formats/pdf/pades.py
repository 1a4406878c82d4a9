"""PAdES signatures with pyHanko: no timestamp authority, no revocation lists, so no network."""

import logging
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from datetime import datetime
from io import BytesIO
from typing import Any

from cryptography import x509
from cryptography.hazmat.primitives.asymmetric import ec, padding, rsa
from cryptography.hazmat.primitives.serialization import Encoding
from pyhanko.keys.internal import translate_pyca_cryptography_cert_to_asn1 as as_asn1
from pyhanko.pdf_utils.incremental_writer import IncrementalPdfFileWriter
from pyhanko.pdf_utils.reader import PdfFileReader
from pyhanko.pdf_utils.writer import BasePdfFileWriter
from pyhanko.sign.diff_analysis import ModificationLevel
from pyhanko.sign.fields import SigSeedSubFilter, enumerate_sig_fields
from pyhanko.sign.signers.pdf_cms import Signer
from pyhanko.sign.signers.pdf_signer import PdfSignatureMetadata, PdfSigner, PdfSigningSession
from pyhanko.sign.validation.generic_cms import validate_sig_integrity
from pyhanko.sign.validation.pdf_embedded import EmbeddedPdfSignature
from pyhanko_certvalidator.util import get_pyca_cryptography_hash

from gateway.formats.pdf.certificates import Credentials

# Without a handler, pyHanko prints a traceback for each altered file that it is shown.
logging.getLogger("pyhanko").addHandler(logging.NullHandler())

_ATTRIBUTES_AT_MOST = 1024
_HARMLESS = (ModificationLevel.NONE, ModificationLevel.LTA_UPDATES, ModificationLevel.FORM_FILLING)
_ATTRIBUTES: dict[tuple[x509.Certificate, str], tuple[Any, bytes, bytes]] = {}
"""The signed attributes' ASN.1 type, and their bytes around the digest, which threads can share."""


def sign(pdf: bytes, credentials: Credentials, reason: str, at: datetime) -> bytes:
    update = _Update(BytesIO(pdf))
    earlier = sum(1 for _ in enumerate_sig_fields(update))
    metadata = PdfSignatureMetadata(
        field_name=f"Signature{earlier + 1}", reason=reason, subfilter=SigSeedSubFilter.PADES
    )
    signer, signed = _SignerAt(metadata, _LoadedKey(credentials), at), BytesIO()
    # pyHanko runs an event loop, which fails on a thread that has one: a program's that calls us.
    with ThreadPoolExecutor(1) as apart:
        apart.submit(
            signer.sign_pdf, update, bytes_reserved=_room(credentials), output=signed
        ).result()
    return signed.getvalue()


def intact_subjects(pdf: bytes) -> list[str]:
    subjects = []
    # The file is anyone's, and pyHanko has no one error for a file that it cannot make sense of.
    with suppress(Exception):
        for signature in PdfFileReader(BytesIO(pdf), strict=False).embedded_regular_signatures:
            with suppress(Exception):
                if _is_intact(signature):
                    certificate = x509.load_der_x509_certificate(signature.signer_cert.dump())
                    subjects.append(certificate.subject.rfc4514_string())
    return subjects


def _room(credentials: Credentials) -> int:
    """Hex digits for the signature. pyHanko would find that out by signing twice."""
    # The signer's certificate counts three times, since its issuer is named twice more.
    certificates = [credentials.certificate] * 3 + [*credentials.chain]
    size = sum(len(certificate.public_bytes(Encoding.DER)) for certificate in certificates)
    return 2 * (size + credentials.key.key_size // 8 + _ATTRIBUTES_AT_MOST)


def _is_intact(signature: EmbeddedPdfSignature) -> bool:
    """The signed bytes are unchanged, and what was appended since does not alter the pages."""
    digest_matches, signature_matches = validate_sig_integrity(
        signature.signer_info, signature.signer_cert, "data", signature.compute_digest()
    )
    signature.compute_integrity_info()  # type: ignore[no-untyped-call]
    later = getattr(signature.diff_result, "modification_level", None)
    return digest_matches and signature_matches and later in _HARMLESS


class _LoadedKey(Signer):
    """pyHanko's own signer parses and checks the key anew for every signature."""

    def __init__(self, credentials: Credentials) -> None:
        super().__init__(signing_cert=as_asn1(credentials.certificate))
        self.cert_registry.register_multiple(map(as_asn1, credentials.chain))
        self._key, self._certificate = credentials.key, credentials.certificate

    async def signed_attrs(
        self, data_digest: bytes, digest_algorithm: str, *arguments: Any, **options: Any
    ) -> Any:
        """Under PAdES they differ only in the digest, and building them is most of the work."""
        whose = self._certificate, digest_algorithm
        if whose not in _ATTRIBUTES:
            built = await super().signed_attrs(data_digest, digest_algorithm, *arguments, **options)
            before, after = built.dump().split(data_digest)
            _ATTRIBUTES[whose] = type(built), before, after
        type_, before, after = _ATTRIBUTES[whose]
        return type_.load(before + data_digest + after)

    async def async_sign_raw(
        self, data: bytes, digest_algorithm: str, dry_run: bool = False
    ) -> bytes:
        digest = get_pyca_cryptography_hash(digest_algorithm)
        if isinstance(self._key, rsa.RSAPrivateKey):
            return self._key.sign(data, padding.PKCS1v15(), digest)
        return self._key.sign(data, ec.ECDSA(digest))


class _SignerAt(PdfSigner):
    """Signs at the site's time, where pyHanko would take the machine's."""

    def __init__(self, metadata: PdfSignatureMetadata, key: Signer, at: datetime) -> None:
        super().__init__(metadata, key)
        self._at = at

    def init_signing_session(
        self, pdf_out: BasePdfFileWriter, existing_fields_only: bool = False
    ) -> PdfSigningSession:
        session = super().init_signing_session(pdf_out, existing_fields_only)
        session.system_time = self._at
        return session


class _Update(IncrementalPdfFileWriter):
    def _update_meta(self) -> None:
        """Leaves the metadata alone, into which pyHanko would write the machine's time."""
