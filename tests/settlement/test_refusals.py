import pytest

import gateway
from gateway.formats import pdf
from tests.banks import OUR_IBAN, entry, returns, statement
from tests.pdfs import is_validly_signed, text_of
from tests.settlement.stories import (
    DEBIT,
    ORDER,
    P01_IBAN,
    alerts,
    asked,
    calls,
    closing,
    day,
    give,
    guarantees,
    held,
    letters,
    moment,
    refusal,
    waiting_entry,
)
from tests.sites import MASTER_DATA, participant, table, trades

CALL = "G-20261026-P01-1-1"
DEPOSIT = {"type": "deposit", "issuer": ""}


def proof(**changes):
    row = {"participant": "P01", "debit": DEBIT, "amount": "1000.00", "paid_on": day("Wed")}
    return table(row | changes)


def from_party(site, code, content, now, status=0):
    with site.settings() as settings:
        settings["sources"]["inbox"]["party"] = code
    give(site, content, now=now, status=status)


def available(site):
    return site.column("bank balance", "available")[0]


def test_a_refusal_is_mailed_at_once_and_the_letter_is_called_at_ten_the_next_day(refused):
    site = refused
    (notice,) = letters(site, "P01")
    assert f"transfer 1000.00 RON to {OUR_IBAN}, quoting {DEBIT}" in notice
    assert "by 2026-10-28 17:00" in notice
    give(site, refusal(site), now="Thu 09:59")
    assert (calls(site), len(letters(site, "P01"))) == ([], 1)

    give(site, now="Thu 10:00")
    assert calls(site) == [("G1", "1000.00", day("Fri"), "issued")]
    assert site.sent("bank/*.pdf") == []


def test_an_approved_call_is_a_signed_demand_whose_money_pays_the_seller(called):
    site = called
    site.decide("approve", held(site))
    give(site)
    (demand,) = (path.read_bytes() for path in site.sent("bank/*.pdf"))
    assert is_validly_signed(demand)
    assert f"refused direct debit Referință / Reference {DEBIT}" in text_of(demand)
    assert "recovering it already" in site.decide("bank", "reissue", DEBIT, status=2).err

    give(site, closing("Fri", entry("1000.00", text=f"Executare {CALL}")), now="Mon+ 05:00")
    assert asked(site) == {DEBIT: "1000.00", ORDER: "1000.00"}
    assert site.column("guarantees list", "left") == ["4000.00"]
    assert alerts(site, "debit-refused") == []


@pytest.mark.parametrize("way", ["table", "paper", "command"])
def test_proof_by_five_puts_the_call_off_until_four(refused, way):
    site = refused
    if way == "command":
        site.decide("intraday", "proof", DEBIT)
    else:
        content = proof() if way == "table" else b"%PDF-1.4 a scan"
        from_party(site, "P01", content, "Wed 17:00")
    give(site, now="Thu 15:59")
    assert calls(site) == []
    assert len(alerts(site, "paper-received")) == (way == "paper")
    assert "has sent proof" in site.decide("bank", "reissue", DEBIT, status=2).err
    give(site, now="Thu 16:00")
    assert len(calls(site)) == 1


def test_proof_that_is_short_a_strangers_or_late_puts_nothing_off(refused):
    site = refused
    from_party(site, "P01", proof(amount="999.99"), "Wed 13:00", status=1)
    from_party(site, "P02", proof(), "Wed 14:00", status=1)
    from_party(site, "P02", b"\x89PNG a scan", "Wed 15:00")
    from_party(site, "P01", proof(), "Wed 17:01")
    give(site, now="Thu 10:00")
    assert len(calls(site)) == 1


def test_a_transfer_that_quotes_the_debit_spares_the_guarantee(refused):
    site = refused
    give(site, closing("Wed", entry("1000.00", text=f"plata {DEBIT}")), now="Thu 10:00")
    assert (calls(site), alerts(site, "debit-refused")) == ([], [])
    assert asked(site) == {DEBIT: "1000.00", ORDER: "1000.00"}
    site.decide("bank", "reissue", DEBIT, status=2)


