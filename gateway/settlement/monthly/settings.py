"""The terms of month end and of disputes, and the accounts that the journal names."""

from typing import Literal

from pydantic import Field

from adapters.endpoint import Settings

WEEKDAYS = "monday", "tuesday", "wednesday", "thursday", "friday"


class MonthSettings(Settings):
    invoice_series: str = Field(
        "PI", pattern=r"^[A-Z][A-Z0-9]{0,9}$", description="What invoice numbers start with."
    )
    first_invoice: int = Field(1, ge=1, description="The first number of a new series.")
    invoice_days: int = Field(
        3, ge=1, description="Banking days after the month, for our invoices and theirs."
    )
    originals_by: int = Field(
        10, ge=1, le=28, description="The day of the next month, for their originals."
    )
    debit_after: int = Field(
        15, ge=0, le=28, description="Regularisation debits go after this day of the next month."
    )
    debit_weekday: Literal["monday", "tuesday", "wednesday", "thursday", "friday"] = Field(
        "wednesday", description="They go on the first such day."
    )
    answer_days: int = Field(5, ge=1, description="Days to confirm a compensation request.")
    dispute_days: int = Field(2, ge=0, description="Banking days to raise a dispute.")
    check_days: int = Field(2, ge=1, description="Banking days for us to check one.")
    correct_days: int = Field(3, ge=1, description="Banking days for us to correct.")


class JournalSettings(Settings):
    receivable: str = Field("4111", description="What participants owe us.")
    payable: str = Field("401", description="What we owe them.")
    bank: str = Field("5121", description="The operator's account.")
    deposits: str = Field("167", description="Cash deposits that we hold.")
    energy_sold: str = Field("707", description="Income from energy.")
    service_sold: str = Field("704", description="Income from taking energy at negative prices.")
    energy_bought: str = Field("607", description="The cost of energy.")
    service_bought: str = Field("628", description="The cost of participants' services.")
    vat_collected: str = Field("4427", description="VAT on our invoices.")
    vat_deductible: str = Field("4426", description="VAT on theirs.")
    rounding: str = Field("7588", description="What rounding VAT by trade adds or takes.")
