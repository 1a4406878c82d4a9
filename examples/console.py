"""Opens the console on the examples that play.py has played, with new random passwords."""

import json
import os
import secrets
import subprocess
import sys
from pathlib import Path

SITE = Path(__file__).parent.parent
GATEWAY = [sys.executable, "-m", "gateway"]
USERS = {
    "demo-operator": ["--role", "operator"],
    "demo-approver": ["--role", "approver"],
    "demo-p01": ["--role", "party", "--party", "P01"],
}


def gateway(*arguments: str, stdin: str = "") -> list[str]:
    done = subprocess.run([*GATEWAY, *arguments], input=stdin, capture_output=True, text=True)
    if done.returncode:
        sys.exit(done.stderr)
    return done.stdout.splitlines()


def main() -> None:
    os.chdir(SITE)
    if json.loads(gateway("status", "--json")[0])["mode"] != "rehearsal":
        sys.exit("config.toml is a live site, which must have no example users.")
    known = {json.loads(line)["name"] for line in gateway("users", "list", "--json")}
    print("\nLog in as one of these. The passwords are new each time, and are shown only here.")
    for name, role in USERS.items():
        password = secrets.token_hex(8)
        command = ["password", name] if name in known else ["add", name, *role]
        gateway("users", *command, "--password-stdin", stdin=password)
        print(f"  {name:<15}{password}", flush=True)
    os.execv(sys.executable, [*GATEWAY, "console"])


if __name__ == "__main__":
    main()