@pytest.mark.parametrize(
    ("paid", "still_called", "refunds"), [("400.00", ["600.00"], []), ("1050.00", [], ["50.00"])]
)
def test_a_call_is_not_approved_beside_a_transfer_and_then_covers_what_is_left(
    called, paid, still_called, refunds
):
    site = called
    give(site, closing("Wed", entry(paid, iban=P01_IBAN)))
    assert "may be a payment from P01" in site.decide("approve", held(site), status=2).err
    assert "may be a payment" in site.decide("bank", "reissue", DEBIT, status=2).err

    site.decide("bank", "assign", waiting_entry(site), DEBIT)
    give(site)
    assert [amount for _, amount, _, state in calls(site) if state != "cancelled"] == still_called
    assert list(asked(site, "O-20261026-P01").values()) == refunds


def test_money_that_comes_both_by_transfer_and_by_call_is_refunded_once_both_are_booked(called):
    site = called
    site.decide("approve", held(site))
    give(site)
    give(site, closing("Thu", entry("1000.00", text=DEBIT), opening="5000.00"), now="Fri 05:00")
    assert asked(site, "O-20261026-P01") == {}
    give(site, closing("Fri", entry("1000.00", CALL), opening="6000.00"), now="Mon+ 05:00")
    assert list(asked(site, "O-20261026-P01").values()) == ["1000.00"]


def test_the_letter_of_one_who_may_no_longer_buy_is_called_on_the_day_of_the_refusal(debited):
    site, barred = debited, table(participant(may_buy="no"))
    give(site, barred, guarantees({"issuer": "counter-guarantee"}), refusal(site), now="Tue 15:00")
    assert calls(site) == []  # The refusal's day is the collection date.
    give(site, now="Wed 05:00")
    assert calls(site) == [("G1", "1000.00", day("Fri"), "issued")]


def test_valid_guarantees_are_called_within_their_amounts_and_the_rest_is_an_alert(debited):
    site = debited
    several = guarantees(
        {"amount": "300.00", "issuer": "other-bank"},
        {"amount": "200.00", "valid_to": day("Thu")},
        {"valid_to": day("Wed")},
        {"valid_from": "2026-12-01"},
        {"participant": "P02"},
    )
    give(site, several, refusal(site), now="Wed 12:00")
    give(site, now="Thu 10:00")
    assert calls(site) == [
        ("G2", "200.00", day("Fri"), "issued"),
        ("G1", "300.00", day("Mon+"), "issued"),
    ]
    assert "owes 500.00 RON" in alerts(site, "guarantee-short")[0]

    give(site, now="Fri 05:00")  # G2 has expired, unapproved.
    give(site, now="Sat 05:00")
    assert "owes 700.00 RON" in alerts(site, "guarantee-short")[0]


def test_an_unapproved_call_is_dated_anew_and_stays_late(called):
    site = called
    give(site, now="Fri 05:00")
    assert calls(site) == [("G1", "1000.00", day("Mon+"), "issued")]
    assert CALL in alerts(site, "deadline-missed")[0]
    site.decide("approve", held(site))
    give(site)
    assert [path.name[-6:] for path in site.sent("bank/*.pdf")] == ["v2.pdf"]
    assert CALL in alerts(site, "done-late")[0]


def test_a_held_call_follows_its_guarantee_when_that_is_lowered(called):
    give(called, guarantees({"amount": "600.00"}))
    assert [(amount, state) for _, amount, _, state in calls(called)] == [
        ("1000.00", "cancelled"),
        ("600.00", "issued"),
    ]


def test_a_call_that_staff_cancel_is_made_again_only_by_them(called):
    site = called
    site.decide("cancel", held(site))
    give(site)
    assert [state for *_, state in calls(site)] == ["cancelled"]
    site.decide("guarantees", "call", DEBIT)
    assert "Nothing is left" in site.decide("guarantees", "call", DEBIT, status=2).err
    assert [state for *_, state in calls(site)] == ["cancelled", "issued"]


