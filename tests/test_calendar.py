from datetime import date

from gateway.calendar import BankingCalendar


def test_orthodox_easter_is_skipped_from_good_friday_to_monday():
    assert BankingCalendar().next_banking_day(date(2027, 4, 29)) == date(2027, 5, 4)


def test_a_site_can_open_a_saturday():
    calendar = BankingCalendar(open=frozenset({date(2026, 10, 24)}))
    assert calendar.next_banking_day(date(2026, 10, 23)) == date(2026, 10, 24)
