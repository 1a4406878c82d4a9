"""Runs the gateway until told to stop. The scheduler only ticks: the store says what is due."""

import signal
import time
from contextlib import closing
from datetime import UTC, datetime
from threading import Event

import structlog
from apscheduler.executors.pool import ThreadPoolExecutor
from apscheduler.schedulers.background import BackgroundScheduler

from gateway.app import Gateway
from gateway.engine.dispatch import Dispatch
from gateway.engine.intake import Intake

log = structlog.get_logger()

_TICK_SECONDS = 1
_DUTY_SECONDS = 5


def serve(gateway: Gateway) -> None:
    """On SIGTERM or SIGINT, finishes the batches in hand and returns."""
    for stop_signal in signal.SIGTERM, signal.SIGINT:
        signal.signal(stop_signal, lambda *_: gateway.stop.set())
    with closing(gateway.dispatch(despite_back_off=False)) as dispatch:
        service, intakes = _Service(gateway, dispatch), gateway.intakes(dispatch)
        scheduler = BackgroundScheduler(
            timezone=UTC,
            executors={"default": ThreadPoolExecutor(len(intakes) + 1)},
            job_defaults={"coalesce": True, "misfire_grace_time": None, "max_instances": 1},
        )
        at_once = {"trigger": "interval", "next_run_time": datetime.now(UTC)}
        scheduler.add_job(service.tick, seconds=_TICK_SECONDS, **at_once)
        for intake in intakes:
            seconds = intake.settings.poll_seconds
            scheduler.add_job(service.poll, args=[intake], seconds=seconds, **at_once)
        scheduler.start()
        log.info("started", sources=len(intakes), rehearsal=gateway.site.config.site.rehearsal)
        # Polled, since the handler would deadlock if it interrupted a wait on its own event.
        while not gateway.stop.is_set():
            time.sleep(0.2)
        scheduler.shutdown()
    for intake in intakes:
        intake.close()
    log.info("stopped")


class _Service:
    def __init__(self, gateway: Gateway, dispatch: Dispatch) -> None:
        self._gateway = gateway
        self._dispatch = dispatch
        self._news = Event()
        self._next_duties = 0.0
        self._resting: dict[str, tuple[int, float]] = {}

    def poll(self, intake: Intake) -> None:
        """A source that is down is given a rest, lest a wrong password lock the account."""
        failures, until = self._resting.get(intake.name, (0, 0))
        if time.monotonic() < until:
            return
        report = intake.poll(patient=False)
        if report.faults and not intake.is_connected:
            rest = self._gateway.back_off.after(failures + 1).total_seconds()
            self._resting[intake.name] = failures + 1, time.monotonic() + rest
        else:
            self._resting.pop(intake.name, None)
        if report.files:
            self._news.set()

    def tick(self) -> None:
        if self._dispatch.reports() or self._news.is_set() or time.monotonic() >= self._next_duties:
            self._news.clear()
            self._next_duties = time.monotonic() + _DUTY_SECONDS
            if self._gateway.do_duties().unfinished:
                self._news.set()
            self._gateway.review()
        self._dispatch.start()
