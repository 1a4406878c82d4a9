"""An independent bank's answers to our files. It is not BCR, and proves nothing of BCR's."""

from collections import defaultdict
from datetime import UTC, date, datetime
from decimal import Decimal
from functools import partial

import pytest

from gateway.formats.bank import RETURNS, STATEMENT_READERS, STATUS_REPORTS
from gateway.formats.pain import (
    Account,
    BankProfile,
    Mandate,
    Transaction,
    write_debits,
    write_orders,
)
from gateway.formats.reading import File, recognise
from gateway.resources import Resources
from tests.banks import mock_bank

OPERATOR = Account("OPCOM", "RO13RNCB0000000000000001", "RNCBROBU")
PARTY = Account("Alfa SRL", "RO49AAAA1B31007593840000", "AAAAROBU")
MANDATE = Mandate("M-1", date(2026, 1, 5), "CORE")
TUESDAY = date(2026, 11, 3)
FILE = {
    "created": datetime(2026, 11, 2, 7, tzinfo=UTC),
    "profile": BankProfile(),
    "resources": Resources(),
}


def play_a_week(call, send):
    """Of three debits one is paid, one refused and one returned. Then an order goes out."""
    amounts = {"PAID": "84.70", "REFUSED": "20", "RETURNED": "300.05"}
    debits, _ = write_debits(
        [
            Transaction(reference, Decimal(amount), "RON", TUESDAY, "Energie", PARTY, MANDATE)
            for reference, amount in amounts.items()
        ],
        message_id="DD-1",
        creditor=OPERATOR,
        creditor_id="RO62ZZZ13278352",
        **FILE,
    )
    send(debits)
    send(debits)
    call("collections/REFUSED/refuse", {"reason": "MD01"})
    call("advance?days=1")
    call("accounts/OPCOM/report")
    call("advance?days=1")
    call("collections/RETURNED/refuse", {"reason": "MD06"})
    order = Transaction("ORDER", Decimal(50), "RON", date(2026, 11, 5), "Energie", PARTY)
    send(write_orders([order], message_id="CT-1", debtor=OPERATOR, **FILE).content)
    call("advance?days=3")


@pytest.fixture(scope="module")
def answers(tmp_path_factory):
    """The readings of all that the bank wrote, by kind."""
    drop, pickup = tmp_path_factory.mktemp("in"), tmp_path_factory.mktemp("out")

    def send(data):
        (drop / "file.xml").write_bytes(data)
        bank("POST", "drop/scan")

    with mock_bank(drop, pickup, "2026-11-02T09:00", iban=OPERATOR.iban, balance=1000) as bank:
        play_a_week(partial(bank, "POST"), send)

    readings = defaultdict(list)
    for path in sorted(pickup.glob("*.xml")):
        file = File(path.read_bytes(), Resources())
        reader = recognise(file, [STATUS_REPORTS, RETURNS, *STATEMENT_READERS])
        assert path.name.startswith(reader.kind)
        readings[reader.kind].append(reader.read(file))
    return readings


def ours(readings):
    statements = (statement for reading in readings for statement in reading.document)
    return sorted((s for s in statements if s.account == OPERATOR.iban), key=lambda s: s.created)


def movements(readings):
    return {
        (e.day.day, str(e.amount), d.reference, d.reason, d.iban, e.bank_reference)
        for statement in ours(readings)
        for e in statement.entries
        for d in e.details
    }


def test_every_answer_is_read_without_a_note(answers):
    assert sorted(answers) == ["camt.052", "camt.053", "camt.054", "pacs.004", "pain.002"]
    assert [note for readings in answers.values() for r in readings for note in r.notes] == []


def test_the_reports_tell_of_acceptance_the_resend_and_the_later_refusal(answers):
    reports = [reading.document for reading in answers["pain.002"]]
    assert {
        (report.file, p.reference, p.status.code, p.status.reason)
        for report in reports
        for batch in report.batches
        for p in batch.payments
    } == {
        ("DD-1", "PAID", "ACCP", None),
        ("DD-1", "REFUSED", "ACCP", None),
        ("DD-1", "RETURNED", "ACCP", None),
        ("DD-1", "REFUSED", "RJCT", "MD01"),
        ("CT-1", "ORDER", "ACCP", None),
    }
    [resend] = [report for report in reports if not report.batches]
    assert (resend.file, resend.status.code, resend.status.reason) == ("DD-1", "RJCT", "DUPL")


def test_the_return_names_the_debit(answers):
    [[back]] = [reading.document.payments for reading in answers["pacs.004"]]
    assert (back.reference, back.amount, back.reason) == ("RETURNED", Decimal("300.05"), "MD06")


def test_each_booking_reads_alike_in_the_notice_the_report_and_the_statement(answers):
    booked = movements(answers["camt.053"])
    assert {movement[:5] for movement in booked} == {
        (3, "84.70", "PAID", None, PARTY.iban),
        (3, "300.05", "RETURNED", None, PARTY.iban),
        (4, "-300.05", "RETURNED", "MD06", PARTY.iban),
        (5, "-50.00", "ORDER", None, PARTY.iban),
    }
    assert movements(answers["camt.054"]) == booked
    assert movements(answers["camt.052"]) == {movement for movement in booked if movement[0] == 3}


def test_the_balances_follow_one_another(answers):
    statements = sorted(ours(answers["camt.053"]), key=lambda statement: statement.number)
    assert [
        (s.closing.day.day, str(s.opening.amount), str(s.closing.amount)) for s in statements
    ] == [
        (2, "1000.00", "1000.00"),
        (3, "1000.00", "1384.75"),
        (4, "1384.75", "1084.70"),
        (5, "1084.70", "1034.70"),
        (6, "1034.70", "1034.70"),
    ]
    [report] = ours(answers["camt.052"])
    assert (report.interim.amount, report.closing) == (Decimal("1384.75"), None)
