"""The example day, from its offer to its paid invoices."""

import csv
import json
from email import message_from_bytes

from tests import banks, efactura_rules, official, pdfs
from tests.capacity.border import (
    BIDDING,
    BUYER,
    CLOSED,
    CUT_OFF,
    DELIVERING,
    EMS,
    EURO_ACCOUNT,
    MONTH_END,
    NOMINATING,
    OFFERING,
    OTHER,
    P01,
    curtailment,
    in_euros,
    mails_to,
    nomination,
    results,
)


def rows_of(path):
    return list(csv.DictReader(path.read_text("utf-8-sig").splitlines()))


def test_the_example_runs_from_its_offer_through_two_curtailments_to_a_paid_invoice(site, shared):
    with site.settings() as settings:
        settings["allocation_office"] = {"iban": EURO_ACCOUNT, "bic": "AAAAROBU"}
    examples = shared / "examples"
    site.take("offer.csv", (examples / "site/capacity-offer.csv").read_bytes(), now=OFFERING)
    assert len(site.sent("publication/capacity-offer_*")) == 6
    for path in examples.glob("site/capacity-bids-*.csv"):
        site.drop(path.name, path.read_bytes())
    site.run(BIDDING)
    site.run(CLOSED)

    expected = rows_of(examples / "expected/auction.csv")
    assert [tuple(map(str, row)) for row in results(site, *expected[0])] == [
        tuple(row.values()) for row in expected
    ]
    summary = rows_of(*site.sent("publication/capacity-summary_*"))[5]
    assert list(summary.values()) == [
        *["2026-10-25", "1", "RS-RO", "1", "2026-10-24T22:00:00Z", "700", "100", "600", "0", "520"],
        *["0", "80", "119", "80", "0", "3.25", "260.00", "3", "2"],
        "Hidro Exemplu 1 SRL: 70 MW; Eolian Probă 3 SRL: 10 MW",
    ]

    # 300 MW are left of 520 + 80, so every right of that hour is halved.
    site.take("cut-1.csv", curtailment(300, 520, 1, "RS-RO"), now=NOMINATING)
    ((cai,),) = results(site, "cai", participant="P01", direction="RS-RO", hour=1)
    exchanges = (cai, BUYER, P01, [20, 40, 0, 21, 30]), (cai, OTHER, P01, [15, 0, 0, 15, 0])
    site.drop("ours.xml", nomination(P01, *exchanges))
    site.take("theirs.xml", nomination(EMS, *exchanges))
    site.run(CUT_OFF)
    # 250 MW are left of 464 + 36. Only P01 has a schedule, and so only P01 loses.
    site.take("cut-2.csv", curtailment(250, 464, 4, "RS-RO"), now=DELIVERING)

    report = site.xml("participants/P01/capacity-confirmation_*_v2.xml")
    assert [int(mw.text) for mw in report.iter("quantity")] == [20, 40, 0, 11, 30, 15, 0, 0, 7, 0]
    figures = "curtailed_mw", "scheduled_mw", "lapsed_mw"
    assert results(site, *figures, participant="P01", direction="RS-RO") == [
        ("35", "35", "0"),
        ("0", "40", "5"),
        ("0", "0", "38"),
        ("18", "18", "0"),
        ("0", "30", "2"),
    ]
    assert "70 → 35 MW" in mails_to(site, "P01")[0]
    assert len(site.sent("publication/capacity-announcement_*")) == 2
    assert site.column("alerts", "code") == []
    documents = site.sent("participants/*/*.xml") + site.sent("ems/*")
    assert {path.name.split("_")[0] for path in documents} == {
        *["allocation", "rights", "capacity-confirmation", "border-confirmation"]
    }
    for path in documents:
        official.assert_valid(shared, path.read_bytes())
    assert site.sent("tso/*") == []

    # P01: 11.18 for RO-RS, and 330.33 less 35 × 3.25 and 18 × 1.50 for RS-RO.
    site.take("rates.xml", banks.rates({"2026-10-30": "5.1000"}), now=MONTH_END)
    invoices = site.rows("capacity invoices")
    assert [(i["number"], i["net"], i["vat"], i["total"], i["due"]) for i in invoices] == [
        ("CAP-2026-000001", "200.76", "42.16", "242.92", "2026-11-09"),
        ("CAP-2026-000002", "173.34", "36.40", "209.74", "2026-11-09"),
        ("CAP-2026-000003", "114.65", "24.08", "138.73", "2026-11-09"),
    ]
    (path,) = site.sent("efactura/*P01*")
    assert efactura_rules.broken_rules(shared, [path.read_bytes()]) == [[]]
    ubl = site.xml("efactura/*P01*")
    taxes = [(tax.text, tax.get("currencyID")) for tax in ubl.iterfind("TaxTotal/TaxAmount")]
    assert taxes == [("42.16", "EUR"), ("215.02", "RON")]
    assert "TRANSELECTRICA" in ubl.findtext("AccountingSupplierParty//RegistrationName")
    assert json.loads(site("inspect", documents[0], "--json").out)["kind"] == "allocation"

    mail = message_from_bytes(site.sent("mail/signed-invoice*P01*")[0].read_bytes())
    signed, annex = (part.get_payload(decode=True) for part in mail.walk() if part.get_filename())
    assert mail["To"] == "p01@example.test"
    assert pdfs.is_validly_signed(signed)
    assert all(
        words in pdfs.text_of(signed) for words in ("242,92 EUR", "215,02 RON", "09.11.2026")
    )
    assert f"RS-RO,4,{cai},36,18,1.50,18,27.00" in annex.decode()

    paid = banks.entry("242.92", text="Plata factura CAP-2026-000001"), banks.entry("-15.00")
    statement = in_euros(banks.statement("2026-11-05", *paid, iban=EURO_ACCOUNT))
    site.take("statement.xml", statement, now="2026-11-06T09:00+02:00")
    assert site.column("capacity invoices", "state") == ["paid", "open", "open"]
    assert "entries-unmatched" not in site.open_alerts()
    assert site("verify").status == 0
