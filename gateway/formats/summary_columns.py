"""The monthly summary in the 23 columns of annex 3, for the PDF and the spreadsheet alike."""

from collections.abc import Iterator
from datetime import date
from decimal import Decimal
from typing import NamedTuple

from gateway.formats.month import Summary, SummaryDay
from gateway.formats.notes import Turnover

_ZERO = Decimal("0.00")

Figure = Decimal | date | tuple[date, ...] | None


class Words(NamedTuple):
    romanian: str
    english: str

    def __str__(self) -> str:
        return f"{self.romanian} / {self.english}"


class Column(NamedTuple):
    """`sign` is the one that the annex gives the column's figures, if it gives one."""

    group: Words
    title: Words
    unit: str = ""
    sign: str = ""

    @property
    def places(self) -> int:
        return 3 if self.unit == "MWh" else 2

    @property
    def measure(self) -> str:
        return f"{self.unit} ({self.sign})" if self.sign else self.unit


_QUANTITY = Words("Cantitate", "Quantity")
_VALUE = Words("Valoare", "Value")
_TOTAL = Words("Total", "Total")
_PAYMENTS = Words("Plăți și încasări zilnice", "Daily payments and collections")


def _priced(group: Words, *, energy: str, money: str) -> list[Column]:
    return [
        Column(group, _QUANTITY, "MWh", energy),
        Column(group, _VALUE, "RON", money),
        Column(group, Words("TVA", "VAT"), "RON", money),
    ]


def _free(group: Words, *, energy: str) -> list[Column]:
    return [Column(group, _QUANTITY, "MWh", energy), Column(group, _VALUE, "RON")]


COLUMNS = (
    Column(Words("Ziua de livrare", "Delivery day"), Words("Data", "Date"), "CET"),
    *_priced(
        Words("Vânzări la prețuri pozitive sau zero", "Sales at positive or zero prices"),
        energy="+",
        money="+",
    ),
    *_free(
        Words("Vânzări la prețuri negative: livrare gratuită", "Sales at negative prices: free"),
        energy="+",
    ),
    *_priced(
        Words(
            "Serviciul participantului: preia energie la prețuri negative",
            "The participant's service: it takes energy at negative prices",
        ),
        energy="−",
        money="+",
    ),
    Column(Words("Drepturi de încasare", "Due to the participant"), _TOTAL, "RON", "+"),
    *_priced(
        Words("Cumpărări la prețuri pozitive sau zero", "Purchases at positive or zero prices"),
        energy="−",
        money="−",
    ),
    *_free(
        Words(
            "Cumpărări la prețuri negative: livrare gratuită", "Purchases at negative prices: free"
        ),
        energy="−",
    ),
    *_priced(
        Words(
            "Serviciul operatorului: preia energie la prețuri negative",
            "The operator's service: it takes energy at negative prices",
        ),
        energy="+",
        money="−",
    ),
    Column(Words("Obligații de plată", "Due from the participant"), _TOTAL, "RON", "−"),
    Column(_PAYMENTS, Words("OP emise", "Paid out"), "RON"),
    Column(_PAYMENTS, Words("IDD/SGB încasate", "Collected"), "RON"),
    Column(_PAYMENTS, Words("Data încasării IDD/SGB", "Collected on")),
    Column(_PAYMENTS, Words("Data plății OP", "Paid on")),
)

UNEQUAL = Words("a și b diferă: regularizarea așteaptă", "a and b differ: regularisation waits")


def row(day: SummaryDay) -> list[Figure]:
    """Columns 0 to 22."""
    money = day.paid_out, day.collected
    return [day.day, *_traded(day.turnover), *money, day.collected_on, day.paid_out_on]


def totals(summary: Summary) -> list[Figure]:
    """Columns 0 to 22, with None where there are dates."""
    turnover = Turnover.of(day.turnover for day in summary.days)
    paid_out = sum((day.paid_out for day in summary.days), _ZERO)
    collected = sum((day.collected for day in summary.days), _ZERO)
    return [None, *_traded(turnover), paid_out, collected, None, None]


def regularisation(summary: Summary) -> list[tuple[Words, Decimal | None]]:
    """Lines a, b and c. There is no c unless a and b are equal (6.19.1)."""
    a = Words("a) Drepturi de regularizat (col. 9 − col. 19)", "Rights to regularise, VR2")
    b = Words("b) Obligații de regularizat (−col. 18 − col. 20)", "Obligations to regularise, VR1")
    c = Words("c) De plătit sau de compensat (a = b)", "To be paid or set off")
    agreed = summary.vr1 if summary.vr1 == summary.vr2 else None
    return [(a, summary.vr2), (b, summary.vr1), (c, agreed)]


def in_romanian_hours(summary: Summary) -> list[tuple[Words, Decimal, Decimal]]:
    """MWh and value of the month as Romanian clocks bound it, an hour before the CET month."""
    sold, bought = summary.sold_in_romanian_hours, summary.bought_in_romanian_hours
    return [
        (Words("Vânzare", "Sold"), sold.energy, sold.value),
        (Words("Cumpărare", "Bought"), bought.energy, bought.value),
    ]


def _traded(turnover: Turnover) -> Iterator[Decimal]:
    """Energy at a negative price stands twice: as a free delivery, and as the other's service."""
    yield from turnover.sales
    yield from (turnover.our_service.energy, _ZERO)
    yield from turnover.its_service
    yield turnover.rights
    yield from turnover.purchases
    yield from (turnover.its_service.energy, _ZERO)
    yield from turnover.our_service
    yield turnover.obligations
