"""The printed documents and their signatures. See docs/pdfs.md."""

from gateway.formats.pdf.guarantee import GuaranteeCall, guarantee_call
from gateway.formats.pdf.mandate import MandateForm, mandate_form
from gateway.formats.pdf.signing import Signer, self_signed, signers_of
from gateway.formats.pdf.specimens import check_templates

__all__ = [
    "GuaranteeCall",
    "MandateForm",
    "Signer",
    "check_templates",
    "guarantee_call",
    "mandate_form",
    "self_signed",
    "signers_of",
]
