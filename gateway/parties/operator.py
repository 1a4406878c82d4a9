"""Who we are to the bank and the TSO."""

from typing import Annotated

from pydantic import AfterValidator, Field

from adapters.endpoint import Settings
from gateway.formats import identifiers
from gateway.formats.company import Company

PLACEHOLDER_EIC = "99XOPERATOR----R"


class Operator(Settings):
    name: str = Field(
        "OPERATORUL PIETEI DE ENERGIE ELECTRICA SI DE GAZE NATURALE OPCOM SA",
        min_length=1,
        description="The name in bank files and mail.",
    )
    short_name: str = Field("OPCOM S.A.", min_length=1, description="The heading of daily notes.")
    tax_id: Annotated[str, AfterValidator(identifiers.romanian_tax_id)] = Field(
        "RO13278352", description="The CUI."
    )
    creditor_id: Annotated[str, AfterValidator(identifiers.creditor_id)] = Field(
        "RO62ZZZ0013278352", description="The SEPA creditor identifier."
    )
    iban: Annotated[str, AfterValidator(identifiers.iban)] = Field(
        "RO59RNCB0074029217370032", description="The account that collects debits and pays orders."
    )
    bic: Annotated[str, AfterValidator(identifiers.bic)] = Field(
        "RNCBROBU", description="That account's bank."
    )
    address: str = Field(
        "B-dul Hristo Botev nr. 16-18, Sector 3, București", description="The registered office."
    )
    city: str = Field("București", description="Its town, for invoices and forms.")
    county: str = Field("RO-B", description="Its county, by name or code.")
    postcode: str = Field("030236", description="Its post code.")
    eic: Annotated[str, AfterValidator(identifiers.party_eic)] = Field(
        PLACEHOLDER_EIC,
        description="The sender of schedules. A live site must replace the default.",
    )

    @property
    def company(self) -> Company:
        street = self.address.removesuffix(self.city).rstrip(", ") or self.address
        place = street, self.city, self.county, "RO"
        return Company(self.name, self.tax_id, True, *place, self.iban, self.bic, self.postcode)
