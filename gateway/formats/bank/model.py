"""What a bank tells us: statuses of the files that we sent, returns, and the account's entries."""

from dataclasses import dataclass
from datetime import date, datetime
from decimal import Decimal


@dataclass(frozen=True)
class Status:
    """`code` is the bank's own, like RJCT. `reason` is a code too, like AM04."""

    code: str
    reason: str | None = None
    text: str = ""


@dataclass(frozen=True)
class PaymentStatus:
    reference: str | None
    status: Status | None
    place: str = ""


@dataclass(frozen=True)
class BatchStatus:
    id: str | None
    status: Status | None
    payments: tuple[PaymentStatus, ...] = ()


@dataclass(frozen=True)
class StatusReport:
    """A pain.002. `file` is the MsgId that it answers. Each level holds only its own status."""

    id: str
    created: datetime | None
    file: str | None
    status: Status | None
    batches: tuple[BatchStatus, ...]
    fingerprint: str


@dataclass(frozen=True)
class Return:
    """One payment of a pacs.004. `amount` is the original's, else the returned one."""

    reference: str | None
    mandate: str | None
    amount: Decimal | None
    currency: str | None
    reason: str | None
    text: str = ""
    place: str = ""


@dataclass(frozen=True)
class Returns:
    id: str
    created: datetime | None
    payments: tuple[Return, ...]
    fingerprint: str


@dataclass(frozen=True)
class Detail:
    """One payment within an entry. `name` and `iban` are the other party's.

    `amount` is unsigned. It is None unless the file gives it in the entry's currency, or the
    detail is the entry's only one. `opposite` marks a payment that the file says runs against its
    entry's direction, as in a netted batch.
    """

    amount: Decimal | None = None
    reference: str | None = None
    mandate: str | None = None
    batch: str | None = None
    name: str | None = None
    iban: str | None = None
    text: str = ""
    is_return: bool = False
    reason: str | None = None
    opposite: bool = False


@dataclass(frozen=True)
class Entry:
    """`amount` is above zero for money in. `day` is the booking date, else the nearest to one.

    `batch` is a PmtInfId, and `file` a MsgId, that the entry as a whole names.
    """

    amount: Decimal
    currency: str
    booked: bool
    day: date
    time: datetime | None = None
    bank_reference: str | None = None
    reversal: bool = False
    batch: str | None = None
    file: str | None = None
    text: str = ""
    details: tuple[Detail, ...] = ()
    place: str = ""


@dataclass(frozen=True)
class Balance:
    """A booked balance, below zero when overdrawn."""

    amount: Decimal
    currency: str
    day: date
    time: datetime | None = None


@dataclass(frozen=True)
class Statement:
    """One account's part of a camt.052, camt.053, camt.054 or MT940, or one page of it.

    `closing` is CLBD or :62F:. `interim` is the latest ITBD, or :62M:. `opening` is OPBD, PRCD,
    :60F: or :60M:. `fingerprint` covers the account, balances and entries, and not when or how
    the file was made.
    """

    id: str
    account: str
    currency: str | None
    entries: tuple[Entry, ...]
    fingerprint: str
    number: int | None = None
    page: int = 1
    last_page: bool = True
    created: datetime | None = None
    start: datetime | None = None
    end: datetime | None = None
    opening: Balance | None = None
    closing: Balance | None = None
    interim: Balance | None = None
    place: str = ""
