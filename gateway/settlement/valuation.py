"""What trades are worth, and their VAT (6.7). All pure."""

from collections.abc import Iterable, Sequence
from datetime import datetime, timedelta
from decimal import Decimal
from typing import NamedTuple

from gateway.formats.invoices import Treatment
from gateway.formats.notes import NoteLine, Sum, Turnover
from gateway.formats.rounding import rounded
from gateway.formats.trades import Trade
from gateway.settlement.settings import VatPeriod

_KWH = Decimal("0.001")
_QUARTER = timedelta(minutes=15)
_NO_VAT = Decimal(0)


class Vat(NamedTuple):
    """Per cent on each part of a `Turnover`, and what our invoices give as the ground."""

    sales: Decimal
    purchases: Decimal
    its_service: Decimal
    our_service: Decimal
    on_energy: Treatment
    on_service: Treatment


def vat_of(status: str, period: VatPeriod) -> Vat:
    """Reverse charge is on energy alone, and only where the buyer is a dealer, as we are."""
    if status in (Treatment.EU, Treatment.NON_EU):
        return Vat(_NO_VAT, _NO_VAT, _NO_VAT, _NO_VAT, Treatment(status), Treatment(status))
    charges_vat = status != "unregistered"
    is_reversed = period.reverse_charge and status == "dealer"
    return Vat(
        sales=period.rate if charges_vat and not period.reverse_charge else _NO_VAT,
        purchases=_NO_VAT if is_reversed else period.rate,
        its_service=period.rate if charges_vat else _NO_VAT,
        our_service=period.rate,
        on_energy=Treatment.REVERSE_CHARGE if is_reversed else Treatment.STANDARD,
        on_service=Treatment.STANDARD,
    )


def price_in_lei(trade: Trade, rate: Decimal | None) -> Decimal:
    if trade.price_ron is not None:
        return trade.price_ron
    assert rate is not None
    return trade.price_eur * rate


def valued(trade: Trade, price: Decimal, vat: Vat) -> NoteLine:
    price, is_sale = rounded(price), trade.side == "sell"
    energy = rounded(trade.megawatts * ((trade.end - trade.start) // _QUARTER) / 4, _KWH)
    energy = energy if is_sale else -energy
    value = rounded(energy * price)
    tax = rounded(value * vat[:4][_part(is_sale, price)] / 100)
    return NoteLine(trade.contract, trade.id, is_sale, price, Sum(energy, value, tax))


def turnover_of(lines: Iterable[NoteLine]) -> Turnover:
    parts: list[list[Sum]] = [[] for _ in Turnover._fields]
    for line in lines:
        parts[_part(line.is_sale, line.price)].append(line.sum)
    return Turnover._make(map(Sum.of, parts))


def delivered_from(
    moment: datetime, trades: Sequence[Trade], lines: Sequence[NoteLine], vat: Vat
) -> Turnover:
    """The part of these trades that is delivered from then on."""
    return turnover_of(
        valued(trade._replace(start=max(trade.start, moment)), line.price, vat)
        for trade, line in zip(trades, lines, strict=True)
        if trade.end > moment
    )


def _part(is_sale: bool, price: Decimal) -> int:
    """Its place in a `Turnover`."""
    if price >= 0:
        return 0 if is_sale else 1
    return 3 if is_sale else 2
