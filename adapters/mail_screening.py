"""Decides what one source makes of one mail: its files and itself, a refusal, or nothing."""

from collections.abc import Sequence
from dataclasses import replace

from adapters.limits import MIB, too_large
from adapters.mail_authentication import doubt_about
from adapters.mail_reading import Mail, read_mail
from adapters.port import Arrival, Bounce
from adapters.settings import ImapSourceSettings


class Screen:
    """`watchers` are all the sources on this mailbox, in the order of config.toml."""

    def __init__(
        self, settings: ImapSourceSettings, watchers: Sequence[ImapSourceSettings], max_bytes: int
    ) -> None:
        self._settings = settings
        self._max_bytes = max_bytes
        self._own_senders = {sender.lower() for sender in settings.senders}
        self._known_senders = {sender.lower() for other in watchers for sender in other.senders}
        self._reports_strangers = watchers[0] == settings
        self.largest_mail = max_bytes * 3 // 2 + MIB
        """Room for a file of the largest size, in base64."""

    def arrivals(self, key: str, name: str, raw: bytes) -> list[Arrival]:
        """`name` is what the mail as a whole is called."""
        mail = read_mail(raw)
        if not self._is_ours(mail):
            return []
        if mail.bounce:
            bounce = self._arrival(mail, key, name, raw, _came_back(mail.bounce))
            return [replace(bounce, bounce=mail.bounce)]
        if mail.flaw:
            return [self._arrival(mail, key, name, raw, f"The mail is malformed: {mail.flaw}.")]
        distrust = self._distrust(mail)
        if mail.forwarded and not distrust and len(raw) <= self._max_bytes:
            # Passed on whole, for the gateway to unpack: it is the evidence of who forwarded what.
            return [self._arrival(mail, key, name, raw, None)]
        files = [
            self._arrival(mail, f"{key}/{number}", file.name, file.content, distrust)
            for number, file in enumerate(mail.attachments, 1)
        ]
        if mail.auto_reply:
            return files
        whole = self._arrival(mail, key, name, raw, distrust)
        if not files:
            return [whole]
        # A table may stand in the body too. A refusal here would only cast doubt on the files.
        return files if whole.refusal else [*files, replace(whole, only_if_known=True)]

    def oversized(self, key: str, name: str, header: bytes, size: int) -> list[Arrival]:
        mail = read_mail(header)
        if not self._is_ours(mail):
            return []
        refusal = too_large(size, self._max_bytes)
        return [Arrival(key, name, size, None, mail.sender, refusal, automatic=mail.automatic)]

    def _is_ours(self, mail: Mail) -> bool:
        if mail.sender in self._known_senders:
            return mail.sender in self._own_senders
        return self._reports_strangers

    def _distrust(self, mail: Mail) -> str | None:
        settings = self._settings
        if mail.sender is None:
            return "The mail is malformed: it must have exactly one valid From address."
        if mail.sender not in self._own_senders:
            return f"The sender {mail.sender} is not allowed: it is not among `senders`."
        if not settings.verify_sender:
            return None
        ours = settings.host if settings.authserv_id is None else settings.authserv_id
        doubt = doubt_about(mail.sender, mail.authentication_results, ours)
        return doubt and f"The sender {mail.sender} is not authenticated: {doubt}."

    def _arrival(
        self, mail: Mail, key: str, name: str, content: bytes, refusal: str | None
    ) -> Arrival:
        size = len(content)
        if size > self._max_bytes:
            refusal = " ".join(filter(None, [refusal, too_large(size, self._max_bytes)]))
        kept = content if size <= self._max_bytes else None
        return Arrival(key, name, size, kept, mail.sender, refusal, automatic=mail.automatic)


def _came_back(bounce: Bounce) -> str:
    mail = f"The mail {bounce.message_ids[0]}" if bounce.message_ids else "A mail"
    if bounce.is_final:
        return f"This is a bounce. {mail} may not have reached its recipient."
    return f"This is a mail server's notice. {mail} is delayed or delivered, and has not failed."
