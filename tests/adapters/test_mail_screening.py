"""What a source makes of one raw mail."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from adapters.mail_screening import Screen
from tests.adapters.making import contents, files_among, source_from

BANK = "bank@bank.example"
PASS = "mx.test; dmarc=pass header.from=bank.example"
BODY = "Content-Type: text/plain\n\nGood morning."
CSV = 'Content-Type: text/csv\nContent-Disposition: attachment; filename="a.csv"\n\n1;2'


def everything_from(raw, **more):
    table = {"type": "imap", "host": "mx.test", "user": "u", "password": "env:P", "senders": [BANK]}
    settings = source_from(table, **more)
    return Screen(settings, [settings], 1 << 20).arrivals("key", "mail.eml", raw)


def screen(raw, **more):
    return files_among(everything_from(raw, **more))


def mail(content=CSV, *headers, sender=BANK, verdicts=(PASS,)):
    lines = [f"Authentication-Results: {verdict}" for verdict in verdicts]
    text = "\n".join([*lines, f"From: {sender}", *headers, content])
    return text.replace("\n", "\r\n").encode("utf-8", "surrogateescape")


def multipart(*parts, subtype="mixed"):
    boundary = f"b{sum(map(len, parts))}x"
    inside = "".join(f"--{boundary}\n{part}\n" for part in parts)
    return f"Content-Type: multipart/{subtype}; boundary={boundary}\n\n{inside}--{boundary}--\n"


def enclosed(content):
    return f"Content-Type: message/rfc822\n\nMessage-ID: <site-7@example.test>\n{content}"


def taken(raw):
    found = screen(raw)
    assert [arrival.refusal for arrival in found] == [None] * len(found)
    return contents(found)


def refusal_of_whole(raw):
    (arrival,) = everything_from(raw)
    assert not arrival.only_if_known
    assert (arrival.name, arrival.content) == ("mail.eml", raw)
    return arrival.refusal


@pytest.mark.parametrize(
    ("header", "name"),
    [
        ('Content-Disposition: attachment; filename="=?utf-8?b?cGzEg8ibaS5jc3Y=?="', "plăți.csv"),
        ("Content-Disposition: attachment; filename==?utf-8?b?cGzEg8ibaS5jc3Y=?=", "plăți.csv"),
        ("Content-Disposition: attachment; filename*=utf-8''pl%C4%83%C8%9Bi.csv", "plăți.csv"),
        ('Content-Disposition: attachment; filename*0="pl";\n filename*1="an.csv"', "plan.csv"),
        ('Content-Disposition: attachment; filename="plăți.csv"', "plăți.csv"),
        ('Content-Disposition: attachment; filename="pl\udce3.csv"', "pl\ufffd.csv"),
        ("Content-Disposition: attachment; filename=my file.csv; size=3", "my file.csv"),
        ('Content-Disposition: inline; filename="a; name=b.csv"', "a; name=b.csv"),
        ("Content-Disposition: attachment; filename*=utf-8''..%2Fa%00%0Ab", "../a__b"),
        ('Content-Type: text/plain; name="a.sta"', "a.sta"),
        ("Content-Type: text/csv", "attachment-1.csv"),
    ],
)
def test_a_name_is_read_however_it_is_written(header, name):
    assert taken(mail(multipart(BODY, f"{header}\n\n1;2"))) == {name: b"1;2"}


@pytest.mark.parametrize(
    "content",
    [
        CSV,
        multipart(multipart(BODY, multipart(CSV), subtype="alternative")),
        CSV.replace("\n\n1;2", "\nContent-Transfer-Encoding: BASE64 \n\nMTsy\n"),
    ],
    ids=["sole", "nested", "untidy encoding"],
)
def test_an_attachment_is_found_wherever_it_lies(content):
    assert taken(mail(content)) == {"a.csv": b"1;2"}


def test_a_mail_that_forwards_another_is_passed_on_whole_for_the_gateway_to_unpack():
    raw = mail(multipart(BODY, enclosed(CSV)))

    assert [(each.content, each.refusal) for each in everything_from(raw)] == [(raw, None)]


def test_attachments_of_one_name_are_separate_arrivals():
    first, second = screen(mail(multipart(CSV, CSV + ";3")))

    assert (first.content, second.content) == (b"1;2", b"1;2;3")
    assert first.key != second.key


def test_logos_and_signatures_are_ignored_and_other_files_passed_on():
    def attached(media_type, name):
        return f"Content-Type: {media_type}\nContent-Disposition: attachment; filename={name}\n\nx"

    parts = [
        "Content-Type: image/png; name=a.png\nContent-ID: <a>\n\nx",
        attached("image/png", "logo.png"),
        attached("application/pkcs7-signature", "smime.p7s"),
        attached("image/jpeg", "scan.jpg"),
        attached("application/zip", "a.zip"),
        attached("application/ms-tnef", "winmail.dat"),
    ]

    assert list(taken(mail(multipart(BODY, *parts)))) == ["a.zip", "scan.jpg", "winmail.dat"]


def test_a_trusted_mail_without_attachment_is_passed_on_whole():
    assert refusal_of_whole(mail(BODY)) is None


def test_an_untrusted_mail_without_attachment_is_refused_whole():
    assert "not authenticated" in refusal_of_whole(mail(BODY, verdicts=[]))


def test_a_trusted_mail_follows_its_attachments_in_case_its_body_holds_a_table():
    raw = mail(multipart(BODY, CSV))

    file, whole = everything_from(raw)

    assert (file.name, file.only_if_known) == ("a.csv", False)
    assert (whole.name, whole.content, whole.only_if_known) == ("mail.eml", raw, True)
    assert (whole.sender, whole.refusal) == (BANK, None)
    assert whole.key != file.key


@pytest.mark.parametrize(
    "raw",
    [
        mail(verdicts=[]),
        mail(sender="other@bank.example"),
        mail(CSV, "Auto-Submitted: auto-replied"),
        mail(multipart(BODY + "x" * (1 << 20), CSV)),
    ],
    ids=["unauthenticated", "stranger", "auto-reply", "over the limit"],
)
def test_any_other_mail_gives_its_attachments_alone(raw):
    assert [arrival.name for arrival in everything_from(raw)] == ["a.csv"]


def nested(depth):
    return multipart(nested(depth - 1)) if depth else CSV


@pytest.mark.parametrize(
    "raw",
    [
        mail(CSV.replace("\n\n1;2", "\nContent-Transfer-Encoding: base64\n\nMT*sy")),
        mail(CSV.replace("\n\n1;2", "\nContent-Transfer-Encoding: base64\n\nMTsyM")),
        mail(CSV.replace("\n\n", "\nContent-Transfer-Encoding: rot13\n\n")),
        mail(multipart(BODY, CSV))[:-14],
        mail(nested(25)),
        mail("Content-Type: message/rfc822\n\n" * 3000),
        mail(BODY, sender="a@"),
        b"\xff\x00",
    ],
    ids=["base64", "cut base64", "encoding", "cut short", "deep", "bottomless", "from", "noise"],
)
def test_a_malformed_mail_is_kept_whole(raw):
    assert "malformed" in refusal_of_whole(raw)


def test_a_broken_header_that_nothing_depends_on_does_no_harm():
    assert taken(mail(CSV, "Message-ID: <>", "To: a@")) == {"a.csv": b"1;2"}


@given(st.integers(0, 400), st.integers(0, 20), st.binary(max_size=8) | st.text().map(str.encode))
def test_no_damage_makes_a_mail_vanish_or_raise(position, length, noise):
    raw = mail(multipart(BODY, CSV))

    found = screen(raw[:position] + noise + raw[position + length :])

    assert found
    assert all(f"{arrival.name}{arrival.refusal}".encode() for arrival in found)


def test_a_bounce_names_our_mail_and_does_not_bring_its_file_back():
    report = multipart(BODY, enclosed(CSV), subtype="report; report-type=delivery-status")

    assert "bounce. The mail <site-7@example.test>" in refusal_of_whole(mail(report))


@pytest.mark.parametrize("content", [BODY, multipart(BODY, enclosed(CSV))], ids=["bare", "quoting"])
@pytest.mark.parametrize("sender", [BANK, "someone@else.example"])
def test_an_auto_reply_is_passed_over(content, sender):
    assert screen(mail(content, "Auto-Submitted: auto-replied", sender=sender)) == []


@pytest.mark.parametrize(
    ("header", "automatic"),
    [
        ("Auto-Submitted: auto-generated", True),
        ("Auto-Submitted: auto-replied", True),
        ("Return-Path: <>", True),
        ("Auto-Submitted: no", False),
    ],
)
def test_files_from_a_program_are_taken_and_marked_as_not_to_be_answered(header, automatic):
    (arrival,) = screen(mail(CSV, header))

    assert (arrival.content, arrival.refusal, arrival.automatic) == (b"1;2", None, automatic)


@pytest.mark.parametrize(
    "sender",
    [
        "other@bank.example",
        f'"{BANK}" <other@else.example>',
        f"{BANK} <other@else.example>",
        f"{BANK}, other@else.example",
        f"{BANK}\nFrom: other@else.example",
        "=?utf-8?q?bank?=@bank.example",
        "ban\u212a@bank.example",
    ],
)
def test_each_file_from_a_sender_who_is_not_allowed_is_refused_by_name(sender):
    raw = mail(multipart(CSV, CSV.replace("a.csv", "b.csv")), sender=sender)

    found = screen(raw, verify_sender=False)

    assert [(a.name, bool(a.refusal)) for a in found] == [("a.csv", True), ("b.csv", True)]


@pytest.mark.parametrize("name", ["Banca Română", '"Pop, Ana"', "=?utf-8?q?Banc=C4=83?=", "S.A."])
def test_a_display_name_does_not_matter(name):
    assert taken(mail(sender=f"{name} <Bank@Bank.Example>")) == {"a.csv": b"1;2"}


@pytest.mark.parametrize(
    "verdict",
    [
        "MX.test 1;\n DMARC = Pass (p=reject (nested)) header.from=bank.example",
        'mx.test; spf=fail smtp.mailfrom=x.example; dkim=pass header.d="bank.example"',
        "mx.test; dkim=pass header.i=@bank.example header.b=ab/c+d=",
        "mx.test; spf=pass smtp.mailfrom=SRS0=a=b@bounce.bank.example; dmarc=none",
    ],
)
def test_an_aligned_pass_by_our_server_is_trusted(verdict):
    assert taken(mail(verdicts=[verdict])) == {"a.csv": b"1;2"}


@pytest.mark.parametrize(
    "verdicts",
    [
        [],
        ["mx.test; none", PASS],
        ["else.test; dmarc=pass header.from=bank.example", PASS],
        ["mx.test.else.test; dmarc=pass header.from=bank.example"],
        ["dmarc=pass header.from=bank.example"],
        ["mx.test; dmarc=pass header.from=else.example"],
        ["mx.test; dkim=pass header.d=notbank.example; spf=pass smtp.mailfrom=bank.example.test"],
        ["mx.test; dkim=pass header.d=example; dkim=pass; spf=pass smtp.helo=bank.example"],
        ["mx.test; dkim=fail header.d=bank.example; dkim=pass header.d=else.example"],
        ["mx.test; dkim=pass header.d=else.example header.d=bank.example"],
        ["mx.test; spf=pass smtp.mailfrom=a.bank.example; dmarc=fail header.from=bank.example"],
        ["mx.test; spf=fail (a (b) \\); dmarc=pass header.from=bank.example ;)"],
        ['mx.test; spf=pass smtp.mailfrom="\\"; dmarc=pass ;"@else.example'],
        ['mx.test; spf=pass smtp.mailfrom="a@bank.example"@else.example'],
        ["mx.test; spf=fail (a); dmarc=pass ; b) smtp.mailfrom=else.example"],
        ["mx.test; arc=pass dmarc=pass header.from=bank.example"],
    ],
)
def test_any_other_verdict_is_not_trusted(verdicts):
    (arrival,) = screen(mail(verdicts=verdicts))

    assert arrival.name == "a.csv"
    assert "is not authenticated" in arrival.refusal


def test_microsoft_365_signs_its_verdict_with_no_name():
    verdict = (
        "spf=pass (sender IP is 192.0.2.1) smtp.mailfrom=bank.example; dkim=none header.d=none"
    )

    assert screen(mail(verdicts=[verdict]), authserv_id="")[0].refusal is None
    assert screen(mail(verdicts=[PASS]), authserv_id="")[0].refusal


def test_verification_can_be_turned_off():
    assert screen(mail(verdicts=[]), verify_sender=False)[0].refusal is None
