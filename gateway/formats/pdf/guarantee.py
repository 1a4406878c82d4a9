"""The demand for payment under a letter of guarantee (payments procedure, 6.13 to 6.15)."""

from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from gateway.formats.company import Company
from gateway.formats.pdf.typesetting import typeset
from gateway.resources import Resources

TEMPLATE = "guarantee-call.typ"


@dataclass(frozen=True)
class GuaranteeCall:
    """`issuer` is own-bank, other-bank or counter-guarantee, and `reason` is the bank's code.

    `owed_for` is in Romanian and in English, such as "ziua de livrare 23.10.2026".
    """

    reference: str
    issued: date
    value_date: date
    operator: Company
    participant: Company
    guarantee: str
    issuer: str
    guarantee_amount: Decimal
    valid_to: date
    amount: Decimal
    owed_for: tuple[str, str]
    refused_debit: str
    refused_on: date
    reason: str


def guarantee_call(call: GuaranteeCall, resources: Resources) -> bytes:
    """The letter to the operator's bank, not yet signed."""
    return typeset(TEMPLATE, call, resources)
