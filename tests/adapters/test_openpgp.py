"""Against the gpg program, which plays the partner."""

import os
import socket
from email import message_from_bytes, policy
from pathlib import Path

import pytest
from pydantic import ValidationError

from adapters import Refused
from adapters.openpgp_opening import Opener, TooLarge, Untrusted
from adapters.openpgp_settings import OpeningSettings
from tests import servers
from tests.adapters.making import EVERY_BYTE, deliver, destination_from, files_in, parcel, results
from tests.openpgp import LONG_AGO

LIMIT = 1 << 22
NOISE = os.urandom(1 << 19)
"""More than a pipe holds, so that gpg can give up before it has been given all."""


@pytest.fixture
def read(keys):
    def opened(message, **settings):
        return Opener(OpeningSettings.model_validate(keys.source(**settings))).open(message, LIMIT)

    return opened


@pytest.fixture
def sealing(keys, cleanup):
    def connect(table, **settings):
        destination = destination_from(table, openpgp=keys.destination(**settings))
        sealed = destination.sealed_destination()
        cleanup.callback(sealed.close)
        sealed.connect()
        return sealed

    return connect


def flipped(message, at):
    return message[:at] + bytes([message[at] ^ 1]) + message[at + 1 :]


@pytest.mark.parametrize("options", [(), ("--armor",), ("--throw-keyids",)], ids=str)
def test_what_the_partner_signed_and_encrypted_is_opened(keys, read, options):
    opened = read(keys.sealed(EVERY_BYTE, *options))

    assert opened.content == EVERY_BYTE
    assert opened.proof == f"encrypted to {keys.ours} and signed by {keys.bank}"


def test_a_source_may_demand_a_signature_alone_or_encryption_alone(keys, read):
    assert read(keys.sealed(b"a", to=None), decrypt_with=[]).content == b"a"
    assert read(keys.sealed(b"b", by="unknown"), signers=[]).content == b"b"


def test_text_around_a_clear_signature_is_left_out(keys, read):
    signed = keys.partner("--clearsign", "--local-user", keys.bank, given=b"pay 1\n")

    assert read(signed + b"pay 2\n", decrypt_with=[]).content == b"pay 1\n"


UNTRUSTED = {
    "not signed": lambda keys: keys.sealed(NOISE, by=None),
    "not encrypted": lambda keys: keys.sealed(NOISE, to=None),
    "not among `signers`": lambda keys: keys.sealed(NOISE, by="other"),
    "which is not among": lambda keys: keys.sealed(NOISE, by="unknown"),
    "is revoked": lambda keys: keys.sealed(NOISE, by="revoked"),
    "has expired": lambda keys: keys.sealed(
        NOISE, *LONG_AGO, "--ignore-time-conflict", "--ignore-valid-from", by="expired"
    ),
    "weak hash": lambda keys: keys.sealed(b"a", "--digest-algo", "SHA1"),
    "not to our key": lambda keys: keys.sealed(NOISE, to="other"),
    "damaged": lambda keys: flipped(keys.sealed(NOISE), 50_000),
    "is damaged": lambda keys: keys.sealed(NOISE)[:-30],
    "cannot be decrypted": lambda keys: flipped(keys.sealed(NOISE), 70),
    "not encrypted to our": lambda keys: keys.partner(
        "--symmetric", "--s2k-count", "65536", given=b"a", passphrase="theirs"
    ),
    "not one whole": lambda keys: keys.partner("--detach-sign", "-u", keys.bank, given=b"a"),
}


@pytest.mark.parametrize("cause", UNTRUSTED)
def test_any_other_message_is_untrusted_and_the_cause_is_named(keys, read, cause):
    with pytest.raises(Untrusted, match=cause):
        read(UNTRUSTED[cause](keys), signers=[keys.bank, keys.expired, keys.revoked])


def test_a_signed_file_that_was_changed_or_added_to_is_untrusted(keys, read):
    signed = keys.sealed(b"pay 1000 lei", "--compress-algo", "none", to=None)
    unsigned = keys.partner("--store", "--compress-algo", "none", given=b"and more")

    with pytest.raises(Untrusted, match="does not match its content"):
        read(signed.replace(b"1000", b"9000"), decrypt_with=[])
    for both in signed + unsigned, unsigned + signed:
        with pytest.raises(Untrusted):
            read(both, decrypt_with=[])


def test_what_unpacks_past_the_limit_is_given_up(keys, read):
    assert len(read(keys.sealed(bytes(LIMIT))).content) == LIMIT
    for size in LIMIT + 1, 4 * LIMIT:
        with pytest.raises(TooLarge):
            read(keys.sealed(bytes(size)))


def test_a_fault_of_ours_is_not_blamed_on_the_file(keys, read, monkeypatch, tmp_path):
    message = keys.sealed(NOISE, by="unknown")
    monkeypatch.setenv("PASSPHRASE", "wrong")

    for passphrase in "env:PASSPHRASE", None:
        with pytest.raises(Refused, match="passphrase"):
            read(message, passphrase=passphrase)
    with pytest.raises(Refused, match=f"{keys.unknown}, needed to verify, is missing"):
        read(message, signers=[keys.unknown])
    with pytest.raises(Refused, match="is missing"):
        read(message, home=tmp_path / "nowhere")


