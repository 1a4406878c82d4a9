"""What a new user gets, from a clone of the last commit."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

from tests.sites import ROOT, SATURDAY_NOON

EXAMPLES_PLAYED = "Files: 6 accepted. Deliveries: 38 delivered.\n"


def run(*command, cwd):
    outside = {k: v for k, v in os.environ.items() if not k.startswith(("MAKE", "PYTHONPATH"))}
    done = subprocess.run(command, cwd=cwd, env=outside, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


@pytest.fixture
def clone(tmp_path):
    if not (ROOT / ".git").exists():
        pytest.skip("this is not a git checkout")
    run("git", "clone", "--quiet", ROOT, "clone", cwd=tmp_path)
    return tmp_path / "clone"


def test_it_runs_by_make_and_then_outside_the_checkout_from_a_wheel_and_a_git_url(clone, tmp_path):
    """One story, since installing the libraries takes a minute."""
    first, second = (run("make", "run", f"PYTHON={sys.executable}", cwd=clone) for _ in range(2))
    assert "Files: 1 accepted. Deliveries: 24 delivered." in first  # with the log's daily head
    assert "Files: 1 duplicate. Deliveries: none." in second
    assert "schedule_2026-10-25_PN-20261025-RO_v1.xml" in second
    assert "settlement-note_2026-10-25_P02_v1_RON.csv" in first
    assert "D-20261025-P02-1-1" in first
    assert "Late: 0. Stuck: 0. Open alerts: 0." in second
    assert run("git", "status", "--porcelain", cwd=clone) == ""

    pip, gateway = clone / ".venv/bin/pip", clone / ".venv/bin/gateway"
    run(pip, "wheel", "--no-deps", clone, cwd=tmp_path)
    run("git", "clone", "--quiet", "--bare", clone, "bare.git", cwd=tmp_path)
    for entry in clone.iterdir():
        if entry.name != ".venv":
            entry.rename(tmp_path / f"gone-{entry.name}")
    (wheel,) = tmp_path.glob("*.whl")
    for name, source in ("wheel", wheel), ("git", f"git+{(tmp_path / 'bare.git').as_uri()}"):
        run(pip, "uninstall", "--yes", "opcom-gateway", cwd=tmp_path)
        run(pip, "install", source, cwd=tmp_path)
        run(gateway, "init", name, "--examples", cwd=tmp_path)
        site = tmp_path / name
        assert run(gateway, "run", "--once", "--now", SATURDAY_NOON, cwd=site) == EXAMPLES_PLAYED
        run(gateway, "mandates", "form", "P01", "form.pdf", cwd=site)
        assert (site / "form.pdf").read_bytes().startswith(b"%PDF")


def test_the_shell_completes_commands():
    gateway = Path(sys.executable).with_name("gateway")
    typed = {"COMP_WORDS": "gateway bank re", "COMP_CWORD": "2"}
    environment = os.environ | typed | {"_GATEWAY_COMPLETE": "complete_bash"}
    answer = subprocess.check_output([gateway], env=environment, text=True)
    assert answer.split() == ["reissue", "record"]
