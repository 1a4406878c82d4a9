"""What a new user gets: these tests work on a clone of the last commit."""

import os
import subprocess
import sys

import pytest

from tests.sites import ROOT, SATURDAY_NOON


def run(*command, cwd):
    outside = {name: value for name, value in os.environ.items() if not name.startswith("MAKE")}
    done = subprocess.run(command, cwd=cwd, env=outside, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


@pytest.fixture
def clone(tmp_path):
    if not (ROOT / ".git").exists():
        pytest.skip("this is not a git checkout")
    run("git", "clone", "--quiet", ROOT, "clone", cwd=tmp_path)
    return tmp_path / "clone"


def test_installed_from_a_git_url_it_runs_the_examples_outside_the_checkout(clone, tmp_path):
    run(sys.executable, "-m", "venv", "env", cwd=tmp_path)
    pins = ROOT / "constraints.txt"
    run("env/bin/pip", "install", "--quiet", "-c", pins, f"git+{clone.as_uri()}", cwd=tmp_path)
    clone.rename(tmp_path / "gone")

    gateway, site = tmp_path / "env/bin/gateway", tmp_path / "site"
    run(gateway, "init", "site", "--examples", cwd=tmp_path)
    report = run(gateway, "run", "--once", "--now", SATURDAY_NOON, cwd=site)
    assert report == "Files: 6 accepted. Deliveries: 38 delivered.\n"


def test_make_run_sets_itself_up_can_be_repeated_and_leaves_git_clean(clone):
    first, second = (run("make", "run", f"PYTHON={sys.executable}", cwd=clone) for _ in range(2))
    assert "Files: 1 accepted. Deliveries: 23 delivered." in first
    assert "Files: 1 duplicate. Deliveries: none." in second
    assert "schedule_2026-10-25_PN-20261025-RO_v1.xml" in second
    assert "settlement-note_2026-10-25_P02_v1_RON.csv" in first
    assert "D-20261025-P02-1-1" in first
    assert "Late: 0. Stuck: 0. Open alerts: 0." in second
    assert run("git", "status", "--porcelain", cwd=clone) == ""