def test_no_key_server_is_asked_whatever_the_message_or_gpg_conf_says(keys, read, cleanup):
    listener = cleanup.enter_context(socket.create_server(("127.0.0.1", 0)))
    listener.setblocking(False)
    url = f"hkp://127.0.0.1:{listener.getsockname()[1]}"
    options = keys.home.folder / "gpg.conf"
    options.write_text(
        f"keyserver {url}\nauto-key-retrieve\nauto-key-import\n"
        "keyserver-options honor-keyserver-url\n"
    )
    cleanup.callback(options.unlink)
    message = keys.sealed(b"a", "--sig-keyserver-url", url, "--include-key-block", by="unknown")

    with pytest.raises(Untrusted, match="not among `signers`"):
        read(message)
    with pytest.raises(BlockingIOError):
        listener.accept()
    assert keys.unknown.encode() not in keys.home("--no-options", "--list-keys", "--with-colons")


@pytest.mark.parametrize(
    ("settings", "encrypted", "armoured"),
    [({}, True, False), ({"armor": True}, True, True), ({"encrypt_to": None}, False, False)],
)
def test_the_partner_opens_what_we_seal(keys, sealing, table_for, settings, encrypted, armoured):
    table = table_for("folder")

    assert results([deliver(sealing(table, **settings), parcel())]) == ["DONE"]

    message = files_in(Path(table["path"]))["debits-1.xml.pgp"]
    assert keys.opened(message) == EVERY_BYTE
    assert ("DECRYPTION_OKAY" in keys.partner.statuses) == encrypted
    assert message.startswith(b"-----BEGIN PGP MESSAGE") == armoured


@pytest.mark.parametrize("kind", ["folder", "sftp"])
def test_a_rename_cut_off_between_link_and_unlink_is_recognised_though_bytes_never_repeat(
    sealing, table_for, kind
):
    folder = Path((table := table_for(kind))["path"])
    sealing(table).stage([parcel(1), parcel(2)])
    os.link(folder / ".site-1-1.part", folder / "debits-1.xml.pgp")
    (folder / "debits-2.xml.pgp").touch()

    assert results(sealing(table).inquire([parcel(1), parcel(2)])) == ["DONE", "NOT_YET"]


def test_each_party_can_read_its_own_file_only(keys, sealing, table_for):
    table = table_for("folder")
    party_keys = {"P01": keys.bank, "P02": keys.other, "P03": keys.expired}
    destination = sealing(table, encrypt_to=None, party_keys=party_keys)

    outcomes = [deliver(destination, parcel(n, NOISE, party=f"P0{n}")) for n in (1, 2, 3, 4)]

    assert results(outcomes) == ["DONE", "DONE", "FAILED", "FAILED"]
    assert "has expired" in outcomes[2].detail
    assert "no key for P04" in outcomes[3].detail
    files = files_in(Path(table["path"]))
    for message, key in zip(files.values(), [keys.bank, keys.other], strict=True):
        keys.opened(message)
        assert keys.partner.statuses.count("ENC_TO") == 1
        assert key in keys.partner.statuses.partition("DECRYPTION_KEY")[2].split("\n")[0]


@pytest.mark.parametrize("kind", ["smtp", "eml"])
def test_an_encrypted_mail_shows_nothing_but_its_subject(keys, sealing, table_for, kind, request):
    table, secret = table_for(kind), "1234.56 lei"
    letter = {"body": secret, "html": secret, "attach": False, "enclosures": (("t.xlsx", b"t"),)}

    deliver(sealing(table), parcel(content=secret.encode(), letter=letter))

    if kind == "smtp":
        (mail,) = servers.read_mailbox(request.getfixturevalue("mail_server"))
    else:
        (raw,) = files_in(Path(table["path"])).values()
        mail = message_from_bytes(raw, policy=policy.default)
    assert secret not in mail.as_string()
    assert {name: keys.opened(sealed) for name, sealed in servers.attachments(mail).items()} == {
        "debits-1.xml.pgp": secret.encode(),
        "t.xlsx.pgp": b"t",
    }


def test_no_other_key_signs_in_place_of_the_one_that_is_named(keys, sealing, table_for):
    table = table_for("folder")
    for readers in [keys.bank], None:
        with pytest.raises(Refused, match="needed to sign, has no secret part"):
            sealing(table, sign_with=keys.other, encrypt_to=readers)


@pytest.mark.parametrize(
    ("openpgp", "words"),
    [({"encrypt_to": ["0123456789ABCDEF"]}, "whole fingerprint"), ({}, "give sign_with")],
)
def test_wrong_settings_are_named(openpgp, words):
    with pytest.raises(ValidationError, match=words):
        destination_from({"type": "folder", "path": "a", "openpgp": {"home": "b"} | openpgp})
