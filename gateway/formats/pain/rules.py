"""What a bank asks of a payment beyond the schema. Each check raises ValueError with why."""

from collections.abc import Callable
from decimal import Decimal
from typing import TypeVar

from gateway.formats import identifiers
from gateway.formats.problems import Problem

T = TypeVar("T")
Checked = TypeVar("Checked")


def amount(value: Decimal) -> Decimal:
    """The same amount with exactly two decimals. It is never rounded."""
    if not value.is_finite() or value <= 0:
        raise ValueError(f"the amount {value:f} is not above zero")
    written = Decimal(f"{value:.2f}")
    if written != value:
        raise ValueError(f"the amount {value:f} has more than two decimals")
    return written


def scheme(code: str) -> str:
    if code not in ("CORE", "B2B"):
        raise ValueError(f"the scheme {code} is neither CORE nor B2B")
    return code


def reference(text: str) -> str:
    # A bank may trim the id, and its answer would then match no payment.
    if text != text.strip():
        raise ValueError(f"{text!r} starts or ends with a blank, which an id may not")
    return identifiers.payment_reference(text)


class Findings:
    """Gathers the problems of one file, so that all of them are reported at once."""

    def __init__(self) -> None:
        self.problems: list[Problem] = []
        self._first_use: dict[str, str] = {}

    def add(self, cause: str, place: str) -> None:
        self.problems.append(Problem(cause, place))

    def check(self, rule: Callable[[T], Checked], value: T, place: str) -> Checked | None:
        try:
            return rule(value)
        except ValueError as error:
            self.add(str(error), place)
            return None

    def claim(self, text: str, place: str) -> None:
        """Checks an EndToEndId, and that the file has not used it yet in any letter case."""
        if self.check(reference, text, place) is None:
            return
        key = text.upper()
        if key in self._first_use:
            self.add(f"the reference {text} is already used ({self._first_use[key]})", place)
        else:
            self._first_use[key] = place
