"""What is still to be settled for one participant and period. All pure.

Amounts are above zero for money into the operator's account.
"""

from collections.abc import Iterable, Sequence
from decimal import Decimal
from typing import NamedTuple

from gateway.payments.book import FAILED, LIVE, ZERO, Payment, PaymentState, PaymentType


class Position(NamedTuple):
    to_issue: Decimal
    """The debit, or below zero the order, that is still needed."""
    held_back: dict[int, Decimal]
    """For each open setback, by payment: what is left to a transfer, a call or a person."""


def uncovered(net: Decimal, payments: Iterable[Payment]) -> Decimal:
    """The note's net, less the payments that were sent and not refused or returned (6.16)."""
    return -net - sum(map(_pledged, payments), ZERO)


def position(net: Decimal, payments: Sequence[Payment], failed: Iterable[Payment]) -> Position:
    left, held_back = uncovered(net, payments), {}
    for payment in failed:
        recovered = sum((_pledged(p) for p in payments if p.follows == payment.id), ZERO)
        open_ = payment.expected - recovered if payment.state in FAILED else ZERO
        owed = min(open_, left, key=abs)
        is_owed = open_ * payment.expected > 0 and left * payment.expected > 0
        held_back[payment.id] = owed if is_owed else ZERO
        left -= held_back[payment.id]
    return Position(left, held_back)


def moved(payment: Payment) -> Decimal:
    """Above zero for money in. An order counts once issued, and money in once booked (6.19.1)."""
    return payment.flow if payment.type == PaymentType.ORDER else payment.settled


def is_open_call(payment: Payment) -> bool:
    return payment.type == PaymentType.CALL and payment.state in (PaymentState.WAITING, *LIVE)


def is_planned(payment: Payment) -> bool:
    """It has not left, and gives way to whatever the position turns out to need."""
    return payment.state == PaymentState.WAITING and payment.type != PaymentType.CALL


def _pledged(payment: Payment) -> Decimal:
    return payment.expected if is_open_call(payment) else payment.flow
