"""The daily settlement note of annex 2."""

from collections.abc import Iterable, Sequence
from datetime import date
from decimal import Decimal
from typing import NamedTuple, Self

from gateway.formats.tables.writing import Value, write_table

KIND = "settlement-note"


class Sum(NamedTuple):
    """MWh and money as the participant sees them: what it sells or receives is above zero."""

    energy: Decimal = Decimal("0.000")
    value: Decimal = Decimal("0.00")
    vat: Decimal = Decimal("0.00")

    @property
    def total(self) -> Decimal:
        return self.value + self.vat

    @classmethod
    def of(cls, sums: Iterable["Sum"]) -> Self:
        return cls._make(sum(column) for column in zip(cls(), *sums, strict=True))


class Turnover(NamedTuple):
    """Trades by who invoices them. At a negative price, the buyer renders a service (4.27)."""

    sales: Sum = Sum()
    purchases: Sum = Sum()
    its_service: Sum = Sum()
    """Purchases at negative prices."""
    our_service: Sum = Sum()
    """Sales at negative prices."""

    @property
    def rights(self) -> Decimal:
        return self.sales.total + self.its_service.total

    @property
    def obligations(self) -> Decimal:
        """Zero or below."""
        return self.purchases.total + self.our_service.total

    @property
    def net(self) -> Decimal:
        return self.rights + self.obligations

    @classmethod
    def of(cls, turnovers: Iterable["Turnover"]) -> Self:
        return cls(*map(Sum.of, zip(cls(), *turnovers, strict=True)))


class NoteLine(NamedTuple):
    contract: str
    trade: str
    is_sale: bool
    price: Decimal
    sum: Sum


_CURRENCY_NAMES = {"EUR": "EURO"}
_COLUMNS = (
    *("Nume contract", "Moneda", "Tip", "Cantitate", "Pret", "Cod tranzactie"),
    *("Valoare livrare", "Valoare taxa", "Total"),
)


def write_note(
    operator: str, participant: str, day: date, currency: str, lines: Sequence[NoteLine]
) -> bytes:
    """Sales first, then purchases, then their sums."""
    money = _CURRENCY_NAMES.get(currency, currency)
    sales, purchases = ([ln for ln in lines if ln.is_sale is side] for side in (True, False))
    sold, bought = (Sum.of(line.sum for line in some) for some in (sales, purchases))
    net = Sum.of([sold, bought])
    rows: list[Sequence[Value]] = [
        ["Decontare zilnică"],
        ["Trading Organisation:", participant, "Data:", day],
        ["Piața:", "PI"],
        ["Moneda:", money],
        [],
        _COLUMNS,
        *(
            (ln.contract, money, side, ln.sum.energy, ln.price, ln.trade, *_money(ln.sum))
            for side, some in (("Vanzare", sales), ("Cumparare", purchases))
            for ln in some
        ),
        [],
        ["Sinteza", "Moneda", "Valoare", "Taxa", "Total"],
        ["Volum total cumparat", None, bought.energy, None, None],
        ["Volum total vandut", None, sold.energy, None, None],
        ["Volum net", None, net.energy, None, None],
        ["Valoare totala cumparare", money, *_money(bought)],
        ["Valoare totala vanzare", money, *_money(sold)],
        ["Valoare neta", money, *_money(net)],
    ]
    return write_table([operator], rows, bom=True)


def _money(sum_: Sum) -> tuple[Decimal, Decimal, Decimal]:
    return sum_.value, sum_.vat, sum_.total
