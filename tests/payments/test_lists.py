import pytest

from tests.official import assert_valid
from tests.sites import example, participant, payment, table

STRANGER = {
    "participant": "",
    "name": "Terț SRL",
    "iban": "RO49 AAAA 1B31 0075 9384 0000",
    "bic": "AAAAROBU",
    "mandate": "M-1",
    "mandate_date": "01.02.2026",
    "scheme": "CORE",
}


def texts(root, path):
    return [element.text for element in root.iterfind(f".//{path}")]


def test_a_list_becomes_one_file_for_each_scheme_and_one_of_orders(site):
    site.take("payment-list.csv")
    b2b, core, orders = (site.xml(f"bank/*_{id}-*") for id in ("DD-B2B", "DD-CORE", "PO"))

    assert texts(b2b, "EndToEndId") == ["REF-1-00001", "REF-1-00002", "REF-1-00006"]
    assert texts(b2b, "GrpHdr/CtrlSum") == ["1609274.87"]
    assert texts(b2b, "Dbtr/Nm")[1] == "Tesatoria Santier + Fiii 2 SRL"
    assert texts(b2b, "MndtId") == ["UMR-00001", "UMR-00002", "UMR-00006"]
    assert texts(b2b, "CdtrAcct//IBAN") == ["RO59RNCB0074029217370032"]
    assert texts(core, "InstdAmt") == ["342347.86"]
    assert texts(orders, "GrpHdr/CtrlSum") == ["242968.36"]
    assert texts(orders, "CdtrAcct//IBAN") == [
        "RO81AAAA0000000000000003",
        "RO27AAAA0000000000000005",
    ]
    assert (
        site.rows("payments")[0].items()
        >= {
            "reference": "REF-1-00001",
            "type": "debit",
            "participant": "P01",
            "delivery_day": None,
            "amount": "180340.64",
            "currency": "RON",
            "date": "2026-10-27",
            "state": "issued",
            "reason": None,
        }.items()
    )


@pytest.mark.parametrize(
    "versions", [("pain.008.001.08", "pain.001.001.09"), ("pain.008.001.02", "pain.001.001.03")]
)
def test_both_version_pairs_pass_the_official_schemas(site, shared, versions):
    with site.settings() as settings:
        settings["bank"] = dict(zip(("debit_version", "order_version"), versions, strict=True))
    site.take("payment-list.csv")
    for version in versions:
        files = site.sent(f"bank/{version[:8]}*")
        assert files
        for path in files:
            assert version in path.read_text()
            assert_valid(shared, path.read_bytes())


def test_a_row_may_bring_its_own_bank_details(bare_site):
    bare_site.take("list.csv", table(payment("A", **STRANGER)))
    debits = bare_site.xml("bank/*CORE*")
    assert texts(debits, "DbtrAcct//IBAN") == ["RO49AAAA1B31007593840000"]
    assert texts(debits, "DtOfSgntr") == ["2026-02-01"]


@pytest.mark.parametrize(
    ("now", "asked", "debit", "order"),
    [
        ("2026-10-27T09:00+02:00", "2026-10-27", "2026-10-28", "2026-10-27"),
        ("2026-10-27T23:30+01:00", "2026-10-27", "2026-10-29", "2026-10-28"),  # 00:30 in Romania
        ("2026-10-24T09:00+03:00", "2026-10-01", "2026-10-26", "2026-10-26"),  # a Saturday
        ("2026-11-27T09:00+02:00", "2026-11-27", "2026-12-02", "2026-11-27"),  # two holidays
        ("2026-10-23T09:00+03:00", "2026-12-25", "2026-12-28", "2026-12-28"),
    ],
)
def test_a_date_that_the_bank_cannot_meet_moves_forward(site, now, asked, debit, order):
    site.take(
        "list.csv", table(payment("D", date=asked), payment("O", "order", date=asked)), now=now
    )
    assert texts(site.xml("bank/pain.008*"), "ReqdColltnDt") == [debit]
    assert texts(site.xml("bank/pain.001*"), "ReqdExctnDt/Dt") == [order]
    assert f"from {asked} to {debit}" in site.column("events", "text", action="date-moved")[0]
    assert site.rows("alerts") == []


def test_a_site_can_close_a_day(site):
    with site.settings() as settings:
        settings["calendar"] = {"closed": ["2026-10-27"]}
    site.take("list.csv", table(payment("A")))
    assert site.column("payments", "date") == ["2026-10-28"]


