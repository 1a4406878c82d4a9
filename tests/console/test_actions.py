import pytest

from gateway.console.actions import SECOND_PERSON
from tests.console.consoles import NEW_IBAN, served, words
from tests.dayahead.test_transfer import table_2
from tests.sites import SATURDAY_NOON, contestation, example, participant, payment, readings, table

CONTESTED = {"delivery_day": "2026-10-25", "interval": 3, "side": "sell", "objection": "12 MW"}


def held(site):
    return site.column("deliveries", "id", state="held")


def obligation(site, text):
    return next(row for row in site.rows("obligations", state="open") if text in row["text"])


def test_an_action_needs_a_reason_and_is_logged_with_it_under_the_users_name(busy):
    (delivery,) = held(busy.site)
    refused = busy["andrei"].act("approve", delivery, reason="  ")
    assert (refused.status_code, "Fill this in." in words(refused)) == (422, True)

    assert "is approved." in words(
        busy["andrei"].act("approve", delivery, reason="Sume verificate")
    )
    (event,) = busy.site.rows("events", action="approved")
    assert event["actor"] == "user:andrei via console"
    assert event["text"].endswith("Reason: Sume verificate")


def test_an_action_on_several_rows_takes_effect_for_all_or_for_none(busy):
    site, oana = busy.site, busy["oana"]
    *_, first, second = site.column("deliveries", "id", destination="publication")
    refused = oana.act("resend", first, *held(site))
    assert (refused.status_code, "Only one that is delivered" in words(refused)) == (409, True)
    assert oana.act("resend", first, 9999).status_code == oana.act("resend").status_code == 409
    assert site.rows("deliveries", state="waiting") == []

    oana.act("resend", first, second)
    assert site.column("deliveries", "destination", state="waiting") == ["publication"] * 2


def test_whoever_resends_a_bank_file_cannot_approve_it(busy):
    site = busy.site
    busy["andrei"].act("resend", site.column("deliveries", "id", kind="pain.008")[0])
    again = held(site)[-1]

    assert SECOND_PERSON in words(busy["andrei"].get(f"/actions/approve?key={again}"))
    assert busy["andrei"].act("approve", again).status_code == 409
    assert again in held(site)
    busy["anca"].act("approve", again)
    assert again not in held(site)


def test_the_same_name_on_the_command_line_is_the_same_person(busy, monkeypatch):
    monkeypatch.setenv("SUDO_USER", "andrei")
    busy.site.decide("resend", busy.site.column("deliveries", "id", kind="pain.008")[0])
    assert SECOND_PERSON in words(busy["andrei"].act("approve", held(busy.site)[-1]))


def test_whoever_uploads_payments_cannot_approve_their_file_even_once_it_is_rebuilt(busy):
    site = busy.site
    busy["andrei"].upload("plati.csv", table(payment("MINE-1", "order")))
    assert SECOND_PERSON in words(busy["andrei"].act("approve", first := held(site)[-1]))

    site.run("2026-10-29T09:00+02:00")
    assert (rebuilt := held(site)[-1]) != first
    assert SECOND_PERSON in words(busy["andrei"].act("approve", rebuilt))


def test_whoever_declares_a_bank_file_lost_cannot_be_the_one_to_send_it_again(site):
    site.drop("p.csv", table(payment("LOST-1")))
    site.leave_uncertain("bank")
    (delivery,) = site.column("deliveries", "id", state="uncertain")

    with served(site) as console:
        console["oana"].act("settle-not-arrived", delivery)
        assert SECOND_PERSON in words(console["oana"].act("retry", delivery))
        assert "will be tried again" in words(console["andrei"].act("retry", delivery))


def test_a_change_of_bank_account_takes_effect_only_when_a_second_person_approves(quiet):
    andrei, change = quiet["andrei"], {"valid_from": "2026-10-23", "bic": "AAAAROBU"}
    answer = andrei.act("change-account", "P01", iban=NEW_IBAN, reason="Adresa 12", **change)
    assert "needs approval" in words(answer)
    (file,) = quiet.site.column("messages", "id", state="waiting")
    assert SECOND_PERSON in words(andrei.act("approve-file", file))
    assert NEW_IBAN not in words(andrei.get("/parties/P01"))

    quiet["anca"].act("approve-file", file)
    latest, _ = andrei.rows("/parties/P01")
    assert latest["Change"] == f"IBAN: {participant()['iban']} → {NEW_IBAN}"
    assert "Adresa 12" in words(andrei.get(f"/messages/{file}"))


def test_a_change_of_bank_account_leaves_details_that_look_like_formulas_as_they_are(quiet):
    andrei, change = quiet["andrei"], {"valid_from": "2026-10-23", "bic": "AAAAROBU"}
    quiet.site.take("p.csv", table(participant(name="+Energia SRL", address="-")))

    andrei.act("change-account", "P01", iban=NEW_IBAN, **change)
    quiet["anca"].act("approve-file", *quiet.site.column("messages", "id", state="waiting"))

    assert andrei.rows("/parties/P01")[0]["Change"] == f"IBAN: {participant()['iban']} → {NEW_IBAN}"


