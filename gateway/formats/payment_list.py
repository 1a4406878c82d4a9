"""Reads a payment list: direct debits and payment orders that people or other systems ask for."""

import datetime
import hashlib
import unicodedata
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from itertools import filterfalse

from gateway.formats import identifiers, xml
from gateway.formats.problems import Problem
from gateway.formats.reading import Reader
from gateway.formats.tables import (
    Column,
    Day,
    Id,
    Keyword,
    Money,
    Table,
    TableKind,
    Text,
    XmlForm,
    together,
    unique,
)


@dataclass(frozen=True)
class ListedPayment:
    """Bank details that the row leaves out are the participant's."""

    reference: str
    type: str
    amount: Decimal
    currency: str
    date: datetime.date
    details: str
    participant: str | None = None
    name: str | None = None
    iban: str | None = None
    bic: str | None = None
    mandate: str | None = None
    mandate_date: datetime.date | None = None
    scheme: str | None = None
    place: str = field(default="", compare=False)

    def fingerprint(self) -> str:
        """SHA-256 of the values with tabs between. Stores keep it, so it must never change."""
        payment = self.reference, self.type, f"{self.amount:.2f}", self.currency, self.date
        party = self.participant, self.name, self.iban, self.bic
        mandate = self.mandate, self.mandate_date, self.scheme
        line = "\t".join([str(value or "") for value in (*payment, self.details, *party, *mandate)])
        if not line.isascii():
            # Without accents, which the bank never sees: Windows-1250 turns each ț into ţ.
            line = "".join(filterfalse(unicodedata.combining, unicodedata.normalize("NFD", line)))
        return hashlib.sha256(line.encode()).hexdigest()


def _somebody_is_named(table: Table) -> Iterator[Problem]:
    for column in ("name", "iban"):
        for place, participant, value in table.rows("participant", column):
            if participant is None and value is None:
                cause = "it is empty, but a row without a participant needs it"
                yield Problem(cause, f"{place}, {column}")


def _debit_has_its_mandate(table: Table) -> Iterator[Problem]:
    """A mandate covers one account, so the participant's cannot serve for the row's own."""
    for column in ("mandate", "mandate_date", "scheme"):
        for place, type_, iban, value in table.rows("type", "iban", column):
            if type_ == "debit" and iban and value is None:
                cause = "it is empty, but a debit with an iban of its own needs it"
                yield Problem(cause, f"{place}, {column}")
    for place, type_, iban, mandate, signed in table.rows(
        "type", "iban", "mandate", "mandate_date"
    ):
        if type_ == "debit" and not iban and (mandate is None) != (signed is None):
            empty = "mandate_date" if mandate else "mandate"
            yield Problem("mandate and mandate_date come together", f"{place}, {empty}")


def _totals(payments: Sequence[ListedPayment]) -> dict[str, str]:
    totals: dict[str, Decimal] = defaultdict(Decimal)
    for payment in payments:
        totals[f"{payment.type}s_{payment.currency.lower()}"] += payment.amount
    return {name: str(total) for name, total in sorted(totals.items())}


PAYMENT_TABLE = TableKind(
    "payment-list",
    columns=(
        Column("reference", Id(identifiers.payment_reference)),
        Column("type", Keyword("debit", "order")),
        Column("amount", Money()),
        Column("currency", Id(identifiers.currency)),
        Column("date", Day()),
        Column("details", Text()),
        Column("participant", Id(identifiers.party_code), default=None),
        Column("name", Text(), default=None),
        Column("iban", Id(identifiers.iban, spaced=True), default=None),
        Column("bic", Id(identifiers.bic, spaced=True), default=None),
        Column("mandate", Id(identifiers.mandate_id), default=None),
        Column("mandate_date", Day(first_year=1900), default=None),
        Column("scheme", Keyword("B2B", "CORE"), default=None),
    ),
    rules=(
        unique("reference", key=str.upper),
        _somebody_is_named,
        _debit_has_its_mandate,
        together("bic", needs="iban"),
    ),
    build=lambda table: table.records(ListedPayment),
    figures=_totals,
    xml_form=XmlForm("PaymentList", "Payment", xml.Schema.shipped("payment-list.xsd")),
)

PAYMENT_LIST: Reader[tuple[ListedPayment, ...]] = PAYMENT_TABLE.reader()
