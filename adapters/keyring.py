"""A GnuPG home folder: how gpg is run on it, and whether its keys are fit for their use."""

import os
import shutil
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import UTC, datetime
from pathlib import Path
from subprocess import Popen
from threading import Timer
from typing import Any

import gnupg

from adapters.openpgp_settings import Use
from adapters.passwords import read_password
from adapters.port import Refused

LONGEST_RUN_SECONDS = 120

_OPTIONS = [
    *("--no-options", "--disable-dirmngr"),  # dirmngr is gpg's only way to a network
    *("--no-auto-key-locate", "--no-auto-key-retrieve", "--no-auto-key-import"),
    *("--trust-model", "always"),  # The fingerprints in the settings are the trust.
    *("--weak-digest", "SHA1"),
    *("--pinentry-mode", "loopback"),
    *("--log-file", os.devnull),  # Its prose quotes the file, and shares a pipe with its verdict.
]
_CAPABILITY = {Use.SIGN: "s", Use.VERIFY: "s", Use.ENCRYPT: "e", Use.DECRYPT: "e"}


class Gpg(gnupg.GPG):  # type: ignore[misc]
    """Raises `Refused` if gpg cannot be run on this folder."""

    def __init__(self, home: Path) -> None:
        if not (os.path.isdir(home) and os.access(home, os.R_OK | os.W_OK | os.X_OK)):
            raise Refused(f"The GnuPG home {home} is missing, or may not be read and written.")
        if not shutil.which("gpg"):
            raise Refused("OpenPGP needs the program gpg, which is not installed.")
        # The agent that gpg starts outlives us, so it must not inherit the site's passwords.
        environment = {"PATH": os.environ.get("PATH", os.defpath), "LC_ALL": "C"}
        try:
            super().__init__(gnupghome=str(home), options=_OPTIONS, env=environment)
        except (OSError, ValueError):
            raise Refused(f"gpg cannot be run on {home}. It must be 2.2.20 or later.") from None

    def abort(self) -> None:
        """Ends the run that is under way."""
        self._process.kill()

    def _collect_output(self, process: Popen[bytes], *args: Any, **kwargs: Any) -> Any:
        # python-gnupg has no public way to limit or end a run, and would wait for ever.
        self._process = process
        limit = Timer(LONGEST_RUN_SECONDS, process.kill)
        limit.daemon = True
        limit.start()
        try:
            return super()._collect_output(process, *args, **kwargs)
        finally:
            limit.cancel()


def read_passphrase(reference: str | None) -> str:
    """Never empty: gpg would then ask for one, and give up as if the file were at fault."""
    # python-gnupg writes it in Latin-1, and gpg expects its UTF-8 bytes.
    return read_password(reference).encode().decode("latin-1") if reference else "none"


@dataclass(frozen=True)
class Fitness:
    """Whether one key can serve one use, and for how long."""

    fingerprint: str
    use: Use
    flaw: str | None = None
    expires: datetime | None = None
    is_absent: bool = False

    def __str__(self) -> str:
        state = self.flaw or (f"expires on {self.expires:%Y-%m-%d}" if self.expires else "is fit")
        return f"The OpenPGP key {self.fingerprint}, needed to {self.use.value}, {state}."


def survey(gpg: Gpg, needed: Iterable[tuple[str, Use]]) -> list[Fitness]:
    public, secret = (
        {key["fingerprint"]: key for key in gpg.list_keys(secret=secret)}
        for secret in (False, True)
    )
    found = []
    for fingerprint, use in needed:
        ours = use in (Use.SIGN, Use.DECRYPT)
        if key := (secret if ours else public).get(fingerprint):
            found.append(_fitness(key, use))
        else:
            lack = "has no secret part in" if fingerprint in public else "is missing from"
            found.append(Fitness(fingerprint, use, f"{lack} {gpg.gnupghome}", is_absent=True))
    return found


def _fitness(key: dict[str, Any], use: Use) -> Fitness:
    parts = (key, *key.get("subkey_info", {}).values())
    able = [part for part in parts if _CAPABILITY[use] in part["cap"]]
    if use in (Use.SIGN, Use.DECRYPT):
        able = [part for part in able if part.get("token") != "#"]  # a secret kept elsewhere
    current = [part for part in able if part["trust"] not in ("e", "r", "i")]
    if not able:
        return Fitness(key["fingerprint"], use, "has no part that can do that")
    if not current:
        flaw = "has expired" if any(part["trust"] == "e" for part in able) else "is revoked"
        return Fitness(key["fingerprint"], use, flaw)
    end = min(_end(key), max(map(_end, current)))
    expires = None if end == float("inf") else datetime.fromtimestamp(end, UTC)
    return Fitness(key["fingerprint"], use, expires=expires)


def _end(part: dict[str, Any]) -> float:
    return float(part["expires"] or "inf")
