"""Works out what a participant owes for a month (allocation rules, 4.8, and annex 3)."""

from collections.abc import Sequence
from dataclasses import astuple, dataclass, fields
from datetime import date
from decimal import Decimal

from gateway.capacity.auctions import grouped
from gateway.formats.invoices import Line, Treatment
from gateway.formats.tables import write_table

EUR = "EUR"
BASIS = (
    "Valoarea însumează drepturile alocate, mai puțin cele reduse, la prețul licitației din "
    "fiecare oră. Un MW timp de o oră este socotit un MWh, iar prețul unitar este media.",
    "The amount sums the rights allocated, less those curtailed, at each hour's auction price. "
    "One MW for an hour counts as one MWh, and the unit price is the average.",
)


@dataclass(frozen=True)
class Charge:
    """One hour's right. Rights that lapsed unused are paid for, and curtailed ones are not."""

    day: date
    session: int
    direction: str
    hour: int
    cai: str
    allocated_mw: int
    curtailed_mw: int
    price_eur: Decimal

    @property
    def paid_mw(self) -> int:
        return self.allocated_mw - self.curtailed_mw

    @property
    def amount(self) -> Decimal:
        return self.paid_mw * self.price_eur


def treatment_of(vat_status: str) -> Treatment:
    """Capacity is a service, so the domestic reverse charge on energy does not apply (4.8.3)."""
    return {"eu": Treatment.EU, "non-eu": Treatment.NON_EU}.get(vat_status, Treatment.STANDARD)


def lines(charges: Sequence[Charge], treatment: Treatment, rate: Decimal) -> tuple[Line, ...]:
    """One for each day and direction, of the hours that had a price."""
    priced = grouped((each for each in charges if each.amount), lambda c: (c.day, c.direction))
    return tuple(
        Line(
            f"Capacitate intrazilnică {direction}, {day:%d.%m.%Y}",
            f"Intraday capacity {direction}, {day}",
            Decimal(sum(each.paid_mw for each in own)),
            sum((each.amount for each in own), Decimal(0)),
            treatment,
            rate,
        )
        for (day, direction), own in sorted(priced.items())
    )


def write_bill(charges: Sequence[Charge]) -> bytes:
    """The invoice's annex, from which its lines can be worked out again."""
    header = [*(field.name for field in fields(Charge)), "paid_mw", "amount_eur"]
    return write_table(header, ([*astuple(each), each.paid_mw, each.amount] for each in charges))
