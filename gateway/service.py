"""Runs the gateway until told to stop. The scheduler only ticks: the store says what is due."""

import gc
import signal
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import closing, contextmanager
from datetime import UTC, datetime
from functools import partial
from threading import Event

import structlog
from apscheduler.executors.pool import ThreadPoolExecutor
from apscheduler.schedulers.background import BackgroundScheduler

from gateway.app import Gateway
from gateway.engine.faults import cause_of
from gateway.engine.intake import Intake
from gateway.errors import SettingsError

log = structlog.get_logger()

TICK_SECONDS = 1
_DUTY_SECONDS = 5
_COLLECTION_SECONDS = 60
_CLOCK_STEP_SECONDS = 2


def serve(gateway: Gateway) -> None:
    """On SIGTERM or SIGINT, finishes the batches in hand and returns."""
    with closing(gateway.dispatch(despite_back_off=False)) as dispatch:
        service, intakes = Service(gateway), gateway.intakes(dispatch.start)

        def tick() -> None:
            with service.surviving():
                if dispatch.reports():
                    service.news.set()
            service.do_duties()
            with service.surviving():
                dispatch.start()

        polls = [(partial(service.poll, each), each.settings.poll_seconds) for each in intakes]
        service.tick_until_stopped([(tick, TICK_SECONDS), *polls])
    for intake in intakes:
        intake.close()
    service.end()


class Service:
    """The work of a running gateway. No error in one piece of it ends the rest."""

    def __init__(self, gateway: Gateway) -> None:
        self.news = Event()
        """Set it to have the duties done at the next tick."""
        self._gateway = gateway
        self._next_duties = 0.0
        self._resting: dict[str, tuple[int, float]] = {}
        self._fatal: SettingsError | None = None
        for stop_signal in signal.SIGTERM, signal.SIGINT:
            signal.signal(stop_signal, lambda *_: gateway.stop.set())

    def tick_until_stopped(self, jobs: Sequence[tuple[Callable[[], object], float]]) -> None:
        """Each job comes with the seconds between its runs."""
        # The collector is set to wait for many objects, and a few may hold a large file.
        jobs = [*jobs, (gc.collect, _COLLECTION_SECONDS)]
        scheduler = BackgroundScheduler(
            timezone=UTC,
            executors={"default": ThreadPoolExecutor(len(jobs))},
            job_defaults={"coalesce": True, "misfire_grace_time": None, "max_instances": 1},
        )
        for job, seconds in jobs:
            scheduler.add_job(job, "interval", seconds=seconds, next_run_time=datetime.now(UTC))
        offset = _clock_offset()
        scheduler.start()
        config = self._gateway.site.config
        log.info("started", sources=len(config.sources), rehearsal=config.site.rehearsal)
        # Polled, since the handler would deadlock if it interrupted a wait on its own event.
        while not self._gateway.stop.is_set():
            time.sleep(0.2)
            before, offset = offset, _clock_offset()
            if offset < before - _CLOCK_STEP_SECONDS:
                # The scheduler would sleep until the clock had come round again.
                for scheduled in scheduler.get_jobs():
                    scheduled.modify(next_run_time=datetime.now(UTC))
        scheduler.shutdown()

    def poll(self, intake: Intake) -> None:
        """A source that is down is given a rest, lest a wrong password lock the account."""
        failures, until = self._resting.get(intake.name, (0, 0))
        if time.monotonic() < until:
            return
        with self.surviving():
            report = intake.poll(patient=False)
            if report.faults and not intake.is_connected:
                rest = self._gateway.back_off.after(failures + 1).total_seconds()
                self._resting[intake.name] = failures + 1, time.monotonic() + rest
            else:
                self._resting.pop(intake.name, None)
            if report.files:
                self.news.set()

    def do_duties(self) -> None:
        if self.news.is_set() or time.monotonic() >= self._next_duties:
            self.news.clear()
            self._next_duties = time.monotonic() + _DUTY_SECONDS
            with self.surviving():
                if self._gateway.do_duties().unfinished:
                    self.news.set()
                self._gateway.review()

    @contextmanager
    def surviving(self) -> Iterator[None]:
        """What fails is still due at the next tick. Only a store that has moved ends it all."""
        try:
            yield
        except SettingsError as error:
            self._fatal = error
            self._gateway.stop.set()
        except Exception as error:
            log.error("work postponed", why=cause_of(error))

    def end(self) -> None:
        log.info("stopped")
        if self._fatal:
            raise self._fatal


def _clock_offset() -> float:
    return datetime.now(UTC).timestamp() - time.monotonic()
