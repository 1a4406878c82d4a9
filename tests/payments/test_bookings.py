"""Entries: what they settle or return, and that money counts once."""

from itertools import permutations

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.banks import detail, entry, mt940, returns, statement, status_report
from tests.payments.issued import MON, THU, TUE, WED, bank_says, states
from tests.payments.test_bank_files import ready_made

ALFA, BETA = "RO49AAAA1B31007593840000", "RO11AAAA0000000000000002"
COLLECTED = statement(TUE, entry(100, "DEBIT-A"), opening=1000)
BOTH_ORDERS = {"ORDER-A": "settled", "ORDER-B": "settled"}


def notice(day, *entries, **more):
    return statement(day, *entries, kind="camt.054", **more)


def report(day, *entries, at="12:00", **more):
    return statement(day, *entries, kind="camt.052", at=at, **more)


def test_only_a_booked_entry_is_money(after):
    pending = entry(100, "DEBIT-A", status="PDNG"), entry(-40, "ORDER-A", status="INFO")
    books = after(report(TUE, *pending, opening=1000))
    assert (books.states, books.unmatched, books.figures["available"]) == ({}, [], "890.00")
    assert after(report(TUE, *pending), COLLECTED).states == {"DEBIT-A": "settled"}


@pytest.mark.parametrize(
    ("text", "amount", "is_settled"),
    [
        ("Incasare debit-a din 27.10", 100, True),
        ("Incasare DEB IT-A", 100, True),
        ("Incasare DEBIT-A", 101, False),
        ("Incasare DEBIT-B", 100, False),
        ("Incasare", 100, False),
    ],
)
def test_a_text_settles_a_payment_only_with_its_reference_and_amount(
    after, text, amount, is_settled
):
    books = after(mt940(TUE, (amount, text)))
    assert (books.states, books.unmatched) == (
        ({"DEBIT-A": "settled"}, []) if is_settled else ({}, [f"{amount}.00"])
    )


def test_money_that_came_before_a_debit_was_issued_does_not_settle_it(after):
    books = after(mt940("2026-10-22", (100, "Plata DEBIT-A")))
    assert (books.states, books.unmatched) == ({}, ["100.00"])


def test_a_payment_that_the_bank_books_twice_leaves_an_entry_for_staff(either_way):
    first, second = (notice(TUE, entry(100, "DEBIT-A", bank=bank)) for bank in ("B1", "B2"))
    books = either_way(first, second)
    assert (books.states, books.unmatched) == ({"DEBIT-A": "settled"}, ["100.00"])


@pytest.mark.parametrize(
    ("word", "state", "waiting"),
    [
        (returns("DEBIT-A", "100.00", "MD06"), "returned MD06", []),
        (notice(WED, entry(-100, "DEBIT-A", returned="AM04")), "returned AM04", []),
        (notice(WED, entry(-100, "DEBIT-A", reversal=True)), "returned", []),
        (mt940(WED, (-100, "Retur DEBIT-A motiv MD06"), opening=1100), "returned MD06", []),
        (notice(WED, entry(-105, "DEBIT-A", returned="AM04")), "returned AM04", ["-105.00"]),
    ],
    ids=["pacs.004", "entry", "reversal", "mt940", "with charges"],
)
def test_a_debit_comes_back(either_way, word, state, waiting):
    """The account closed with 1,100.00, and 110.00 is in orders."""
    books = either_way(COLLECTED, word)
    assert (books.states, books.unmatched) == ({"DEBIT-A": state}, waiting)
    assert books.figures["available"] == ("885.00" if waiting else "890.00")


def test_the_charge_for_a_return_is_not_the_return(after):
    books = after(COLLECTED, notice(WED, entry(-5, "DEBIT-A", returned="AM04")))
    assert (books.states, books.unmatched) == ({"DEBIT-A": "settled"}, ["-5.00"])


def test_a_return_that_is_announced_and_booked_leaves_the_balance_once(either_way):
    announced = returns("DEBIT-A", "100.00", "MD06")
    fee = notice(WED, entry(-5, "DEBIT-A"))
    assert either_way(COLLECTED, announced, fee).figures["later_outflows"] == "105.00"

    books = either_way(COLLECTED, notice(WED, entry(-100, "DEBIT-A", reversal=True)), announced)
    assert books.states == {"DEBIT-A": "returned MD06"}
    assert books.figures["later_outflows"] == "100.00"


