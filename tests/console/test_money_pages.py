import csv
import io

import pytest
from lxml import html

from gateway.console import layouts
from gateway.console.language import Language
from gateway.site import Site
from tests.banks import detail, entry, returns, statement
from tests.console.consoles import rows_of, text_of, words
from tests.console.money import LIVE, REFUSED


def message(console, name):
    (*_, found) = (m["id"] for m in console.site.rows("messages") if m["name"].startswith(name))
    return f"/messages/{found}"


def test_today_the_balance_page_and_prometheus_agree_on_what_is_missing(called):
    vera, (figures,) = called["vera"], called.site.rows("bank balance")
    assert figures["available"] == "579.00"
    assert "The orders of 2026-10-29, for 2096.00 RON, wait: 1517.00 RON is missing." in words(
        vera.get("/")
    )

    page = vera.page("/balance")
    assert "The orders of 2026-10-29 wait: 1,517.00 RON is missing." in text_of(page)
    assert [title.text for title in page.xpath("//figure//title")] == [
        "2026-10-29: 2,096.00 · Available: 579.00",
        "2026-10-30: 2,180.70 · Available: 579.00",
        "2026-10-30: 1,500.00 · Owed to sellers: 2,180.70",
        "2026-11-02: 1,579.00 · Owed to sellers: 2,180.70",
    ]

    values = vera.metrics()
    assert values["gateway_balance_ron", "available"] == 579
    assert values["gateway_waiting_days",] == 2
    assert values["gateway_missing_ron", "2026-10-29"] == 1517


def test_each_sum_by_day_and_state_leads_to_the_payments_in_it(called):
    vera = called["vera"]
    links = {link.text: link.get("href") for link in vera.page("/payments/days").xpath("//td/a")}
    assert list(links) == ["1,000.00", "2,180.70", "1,600.00", "84.70", "2,600.00"]
    assert [row["Amount"] for row in vera.rows(links["2,180.70"])] == ["84.70", "2,096.00"]
    assert [row["Reference"] for row in vera.rows(links["2,600.00"])] == [REFUSED]


def test_guarantees_show_what_is_called_and_every_participant_has_a_mandate_form(called):
    vera = called["vera"]
    rows = vera.rows("/guarantees", participant="p01")
    assert [(row["Guarantee"], row["Pledged"], row["Left"]) for row in rows] == [
        ("DEP-1", "1,000.00", "0.00"),
        ("SGB-1", "1,600.00", "498,400.00"),
    ]
    forms = vera.page("/guarantees/mandates").xpath("//a[.='CORE']/@href")
    assert len(set(forms)) == 6
    assert vera.get(forms[0]).content.startswith(b"%PDF")


@pytest.mark.parametrize(
    ("path", "command"),
    [
        ("/accounts/P01/csv?month=2026-10", "intraday account P01 --month 2026-10 --csv"),
        ("/months/2026-10/journal.csv", "month journal 2026-10"),
    ],
)
def test_an_export_is_just_what_the_command_writes(called, path, command):
    exported = called["vera"].get(path).content
    assert exported == called.site(*command.split()).raw
    assert len(list(csv.reader(io.StringIO(exported.decode())))) > 3


def test_a_month_shows_each_participants_standing(called):
    rows = {row["Participant"]: row for row in called["vera"].rows("/months/2026-10")}
    assert list(rows) == ["P01", "P02", "P06"]
    assert [rows["P01"][name] for name in ("State", "VR1", "VR2", "Unpaid")] == [
        *("unpaid", "5,000.00", "2,400.00", "2026-10-29")
    ]


@pytest.mark.parametrize(
    "path",
    [
        *("/months/2026-13", "/months/9999-12/journal", "/months/2026-10/summaries/P05"),
        *("/accounts/P99", "/accounts/P01?month=soon", "/guarantees/mandates/P99", "/disputes/%00"),
    ],
)
def test_what_is_not_there_is_not_found(called, path):
    assert called["vera"].get(path).status_code == 404


@pytest.mark.parametrize(
    ("name", "table", "cells"),
    [
        ("29.csv", 0, {"participant": "P02", "price_ron": "500.00"}),
        ("guarantees.csv", 0, {"guarantee": "DEP-1", "amount": "1000.00"}),
        ("settlement-note_2026-10-29_P01_v1_RON", 0, {"Tip": "Vanzare", "Total": "2400.00"}),
        ("settlement-note_2026-10-29_P01_v1_RON", 1, {"Sinteza": "Volum total cumparat"}),
        ("pain.008", 0, {"Reference": LIVE, "Amount": "84.70"}),
        ("monday.xml", 0, {"Opening": "1,500.00", "Closing": "1,579.00"}),
        ("monday.xml", 1, {"Amount": "84.00", "Detail": f"Plata {LIVE}"}),
        ("refusal.xml", 0, {"Reference": REFUSED, "Reason": "not enough funds (AM04)"}),
        ("factura.xml", 0, {"What": "Energie", "Net": "5,000.00"}),
        ("bnr.xml", 0, {"Day": "2026-10-29", "Rate": "5.0812"}),
    ],
)
def test_each_kind_reads_as_a_table(called, name, table, cells):
    page = called["vera"].page(message(called, name))
    assert cells.items() <= rows_of(page.find_class("sheet")[table])[0].items()


def test_a_batch_entry_shows_its_money_once():
    batch = entry("30.00", details=[detail("A", "10.00"), detail("B", "20.00")])
    data = statement("2026-11-02", batch).encode()
    _, grid = layouts.by_kind(Site.default(), "camt.053", data, Language.ROMANIAN).grids
    assert grid.columns == ["Zi", "Sumă", "Din care", "Referință"]
    assert [row.cells[1:] for row in grid.rows] == [["30,00", "10,00", "A"], ["", "20,00", "B"]]


@pytest.mark.parametrize("suffix", ["pdf", "xlsx"])
def test_a_summary_is_for_download_only(called, suffix):
    page = called["hidro"].get(message(called, f"monthly-summary_2026-10-31_P01_v1.{suffix}"))
    assert "This file is not shown here. Download" in words(page)


def test_a_bank_files_chain_has_the_report_the_statement_and_the_return(money):
    def answers(path):
        steps = money["vera"].page(path).xpath("//ol/li[span='Answer']")
        return [step.findtext(".//a") for step in steps]

    site, oana = money.site, money["oana"]
    refused, live = (
        f"/messages/{site.column('payments', 'message', reference=each)[0]}"
        for each in (REFUSED, LIVE)
    )
    oana.upload("booked.xml", statement("2026-11-03", entry("84.70", LIVE), opening="1579.00"))
    returned = oana.upload("returned.xml", returns(LIVE, "84.70", "MD06"))

    assert answers(refused) == ["refusal.xml"]
    assert answers(live) == ["booked.xml", "returned.xml"]
    assert f'href="{live}"' in returned.text
    assert rows_of(html.fromstring(returned.text).find_class("sheet")[0])[0]["Amount"] == "84.70"


def test_every_kind_keeps_its_page_when_its_payload_is_dropped(money):
    site = money.site
    with site.settings() as settings:
        settings["retention"] = {"payload_days": 90}
    site.decide("prune", "--now", "2027-03-01T09:00+02:00")

    dropped = set(site.column("events", "message", action="payload-dropped"))
    by_kind = {row["kind"]: row["id"] for row in site.rows("messages") if row["id"] in dropped}
    assert {"settlement-note", "camt.053"} < by_kind.keys()
    for number in by_kind.values():
        assert "This file is not shown here." in words(money["vera"].get(f"/messages/{number}"))
