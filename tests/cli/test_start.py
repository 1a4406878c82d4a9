"""A command loads only the libraries that it uses: loading is most of a short command's time."""

import os
import subprocess
import sys

from tests.sites import ROOT

WEB = {"fastapi", "starlette", "uvicorn", "jinja2", "argon2"}
SELDOM = {"alembic", "cryptography", "openpyxl", "paramiko", "pyhanko", "typst", "xmlschema"}
PROGRAM = """
import atexit, sys
from gateway.__main__ import main
atexit.register(lambda: print("\\n", *sys.modules, file=sys.stderr))
main()
"""
ONE_ORDER = (
    "reference,type,amount,currency,date,details,name,iban\n"
    "A,order,1.00,RON,2026-10-27,Energie,Firma,RO49AAAA1B31007593840000\n"
)


def loaded_by(*arguments, cwd):
    command = [sys.executable, "-c", PROGRAM, *arguments]
    environment = os.environ | {"PYTHONPATH": str(ROOT)}
    done = subprocess.run(command, cwd=cwd, env=environment, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    modules = set(done.stderr.splitlines()[-1].split())
    assert "typer" in modules
    return modules


def test_a_pass_loads_nothing_that_it_has_no_work_for(site):
    loaded = loaded_by("run", "--once", "--now", site.now, cwd=site.folder)
    assert loaded & (WEB | SELDOM | {"rich"}) == set()


def test_the_help_finds_every_command_without_the_web_framework(tmp_path):
    assert loaded_by("--help", cwd=tmp_path) & (WEB | SELDOM) == set()


def test_converting_a_plain_list_needs_no_database_library(tmp_path):
    (tmp_path / "list.csv").write_text(ONE_ORDER)
    assert "sqlalchemy" not in loaded_by("convert", "list.csv", "--to", "pain.001", cwd=tmp_path)


def test_a_mistyped_command_is_answered_with_the_nearest_one(bare_site):
    done = bare_site("capcity")
    assert (done.status, "Did you mean 'capacity'" in done.err) == (2, True)


def test_converting_a_plain_list_still_stops_at_wrong_settings(bare_site):
    (bare_site.folder / "list.csv").write_text(ONE_ORDER)
    bare_site.route("schedule", "nowhere")

    done = bare_site("convert", "list.csv", "--to", "pain.001")
    assert (done.status, done.raw, "no destination nowhere" in done.err) == (2, b"", True)
