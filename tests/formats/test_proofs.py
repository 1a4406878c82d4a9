from datetime import date
from decimal import Decimal

import pytest

from gateway.formats.proofs import Proof
from tests.formats.tables.files import mail, places, problems, read

HEADER = "participant,debit,amount,paid_on\n"
ROW = "P02,D-20261023-P02,1084.70,2026-10-27\n"
EXPECTED = Proof("P02", "D-20261023-P02", Decimal("1084.70"), date(2026, 10, 27))


@pytest.mark.parametrize(
    "file",
    [
        HEADER + ROW,
        "Cod participant;IDD refuzat;Suma plătită;Data plății\n"
        "p02;D-20261023-P02;1.084,70;27.10.2026\n",
        mail(f"Bună ziua,\n\n{HEADER}{ROW}\nCu stimă,\nAna\n"),
    ],
    ids=["english", "romanian", "mail"],
)
def test_a_row_is_a_proof_that_knows_its_place(file):
    assert read(file) == (EXPECTED,)
    assert read(file)[0].place == "row 2"


def test_a_debit_may_be_paid_in_parts_but_no_row_comes_twice():
    assert len(read(HEADER + ROW + ROW.replace("1084.70", "15.30"))) == 2
    assert problems(HEADER + ROW + ROW) == ["row 3: it repeats row 2"]


def test_each_wrong_cell_is_a_problem():
    assert places(HEADER + "P02,,-5,yesterday\n") == [
        "row 2, debit",
        "row 2, amount",
        "row 2, paid_on",
    ]


def test_a_payment_list_that_lacks_a_column_does_not_pass_for_proofs():
    text = "Referință,Tip,Participant,Suma,Moneda,Data plății\nR1,IDD,P01,5.00,RON,2026-10-27\n"
    assert problems(text) == [
        "row 1: this is nearly the header of payment-list, but it lacks: details"
    ]
