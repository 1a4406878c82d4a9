"""November 2026 against an independent bank, with a holiday on its last day and the next."""

import random
from datetime import date, timedelta
from decimal import Decimal

from tests.banks import mock_bank
from tests.efactura_rules import broken_rules
from tests.settlement.monthly.months import balances
from tests.sites import trades

CODES = "P01", "P02", "P03", "P04", "P05", "P06"
HOLIDAYS = "2026-11-30", "2026-12-01"
PASSES = {11: (3, 6, 10, 13, 17, 20, 24, 27), 12: (2, 3, 4, 7, 8, 16, 17, 18)}
"""Twice a week at first, to save time. From the close on, each day that has something to do."""
FLOAT = Decimal("50000.00")
"""The operator's own money, since VAT can make a day's orders larger than its debits."""


def test_a_whole_month_ends_with_every_participant_at_zero_in_all_three_modes(site, shared):
    dice, asked = random.Random(2026), set()
    with site.settings() as settings:
        settings["bank"]["answer_minutes"] = 60
    folders = site.folder / "outbox/bank", site.folder / "inbox"
    with mock_bank(*folders, "2026-11-02T08:00", balance=FLOAT, holidays=HOLIDAYS) as bank:
        for today in (date(2026, 11, 2) + timedelta(days=n) for n in range(47)):
            if (yesterday := today - timedelta(days=1)).month == 11:
                deals = [
                    (
                        *dice.sample(CODES, 2),
                        dice.randint(1, 99) / 10,
                        f"{dice.randint(-9000, 60000) / 100:.2f}",
                    )
                    for _ in range(8)
                ]
                site.drop(f"{yesterday}.csv", trades(*deals, day=str(yesterday)))
            if today.day in PASSES[today.month]:
                site.run(f"{today}T08:00+02:00")
                bank("POST", "drop/scan")
                for row in (
                    site.rows("month regularisations", mode="orders")
                    if today.month == 12 and len(asked) < 2
                    else ()
                ):
                    if row["participant"] not in asked:
                        asked.add(row["participant"])
                        bani, note = (
                            int(Decimal(row["amount"]) * 100),
                            f"T-202611R1-{row['participant']}-1-1",
                        )
                        bank("POST", "credits", {"account": "OPCOM", "amount": bani, "note": note})
            bank("POST", "advance?days=1")
        for code in "P01", "P04":
            site.decide("month", "confirm", "2026-11", code)
        in_the_bank = bank.balance

    standings = site.rows("month preview 2026-11")
    assert [(row["mode"], row["state"]) for row in standings] == [
        (mode, "done") for mode in ("compensation", "debit", "orders") * 2
    ]
    assert all(row["vr1"] == row["vr2"] != "0.00" for row in standings)
    assert [site.rows(f"intraday account {code}")[-1]["balance"] for code in CODES] == ["0.00"] * 6
    assert set(site.column("payments", "state")) == {"settled"}
    assert site.rows("bank entries") == []

    left = balances(site, "2026-11")
    assert not [account for account in left if account.startswith(("4111", "401"))]
    assert FLOAT + Decimal(left["5121"]) == in_the_bank
    assert site.rows("bank balance")[0]["available"] == str(in_the_bank)
    assert not any(broken_rules(shared, [file.read_bytes() for file in site.sent("efactura/*")]))
    assert site("verify").status == 0
