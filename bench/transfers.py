"""Small files from a folder to SFTP, beside clients that only copy them."""

import os
import shutil
import tempfile
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from bench import inputs
from bench.figures import Comparison
from bench.processes import GATEWAY, Run, measured, new_site, require, timed
from bench.servers import Rig, far_away, sftp_server


def near(folder: Path) -> Iterator[Comparison]:
    with sftp_server() as rig:
        copying = _Copying(folder, rig, rig["RIG_SFTP_PORT"], 1000)
        ours = copying.by_gateway()
        yield Comparison("1,000 files to SFTP on loopback", ours, "sftp -b", copying.by_sftp(), 2)


def far(folder: Path) -> Iterator[Comparison]:
    with sftp_server() as rig, far_away(rig["RIG_SFTP_PORT"]) as port:
        copying = _Copying(folder, rig, port, 200)
        work, ours = "200 files to SFTP 20 ms away", copying.by_gateway()
        yield Comparison(work, ours, "sftp -b", copying.by_sftp(), 0.15)
        if shutil.which("lftp"):
            yield Comparison(work, ours, "lftp with 4 connections", copying.by_lftp())
        else:
            print("lftp is not installed, so that peer is left out.")


@dataclass
class _Copying:
    folder: Path
    rig: Rig
    port: str
    count: int

    def __post_init__(self) -> None:
        known = Path(self.rig["RIG_SFTP_KNOWN_HOSTS"]).read_text()
        known = known.replace(f"]:{self.rig['RIG_SFTP_PORT']}", f"]:{self.port}")
        (self.folder / "known_hosts").write_text(known)
        (self.folder / "files").mkdir()
        inputs.small_files(self.folder / "files", self.count)

    def by_gateway(self) -> Run:
        target = self._new_target()
        (self.folder / "meter.xsd").write_text(inputs.METER_XSD)
        new_site(
            self.folder,
            f"""{inputs.METER_ROUTE}
            [destinations.partner]
            type = "sftp"
            host = "127.0.0.1"
            port = {self.port}
            user = "{self.rig["RIG_SFTP_USER"]}"
            key_file = "{self.rig["RIG_SFTP_KEY"]}"
            known_hosts = "known_hosts"
            path = "{target}"
            """,
        )
        timed(*GATEWAY, "run", "--once", cwd=self.folder)
        shutil.copytree(self.folder / "files", self.folder / "inbox", dirs_exist_ok=True)
        run = measured(*GATEWAY, "run", "--once", cwd=self.folder)
        self._check(target, "The gateway")
        return run

    def by_sftp(self) -> float:
        target = self._new_target()
        (self.folder / "batch").write_text(f"put files/*.xml {target}\n")
        login = f"{self.rig['RIG_SFTP_USER']}@127.0.0.1"
        seconds = timed("sftp", "-b", "batch", "-P", self.port, *self._ssh, login, cwd=self.folder)
        self._check(target, "sftp")
        return seconds

    def by_lftp(self) -> float:
        target = self._new_target()
        commands = (
            "set net:max-retries 1",
            f"set sftp:connect-program 'ssh -a -x {' '.join(self._ssh)}'",
            f"open -u {self.rig['RIG_SFTP_USER']}, sftp://127.0.0.1:{self.port}",
            f"mirror --reverse --parallel=4 --no-perms files {target}",
        )
        seconds = timed("lftp", "--norc", "-c", "; ".join(commands), cwd=self.folder)
        self._check(target, "lftp")
        return seconds

    @property
    def _ssh(self) -> list[str]:
        known_hosts = self.folder / "known_hosts"
        return ["-i", self.rig["RIG_SFTP_KEY"], "-o", f"UserKnownHostsFile={known_hosts}"]

    def _new_target(self) -> Path:
        target = Path(tempfile.mkdtemp(dir=self.rig["RIG_SFTP_DIR"]))
        target.chmod(0o777)
        return target

    def _check(self, target: Path, who: str) -> None:
        is_complete = sorted(os.listdir(target)) == sorted(os.listdir(self.folder / "files"))
        require(is_complete, f"{who} did not deliver every file.")
