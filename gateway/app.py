"""A site with its store open: the operations that every face calls."""

from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, contextmanager
from datetime import UTC, datetime, timedelta
from threading import Event
from typing import Self

from gateway.engine import clock, duties, receiving, standstill, watch
from gateway.engine.courier import BackOff, Courier
from gateway.engine.decisions import Decisions, plain_reason
from gateway.engine.dispatch import Dispatch
from gateway.engine.intake import Intake
from gateway.engine.parcels import Packer
from gateway.engine.report import Progress, Report, no_progress
from gateway.engine.status import LAST_PASS, REHEARSAL_TIME
from gateway.engine.store import Store
from gateway.engine.transaction import Transaction
from gateway.errors import SettingsError
from gateway.formats.reading import MAX_BYTES
from gateway.site import Site


class Gateway:
    def __init__(
        self, site: Site, *, now: datetime | None = None, progress: Progress = no_progress
    ) -> None:
        """With `now`, the clock stands still at that time."""
        config = site.config
        if now is not None and not config.site.rehearsal:
            raise SettingsError("--now is allowed in a rehearsal only.")
        if now is not None and (now.tzinfo is None or not 2000 <= now.year <= 2099):
            raise SettingsError("--now needs a time with its offset, like 2026-10-24T12:50+02:00.")
        self.site = site
        self.stop = Event()
        """Set it to have all work end at its next safe point."""
        self.back_off = BackOff(
            timedelta(seconds=config.delivery.first_retry_seconds),
            timedelta(seconds=config.delivery.longest_retry_seconds),
        )
        self._now = now
        self._played: datetime | None = None
        self._progress = progress
        self.store = Store(config.site.database, self._clock, rehearsal=config.site.rehearsal)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.store.close()

    def run_once(self) -> Report:
        """Takes in what is there, does all that is due, and tries each waiting delivery once."""
        self._wind_forward()
        report, dispatch = Report(), self.dispatch(despite_back_off=True)
        intakes = self.intakes(dispatch.start)
        with (
            closing(dispatch),
            ThreadPoolExecutor(len(intakes) or 1, "intake") as threads,
            self._stopping_on_error(),
        ):
            polls = [threads.submit(self._poll_once, intake) for intake in intakes]
            dispatch.start()
            report = sum((poll.result() for poll in polls), report)
            # Twice each: a courier may find that a staged file must be rebuilt, which is a duty,
            # and a review may queue mail about what it finds.
            for _ in range(2):
                while (done := self.do_duties()).unfinished and not self.stop.is_set():
                    dispatch.start()
                report += done + dispatch.drain()
            self.review()
            report += dispatch.drain()
            return report + self.review()

    def intakes(self, on_stored: Callable[[], None]) -> list[Intake]:
        sources = self.site.config.sources
        return [
            Intake(
                name,
                settings,
                settings.source(max_bytes=MAX_BYTES, neighbours=list(sources.values())),
                self.store,
                self.site.judge,
                self.site.parties_of_sender,
                self.site.config.site.staff,
                on_stored,
                self.stop,
                self._progress,
            )
            for name, settings in sources.items()
        ]

    def dispatch(self, *, despite_back_off: bool) -> Dispatch:
        config = self.site.config
        packer = Packer(
            config.operator.name,
            config.site.staff,
            self.site.router.kinds,
            self.site.resources.template("mail.txt"),
        )
        same = (
            self.store,
            packer,
            self._take_reply,
            self.back_off,
            self.stop,
            self._progress,
            despite_back_off,
        )
        couriers = {name: Courier(name, to, *same) for name, to in config.destinations.items()}
        return Dispatch(self.store, couriers, despite_back_off=despite_back_off)

    def do_duties(self) -> Report:
        with self.store.write() as tx:
            if self._now is None:
                clock.notice_setting_back(tx)
            if standstill.in_force(tx):
                report = Report(faults=[standstill.ADVICE])
            else:
                due = [duty for procedure in self.site.procedures for duty in procedure.duties]
                report = duties.do(tx, due, "duty-failed")
            # To the minute, so that an idle service seldom writes to the disk.
            if tx.fact(LAST_PASS) != clock.minute(tx.now):
                tx.set_fact(LAST_PASS, clock.minute(tx.now))
        return report

    def review(self) -> Report:
        """Brings the obligations and the alerts up to date."""
        with self.store.write() as tx:
            config = self.site.config
            return watch.review(tx, self.site.router, config.sources, config.destinations)

    @contextmanager
    def deciding(self, actor: str, reason: str) -> Iterator[Decisions]:
        """The decisions made inside take effect together, or not at all."""
        reason = plain_reason(reason)
        self.keep_played_time()
        with self.store.write(actor) as tx:
            yield Decisions(tx, self.site.router, self.site.judge, reason)
        self.review()

    def keep_played_time(self) -> None:
        """After `run --now`, staff look and decide at that time too, until a pass in real time."""
        with self.store.read() as tx:
            self._played = clock.played(tx)

    def _take_reply(self, tx: Transaction, name: str, content: bytes, destination: str) -> None:
        kinds = {kind for procedure in self.site.procedures for kind in procedure.replies}
        receiving.take(tx, self.site.judge, name, content, destination, kinds)

    def _clock(self) -> datetime:
        return (self._now or self._played or datetime.now(UTC)).astimezone(UTC)

    def _wind_forward(self) -> None:
        if self._now is None:
            return
        with self.store.write() as tx:
            earlier = tx.fact(REHEARSAL_TIME)
            if earlier and tx.now < datetime.fromisoformat(earlier):
                raise SettingsError(
                    f"--now may not lie before an earlier --now, which was {earlier}."
                )
            tx.set_fact(REHEARSAL_TIME, tx.now.isoformat())

    def _poll_once(self, intake: Intake) -> Report:
        with closing(intake):
            return intake.poll(patient=True)

    @contextmanager
    def _stopping_on_error(self) -> Iterator[None]:
        try:
            yield
        except BaseException:
            self.stop.set()
            raise
