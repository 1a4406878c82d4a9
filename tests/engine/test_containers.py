"""ZIP, winmail.dat and forwarded mail."""

from io import BytesIO
from pathlib import Path
from zipfile import ZIP_BZIP2, ZIP_STORED

import openpyxl
import pytest
from sqlalchemy import Engine, event

from tests import servers
from tests.packing import forwarded, mail, winmail, zipped
from tests.sites import SATURDAY_NOON, contestation, participant, payment, readings, table

LIST = table(payment("A")).encode()
PACKERS = {"zip": zipped, "winmail.dat": winmail, "mail": forwarded}


def inside(site, container):
    return {row["name"]: row["state"] for row in site.rows("messages", cause=container["id"])}


@pytest.fixture
def post(site, mail_server):
    """Puts a mail into the mailbox that the site reads."""
    source = servers.imap_mailbox(mail_server, accepts=["payment-list", "contestation"])
    with site.settings() as settings:
        settings["sources"]["mail"] = source

    def put(files, enclosing=None, **how):
        message = servers.compose(mail_server, files, **how)
        if enclosing:
            message.add_attachment(enclosing)
        servers.put_mail(mail_server, source["mailbox"], message)
        return bytes(message)

    put.mailbox = source["mailbox"]
    return put


@pytest.mark.parametrize("kind", PACKERS)
def test_each_file_inside_is_judged_alone_and_the_container_is_kept(site, kind):
    packed = PACKERS[kind]({"plăți.csv": LIST, "bad.csv": b"nonsense"})

    container = site.take("packed", packed, status=1)

    assert (container["kind"], container["state"]) == (kind, "accepted")
    assert site("save", container["id"]).raw == packed
    assert inside(site, container) == {"bad.csv": "rejected", "plăți.csv": "accepted"}
    assert len(site.sent("bank/*")) == 1
    assert site.open_alerts() == ["file-rejected"]
    reasons = (site.folder / "inbox/rejected/packed.txt").read_text()
    assert "bad.csv: it is not XML" in reasons
    assert "send again only those named here" in reasons
    assert site("verify").status == 0


def test_containers_nest_and_a_file_counts_once_however_it_is_packed(site):
    site.drop("a.eml", forwarded({"winmail.dat": winmail({"a.zip": zipped({"a.csv": LIST})})}))
    site.drop("b.zip", zipped({"a.csv": LIST, "__MACOSX/._a.csv": b"\0", "folder/": b""}))
    site.run()

    assert site.column("messages", "state", name="a.csv") == ["accepted", "duplicate"]
    assert {path.name for path in site.folder.glob("inbox/done/*")} >= {"a.eml", "b.zip"}


def test_a_workbook_is_no_archive_even_inside_one(site):
    book, data = openpyxl.Workbook(), BytesIO()
    for row in payment("A").keys(), payment("A").values():
        book.active.append(list(row))
    book.save(data)

    container = site.take("a.zip", zipped({"list.zip": data.getvalue()}))

    assert site.column("messages", "kind", cause=container["id"]) == ["payment-list"]


def test_a_damaged_container_is_rejected_whole_and_the_cause_is_named(site):
    stored = zipped({"a.csv": LIST, "b.csv": b"other"}, ZIP_STORED)
    locked = bytearray(stored)
    locked[stored.index(b"PK\1\2") + 8] |= 1
    outlook = winmail({"a.csv": LIST, "b.csv": b"other"})
    causes = {
        stored.replace(b"other", b"OTHER"): "Bad CRC",
        stored[:-30]: "cut short",
        bytes(locked): "with a password",
        zipped({"a.csv": LIST}, ZIP_BZIP2): "pack it with Deflate",
        zipped({"folder/": b""}): "it holds no file",
        zipped({"[Content_Types].xml": b"<a/>", "a.csv": LIST}): "not a whole XLSX",
        outlook.replace(b"other", b"OTHER"): "checksum",
        outlook[:-5]: "cut short",
        winmail({}): "it holds no file",
        forwarded({"a.csv": LIST})[:-60]: "malformed mail",
    }
    for number, content in enumerate(causes):
        site.drop(f"{number:02}", content)
    site.run(status=1)

    reasons = site.column("messages", "reason", state="rejected")
    for cause, reason in zip(causes.values(), reasons, strict=True):
        assert cause in reason
    assert site.rows("payments") == []


def test_no_name_from_inside_picks_a_path(bare_site, tmp_path):
    bare_site.add_meter_kind()
    names = ["../../../a.xml", f"{tmp_path}/b.xml", "..\\..\\c.xml"]
    for number, pack in enumerate(PACKERS.values()):
        bare_site.drop(str(number), pack({names[number]: readings(number).encode()}))
    bare_site.run()

    written = {path.relative_to(tmp_path) for path in tmp_path.rglob("*.xml")}
    assert written == {Path(f"site/outbox/meters/{name}.xml") for name in "abc"}


