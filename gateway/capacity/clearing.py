"""Clears one hour in one direction (allocation rules, 4.4.5 to 4.4.8)."""

from collections.abc import Sequence
from decimal import Decimal
from typing import NamedTuple

FREE = Decimal("0.00")


class Ask(NamedTuple):
    megawatts: int
    price: Decimal


class Clearing(NamedTuple):
    awards: list[int]
    """The MW that each ask wins, in the order given."""
    price: Decimal


def clear(atc: int, asks: Sequence[Ask]) -> Clearing:
    """`asks` are in order of arrival, which the stable sort keeps among equal prices."""
    awards, left = [0] * len(asks), atc
    for index in sorted(range(len(asks)), key=lambda index: -asks[index].price):
        awards[index] = min(asks[index].megawatts, left)
        left -= awards[index]
    if sum(ask.megawatts for ask in asks) <= atc:
        return Clearing(awards, FREE)
    accepted = (ask.price for ask, award in zip(asks, awards, strict=True) if award)
    return Clearing(awards, min(accepted, default=FREE))
