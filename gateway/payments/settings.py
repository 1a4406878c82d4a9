"""What the bank expects of our files, and what we expect of the bank."""

from datetime import time
from typing import Literal

from pydantic import Field

from adapters.endpoint import Settings


class BankSettings(Settings):
    destination: str = Field(
        "bank", description="Which destination is the bank. A bank file's other routes are copies."
    )
    debit_version: Literal["pain.008.001.08", "pain.008.001.02"] = Field(
        "pain.008.001.08", description="The format of direct debits."
    )
    order_version: Literal["pain.001.001.09", "pain.001.001.03"] = Field(
        "pain.001.001.09", description="The format of payment orders."
    )
    service_level: str = Field("SEPA", max_length=35, description="`SvcLvl`. Empty leaves it out.")
    charge_bearer: Literal["SLEV", "SHAR", "DEBT", "CRED", ""] = Field(
        "SLEV", description="`ChrgBr`. Empty leaves it out."
    )
    sequence_type: Literal["RCUR", "FRST", "OOFF", "FNAL"] = Field(
        "RCUR", description="`SeqTp` of direct debits."
    )
    answer_minutes: int = Field(
        60, ge=0, description="How long the bank may stay silent on a file. 0 awaits no answer."
    )
    statement_by: time = Field(
        time(10), description="When a day's statement is due on the next banking day, in Romania."
    )
    account_names: tuple[str, ...] = Field(
        (), description="What an MT940 calls the operator's account, if not by its IBAN."
    )
