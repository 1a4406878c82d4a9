"""Runs the gateway and its peers as whole processes, and measures them."""

import os
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).parent.parent
GATEWAY = [sys.executable, "-m", "gateway"]
NOW = ["--now", "2026-10-21T12:50+02:00"]


@dataclass(frozen=True)
class Run:
    seconds: float
    peak_mib: float


def measured(*command: str | Path, cwd: Path, output: Path | None = None) -> Run:
    # Linux starts a child's peak at its parent's size, so a small process stands in between.
    with tempfile.NamedTemporaryFile("r") as peak:
        seconds = timed(
            "time", "--format=%M", f"--output={peak.name}", *command, cwd=cwd, output=output
        )
        return Run(seconds, int(peak.read()) / 1024)


def timed(*command: str | Path, cwd: Path, output: Path | None = None) -> float:
    os.sync()
    start = time.perf_counter()
    done = subprocess.run(command, cwd=cwd, capture_output=True, text=True, check=False)
    seconds = time.perf_counter() - start
    require(done.returncode == 0, f"{command} failed:\n{done.stdout[-2000:]}{done.stderr[-2000:]}")
    if output:
        output.write_text(done.stdout)
    return seconds


def one_pass(site: Path, now: str = NOW[1]) -> Run:
    return measured(*GATEWAY, "run", "--once", "--now", now, cwd=site)


def script(name: str, *arguments: str, cwd: Path) -> Run:
    return measured(sys.executable, ROOT / "bench" / name, *arguments, cwd=cwd)


def new_site(folder: Path, extra: str = "", *, quiet_seconds: int = 0) -> None:
    folder.mkdir(exist_ok=True)
    timed(*GATEWAY, "init", ".", cwd=folder)
    config = folder / "config.toml"
    text = config.read_text().replace("quiet_seconds = 2", f"quiet_seconds = {quiet_seconds}")
    config.write_text(text + extra)


def require(holds: object, otherwise: str) -> None:
    """Work that was not done must not pass for fast."""
    if not holds:
        sys.exit(otherwise)
