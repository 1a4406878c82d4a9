"""Reads the master data: balance responsible parties and participants."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from datetime import date

from gateway.formats import identifiers
from gateway.formats.company import Company
from gateway.formats.problems import Problem
from gateway.formats.reading import Reader
from gateway.formats.tables import (
    Column,
    Day,
    Id,
    Keyword,
    Keywords,
    Table,
    TableKind,
    Text,
    YesOrNo,
    one_value,
    together,
    unique,
)

_TAX_ID_CHECKS: dict[str, Callable[[str], str]] = {
    "dealer": identifiers.romanian_tax_id,
    "payer": identifiers.romanian_tax_id,
    "unregistered": identifiers.romanian_tax_id,
    "eu": identifiers.eu_vat_id,
    "non-eu": str,
}


@dataclass(frozen=True)
class BalanceResponsibleParty:
    """A BRP from a Romanian date on; since always if `valid_from` is None."""

    code: str
    valid_from: date | None
    name: str
    eic: str
    email: str
    place: str = field(default="", compare=False)


@dataclass(frozen=True)
class Participant:
    """A participant's whole state from a Romanian date on."""

    code: str
    valid_from: date
    name: str
    eic: str
    brp: str
    email: str
    vat_status: str
    tax_id: str
    address: str
    city: str
    county: str | None
    country: str
    iban: str
    bic: str
    payout_iban: str | None
    payout_bic: str | None
    mandate: str | None
    mandate_date: date | None
    scheme: str | None
    regularisation: str
    markets: tuple[str, ...]
    may_buy: bool
    mail_notes: bool = False
    place: str = field(default="", compare=False)

    @property
    def company(self) -> Company:
        is_registered = self.vat_status in ("dealer", "payer", "eu")
        place = self.address, self.city, self.county, self.country
        return Company(self.name, self.tax_id, is_registered, *place, self.iban, self.bic)


def _tax_id_fits_vat_status(table: Table) -> Iterator[Problem]:
    for place, vat_status, tax_id in table.rows("vat_status", "tax_id"):
        try:
            _TAX_ID_CHECKS[vat_status](tax_id)
        except ValueError as error:
            yield Problem(str(error), f"{place}, tax_id")


def _participants(table: Table) -> tuple[Participant, ...]:
    return tuple(
        replace(
            row,
            tax_id=_TAX_ID_CHECKS[row.vat_status](row.tax_id),
            scheme=row.scheme or ("B2B" if row.mandate else None),
        )
        for row in table.records(Participant)
    )


BRP_TABLE = TableKind(
    "brps",
    columns=(
        Column("brp", Id(identifiers.party_code)),
        Column("valid_from", Day(first_year=1900), default=None),
        Column("name", Text()),
        Column("eic", Id(identifiers.party_eic)),
        Column("email", Id(identifiers.email)),
    ),
    rules=(unique("brp", per=["valid_from"]), one_value("brp", per=["eic"])),
    build=lambda table: table.records(BalanceResponsibleParty),
    figures=lambda rows: {"brps": str(len({row.code for row in rows}))},
)

PARTICIPANT_TABLE = TableKind(
    "participants",
    columns=(
        Column("participant", Id(identifiers.party_code)),
        Column("valid_from", Day(first_year=1900)),
        Column("name", Text()),
        Column("eic", Id(identifiers.party_eic)),
        Column("brp", Id(identifiers.party_code)),
        Column("email", Id(identifiers.email)),
        Column("vat_status", Keyword(*_TAX_ID_CHECKS)),
        Column("tax_id", Id(spaced=True)),
        Column("address", Text()),
        Column("city", Text()),
        Column("county", Text(), default=None),
        Column("country", Id(identifiers.country)),
        Column("iban", Id(identifiers.iban, spaced=True)),
        Column("bic", Id(identifiers.bic, spaced=True)),
        Column("payout_iban", Id(identifiers.iban, spaced=True), default=None),
        Column("payout_bic", Id(identifiers.bic, spaced=True), default=None),
        Column("mandate", Id(identifiers.mandate_id), default=None),
        Column("mandate_date", Day(first_year=1900), default=None),
        Column("scheme", Keyword("B2B", "CORE"), default=None),
        Column("regularisation", Keyword("debit", "orders", "compensation"), "compensation"),
        Column("markets", Keywords("day-ahead", "intraday", "capacity"), ("day-ahead", "intraday")),
        Column("may_buy", YesOrNo(), default=True),
        Column("mail_notes", YesOrNo(), default=False),
    ),
    rules=(
        unique("participant", per=["valid_from"]),
        _tax_id_fits_vat_status,
        together("mandate", needs="mandate_date"),
        together("mandate_date", needs="mandate"),
        together("payout_bic", needs="payout_iban"),
    ),
    build=_participants,
    figures=lambda rows: {"participants": str(len({row.code for row in rows}))},
)

BRPS: Reader[tuple[BalanceResponsibleParty, ...]] = BRP_TABLE.reader()
PARTICIPANTS: Reader[tuple[Participant, ...]] = PARTICIPANT_TABLE.reader()