def test_the_limits_of_a_source_hold_for_each_file_inside(site, sftp_server):
    drop = servers.sftp_folder(sftp_server, accepts=["participants"], quiet_seconds=0)
    with site.settings() as settings:
        settings["sources"]["inbox"]["party"] = "P01"
        settings["sources"]["drop"] = drop
    Path(drop["path"], "a.zip").write_bytes(zipped({"a.csv": LIST}))
    site.drop("b.eml", forwarded({"b.csv": LIST}))
    site.run(status=1)

    assert "may not bring" in site.column("messages", "reason", name="a.csv")[0]
    assert "it came from P01" in site.column("messages", "reason", name="b.csv")[0]
    assert site.rows("payments") == []


def test_a_party_that_forwards_a_mail_speaks_for_itself_alone(site, mail_server, post):
    site.drop("p.csv", table(participant(email=mail_server["RIG_MAIL_PARTNER"])))
    site.take("day-ahead-results.csv", now=SATURDAY_NOON)
    theirs = zipped({"theirs.csv": table(contestation("P02")), "list.csv": LIST})
    body, staff = table(contestation("P01")), "staff@example.invalid"
    raw = post({}, enclosing=mail({"a.zip": theirs}, body, sender=staff))
    site.run(status=1)

    rows = {row["name"]: row for row in site.rows("messages", source="mail")}
    assert site("save", rows["mail-1.eml"]["id"]).raw == raw
    assert (rows["forwarded-1.eml"]["kind"], rows["forwarded-1.eml"]["state"]) == (
        *("contestation", "accepted"),
    )
    assert "can contest only its own" in rows["theirs.csv"]["reason"]
    assert "it came from P01" in rows["list.csv"]["reason"]
    assert {row["sender"] for row in rows.values()} == {mail_server["RIG_MAIL_PARTNER"]}


def test_untrusted_mail_is_kept_unopened_and_unanswered(site, mail_server, post):
    site.take("p.csv", table(participant(email=mail_server["RIG_MAIL_PARTNER"])))
    packed = zipped({"a.csv": LIST})
    post({"stranger.zip": packed}, sender="stranger@else.example")
    post({"forged.zip": packed}, authenticated=False)
    post({}, mail({"enclosed.csv": LIST}), sender="stranger@else.example")
    site.run(status=1)

    rows = site.rows("messages", source="mail")
    assert [(row["name"], row["state"]) for row in rows] == [
        (name, "rejected") for name in ("stranger.zip", "forged.zip", "enclosed.csv")
    ]
    assert "is not allowed" in rows[0]["reason"]
    assert "is not authenticated" in rows[1]["reason"]
    assert site("save", rows[0]["id"]).raw == packed
    assert set(site.column("deliveries", "kind")) == {"alert"}


def test_a_forwarded_mail_that_its_server_has_rebuilt_is_not_taken_again(site, mail_server, post):
    for subject in "as it came", "after a migration":
        with servers.logged_in(mail_server) as imap:
            imap.delete(post.mailbox)
            imap.create(post.mailbox)
        post({}, mail({"a.csv": LIST}), headers={"Subject": subject})
        site.run()

    assert site.column("messages", "name", source="mail") == ["mail-1.eml", "a.csv"]


def test_inspect_and_convert_look_inside(site):
    (site.folder / "one.zip").write_bytes(zipped({"a.csv": LIST}))
    (site.folder / "two.zip").write_bytes(zipped({"a.csv": LIST, "b.csv": b"nonsense"}))

    assert site.column("inspect one.zip", "kind") == ["zip", "payment-list"]
    assert site("inspect", "two.zip").status == 1
    assert b"<EndToEndId>A<" in site("convert", "one.zip", "--to", "pain.008").raw


def test_a_payload_that_cannot_be_written_at_first_is_not_left_out_of_the_commit(site):
    faults = [MemoryError()]

    def fail_once(connection, cursor, statement, *_):
        if statement.startswith("INSERT INTO payloads") and faults:
            raise faults.pop()

    site.drop("a.zip", packed := zipped({"a.csv": LIST}))
    event.listen(Engine, "before_cursor_execute", fail_once)
    try:
        assert site("run", "--once", "--now", site.now).status == 1
    finally:
        event.remove(Engine, "before_cursor_execute", fail_once)

    assert site("save", *site.column("messages", "id", name="a.zip")).raw == packed
    assert site("verify").status == 0
