"""A company as it stands on an invoice, a form or a letter."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Company:
    """`county` is as it was typed: a name, or a code like RO-CJ."""

    name: str
    tax_id: str
    vat_registered: bool
    street: str
    city: str
    county: str | None
    country: str
    iban: str
    bic: str | None
    postcode: str | None = None
