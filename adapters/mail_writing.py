"""Builds the mail for a parcel: the same bytes on every attempt, for SMTP and .eml alike."""

import hashlib
import posixpath
import re
from collections.abc import Sequence
from dataclasses import dataclass
from email.message import EmailMessage
from email.policy import SMTP

from adapters.addresses import is_address
from adapters.port import Outcome, Parcel, Result

_POLICY = SMTP.clone(cte_type="7bit")
_MESSAGE_ID = re.compile(r"<[\w.+=$%-]+@[\w.-]+>", re.ASCII)
_MEDIA_TYPES = {
    ".csv": ("text", "csv"),
    ".html": ("text", "html"),
    ".pdf": ("application", "pdf"),
    ".txt": ("text", "plain"),
    ".xlsx": ("application", "vnd.openxmlformats-officedocument.spreadsheetml.sheet"),
    ".xml": ("application", "xml"),
}


@dataclass(frozen=True)
class Stationery:
    """What a destination's settings put on each of its mails."""

    sender: str
    own_recipients: Sequence[str]

    def recipients(self, parcel: Parcel) -> list[str]:
        addresses = self.own_recipients or parcel.letter.recipients
        return list({address.lower(): address for address in addresses}.values())

    def objection(self, parcel: Parcel) -> Outcome | None:
        """Why no mail can be built for this parcel."""
        recipients = self.recipients(parcel)
        if not recipients:
            return Outcome(Result.FAILED, "The mail has no recipient.")
        for address in recipients:
            if not is_address(address):
                return Outcome(Result.FAILED, f"{address!r} is not a usable mail address.")
        if not _MESSAGE_ID.fullmatch(parcel.letter.message_id):
            return Outcome(Result.FAILED, f"{parcel.letter.message_id!r} is not a Message-ID.")
        return None

    def write(self, parcel: Parcel) -> bytes:
        """The mail for a parcel to which there is no objection."""
        letter = parcel.letter
        mail = EmailMessage(_POLICY)
        mail["From"] = self.sender
        mail["To"] = ", ".join(self.recipients(parcel))
        mail["Subject"] = _one_line(letter.subject)
        mail["Date"] = letter.date
        mail["Message-ID"] = letter.message_id
        mail["Auto-Submitted"] = "auto-generated"
        mail.set_content(_encodable(letter.body), cte="quoted-printable")
        # "=_" occurs in neither base64 nor quoted-printable, so no content can end a part.
        token = hashlib.sha256(letter.message_id.encode()).hexdigest()[:32]
        if letter.html is not None:
            mail.add_alternative(_encodable(letter.html), "html", cte="quoted-printable")
            mail.set_boundary(f"=_text_{token}")
        own = [(parcel.name, parcel.content)] if letter.attach else []
        if files := [*own, *letter.enclosures]:
            for name, content in files:
                mail.add_attachment(content, *_media_type(name), filename=_one_line(name))
            mail.set_boundary(f"=_{token}")
        return mail.as_bytes()


def _media_type(name: str) -> tuple[str, str]:
    # Not `mimetypes`: its answers differ between machines, and so would the mail's bytes.
    return _MEDIA_TYPES.get(posixpath.splitext(name)[1].lower(), ("application", "octet-stream"))


def _encodable(text: str) -> str:
    return text.encode("utf-8", "replace").decode()


def _one_line(text: str) -> str:
    # The email package decodes "=?...?=" in a value, and would write out a line break hidden there.
    printable = "".join(letter if letter.isprintable() else " " for letter in text)
    return " ".join(printable.split()).replace("=?", "= ?")
