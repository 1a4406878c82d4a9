"""Finds which of our payments a statement's line names, by its reference or in its text."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from decimal import Decimal

from gateway.engine.transaction import Transaction
from gateway.payments import book
from gateway.payments.book import Payment, PaymentType
from gateway.payments.entries import Line

_SHORTEST = 6
"""A shorter reference could stand in a text by chance."""


def recognise(tx: Transaction, lines: Sequence[Line]) -> None:
    """Sets `ours`. A text counts only if it quotes just one payment of the line's amount."""
    lines = [line for line in lines if not line.ours]
    known = book.known(tx, (line.reference for line in lines if line.reference))
    for line in lines:
        if payment := known.get(line.reference or ""):
            line.ours = payment.reference
    lines = [line for line in lines if not line.ours and (line.text or line.reference)]
    alike: dict[Decimal, list[Payment]] = defaultdict(list)
    for payment in book.having(tx, "amount", (abs(line.amount) for line in lines)):
        alike[payment.amount].append(payment)
    searches = {amount: Search(payments) for amount, payments in alike.items()}
    for line in lines:
        found = searches[abs(line.amount)].quoted_in(line) if abs(line.amount) in searches else []
        # A demand under a guarantee names the refused debit too, and so may the bank's payment.
        found = [payment for payment in found if payment.type == PaymentType.CALL] or found
        if len(found) == 1:
            line.ours = found[0].reference


class Search:
    def __init__(self, payments: Sequence[Payment]) -> None:
        keyed = {payment.reference.upper().replace(" ", ""): payment for payment in payments}
        self._payments: Mapping[str, Payment] = keyed
        self._lengths = {len(key) for key in keyed if len(key) >= _SHORTEST}

    def quoted_in(self, line: Line) -> list[Payment]:
        """Banks cut a text into lines anywhere, so it is also read without its spaces."""
        text = f"{line.reference or ''}|{line.text}".upper()
        keys = {*self._keys(text), *self._keys("".join(text.split()))}
        longest = (key for key in keys if not any(key in other for other in keys - {key}))
        return [self._payments[key] for key in sorted(longest)]

    def _keys(self, text: str) -> Iterator[str]:
        for length in self._lengths:
            for start in range(len(text) - length + 1):
                end = start + length
                if text[start:end] in self._payments and not any(
                    cut and text[cut - 1 : cut + 1].isdigit() and cut < len(text)
                    for cut in (start, end)
                ):
                    yield text[start:end]
