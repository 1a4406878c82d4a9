"""Runs each case and its peer in turn, and prints the medians and their ratio."""

import compileall
import os
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from datetime import date
from functools import partial
from pathlib import Path

from bench import inputs

ROUNDS = 5
ROOT = Path(__file__).parent.parent
TOOLS = ROOT / "tests/tools"
GATEWAY = [sys.executable, "-m", "gateway"]
NOW = ["--now", "2026-10-21T12:50+02:00"]

Rig = dict[str, str]


def timed(*command: str | Path, cwd: Path) -> float:
    os.sync()
    start = time.perf_counter()
    subprocess.run(command, cwd=cwd, check=True, capture_output=True)
    return time.perf_counter() - start


def new_site(folder: Path, extra: str = "") -> None:
    timed(*GATEWAY, "init", ".", cwd=folder)
    config = folder / "config.toml"
    config.write_text(config.read_text().replace("quiet_seconds = 2", "quiet_seconds = 0") + extra)


def files_to_sftp(rig: Rig, count: int, port: str, folder: Path) -> tuple[float, float]:
    known_hosts = folder / "known_hosts"
    known = Path(rig["RIG_SFTP_KNOWN_HOSTS"]).read_text()
    known_hosts.write_text(known.replace(f"]:{rig['RIG_SFTP_PORT']}", f"]:{port}"))
    ours, theirs = (Path(tempfile.mkdtemp(dir=rig["RIG_SFTP_DIR"])) for _ in range(2))
    ours.chmod(0o777)
    theirs.chmod(0o777)
    (folder / "meter.xsd").write_text(inputs.METER_XSD)
    new_site(
        folder,
        f"""
        [kinds.meter-data]
        root = "{{urn:example:meter}}Readings"
        schema = "meter.xsd"
        [destinations.partner]
        type = "sftp"
        host = "127.0.0.1"
        port = {port}
        user = "{rig["RIG_SFTP_USER"]}"
        key_file = "{rig["RIG_SFTP_KEY"]}"
        known_hosts = "known_hosts"
        path = "{ours}"
        [[routes]]
        kind = "meter-data"
        to = "partner"
        """,
    )
    timed(*GATEWAY, "run", "--once", cwd=folder)
    inputs.small_files(folder / "inbox", count)
    (folder / "batch").write_text(f"put inbox/*.xml {theirs}\n")
    peer = timed(
        *("sftp", "-b", "batch", "-P", port, "-i", rig["RIG_SFTP_KEY"]),
        *("-o", f"UserKnownHostsFile={known_hosts}", f"{rig['RIG_SFTP_USER']}@127.0.0.1"),
        cwd=folder,
    )
    gateway = timed(*GATEWAY, "run", "--once", cwd=folder)
    if sorted(os.listdir(ours)) != sorted(os.listdir(theirs)):
        sys.exit("The gateway did not deliver the same files as sftp.")
    return gateway, peer


def usual_day(folder: Path) -> tuple[float, float]:
    new_site(folder)
    inputs.master_data(folder / "inbox")
    timed(*GATEWAY, "run", "--once", *NOW, cwd=folder)
    inputs.usual_day(folder / "results.csv")
    shutil.copy(folder / "results.csv", folder / "inbox")
    gateway = timed(*GATEWAY, "run", "--once", *NOW, cwd=folder)
    if len(list(folder.glob("outbox/participants/*/*"))) != 2 * inputs.PARTICIPANTS:
        sys.exit("The gateway did not deliver every confirmation.")
    (folder / "bare").mkdir()
    bare = Path(__file__).parent / "bare_day.py"
    return gateway, timed(sys.executable, bare, "results.csv", "outbox", "bare", cwd=folder)


def month_end(folder: Path) -> tuple[float, float]:
    new_site(folder)
    inputs.master_data(folder / "inbox")
    inputs.trades(folder / "inbox/trades.csv", (date(2026, 10, n) for n in range(1, 32)), 800)
    timed(*GATEWAY, "run", "--once", "--now", "2026-11-01T12:00+02:00", cwd=folder)
    gateway = timed(*GATEWAY, "run", "--once", "--now", "2026-11-02T08:00+02:00", cwd=folder)
    if len(list(folder.glob("outbox/efactura/*"))) != 2 * inputs.PARTICIPANTS:
        sys.exit("The gateway did not deliver every invoice.")
    bare = Path(__file__).parent / "bare_month.py"
    return gateway, timed(sys.executable, bare, str(inputs.PARTICIPANTS), cwd=folder)


@contextmanager
def sftp_server() -> Iterator[Rig]:
    with tempfile.TemporaryDirectory(dir="/tmp") as folder:
        script = ["bash", str(TOOLS / "servers.sh")]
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
    command = [sys.executable, str(TOOLS / "delay.py"), "0", port, "20"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as relay:
        try:
            yield relay.stdout.readline().strip() if relay.stdout else ""
        finally:
            relay.terminate()


def measure(
    work: str, peer: str, case: Callable[[Path], tuple[float, float]], times: int = ROUNDS
) -> None:
    if sys.argv[1:] and not any(word in work for word in sys.argv[1:]):
        return
    rounds = []
    for _ in range(times):
        with tempfile.TemporaryDirectory() as folder:
            rounds.append(case(Path(folder)))
    ours, theirs = (statistics.median(taken) for taken in zip(*rounds, strict=True))
    print(f"{work}: {ours:.2f} s. {peer}: {theirs:.2f} s. Ratio {ours / theirs:.2f}", flush=True)


def main() -> None:
    for package in "gateway", "adapters":  # as pip does on installing
        compileall.compile_dir(ROOT / package, quiet=1)
    with sftp_server() as rig, far_away(rig["RIG_SFTP_PORT"]) as far_port:
        near = partial(files_to_sftp, rig, 1000, rig["RIG_SFTP_PORT"])
        measure("1,000 files to SFTP on loopback", "sftp -b", near)
        measure(
            "200 files to SFTP 20 ms away", "sftp -b", partial(files_to_sftp, rig, 200, far_port)
        )
    measure("A day of 76,800 rows", "Bare reading and writing", usual_day)
    measure("A month of 200 participants", "Printing and signing alone", month_end, times=1)


if __name__ == "__main__":
    main()
