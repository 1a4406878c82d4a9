"""What a new user gets: these tests work on a clone of the last commit."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

from tests.sites import ROOT, SATURDAY_NOON


def run(*command, cwd):
    outside = {
        name: value
        for name, value in os.environ.items()
        if not name.startswith(("MAKE", "PYTHONPATH"))
    }
    done = subprocess.run(command, cwd=cwd, env=outside, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


@pytest.fixture
def clone(tmp_path):
    if not (ROOT / ".git").exists():
        pytest.skip("this is not a git checkout")
    run("git", "clone", "--quiet", ROOT, "clone", cwd=tmp_path)
    return tmp_path / "clone"


def test_installed_from_a_wheel_or_a_git_url_it_runs_the_examples_outside_the_checkout(
    clone, tmp_path
):
    def pip(*arguments):
        run("env/bin/pip", *arguments, "--quiet", cwd=tmp_path)

    def play(name):
        gateway, site = tmp_path / "env/bin/gateway", tmp_path / name
        run(gateway, "init", name, "--examples", cwd=tmp_path)
        report = run(gateway, "run", "--once", "--now", SATURDAY_NOON, cwd=site)
        return report, run(gateway, "mandates", "form", "P01", "form.pdf", cwd=site)

    run(sys.executable, "-m", "venv", "env", cwd=tmp_path)
    pip("wheel", "--no-deps", clone)
    gone = clone.rename(tmp_path / "gone")
    pip("install", "--no-compile", "-c", ROOT / "constraints.txt", *tmp_path.glob("*.whl"))
    assert play("from-wheel") == ("Files: 6 accepted. Deliveries: 38 delivered.\n", "")

    pip("uninstall", "--yes", "opcom-gateway")
    pip("install", "--no-deps", f"git+{gone.as_uri()}")
    gone.rename(clone)
    assert play("from-git") == ("Files: 6 accepted. Deliveries: 38 delivered.\n", "")


def test_the_shell_completes_commands():
    gateway = Path(sys.executable).with_name("gateway")
    asked = {
        "_GATEWAY_COMPLETE": "complete_bash",
        "COMP_WORDS": "gateway bank re",
        "COMP_CWORD": "2",
    }
    answer = subprocess.check_output([gateway], env=os.environ | asked, text=True)
    assert answer.split() == ["reissue", "record"]


def test_make_run_sets_itself_up_can_be_repeated_and_leaves_git_clean(clone):
    first, second = (run("make", "run", f"PYTHON={sys.executable}", cwd=clone) for _ in range(2))
    assert "Files: 1 accepted. Deliveries: 23 delivered." in first
    assert "Files: 1 duplicate. Deliveries: none." in second
    assert "schedule_2026-10-25_PN-20261025-RO_v1.xml" in second
    assert "settlement-note_2026-10-25_P02_v1_RON.csv" in first
    assert "D-20261025-P02-1-1" in first
    assert "Late: 0. Stuck: 0. Open alerts: 0." in second
    assert run("git", "status", "--porcelain", cwd=clone) == ""
