"""What a payment file holds, and the choices that differ from bank to bank."""

import datetime as dt
from dataclasses import dataclass, field
from decimal import Decimal

DEBIT_VERSIONS = ("pain.008.001.08", "pain.008.001.02")
ORDER_VERSIONS = ("pain.001.001.09", "pain.001.001.03")


@dataclass(frozen=True)
class Account:
    name: str
    iban: str
    bic: str | None


@dataclass(frozen=True)
class Mandate:
    """A debtor's consent to be debited. `scheme` is CORE or B2B."""

    id: str
    signed: dt.date
    scheme: str


@dataclass(frozen=True)
class Transaction:
    """One payment, which a mandate makes a debit. `place` is where its problems are reported."""

    reference: str
    amount: Decimal
    currency: str
    date: dt.date
    details: str
    counterparty: Account
    mandate: Mandate | None = None
    place: str = ""
    batch: str = field(default="", compare=False)
    """In a file as read: its PmtInfId."""
    own_account: str = field(default="", compare=False)
    """In a file as read: the IBAN on the initiator's side."""


@dataclass(frozen=True)
class BankProfile:
    """How one bank wants its files. None leaves the element out."""

    debit_version: str = "pain.008.001.08"
    order_version: str = "pain.001.001.09"
    service_level: str | None = "SEPA"
    charge_bearer: str | None = "SLEV"
    sequence_type: str = "RCUR"

    def __post_init__(self) -> None:
        for version, written in (
            (self.debit_version, DEBIT_VERSIONS),
            (self.order_version, ORDER_VERSIONS),
        ):
            if version not in written:
                raise ValueError(f"the gateway writes {' or '.join(written)}, not {version}")


@dataclass(frozen=True)
class Initiation:
    """A payment file as read. `own_accounts` are the IBANs on its initiator's side."""

    message_id: str
    version: str
    transactions: tuple[Transaction, ...]
    own_accounts: tuple[str, ...]
    fingerprint: str
