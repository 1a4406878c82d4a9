"""Names for files that go out: safe in any folder, on Windows too."""

import hashlib
import re
from datetime import date

_MAX_BYTES = 200


def file_name(kind: str, day: date, party: str | None, version: int, suffix: str = "xml") -> str:
    """`party` may also be a foreign id. One that must be altered gains a hash, to stay distinct."""
    if party and (plain := re.sub(r"[^A-Za-z0-9_-]", "-", party)) != party:
        party = f"{plain}-{hashlib.sha256(party.encode()).hexdigest()[:6]}"
    return "_".join(filter(None, [kind, day.isoformat(), party, f"v{version}"])) + f".{suffix}"


def kept_name(foreign: str) -> str:
    """The sender's own name for a file, less whatever could pick a path or hide the file."""
    name = re.split(r"[/\\]", foreign)[-1]
    name = re.sub(r'[<>:"|?*\x00-\x1f\ufffd]', "_", name).strip(". ") or "file.xml"
    if re.fullmatch(r"(?i)(CON|PRN|AUX|NUL|COM\d|LPT\d)(\..*)?", name):
        name = f"_{name}"
    if len(name.encode()) > _MAX_BYTES:
        name = name.encode()[: _MAX_BYTES - 40].decode(errors="ignore") + "~" + name[-8:]
    return name
