"""The auction's times and terms, and the Allocation Office in whose name it is held."""

from datetime import date, time
from decimal import Decimal
from itertools import pairwise
from typing import Annotated, Literal, Self

from pydantic import AfterValidator, Field, model_validator

from adapters.endpoint import Settings
from gateway.formats import identifiers

Eic = Annotated[str, AfterValidator(identifiers.party_eic)]
PerCent = Annotated[Decimal, Field(ge=0, lt=100)]


class CapacitySettings(Settings):
    session_hours: Literal[4, 6, 8, 12, 24] = Field(4, description="Clock hours in a session.")
    offer_minutes: int = Field(360, description="Before a session starts: its ATC is published.")
    bids_from_minutes: int = Field(240, description="The same: bidding opens.")
    bids_until_minutes: int = Field(180, description="The same: bidding closes.")
    results_minutes: int = Field(150, description="The same: results are due.")
    schedules_minutes: int = Field(90, description="The same: schedules are due (GCT).")
    cut_off_minutes: int = Field(45, ge=0, description="The same: confirmations are due (COT).")
    matching_minutes: int = Field(
        5, ge=0, description="How long before the cut-off schedules are matched and reported on."
    )
    await_offers: bool = Field(True, description="After the first, a missing offer is an alert.")
    most_bids: int = Field(10, ge=1, description="For one participant, session and direction.")
    serbian_tso: Eic = Field(
        "10XCS-SERBIATSO8", description="EMS, whose schedules ours must match."
    )
    registration_required: bool = Field(
        False, description="Whether a bidder needs a `capacity-registration`, beside its market."
    )
    suspension_days: int = Field(
        5, ge=1, description="A suspension ends on this working day after its remedy."
    )
    suspension_notice_by: time = Field(
        time(12), description="When its end must have been announced, in CET on the day before."
    )
    invoice_series: str = Field(
        "CAP", pattern=r"^[A-Z][A-Z0-9]{0,9}$", description="Invoices are like CAP-2026-000001."
    )
    invoices_from: time = Field(
        time(8), description="When invoices go, in Romania on the first day of the next month."
    )
    invoice_days: int = Field(
        3, ge=1, description="Days after the month, in which they are due out."
    )
    payment_days: int = Field(7, ge=1, description="Days to pay, moved on to a working day.")
    rate_days: int = Field(7, ge=1, description="How old BNR's rate for the VAT in lei may be.")
    charge_interest: bool = Field(True, description="Whether late payment is charged for.")
    reference_rates: dict[date, PerCent] = Field(
        default={"2024-08-08": "6.50"},
        validate_default=True,
        description="BNR's reference rate in per cent, from each date on. Staff must keep it up.",
    )
    interest_points: PerCent = Field(
        default=2, validate_default=True, description="What interest adds to that rate."
    )
    year_days: Literal[365, 360] = Field(365, description="The days in a year of interest.")
    exclusion_grace_days: int = Field(
        0, ge=0, description="Working days after the due date, before a debtor is excluded."
    )
    exclusion_months: int = Field(1, ge=1, description="How long that exclusion lasts at most.")
    complaint_days: int = Field(10, ge=1, description="Working days to agree on a complaint.")
    settlement_days: int = Field(30, ge=1, description="Days to settle it before the courts may.")

    @model_validator(mode="after")
    def _in_order(self) -> Self:
        steps = (
            self.offer_minutes,
            self.bids_from_minutes,
            self.bids_until_minutes,
            self.results_minutes,
            self.schedules_minutes,
            self.cut_off_minutes + self.matching_minutes,
        )
        if any(earlier <= later for earlier, later in pairwise(steps)):
            raise ValueError("offer, bids, results, schedules and matching must follow each other")
        return self


class AllocationOffice(Settings):
    name: str = Field(
        "CNTEE TRANSELECTRICA SA", min_length=1, description="On letters and invoices."
    )
    eic: Eic = Field("10XRO-TEL------2", description="The sender of the auction's CIM documents.")
    tax_id: Annotated[str, AfterValidator(identifiers.romanian_tax_id)] = Field(
        "RO13328043", description="The CUI."
    )
    address: str = Field("Bd. Gh. Magheru nr. 33, Sector 1", description="The registered office.")
    city: str = Field("București", description="Its town.")
    county: str = Field("RO-B", description="Its county, by name or code.")
    email: Annotated[str, AfterValidator(identifiers.email)] = Field(
        "contracte.alocare@transelectrica.ro",
        description="Where invoices ask for proof of payment.",
    )
    iban: Annotated[str, AfterValidator(identifiers.iban)] | None = Field(
        None, description="Its euro account. Without one, a rehearsal uses the operator's."
    )
    bic: Annotated[str, AfterValidator(identifiers.bic)] | None = Field(
        None, description="That account's bank."
    )

    @property
    def own_accounts(self) -> list[str]:
        return [self.iban] if self.iban else []
