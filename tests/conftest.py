"""Real servers on loopback, the official schemas, and the rule that CI skips nothing."""

import compileall
import gc
import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

import pytest
from hypothesis import settings

pytest.register_assert_rewrite("tests.sites")

from tests import openpgp, stores, token_server  # noqa: E402
from tests.sites import MASTER_DATA, ROOT, Site  # noqa: E402

settings.register_profile("repeatable", derandomize=True, deadline=None, database=None)
settings.load_profile("repeatable")


def pytest_sessionstart():
    # Under PYTHONDONTWRITEBYTECODE, each process that a test starts would compile them anew.
    for package in "adapters", "gateway":
        compileall.compile_dir(ROOT / package, quiet=2)
    # Commands run in this process, so its collector is slowed down as the command's own is.
    gc.set_threshold(50_000)


def pytest_collection_finish():
    gc.freeze()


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
    """It does not sync: a database for each test makes that slow, and no test cuts the power."""
    yield from serve("postgres", PG_FSYNC="off")


@pytest.fixture(scope="session")
def keys():
    """Our GnuPG home and a partner's."""
    if not shutil.which("gpg"):
        pytest.skip("gpg is missing: apt install gnupg")
    with openpgp.keyrings() as made:
        yield made


@pytest.fixture(scope="session")
def postgresql(postgres_server):
    return stores.PostgreSQL(postgres_server["RIG_PG_URL"])


def pytest_generate_tests(metafunc):
    if metafunc.definition.get_closest_marker("both_stores") and "server" in metafunc.fixturenames:
        names = ["postgresql"] if stores.ALL_ON_POSTGRESQL else ["sqlite", "postgresql"]
        metafunc.parametrize("server", names, indirect=True)


def pytest_collection_modifyitems(config, items):
    if stores.ALL_ON_POSTGRESQL:
        left_out = [item for item in items if item.get_closest_marker("sqlite_only")]
        config.hook.pytest_deselected(items=left_out)
        items[:] = [item for item in items if item not in left_out]


@pytest.fixture(scope="session", autouse=True)
def _default_server(request):
    if stores.ALL_ON_POSTGRESQL:
        Site.default_server = request.getfixturevalue("postgresql")


@pytest.fixture
def server(request):
    """The PostgreSQL that this test's sites are on, or None for SQLite."""
    if getattr(request, "param", None) == "postgresql" or stores.ALL_ON_POSTGRESQL:
        return request.getfixturevalue("postgresql")
    return None


@pytest.fixture
def bare_site(tmp_path, server):
    return Site(tmp_path / "site", server=server)


def registered(folder, server=None):
    site = Site(folder / "site", server=server)
    for name in MASTER_DATA:
        site.drop(name)
    site.run()
    return site


@pytest.fixture(scope="session")
def registered_site(tmp_path_factory):
    return registered(tmp_path_factory.mktemp("registered"))


@pytest.fixture(scope="session")
def registered_on_postgresql(tmp_path_factory, postgresql):
    return registered(tmp_path_factory.mktemp("registered"), postgresql)


@pytest.fixture
def site(request, server, tmp_path):
    """A rehearsal site that knows the example's participants and BRPs."""
    like = request.getfixturevalue("registered_on_postgresql" if server else "registered_site")
    return Site(tmp_path / "site", like=like)
