"""A company as e-Factura wants it named, and what stands in the way."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass

from stdnum.eu.vat import MEMBER_STATES

from gateway.formats import identifiers
from gateway.formats.company import Company
from gateway.formats.invoices import places
from gateway.formats.invoices.ubl import one_line

_VAT_PREFIXES = frozenset({"EL", *map(str.upper, MEMBER_STATES)})


@dataclass(frozen=True)
class Address:
    street: str
    city: str
    postcode: str
    county: str
    country: str


@dataclass(frozen=True)
class TaxIds:
    """Only an id of the EU's VAT system is written as a `vat` id."""

    vat: str | None
    registration: str


def company_problems(company: Company) -> list[str]:
    """What would stop a valid invoice to or from this company, each with its remedy."""
    problems = list(_text_problems(company))
    for part in (address_of, tax_ids_of):
        try:
            part(company)
        except ValueError as error:
            problems.append(str(error))
    return problems


def address_of(company: Company) -> Address:
    country, county, city = places.country_code(company), company.county or "", company.city
    if country == "RO":
        county = places.county_code(company)
        if county == places.BUCHAREST:
            city = places.sector_code(company)
    return Address(*map(one_line, (company.street, city, company.postcode or "", county, country)))


def tax_ids_of(company: Company) -> TaxIds:
    typed, country = one_line(company.tax_id), company.country.strip().upper()
    if not typed:
        raise ValueError("the tax id is empty")
    if country == "RO":
        cui = identifiers.romanian_tax_id(typed).removeprefix("RO")
        return TaxIds(f"RO{cui}" if company.vat_registered else None, cui)
    if company.vat_registered:
        with suppress(ValueError):
            if (vat := identifiers.eu_vat_id(typed))[:2] in _VAT_PREFIXES:
                return TaxIds(vat, vat.removeprefix("RO"))
        if country in _VAT_PREFIXES:
            fix = "check its digits, and start it with the letters of the country that gave it"
            raise ValueError(f"the tax id {typed} is not an EU VAT id; {fix}")
    return TaxIds(None, typed)


def _text_problems(company: Company) -> Iterator[str]:
    required = {"name": company.name, "address": company.street, "city": company.city}
    yield from (f"the {part} is empty" for part, text in required.items() if not one_line(text))
    for part, text, limit in (
        ("name", company.name, 200),
        ("tax id", company.tax_id, 200),
        ("address", company.street, 150),
        ("city", company.city, 50),
        ("county", company.county, 200),
        ("post code", company.postcode, 20),
    ):
        if (length := len(one_line(text or ""))) > limit:
            yield f"the {part} has {length} characters; shorten it to {limit}"
