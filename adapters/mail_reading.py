"""Finds the sender and the files in a raw mail, however it was built. Never raises."""

import mimetypes
import re
from collections.abc import Iterator
from copy import copy
from dataclasses import dataclass
from email import errors, policy
from email.generator import BytesGenerator
from email.message import Message
from email.parser import BytesParser
from io import BytesIO

from adapters.addresses import is_address
from adapters.mail_bounces import read_bounce
from adapters.port import Bounce

_DEEPEST = 20
_MOST_FILES = 1000
_MOST_PARTS = 20_000
_LONGEST_HEADER = 1 << 20
_MAILS = ("message/rfc822", "message/global")
_ENCODINGS = ("", "7bit", "8bit", "binary", "base64", "quoted-printable")
_SIGNATURES = (
    "application/pgp-signature",
    "application/pkcs7-signature",
    "application/x-pkcs7-signature",
    "text/vcard",
    "text/x-vcard",
)
_BODIES = ("text/plain", "text/html")
_LOGO_NAME = re.compile(r"logo|signature|semnatura|^image\d+\.", re.IGNORECASE)
_UNQUOTED_NAME = re.compile(r'(?:^|;)\s*(?:file)?name\s*=\s*([^";\s][^";]*)', re.IGNORECASE)


@dataclass(frozen=True)
class Attachment:
    name: str
    content: bytes


@dataclass(frozen=True)
class Mail:
    sender: str | None
    """In lower case. None unless there is exactly one From address, and it is well formed."""
    authentication_results: list[str]
    automatic: bool
    auto_reply: bool
    bounce: Bounce | None
    attachments: list[Attachment]
    """In name order, with those of the mails that it forwards."""
    forwarded: list[bytes]
    """The mails that it encloses, less their attachments."""
    flaw: str | None


class _Malformed(Exception):
    pass


def read_mail(raw: bytes) -> Mail:
    # The legacy policy leaves headers as text. The modern one parses them, and some make it raise.
    parser = BytesParser(policy=policy.compat32)
    head = parser.parsebytes(raw[:_LONGEST_HEADER], headersonly=True)
    sender = _sender(head)
    submitted = _keyword(head, "auto-submitted")
    is_report = head.get_content_type() == "multipart/report"
    is_receipt = is_report and "disposition-notification" in _header(head, "content-type").lower()
    auto_reply = is_receipt or submitted == "auto-replied" or "x-autoreply" in head
    no_return_path = _header(head, "return-path").replace(" ", "") == "<>"
    from_a_server = (sender or "").startswith("mailer-daemon@") or (
        no_return_path and (sender or "").startswith("postmaster@")
    )
    is_bounce = (is_report and not is_receipt) or from_a_server

    attachments, forwarded, flaw = [], [], None
    try:
        if not (is_bounce or is_receipt):
            # Counted before parsing, which takes a kilobyte and its time for each part.
            if raw.count(b"\n--") > _MOST_PARTS:
                raise _Malformed(f"it has more than the limit of {_MOST_PARTS:,} parts")
            # What an auto-reply encloses is our own mail, whose files must not come back in.
            parts = list(_parts(parser.parsebytes(raw), 0, into_mails=not auto_reply))
            files = [part for part in parts if not part.is_multipart() and _is_file(part)]
            if len(files) > _MOST_FILES:
                raise _Malformed(f"it holds more than the limit of {_MOST_FILES:,} files")
            attachments = [_attachment(part, n) for n, part in enumerate(files, 1)]
            forwarded = [_without_files(part) for part in parts if part.is_multipart()]
    except _Malformed as error:
        flaw = str(error)
    except Exception as error:
        flaw = f"it cannot be parsed ({type(error).__name__})"
    return Mail(
        sender=sender,
        authentication_results=_headers(head, "authentication-results"),
        automatic=is_bounce or auto_reply or no_return_path or submitted not in ("", "no"),
        auto_reply=auto_reply,
        bounce=read_bounce(raw) if is_bounce else None,
        attachments=sorted(attachments, key=lambda attachment: attachment.name),
        forwarded=forwarded,
        flaw=flaw,
    )


