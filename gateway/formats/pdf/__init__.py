"""The printed documents and their signatures. See docs/pdfs.md."""

from gateway.formats.pdf.compensation import compensation_request
from gateway.formats.pdf.guarantee import GuaranteeCall, guarantee_call
from gateway.formats.pdf.invoices import invoice
from gateway.formats.pdf.mandate import MandateForm, mandate_form
from gateway.formats.pdf.signing import Signer, self_signed, signers_of
from gateway.formats.pdf.specimens import check_templates
from gateway.formats.pdf.summaries import monthly_summary

__all__ = [
    "GuaranteeCall",
    "MandateForm",
    "Signer",
    "check_templates",
    "compensation_request",
    "guarantee_call",
    "invoice",
    "mandate_form",
    "monthly_summary",
    "self_signed",
    "signers_of",
]
