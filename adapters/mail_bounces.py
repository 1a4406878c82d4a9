"""Reads which mail came back, and why: from a delivery report (RFC 3464) or from free text."""

import re
from contextlib import suppress
from email import message_from_bytes

from adapters.addresses import is_address
from adapters.port import Bounce

_SEARCHED_BYTES = 1 << 18
_MOST = 10
_QUOTED_ID = re.compile(rb"(?im)^[> \t]*(?:(?:X-)?Original-)?Message-ID:\s*(<[!-~]{1,250}>)")
_ANSWERED_ID = re.compile(rb"(?im)^(?:In-Reply-To|References):\s*(<[!-~]{1,250}>)")
_ACTION = re.compile(rb"(?im)^Action:[ \t]*(\w+)")
_STATUS = re.compile(rb"(?im)^Status:[ \t]*([245]\.[0-9]{1,3}\.[0-9]{1,3})")
_RECIPIENT = re.compile(rb"(?im)^Final-Recipient:[ \t]*rfc822;\s*<?([!-;=?-~]{1,254})")
_NO_FAILURE = {b"delayed", b"delivered", b"relayed", b"expanded"}


def read_bounce(raw: bytes) -> Bounce:
    """Never raises. Passes on addresses and codes, and none of the report's prose."""
    head, *rest = re.split(rb"\r?\n\r?\n", raw[:_SEARCHED_BYTES], maxsplit=1)
    body = b"\n".join([*rest, *_encoded_texts(raw[:_SEARCHED_BYTES])])
    ids = dict.fromkeys([*_QUOTED_ID.findall(body), *_ANSWERED_ID.findall(head)])

    reports = [block for block in re.split(rb"\r?\n\r?\n", body) if _ACTION.search(block)]
    failures = [block for block in reports if _ACTION.findall(block)[0].lower() not in _NO_FAILURE]
    details = dict.fromkeys(filter(None, map(_detail, (failures or reports)[:_MOST])))
    return Bounce(
        message_ids=tuple(found.decode() for found in ids)[:_MOST],
        is_final=bool(failures) or not reports,
        detail=", ".join(details),
    )


def _encoded_texts(raw: bytes) -> list[bytes]:
    with suppress(Exception):
        texts = (
            part.get_payload(decode=True)
            for part in message_from_bytes(raw).walk()
            if part.get_content_maintype() == "text" and "content-transfer-encoding" in part
        )
        return [text for text in texts if isinstance(text, bytes)]
    return []


def _detail(report: bytes) -> str:
    recipients = filter(is_address, map(bytes.decode, _RECIPIENT.findall(report)))
    return " ".join([*recipients, *map(bytes.decode, _STATUS.findall(report))][:2])
