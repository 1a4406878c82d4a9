"""Cuts capacity pro rata, in whole MW (allocation rules, annex 3)."""

from collections.abc import Sequence


def curtailed(intraday: Sequence[int], *, earlier_terms: int, remaining: int) -> list[int]:
    """What each holder keeps, if the long-term and daily schedules lose the same share."""
    total = earlier_terms + sum(intraday)
    return [held * remaining // total if remaining < total else held for held in intraday]


def fitted(parts: Sequence[int], limit: int) -> list[int]:
    """One holder's schedules within its `limit`. Odd MW go to the largest remainders."""
    total = sum(parts)
    if total <= limit:
        return list(parts)
    kept = [part * limit // total for part in parts]
    by_remainder = sorted(range(len(parts)), key=lambda index: -(parts[index] * limit % total))
    for index in by_remainder[: limit - sum(kept)]:
        kept[index] += 1
    return kept
