"""Hands a file of prices to the reader of its publisher."""

from gateway.formats.prices import entsoe, opcom
from gateway.formats.prices.model import DayPrices
from gateway.formats.reading import File, Reader, Reading


def _match(file: File) -> float:
    return opcom.match(file) if file.root is None else entsoe.match(file.root)


def _read(file: File) -> Reading[tuple[DayPrices, ...]]:
    return opcom.read(file) if file.root is None else entsoe.read(file.root)


PRICES: Reader[tuple[DayPrices, ...]] = Reader("prices", _match, _read)
