"""What staff decide with `gateway bank`."""

from tests.banks import entry, statement, status_report
from tests.payments.issued import MON, THU, TUE, WED, alert, at, balance, bank_says, states
from tests.sites import participant, table

P01 = "RO38AAAA0000000000000001"


def decide(site, words, status=0):
    done = site.decide("bank", *words.split(), status=status)
    return done.err if status else done.out


def test_entries_that_fit_nothing_wait_with_suggestions_until_staff_decide(sent):
    odd = entry(200, iban=P01), entry(99, "DEBIT-A"), entry(-110), entry(-7, text="Comision")
    bank_says(sent, statement(TUE, *odd, opening=1000), now=at(WED))
    (orders,) = sent.column("payments", "message", reference="ORDER-A")
    assert set(states(sent).values()) == {"issued"}
    assert "amount: 4." in alert(sent, "entries-unmatched")
    assert [text and text.split("; ")[0] for text in sent.column("bank entries", "suggested")] == [
        "DEBIT-B (issued, 200.00: its amount and its account)",
        "DEBIT-A (issued, 100.00: its reference)",
        f"--file {orders} (its total)",
        None,
    ]

    assert "books the debit DEBIT-B" in decide(sent, "assign 1 debit-b")
    assert "assigned already" in decide(sent, "assign 1 DEBIT-C", 2)
    assert "--difference" in decide(sent, "assign 2 DEBIT-A", 2)
    assert "A debit of 1.00" in decide(sent, "assign 2 DEBIT-A --difference owed")
    assert "books 2 payments" in decide(sent, f"assign 3 --file {orders}")
    assert "no entry 9" in decide(sent, "set-aside 4 9", 2)
    decide(sent, "set-aside 4")

    assert sent.column("payments", "entry") == [2, 1, None, 3, 3]
    assert sent.column("bank entries --all", "state") == [*["assigned"] * 3, "set-aside"]
    assert (sent.open_alerts(), balance(sent)) == ([], "1182.00")
    logged = sent.column("events", "text", action="entry-set-aside")
    assert logged == ["Entry 4 is set aside. Reason: agreed by phone"]


def test_a_total_net_of_charges_books_many_payments_only_if_staff_say_so(sent):
    bank_says(sent, statement(TUE, entry(297)), now=at(WED))
    assert "add up to 300.00" in decide(sent, "assign 1 DEBIT-A DEBIT-B", 2)
    decide(sent, "assign 1 DEBIT-A DEBIT-B --difference owed", 2)
    assert "direction" in decide(sent, "assign 1 ORDER-A ORDER-B --difference charges", 2)
    assert "charges of 3.00" in decide(sent, "assign 1 DEBIT-A DEBIT-B --difference charges")
    assert sent.column("payments", "reference", state="settled") == ["DEBIT-A", "DEBIT-B"]


def test_a_return_with_charges_leaves_the_balance_once_whatever_staff_make_of_it(sent):
    collected = statement(TUE, entry(100, "DEBIT-A"), entry(200, "DEBIT-B"), opening=1000)
    back = entry(-105, "DEBIT-A", returned="AM04"), entry(-205, "DEBIT-B", returned="AM04")
    bank_says(sent, collected, statement(WED, *back, opening=1300), now=at(THU))
    assert balance(sent) == "880.00"
    assert "charges are 5.00" in decide(sent, "assign 3 DEBIT-A --difference charges")
    decide(sent, "set-aside 4")
    assert balance(sent) == "880.00"


def test_an_entry_set_aside_as_repeated_no_longer_lowers_the_balance(sent):
    fees = statement(TUE, entry(-7), entry(-8), kind="camt.054")
    bank_says(sent, statement(MON, opening=1000), fees, now=at(TUE))
    decide(sent, "set-aside 1")
    decide(sent, "set-aside 2 --repeated")
    assert balance(sent, "later_outflows") == "7.00"


def test_staff_record_what_the_bank_has_told_them_and_the_statement_confirms_it(sent):
    bank_says(sent, statement(MON, opening=1000), now=at(TUE))
    decide(sent, "record ORDER-A", 2)
    assert "bank's code" in decide(sent, "record DEBIT-A --refused ?", 2)
    assert "has not come yet" in decide(sent, f"record ORDER-A --booked {WED}", 2)
    decide(sent, "record DEBIT-A --refused am04")
    decide(sent, f"record ORDER-A --booked {TUE}")
    assert "is settled" in decide(sent, "record ORDER-A --refused AC04", 2)
    assert states(sent).items() >= {("DEBIT-A", "refused AM04"), ("ORDER-A", "settled")}
    assert balance(sent) == "890.00"

    bank_says(sent, statement(TUE, entry(-40, "ORDER-A"), opening=1000), now=at(WED))
    assert (balance(sent), sent.rows("bank entries")) == ("890.00", [])


def test_a_payment_is_not_issued_again_on_an_account_that_the_register_has_dropped(sent):
    bank_says(sent, status_report(None, None, {"DEBIT-B": "RJCT AC04"}))
    held = sent.take("new.csv", table(participant("P01", iban="RO49AAAA1B31007593840000")))
    sent.decide("approve-file", held["id"])
    assert f"was on {P01}, which is not the account" in decide(sent, "reissue DEBIT-B", status=2)
