"""Settings for fresh places on the test servers, and a partner's view of those places.

`server` is the value of the fixture `sftp_server` or `mail_server`. Each settings function returns
a table for config.toml. A source also needs `accepts`, which can be given as a keyword.
"""

import email
import email.policy
import imaplib
import smtplib
import socket
import ssl
import tempfile
import uuid
from contextlib import contextmanager
from email.message import EmailMessage
from pathlib import Path


def sftp_folder(server, **more):
    """A new, empty folder. Its `path` is also its path on this machine."""
    folder = Path(tempfile.mkdtemp(dir=server["RIG_SFTP_DIR"]))
    folder.chmod(0o777)
    return {
        "type": "sftp",
        "host": server["RIG_HOST"],
        "port": int(server["RIG_SFTP_PORT"]),
        "user": server["RIG_SFTP_USER"],
        "key_file": server["RIG_SFTP_KEY"],
        "known_hosts": server["RIG_SFTP_KNOWN_HOSTS"],
        "path": str(folder),
    } | more


def imap_inbox(server, **more):
    """The gateway's INBOX, emptied. The partner is its one sender."""
    empty_mailbox(server, server["RIG_MAIL_USER"])
    return _imap(server) | more


def imap_mailbox(server, **more):
    """A new, empty mail folder of the gateway's, to fill with `put_mail`."""
    mailbox = f"box-{uuid.uuid4().hex}"
    with logged_in(server) as imap:
        imap.create(mailbox)
    return _imap(server) | {"mailbox": mailbox} | more


def smtp(server, **more):
    """Sends as the gateway. Only RIG_MAIL_USER and RIG_MAIL_PARTNER can receive."""
    return (
        _mail_login(server)
        | {"type": "smtp", "port": int(server["RIG_SMTP_PORT"]), "tls": "starttls"}
        | {"sender": server["RIG_MAIL_USER"]}
        | more
    )


def compose(server, files, *, sender=None, authenticated=True, headers=None):
    """A mail to the gateway, by default from the partner, with `files` as {name: bytes}.

    The test server checks no sender, so `authenticated` adds the header that a real one would.
    """
    sender = sender or server["RIG_MAIL_PARTNER"]
    mail = EmailMessage(email.policy.SMTP)
    if authenticated:
        verdict = f"dmarc=pass header.from={sender.rpartition('@')[2].rstrip('>')}"
        mail["Authentication-Results"] = f"{server['RIG_HOST']}; {verdict}"
    usual = {"From": sender, "To": server["RIG_MAIL_USER"], "Subject": "Files"}
    for name, value in (usual | (headers or {})).items():
        mail[name] = value
    mail.set_content("Good morning.")
    for name, content in files.items():
        mail.add_attachment(content, "application", "octet-stream", filename=name)
    return mail


def send_mail(server, files, **how):
    """Sends what `compose` builds. It is in the gateway's INBOX when this returns."""
    partner = server["RIG_MAIL_PARTNER"]
    with smtplib.SMTP(server["RIG_HOST"], int(server["RIG_SMTP_PORT"]), "localhost", 30) as client:
        client.starttls(context=ssl.create_default_context(cafile=server["RIG_CA_FILE"]))
        client.login(partner, server["RIG_MAIL_PASSWORD"])
        client.send_message(compose(server, files, **how), partner, [server["RIG_MAIL_USER"]])


def put_mail(server, mailbox, *mails):
    """Stores mails, composed or raw, straight into one of the gateway's mail folders."""
    with logged_in(server) as imap:
        for mail in mails:
            status, answer = imap.append(mailbox, None, None, bytes(mail))
            assert status == "OK", answer


def read_mailbox(server, user=None, mailbox="INBOX"):
    """The mails of `user`, by default the partner, oldest first."""
    with logged_in(server, user or server["RIG_MAIL_PARTNER"]) as imap:
        imap.select(mailbox, readonly=True)
        numbers = imap.search(None, "ALL")[1][0].split()
        raws = [imap.fetch(number, "(BODY.PEEK[])")[1][0][1] for number in numbers]
    return [email.message_from_bytes(raw, policy=email.policy.default) for raw in raws]


def empty_mailbox(server, user=None, mailbox="INBOX"):
    """Deletes the mails of `user`, by default the partner."""
    with logged_in(server, user or server["RIG_MAIL_PARTNER"]) as imap:
        if int(imap.select(mailbox)[1][0]):
            imap.store("1:*", "+FLAGS", r"\Deleted")
            imap.expunge()


def attachments(mail):
    return {part.get_filename(): part.get_payload(decode=True) for part in mail.iter_attachments()}


@contextmanager
def logged_in(server, user=None):
    """An imaplib connection as `user`, by default the gateway."""
    with imaplib.IMAP4(server["RIG_HOST"], int(server["RIG_IMAP_PORT"]), timeout=30) as imap:
        imap.sock.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        imap.login(user or server["RIG_MAIL_USER"], server["RIG_MAIL_PASSWORD"])
        yield imap


def _imap(server):
    return _mail_login(server) | {
        "type": "imap",
        "port": int(server["RIG_IMAPS_PORT"]),
        "tls": "implicit",
        "senders": [server["RIG_MAIL_PARTNER"]],
    }


def _mail_login(server):
    password_file = Path(server["RIG_CA_FILE"]).with_name("password")
    if not password_file.exists():
        password_file.write_text(server["RIG_MAIL_PASSWORD"] + "\n")
    return {
        "host": server["RIG_HOST"],
        "user": server["RIG_MAIL_USER"],
        "password": f"file:{password_file}",
        "ca_file": server["RIG_CA_FILE"],
    }
