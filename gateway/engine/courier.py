"""Works one destination's queue. The order of commits and adapter calls is what makes it once."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Sequence
from contextlib import closing, suppress
from dataclasses import dataclass, field
from datetime import timedelta
from threading import Event
from typing import Any

import structlog
from sqlalchemy import Select, select

from adapters.endpoint import DestinationSettings
from adapters.port import Destination, Outcome, Parcel, Refused, Result, Unreachable
from gateway.engine import queue
from gateway.engine.faults import cause_of, is_store_failure
from gateway.engine.parcels import Packer
from gateway.engine.queue import Delivery
from gateway.engine.report import Progress, Report
from gateway.engine.schema import DeliveryState as State
from gateway.engine.schema import deliveries
from gateway.engine.store import Store
from gateway.engine.transaction import Transaction
from gateway.formats.problems import printable

log = structlog.get_logger()

_BATCH_BYTES = 64 * 2**20
_BATCH_FILES = 1000
_LONGEST_STRAY_RENAME = timedelta(hours=1)
_WAITING = deliveries.c.state == State.WAITING
_STAGED = deliveries.c.state == State.STAGED
_DAMAGED = "its stored payload no longer matches its hash; run `gateway verify`"
_ENDS = {
    Result.DONE: (State.DELIVERED, "delivered", "has arrived"),
    Result.NOT_YET: (State.WAITING, "postponed", "will be tried again"),
    Result.FAILED: (State.FAILED, "failed", "has failed"),
    Result.UNCERTAIN: (State.UNCERTAIN, "uncertain", "may or may not have arrived"),
}


@dataclass(frozen=True)
class BackOff:
    first: timedelta
    longest: timedelta

    def after(self, failures: int) -> timedelta:
        return min(self.first * (1 << min(failures - 1, 20)), self.longest)


@dataclass
class Courier:
    name: str
    settings: DestinationSettings
    store: Store
    packer: Packer
    take_reply: Callable[[Transaction, str, bytes, str], object]
    """Given a name for what the partner answered, its bytes, and this destination's name."""
    back_off: BackOff
    stop: Event
    progress: Progress
    despite_back_off: bool
    """Try each delivery once in this courier's life, whenever it is next due."""
    _tried: set[int] = field(default_factory=set)
    _numbered: set[int] = field(default_factory=set)
    _ended: dict[int, str] = field(default_factory=dict)

    def run(self) -> Report:
        faults = []
        # Look again after letting go of the lock: whoever found it taken counts on us.
        while not self.stop.is_set() and self._has_work():
            with self.store.try_lock(f"destination-{self.name}") as held:
                if not held:
                    break
                try:
                    self._work()
                except Exception as error:
                    faults.append(self._postpone_all(error))
        ended, self._ended = Counter(self._ended.values()), {}
        if ended:
            log.info("deliveries tried", destination=self.name, **ended)
        return Report(deliveries=ended, faults=faults)

    def _has_work(self) -> bool:
        return bool(self._due(select(deliveries.c.id)))

    def _due(self, query: Select[*tuple[Any, ...]] = queue.DELIVERIES) -> list[Delivery]:
        with self.store.read() as tx:
            due = queue.due(tx.now, despite_back_off=self.despite_back_off)
            rows = tx.execute(query.where(deliveries.c.destination == self.name, due))
            return [row for row in rows.all() if row.id not in self._tried]

    def _work(self) -> None:
        self._numbered.clear()
        with closing(self.settings.sealed_destination()) as destination:
            destination.connect()
            while not self.stop.is_set() and (rows := self._due()):
                self._work_through(destination, rows)
            with suppress(Unreachable):
                self._tidy(destination)

    def _work_through(self, destination: Destination, rows: Sequence[Delivery]) -> None:
        task, total = f"Delivering to {self.name}", len(self._ended) + len(rows)
        for state, step in (State.STAGED, self._resume), (State.WAITING, self._attempt):
            for batch in _batches([r for r in rows if r.state == state], destination.batch_size):
                if self.stop.is_set():
                    return
                self.progress(task, len(self._ended), total)
                step(destination, batch)
                if self.despite_back_off:
                    self._tried.update(row.id for row in batch)
        self.progress(task, total, total)

    def _attempt(self, destination: Destination, rows: Sequence[Delivery]) -> None:
        # Number the attempt first: no two attempts may ever share a temporary name.
        with self.store.write() as tx:
            next_attempt = deliveries.c.attempts + 1
            free = queue.free_to_leave(tx.now)
            rows = queue.move(tx, rows, free, attempts=next_attempt, littered=True)
            self._numbered.update(row.id for row in rows)
            rows, parcels = self._pack(tx, rows, Result.FAILED)
        outcomes = destination.stage([parcels[row.id] for row in rows])

        # Commit before the rename: after a crash, a missing temporary file then proves it.
        with self.store.write() as tx:
            ready = self._record_unless(Result.DONE, tx, rows, outcomes)
            free, address = queue.free_to_leave(tx.now), self.settings.address
            rows = queue.move(tx, ready, free, state=State.STAGED, address=address, changed=tx.now)
            for row in rows:
                queue.record(tx, row, "staged", f"is staged, in attempt {row.attempts}.")
        self._publish(destination, rows, parcels)

    def _resume(self, destination: Destination, rows: Sequence[Delivery]) -> None:
        """Finishes what a crash or a lost connection left staged."""
        with self.store.write() as tx:
            for row in rows:
                if row.address != self.settings.address:
                    why = f"it was staged at {row.address}, and the destination has changed since"
                    self._record(tx, [row], Outcome(Result.UNCERTAIN, why))
            rows = [row for row in rows if row.address == self.settings.address]
            rows, parcels = self._pack(tx, rows, Result.UNCERTAIN)
        outcomes = destination.inquire([parcels[row.id] for row in rows])

        with self.store.write() as tx:
            unpublished = self._record_unless(Result.NOT_YET, tx, rows, outcomes)
            # One staged just now goes as it is: the lost connection's rename may still land.
            settled = [row for row in unpublished if row.changed <= tx.now - _LONGEST_STRAY_RENAME]
            expired = [row for row in settled if row.expires and row.expires <= tx.now]
            self._record(
                tx, expired, Outcome(Result.NOT_YET, "its date passed while it was staged")
            )
        self._publish(destination, [row for row in unpublished if row not in expired], parcels)

    def _publish(
        self, destination: Destination, rows: Sequence[Delivery], parcels: dict[int, Parcel]
    ) -> None:
        if rows:
            outcomes = destination.publish([parcels[row.id] for row in rows])
            with self.store.write() as tx:
                self._record_unless(None, tx, rows, outcomes)
                for row, outcome in zip(rows, outcomes, strict=True):
                    if outcome.reply:
                        self.take_reply(tx, f"reply-to-{row.name}", outcome.reply, self.name)

    def _tidy(self, destination: Destination) -> None:
        """Removes temporary files only once it is committed that none of them is staged."""
        litter = deliveries.c.littered & deliveries.c.state.in_([*queue.UNSENT, State.CANCELLED])
        with self.store.read() as tx:
            query = queue.DELIVERIES.where(deliveries.c.destination == self.name, litter)
            rows = tx.execute(query).all()
            parcels = [self.packer.parcel(tx, row) for row in rows]
        if rows:
            destination.discard(parcels)
            with self.store.write() as tx:
                queue.change(tx, rows, litter, littered=False)

    def _pack(
        self, tx: Transaction, rows: Sequence[Delivery], if_damaged: Result
    ) -> tuple[list[Delivery], dict[int, Parcel]]:
        try:
            parcels = self.packer.pack(tx, rows, by_mail=self.settings.needs_recipients)
        except Exception as error:
            if is_store_failure(error):
                raise
            if len(rows) == 1:
                why = f"it cannot be packed: {cause_of(error)}"
                self._record(tx, rows, Outcome(if_damaged, why))
                return [], {}
            # One by one, so that the document at fault holds up no other.
            alone = (self._pack(tx, [row], if_damaged) for row in rows)
            parcels = {number: parcel for _, one in alone for number, parcel in one.items()}
            return [row for row in rows if row.id in parcels], parcels
        self._record(tx, [r for r in rows if r.id not in parcels], Outcome(if_damaged, _DAMAGED))
        return [row for row in rows if row.id in parcels], parcels

    def _record_unless(
        self,
        going_on: Result | None,
        tx: Transaction,
        rows: Sequence[Delivery],
        outcomes: Sequence[Outcome],
    ) -> list[Delivery]:
        """Records the outcomes that end an attempt, and returns the rows that go on."""
        alike = defaultdict(list)
        for row, outcome in zip(rows, outcomes, strict=True):
            alike[outcome].append(row)
        for outcome, some in alike.items():
            if outcome.result is not going_on:
                self._record(tx, some, outcome)
        return [r for r, o in zip(rows, outcomes, strict=True) if o.result is going_on]

    def _record(self, tx: Transaction, rows: Sequence[Delivery], outcome: Outcome) -> None:
        alike = defaultdict(list)
        for row in rows:
            alike[row.state, row.failures, tuple(row.reached), tuple(row.refused)].append(row)
        for (was, failures, reached, refused), some in alike.items():
            result, detail = outcome.result, printable(outcome.detail).rstrip(".")
            if result is Result.DONE and refused:
                result, detail = Result.FAILED, f"{', '.join(refused)} was refused for good"
            state, action, what = _ENDS[result]
            values: dict[str, Any] = {
                "state": state,
                "changed": tx.now,
                "detail": detail or None,
                "reached": reached + outcome.reached,
                "refused": refused + outcome.refused,
            }
            if result in (Result.DONE, Result.UNCERTAIN) or outcome.reached:
                values |= {"may_have_left": True, "littered": result is Result.UNCERTAIN}
            if outcome.name_taken:
                values["expires"] = None  # Rebuilt under another name, it could arrive twice.
            if result is Result.NOT_YET:
                wait = self.back_off.after(failures + 1)
                values |= {"failures": failures + 1, "not_before": tx.now + wait}
            ending = f": {detail}." if detail else "."
            ending += f" It reached {', '.join(outcome.reached)}." if outcome.reached else ""
            for row in queue.change(tx, some, deliveries.c.state == was, **values):
                self._ended[row.id] = str(state)
                where = f" at {self._address_of(row)}" if result is Result.DONE else ""
                queue.record(tx, row, action, what + where + ending)
                if result is not Result.DONE:
                    log.warning(f"delivery {action}", delivery=row.id, name=row.name, why=detail)

    def _address_of(self, row: Delivery) -> str:
        return self.settings.address.replace("{party}", row.party or "")

    def _postpone_all(self, error: Exception) -> str:
        """The destination has failed as a whole. What is staged stays so, for `_resume`."""
        cause, rows = cause_of(error), self._due()
        with self.store.write() as tx:
            failures = max((row.failures for row in rows), default=0) + 1
            wait = (
                self.back_off.longest
                if isinstance(error, Refused)
                else self.back_off.after(failures)
            )
            later = {"failures": failures, "not_before": tx.now + wait, "detail": cause}
            queue.change(tx, rows, _WAITING | _STAGED, **later)
            # A staged delivery keeps its number, which is in the name of its temporary file.
            untried = [row for row in rows if row.id not in self._numbered]
            queue.change(tx, untried, _WAITING, attempts=deliveries.c.attempts + 1)
            text = f"Nothing can be delivered to {self.name}: {cause}."
            tx.log("postponed", f"{text} Deliveries that wait: {len(rows)}.")
        log.warning("destination down", destination=self.name, why=cause)
        self._ended.update((row.id, row.state) for row in rows)
        if self.despite_back_off:
            self._tried.update(row.id for row in rows)
        return text


def _batches(rows: Sequence[Delivery], most: int) -> Iterator[list[Delivery]]:
    batch: list[Delivery] = []
    size = 0
    for row in rows:
        batch.append(row)
        size += row.size
        if len(batch) >= min(most, _BATCH_FILES) or size >= _BATCH_BYTES:
            yield batch
            batch, size = [], 0
    if batch:
        yield batch
