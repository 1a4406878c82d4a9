"""What the stories of settlement share. Times are Romanian, in the week of 26 October 2026."""

from datetime import UTC, datetime
from decimal import Decimal
from email import message_from_bytes, policy
from itertools import count
from typing import NamedTuple

from tests.banks import statement, status_report
from tests.sites import plain_xml, table

DEBIT, ORDER = "D-20261026-P01-1-1", "O-20261026-P06-1-1"
"""Of Monday, on which P06 sells P01 energy for 1,000 lei. Both are dealers, so there is no VAT."""

P01_IBAN = "RO38AAAA0000000000000001"

_DAYS = {"Mon": "10-26", "Tue": "10-27", "Wed": "10-28", "Thu": "10-29", "Fri": "10-30"}
_DAYS |= {"Sat": "10-31", "Sun": "11-01", "Mon+": "11-02", "Tue+": "11-03"}
_names = count(1)


def day(name):
    return f"2026-{_DAYS[name]}"


def at(when):
    """Like "Tue 06:15"."""
    name, time = when.split()
    return f"{day(name)}T{time}+02:00"


def moment(when):
    return datetime.fromisoformat(at(when)).astimezone(UTC)


def give(site, *files, now=None, status=0):
    """Makes one pass over these files, which are judged in this order."""
    for content in files:
        site.drop(f"file-{next(_names):05}", content)
    site.run(now and at(now), status=status)


class Instruction(NamedTuple):
    reference: str
    amount: Decimal
    date: str
    iban: str
    file: str


def instructions_in(path):
    root = plain_xml(path.read_bytes())
    return [
        Instruction(
            each.findtext("PmtId/EndToEndId"),
            Decimal(each.findtext(".//InstdAmt")),
            batch.findtext("ReqdColltnDt") or batch.findtext("ReqdExctnDt/Dt"),
            each.findtext(".//IBAN"),
            root.findtext(".//MsgId"),
        )
        for batch in root.iter("PmtInf")
        for each in batch.iter("DrctDbtTxInf", "CdtTrfTxInf")
    ]


def instructions(site):
    """All that the bank has been told, by reference."""
    found = [each for path in site.sent("bank/*.xml") for each in instructions_in(path)]
    assert len({each.reference for each in found}) == len(found)
    return {each.reference: each for each in sorted(found)}


def asked(site, start=""):
    """The amounts at the bank, by reference."""
    return {r: str(each.amount) for r, each in instructions(site).items() if r.startswith(start)}


def refusal(site, reference=DEBIT, reason="AM04"):
    return status_report(instructions(site)[reference].file, payments={reference: f"RJCT {reason}"})


def closing(name, *entries, opening="0.00"):
    return statement(day(name), *entries, opening=opening)


def guarantees(*rows):
    """Each row gives what differs from a letter of our own bank for P01."""
    usual = {"participant": "P01", "type": "letter", "issuer": "own-bank", "amount": "5000.00"}
    usual |= {"valid_from": "2026-01-01", "valid_to": "2027-06-30"}
    return table(*({"guarantee": f"G{n}"} | usual | row for n, row in enumerate(rows, 1)))


def alerts(site, code):
    return site.column("alerts", "text", code=code, closed=None)


def calls(site):
    rows = site.rows("payments", type="guarantee-call")
    return [(row["guarantee"], row["amount"], row["date"], row["state"]) for row in rows]


def held(site):
    (delivery,) = site.column("deliveries", "id", state="held")
    return delivery


def waiting_entry(site):
    (number,) = site.column("bank entries", "id")
    return number


def mails(site, participant):
    found = (message_from_bytes(p.read_bytes(), policy=policy.default) for p in site.sent("mail/*"))
    return [mail for mail in found if mail["To"] == f"{participant.lower()}@example.test"]


def letters(site, participant, words=""):
    texts = (mail.get_body().get_content() for mail in mails(site, participant))
    return [text for text in texts if words in text]
