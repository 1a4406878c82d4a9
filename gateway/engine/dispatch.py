"""Runs the couriers side by side, so that one slow partner stops nobody."""

import threading
from collections.abc import Mapping
from concurrent.futures import Future, ThreadPoolExecutor

from gateway.engine import queue
from gateway.engine.courier import Courier
from gateway.engine.report import Report
from gateway.engine.store import Store


class Dispatch:
    def __init__(
        self, store: Store, couriers: Mapping[str, Courier], *, despite_back_off: bool
    ) -> None:
        self._store = store
        self._couriers = couriers
        self._despite_back_off = despite_back_off
        self._threads = ThreadPoolExecutor(len(couriers) or 1, "courier")
        self._running: dict[str, Future[Report]] = {}
        self._finished: list[Future[Report]] = []
        self._lock = threading.Lock()

    def busy(self) -> list[str]:
        """The destinations that have work due."""
        with self._store.read() as tx:
            busy = queue.busy_destinations(tx, despite_back_off=self._despite_back_off)
        return sorted(busy & self._couriers.keys())

    def start(self) -> None:
        """Starts a courier for each destination that has work due and no courier."""
        busy = self.busy()
        with self._lock:
            self._reap()
            for name in busy:
                if name not in self._running:
                    self._running[name] = self._threads.submit(self.run, name)

    def run(self, destination: str) -> Report:
        """Works one destination's queue, on the caller's thread."""
        return self._couriers[destination].run()

    def reports(self) -> list[Report]:
        """Those of the couriers that have finished since the last call."""
        with self._lock:
            self._reap()
            finished, self._finished = self._finished, []
        return [future.result() for future in finished]

    def drain(self) -> Report:
        """Waits until all that is due has been tried."""
        self._wait()
        self.start()
        self._wait()
        return sum(self.reports(), Report())

    def close(self) -> None:
        self._threads.shutdown()

    def _wait(self) -> None:
        for future in list(self._running.values()):
            future.exception()

    def _reap(self) -> None:
        for name in [name for name, future in self._running.items() if future.done()]:
            self._finished.append(self._running.pop(name))
