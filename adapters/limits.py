"""How much a source takes at once, and what it says of a file that is too large."""

from collections.abc import Iterator, Mapping
from typing import TypeVar

MIB = 1 << 20
BATCH_BYTES = 256 * MIB

_Item = TypeVar("_Item")


def in_batches(sizes: Mapping[_Item, int], most: int) -> Iterator[list[_Item]]:
    """The items in order, in runs of up to `most` items and BATCH_BYTES."""
    batch: list[_Item] = []
    total = 0
    for item, size in sizes.items():
        if batch and (len(batch) == most or total + size > BATCH_BYTES):
            yield batch
            batch, total = [], 0
        batch.append(item)
        total += size
    if batch:
        yield batch


def too_large(size: int, max_bytes: int) -> str:
    limit = f"{max_bytes:,} bytes" if max_bytes % MIB else f"{max_bytes // MIB} MiB"
    return f"It has {size:,} bytes, and the limit is {limit}. It was not read."
