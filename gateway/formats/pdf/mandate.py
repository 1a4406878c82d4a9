"""The direct debit mandate of annex 1, prefilled for the participant to sign."""

from dataclasses import dataclass

from stdnum.ro import cnp

from gateway.formats.company import Company
from gateway.formats.pdf.typesetting import typeset
from gateway.resources import Resources

TEMPLATE = "mandate-form.typ"


@dataclass(frozen=True)
class MandateForm:
    """`scheme` is B2B or CORE. `mandate` is None until the bank has given it its reference."""

    debtor: Company
    participant: str
    creditor: Company
    creditor_id: str
    scheme: str
    mandate: str | None


def mandate_form(form: MandateForm, resources: Resources) -> bytes:
    """Recurrent, with no amount and no last collection (payments procedure, 6.1)."""
    is_person = cnp.is_valid(form.debtor.tax_id)
    return typeset(TEMPLATE, vars(form) | {"debtor_is_person": is_person}, resources)
