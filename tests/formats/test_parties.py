from datetime import date

import pytest

from gateway.formats.parties import BalanceResponsibleParty, Participant
from tests.formats.tables.files import example, places, problems, read, reading, table

BRP = {"brp": "b1", "name": "PRE 1", "eic": "99XBRP1--------V", "email": "b1@example.test"}
PARTICIPANT = {
    "participant": "p01",
    "valid_from": "01.01.2025",
    "name": "Hidro SRL",
    "eic": "99XPART1-------T",
    "brp": "b1",
    "email": "p01@example.test",
    "vat_status": "Dealer",
    "tax_id": "ro 99000018",
    "address": "Strada 1",
    "city": "Cluj",
    "country": "România",
    "iban": "ro38 aaaa 0000 0000 0000 0001",
    "bic": "aaaarobu",
}


def participant(**changes):
    return table([PARTICIPANT | changes])


def test_the_examples_are_read():
    assert reading(example("brps")).summary == {"rows": 3, "brps": "3"}
    assert reading(example("participants")).summary == {"rows": 7, "participants": "6"}


def test_a_brp_without_a_date_has_always_been_valid():
    assert read(table([BRP])) == (
        BalanceResponsibleParty("B1", None, "PRE 1", "99XBRP1--------V", "b1@example.test"),
    )


def test_a_brp_comes_once_for_each_date():
    assert len(read(table([BRP, BRP | {"valid_from": "1999-01-01"}]))) == 2
    assert problems(table([BRP, BRP | {"brp": "B1"}])) == [
        "row 3, brp: B1 is already in row 2 with the same valid_from"
    ]


def test_two_brps_cannot_share_an_eic():
    assert problems(table([BRP, BRP | {"brp": "B2"}])) == [
        "row 3, brp: B2 differs from B1 in row 2, for the same eic 99XBRP1--------V"
    ]


def test_brps_with_an_address_and_an_account_are_still_brps():
    extra = dict.fromkeys(["address", "city", "country", "iban", "bic", "tax_id"], "x")
    assert read(table([BRP | extra]))[0].code == "B1"


@pytest.mark.parametrize("column", ["iban", "participant", "vat_status"])
def test_participants_that_lack_a_column_do_not_pass_for_brps(column):
    row = {name: value for name, value in PARTICIPANT.items() if name != column}
    assert problems(table([row])) == [
        f"row 1: this is nearly the header of participants, but it lacks: {column}"
    ]


def test_a_participant_gets_canonical_ids_and_the_defaults():
    assert read(participant()) == (
        Participant(
            code="P01",
            valid_from=date(2025, 1, 1),
            name="Hidro SRL",
            eic="99XPART1-------T",
            brp="B1",
            email="p01@example.test",
            vat_status="dealer",
            tax_id="RO99000018",
            address="Strada 1",
            city="Cluj",
            county=None,
            country="RO",
            iban="RO38AAAA0000000000000001",
            bic="AAAAROBU",
            payout_iban=None,
            payout_bic=None,
            mandate=None,
            mandate_date=None,
            scheme=None,
            regularisation="compensation",
            markets=("day-ahead", "intraday"),
            may_buy=True,
        ),
    )


def test_a_mandate_is_b2b_unless_it_says_otherwise():
    mandate = {"mandate": "UMR-1", "mandate_date": "1998-05-04"}
    assert read(participant(**mandate))[0].scheme == "B2B"
    assert read(participant(**mandate, scheme="core"))[0].scheme == "CORE"


def test_keywords_come_in_romanian_too():
    (row,) = read(participant(vat_status="plătitor", markets="capacitate PZU", may_buy="Nu"))
    assert (row.vat_status, row.markets, row.may_buy) == ("payer", ("day-ahead", "capacity"), False)


@pytest.mark.parametrize(("status", "tax_id"), [("eu", "ATU99999993"), ("non-eu", "CHE-1.2 MWST")])
def test_a_foreign_tax_id_is_no_cui(status, tax_id):
    assert read(participant(vat_status=status, tax_id=tax_id))[0].tax_id == tax_id
    assert places(participant(tax_id=tax_id)) == ["row 2, tax_id"]


@pytest.mark.parametrize(
    ("changes", "column"),
    [
        ({"participant": "../P"}, "participant"),
        ({"eic": "99XPART1-------U"}, "eic"),
        ({"email": "nobody"}, "email"),
        ({"tax_id": "RO99000019"}, "tax_id"),
        ({"vat_status": "eu", "tax_id": "ATU99999994"}, "tax_id"),
        ({"iban": "RO38AAAA0000000000000002"}, "iban"),
        ({"bic": "AAAA"}, "bic"),
        ({"mandate": "UMR-1"}, "mandate_date"),
        ({"mandate_date": "2024-12-10"}, "mandate"),
        ({"payout_bic": "AAAAROBU"}, "payout_iban"),
        ({"markets": "intraday gas"}, "markets"),
        ({"may_buy": "-"}, "may_buy"),
    ],
)
def test_a_wrong_detail_is_named(changes, column):
    assert places(participant(**changes)) == [f"row 2, {column}"]


def test_a_participant_comes_once_for_each_date():
    assert places(table([PARTICIPANT, PARTICIPANT | {"valid_from": "2025-01-01"}])) == [
        "row 3, participant"
    ]
