import pytest

from tests.banks import entry
from tests.settlement.stories import (
    DEBIT,
    ORDER,
    P01_IBAN,
    alerts,
    asked,
    calls,
    closing,
    give,
    letters,
    refusal,
    waiting_entry,
)
from tests.sites import trades


def monday(megawatts, version=2):
    return trades(("P06", "P01", megawatts, "100.00"), version=version)


def test_a_file_that_has_not_left_is_replaced_and_keeps_its_deadline(site):
    with site.blocked("bank"):
        give(site, monday("10", version=1), now="Tue 07:00", status=1)
        give(site, monday("12"), now="Tue 08:00", status=1)
    give(site, now="Tue 10:30")
    assert asked(site) == {"D-20261026-P01-2-1": "1200.00"}
    assert site.column("payments", "state", version=1) == ["cancelled"] * 2
    assert "debits of 2026-10-26, version 2" in alerts(site, "done-late")[0]


def test_after_sending_only_the_difference_is_debited_and_old_files_change_nothing(debited):
    site = debited
    give(site, monday("12"), now="Tue 15:00")
    give(site, monday("12"), monday("13"), monday("11", version=1), status=1)
    assert asked(site) == {DEBIT: "1000.00", "D-20261026-P01-2-1": "200.00"}
    (letter,) = letters(site, "P01")
    assert "-1200.00 RON, where it was -1000.00 RON. We will debit you 200.00 RON" in letter
    assert len(site.sent("participants/P01/*_v2_*")) == 2
    assert alerts(site, "done-late") == []


def test_a_refund_waits_until_the_debit_that_it_undoes_is_settled(debited):
    site = debited
    give(site, monday("8"), closing("Mon", opening="5000.00"))
    assert asked(site, "O") == {"O-20261026-P06-2-1": "800.00"}
    give(site, closing("Wed", entry("1000.00", DEBIT), opening="5000.00"), now="Thu 05:00")
    assert asked(site, "O-20261026-P01") == {"O-20261026-P01-2-1": "200.00"}


def test_a_refund_is_never_paid_if_its_debit_is_refused_and_the_notice_asks_for_less(debited):
    site = debited
    give(site, monday("8"), closing("Mon", opening="5000.00"))
    give(site, refusal(site), now="Wed 12:00")
    assert asked(site, "O-20261026-P01") == {}
    assert len(letters(site, "P01", "Please transfer 800.00 RON")) == 1


def test_a_change_of_sign_undoes_what_has_moved_and_settles_the_new_net(debited):
    site = debited
    give(site, closing("Wed", entry("1000.00", DEBIT)), now="Thu 05:00")
    give(site, trades(("P01", "P06", "3", "100.00"), version=2))
    assert asked(site) == {DEBIT: "1000.00", ORDER: "1000.00", "D-20261026-P06-2-1": "1300.00"}

    booked = entry("-1000.00", ORDER), entry("1300.00", "D-20261026-P06-2-1")
    give(site, closing("Fri", *booked, opening="1000.00"), now="Mon+ 05:00")
    assert asked(site, "O-20261026-P01") == {"O-20261026-P01-2-1": "1300.00"}


def test_a_day_that_is_taken_back_gives_empty_notes_and_a_refund(debited):
    site = debited
    site.decide("intraday", "no-trades", "2026-10-26", "--correction")
    give(site, closing("Wed", entry("1000.00", DEBIT)), now="Thu 05:00")
    assert site.column("intraday notes", "net_ron") == ["0.00", "0.00"]
    assert asked(site, "O") == {"O-20261026-P01-2-1": "1000.00"}


def test_a_correction_replaces_a_refused_debit_and_withdraws_its_call(called):
    give(called, monday("12"))
    assert asked(called)["D-20261026-P01-2-1"] == "1200.00"
    assert [state for *_, state in calls(called)] == ["cancelled"]
    assert alerts(called, "debit-refused") == []


def test_a_correction_for_others_leaves_a_recovery_as_it_is(called):
    give(called, trades(("P05", "P01", "10", "100.00"), version=2))
    assert (list(asked(called)), [state for *_, state in calls(called)]) == ([DEBIT], ["issued"])


@pytest.mark.parametrize("doubt", ["proof", "unassigned transfer", "earlier copy"])
def test_a_correction_does_not_collect_again_what_may_have_been_paid(debited, doubt):
    site = debited
    give(site, refusal(site, reason="DU01" if doubt == "earlier copy" else "AM04"), now="Wed 12:00")
    if doubt == "proof":
        site.decide("intraday", "proof", DEBIT)
    transfers = [entry("1000.00", iban=P01_IBAN)] * (doubt == "unassigned transfer")
    give(site, closing("Wed", *transfers), monday("12"), now="Thu 05:00")
    assert asked(site, "D") == {DEBIT: "1000.00", "D-20261026-P01-2-1": "200.00"}


def test_a_debit_booked_with_another_amount_is_followed_by_the_difference(debited):
    site = debited
    give(site, closing("Wed", entry("990.00", DEBIT)), now="Thu 05:00")
    site.decide("bank", "assign", waiting_entry(site), DEBIT, "--difference", "owed")
    give(site)
    assert asked(site) == {DEBIT: "1000.00", "D-20261026-P01-1-2": "10.00"}
    assert len(letters(site, "P01", "We will debit you 10.00 RON")) == 1
