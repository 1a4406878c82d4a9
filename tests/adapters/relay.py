"""A loopback relay that can cut, stall or slow the connections through it."""

import socket
import threading
import time
from contextlib import suppress
from pathlib import Path


class Relay:
    """`stalled` swallows both directions, and `deaf` only the server's replies.

    `bytes_a_second` slows what the client sends.
    """

    def __init__(self, target_port):
        self._target = ("127.0.0.1", int(target_port))
        self._listener = socket.create_server(("127.0.0.1", 0))
        self._sockets = []
        self.port = self._listener.getsockname()[1]
        self.stalled = self.deaf = False
        self.bytes_a_second = None
        threading.Thread(target=self._accept, daemon=True).start()

    def in_front_of(self, table, folder):
        table = table | {"port": self.port}
        if "known_hosts" in table:
            known = Path(table["known_hosts"]).read_text()
            table["known_hosts"] = folder / "relay_known_hosts"
            table["known_hosts"].write_text(known.replace(f":{self._target[1]}", f":{self.port}"))
        return table

    def cut(self):
        while self._sockets:
            _shut(self._sockets.pop())

    def close(self):
        _shut(self._listener)
        self.cut()

    def _accept(self):
        with suppress(OSError):
            while True:
                client, _ = self._listener.accept()
                server = socket.create_connection(self._target)
                self._sockets += [client, server]
                for way in ((client, server, True), (server, client, False)):
                    way[0].setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
                    threading.Thread(target=self._copy, args=way, daemon=True).start()

    def _copy(self, source, sink, from_client):
        with suppress(OSError):
            while data := source.recv(1 << 13 if self.bytes_a_second else 1 << 20):
                if from_client and self.bytes_a_second:
                    time.sleep(len(data) / self.bytes_a_second)
                if not (self.stalled or (self.deaf and not from_client)):
                    sink.sendall(data)
            sink.shutdown(socket.SHUT_WR)


def _shut(connection):
    with suppress(OSError):
        connection.shutdown(socket.SHUT_RDWR)
    connection.close()