def test_a_new_debit_takes_the_place_of_a_held_call_and_is_issued_once(called):
    site = called
    site.decide("bank", "reissue", DEBIT)
    site.decide("bank", "reissue", DEBIT, status=2)
    give(site)
    assert asked(site) == {DEBIT: "1000.00", "D-20261026-P01-1-2": "1000.00"}
    assert site.column("payments", "follows", reference="D-20261026-P01-1-2") == [DEBIT]
    assert [state for *_, state in calls(site)] == ["cancelled"]


def test_a_deposit_is_reserved_until_it_is_drawn_and_the_bank_is_asked_nothing(debited):
    site = debited
    give(site, guarantees(DEPOSIT), refusal(site), closing("Tue", opening="5000"), now="Wed 12:00")
    give(site, now="Thu 10:00")
    assert (available(site), list(asked(site))) == ("0.00", [DEBIT])
    assert CALL in alerts(site, "deposit-held")[0]

    site.decide("guarantees", "draw", CALL)
    site.decide("guarantees", "draw", CALL, status=2)
    give(site)
    assert (available(site), list(asked(site))) == ("0.00", [DEBIT, ORDER])
    assert (site.column("guarantees list", "left"), site.sent("bank/*.pdf")) == (["4000.00"], [])


def test_a_deposit_that_expires_undrawn_gives_way_to_the_next_guarantee(debited):
    site = debited
    give(site, guarantees(DEPOSIT | {"valid_to": day("Thu")}, {}), refusal(site), now="Wed 12:00")
    give(site, now="Thu 10:00")
    give(site, now="Fri 05:00")
    assert [(code, state) for code, *_, state in calls(site)] == [
        ("G1", "cancelled"),
        ("G2", "issued"),
    ]


def test_a_refusal_for_another_reason_goes_to_staff_alone(debited):
    site = debited
    give(site, guarantees({}), refusal(site, reason="MD01"), now="Wed 12:00")
    give(site, now="Fri 17:00")
    assert (calls(site), letters(site, "P01"), list(asked(site))) == ([], [], [DEBIT])
    assert f"gateway bank reissue {DEBIT}" in alerts(site, "debit-refused")[0]


def test_a_return_reopens_the_debt_and_its_time_runs_from_when_the_reason_is_known(debited):
    site = debited
    there_and_back = entry("1000.00", DEBIT), entry("-1000.00", DEBIT)
    give(site, guarantees({}), statement(day("Wed"), *there_and_back), now="Thu 05:00")
    give(site, returns(DEBIT, "1000.00", "AM04"), now="Fri 12:00")
    assert (calls(site), len(letters(site, "P01", "by 2026-10-30 17:00"))) == ([], 1)
    give(site, now="Mon+ 10:00")
    assert calls(site) == [("G1", "1000.00", day("Tue+"), "issued")]


def test_a_live_site_calls_nothing_until_it_has_a_certificate(bare_site, monkeypatch):
    """A live site refuses a played time, so the clock itself is replaced."""
    site = bare_site
    with site.settings() as settings:
        settings["site"]["rehearsal"] = False
        settings["operator"]["eic"] = "99XBUYER-------W"

    def run(now):
        monkeypatch.setattr("gateway.app.Gateway._clock", lambda _: moment(now))
        assert gateway.run_once(site.folder / "config.toml").ok

    for name in MASTER_DATA:
        site.drop(name)
    site.drop("g.csv", guarantees({}))
    site.drop("t.csv", trades(("P06", "P01", "10", "100.00")))
    run("Tue 07:00")
    site.drop("r.xml", refusal(site))
    for now in "Wed 12:00", "Thu 10:00", "Sat 10:00":
        run(now)
    assert (calls(site), len(alerts(site, "call-unsigned"))) == ([], 1)

    (site.folder / "seal.p12").write_bytes(pdf.self_signed("OPCOM", moment("Mon 09:00")))
    with site.settings() as settings:
        settings["signing"] = {"certificate": "seal.p12"}
    run("Mon+ 09:00")
    assert (len(calls(site)), alerts(site, "call-unsigned")) == (1, [])
    assert any(CALL in text for text in alerts(site, "deadline-missed"))
