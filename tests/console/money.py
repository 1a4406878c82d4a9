"""The morning of 3 November 2026: October is closed, and its last two days are not paid yet.

The bank has refused P01's debit for lack of funds, so the seller of the 29th waits. P02's debit
for the 30th is with the bank, and an entry of nearly that amount quotes it.
"""

from tests.banks import entry, rates, statement, status_report
from tests.settlement.monthly.months import FIRST_DAY, SECOND_DAY, their_invoice
from tests.sites import participant, table, trades

REFUSED, LIVE = "D-20261029-P01-1-1", "D-20261030-P02-1-1"
CALLS_ARE_DUE = "2026-11-03T10:30+02:00"
SCAN = b"\x89PNG a scan"
GUARANTEES = """guarantee,participant,type,issuer,amount,valid_from,valid_to
DEP-1,P01,deposit,,1000.00,2026-01-01,2027-03-31
SGB-1,P01,letter,other-bank,500000.00,2026-01-01,2027-06-30
SGB-2,P02,letter,own-bank,500000.00,2026-01-01,2026-11-20
"""


def play_a_month_end(site):
    site.drop("guarantees.csv", GUARANTEES)
    site.drop("bnr.xml", rates({"2026-10-29": "5.0812"}))
    site.drop("mail.csv", table(participant(valid_from="2026-10-01", mail_notes="yes")))
    site.drop("29.csv", trades(*FIRST_DAY, day="2026-10-29"))
    site.run("2026-10-30T08:00+02:00")
    site.drop("30.csv", trades(*SECOND_DAY, day="2026-10-30"))
    site.run("2026-11-01T08:00+02:00")
    site.decide("intraday", "no-trades", "2026-10-31")

    about_all = "</Rsn><AddtlInf>See also the debit of P02</AddtlInf>"
    refusal = status_report(None, payments={REFUSED: "RJCT AM04"}).replace("</Rsn>", about_all)
    site.drop("refusal.xml", refusal)
    site.run("2026-11-02T08:00+02:00")

    entries = entry("84.00", text=f"Plata {LIVE}"), entry("-5.00", text="Comision")
    site.drop("friday.xml", statement("2026-10-30", opening="1500.00"))
    site.drop("monday.xml", statement("2026-11-02", *entries, opening="1500.00"))
    energy = "Energie", "10", "5000.00"
    site.drop("factura.xml", their_invoice("TS-7", participant("P02")["tax_id"], energy))
    about = {"participant": "P02", "subject": "invoice", "month": "2026-10"}
    site.drop("dispute.csv", table(about | {"element": "TVA", "reason": "Cota este greșită"}))
    site.run("2026-11-03T08:00+02:00")


def key_of(person, action, path, **query):
    """The key behind the first button of that action on a page."""
    start = f"/actions/{action}?key="
    links = person.page(path, **query).xpath(f"//a[starts-with(@href, '{start}')]/@href")
    assert links, f"{path} does not offer {action}"
    return links[0].removeprefix(start)