def test_a_reversed_fee_does_not_return_the_order_that_it_was_charged_on(after):
    paid = statement(TUE, entry(-40, "ORDER-A"), entry(2, "ORDER-A", reversal=True))
    assert after(paid).states == {"ORDER-A": "settled"}
    back = notice(WED, entry(38, "ORDER-A", returned="AC04"))
    assert after(paid, back).states == {"ORDER-A": "returned AC04"}


def test_a_late_collection_that_was_returned_is_not_taken_for_the_debtors_transfer(sent):
    late, back = mt940(WED, (100, "DEBIT-A")), mt940(THU, (-100, "DEBIT-A"), opening=100, number=2)
    bank_says(sent, returns("DEBIT-A", "100.00", "AM04"), late, back, now=f"{THU}T23:00Z")
    assert (states(sent)["DEBIT-A"], sent.rows("bank entries")) == ("returned AM04", [])
    assert "again as DEBIT-A-R2" in sent.decide("bank", "reissue", "DEBIT-A").out


def test_a_transfer_makes_a_refused_debit_good_unless_it_has_been_issued_again(sent, ids):
    bank_says(sent, status_report(ids.debits, "RJCT AM04"), now=f"{TUE}T09:00Z")
    sent.decide("bank", "reissue", "DEBIT-B")
    bank_says(sent, notice(TUE, entry(100, text="OP DEBIT-A"), entry(200, text="OP DEBIT-B")))
    assert "made good" in sent.decide("bank", "reissue", "DEBIT-A", status=2).err
    assert sent.column("bank entries", "amount") == ["200.00"]


@pytest.mark.parametrize("named", [True, False], ids=["with bank references", "without"])
def test_a_booking_that_four_kinds_of_report_show_counts_once(after, named):
    one, two = ("B1", "B2") if named else (None, None)
    booked = entry(-40, "ORDER-A", bank=one), entry(-7, text="Comision", bank=two)
    files = (
        notice(TUE, *booked),
        report(TUE, *booked, opening=1000),
        statement(TUE, *booked, opening=1000),
        mt940(TUE, (-40, "Plata ORDER-A", one), (-7, "COMIS.", two), opening=1000),
    )
    for some in permutations(files, 3):
        books = after(*some)
        assert (books.states, books.unmatched) == ({"ORDER-A": "settled"}, ["-7.00"])
        assert books.figures["available"] == "883.00"


@pytest.mark.parametrize(("bank", "is_named"), [("B1", True), ("B1", False), (None, True)])
@pytest.mark.parametrize("total_in", [notice, report])
def test_a_batch_counts_once_as_a_total_and_in_detail(either_way, ids, bank, is_named, total_in):
    total = entry(-110, bank=bank, batch=ids.order_batch if is_named else None)
    details = entry(-110, bank=bank, details=[detail("ORDER-A", -40), detail("ORDER-B", -70)])
    details_in = report if total_in is notice else notice
    books = either_way(total_in(TUE, total, opening=1000), details_in(TUE, details, opening=1000))
    assert (books.states, books.unmatched) == (BOTH_ORDERS, [])
    assert books.figures["available"] == "890.00"


def test_a_bare_total_settles_its_batch_less_the_refused_and_no_other_sum(either_way, after, ids):
    total = statement(TUE, entry(200, batch=ids.tuesday))
    assert (after(total).states, after(total).unmatched) == ({}, ["200.00"])
    refusal = status_report(ids.debits, None, {"DEBIT-A": "RJCT AM04"}, batch=ids.tuesday)
    assert either_way(total, refusal).states == {"DEBIT-A": "refused AM04", "DEBIT-B": "settled"}


def test_a_total_beside_one_of_its_payments_in_the_same_statement_waits(after, ids):
    books = after(statement(TUE, entry(100, "DEBIT-A"), entry(300, batch=ids.tuesday)))
    assert (books.states, books.unmatched) == ({"DEBIT-A": "settled"}, ["300.00"])


def test_what_a_batchs_details_leave_over_waits_by_itself(after):
    details = [detail("DEBIT-A", 100), detail("DEBIT-B", 200)]
    books = after(statement(TUE, entry(297, details=details)))
    assert (set(books.states.values()), books.unmatched) == ({"settled"}, ["-3.00"])


def test_two_equal_entries_are_two_however_often_they_are_shown(either_way):
    fee = entry(-7, text="Comision")
    books = either_way(notice(TUE, fee), statement(TUE, fee, fee), report(TUE, fee, fee))
    assert books.unmatched == ["-7.00"] * 2
    paid = (notice(TUE, entry(50, iban=iban), name=iban) for iban in (ALFA, BETA))
    assert either_way(*paid).unmatched == ["50.00"] * 2


