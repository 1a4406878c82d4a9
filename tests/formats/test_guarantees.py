from datetime import date
from decimal import Decimal

from gateway.formats.guarantees import Guarantee, Issuer, Type
from tests.formats.tables.files import places, problems, read, reading

HEADER = "guarantee,participant,type,issuer,amount,valid_from,valid_to\n"
LETTER = "SGB-1,P01,letter,other-bank,500000.00,2026-01-01,2027-06-30\n"
FIGURES = Decimal("500000.00"), date(2026, 1, 1), date(2027, 6, 30)


def test_the_example_holds_six_letters(shared):
    found = reading((shared / "examples/site/guarantees.csv").read_bytes())
    assert found.summary == {"rows": 6, "total_ron": "3000000.00"}
    first = found.document[0]
    assert first == Guarantee("SGB-1", "P01", Type.LETTER, Issuer.OTHER_BANK, *FIGURES)
    assert first.type is Type.LETTER
    assert first.issuer is Issuer.OTHER_BANK
    assert first.place == "row 2"


def test_guarantees_may_be_listed_in_romanian():
    text = (
        "Cod garanție;Cod participant;Tip;Emitent;Valoare;Valabilă de la;Valabilă până la\n"
        "12/2026 A;p01;SGB;Contragaranție;500.000,00;01.01.2026;30.06.2027\n"
        "D-1;p01;Depozit în numerar;-;500.000,00;01.01.2026;30.06.2027\n"
    )
    assert read(text) == (
        Guarantee("12/2026 A", "P01", Type.LETTER, Issuer.COUNTER_GUARANTEE, *FIGURES),
        Guarantee("D-1", "P01", Type.DEPOSIT, None, *FIGURES),
    )


def test_a_letter_needs_its_issuer():
    assert problems(HEADER + LETTER.replace("other-bank", "")) == [
        "row 2, issuer: it is empty, but a letter needs one of: "
        "own-bank, other-bank, counter-guarantee"
    ]


def test_a_guarantee_is_valid_for_one_day_at_least():
    assert len(read(HEADER + LETTER.replace("2027-06-30", "2026-01-01"))) == 1
    assert places(HEADER + LETTER.replace("2027-06-30", "2025-12-31")) == ["row 2, valid_to"]


def test_a_code_comes_once_whatever_its_case():
    assert places(HEADER + LETTER + LETTER.lower()) == ["row 3, guarantee"]


def test_an_amount_is_above_zero():
    assert places(HEADER + LETTER.replace("500000.00", "0")) == ["row 2, amount"]
