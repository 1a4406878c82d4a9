"""Sends each parcel as a mail, and knows at which moment a lost connection leaves doubt."""

import re
import smtplib
import socket
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace

from adapters.mail_writing import Stationery
from adapters.oauth2 import with_token, xoauth2
from adapters.passwords import read_password
from adapters.port import Outcome, Parcel, Refused, Result, Unreachable
from adapters.settings import SmtpDestinationSettings
from adapters.tls import connection_failure, verifying_context

_Reply = tuple[int, bytes]
_SEND_AT_ONCE = 1 << 16
_QUIT_SECONDS = 1


class SmtpDestination:
    batch_size = 1

    def __init__(self, settings: SmtpDestinationSettings) -> None:
        self._settings = settings
        self._stationery = Stationery(settings.sender, settings.recipients)
        self._client: smtplib.SMTP | None = None

    def connect(self) -> None:
        self.close()
        self._connected()

    def stage(self, parcels: Sequence[Parcel]) -> list[Outcome]:
        return [self._objection(parcel) or Outcome(Result.DONE) for parcel in parcels]

    def publish(self, parcels: Sequence[Parcel]) -> list[Outcome]:
        return [self._objection(parcel) or self._send(parcel) for parcel in parcels]

    def inquire(self, parcels: Sequence[Parcel]) -> list[Outcome]:
        detail = "Sending was interrupted. Look for {} in the mail server's log."
        return [Outcome(Result.UNCERTAIN, detail.format(p.letter.message_id)) for p in parcels]

    def discard(self, parcels: Sequence[Parcel]) -> None:
        pass

    def close(self) -> None:
        if self._client and self._client.sock:
            with suppress(OSError):
                self._client.sock.settimeout(_QUIT_SECONDS)
                self._client.quit()
        self._hang_up()

    def _hang_up(self) -> None:
        if self._client:
            with suppress(OSError):
                self._client.close()
        self._client = None

    def _connected(self) -> smtplib.SMTP:
        settings = self._settings
        try:
            if not self._client and settings.oauth2:
                with_token(settings.oauth2, self._open)
            elif not self._client:
                self._open(settings.password and read_password(settings.password))
        except Unreachable:
            self._hang_up()
            raise
        except (OSError, UnicodeError) as error:
            self._hang_up()
            raise connection_failure(self._settings, error) from error
        assert self._client
        return self._client

    def _open(self, secret: str | None) -> None:
        self._hang_up()
        settings = self._settings
        host, port, timeout = settings.host, settings.port, settings.timeout_seconds
        context = verifying_context(settings)
        if settings.tls == "implicit":
            self._client = smtplib.SMTP_SSL(host, port, timeout=timeout, context=context)
        else:
            self._client = smtplib.SMTP(host, port, timeout=timeout)
            try:
                self._client.starttls(context=context)
            except smtplib.SMTPNotSupportedError:
                raise Refused(f"{host} offers no STARTTLS, and mail never goes without.") from None
        assert self._client.sock
        self._client.sock.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        self._client.ehlo_or_helo_if_needed()
        if settings.user and secret:
            _log_in(self._client, host, settings.user, secret, by_token=bool(settings.oauth2))

    def _unsettled(self, parcel: Parcel) -> list[str]:
        settled = {address.lower() for address in parcel.settled_recipients}
        return [to for to in self._stationery.recipients(parcel) if to.lower() not in settled]

    def _objection(self, parcel: Parcel) -> Outcome | None:
        if objection := self._stationery.objection(parcel):
            return objection
        if not self._unsettled(parcel):
            detail = "No recipient is left: each has the mail already, or was refused for good."
            return Outcome(Result.FAILED, detail)
        return None

    def _send(self, parcel: Parcel) -> Outcome:
        mail = self._stationery.write(parcel)
        answers: dict[str, _Reply] = {}
        try:
            outcome = self._transaction(self._connected(), self._unsettled(parcel), mail, answers)
        except Unreachable as error:
            outcome = Outcome(Result.NOT_YET, str(error))
        except OSError as error:
            outcome = Outcome(Result.NOT_YET, str(connection_failure(self._settings, error)))
        if outcome.result is not Result.DONE:
            # The server may be in mid-mail. Hanging up is the one reset that it cannot misread.
            self._hang_up()
        return _for_each_recipient(outcome, answers)

    def _transaction(
        self, client: smtplib.SMTP, recipients: list[str], mail: bytes, answers: dict[str, _Reply]
    ) -> Outcome:
        """Fills in `answers` to RCPT as they come. Raises only while nothing can have gone out."""
        if (reply := client.docmd("MAIL", f"FROM:<{self._settings.sender}>"))[0] != 250:
            return _declined("the sender", reply)
        for recipient in recipients:
            answers[recipient] = client.docmd("RCPT", f"TO:<{recipient}>")
        accepted = tuple(to for to, answer in answers.items() if _is_positive(answer))
        if not accepted:
            return Outcome(Result.FAILED)
        if (reply := client.docmd("DATA"))[0] != 354:
            return _declined("the mail", reply)
        stuffed = re.sub(rb"(?m)^\.", b"..", mail.removesuffix(b"\r\n"))
        for start in range(0, len(stuffed), _SEND_AT_ONCE):
            client.send(stuffed[start : start + _SEND_AT_ONCE])

        # A server drops a mail that lacks its closing dot. From here on, it may deliver it.
        try:
            client.send(b"\r\n.\r\n")
            reply = client.getreply()
        except OSError as error:
            failure = connection_failure(self._settings, error)
            return Outcome(Result.UNCERTAIN, f"The mail was sent, but not confirmed. {failure}")
        if _is_positive(reply):
            return Outcome(Result.DONE, reached=accepted)
        if 400 <= reply[0] < 600:
            return _declined("the mail", reply)
        return Outcome(Result.UNCERTAIN, f"The mail was sent, and the answer was {_said(reply)}.")


