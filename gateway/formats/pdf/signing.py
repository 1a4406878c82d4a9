"""Signs PDFs, and tells who signed one. The libraries are slow to import, so that waits for use."""

import warnings
from dataclasses import dataclass, field
from datetime import datetime
from typing import TYPE_CHECKING, Self

if TYPE_CHECKING:
    from gateway.formats.pdf.certificates import Credentials

# pyHanko imports DSA, which we never use. The warning would reach a clerk's terminal.
warnings.filterwarnings("ignore", "DSA is deprecated", module="pyhanko")


@dataclass(frozen=True)
class Signer:
    """A certificate and its loaded key. Threads may share one."""

    subject: str
    valid_from: datetime
    valid_to: datetime
    _credentials: "Credentials" = field(repr=False, compare=False)

    @classmethod
    def from_pkcs12(cls, content: bytes, password: str | None) -> Self:
        """Raises ValueError, in words for a clerk, if the file or the password is wrong."""
        from gateway.formats.pdf import certificates

        credentials = certificates.load(content, password)
        certificate = credentials.certificate
        return cls(
            certificate.subject.rfc4514_string(),
            certificate.not_valid_before_utc,
            certificate.not_valid_after_utc,
            credentials,
        )

    def sign(self, pdf: bytes, *, reason: str, at: datetime) -> bytes:
        """Appends a PAdES signature. Whether the certificate is valid `at` is for the caller."""
        from gateway.formats.pdf import pades

        if at.utcoffset() is None:
            raise ValueError("the time of a signature needs a time zone")
        return pades.sign(pdf, self._credentials, reason, at)


def self_signed(name: str, at: datetime) -> bytes:
    """A PKCS#12 file with no password, for rehearsal. Nobody has reason to trust it."""
    from gateway.formats.pdf import certificates

    return certificates.self_signed(name, at)


def signers_of(pdf: bytes) -> list[str]:
    """The subjects of the intact signatures, oldest first. None is checked for trust."""
    from gateway.formats.pdf import pades

    return pades.intact_subjects(pdf)
