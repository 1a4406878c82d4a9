from datetime import date

import pytest

from gateway.formats.contestation import Contestation
from tests.formats.tables.files import mail, places, problems, read

HEADER = "participant,delivery_day,interval,side,reason,objection\n"
ROW = "P01,2026-10-25,7,sell,Wrong quantity,We offered 5 MW\n"
EXPECTED = Contestation("P01", date(2026, 10, 25), 7, "sell", "Wrong quantity", "We offered 5 MW")


def test_a_row_is_a_contestation_that_knows_its_place():
    assert read(HEADER + ROW) == (EXPECTED,)
    assert read(HEADER + ROW)[0].place == "row 2"


def test_a_brp_objects_to_its_notification_in_romanian():
    text = (
        "Cod PRE;Ziua de livrare;Interval;Tipul ofertei;Motiv;Obiecție;Referitor la\n"
        "b1;25.10.2026;100;Cumpărare;Sold greșit;Lipsește P02;Notificare fizică\n"
    )
    assert read(text) == (
        Contestation(
            "B1", date(2026, 10, 25), 100, "buy", "Sold greșit", "Lipsește P02", "notification"
        ),
    )


@pytest.mark.parametrize("sent_as", [str, mail])
def test_quoted_text_may_hold_many_commas_and_line_breaks(sent_as):
    row = 'P01,2026-10-25,7,sell,Price,"Offers 1, 2, 3,\n\n4, 5, and 6"\n'
    assert read(sent_as(HEADER + row))[0].objection == "Offers 1, 2, 3, 4, 5, and 6"


@pytest.mark.parametrize("sent_as", [str, mail])
def test_two_stray_quotes_do_not_swallow_a_contestation(sent_as):
    rows = 'P01,2026-10-25,7,sell,Price,"Low\nP01,2026-10-25,8,sell,Price,Low"\n'
    assert places(sent_as(HEADER + rows)) == ["row 2"]


def test_free_text_ends_at_2000_characters():
    assert len(read(HEADER + ROW.replace("Wrong quantity", "x" * 2000))[0].reason) == 2000
    assert places(HEADER + ROW.replace("Wrong quantity", "x" * 2001)) == ["row 2, reason"]


@pytest.mark.parametrize("interval", ["0", "101", "1.5"])
def test_an_interval_that_no_day_has_is_a_problem(interval):
    assert places(HEADER + ROW.replace(",7,", f",{interval},")) == ["row 2, interval"]


def test_the_same_row_twice_is_a_problem():
    assert problems(HEADER + ROW + ROW.replace("P01", "p01")) == ["row 3: it repeats row 2"]


def test_a_contestation_is_read_from_a_letter():
    text = f"Hello,\n\nIntervals 5, 6, 8, and 9 are right.\n\n{HEADER}{ROW}\nRegards,\nAna\n"
    assert read(mail(text)) == (EXPECTED,)


def test_the_wrapped_tail_of_an_objection_is_not_taken_for_a_remark():
    assert places(mail(HEADER + ROW + "and not the ten that you confirm.\n")) == ["row 3"]
