"""Packs files as archivers, Outlook and mail programs do."""

import struct
from email.message import EmailMessage
from email.policy import SMTP
from io import BytesIO
from zipfile import ZIP_DEFLATED, ZipFile


def zipped(files, method=ZIP_DEFLATED):
    data = BytesIO()
    with ZipFile(data, "w", method, compresslevel=1) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return data.getvalue()


def winmail(files):
    """Each file has a short title, and its real name among other properties."""

    def attribute(level, tag, value):
        return struct.pack(f"<BII{len(value)}sH", level, tag, len(value), value, sum(value) % 65536)

    def counted(value):
        return struct.pack("<I", len(value)) + value + bytes(-len(value) % 4)

    def attachment(name, content):
        named = struct.pack("<HH16sI", 0x03, 0x8000, bytes(16), 1) + counted(b"n\0\0\0") + bytes(4)
        long_name = struct.pack("<HHI", 0x1F, 0x3707, 1) + counted(f"{name}\0".encode("utf-16-le"))
        return (
            attribute(2, 0x00069002, bytes(14))
            + attribute(2, 0x00018010, b"SHORT~1.DAT\0")
            + attribute(2, 0x0006800F, content)
            + attribute(2, 0x00069005, struct.pack("<I", 2) + named + long_name)
        )

    version = attribute(1, 0x00089006, b"\0\0\1\0")
    code_page = attribute(1, 0x00069007, struct.pack("<II", 1250, 0))
    attachments = b"".join(attachment(*file) for file in files.items())
    return b"\x78\x9f\x3e\x22\1\0" + version + code_page + attachments


def mail(files, body="Good morning.", *, enclosing=None, sender="someone@else.example"):
    message = EmailMessage(SMTP)
    message["From"], message["To"], message["Subject"] = sender, "desk@example.test", "Files"
    message.set_content(body)
    for name, content in files.items():
        message.add_attachment(content, "application", "octet-stream", filename=name)
    if enclosing:
        message.add_attachment(enclosing)
    return message


def forwarded(files):
    return bytes(mail({}, "See the mail attached.", enclosing=mail(files)))
