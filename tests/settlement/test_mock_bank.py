"""Two weeks against an independent bank. It is not BCR, and proves nothing of BCR's."""

import shutil
from collections import Counter
from datetime import date, timedelta
from decimal import Decimal

from tests.banks import mock_bank
from tests.settlement.stories import alerts, asked, guarantees, held, instructions
from tests.sites import trades

FIRST, LAST = date(2026, 11, 23), date(2026, 12, 6)
HOLIDAYS = "2026-11-30", "2026-12-01"

# The dealer P06 sells 10 MWh to the dealer P01 and 2 to the payer P02 each day, at 100.00.
# One day is corrected to 8 for P01. Only P02 pays VAT, of 21%, and that is all that we keep.
OWED = {"P01": 13 * 1000 + 800, "P02": 14 * 242, "P06": -(13 * 1200 + 1000)}
KEPT = 14 * 42


def day_of(day, megawatts="10", version=1):
    deals = ("P06", "P01", megawatts, "100.00"), ("P06", "P02", "2", "100.00")
    return trades(*deals, day=day, version=version)


def test_two_weeks_with_every_mishap_leave_our_books_and_the_banks_equal(site, tmp_path):
    with site.settings() as settings:
        settings["bank"]["answer_minutes"] = 60
    site.drop("guarantees.csv", guarantees({}))
    drop, forwarded = tmp_path / "drop", set()

    def run(today, time):
        site.run(f"{today}T{time}+02:00")
        for path in sorted(set(site.sent("bank/*.xml")) - forwarded):
            forwarded.add(path)
            shutil.copy(path, drop)
        bank("POST", "drop/scan")

    def behave(behaviour):
        bank("PATCH", "accounts/OPCOM", {"behaviour": behaviour})

    with mock_bank(drop, site.folder / "inbox", "2026-11-24T07:00", holidays=HOLIDAYS) as bank:
        for today in (FIRST + timedelta(days=n) for n in range(1, 19)):
            if (yesterday := today - timedelta(days=1)) <= LAST:
                site.drop(f"{yesterday}.csv", day_of(yesterday))
            behave({"11-26": "silent", "12-04": "reject-file"}.get(f"{today:%m-%d}", "accept"))
            run(today, "07:00")

            match f"{today:%m-%d}":
                case "11-24":
                    bank("POST", "collections/D-20261123-P01-1-1/refuse", {"reason": "AM04"})
                case "11-26":
                    run(today, "10:00")
                    assert alerts(site, "bank-silent")
                    site.decide("approve", held(site))
                    call = {"account": "OPCOM", "amount": 1000_00, "value_date": "2026-11-27"}
                    bank("POST", "credits", call | {"note": "SGB G-20261123-P01-1-1"})
                case "12-02":
                    bank("POST", "collections/D-20261124-P02-1-1/refuse", {"reason": "MD06"})
                case "12-03":
                    site.decide("bank", "reissue", "D-20261124-P02-1-1")
                    site.drop("correction.csv", day_of("2026-11-25", "8", version=2))
                case "12-04":
                    behave("accept")
                    run(today, "09:00")
                    rejected = site.column("payments", "reference", reason="FF01")
                    assert "D-20261203-P01-1-1" in rejected
                    site.decide("bank", "reissue", *rejected)
            run(today, "10:30")
            bank("POST", "advance?days=1")

        balance, theirs = bank.balance, bank("GET", "collections") + bank("GET", "payments")

    (ours,) = site.rows("bank balance")
    assert Decimal(ours["booked"]) == Decimal(ours["available"]) == balance == KEPT
    settled = site.rows("payments", state="settled")
    assert {row["reference"]: Decimal(row["amount"]) for row in settled} == {
        row["end_to_end_id"]: Decimal(row["amount"]).scaleb(-2)
        for row in theirs
        if row["booked_at"] and not row["returned_at"]
    } | {"G-20261123-P01-1-1": 1000}
    moved = Counter()
    for row in settled:
        moved[row["participant"]] += Decimal(row["amount"]) * (-1 if row["type"] == "order" else 1)
    assert moved == OWED
    assert {site.column(f"intraday account {code}", "balance")[-1] for code in OWED} == {"0.00"}

    assert asked(site, "O-20261125-P01") == {"O-20261125-P01-2-1": "200.00"}
    assert instructions(site)["D-20261127-P01-1-1"].date == "2026-12-03"
    assert (len(site.sent("bank/*.pdf")), site.rows("bank entries")) == (1, [])
    assert set(site.open_alerts()) <= {"trades-missing", "done-late", "invoice-missing"}
    assert site("verify").status == 0
