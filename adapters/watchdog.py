"""Puts a time limit on calls that have none, by cutting their connection."""

import socket
import threading
import time
from contextlib import suppress


class Watchdog:
    """Inside `with`, shuts the socket down once `seconds` pass without a `feed`."""

    def __init__(self, connection: socket.socket, seconds: float) -> None:
        self._connection = connection
        self.seconds = seconds
        self.fired = False

    def __enter__(self) -> None:
        self.feed()
        self._finished = threading.Event()
        threading.Thread(target=self._watch, args=[self._finished], daemon=True).start()

    def __exit__(self, *_: object) -> None:
        self._finished.set()

    def feed(self) -> None:
        self._deadline = time.monotonic() + self.seconds

    def _watch(self, finished: threading.Event) -> None:
        while not finished.wait(self._deadline - time.monotonic()):
            if time.monotonic() >= self._deadline:
                self.fired = True
                with suppress(OSError):
                    self._connection.shutdown(socket.SHUT_RDWR)
                return
