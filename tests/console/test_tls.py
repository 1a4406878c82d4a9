import shutil
import ssl
import subprocess

import httpx
import pytest

from tests.console.consoles import served


@pytest.fixture(scope="module")
def keys(tmp_path_factory):
    if not shutil.which("openssl"):
        pytest.skip("openssl is not installed")
    folder = tmp_path_factory.mktemp("keys")

    def make(name, options=""):
        command = (
            "openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -days 2 "
            f"-subj /CN={name} -keyout {name}.key -out {name}.pem {options}"
        )
        subprocess.run(command.split(), cwd=folder, check=True, capture_output=True)

    make("ca", "-addext keyUsage=keyCertSign")
    signed = "-CA ca.pem -CAkey ca.key -addext basicConstraints=CA:FALSE"
    make("server", f"{signed} -addext subjectAltName=IP:127.0.0.1")
    make("hidro", signed)
    make("other", signed)
    make("self-made")
    return folder


@pytest.fixture
def console(site, keys):
    assert site("users", "certificate", "hidro", keys / "hidro.pem").status == 0
    files = {"certificate_file": "server.pem", "key_file": "server.key", "client_ca_file": "ca.pem"}
    with served(site, **{key: str(keys / name) for key, name in files.items()}) as console:
        yield console


@pytest.fixture
def holding(console, keys):
    def person(certificate):
        context = ssl.create_default_context(cafile=keys / "ca.pem")
        if certificate:
            context.load_cert_chain(keys / f"{certificate}.pem", keys / f"{certificate}.key")
        return console.stranger(verify=context)

    return person


def test_staff_need_no_certificate_and_their_cookie_stays_on_tls(holding):
    answer = holding(None).log_in("oana")
    cookie = answer.history[0].headers["set-cookie"]
    assert (answer.status_code, answer.url.scheme) == (200, "https")
    assert (cookie.startswith("__Host-login="), "; Secure" in cookie) == (True, True)
    assert "strict-transport-security" in answer.headers


def test_a_party_needs_both_its_own_certificate_and_its_password(holding):
    assert holding(None).log_in("hidro").status_code == 401
    assert holding("other").log_in("hidro").status_code == 401
    assert holding("hidro").log_in("hidro", "a wrong guess").status_code == 401
    assert holding(None).log_in("pre2").status_code == 401
    with pytest.raises(httpx.TransportError):
        holding("self-made").log_in("hidro")
    assert holding("hidro").log_in("hidro").status_code == 200


def test_a_partys_login_and_token_are_no_use_without_its_certificate(console, holding):
    owner, other = holding("hidro"), holding("other")
    owner.log_in("hidro")
    other.cookies.update(owner.cookies)
    assert other.get("/documents").url.path == "/login"

    bearer = {"Authorization": f"Bearer {console.site('users', 'token', 'hidro').out.strip()}"}
    assert other.get("/api/v1/events", headers=bearer).status_code == 401
    assert holding("hidro").get("/api/v1/events", headers=bearer).status_code == 200


def test_a_file_that_is_no_certificate_is_refused(site, keys):
    done = site("users", "certificate", "hidro", keys / "hidro.key")
    assert (done.status, "is not a certificate" in done.err) == (2, True)
