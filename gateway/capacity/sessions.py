"""A day's sessions and the timetable of each (allocation rules, 4.4.4)."""

from dataclasses import dataclass
from datetime import date, datetime, time, timedelta

from gateway.calendar import CET, DAY, at, day_bounds
from gateway.capacity.settings import CapacitySettings
from gateway.formats.capacity.border import HOUR, hour_of
from gateway.formats.schedule.fields import Span


@dataclass(frozen=True, order=True)
class Session:
    """`hours` are elapsed ones: the first session has 3 or 5 when the clocks change."""

    day: date
    number: int
    first_hour: int
    last_hour: int

    def __str__(self) -> str:
        return f"session {self.number} of {self.day}"

    @property
    def romanian(self) -> str:
        return f"sesiunea {self.number} din {self.day}"

    @property
    def code(self) -> str:
        return f"{self.day:%Y%m%d}-{self.number}"

    @property
    def hours(self) -> range:
        return range(self.first_hour, self.last_hour + 1)

    @property
    def span(self) -> Span:
        midnight, _ = day_bounds(self.day)
        return Span(midnight + (self.first_hour - 1) * HOUR, midnight + self.last_hour * HOUR)


@dataclass(frozen=True)
class Gates:
    """One session's deadlines, in their order."""

    bids_from: datetime
    bids_until: datetime
    results_by: datetime
    schedules_until: datetime
    cut_off: datetime


@dataclass(frozen=True)
class Timetable:
    settings: CapacitySettings

    def sessions(self, day: date) -> list[Session]:
        clock_hours = range(0, 24, self.settings.session_hours)
        firsts = [hour_of(at(day, time(hour), CET))[1] for hour in clock_hours]
        _, last = hour_of(day_bounds(day)[1] - HOUR)
        lasts = [first - 1 for first in firsts[1:]] + [last]
        return [Session(day, n, *ends) for n, ends in enumerate(zip(firsts, lasts, strict=True), 1)]

    def session_of(self, day: date, hour: int) -> Session | None:
        return next((each for each in self.sessions(day) if hour in each.hours), None)

    def next_to_close(self, now: datetime) -> Session:
        """The first session whose bidding, by the usual timetable, has not closed."""
        day, _ = hour_of(now + timedelta(minutes=self.settings.bids_until_minutes))
        coming = self.sessions(day) + self.sessions(day + DAY)
        return next(each for each in coming if now < self.gates(each).bids_until)

    def offer_by(self, session: Session) -> datetime:
        return _before(session, self.settings.offer_minutes)

    def gates(self, session: Session) -> Gates:
        return Gates(
            _before(session, self.settings.bids_from_minutes),
            _before(session, self.settings.bids_until_minutes),
            _before(session, self.settings.results_minutes),
            _before(session, self.settings.schedules_minutes),
            _before(session, self.settings.cut_off_minutes),
        )

    def matching_at(self, gates: Gates) -> datetime:
        """A little early, so that the reports have arrived by the cut-off."""
        return gates.cut_off - timedelta(minutes=self.settings.matching_minutes)


def _before(session: Session, minutes: int) -> datetime:
    return session.span.start - timedelta(minutes=minutes)
