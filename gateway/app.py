"""A site with its store open: the operations that every face calls."""

from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, contextmanager
from datetime import UTC, datetime, timedelta
from threading import Event
from typing import Self

from gateway.calendar import utc_text
from gateway.engine import alerts, receiving, watch
from gateway.engine.courier import BackOff, Courier
from gateway.engine.decisions import Decisions, NotPossible
from gateway.engine.dispatch import Dispatch
from gateway.engine.faults import cause_of
from gateway.engine.intake import Intake
from gateway.engine.parcels import Packer
from gateway.engine.report import Progress, Report, no_progress
from gateway.engine.status import LAST_PASS, REHEARSAL_TIME
from gateway.engine.store import Store
from gateway.engine.transaction import Transaction, printable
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
        intakes = self.intakes(dispatch)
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
            self.review()
        return report

    def intakes(self, dispatch: Dispatch) -> list[Intake]:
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
                dispatch.start,
                self.stop,
                self._progress,
            )
            for name, settings in sources.items()
        ]

    def dispatch(self, *, despite_back_off: bool) -> Dispatch:
        config = self.site.config
        packer = Packer(
            self.store.site_id,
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
        """A duty that fails is undone and alerted, and the others go on."""
        failed, unfinished = [], False
        with self.store.write() as tx:
            for duty in (duty for procedure in self.site.procedures for duty in procedure.duties):
                try:
                    with tx.attempt():
                        tx.unfinished = False
                        duty(tx)
                    unfinished |= tx.unfinished
                except Exception as error:
                    name = duty.__name__.replace("_", " ")
                    text = f"The gateway cannot {name}: {cause_of(error)}."
                    failed.append(alerts.Alert("duty-failed", name, text))
            alerts.reconcile(tx, {"duty-failed"}, failed)
            # To the minute, so that an idle service seldom writes to the disk.
            if tx.fact(LAST_PASS) != _minute(tx.now):
                tx.set_fact(LAST_PASS, _minute(tx.now))
        return Report(faults=[alert.text for alert in failed], unfinished=unfinished)

    def review(self) -> None:
        """Brings the obligations and the alerts up to date."""
        with self.store.write() as tx:
            config = self.site.config
            watch.review(tx, self.site.router, config.sources, config.destinations)

    @contextmanager
    def deciding(self, actor: str, reason: str) -> Iterator[Decisions]:
        """The decisions made inside take effect together, or not at all."""
        if not reason.strip():
            raise NotPossible("A decision needs a reason.")
        self.keep_played_time()
        with self.store.write(actor) as tx:
            yield Decisions(
                tx, self.site.router, self.site.judge, printable(" ".join(reason.split()))
            )
        self.review()

    def keep_played_time(self) -> None:
        """After `run --now`, staff look and decide at that time too, until a pass in real time."""
        with self.store.read() as tx:
            played, last_pass = tx.fact(REHEARSAL_TIME), tx.fact(LAST_PASS)
        time = datetime.fromisoformat(played) if played else None
        self._played = time if time and last_pass == _minute(time) else None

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


def _minute(moment: datetime) -> str:
    return utc_text(moment.replace(second=0))
