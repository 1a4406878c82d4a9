"""Invented input of a usual day's size."""

import csv
import random
from collections.abc import Iterable
from datetime import UTC, date, datetime, time, timedelta
from decimal import Decimal
from pathlib import Path
from zoneinfo import ZoneInfo

from stdnum import iban
from stdnum.eu import eic

PARTICIPANTS, BRPS, INTERVALS, TRADES = 200, 60, 96, 50_000

METER_XSD = """<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema"
    targetNamespace="urn:example:meter" elementFormDefault="qualified">
  <xs:element name="Readings"><xs:complexType><xs:sequence>
    <xs:element name="Reading" maxOccurs="unbounded"><xs:complexType>
      <xs:attribute name="meter" type="xs:string" use="required"/>
      <xs:attribute name="kwh" type="xs:decimal" use="required"/>
    </xs:complexType></xs:element>
  </xs:sequence></xs:complexType></xs:element>
</xs:schema>"""
METER_ROUTE = """
[kinds.meter-data]
root = "{urn:example:meter}Readings"
schema = "meter.xsd"
[[routes]]
kind = "meter-data"
to = "partner"
"""


def small_files(folder: Path, count: int) -> None:
    """XML files of 10 kB, no two alike."""
    for number in range(count):
        rows = "".join(
            f'<Reading meter="M{number:05}-{n:03}" kwh="{n:04}.125"/>\n' for n in range(222)
        )
        text = f'<Readings xmlns="urn:example:meter">\n{rows}</Readings>\n'
        (folder / f"meter-{number:05}.xml").write_text(text)


def master_data(folder: Path, count: int = PARTICIPANTS) -> None:
    brps = [[f"B{n}", f"PRE {n}", _eic(f"BRP{n}"), f"b{n}@example.test"] for n in range(BRPS)]
    _write(folder / "brps.csv", "brp name eic email", brps)
    participants = [
        [
            *(f"P{n}", "2025-01-01", f"Firma {n} SRL", _eic(f"P{n}"), f"B{n % BRPS}"),
            *(
                f"p{n}@example.test",
                "payer",
                "RO99000018",
                "Strada 1",
                "Cluj-Napoca",
                "RO-CJ",
                "RO",
            ),
            *(_iban(n), "AAAAROBU", f"UMR-{n}", "2024-12-10"),
        ]
        for n in range(count)
    ]
    header = (
        "participant valid_from name eic brp email vat_status tax_id address city county country "
        "iban bic mandate mandate_date"
    )
    _write(folder / "participants.csv", header, participants)


def debits(path: Path, count: int) -> None:
    """Each has its own debtor, account and mandate."""
    rows = [
        [
            *(f"DD-{n:06}", "debit", f"Firma {n} SRL", _iban(n), "AAAAROBU", f"UMR-{n}"),
            *("2024-12-10", "B2B", f"{100 + n}.{n % 100:02}", "RON", "2026-10-23", f"Factura {n}"),
        ]
        for n in range(count)
    ]
    header = "reference type name iban bic mandate mandate_date scheme amount currency date details"
    _write(path, header, rows)


def usual_day(path: Path, participants: int = PARTICIPANTS) -> None:
    """Four offers from each participant in every quarter-hour."""
    dice = random.Random(1)
    prices = [
        f"{dice.randrange(150_000) // 100}.{dice.randrange(100):02}" for _ in range(INTERVALS)
    ]
    rows = []
    for participant in range(participants):
        for offer, side in enumerate(["sell", "sell", "buy", "buy"]):
            for interval in range(INTERVALS):
                offered = dice.randrange(1, 1000)
                traded = dice.choice([0, offered, dice.randrange(offered)])
                rows.append(
                    [
                        *("2026-10-22", "1", f"T{len(rows):07}", f"P{participant}"),
                        *(f"P{participant}-{offer}", f"O-{participant}-{offer}", side, "RO"),
                        *(str(interval + 1), "PT15M", _tenths(offered), _tenths(traded)),
                        prices[interval],
                    ]
                )
    header = (
        "delivery_day version trade_id participant offer_id offer_code side zone interval "
        "resolution offered_mw traded_mw price"
    )
    _write(path, header, rows)


def _tenths(number: int) -> str:
    return f"{number // 10}.{number % 10}"


def _eic(name: str) -> str:
    codes = (f"99X{name:-<11}{filler}" for filler in "-A")
    return next(code + digit for code in codes if (digit := eic.calc_check_digit(code)) != "-")


def _iban(number: int) -> str:
    account = f"AAAA{number:016}"
    return f"RO{iban.calc_check_digits(f'RO00{account}')}{account}"


def trades(path: Path, days: Iterable[date], per_day: int) -> None:
    """Each participant sells and buys every day, at prices above zero and below."""
    dice, rows = random.Random(1), []
    for day in days:
        midnight = datetime.combine(day, time(), ZoneInfo("Europe/Brussels")).astimezone(UTC)
        for number in range(per_day // 2):
            start = midnight + timedelta(minutes=15 * (quarter := dice.randrange(92)))
            hours = start.isoformat(), (start + timedelta(minutes=15)).isoformat()
            cents = dice.randrange(1, 30_000) * (-1 if number // PARTICIPANTS % 4 == 1 else 1)
            figures = (
                Decimal(dice.randrange(1, 500)) / 10,
                *(Decimal(cents * n) / 100 for n in (1, 5)),
            )
            rows += [
                [
                    f"I{number}-{side}",
                    1,
                    f"P{n % PARTICIPANTS}",
                    side,
                    f"Q{quarter + 1}",
                    *hours,
                    *figures,
                ]
                for side, n in (("sell", number), ("buy", number + 1))
            ]
    header = "trade_id version participant side contract start end quantity_mw price_eur price_ron"
    _write(path, header, rows)


def _write(path: Path, header: str, rows: list[list[str]]) -> None:
    with path.open("w", newline="") as file:
        csv.writer(file).writerows([header.split(), *rows])
