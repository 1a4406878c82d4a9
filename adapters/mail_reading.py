"""Finds the sender and the files in a raw mail, however it was built. Never raises."""

import mimetypes
import re
from collections.abc import Iterator
from dataclasses import dataclass
from email import errors, policy
from email.message import Message
from email.parser import BytesParser

from adapters.addresses import is_address

_DEEPEST = 20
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
_MESSAGE_ID = re.compile(rb"^Message-ID:\s*(<[!-~]{1,250}>)", re.IGNORECASE | re.MULTILINE)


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
    bounce: str | None
    """For a bounce, a sentence that names the mail that came back."""
    attachments: list[Attachment]
    """In name order."""
    flaw: str | None


class _Malformed(Exception):
    pass


def read_mail(raw: bytes) -> Mail:
    # The legacy policy leaves headers as text. The modern one parses them, and some make it raise.
    parser = BytesParser(policy=policy.compat32)
    head = parser.parsebytes(raw, headersonly=True)
    sender = _sender(head)
    submitted = _keyword(head, "auto-submitted")
    is_report = head.get_content_type() == "multipart/report"
    is_receipt = is_report and "disposition-notification" in _header(head, "content-type").lower()
    is_bounce = (is_report and not is_receipt) or (sender or "").startswith("mailer-daemon@")
    auto_reply = is_receipt or submitted == "auto-replied" or "x-autoreply" in head
    no_return_path = _header(head, "return-path").replace(" ", "") == "<>"

    attachments, flaw = [], None
    try:
        if not (is_bounce or is_receipt):
            # What an auto-reply encloses is our own mail, whose files must not come back in.
            parts = _leaves(parser.parsebytes(raw), 0, into_mails=not auto_reply)
            attachments = [
                _attachment(part, n) for n, part in enumerate(filter(_is_file, parts), 1)
            ]
    except _Malformed as error:
        flaw = str(error)
    except Exception as error:
        flaw = f"it cannot be parsed ({type(error).__name__})"
    return Mail(
        sender=sender,
        authentication_results=_headers(head, "authentication-results"),
        automatic=is_bounce or auto_reply or no_return_path or submitted not in ("", "no"),
        auto_reply=auto_reply,
        bounce=_bounce(raw) if is_bounce else None,
        attachments=sorted(attachments, key=lambda attachment: attachment.name),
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


def _bounce(raw: bytes) -> str:
    body = re.split(rb"\r?\n\r?\n", raw, maxsplit=1)[-1]
    returned = f"The mail {found[1].decode()}" if (found := _MESSAGE_ID.search(body)) else "A mail"
    return f"This is a bounce. {returned} may not have reached its recipient."


def _leaves(part: Message, depth: int, *, into_mails: bool) -> Iterator[Message]:
    if depth > _DEEPEST:
        raise _Malformed(f"its parts are nested more than {_DEEPEST} deep")
    _insist_on_no_defects(part)
    if not part.is_multipart():
        yield part
    elif part.get_content_maintype() == "multipart" or (
        into_mails and part.get_content_type() in ("message/rfc822", "message/global")
    ):
        for child in part.get_payload():
            assert isinstance(child, Message)
            yield from _leaves(child, depth + 1, into_mails=into_mails)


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
