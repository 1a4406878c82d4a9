import hashlib

import pytest

from tests import servers
from tests.packing import zipped
from tests.sites import payment, table

LIST = table(payment("A")).encode()


@pytest.fixture
def site(site, keys):
    with site.settings() as settings:
        settings["sources"]["inbox"]["openpgp"] = keys.source()
        settings["destinations"]["bank"]["openpgp"] = keys.destination()
    return site


def test_a_sealed_list_becomes_a_sealed_bank_file_and_the_log_has_the_proof(site, keys):
    message = keys.sealed(LIST)
    seal = site.take("list.csv.pgp", message)

    assert (seal["kind"], seal["state"]) == ("openpgp", "accepted")
    assert site("save", seal["id"]).raw == message
    assert site.column("messages", "name", cause=seal["id"]) == ["list.csv"]
    (sent,) = site.sent("bank/*.xml.pgp")
    (stored,) = site.column("messages", "id", kind="pain.008")
    assert keys.opened(sent.read_bytes()) == site("save", stored).raw
    assert f"signed by {keys.bank}" in site.column("events", "text", message=seal["id"])[-1]
    (delivered,) = site.column("events", "text", action="delivered")
    assert hashlib.sha256(sent.read_bytes()).hexdigest() in delivered

    site.take("again.pgp", keys.sealed(LIST))
    assert site.column("messages", "state", name="again") == ["duplicate"]
    assert site("verify").status == 0


def test_a_file_without_the_seal_that_is_demanded_is_kept_and_has_no_effect(site, keys):
    files = {
        "plain.csv": (LIST, "it is not signed with OpenPGP"),
        "unsigned.pgp": (keys.sealed(LIST, by=None), "it is not signed"),
        "wrong.pgp": (keys.sealed(LIST, by="other"), "not among `signers`"),
        "unreadable.pgp": (keys.sealed(LIST, to="other"), "cannot be decrypted"),
    }
    for name, (content, _) in files.items():
        site.drop(name, content)
    site.drop("plain.zip", zipped({"inside.csv": LIST}))
    site.run(status=1)

    rejected = {row["name"]: row for row in site.rows("messages", state="rejected")}
    assert rejected.keys() == {*files, "inside.csv"}
    for name, (content, cause) in files.items():
        assert cause in rejected[name]["reason"]
        assert site("save", rejected[name]["id"]).raw == content
    assert site.rows("payments") == []


def test_a_seal_may_be_around_an_archive_or_inside_one(site, keys):
    site.drop("a.zip.gpg", keys.sealed(zipped({"a.csv": LIST})))
    site.drop("b.zip", zipped({"b.asc": keys.sealed(table(payment("B")).encode(), "--armor")}))
    site.run()
    assert site.column("payments", "reference") == ["A", "B"]


def test_a_sealed_attachment_counts_and_a_table_in_the_mails_body_does_not(site, keys, mail_server):
    source = servers.imap_mailbox(mail_server, accepts=["payment-list", "transfer-reply"])
    with site.settings() as settings:
        settings["sources"]["mail"] = source | {"openpgp": keys.source()}
    mail = servers.compose(mail_server, {"a.csv.pgp": keys.sealed(LIST)})
    mail.get_body().set_content("brp_name;brp_code;sell;buy\nPRE 1;30XROEXEMPLU-B1X;1;2\n")
    servers.put_mail(mail_server, source["mailbox"], mail)
    site.run(status=1)

    assert site.column("payments", "reference") == ["A"]
    assert "not signed" in site.column("messages", "reason", kind="transfer-reply")[0]


def test_with_a_wrong_passphrase_files_wait_at_the_source_until_it_is_mended(site, keys, tmp_path):
    (tmp_path / "wrong").write_text("wrong")
    with site.settings() as settings:
        settings["sources"]["inbox"]["openpgp"]["passphrase"] = f"file:{tmp_path / 'wrong'}"
    site.drop("list.pgp", keys.sealed(LIST))
    site.run(status=1)
    assert site.open_alerts() == ["source-down"]
    assert "passphrase" in site("check", "--connect").out

    with site.settings() as settings:
        settings["sources"]["inbox"]["openpgp"] = keys.source()
    site.run()
    assert site.column("payments", "reference") == ["A"]


def test_nothing_leaves_in_the_clear_when_the_partners_key_has_expired(site, keys):
    with site.settings() as settings:
        settings["destinations"]["bank"]["openpgp"]["encrypt_to"] = [keys.expired]
    site.take("list.pgp", keys.sealed(LIST), status=1)

    assert site.sent("bank/*") == []
    assert "has expired" in site.column("alerts", "text", code="destination-down")[0]


def test_check_warns_of_a_key_that_will_expire_and_fails_on_one_that_is_unfit(site, keys):
    with site.settings() as settings:
        settings["sources"]["inbox"]["openpgp"]["signers"] = [keys.bank, keys.expiring]
    done = site("check", "--connect")
    assert (done.status, done.out.count("OpenPGP key")) == (0, 1)
    assert f"{keys.expiring}, needed to verify, expires on" in done.out

    with site.settings() as settings:
        unfit = [keys.expired, keys.revoked, keys.unknown]
        settings["destinations"]["bank"]["openpgp"]["encrypt_to"] = unfit
    done = site("check")
    assert done.status == 2
    for key, flaw in zip(unfit, ["has expired", "is revoked", "is missing"], strict=True):
        assert f"destinations.bank: The OpenPGP key {key}, needed to encrypt, {flaw}" in done.err


def test_a_source_without_keys_says_what_a_sealed_file_is(bare_site, keys):
    message = bare_site.take("list.pgp", keys.sealed(LIST), status=1)
    assert "it is an OpenPGP message" in message["reason"]
