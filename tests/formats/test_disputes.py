from dataclasses import replace
from datetime import date
from decimal import Decimal

import pytest

from gateway.formats.disputes import Dispute, Information, Subject, missing_contents
from tests.formats.tables.files import mail, places, problems, read, saved, table, workbook

INVOICE = {
    "participant": "P01",
    "subject": "invoice",
    "month": "2026-10",
    "element": "VAT",
    "reason": "We are a dealer",
}
OCTOBER = date(2026, 10, 1)
BARE = Dispute("P01", Subject.INVOICE, None, None, None, None, "VAT", "We are a dealer")


def disputes(*changes):
    return table([INVOICE | change for change in changes])


@pytest.mark.parametrize("sent_as", [str, mail])
def test_a_note_is_disputed_in_the_words_of_the_procedure(sent_as):
    text = (
        "Cod participant;Document contestat;Ziua de livrare;Intervalul de decontare;Data emiterii;"
        "Elementul contestat;Motivul contestării;Valoarea recalculată;Probe\n"
        "p02;Notă de decontare;25.10.2026;100;26.10.2026;Valoarea;Preț greșit;-2.400,5;Extras\n"
    )
    (dispute,) = read(sent_as(text))
    assert dispute == Dispute(
        participant="P02",
        subject=Subject.NOTE,
        day=date(2026, 10, 25),
        month=None,
        interval=100,
        dated=date(2026, 10, 26),
        element="Valoarea",
        reason="Preț greșit",
        value=Decimal("-2400.50"),
        evidence="Extras",
    )
    assert dispute.subject is Subject.NOTE
    assert dispute.place == "row 2"


@pytest.mark.parametrize(
    "month",
    ["2026-10", "10.2026", "10/2026", "Octombrie 2026", "Oct-2026", "2026-10-01", "31.10.2026"],
)
def test_a_month_is_its_first_day_however_it_is_typed(month):
    assert read(disputes({"month": month})) == (replace(BARE, month=OCTOBER),)


@pytest.mark.parametrize(
    ("cell", "month"),
    [(10.2026, OCTOBER), (1.203, date(2030, 1, 1)), (date(2026, 10, 31), OCTOBER)],
)
def test_a_spreadsheet_may_have_made_a_number_or_a_date_of_the_month(cell, month):
    row = INVOICE | {"month": cell}
    assert read(saved(workbook(Dispute=[row.keys(), row.values()])))[0].month == month


@pytest.mark.parametrize("month", ["13.2026", "10", "Oct-26", "1999-10", "01/10/2026"])
def test_a_month_is_never_guessed(month):
    assert places(disputes({"month": month})) == ["row 2, month"]


@pytest.mark.parametrize(
    ("subject", "missing"),
    [
        (
            Subject.NOTE,
            [
                "a dispute over a note must give the delivery day (7.2)",
                "a dispute over a note must give the note's date of issue (7.2)",
            ],
        ),
        *(
            (
                payment,
                [
                    "a dispute over a payment must give the delivery day, "
                    "or the month of a regularisation (7.3)",
                    "a dispute over a payment must give the date on which it was booked (7.3)",
                ],
            )
            for payment in (Subject.DEBIT, Subject.ORDER)
        ),
        (Subject.INVOICE, ["a dispute over an invoice must give the delivery month (7.4)"]),
        (
            Subject.REQUEST,
            ["a dispute over a compensation request must give the delivery month (7.5)"],
        ),
    ],
)
def test_each_subject_needs_the_period_that_its_paragraph_names(subject, missing):
    assert missing_contents(replace(BARE, subject=subject)) == missing
    assert problems(disputes({"subject": subject, "month": ""})) == [f"row 2: {m}" for m in missing]


def test_every_dispute_needs_an_element_and_a_reason():
    assert missing_contents(replace(BARE, month=OCTOBER, element=" ", reason="")) == [
        "a dispute over an invoice must give the disputed element (7.4)",
        "a dispute over an invoice must give a reason (7.4)",
    ]


def test_a_whole_note_needs_no_interval_and_a_regularisation_no_day():
    note = {"subject": "note", "delivery_day": "2026-10-25", "dated": "2026-10-26"}
    assert len(read(disputes(note, {"subject": "IDD", "dated": "2026-11-19"}))) == 2


def test_a_day_outside_the_month_and_a_repeated_row_are_problems():
    assert problems(disputes({}, {"delivery_day": "2026-11-01"}, {"month": "10.2026"})) == [
        "row 3, delivery_day: 2026-11-01 is not in the month 2026-10",
        "row 4: it repeats row 2",
    ]


@pytest.mark.parametrize("sent_as", [str, mail])
@pytest.mark.parametrize(
    "header", ["participant,dispute,information", "Participant,Cod contestație,Informații"]
)
def test_further_information_names_its_dispute(sent_as, header):
    text = f'{header}\np01,DS-7,"Our licence, no. 12,\nis from May."\n'
    assert read(sent_as(text)) == (Information("P01", "DS-7", "Our licence, no. 12, is from May."),)
