from tests.banks import entry
from tests.pdfs import text_of
from tests.settlement.stories import (
    DEBIT,
    P01_IBAN,
    alerts,
    asked,
    at,
    closing,
    give,
    instructions,
    waiting_entry,
)
from tests.sites import participant, plain_xml, table, trades

NO_MANDATE = {"mandate": "", "mandate_date": "", "scheme": ""}
DEAL = "P06", "P01", "10", "100.00"


def test_debits_wait_out_a_weekend_and_two_holidays_and_are_collected_the_day_after(site):
    """30 November and 1 December 2026 are a Monday and a Tuesday."""
    days = [f"2026-11-{number}" for number in range(27, 31)]
    for day in days:
        site.drop(f"{day}.csv", trades(DEAL, day=day))
    site.run("2026-12-01T23:59+02:00")
    assert (len(site.sent("participants/P01/*")), asked(site)) == (8, {})
    assert site.due("debits of 2026-11-27") == "2026-12-02T08:00:00Z"

    site.take("last.csv", trades(DEAL, day="2026-12-01"), now="2026-12-02T06:15+02:00")
    assert [(str(each.amount), each.date) for each in instructions(site).values()] == (
        [("1000.00", "2026-12-03")] * 5
    )
    assert site.open_alerts() == []


def test_schemes_go_in_separate_files_and_a_net_of_zero_is_no_payment(site):
    deals = DEAL, ("P06", "P04", "1", "100.00"), ("P05", "P05", "1", "50.00")
    give(site, trades(*deals), now="Tue 07:00")
    files = [plain_xml(path.read_bytes()) for path in site.sent("bank/*")]
    assert {f.findtext(".//LclInstrm/Cd"): f.xpath("//MndtId/text()") for f in files} == {
        "B2B": ["UMR-00001"],
        "CORE": ["UMR-00004"],
    }
    assert site.column("payments", "participant") == ["P01", "P04", "P06"]


def test_debits_that_are_late_go_at_once_and_an_alert_says_so(site):
    with site.blocked("bank"):
        give(site, trades(DEAL), now="Tue 10:01", status=1)
        assert "debits of 2026-10-26" in alerts(site, "deadline-missed")[0]
    give(site, now="Tue 11:00")
    assert instructions(site)[DEBIT].date == "2026-10-28"
    assert any("debits of 2026-10-26" in text for text in alerts(site, "done-late"))
    assert alerts(site, "deadline-missed") == []


def test_a_missing_mandate_stops_no_other_debit_and_its_own_goes_when_it_is_loaded(site):
    revoked = table(participant(valid_from="2026-10-28", **NO_MANDATE))
    give(site, revoked, trades(DEAL, ("P06", "P05", "1", "5.00")), now="Tue 07:00")
    assert asked(site) == {"D-20261026-P05-1-1": "5.00"}
    assert DEBIT in alerts(site, "mandate-missing")[0]

    renewed = participant(valid_from="2026-10-29", mandate="UMR-NEW", mandate_date="2026-10-27")
    give(site, table(renewed), now="Wed 09:00")
    (file,) = site.sent("bank/*2026-10-29*")
    assert plain_xml(file.read_bytes()).xpath("//MndtId/text()") == ["UMR-NEW"]
    assert alerts(site, "mandate-missing") == []


def test_a_debt_without_a_mandate_that_is_paid_by_transfer_is_never_debited(site):
    give(site, table(participant(**NO_MANDATE)), trades(DEAL), now="Tue 07:00")
    give(site, closing("Tue", entry("1000.00", iban=P01_IBAN)), now="Wed 05:00")
    site.decide("bank", "assign", waiting_entry(site), DEBIT)
    give(site, table(participant()))
    assert asked(site, "D") == {}
    assert alerts(site, "mandate-missing") == alerts(site, "deadline-missed") == []


def test_the_mandate_form_is_filled_in_for_the_participant(site):
    text = text_of(site("mandates", "form", "p02").raw)
    for words in "Țesătoria Șantier & Fiii 2 SRL", "UMR-00002", "RO62ZZZ0013278352":
        assert words in text
    assert "no participant P99" in site("mandates", "form", "P99").err


def test_a_debit_that_is_rebuilt_for_a_later_day_goes_once(site):
    with site.blocked("bank"):
        give(site, trades(DEAL), now="Tue 07:00", status=1)
    site.run(at("Wed 05:00"))
    assert [(each.reference, each.date) for each in instructions(site).values()] == [
        (DEBIT, "2026-10-29")
    ]
    assert len(alerts(site, "bank-file-late")) == 1
