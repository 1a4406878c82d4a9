"""Puts a time limit on calls that have none, by cutting their connection."""

import socket
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress


class Watchdog:
    """While any thread is `waiting`, shuts the socket down after `seconds` without a `feed`."""

    def __init__(self, connection: socket.socket, seconds: float) -> None:
        self._connection = connection
        self.seconds = seconds
        self.fired = False

    @contextmanager
    def waiting(self) -> Iterator[None]:
        self.feed()
        finished = threading.Event()
        threading.Thread(target=self._watch, args=[finished], daemon=True).start()
        try:
            yield
        finally:
            finished.set()

    def feed(self) -> None:
        self._deadline = time.monotonic() + self.seconds

    def _watch(self, finished: threading.Event) -> None:
        while not finished.wait(self._deadline - time.monotonic()):
            if time.monotonic() >= self._deadline:
                self.fired = True
                with suppress(OSError):
                    self._connection.shutdown(socket.SHUT_RDWR)
                return
