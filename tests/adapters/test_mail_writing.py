"""The mail that goes out, seen through the .eml destination."""

import email
import email.policy
from pathlib import Path

import pytest

from tests import servers
from tests.adapters.making import PARTNER, deliver, files_in, parcel, results

HTML = "<table><tr><td>Preț</td></tr></table>"
ENCLOSURES = (("tabel.CSV", b"a\nb\r"), ("note.pdf", b"%PDF"), ("other", b"\0"))


@pytest.fixture
def table(table_for):
    return table_for("eml")


@pytest.fixture
def written(table, open_destination):
    def mail_for(one, **more):
        assert results([deliver(open_destination(table, **more), one)]) == ["DONE"]
        raw = Path(table["path"], f"{one.name}.eml").read_bytes()
        assert raw.isascii()
        return email.message_from_bytes(raw, policy=email.policy.default)

    return mail_for


def test_the_mail_has_its_headers_and_a_text_attachment_keeps_its_line_ends(written):
    mail = written(parcel(content=b"a\nb\r\nc\r", name="plăți.csv", letter={"subject": "Plăți"}))

    assert {name: mail[name] for name in mail if not name.startswith(("MIME", "Content"))} == {
        "From": "gateway@example.test",
        "To": PARTNER,
        "Subject": "Plăți",
        "Date": "Tue, 03 Nov 2026 09:30:00 +0000",
        "Message-ID": "<site-1@example.test>",
        "Auto-Submitted": "auto-generated",
    }
    assert servers.attachments(mail) == {"plăți.csv": b"a\nb\r\nc\r"}


def test_a_notice_has_no_attachment(written):
    mail = written(parcel(letter={"attach": False, "body": "Totul e în regulă."}))

    assert mail.get_content().strip() == "Totul e în regulă."


def test_html_is_an_alternative_to_the_plain_body(written):
    mail = written(parcel(letter={"attach": False, "body": "Preț", "html": HTML}))

    assert mail.get_content_type() == "multipart/alternative"
    assert [part.get_content().strip() for part in mail.iter_parts()] == ["Preț", HTML]


def test_enclosures_follow_the_parcel_each_with_its_content_type(written):
    mail = written(parcel(content=b"<a/>", letter={"html": HTML, "enclosures": ENCLOSURES}))

    assert [part.get_content_type() for part in mail.iter_parts()] == [
        "multipart/alternative",
        "application/xml",
        "text/csv",
        "application/pdf",
        "application/octet-stream",
    ]
    assert list(servers.attachments(mail).items()) == [("debits-1.xml", b"<a/>"), *ENCLOSURES]
    assert mail.get_body().get_content().strip() == HTML


def test_a_notice_still_carries_its_enclosures(written):
    mail = written(parcel(letter={"attach": False, "enclosures": ENCLOSURES}))

    assert servers.attachments(mail) == dict(ENCLOSURES)


def test_recipients_in_the_settings_win(written):
    assert written(parcel(), recipients=["a@b.test", "c@b.test"])["To"] == "a@b.test, c@b.test"


@pytest.mark.parametrize(
    "subject", ["a\r\nBcc: x@y.test", "a\u2028Bcc: x@y.test", "=?utf-8?q?a=0D=0ABcc:_x@y.test?="]
)
def test_a_subject_cannot_add_a_header(written, subject):
    mail = written(parcel(letter={"subject": subject}))

    assert "Bcc" not in mail
    assert "x@y.test" in mail["Subject"]


@pytest.mark.parametrize(
    "letter",
    [
        {"recipients": ()},
        {"recipients": ("a@b.test\r\nBcc: x@y.test",)},
        {"recipients": ("a@b.test, x@y.test",)},
        {"recipients": ("=?utf-8?q?a=0Ab?=@b.test",)},
        {"message_id": "<a@b>\r\nBcc: x@y.test"},
    ],
)
def test_a_mail_that_cannot_be_addressed_fails_alone(table, open_destination, letter):
    outcomes = open_destination(table).stage([parcel(1, letter=letter), parcel(2)])

    assert results(outcomes) == ["FAILED", "DONE"]
    assert list(files_in(Path(table["path"]))) == [".site-2-1.part"]


@pytest.mark.parametrize(
    "letter", [{}, {"html": HTML, "attach": False}, {"html": HTML, "enclosures": ENCLOSURES}]
)
def test_every_attempt_writes_the_same_bytes(table, open_destination, letter):
    destination = open_destination(table)
    deliver(destination, parcel(attempt=1, letter=letter))
    destination.stage([parcel(attempt=2, letter=letter)])

    first, second = files_in(Path(table["path"])).values()

    assert first == second
