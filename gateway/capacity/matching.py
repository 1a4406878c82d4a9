"""Matches the two sides' schedules under one CAI (allocation rules, 4.6.5 to 4.6.9)."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from gateway.capacity.shares import fitted
from gateway.formats.capacity.cim import Reason

Partners = tuple[str, str]
"""The EICs of the out party and the in party."""
Hourly = Sequence[int]


class Outcome(NamedTuple):
    megawatts: Hourly
    reason: Reason


def match(
    romanian: Mapping[Partners, Hourly],
    serbian: Mapping[Partners, Hourly],
    *,
    allocated: Hourly,
    held: Hourly,
) -> dict[Partners, Outcome]:
    """A schedule stands or falls whole. Of too many, the first to reach Romania stand."""
    nothing = [0] * len(allocated)
    outcomes, matched, free = {}, {}, list(allocated)
    for partners in {**romanian, **serbian}:
        ours, theirs = list(romanian.get(partners, nothing)), list(serbian.get(partners, nothing))
        if ours != theirs:
            both = partners in romanian and partners in serbian
            reason = Reason.QUANTITIES_DIFFER if both else Reason.COUNTERPART_MISSING
            outcomes[partners] = Outcome(nothing, reason)
        elif any(wanted > left for wanted, left in zip(ours, free, strict=True)):
            outcomes[partners] = Outcome(nothing, Reason.CAPACITY_EXCEEDED)
        else:
            free = [left - wanted for wanted, left in zip(ours, free, strict=True)]
            matched[partners] = ours
    return outcomes | within(matched, held)


def within(matched: Mapping[Partners, Hourly], held: Hourly) -> dict[Partners, Outcome]:
    """Cuts matched schedules down to the rights that a curtailment has left."""
    by_hour = [fitted([each[n] for each in matched.values()], mw) for n, mw in enumerate(held)]
    outcomes = {}
    for index, (partners, asked) in enumerate(matched.items()):
        kept = [hour[index] for hour in by_hour]
        outcomes[partners] = Outcome(
            kept, Reason.MATCHED if kept == list(asked) else Reason.CURTAILED
        )
    return outcomes