def _headers(part: Message, name: str) -> list[str]:
    return [
        re.sub(r"[\r\n]", "", _text(value)).strip()
        for key, value in part.raw_items()
        if key.lower() == name
    ]


def _header(part: Message, name: str) -> str:
    return "".join(_headers(part, name)[:1])


def _keyword(part: Message, name: str) -> str:
    return re.split(r"[\s;(]", _header(part, name).lower())[0]


def _text(value: str) -> str:
    """Headers may hold raw UTF-8, or bytes of no known character set."""
    return value.encode("utf-8", "surrogateescape").decode("utf-8", "replace")


def _sender(head: Message) -> str | None:
    try:
        (value,) = _headers(head, "from")
        header = policy.default.header_factory("from", value)
        (address,) = header.addresses
    except Exception:
        return None
    sound = not any(isinstance(defect, errors.InvalidHeaderDefect) for defect in header.defects)
    return address.addr_spec.lower() if sound and is_address(address.addr_spec) else None


def _parts(part: Message, depth: int, *, into_mails: bool) -> Iterator[Message]:
    if depth > _DEEPEST:
        raise _Malformed(f"its parts are nested more than {_DEEPEST} deep")
    _insist_on_no_defects(part)
    is_mail = part.is_multipart() and part.get_content_type() in _MAILS
    if not part.is_multipart() or (is_mail and into_mails):
        yield part
    if (is_mail and into_mails) or (
        part.is_multipart() and part.get_content_maintype() == "multipart"
    ):
        for child in part.get_payload():
            assert isinstance(child, Message)
            yield from _parts(child, depth + 1, into_mails=into_mails)


def _without_files(enclosure: Message) -> bytes:
    """An enclosed mail with nothing left but its headers and its body."""
    mail = enclosure.get_payload(0)
    assert isinstance(mail, Message)
    written = BytesIO()
    BytesGenerator(written, mangle_from_=False, maxheaderlen=0).flatten(_text_only(mail))
    return written.getvalue()


def _text_only(part: Message) -> Message:
    kept = copy(part)
    if part.is_multipart() and part.get_content_maintype() == "multipart":
        children = (child for child in part.get_payload() if isinstance(child, Message))
        kept.set_payload([_text_only(child) for child in children])
    elif part.is_multipart() or _is_file(part):
        kept.set_payload("")
    return kept


def _insist_on_no_defects(part: Message) -> None:
    if part.defects:
        raise _Malformed(f"it is damaged or cut short ({type(part.defects[0]).__name__})")


def _is_file(part: Message) -> bool:
    media_type, name = part.get_content_type(), _name(part)
    attached = _keyword(part, "content-disposition") == "attachment"
    if media_type in _SIGNATURES:
        return False
    if media_type.startswith("image/"):
        return attached and "content-id" not in part and not _LOGO_NAME.search(name)
    return attached or bool(name) or media_type not in _BODIES


def _attachment(part: Message, number: int) -> Attachment:
    encoding = _keyword(part, "content-transfer-encoding")
    if encoding not in _ENCODINGS:
        raise _Malformed(f"it uses the unknown transfer encoding {encoding!r}")
    if encoding:
        # With so much as a space after its name, the library would not decode at all.
        part.replace_header("content-transfer-encoding", encoding)
    content = part.get_payload(decode=True)
    assert isinstance(content, bytes)
    _insist_on_no_defects(part)  # Bad base64 shows only once it has been decoded.
    extension = mimetypes.guess_extension(part.get_content_type()) or ".bin"
    return Attachment(_name(part) or f"attachment-{number}{extension}", content)


def _name(part: Message) -> str:
    for header, parameter in (("content-disposition", "filename"), ("content-type", "name")):
        value = _header(part, header)
        # The parser would cut an unquoted name at its first space, and lose an encoded one.
        if unquoted := _UNQUOTED_NAME.search(re.sub(r'"[^"]*"', '""', value)):
            value = f'x/y; {parameter}="{unquoted[1].strip()}"'
        try:
            name = _text(policy.default.header_factory(header, value).params.get(parameter, ""))
        except Exception:
            continue
        if name := "".join(letter if letter.isprintable() else "_" for letter in name).strip():
            return name
    return ""
