"""Real servers on loopback, the official schemas, and the rule that CI skips nothing."""

import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

import pytest
from hypothesis import settings

pytest.register_assert_rewrite("tests.sites")

from tests import openpgp, token_server  # noqa: E402
from tests.sites import MASTER_DATA, ROOT, Site  # noqa: E402

settings.register_profile("repeatable", derandomize=True, deadline=None, database=None)
settings.load_profile("repeatable")


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport():
    report = yield
    if report.skipped and os.environ.get("CI") == "true":
        report.outcome = "failed"
        report.longrepr = f"CI may skip nothing: {report.longrepr}"
    return report


@pytest.fixture(scope="session")
def shared():
    """The folder beside the checkout that holds the official schemas and others' samples."""
    folder = ROOT.parent / "shared"
    if not (folder / "schemas").is_dir():
        pytest.skip("../shared, with the official schemas and samples, is absent")
    return folder


def serve(server, **more):
    """Yields the RIG_* values that tools/servers.sh gives for one running server."""
    folder = tempfile.mkdtemp(prefix="rig-", dir="/tmp")
    script = ["bash", ROOT / "tests/tools/servers.sh"]
    environment = os.environ | {"SERVERS": server, "PYTHON": sys.executable} | more
    started = subprocess.run(
        [*script, "start", folder], env=environment, capture_output=True, text=True
    )
    try:
        if started.returncode:
            pytest.skip(f"no {server} server: {started.stderr.strip()}")
        yield dict(line.split("=", 1) for line in Path(folder, "env").read_text().splitlines())
    finally:
        subprocess.run([*script, "stop", folder], capture_output=True)
        shutil.rmtree(folder, ignore_errors=True)


@pytest.fixture(scope="session")
def sftp_server():
    yield from serve("sftp")


@pytest.fixture(scope="session")
def issuer(tmp_path_factory):
    with token_server.serving(tmp_path_factory.mktemp("issuer")) as server:
        yield server


@pytest.fixture(scope="session")
def mail_server(issuer):
    yield from serve("mail", INTROSPECTION_URL=issuer.introspection_url)


@pytest.fixture(scope="session")
def postgres_server():
    yield from serve("postgres")


@pytest.fixture(scope="session")
def keys():
    """Our GnuPG home and a partner's."""
    if not shutil.which("gpg"):
        pytest.skip("gpg is missing: apt install gnupg")
    with openpgp.keyrings() as made:
        yield made


@pytest.fixture
def bare_site(tmp_path):
    return Site(tmp_path / "site")


@pytest.fixture(scope="session")
def registered_site(tmp_path_factory):
    site = Site(tmp_path_factory.mktemp("registered") / "site")
    for name in MASTER_DATA:
        site.drop(name)
    site.run()
    return site


@pytest.fixture
def site(registered_site, tmp_path):
    """A rehearsal site that knows the example's participants and BRPs."""
    return Site(tmp_path / "site", like=registered_site)
