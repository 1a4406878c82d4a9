"""When each step of daily settlement falls due. All pure."""

from dataclasses import dataclass
from datetime import date, datetime, time

from gateway.calendar import DAY, ROMANIA, BankingCalendar, at
from gateway.formats.guarantees import Issuer
from gateway.settlement.settings import IntradaySettings


@dataclass(frozen=True)
class Timetable:
    settings: IntradaySettings
    calendar: BankingCalendar

    def notes_from(self, delivery_day: date) -> datetime:
        """From 06:15 on the day after delivery (6.7)."""
        return at(delivery_day + DAY, self.settings.notes_from, ROMANIA)

    def trades_by(self, delivery_day: date) -> datetime:
        return at(delivery_day + DAY, self.settings.trades_by, ROMANIA)

    def debits_by(self, delivery_day: date) -> datetime:
        """By 10:00 on the first banking day after delivery (6.10)."""
        return at(self.calendar.next_banking_day(delivery_day), self.settings.debits_by, ROMANIA)

    def correction_by(self, delivery_day: date, today: date) -> datetime:
        """A difference is issued on the day that it is found (6.16), or the next banking day."""
        same_day = self.calendar.end_of_day(self.calendar.first_banking_day_from(today))
        return max(self.debits_by(delivery_day), same_day)

    def collection_date(self, sent_on: date) -> date:
        """A debit is collected on the banking day after it is sent (6.9)."""
        return self.calendar.next_banking_day(sent_on)

    def paid_by(self, delivery_day: date) -> date:
        """Debits go on the first banking day, are booked on the second, and shown on the third."""
        return self.calendar.banking_days_after(delivery_day, self.settings.order_days)

    def proof_by(self, refused_on: date) -> datetime:
        return at(refused_on, self.settings.proof_by, ROMANIA)

    def call_at(self, refused_on: date, proved: datetime | None) -> datetime:
        """On the next banking day, and later in it if proof of payment came in time (6.13)."""
        has_proof = proved is not None and proved <= self.proof_by(refused_on)
        hour = self.settings.call_with_proof_at if has_proof else self.settings.call_at
        return at(self.calendar.next_banking_day(refused_on), hour, ROMANIA)

    def urgent_call_at(self, refused_on: date) -> datetime:
        """The letter of a participant who may no longer buy is called that same day (6.14)."""
        return at(self.calendar.first_banking_day_from(refused_on), time(), ROMANIA)

    def call_date(self, sent_on: date, issuer: str) -> date:
        """One banking day ahead for our own bank's letter, else two (6.15)."""
        settings = self.settings
        days = settings.own_bank_days if issuer == Issuer.OWN_BANK else settings.other_bank_days
        return self.calendar.banking_days_after(sent_on, days)