def test_equal_entries_on_two_pages_are_two_and_the_last_page_gives_the_balance(either_way):
    fee = entry(-7, text="Comision")
    first = statement(TUE, fee, entry(100, "DEBIT-A"), opening=1000, page="1")
    books = either_way(first, statement(TUE, fee, opening=1093, page="2 last"))
    assert (books.unmatched, books.figures["booked"]) == (["-7.00"] * 2, "1086.00")
    assert books.alerts == []


def test_a_repeated_statement_is_a_duplicate_and_a_changed_one_a_conflict(after, ids):
    again = statement(TUE, entry(100, "DEBIT-A"), opening=1000)
    changed = statement(TUE, entry(200, "DEBIT-B"), opening=1000)
    answer, back = status_report(ids.debits, "RCVD"), returns("DEBIT-A", "100.00", "MD06")
    books = after(COLLECTED, again, changed, answer, answer, back, back)
    assert books.verdicts == ["accepted", "duplicate", "rejected", *["accepted", "duplicate"] * 2]
    assert books.states == {"DEBIT-A": "returned MD06"}


def test_an_amount_with_three_decimals_rejects_its_statement(sent):
    message = sent.take("a.xml", statement(TUE, entry("100.005", "DEBIT-A")), status=1)
    assert "line 1: the amount 100.005 has more than two decimals" in message["reason"]


def test_our_statement_says_nothing_of_a_payment_on_another_account(site):
    file = ready_made("THEIRS").replace(b"RO59RNCB0074029217370032", BETA.encode())
    site.take("a.xml", file)
    bank_says(site, statement(TUE, entry("-12.34", "THEIRS")))
    assert (states(site), site.column("bank entries", "amount")) == (
        {"THEIRS": "issued"},
        ["-12.34"],
    )


@pytest.fixture(scope="module")
def week(ids):
    """Of the debits one is paid, one refused and one returned. Both orders are paid."""
    paid, fee = entry(100, "DEBIT-A", bank="B1"), entry(-7, text="Comision")
    total = entry(-110, batch=ids.order_batch)
    details = entry(-110, details=[detail("ORDER-A", -40), detail("ORDER-B", -70)])
    collected = entry(350, "DEBIT-C", bank="B3")
    back = entry(-350, "DEBIT-C", bank="B4", reversal=True)
    return [
        status_report(ids.debits, "ACCP"),
        status_report(ids.debits, "RJCT DUPL"),
        status_report(ids.debits, "RJCT", {"DEBIT-B": "RJCT AM04"}, batch=ids.tuesday),
        statement(MON, opening=1000),
        notice(TUE, paid, details, fee),
        report(TUE, paid, total, opening=1000),
        statement(TUE, paid, total, fee, fee, opening=1000),
        statement(TUE, entry(200, "DEBIT-B"), iban=BETA),
        notice(WED, collected),
        statement(WED, collected, entry(55, text="Avans"), opening=976),
        mt940(WED, (350, "DEBIT-C", "B3"), (55, "AVANS"), opening=976),
        returns("DEBIT-C", "350.00", "MD06"),
        notice(THU, back),
    ]


@settings(max_examples=30)
@given(data=st.data())
def test_the_banks_files_give_the_same_books_in_any_order_and_repetition(after, week, data):
    repeated = data.draw(st.lists(st.sampled_from(range(len(week))), max_size=3))
    order = data.draw(st.permutations([*range(len(week)), *repeated]))
    books = after(*(week[number] for number in order))

    debits = {"DEBIT-A": "settled", "DEBIT-B": "refused AM04", "DEBIT-C": "returned MD06"}
    assert books.states == debits | BOTH_ORDERS
    assert books.unmatched == ["-7.00", "-7.00", "55.00"]
    assert (books.figures["booked"], books.figures["available"]) == ("1381.00", "1031.00")
    assert "statement-gap" not in books.alerts


@settings(max_examples=30)
@given(data=st.data())
def test_any_part_of_the_banks_files_gives_the_same_books_in_any_order(after, week, data):
    some = data.draw(st.lists(st.sampled_from(range(len(week))), min_size=2, unique=True))
    one, other = (after(*(week[number] for number in order)) for order in (some, sorted(some)))
    assert (one.states, one.unmatched, one.figures) == (
        other.states,
        other.unmatched,
        other.figures,
    )
