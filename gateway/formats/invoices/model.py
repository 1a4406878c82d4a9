"""An invoice or credit note of ours, and what is read from anyone's."""

from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from enum import StrEnum

from gateway.formats.company import Company
from gateway.formats.rounding import CENT, rounded

ZERO = Decimal("0.00")
RON = "RON"


class Treatment(StrEnum):
    """Why a line carries VAT, or why not."""

    STANDARD = "standard"
    REVERSE_CHARGE = "reverse-charge"
    EU = "eu"
    NON_EU = "non-eu"


@dataclass(frozen=True)
class Line:
    """`quantity` is in MWh. `net` has the same sign, or is zero. `rate` is in per cent."""

    romanian: str
    english: str
    quantity: Decimal
    net: Decimal
    treatment: Treatment
    rate: Decimal

    @property
    def unit_price(self) -> Decimal:
        """The average, with the fewest decimals at which quantity times price gives the net."""
        if not self.net:
            return ZERO
        step = CENT
        while True:
            price = rounded(self.net / self.quantity, step)
            if abs(price * self.quantity - self.net) < CENT / 2:
                return price
            step /= 10


@dataclass(frozen=True)
class Subtotal:
    treatment: Treatment
    rate: Decimal
    net: Decimal
    vat: Decimal


@dataclass(frozen=True)
class Invoice:
    """A credit note's amounts are above zero, too. `corrects` holds numbers and dates."""

    number: str
    issued: date
    is_credit_note: bool
    seller: Company
    buyer: Company
    period: tuple[date, date]
    lines: tuple[Line, ...]
    payable: Decimal
    terms_romanian: str
    terms_english: str
    corrects: tuple[tuple[str, date], ...] = ()
    currency: str = RON
    exchange_rate: Decimal | None = None
    """Lei for one unit of another currency. Only VAT needs it."""
    due: date | None = None
    """Set if the buyer is to pay by transfer, quoting the number."""
    basis: tuple[str, str] | None = None
    """What the amount sums, in Romanian and English, if not the daily notes."""

    @property
    def subtotals(self) -> list[Subtotal]:
        """VAT is rounded once for each rate, as e-Factura requires."""
        nets: dict[tuple[Treatment, Decimal], Decimal] = {}
        for line in self.lines:
            nets[line.treatment, line.rate] = nets.get((line.treatment, line.rate), ZERO) + line.net
        return [
            Subtotal(treatment, rate, net, rounded(net * rate / 100))
            for (treatment, rate), net in nets.items()
        ]

    @property
    def net(self) -> Decimal:
        return sum((line.net for line in self.lines), ZERO)

    @property
    def vat(self) -> Decimal:
        return sum((subtotal.vat for subtotal in self.subtotals), ZERO)

    @property
    def vat_in_lei(self) -> Decimal | None:
        """An invoice in another currency must state it too. None for one in lei."""
        if self.currency == RON:
            return None
        return rounded(self.vat * (self.exchange_rate or 0))

    @property
    def rounding(self) -> Decimal:
        """What brings the total to the sum of the daily notes, whose VAT is rounded by trade."""
        return self.payable - self.net - self.vat


@dataclass(frozen=True)
class ReceivedLine:
    """`energy` is in MWh, or None if the line's unit is not one of energy."""

    name: str
    energy: Decimal | None
    net: Decimal


@dataclass(frozen=True)
class ReceivedInvoice:
    """A credit note's amounts and energy are negated here, so that documents can be summed.

    `total` is with VAT and rounding, before anything prepaid is taken off.
    """

    number: str
    issued: date
    is_credit_note: bool
    seller_name: str
    seller_ids: tuple[str, ...]
    buyer_ids: tuple[str, ...]
    currency: str
    period: tuple[date, date] | None
    lines: tuple[ReceivedLine, ...]
    net: Decimal
    vat: Decimal
    total: Decimal
    corrects: tuple[str, ...]
    fingerprint: str
