"""Which payments an unmatched entry may belong to. Only a person decides."""

from collections import defaultdict
from collections.abc import Sequence
from datetime import timedelta
from typing import NamedTuple

from gateway.engine.transaction import Transaction
from gateway.payments import book, matching
from gateway.payments.book import Payment, PaymentType, payments
from gateway.payments.entries import Line
from gateway.payments.quoting import Search

_LOOK_BACK = timedelta(days=62)
_MOST = 3


class Suggestion(NamedTuple):
    payments: Sequence[Payment]
    why: str

    def __str__(self) -> str:
        first, *others = self.payments
        what = f"--file {first.file}" if others else first.reference
        return f"{what} ({self.why})"


def suggest(tx: Transaction, lines: Sequence[Line]) -> dict[int, list[Suggestion]]:
    """By line, the likeliest first."""
    if not lines:
        return {}
    recent = payments.c.date >= min(line.day for line in lines) - _LOOK_BACK
    live = book.load(tx, payments.c.state.in_(book.LIVE), ~payments.c.elsewhere)
    failed = book.load(tx, payments.c.state.in_(book.FAILED), recent, payments.c.file.is_not(None))
    waiting = book.load(tx, payments.c.state == book.PaymentState.WAITING)
    owed_to_us = PaymentType.DEBIT, PaymentType.TRANSFER
    candidates = live + [payment for payment in (*failed, *waiting) if payment.type in owed_to_us]
    search, named = Search(candidates), book.known(tx, (ln.ours for ln in lines if ln.ours))
    alike: dict[object, list[Payment]] = defaultdict(list)
    for payment in candidates:
        alike[payment.expected].append(payment)
        alike[payment.iban, payment.expected > 0].append(payment)
    files: dict[int | None, list[Payment]] = defaultdict(list)
    for payment in live:
        files[payment.file].append(payment)
    totals = defaultdict(list)
    for file, held in files.items():
        if file and held[1:]:
            totals[matching.total(held, held[0].currency)].append(Suggestion(held, "its total"))

    def for_line(line: Line) -> list[Suggestion]:
        reasons: dict[str, tuple[Payment, list[str]]] = {}
        for why, found in (
            ("its reference", [named[line.ours]] if line.ours else search.quoted_in(line)),
            ("its amount", alike.get(line.amount, [])[:100]),
            ("its account", alike.get((line.iban, line.amount > 0), [])[:100]),
        ):
            for payment in found:
                reasons.setdefault(payment.reference, (payment, []))[1].append(why)
        best = sorted(reasons.values(), key=lambda r: ("its reference" not in r[1], -len(r[1])))
        return totals[line.amount][:_MOST] + [
            Suggestion([p], f"{p.state}, {p.amount}: {' and '.join(why)}")
            for p, why in best[:_MOST]
        ]

    return {line.id: for_line(line) for line in lines}
