"""When each step after a month falls due. All pure. A month is known by its first day."""

from dataclasses import dataclass
from datetime import date, datetime, timedelta

from gateway.calendar import DAY, BankingCalendar, last_of_month
from gateway.settlement.monthly.settings import WEEKDAYS, MonthSettings


def month_after(month: date) -> date:
    return last_of_month(month) + DAY


@dataclass(frozen=True)
class Timetable:
    settings: MonthSettings
    calendar: BankingCalendar

    def closes_from(self, month: date) -> date:
        return self.calendar.next_banking_day(last_of_month(month))

    def invoices_by(self, month: date, corrected_on: date | None = None) -> datetime:
        """Ours and theirs go in the first three banking days (6.18.1, 6.18.4)."""
        days = self.settings.invoice_days
        due = self.calendar.end_of_day(last_of_month(month), banking_days_later=days)
        return max(due, self.correct_by(corrected_on)) if corrected_on else due

    def originals_by(self, month: date) -> datetime:
        return self.calendar.end_of_day(month_after(month).replace(day=self.settings.originals_by))

    def debit_day(self, month: date) -> date:
        """The first Wednesday after the 15th, or the next banking day (6.19.2 a)."""
        start = month_after(month) + timedelta(days=self.settings.debit_after)
        ahead = (WEEKDAYS.index(self.settings.debit_weekday) - start.weekday()) % 7
        return self.calendar.first_banking_day_from(start + timedelta(days=ahead))

    def transfer_by(self, month: date, asked_on: date) -> datetime:
        """Within the month after delivery (6.19.2), but never sooner than an answer is due."""
        end = self.calendar.end_of_day(last_of_month(month_after(month)))
        return max(end, self.answer_by(asked_on))

    def answer_by(self, sent_on: date) -> datetime:
        """Five days (annex 4)."""
        return self.calendar.end_of_day(sent_on + timedelta(days=self.settings.answer_days))

    def dispute_by(self, dated: date) -> datetime:
        """Two banking days from a document's issue or a payment's booking (7.6)."""
        return self.calendar.end_of_day(dated, banking_days_later=self.settings.dispute_days)

    def check_by(self, received: date) -> datetime:
        """Two working days (7.8)."""
        return self.calendar.end_of_day(received, banking_days_later=self.settings.check_days)

    def correct_by(self, received: date) -> datetime:
        """Three banking days from the dispute, or from further information (7.10)."""
        return self.calendar.end_of_day(received, banking_days_later=self.settings.correct_days)
