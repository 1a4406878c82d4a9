"""The deadlines of the day before delivery (day-ahead procedure, 6.1.8 and 6.4), as obligations."""

from dataclasses import dataclass
from datetime import date, datetime, time, timedelta

from gateway.calendar import CET, DAY, ROMANIA, at
from gateway.dayahead.settings import DayAheadSettings
from gateway.engine.obligations import Obligation

_PROFILES = {
    "current": (CET, time(13, 5), time(14, 30)),
    "2004": (ROMANIA, time(12, 0), time(13, 30)),
}


@dataclass(frozen=True)
class Timetable:
    settings: DayAheadSettings

    def results(self, day: date) -> Obligation:
        due = self._deadlines(day)[0]
        text = f"the day-ahead results for {day}"
        warn = due - timedelta(minutes=self.settings.warning_minutes)
        return Obligation("await results", str(day), text, "the trading system", due, warn, True)

    def confirmations(self, day: date, version: int, corrected: datetime | None) -> Obligation:
        to = "the participants and the settlement operator"
        return self._owed("confirmations", to, day, version, self._deadlines(day)[0], corrected)

    def notifications(self, day: date, version: int, corrected: datetime | None) -> Obligation:
        to = "the BRPs and the TSO"
        return self._owed("notifications", to, day, version, self._deadlines(day)[1], corrected)

    def _owed(
        self, what: str, to: str, day: date, version: int, due: datetime, corrected: datetime | None
    ) -> Obligation:
        if corrected:
            due = max(due, corrected + timedelta(minutes=self.settings.correction_minutes))
        text = f"the {what} for {day}, version {version},"
        warn = due - timedelta(minutes=self.settings.warning_minutes)
        return Obligation(f"send {what}", f"{day} {version}", text, to, due, warn)

    def _deadlines(self, day: date) -> tuple[datetime, datetime]:
        zone, confirmations, notifications = _PROFILES[self.settings.timetable]
        return (
            at(day - DAY, self.settings.confirmations_by or confirmations, zone),
            at(day - DAY, self.settings.notifications_by or notifications, zone),
        )