def test_the_same_list_saved_another_way_on_another_day_is_a_duplicate(site):
    site.take("payment-list.csv")
    header, *rows = example("payment-list.csv").replace(",", "\t").splitlines()
    shorter = "\r\n".join([header, *reversed(rows[1:])]).encode("utf-16")
    assert site.take("again.txt", shorter, now="2026-11-10T09:00Z")["state"] == "duplicate"
    assert len(site.sent("bank/*")) == 3


@pytest.mark.parametrize(
    "second",
    [
        [payment("A", amount="100.01")],
        [payment("A"), payment("NEW")],
        [payment("a")],
        [payment("A", "order")],
    ],
)
def test_any_other_list_that_repeats_a_reference_is_rejected_whole(site, second):
    first = site.take("first.csv", table(payment("A")))
    message = site.take("second.csv", table(*second), status=1)
    assert "second.csv, row 2, reference: " in message["reason"]
    assert f"was used in message {first['id']}" in message["reason"]
    assert site.column("payments", "reference") == ["A"]


def test_two_lists_found_together_cannot_share_a_reference(site):
    site.drop("a.csv", table(payment("A")))
    site.drop("b.csv", table(payment("A", amount="7.00")))
    site.run(status=1)
    assert site.column("payments", "amount") == ["100.00"]


def test_the_database_itself_stops_a_second_use_of_a_reference(site, monkeypatch):
    site.take("first.csv", table(payment("A")))
    monkeypatch.setattr("gateway.payments.book.known", lambda tx, references: {})
    site.drop("second.csv", table(payment("A"), payment("B")))
    assert site("run", "--once", "--now", site.now).status == 1
    assert site.column("payments", "reference") == ["A"]
    assert len(site.sent("bank/*")) == 1


def test_one_wrong_iban_rejects_the_list_and_tells_the_clerk_where(site):
    wrong = STRANGER | {"iban": "RO49AAAA1B31007593840001"}
    message = site.take("payments.csv", table(payment("A"), payment("B", **wrong)), status=1)
    assert message["reason"].splitlines() == [
        "payments.csv, row 3, iban: the check digits of RO49AAAA1B31007593840001 are wrong.",
        "No payment in this file was issued.",
    ]
    assert site.rows("payments") == []


def test_a_debit_without_a_mandate_rejects_the_list_until_one_is_loaded(site):
    site.take("p.csv", table(participant(mandate="", mandate_date="", scheme="")))
    debit = table(payment("A"))
    assert "P01 has no direct debit mandate" in site.take("l.csv", debit, status=1)["reason"]
    site.take("participants.csv")
    assert site.take("l.csv", debit)["state"] == "accepted"
    assert "file-rejected" not in site.open_alerts()


def test_a_waiting_list_that_comes_twice_is_issued_once(site):
    unknown = table(payment("A", participant="P07"))
    assert [site.take(name, unknown)["state"] for name in "ab"] == ["waiting", "duplicate"]
    site.take("p.csv", table(participant(participant="P07")))
    assert site.column("payments", "participant") == ["P07"]


def test_a_mended_list_puts_an_end_to_the_one_that_waited(site):
    site.take("typo.csv", table(payment("A", participant="P99")))
    site.take("mended.csv", table(payment("A")), status=1)
    assert site.column("messages", "state", kind="payment-list") == ["rejected", "accepted"]
    assert site.column("payments", "participant") == ["P01"]


@pytest.mark.parametrize("together", [False, True])
def test_of_two_lists_that_wait_the_later_one_is_paid(site, together):
    site.take("a.csv", table(payment("A", participant="P07", amount="9000.00")))
    site.drop("b.csv", table(payment("A", participant="P07", amount="90.00")))
    if not together:
        site.run(status=1)
    site.take("p.csv", table(participant(participant="P07")), status=int(together))
    assert site.column("payments", "amount") == ["90.00"]


def test_a_list_saved_again_as_windows_1250_is_a_duplicate(site):
    site.take("payment-list.csv")
    again = example("payment-list.csv").replace("ț", "ţ").encode("cp1250")
    assert site.take("again.csv", again)["state"] == "duplicate"


@pytest.mark.parametrize("date", ["2025-10-28", "2062-10-28"])
def test_a_year_that_looks_mistyped_is_an_alert(site, date):
    site.take("list.csv", table(payment("A", date=date)))
    assert site.open_alerts() == ["payment-odd"]