def _log_in(client: smtplib.SMTP, host: str, user: str, secret: str, *, by_token: bool) -> None:
    if by_token and "XOAUTH2" not in client.esmtp_features.get("auth", "").upper().split():
        raise Refused(f"{host} offers no login with OAuth2.")
    # Neither the server's words nor the library's are passed on: they could quote the secret.
    try:
        if by_token:
            client.auth("XOAUTH2", xoauth2(user, secret))
        else:
            client.login(user, secret)
    except smtplib.SMTPResponseException as error:
        failure = Refused if error.smtp_code >= 500 else Unreachable
        raise failure(f"{host} refused the login of {user} ({error.smtp_code}).") from None
    except smtplib.SMTPServerDisconnected:
        raise
    except smtplib.SMTPException:
        raise Refused(f"{host} offers no login with a password.") from None
    except UnicodeError:
        raise Refused("The user and password for SMTP must be ASCII.") from None


def _for_each_recipient(outcome: Outcome, answers: dict[str, _Reply]) -> Outcome:
    turned_away = {to: answer for to, answer in answers.items() if not _is_positive(answer)}
    refused = tuple(to for to, answer in turned_away.items() if _is_final(answer))
    details = [f"{to}: {_said(answer)}." for to, answer in turned_away.items()]
    result = outcome.result
    if len(refused) < len(turned_away) and result is not Result.UNCERTAIN:
        result = Result.NOT_YET
    elif refused and result is Result.DONE:
        result = Result.FAILED
    if outcome.reached and turned_away:
        details.append(f"The mail did reach {', '.join(outcome.reached)}.")
    detail = " ".join(filter(None, [outcome.detail, *details]))
    return replace(outcome, result=result, detail=detail, refused=refused)


def _declined(what: str, reply: _Reply) -> Outcome:
    result = Result.FAILED if _is_final(reply) else Result.NOT_YET
    return Outcome(result, f"The server did not take {what}: {_said(reply)}.")


def _is_positive(reply: _Reply) -> bool:
    return 200 <= reply[0] < 300


def _is_final(reply: _Reply) -> bool:
    return 500 <= reply[0] < 600


def _said(reply: _Reply) -> str:
    return " ".join([str(reply[0]), *reply[1].decode("utf-8", "replace").split()]).rstrip(".")
