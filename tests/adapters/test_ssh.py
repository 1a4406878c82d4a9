"""Logging in over SSH: host keys, our keys, and algorithms."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

from adapters import Refused
from adapters.known_hosts import trusted_keys
from tests.adapters.making import deliver, parcel, results


@pytest.fixture
def table(table_for):
    return table_for("sftp")


def new_key(path, key_type="ed25519", passphrase=""):
    """Returns the public half."""
    subprocess.run(["ssh-keygen", "-q", "-t", key_type, "-N", passphrase, "-f", path], check=True)
    return Path(f"{path}.pub").read_text()


def test_a_changed_or_unknown_host_key_is_refused(table, tmp_path, open_destination):
    stranger = new_key(tmp_path / "stranger")
    known = tmp_path / "known_hosts"

    known.write_text(f"[127.0.0.1]:{table['port']} {stranger}")
    with pytest.raises(Refused, match="showed the host key SHA256:"):
        open_destination(table, known_hosts=known)

    known.write_text(f"127.0.0.1 {stranger}")
    with pytest.raises(Refused, match="holds no host key"):
        open_destination(table, known_hosts=known)


def test_hashed_entries_and_several_keys_for_a_host_are_understood(
    table, tmp_path, open_destination
):
    host = f"[127.0.0.1]:{table['port']}"
    others = [f"{host} {new_key(tmp_path / kind, kind)}" for kind in ("ecdsa", "ed25519")]
    known = tmp_path / "known_hosts"
    known.write_text("".join(others) + Path(table["known_hosts"]).read_text())
    subprocess.run(["ssh-keygen", "-H", "-f", known], check=True, capture_output=True)

    assert "127.0.0.1" not in known.read_text()
    assert results([deliver(open_destination(table, known_hosts=known), parcel())]) == ["DONE"]


@pytest.mark.parametrize("key_type", ["rsa", "ecdsa"])
def test_any_key_type_serves_for_the_host_and_encrypted_for_us(
    table, other_sshd, open_destination, monkeypatch, key_type
):
    rig = Path(table["known_hosts"]).parent
    host_key, our_key = rig / f"host_{key_type}", rig / f"our_{key_type}"
    public = new_key(host_key, key_type)
    os.chown(host_key, (rig / "host_key").stat().st_uid, -1)
    new_key(our_key, key_type, "a passphrase")
    server = other_sshd(f"HostKey {host_key}", f"AuthorizedKeysFile {our_key}.pub")
    server["known_hosts"].write_text(f"[127.0.0.1]:{server['port']} {public}")
    monkeypatch.setenv("PHRASE", "a passphrase")

    with pytest.raises(Refused, match="key_passphrase"):
        open_destination(server, key_file=our_key)
    destination = open_destination(server, key_file=our_key, key_passphrase="env:PHRASE")
    assert results([deliver(destination, parcel())]) == ["DONE"]


@pytest.mark.parametrize(
    ("known_hosts", "trusted"),
    [
        ("Bank.Example ssh-rsa AAAA a comment", True),
        ("|1|broken\nbad ssh-rsa A\nother,*.example ssh-rsa AAAA", True),
        ("*.example,!bank.example ssh-rsa AAAA", False),
        ("[bank.example]:2222 ssh-rsa AAAA", False),
        ("#other,bank.example ssh-rsa AAAA", False),
        ("@cert-authority bank.example ssh-rsa AAAA", False),
        ("bank.example ssh-rsa AAAA\n@revoked * ssh-rsa AAAA", False),
    ],
)
def test_known_hosts_is_read_as_openssh_reads_it(known_hosts, trusted):
    assert bool(trusted_keys(known_hosts, "bank.example", 22)) is trusted


def test_a_wrong_key_is_refused(table, tmp_path, open_destination):
    new_key(tmp_path / "key")

    with pytest.raises(Refused, match="refused the key"):
        open_destination(table, key_file=tmp_path / "key")


def test_an_old_server_is_refused_by_algorithm_and_prints_no_traceback(other_sshd):
    old = other_sshd("KexAlgorithms diffie-hellman-group14-sha1")
    old["known_hosts"] = str(old["known_hosts"])
    program = f"""
import logging
from adapters import Refused
from adapters.settings import SftpDestinationSettings
logging.basicConfig()
try:
    SftpDestinationSettings(**{old!r}).destination().connect()
except Refused as refusal:
    print(refusal)
"""

    ran = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True)

    assert "no acceptable kex algorithm" in ran.stdout
    assert ran.stderr == ""
