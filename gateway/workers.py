"""Shares polling and delivery among machines, as Procrastinate jobs in the store's PostgreSQL.

A job only says where to look. What is to be done stands in the store, and the store's locks keep
two workers from one partner, so a job that is lost or run twice does no harm. Procrastinate's own
`lock` is not used: a dead worker's job would hold it until its heartbeat had expired.
"""

import asyncio
import re
from collections.abc import Callable, Mapping
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, suppress
from functools import partial
from importlib.metadata import version
from threading import Thread

import procrastinate
import psycopg
import structlog
from procrastinate.exceptions import AlreadyEnqueued, ConnectorException
from procrastinate.jobs import Status
from psycopg.conninfo import make_conninfo
from sqlalchemy import URL

from gateway.app import Gateway
from gateway.engine.databases import CONNECTION, lock_key
from gateway.engine.faults import cause_of
from gateway.service import TICK_SECONDS, Service

log = structlog.get_logger()

# Jobs are worth nothing after a restart, so a new release starts afresh and migrates none.
_SCHEMA = "procrastinate_" + re.sub(r"\W", "_", version("procrastinate"))
_TASK = "gateway.work"
_SWEEP_SECONDS = 30
_PATIENCE_SECONDS = 5


def work(gateway: Gateway) -> None:
    """On SIGTERM or SIGINT, finishes the batches in hand and returns."""
    service, address = Service(gateway), _address(gateway.site.config.site.database)
    _install(address)
    connector = procrastinate.SyncPsycopgConnector(
        conninfo=address, min_size=1, max_size=2, timeout=_PATIENCE_SECONDS
    )
    with (
        procrastinate.App(connector=connector).open() as app,
        closing(gateway.dispatch(despite_back_off=False)) as dispatch,
    ):

        def ask_for(job: str) -> None:
            # Looked for first, since the server would log each refusal as an error.
            with service.surviving(), suppress(AlreadyEnqueued):
                if not list(app.job_manager.list_jobs(status="todo", queueing_lock=job)):
                    app.configure_task(_TASK, queueing_lock=job).defer(job=job)

        def ask_for_deliveries() -> None:
            with service.surviving():
                for name in dispatch.busy():
                    ask_for(f"deliver to {name}")

        def deliver(name: str) -> None:
            with service.surviving():
                if dispatch.run(name).deliveries:
                    service.news.set()

        def tick() -> None:
            service.do_duties()
            ask_for_deliveries()

        intakes = gateway.intakes(ask_for_deliveries)
        destinations = gateway.site.config.destinations
        jobs = {f"poll {each.name}": partial(service.poll, each) for each in intakes}
        jobs |= {f"deliver to {name}": partial(deliver, name) for name in destinations}
        polls = [(partial(ask_for, f"poll {i.name}"), i.settings.poll_seconds) for i in intakes]
        worker = Thread(target=_Worker(gateway, address, jobs).run, name="worker")
        worker.start()
        try:
            service.tick_until_stopped([(tick, TICK_SECONDS), *polls])
        finally:
            gateway.stop.set()
            worker.join()
    for intake in intakes:
        intake.close()
    service.end()


class _Worker:
    def __init__(
        self, gateway: Gateway, address: str, jobs: Mapping[str, Callable[[], None]]
    ) -> None:
        self._stop = gateway.stop
        self._address = address
        self._jobs = jobs
        self._in_hand: set[str] = set()
        # A thread for each partner, so that a slow one takes no other's.
        self._threads = ThreadPoolExecutor(len(jobs) or 1, "job")

    def run(self) -> None:
        with self._threads:
            # Procrastinate's worker gives up when its connection is lost, as at a restart.
            while not self._stop.is_set():
                try:
                    asyncio.run(self._serve())
                except (ConnectorException, psycopg.Error) as error:
                    log.error("job queue down", why=str(error.__cause__ or error).strip())
                except Exception as error:
                    log.error("job queue down", why=cause_of(error))
                self._stop.wait(TICK_SECONDS)

    async def _serve(self) -> None:
        connector = procrastinate.PsycopgConnector(
            conninfo=self._address, min_size=1, max_size=3, timeout=_PATIENCE_SECONDS
        )
        app = procrastinate.App(connector=connector)
        app.task(name=_TASK)(self._do)
        async with app.open_async():
            worker = asyncio.create_task(
                app.run_worker_async(
                    concurrency=len(self._jobs) + 1,
                    delete_jobs="always",
                    fetch_job_polling_interval=TICK_SECONDS,
                    install_signal_handlers=False,
                )
            )
            sweeper = asyncio.create_task(_sweep(app))
            while not (worker.done() or sweeper.done() or self._stop.is_set()):
                await asyncio.sleep(0.2)
            for task in sweeper, worker:
                task.cancel()
            for outcome in await asyncio.gather(worker, sweeper, return_exceptions=True):
                if isinstance(outcome, Exception):
                    raise outcome

    async def _do(self, job: str) -> None:
        """A job that our settings lack is left to the worker that asked for it, to ask again."""
        if job in self._jobs and job not in self._in_hand:
            self._in_hand.add(job)
            running = self._threads.submit(self._jobs[job])
            running.add_done_callback(lambda _: self._in_hand.discard(job))
            await asyncio.wrap_future(running)


async def _sweep(app: procrastinate.App) -> None:
    """Deletes dead workers' jobs. Their work has long been asked for again."""
    while True:
        for job in await app.job_manager.get_stalled_jobs():
            with suppress(ConnectorException):  # Another worker was quicker.
                await app.job_manager.finish_job(job, Status.FAILED, delete_job=True)
        await asyncio.sleep(_SWEEP_SECONDS)


def _address(url: URL) -> str:
    plain = url.set(drivername="postgresql").render_as_string(hide_password=False)
    return make_conninfo(plain, options=f"-c search_path={_SCHEMA}", **CONNECTION)


def _install(address: str) -> None:
    with psycopg.connect(address) as connection:
        connection.execute("SELECT pg_advisory_xact_lock(%s)", [lock_key("job queue")])
        query = "SELECT 1 FROM pg_namespace WHERE nspname = %s"
        if not connection.execute(query, [_SCHEMA]).fetchone():
            connection.execute(f"CREATE SCHEMA {_SCHEMA}")
            connection.execute(procrastinate.schema.SchemaManager.get_schema())
