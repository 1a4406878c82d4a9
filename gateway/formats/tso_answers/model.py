"""What an answer of the TSO says, whichever of the three kinds it is."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import datetime
from decimal import Decimal


@dataclass(frozen=True)
class Reference:
    """A document that is answered. In an anomaly report it may be the counterparty's."""

    id: str
    version: int | None


@dataclass(frozen=True)
class Answer:
    """`positive` means received whole for an acknowledgement, else accepted unchanged.

    `findings` are sentences for staff. `confirmed` holds MW by the sender's series id and the
    UTC start of each quarter-hour; it leaves out imposed series and what the report does not give.
    """

    kind: str
    id: str
    references: tuple[Reference, ...]
    positive: bool
    final: bool
    findings: tuple[str, ...]
    confirmed: Mapping[str, Mapping[datetime, Decimal]]
    fingerprint: str
