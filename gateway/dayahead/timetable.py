"""The times of the day before delivery (6.1.8 and 6.4), and the obligations that they set. Pure."""

from dataclasses import dataclass
from datetime import date, datetime, time, timedelta
from typing import NamedTuple
from zoneinfo import ZoneInfo

from gateway.calendar import CET, DAY, ROMANIA, at
from gateway.dayahead.settings import DayAheadSettings
from gateway.engine.obligations import Form, Obligation

AWAIT_RESULTS = "await results"
AWAIT_CORRECTION = "await corrected results"
GATE = "contestation gate"


class _Profile(NamedTuple):
    zone: ZoneInfo
    confirmations: time
    contestations: time
    later_contestations: time
    notifications: time
    guarantees_a_step: bool


_PROFILES = {
    "current": _Profile(CET, time(13, 5), time(13, 25), time(13, 25), time(14, 30), True),
    "2004": _Profile(ROMANIA, time(12), time(12, 30), time(13), time(13, 30), False),
}


@dataclass(frozen=True)
class Timetable:
    settings: DayAheadSettings

    @property
    def step(self) -> timedelta:
        """From a gate's closing to the corrected confirmations, as from 12:30 to 12:50."""
        return timedelta(minutes=self.settings.step_minutes)

    def confirmations_by(self, day: date) -> datetime:
        return self._at(day, self.settings.confirmations_by or self._profile.confirmations)

    def notifications_by(self, day: date) -> datetime:
        return self._at(day, self.settings.notifications_by or self._profile.notifications)

    def binding_at(self, day: date) -> datetime:
        return self._at(day, self.settings.binding_at)

    def gate_closes(self, day: date, sent: datetime, *, corrected: bool) -> datetime:
        """Even in 2004, confirmations sent after their gate's hour get a step: each has a gate."""
        settings, profile = self.settings, self._profile
        if corrected:
            fixed = self._at(day, settings.later_contestations_until or profile.later_contestations)
        else:
            fixed = self._at(day, settings.contestations_until or profile.contestations)
        if profile.guarantees_a_step or sent >= fixed:
            return max(fixed, sent + self.step)
        return fixed

    def results(self, day: date) -> Obligation:
        text = f"the day-ahead results for {day}"
        return self._awaited(AWAIT_RESULTS, str(day), text, self.confirmations_by(day))

    def correction(self, day: date, version: int, due: datetime) -> Obligation:
        text = f"the corrected results for {day}, after version {version},"
        return self._awaited(AWAIT_CORRECTION, f"{day} {version}", text, due)

    def confirmations(self, day: date, version: int, due: datetime) -> Obligation:
        to = "the participants and the settlement operator"
        return self._owed("confirmations", to, day, version, due)

    def publication(self, day: date, version: int, due: datetime) -> Obligation:
        return self._owed("market results", "the public", day, version, due)

    def notifications(self, day: date, version: int, not_before: datetime) -> Obligation:
        due = max(self.notifications_by(day), not_before)
        return self._owed("notifications", "the BRPs and the TSO", day, version, due)

    def gate(self, day: date, version: int, closes: datetime) -> Obligation:
        text = f"the closing of the gate for contestations of {day}, version {version}"
        return Obligation(GATE, f"{day} {version}", text, "", closes, form=Form.MILESTONE)

    def binding(self, day: date) -> Obligation:
        text = f"the time at which the notifications for {day} become binding"
        return Obligation("binding", str(day), text, "", self.binding_at(day), form=Form.MILESTONE)

    def warning(self, due: datetime) -> datetime:
        return due - timedelta(minutes=self.settings.warning_minutes)

    def _awaited(self, duty: str, subject: str, text: str, due: datetime) -> Obligation:
        warn = self.warning(due)
        return Obligation(duty, subject, text, "the trading system", due, warn, awaited=True)

    def _owed(self, what: str, to: str, day: date, version: int, due: datetime) -> Obligation:
        text = f"the {what} for {day}, version {version},"
        return Obligation(f"send {what}", f"{day} {version}", text, to, due, self.warning(due))

    @property
    def _profile(self) -> _Profile:
        return _PROFILES[self.settings.timetable]

    def _at(self, day: date, clock_time: time) -> datetime:
        return at(day - DAY, clock_time, self._profile.zone)
