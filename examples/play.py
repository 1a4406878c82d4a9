"""Plays the examples at their own dates through the checkout's site, and shows what went where.

Played again, it removes nothing: the files come a second time, as duplicates, and nothing is sent.
"""

import json
import shutil
import subprocess
import sys
from datetime import datetime
from pathlib import Path

SITE = Path(__file__).parent.parent
TIMELINE = {
    "2026-10-23T09:00+03:00": ["brps.csv", "participants.csv", "guarantees.csv", "payment-list.csv"],
    "2026-10-24T13:00+02:00": ["day-ahead-results.csv"],
    "2026-10-24T13:26+02:00": [],  # The gate has closed: the event lists and Table 1 go.
}


def gateway(*arguments: str, show: bool = True) -> str:
    if show:
        print(f"\n$ gateway {' '.join(arguments)}", flush=True)
    command = [sys.executable, "-m", "gateway", *arguments]
    done = subprocess.run(command, cwd=SITE, capture_output=True, text=True, check=False)
    if show or done.returncode:
        print(done.stdout, end="")
    if done.returncode:
        sys.exit(done.stderr)
    return done.stdout


def main() -> None:
    site = json.loads(gateway("status", "--json", show=False).splitlines()[0])
    if site["mode"] != "rehearsal":
        sys.exit("config.toml is a live site, where the example payments would be real.")
    for time, names in TIMELINE.items():
        now = max(time, site["played_to"] or time, key=datetime.fromisoformat)
        print(f"\nInto inbox/: {', '.join(names) or 'nothing'}")
        for name in names:
            shutil.copyfile(SITE / "examples/site" / name, SITE / "inbox" / name)
        gateway("run", "--once", "--now", now)
    gateway("deliveries")
    gateway("payments")
    gateway("status")
    gateway("verify")
    print("\nThe files are under outbox/. Try: .venv/bin/gateway events")


if __name__ == "__main__":
    main()