@pytest.mark.parametrize(
    ("code", "day", "iban", "complaint"),
    [
        ("P01", "2026-11-01", NEW_IBAN[:-1] + "1", "check digits"),
        ("P01", "2026-11-01", participant()["iban"], "Neither IBAN differs"),
        ("P01", "2020-01-01", NEW_IBAN, "not a participant on 2020-01-01"),
        ("P02", "2026-10-01", NEW_IBAN, "would bring the old account back"),
    ],
)
def test_a_change_of_account_that_cannot_be_leaves_no_trace(looked_at, code, day, iban, complaint):
    answer = looked_at["oana"].act(
        "change-account", code, valid_from=day, iban=iban, bic="BBBBROBU"
    )
    assert (answer.status_code, complaint in words(answer)) == (409, True), words(answer)
    assert looked_at.site.rows("messages", source="console") == []


def test_a_party_contests_in_its_own_name_whatever_the_form_says(busy):
    answer = busy["hidro"].act("contest", party="P02", reason="Cantitate", **CONTESTED)
    assert "registered as C-20261025-002" in words(answer)
    assert busy.site.column("day-ahead contestations", "party") == ["P01", "P01"]
    assert "C-20261025-002-registered" in busy["hidro"].get("/documents").text


def test_a_late_contestation_is_refused_until_staff_open_the_gate_again(busy):
    site, oana, hidro = busy.site, busy["oana"], busy["hidro"]
    oana.act("reject-contestation", "C-20261025-001")
    site.run("2026-10-24T13:30+02:00")
    assert "You can contest" not in words(hidro.get("/"))
    assert "it is late" in words(hidro.act("contest", **CONTESTED))

    oana.act("extend-gate", "2026-10-25", until="2026-10-24T13:50")
    assert "until 2026-10-24 13:50 CEST (14:50 in Romania)" in words(hidro.get("/"))
    assert "is registered as" in words(oana.act("register-contestation", party="p01", **CONTESTED))
    assert "Corrected results are due" in words(oana.act("accept-contestation", "C-20261025-002"))


def test_deadlines_are_extended_and_waived_and_files_and_deliveries_given_up(busy):
    site, oana = busy.site, busy["oana"]
    table_1 = obligation(site, "Table 1")["id"]
    assert "change of the clocks" in words(oana.act("extend", table_1, until="2026-10-25T02:30"))
    oana.act("extend", table_1, until="2026-10-30T12:00")
    assert site.due("Table 1") == "2026-10-30T11:00:00Z"
    oana.act("waive", table_1)
    assert table_1 in site.column("obligations", "id", state="waived")

    oana.act("reject-file", *site.column("messages", "id", state="waiting"))
    oana.act("cancel", *held(site))
    assert sorted(site.open_alerts()) == ["contestation-open", "file-rejected"]
    assert set(site.column("payments", "state", type="order")) == {"cancelled"}


def test_a_transfer_is_followed_to_its_confirmation(quiet):
    site, oana = quiet.site, quiet["oana"]
    site.take("day-ahead-results.csv", now=SATURDAY_NOON)
    site.run("2026-10-24T13:26+02:00")
    assert "is done" in words(oana.act("tick-off", obligation(site, "phone call")["id"]))
    assert "transfer-request_2026-10-25" in words(oana.upload("tabel-2.csv", table_2()))

    (link,) = oana.page("/").xpath("//a[.='Confirm']/@href")
    oana.submit(link, reason="Văzut în platformă")
    assert site.column("transfer cases", "state") == ["confirmed"]


def test_a_document_that_went_nowhere_is_routed_from_its_alert(site):
    site.add_meter_kind()
    site.route("meter-data")
    site.take("m.xml", readings(1))
    site.route("meter-data", "meters")
    with served(site) as console:
        (link,) = console["oana"].page("/").xpath("//a[.='Route']/@href")
        assert "is routed to meters" in words(console["oana"].submit(link, reason="added"))


def test_an_upload_gets_its_verdict_at_once_and_a_second_one_has_no_effect(quiet):
    oana, content = quiet["oana"], example("payment-list.csv")
    assert "plăți.csv is accepted" in words(oana.upload("C:\\Temp\\plăți.csv", content))
    assert "is a duplicate" in words(oana.upload("again.csv", content))
    assert len(quiet.site.rows("payments")) == 6
    assert quiet.site("verify").status == 0


def test_a_file_that_is_only_checked_is_not_stored(looked_at):
    oana = looked_at["oana"]
    assert "can be read" in words(oana.upload("c.csv", table(contestation()), inspect="yes"))
    faulty = oana.upload("c.csv", table(contestation(side="both")), inspect="yes")
    assert "would be rejected. Nothing was stored. row 2, side:" in words(faulty)
    assert "Choose a file first." in words(oana.submit("/inbox"))
    assert looked_at.site.rows("messages", source="console") == []
