"""What a month's notes come to on our invoices, and what a correction adds. All pure."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from decimal import Decimal
from enum import StrEnum
from typing import NamedTuple, Self

from gateway.engine.schema import Record
from gateway.formats.invoices import Line, Treatment
from gateway.payments.book import ZERO


class Subject(StrEnum):
    ENERGY = "energy"
    SERVICE = "service"


_WORDS = {
    "energy": (
        "Energie electrică vândută pe Piața Intrazilnică",
        "Electricity sold on the intraday market",
    ),
    "free": (
        "Energie electrică la prețuri negative, livrare gratuită",
        "Electricity at negative prices, delivered free",
    ),
    "service": (
        "Prestare de servicii: preluare de energie la prețuri negative",
        "Service: taking electricity at negative prices",
    ),
}


class Charge(NamedTuple):
    item: str
    treatment: Treatment
    rate: Decimal
    quantity: Decimal
    net: Decimal

    @property
    def line(self) -> Line:
        return Line(*_WORDS[self.item], self.quantity, self.net, self.treatment, self.rate)

    @property
    def reversal(self) -> "Charge":
        return self._replace(quantity=-self.quantity, net=-self.net)

    @classmethod
    def stored(cls, row: list[str]) -> Self:
        item, treatment, *figures = row
        return cls(item, Treatment(treatment), *map(Decimal, figures))


@dataclass(frozen=True)
class Charges:
    """`payable` is the sum of the notes, whose VAT is rounded trade by trade."""

    lines: tuple[Charge, ...] = ()
    payable: Decimal = ZERO

    @property
    def reversal(self) -> "Charges":
        return Charges(tuple(line.reversal for line in self.lines), -self.payable)

    @property
    def is_credit(self) -> bool:
        net, energy = (sum(ln.net for ln in self.lines), sum(ln.quantity for ln in self.lines))
        return (self.payable, net, energy) < (0, 0, 0)


def of_notes(subject: Subject, notes: Iterable[Record]) -> Charges:
    """Energy that it bought (6.18.2), or our service in taking its energy (6.18.3)."""
    lines, payable = list[Charge](), ZERO
    for note in notes:
        turnover = note.turnover
        treatment = Treatment(note.on_energy if subject == Subject.ENERGY else note.on_service)
        vat = treatment, Decimal(note.vat_rate if treatment == Treatment.STANDARD else 0)
        if subject == Subject.ENERGY:
            lines.append(
                Charge("energy", *vat, -turnover.purchases.energy, -turnover.purchases.value)
            )
            lines.append(Charge("free", *vat, -turnover.its_service.energy, ZERO))
            payable -= turnover.purchases.total
        else:
            service = turnover.our_service
            lines.append(Charge("service", *vat, service.energy, -service.value))
            payable -= service.total
    return Charges(_summed(lines), payable)


def of_invoices(invoices: Iterable[Record]) -> Charges:
    rows = list(invoices)
    lines = (Charge.stored(line) for row in rows for line in row.charges)
    return Charges(_summed(lines), sum((row.payable for row in rows), ZERO))


def difference(wanted: Charges, billed: Charges) -> Charges | None:
    """What one more document must hold, if any is needed."""
    if wanted == billed:
        return None
    lines = tuple(_differences(wanted, billed)) or (*billed.reversal.lines, *wanted.lines)
    return Charges(lines, wanted.payable - billed.payable)


def _differences(wanted: Charges, billed: Charges) -> Iterator[Charge]:
    for change in _summed([*wanted.lines, *billed.reversal.lines]):
        if change.quantity and change.quantity * change.net >= 0:
            yield change
        else:
            # It has no price of zero or more, so the old line is taken back and the new one given.
            yield from (
                ln for ln in (*billed.reversal.lines, *wanted.lines) if ln[:3] == change[:3]
            )


def _summed(lines: Iterable[Charge]) -> tuple[Charge, ...]:
    sums: dict[tuple[str, Treatment, Decimal], Charge] = {}
    for line in lines:
        if known := sums.get(line[:3]):
            line = line._replace(quantity=known.quantity + line.quantity, net=known.net + line.net)
        sums[line[:3]] = line
    return tuple(line for _, line in sorted(sums.items()) if line.quantity or line.net)
