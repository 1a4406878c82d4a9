"""An SFTP server on loopback, and a relay that puts it 20 ms away."""

import os
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from bench.processes import ROOT

_TOOLS = ROOT / "tests/tools"

Rig = dict[str, str]


@contextmanager
def sftp_server() -> Iterator[Rig]:
    with tempfile.TemporaryDirectory(dir="/tmp") as folder:
        script = ["bash", str(_TOOLS / "servers.sh")]
        environment = os.environ | {"SERVERS": "sftp"}
        subprocess.run(
            [*script, "start", folder], env=environment, check=True, stdout=subprocess.PIPE
        )
        try:
            yield dict(line.split("=", 1) for line in Path(folder, "env").read_text().splitlines())
        finally:
            subprocess.run([*script, "stop", folder], check=True)


@contextmanager
def far_away(port: str) -> Iterator[str]:
    command = [sys.executable, str(_TOOLS / "delay.py"), "0", port, "20"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as relay:
        try:
            yield relay.stdout.readline().strip() if relay.stdout else ""
        finally:
            relay.terminate()
