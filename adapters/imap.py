"""Reads a mailbox without changing it. Our place in it is the bookmark, which the gateway keeps."""

import json
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import asdict, dataclass, replace
from typing import Any

from imapclient import IMAPClient
from imapclient.exceptions import CapabilityError, IMAPClientAbortError, IMAPClientError

from adapters.limits import in_batches
from adapters.mail_screening import Screen
from adapters.oauth2 import with_token, xoauth2
from adapters.passwords import read_password
from adapters.port import Arrival, Batch, Receipt, Refused, Unreachable
from adapters.settings import ImapSourceSettings
from adapters.tls import connection_failure, verifying_context

_BATCH_MAILS = 200
_LOGOUT_SECONDS = 1


@dataclass(frozen=True)
class _Bookmark:
    mailbox: str
    uidvalidity: int
    last_uid: int = 0
    replay_until: int = 0
    """The highest UID when we lost our place. It is kept, so that a crash cannot end the replay."""

    def __str__(self) -> str:
        return json.dumps(asdict(self))


class ImapSource:
    def __init__(
        self, settings: ImapSourceSettings, watchers: Sequence[ImapSourceSettings], max_bytes: int
    ) -> None:
        self._settings = settings
        self._screen = Screen(settings, watchers, max_bytes)
        self._client: IMAPClient | None = None

    def connect(self) -> None:
        settings = self._settings
        if settings.oauth2:
            with_token(settings.oauth2, self._open)
        else:
            self._open(read_password(settings.password or ""))

    def _open(self, secret: str) -> None:
        self.close()
        settings = self._settings
        context = verifying_context(settings)
        with self._guarded():
            self._client = IMAPClient(
                settings.host,
                settings.port,
                ssl=settings.tls == "implicit",
                ssl_context=context,
                timeout=settings.timeout_seconds,
            )
            if settings.tls == "starttls":
                try:
                    self._client.starttls(context)
                except CapabilityError:
                    raise Refused(f"{settings.host} offers no STARTTLS.") from None
            self._log_in(secret)
        self._examine()

    def collect(self, bookmark: str | None, *, patient: bool) -> Iterator[Batch]:
        place = self._resume(bookmark)
        # `n:*` matches the last mail even when that lies below n.
        uids = [uid for uid in self._search(f"{place.last_uid + 1}:*") if uid > place.last_uid]
        if not uids and str(place) != bookmark:
            yield Batch([], str(place))
        for sizes in self._batches(uids):
            mails = self._download(sizes)
            arrivals: list[Arrival] = []
            for uid, size in sizes.items():
                if uid in mails:
                    arrivals += self._arrivals(place, uid, mails.pop(uid), size)
                elif uid in self._search(str(uid)):
                    # It was not deleted meanwhile, so going past it would lose it.
                    obstacle = f"The server withholds the mail with UID {uid}; later mail waits."
                    yield Batch(arrivals, str(place), [obstacle])
                    return
                place = replace(place, last_uid=uid)
            yield Batch(arrivals, str(place))

    def acknowledge(self, receipts: Sequence[Receipt]) -> dict[str, str]:
        return {}

    def close(self) -> None:
        if self._client:
            with suppress(Exception):
                self._client.socket().settimeout(_LOGOUT_SECONDS)
                self._client.logout()
        self._hang_up()

    def _hang_up(self) -> None:
        if self._client:
            with suppress(Exception):
                self._client.shutdown()
        self._client = None

    @property
    def _server(self) -> IMAPClient:
        if not self._client:
            raise Unreachable(f"There is no connection to {self._settings.host}.")
        return self._client

    @contextmanager
    def _guarded(self) -> Iterator[None]:
        try:
            yield
        except Exception as error:
            self._hang_up()
            if isinstance(error, Unreachable):
                raise
            raise connection_failure(self._settings, error) from error

    def _log_in(self, secret: str) -> None:
        host, user, by_token = self._settings.host, self._settings.user, self._settings.oauth2
        # The server's words are not passed on: they could quote the secret.
        try:
            if by_token:
                self._server.sasl_login("XOAUTH2", xoauth2(user, secret))
            elif secret.isascii():
                self._server.login(user, secret)
            else:
                self._server.plain_login(user, secret)
        except IMAPClientError as error:
            cut_off = any(isinstance(e, IMAPClientAbortError) for e in (error, error.__context__))
            if cut_off or "[UNAVAILABLE]" in str(error):
                raise Unreachable(f"{host} could not complete the login of {user}.") from None
            what = "OAuth2 token" if by_token else "password"
            raise Refused(f"{host} refused the user {user} or the {what}.") from None

    def _examine(self) -> int:
        """Open the mailbox afresh, since it may have been recreated. Returns its UIDVALIDITY."""
        mailbox = self._settings.mailbox
        with self._guarded():
            try:
                return int(self._server.select_folder(mailbox, readonly=True)[b"UIDVALIDITY"])
            except IMAPClientAbortError:
                raise
            except IMAPClientError as error:
                raise Unreachable(f"The mailbox {mailbox} cannot be opened: {error}") from error

    def _resume(self, bookmark: str | None) -> _Bookmark:
        start = _Bookmark(self._settings.mailbox_identity, self._examine())
        if bookmark is None:
            return start
        with suppress(ValueError, TypeError):
            place = _Bookmark(**json.loads(bookmark))
            if (place.mailbox, place.uidvalidity) == (start.mailbox, start.uidvalidity):
                return place
        return replace(start, replay_until=max(self._search("1:*"), default=0))

    def _search(self, uids: str) -> list[int]:
        with self._guarded():
            return sorted(self._server.search(["UID", uids]))

    def _fetch(self, uids: Sequence[int], item: str) -> dict[int, Any]:
        """Leaves out a mail that is missing from the reply, or comes with its flags only."""
        with self._guarded():
            replies = self._server.fetch(uids, [item])
        name = item.replace(".PEEK", "").encode()
        return {uid: reply[name] for uid, reply in replies.items() if reply.get(name) is not None}

    def _batches(self, uids: Sequence[int]) -> Iterator[dict[int, int]]:
        """The size of each mail, which some servers only estimate."""
        for start in range(0, len(uids), _BATCH_MAILS):
            some = uids[start : start + _BATCH_MAILS]
            sizes = dict.fromkeys(some, 0) | self._fetch(some, "RFC822.SIZE")
            for batch in in_batches(sizes, _BATCH_MAILS):
                yield {uid: sizes[uid] for uid in batch}

    def _download(self, sizes: dict[int, int]) -> dict[int, bytes]:
        whole = [uid for uid, size in sizes.items() if size <= self._screen.largest_mail]
        oversized = [uid for uid in sizes if uid not in whole]
        return self._fetch(whole, "BODY.PEEK[]") | self._fetch(oversized, "BODY.PEEK[HEADER]")

    def _arrivals(self, place: _Bookmark, uid: int, raw: bytes, size: int) -> list[Arrival]:
        key, name = f"{place.mailbox}/{place.uidvalidity}/{uid}", f"mail-{uid}.eml"
        if size > self._screen.largest_mail:
            arrivals = self._screen.oversized(key, name, raw, size)
        else:
            arrivals = self._screen.arrivals(key, name, raw)
        return [replace(arrival, replayed=uid <= place.replay_until) for arrival in arrivals]
