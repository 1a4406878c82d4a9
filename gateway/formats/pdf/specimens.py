"""Invented documents, with which a site's own templates are tried before they are needed."""

from collections.abc import Callable
from datetime import date
from decimal import Decimal
from functools import partial

from gateway.errors import SettingsError
from gateway.formats.company import Company
from gateway.formats.invoices.model import Invoice, Line, Treatment
from gateway.formats.month import Billed, CompensationRequest, Summary, SummaryDay
from gateway.formats.notes import Sum, Turnover
from gateway.formats.pdf import compensation, guarantee, invoices, mandate, summaries
from gateway.formats.pdf.typesetting import own_templates
from gateway.resources import BadResource, Resources

OPERATOR = Company(
    name="Bursa de Probă SA",
    tax_id="RO99000018",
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
MANDATE = mandate.MandateForm(PARTICIPANT, "P02", OPERATOR, "RO70ZZZ99000018", "B2B", None)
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
INVOICE = Invoice(
    number="PI-2026-000041",
    issued=date(2026, 10, 31),
    is_credit_note=False,
    seller=OPERATOR,
    buyer=PARTICIPANT,
    period=(date(2026, 10, 1), date(2026, 10, 31)),
    lines=(
        Line(
            romanian="Energie electrică",
            english="Electricity",
            quantity=Decimal("4.000"),
            net=Decimal("2400.00"),
            treatment=Treatment.STANDARD,
            rate=Decimal(21),
        ),
    ),
    payable=Decimal("2904.00"),
    terms_romanian="Se achită prin debitări zilnice și regularizare.",
    terms_english="Settled by daily debits and regularisation.",
)
SUMMARY = Summary(
    operator=OPERATOR.name,
    participant="P02",
    name=PARTICIPANT.name,
    month=date(2026, 10, 1),
    version=1,
    issued=date(2026, 11, 2),
    days=(
        SummaryDay(
            day=date(2026, 10, 5),
            turnover=Turnover(
                sales=Sum(Decimal("10.000"), Decimal("5000.00")),
                purchases=Sum(Decimal("-4.000"), Decimal("-2400.00"), Decimal("-504.00")),
            ),
            paid_out=Decimal("2096.00"),
            collected=Decimal("0.00"),
            collected_on=(),
            paid_out_on=(date(2026, 10, 7),),
        ),
        SummaryDay(
            day=date(2026, 10, 6),
            turnover=Turnover(
                its_service=Sum(Decimal("-1.000"), Decimal("30.00"), Decimal("6.30")),
                our_service=Sum(Decimal("2.000"), Decimal("-100.00"), Decimal("-21.00")),
            ),
            paid_out=Decimal("0.00"),
            collected=Decimal("84.70"),
            collected_on=(date(2026, 10, 8),),
            paid_out_on=(),
        ),
    ),
    vr1=Decimal("2940.30"),
    vr2=Decimal("2940.30"),
    sold_in_romanian_hours=Sum(Decimal("12.000"), Decimal("4900.00")),
    bought_in_romanian_hours=Sum(Decimal("-5.000"), Decimal("-2370.00")),
)
REQUEST = CompensationRequest(
    number="SC-2026-10-P02",
    issued=date(2026, 11, 5),
    month=date(2026, 10, 1),
    operator=OPERATOR,
    participant=PARTICIPANT,
    their_energy=Billed((("TSF 118", INVOICE.issued),), Decimal("5000.00"), Decimal("2096.00")),
    their_service=Billed((), Decimal("36.30"), Decimal("0.00")),
    our_energy=Billed(((INVOICE.number, INVOICE.issued),), Decimal("2904.00"), Decimal("0.00")),
    our_service=Billed((("PI-2026-000042", INVOICE.issued),), Decimal("121.00"), Decimal("84.70")),
    amount=Decimal("2940.30"),
    answer_days=5,
)

_TRIALS: dict[str, Callable[[Resources], bytes]] = {
    mandate.TEMPLATE: partial(mandate.mandate_form, MANDATE),
    guarantee.TEMPLATE: partial(guarantee.guarantee_call, CALL),
    invoices.TEMPLATE: partial(invoices.invoice, INVOICE),
    summaries.TEMPLATE: partial(summaries.monthly_summary, SUMMARY),
    compensation.TEMPLATE: partial(compensation.compensation_request, REQUEST),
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
