"""Finds what the sender of a raw mail wrote: its body, without attachments and quoted text."""

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from email import errors, message_from_bytes
from email.message import Message

from gateway.formats.problems import Problem, Rejected
from gateway.formats.reading import MAIL, binary_format
from gateway.formats.tables import mail_html
from gateway.formats.tables.encoding import decode
from gateway.formats.tables.mail_lines import Line

_MAX_LINES = 20_000
_LOST_CONTENT = (
    errors.CloseBoundaryNotFoundDefect,
    errors.InvalidBase64CharactersDefect,
    errors.InvalidBase64LengthDefect,
    errors.InvalidBase64PaddingDefect,
)
_SPACES = str.maketrans("\u00a0\u2007\u2009\u202f", "    ", "\u200b\ufeff")
_DIVIDER = re.compile(
    r"-{2,} ?(original message|forwarded message|mesaj(ul)? (original|ini.ial|redirec.ionat))"
    r"|begin forwarded message:",
    re.IGNORECASE,
)
_FROM = re.compile(r"\*?(from|de la) ?:", re.IGNORECASE)
_AFTER_FROM = re.compile(r"\*?(sent|date|to|subject|trimis|dat.|c.tre|subiect) ?:", re.IGNORECASE)
_ATTRIBUTION_START = re.compile(r"(on|[îi]n|pe|la) ", re.IGNORECASE)
_ATTRIBUTION_END = ("wrote:", "a scris:")


@dataclass(frozen=True)
class MailBody:
    """Lines that are good enough to find a header in, even if `problems` forbid using them."""

    lines: Sequence[Line]
    problems: Sequence[Problem] = ()


def bodies(data: bytes) -> Sequence[MailBody]:
    """The HTML form, which is what people see, and then the plain one. Empty unless it is mail."""
    if binary_format(data) != MAIL:
        return ()
    try:
        message = message_from_bytes(data)
        return [_body(list(_parts(message, form))) for form in ("text/html", "text/plain")]
    except (errors.MessageError, ValueError, LookupError, TypeError, RecursionError):
        raise Rejected(Problem("it is a mail too malformed to be read; send it again")) from None


def _parts(part: Message, form: str) -> Iterator[Message]:
    """The parts that a mail program shows as the body, with the multiparts that hold them."""
    if part.get_content_disposition() == "attachment" or part.get_filename():
        return
    if part.get_content_type() in ("text/html", "text/plain"):
        yield part
    elif part.get_content_maintype() == "multipart":
        yield part
        children = [child for child in part.get_payload() if isinstance(child, Message)]
        if part.get_content_subtype() == "alternative":
            wanted = (c for c in children if any(p.get_content_type() == form for p in c.walk()))
            children = list(wanted)[-1:] or children[-1:]
        for child in children:
            yield from _parts(child, form)


def _body(parts: Sequence[Message]) -> MailBody:
    lines = list(_unquoted([line for part in parts for line in _lines(part)]))
    if len(lines) > _MAX_LINES:
        raise Rejected(Problem(f"its body has over {_MAX_LINES:,} lines; attach the table instead"))
    if any(isinstance(defect, _LOST_CONTENT) for part in parts for defect in part.defects):
        return MailBody(lines, [Problem("the mail is cut off or damaged; send it again")])
    return MailBody(lines)


def _lines(part: Message) -> list[Line]:
    if part.get_content_type() == "text/html":
        return mail_html.lines(_text(part))
    if part.get_content_type() != "text/plain":
        return []
    text = re.sub(r"\r\n?", "\n", _text(part))
    if str(part.get_param("format")).lower() == "flowed":
        text = _unflowed(text, joint="" if str(part.get_param("delsp")).lower() == "yes" else " ")
    return [Line(line) for line in text.translate(_SPACES).split("\n")]


def _text(part: Message) -> str:
    """A charset that is missing or wrong gives way to the one that the bytes suggest."""
    content = part.get_payload(decode=True)
    if not isinstance(content, bytes):
        return ""
    with suppress(LookupError, ValueError):
        return content.decode(part.get_content_charset("ascii"))
    return decode(content).text


def _unflowed(text: str, joint: str) -> str:
    """Joins the lines that the mail program broke (RFC 3676)."""
    lines: list[list[str]] = []
    flows = False
    for line in text.split("\n"):
        quoted = line.startswith(">")
        if quoted or not flows:
            lines.append([])
        flows = line.endswith(" ") and line != "-- " and not quoted
        lines[-1].append(line.removeprefix(" ").removesuffix(" "))
    return "\n".join(map(joint.join, lines))


def _unquoted(lines: Sequence[Line]) -> Iterator[Line]:
    filled = [at for at, line in enumerate(lines) if line.text.strip()]
    texts = [lines[at].text.strip() for at in filled]
    starts = (at for n, at in enumerate(filled) if _opens_older_mail(texts[n : n + 4]))
    for line in lines[: next(starts, len(lines))]:
        yield Line("") if line.text.lstrip().startswith(">") else line


def _opens_older_mail(texts: Sequence[str]) -> bool:
    """Whether all from the first of these lines on is quoted, though no mark says so."""
    first, *rest = texts
    if _FROM.match(first):
        return any(map(_AFTER_FROM.match, rest))
    if _ATTRIBUTION_START.match(first):
        for count in (1, 2):
            if " ".join(texts[:count]).endswith(_ATTRIBUTION_END):
                # Where the quotation is marked, an answer may stand below it.
                return not "".join(texts[count:]).startswith(">")
    return _DIVIDER.match(first) is not None
