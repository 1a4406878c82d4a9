"""Names the periods that payments settle, and derives the payments' references. All pure."""

import hashlib
from datetime import date

from gateway.payments.book import PaymentType

_LETTERS = {
    PaymentType.DEBIT: "D",
    PaymentType.ORDER: "O",
    PaymentType.CALL: "G",
    PaymentType.TRANSFER: "T",
}
_LONGEST_REFERENCE = 35


def of_day(day: date) -> str:
    return day.isoformat()


def of_regularisation(month: date, round_: int) -> str:
    return f"{month:%Y-%m}R{round_}"


def in_words(period: str) -> tuple[str, str]:
    """In Romanian and in English."""
    month, is_regularisation, _ = period.partition("R")
    backwards = ".".join(reversed(month.split("-")))
    if is_regularisation:
        return f"regularizarea lunii {backwards}", f"the regularisation of {month}"
    return f"ziua de livrare {backwards}", f"the delivery day {period}"


def reference(type_: PaymentType, period: str, participant: str, version: int, attempt: int) -> str:
    """The same four give the same reference, also after a restore: D-20261023-P01-1-1."""
    start = f"{_LETTERS[type_]}-{period.replace('-', '')}"
    plain = f"{start}-{participant}-{version}-{attempt}"
    if len(plain) <= _LONGEST_REFERENCE and "_" not in plain:
        return plain
    return f"{start}-{hashlib.sha256(plain.encode()).hexdigest()[:20].upper()}"
