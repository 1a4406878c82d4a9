import csv

from tests.banks import entry, returns, statement
from tests.settlement.stories import (
    DEBIT,
    ORDER,
    alerts,
    asked,
    closing,
    day,
    give,
    guarantees,
    held,
    instructions,
    refusal,
)
from tests.sites import participant, payment, table, trades
from tests.stores import query_plans

TUESDAY = trades(("P06", "P01", "1", "60.00"), ("P05", "P01", "1", "40.00"), day=day("Tue"))
PAYOUT = "RO49AAAA1B31007593840000"

GROWING = (
    *("messages", "deliveries", "events", "payloads", "identities", "obligations", "payments"),
    *("exchange_rates", "intraday_days", "notes", "dues", "setbacks", "guarantees"),
)


def money(site):
    return [row["text"] for row in site.rows("status", section="money")]


def test_days_are_paid_whole_and_oldest_first_and_status_says_what_is_missing(debited):
    site = debited
    assert "no statement" in money(site)[0]
    give(site, TUESDAY, closing("Tue", opening="999.99"), now="Wed 07:00")
    assert asked(site, "O") == {}
    assert money(site)[1:] == [
        "The orders of 2026-10-26, for 1000.00 RON, wait: 0.01 RON is missing.",
        "The orders of 2026-10-27, for 100.00 RON, wait: 100.01 RON is missing.",
    ]

    give(site, closing("Wed", entry("100.00"), opening="999.99"), now="Thu 05:00")
    assert (asked(site, "O"), instructions(site)[ORDER].date) == ({ORDER: "1000.00"}, day("Thu"))

    give(site, closing("Fri", entry("0.01"), opening="1099.99"), now="Sat 05:00")
    assert list(asked(site, "O")) == [ORDER]
    give(site, now="Mon+ 05:00")
    assert sorted(asked(site, "O").values()) == ["1000.00", "40.00", "60.00"]


def test_sellers_who_are_still_unpaid_after_three_banking_days_are_an_alert(debited):
    give(debited, now="Thu 23:59")
    assert alerts(debited, "orders-waiting") == []
    give(debited, now="Fri 00:00")
    assert "2026-10-26" in alerts(debited, "orders-waiting")[0]


def test_the_balance_is_our_own_accounts_latest_less_what_has_gone_since(debited):
    site = debited
    files = (
        closing("Wed", entry("1000.00", DEBIT)),
        closing("Tue", opening="7000.00"),
        statement(day("Wed"), opening="7000.00", iban=PAYOUT),
        returns(DEBIT, "1000.00", "MD06"),
    )
    give(site, *files, now="Thu 09:00")
    assert (asked(site, "O"), site.column("bank balance", "available")) == ({}, ["0.00"])


def test_a_refused_order_stays_reserved_and_goes_again_to_the_mended_account(debited):
    site = debited
    give(site, closing("Mon", opening="1099.99"))
    give(site, refusal(site, ORDER, "AC04"), table(payment("FEE", "order")))
    assert "0.01 RON short" in site.column("deliveries", "detail", state="held")[0]
    site.decide("cancel", held(site))
    mended = table(participant("P06", payout_iban=PAYOUT))
    give(site, TUESDAY, mended, now="Wed 07:00")
    assert (list(asked(site, "O")), len(alerts(site, "order-refused"))) == ([ORDER], 1)

    site.decide("approve-file", *site.column("messages", "id", state="waiting"))
    site.decide("bank", "reissue", ORDER)
    give(site)
    again = instructions(site)["O-20261026-P06-1-2"]
    assert (str(again.amount), again.iban, len(asked(site, "O"))) == ("1000.00", PAYOUT, 2)


def test_listed_and_ready_made_orders_are_held_if_sellers_would_go_short(debited):
    site = debited
    (site.folder / "list.csv").write_text(table(payment("MADE", "order")))
    ready_made = site("convert", "list.csv", "--to", "pain.001").raw
    give(site, table(payment("EARLY", "order")))  # No balance is known, so it does not wait.
    give(site, closing("Mon", opening="600.00"), table(payment("LISTED", "order")), ready_made)
    assert sorted(asked(site)) == [DEBIT, "EARLY"]
    waiting = site.column("deliveries", "id", state="held")
    site.decide("approve", *waiting)
    give(site)
    assert sorted(asked(site)) == [DEBIT, "EARLY", "LISTED", "MADE"]


def test_the_account_shows_what_was_due_and_which_entry_paid_it(refused):
    site = refused
    transfer = entry("1000.00", text=DEBIT, bank="BCR-7")
    give(site, closing("Wed", transfer), TUESDAY, now="Thu 05:00")
    exported = site("intraday", "account", "p01", "--csv").raw.decode("utf-8-sig")
    names = "period", "what", "amount", "balance", "state", "bank_reference"
    assert [[row[n] for n in names] for row in csv.DictReader(exported.splitlines())] == [
        ["2026-10-26", "note", "-1000.00", "-1000.00", "", ""],
        ["2026-10-26", "debit", "1000.00", "-1000.00", "refused", ""],
        ["2026-10-26", "transfer", "1000.00", "0.00", "settled", "BCR-7"],
        ["2026-10-27", "note", "-100.00", "-100.00", "", ""],
        ["2026-10-27", "debit", "100.00", "-100.00", "issued", ""],
    ]
    assert site.column("intraday account P06 --month 2026-10", "balance")[-1] == "1060.00"
    assert site.rows("intraday account P06 --month 2026-11") == []
    assert site("intraday", "account", "P99").status == 2


def test_no_query_of_a_pass_or_of_status_reads_through_a_table_that_grows(called):
    deposit = {"guarantee": "CASH", "type": "deposit", "issuer": "", "valid_to": "2026-11-10"}
    give(called, guarantees(deposit))
    with query_plans(called) as plans:
        corrected = trades(("P06", "P01", "2", "60.00"), day=day("Tue"), version=2)
        give(called, TUESDAY, corrected, closing("Thu", opening="6000.00"), now="Fri 07:00")
        give(called, now="Sat 07:00")
        called("status")

    assert len({query for query, *_ in plans}) > 60
    for query, _, plan in plans:
        for step in plan:
            assert not step.startswith(tuple(f"SCAN {name}" for name in GROWING)), query
