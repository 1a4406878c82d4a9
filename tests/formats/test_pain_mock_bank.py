"""An independent bank takes our files. It is not BCR, and proves nothing of BCR's profile."""

from datetime import UTC, date, datetime
from decimal import Decimal

import pytest
from lxml import etree

from gateway.formats.pain import (
    Account,
    BankProfile,
    Mandate,
    Transaction,
    write_debits,
    write_orders,
)
from gateway.resources import Resources
from tests.banks import mock_bank

OPERATOR = Account("OPCOM", "RO13RNCB0000000000000001", "RNCBROBU")
PARTY = Account("Țiriac & Fiii", "RO49AAAA1B31007593840000", "AAAAROBU")
FILE = {"created": datetime(2026, 11, 2, 7, tzinfo=UTC), "resources": Resources()}


@pytest.fixture
def submit(tmp_path):
    """Gives a file to a new mock bank, and returns the status of each payment in its answer."""
    drop, pickup = tmp_path / "in", tmp_path / "out"

    def submit(data):
        (drop / "file.xml").write_bytes(data)
        bank("POST", "drop/scan")
        [answer] = pickup.glob("pain.002*")
        return {
            status.findtext("{*}OrgnlEndToEndId"): status.findtext("{*}TxSts")
            for status in etree.parse(answer).iter("{*}TxInfAndSts")
        }

    with mock_bank(drop, pickup, "2026-11-02T09:00", iban=OPERATOR.iban, balance=10**6) as bank:
        yield submit


def payments(mandate=None):
    return [
        Transaction("P-1", Decimal("84.70"), "RON", date(2026, 11, 3), "Plată", PARTY, mandate),
        Transaction("P-2", Decimal("2096"), "RON", date(2026, 11, 4), "", PARTY, mandate),
    ]


@pytest.mark.parametrize("scheme", ["CORE", "B2B"])
def test_the_bank_accepts_our_debits(submit, scheme):
    data, _ = write_debits(
        payments(Mandate("M-1", date(2026, 1, 5), scheme)),
        message_id="DD-1",
        creditor=OPERATOR,
        creditor_id="RO62ZZZ13278352",
        profile=BankProfile(),
        **FILE,
    )
    assert submit(data) == {"P-1": "ACCP", "P-2": "ACCP"}


@pytest.mark.parametrize("version", ["pain.001.001.03", "pain.001.001.09"])
def test_the_bank_accepts_our_orders(submit, version):
    profile = BankProfile(order_version=version)
    data, _ = write_orders(payments(), message_id="CT-1", debtor=OPERATOR, profile=profile, **FILE)
    assert submit(data) == {"P-1": "ACCP", "P-2": "ACCP"}
