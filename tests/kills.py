"""Kills the gateway at random under load, while a partner sweeps its folder, and counts files."""

import multiprocessing
import os
import random
import sys
import time
from collections import Counter
from dataclasses import dataclass
from pathlib import Path
from threading import Event, Thread

from gateway import cli
from tests.sites import Site, readings
from tests.stores import eventually

# Forked from a server that has the imports, or nearly every kill would fall among those.
_PROCESSES = multiprocessing.get_context("forkserver")
_PROCESSES.set_forkserver_preload(["tests.kills", "gateway.workers"])


@dataclass(frozen=True)
class Tally:
    lost: int
    doubled: int
    damaged: int
    stored_twice: int
    not_delivered: int
    temporary_files: int
    verified: bool

    @property
    def is_clean(self) -> bool:
        return self == Tally(0, 0, 0, 0, 0, 0, verified=True)


class Partner(Thread):
    """Takes each file away as soon as it has its name, so a second copy would find room."""

    def __init__(self, folder: Path) -> None:
        super().__init__(daemon=True)
        self.got: list[tuple[str, str]] = []
        self.done = Event()
        self._folder = folder

    def run(self) -> None:
        while not self.done.wait(0.005):
            self.sweep()
        self.sweep()

    def sweep(self) -> None:
        for name in os.listdir(self._folder):
            if not name.startswith("."):
                taken = (self._folder / name).rename(self._folder.with_name("taken"))
                self.got.append((name, taken.read_text()))


class Crew:
    """The gateway's processes: one service, or several workers."""

    def __init__(self, site: Site, workers: int) -> None:
        self._arguments = site.folder, "worker" if workers else "run"
        self.members = [self._start() for _ in range(workers or 1)]

    def kill(self, which: int, *, replace: bool = True) -> None:
        victim = self.members.pop(which)
        assert victim.is_alive(), "It has ended by itself."
        victim.kill()
        victim.join()
        if replace:
            self.members.append(self._start())

    def stop(self) -> list[int | None]:
        for member in self.members:
            member.terminate()
        for member in self.members:
            member.join(60)
            member.kill()
        return [member.exitcode for member in self.members]

    def _start(self) -> multiprocessing.process.BaseProcess:
        process = _PROCESSES.Process(target=_gateway, args=self._arguments, daemon=True)
        process.start()
        return process


def _gateway(folder: Path, command: str) -> None:
    os.chdir(folder)
    os.dup2(os.open("diagnostics.log", os.O_WRONLY | os.O_CREAT | os.O_APPEND), 2)
    sys.argv = ["gateway", command]
    cli.main()


def prepare(site: Site) -> Path:
    """Returns the partner's folder."""
    site.add_meter_kind()
    with site.settings() as settings:
        settings["sources"]["inbox"]["poll_seconds"] = 0.2
        settings["delivery"] = {"first_retry_seconds": 1}
    assert site("status").status == 0
    (folder := site.folder / "outbox/meters").mkdir()
    return folder


def feed(site: Site, numbers: range) -> None:
    for number in numbers:
        (draft := site.folder / "draft").write_text(readings(number))
        draft.rename(site.folder / f"inbox/{number:05}.xml")


def play(site: Site, *, files: int, kills: int, workers: int, seed: int) -> tuple[Tally, Counter]:
    """Also counts the kills by the sign of work that they followed."""
    dice, folder, moments = random.Random(seed), prepare(site), Counter[str]()
    partner, crew = Partner(folder), Crew(site, workers)
    partner.start()
    try:
        for kill in range(kills):
            last = site.folder / f"inbox/{(kill + 1) * files // kills - 1:05}.xml"
            first = site.folder / f"inbox/{kill * files // kills:05}.xml"
            littered, got = set(os.listdir(folder)), len(partner.got)
            feed(site, range(int(first.stem), int(last.stem) + 1))
            moment = dice.choice(["feeding", "clearing", "staging", "publishing"])
            signs = {
                "feeding": lambda: time.sleep(dice.uniform(0, 0.5)) or True,
                "clearing": lambda first=first: not first.exists(),
                "staging": lambda old=littered: set(os.listdir(folder)) - old,
                "publishing": lambda got=got: len(partner.got) > got,
            }
            deadline = time.monotonic() + 120
            while not (signs[moment]() or len(partner.got) > int(last.stem)):
                assert time.monotonic() < deadline, f"No sign of {moment} before kill {kill}."
                time.sleep(0.001)
            time.sleep(dice.uniform(0, 0.03) * dice.random())
            crew.kill(dice.randrange(len(crew.members)))
            moments[moment] += 1
        eventually(lambda: len(partner.got) >= files)
        eventually(lambda: set(site.column("deliveries", "state")) == {"delivered"})
    finally:
        crew.stop()
        partner.done.set()
        partner.join()
    return tally(site, partner, files), moments


def tally(site: Site, partner: Partner, files: int) -> Tally:
    expected = {f"{number:05}.xml": readings(number) for number in range(files)}
    names = Counter(name for name, _ in partner.got)
    return Tally(
        lost=len(expected.keys() - names.keys()),
        doubled=names.total() - len(names),
        damaged=sum(expected.get(name) != content for name, content in partner.got),
        stored_twice=len(site.rows("messages", direction="in")) - files,
        not_delivered=sum(state != "delivered" for state in site.column("deliveries", "state")),
        temporary_files=len(site.sent("**/.*")),
        verified=site("verify").status == 0,
    )
