"""Invented documents, with which a site's own templates are tried before they are needed."""

from collections.abc import Callable
from datetime import date
from decimal import Decimal
from functools import partial

from gateway.errors import SettingsError
from gateway.formats.company import Company
from gateway.formats.pdf import guarantee, mandate
from gateway.formats.pdf.typesetting import own_templates
from gateway.resources import BadResource, Resources

OPERATOR = Company(
    name="Bursa de Probă SA",
    tax_id="RO99000010",
    vat_registered=True,
    street="Bulevardul Mostrei 16",
    city="București, Sector 3",
    county=None,
    country="RO",
    iban="RO49AAAA1B31007593840000",
    bic="AAAAROBU",
    postcode="030000",
)
PARTICIPANT = Company(
    name="Țesătoria Șantier & Fiii SRL",
    tax_id="RO99000026",
    vat_registered=True,
    street="Strada Întâi 2",
    city="Cluj-Napoca",
    county="Cluj",
    country="RO",
    iban="RO11AAAA0000000000000002",
    bic=None,
)
MANDATE = mandate.MandateForm(PARTICIPANT, "P02", OPERATOR, "RO92ZZZ99000010", "B2B", None)
CALL = guarantee.GuaranteeCall(
    reference="SGB-20261028-P02",
    issued=date(2026, 10, 28),
    value_date=date(2026, 10, 29),
    operator=OPERATOR,
    participant=PARTICIPANT,
    guarantee="LG 417/2026",
    issuer="own-bank",
    guarantee_amount=Decimal("500000.00"),
    valid_to=date(2027, 3, 31),
    amount=Decimal("12084.70"),
    owed_for=("ziua de livrare 23.10.2026", "delivery day 23.10.2026"),
    refused_debit="IDD-20261023-P02",
    refused_on=date(2026, 10, 27),
    reason="AM04",
)

_TRIALS: dict[str, Callable[[Resources], bytes]] = {
    mandate.TEMPLATE: partial(mandate.mandate_form, MANDATE),
    guarantee.TEMPLATE: partial(guarantee.guarantee_call, CALL),
}


def check_templates(resources: Resources) -> None:
    """Raises SettingsError if a document cannot be printed with the site's own templates."""
    own = own_templates(resources).keys()
    # Any other file, such as the layout, may be imported by every document.
    affected = own if own <= _TRIALS.keys() else _TRIALS.keys()
    try:
        for template in sorted(affected):
            _TRIALS[template](resources)
    except BadResource as error:
        raise SettingsError(str(error)) from None
