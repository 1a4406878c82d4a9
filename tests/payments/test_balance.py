"""The balance, and the alarms for what the bank leaves out. 110.00 is in orders at the start."""

from itertools import permutations

import pytest

from tests.banks import entry, mt940, returns, statement
from tests.payments.issued import FRI, MON, THU, TUE, WED, alert, at, balance, bank_says

FOREIGN = "RO49AAAA1B31007593840000"


def test_other_accounts_never_touch_our_payments_or_balance(after):
    books = after(
        statement(MON, opening=1000),
        statement(TUE, entry(100, "DEBIT-A"), entry(-999), opening=10**6, iban=FOREIGN),
        mt940(TUE, (-40, "ORDER-A"), account="12345"),
    )
    assert (books.states, books.unmatched, books.figures["available"]) == ({}, [], "890.00")
    assert (books.verdicts, books.alerts) == (["accepted"] * 3, [])


def test_the_site_can_say_what_its_bank_calls_the_account(sent):
    assert "No statement" in sent("bank", "balance").out
    with sent.settings() as settings:
        settings["bank"]["account_names"] = ["12 345"]
    bank_says(sent, mt940(MON, opening=1000, account="12345"), now=at(TUE))
    assert sent("bank", "balance").out.split()[-2:] == ["available", "890.00"]
    assert sent.column("bank statements", "closing") == ["1000.00"]


def test_the_balance_is_the_latest_by_the_banks_time(after):
    morning, noon = (
        statement(TUE, opening=amount, kind="camt.052", at=time)
        for amount, time in ((700, "09:00"), (600, "12:00"))
    )
    for files in permutations([statement(MON, opening=500), morning, noon]):
        assert after(*files).figures["booked"] == "600.00"
    assert after(statement(TUE, opening=800), noon).figures["booked"] == "800.00"


def test_later_outflows_count_at_once_and_later_inflows_only_with_a_balance(either_way):
    since = entry(-40, "ORDER-A"), entry(-7), entry(100, "DEBIT-A")
    books = either_way(statement(MON, opening=1000), statement(TUE, *since, kind="camt.054"))
    assert books.figures.items() >= {
        ("later_outflows", "47.00"),
        ("live_orders", "70.00"),
        ("available", "883.00"),
    }


def test_a_report_with_yesterdays_balance_does_not_hold_todays_outflows(after):
    today = entry(-40, "ORDER-A", day=TUE)
    report = statement(MON, today, opening=1000, closing=1000, kind="camt.052")
    assert after(report.replace("ITBD", "CLBD")).figures["available"] == "890.00"


def test_an_announced_return_counts_even_if_the_statement_that_booked_the_debit_is_missing(after):
    back, later = returns("DEBIT-A", "100.00", "MD06"), statement(WED, opening=1100)
    assert after(back, later).figures["later_outflows"] == "100.00"
    assert after(back, later, statement(TUE, opening=1100)).figures["later_outflows"] == "0.00"


def test_a_statement_from_the_future_is_rejected_lest_its_balance_stay_the_latest(after):
    books = after(statement("2062-10-27", opening=10**6), statement(MON, opening=1000))
    assert (books.verdicts, books.figures["booked"]) == (["rejected", "accepted"], "1000.00")


def test_a_gap_between_statements_is_an_alert_until_it_is_filled(sent):
    bank_says(sent, statement(MON, opening=1000), statement(WED, opening=1100), now=at(THU))
    assert "closes with 1000.00 RON" in alert(sent, "statement-gap")
    bank_says(sent, statement(TUE, entry(100, "DEBIT-A"), opening=1000))
    assert "statement-gap" not in sent.open_alerts()


def test_a_skipped_number_is_a_gap_even_if_the_balances_agree(either_way):
    books = either_way(mt940(MON, opening=1000, number=7), mt940(WED, opening=1000, number=9))
    assert books.alerts == ["statement-gap"]


def test_a_statement_that_does_not_add_up_is_an_alert_until_a_whole_one_comes(sent):
    bank_says(sent, statement(TUE, opening=1000, closing=1100), now=at(WED))
    assert "100.00 RON of its closing balance" in alert(sent, "statement-gap")
    bank_says(sent, statement(TUE, entry(100, "DEBIT-A"), opening=1000, name="mended"))
    assert sent.open_alerts() == []


@pytest.mark.parametrize("balances", [(1100, 1100), (False, False), (1300, 1000)])
def test_a_missing_page_is_an_alert_and_the_pages_together_join_the_series(after, balances):
    """A page may give its own balances, only those at the statement's ends, or the whole's."""
    closing, opening = balances
    first = statement(TUE, entry(100, "DEBIT-A"), opening=1000, closing=closing, page="1")
    last = statement(TUE, entry(200, "DEBIT-B"), opening=opening, closing=1300, page="2 last")
    around = statement(MON, opening=1000), statement(WED, opening=1300)
    assert after(last).alerts == ["statement-gap"]
    assert after(*around, last, first).alerts == after(first, last, *around).alerts == []


def test_a_statement_is_missed_at_ten_on_the_next_banking_day(site):
    bank_says(site, statement(THU), now=at(FRI))
    site.run(at("2026-11-02", "10:00"))
    assert site.open_alerts() == []
    site.run(at("2026-11-02", "10:01"))
    assert f"the statement of {FRI}" in alert(site, "statement-missing")
    bank_says(site, statement(FRI))
    assert site.open_alerts() == ["done-late"]


def test_a_day_without_movements_needs_no_statement_once_the_next_one_follows_on(site):
    bank_says(site, mt940(MON, number=1), now=at(TUE))
    bank_says(site, mt940(THU, number=2), now=at(FRI))
    assert site.open_alerts() == []


def test_a_payment_that_no_statement_shows_is_an_alert_after_a_days_grace(sent):
    booked = entry(100, "DEBIT-A"), entry(-40, "ORDER-A"), entry(-70, "ORDER-B")
    bank_says(sent, statement(TUE, *booked, opening=1000), now=at(WED))
    assert sent.open_alerts() == []
    bank_says(sent, statement(WED, entry(350, "DEBIT-C"), opening=990), now=at(THU))
    assert "have passed: DEBIT-B." in alert(sent, "payment-unbooked")
    bank_says(sent, statement(THU, entry(200, "DEBIT-B"), opening=1340), now=at(FRI))
    assert (sent.open_alerts(), balance(sent)) == ([], "1540.00")
