"""Submits documents to DAMAS, each once, and judges what its answers prove."""

import html
import time
from collections.abc import Sequence
from dataclasses import replace
from datetime import UTC, datetime

from adapters.damas_envelopes import (
    Envelopes,
    Fault,
    Output,
    Request,
    Unreadable,
    parse,
    read_reply,
)
from adapters.damas_settings import DamasSettings
from adapters.https import HttpsClient, NoResponse, Response
from adapters.passwords import read_password
from adapters.port import Outcome, Parcel, Refused, Result

_LOGIN_REFUSED = (401, 403)
_LONGEST_QUOTE = 500


class DamasDestination:
    batch_size = 1

    def __init__(self, settings: DamasSettings) -> None:
        self._settings = settings

    def connect(self) -> None:
        _password(self._settings)
        _client(self._settings).shake_hands()

    def stage(self, parcels: Sequence[Parcel]) -> list[Outcome]:
        return [_objection(parcel) or Outcome(Result.DONE) for parcel in parcels]

    def publish(self, parcels: Sequence[Parcel]) -> list[Outcome]:
        return [_objection(parcel) or self._send(parcel) for parcel in parcels]

    def inquire(self, parcels: Sequence[Parcel]) -> list[Outcome]:
        detail = "Sending was interrupted. Look in DAMAS for the document in {}."
        return [Outcome(Result.UNCERTAIN, detail.format(parcel.name)) for parcel in parcels]

    def discard(self, parcels: Sequence[Parcel]) -> None:
        pass

    def close(self) -> None:
        pass

    def _send(self, parcel: Parcel) -> Outcome:
        try:
            submission = _Submission(self._settings)
        except Refused as refusal:
            # Raising would leave the parcel staged, and so uncertain, though nothing has left.
            return Outcome(Result.NOT_YET, str(refusal))
        return submission.send(parcel.content)


class _Submission:
    """The calls that concern one document. Only the first of them carries it."""

    def __init__(self, settings: DamasSettings) -> None:
        self._settings = settings
        self._password = _password(settings)
        self._envelopes = Envelopes(settings, self._password)
        self._client = _client(settings)

    def send(self, content: bytes) -> Outcome:
        answer = self._call(self._envelopes.submission(parse(content), datetime.now(UTC)))
        if isinstance(answer, Outcome):
            return answer
        if self._settings.mode == "polling" and answer.request_id and self._is_pending(answer):
            return self._await(answer.request_id)
        return self._verdict(answer)

    def _await(self, request_id: str) -> Outcome:
        """DAMAS has the document. Now only its state can settle it, never a failed poll."""
        deadline = time.monotonic() + self._settings.wait_seconds
        while True:
            time.sleep(self._settings.poll_seconds)
            answer = self._call(self._envelopes.poll(request_id, datetime.now(UTC)))
            if isinstance(answer, Outcome):
                news = answer.detail
                if answer.result is Result.FAILED:
                    break  # Repeating a refused login could lock the account.
            elif answer.request_id not in (None, request_id):
                news = "The answer was about another request."
            elif self._is_pending(answer):
                news = self._verdict(replace(answer, request_id=None)).detail
            else:
                return self._verdict(replace(answer, request_id=request_id))
            if time.monotonic() >= deadline:
                break
        registered = f"DAMAS registered it as request {self._quote(request_id)}"
        return Outcome(Result.UNCERTAIN, f"{registered}, and gave no result. Last poll: {news}")

    def _call(self, request: Request) -> Output | Outcome:
        """The service's output, or else what became of this one call."""
        try:
            response = self._client.post(request.content_type, request.body)
        except NoResponse as failure:
            return _unanswered(str(failure), sent=failure.sent)
        try:
            reply = read_reply(response.body)
        except Unreadable as flaw:
            return self._bare(response, f" The reply cannot be read: {flaw}.")
        if isinstance(reply, Fault):
            words = f"DAMAS answered with a fault: {self._quote(reply.code, reply.reason)}."
            if reply.is_refusal or response.status in _LOGIN_REFUSED:
                return Outcome(Result.FAILED, words)
            return _unanswered(words, sent=response.sent)
        return reply if response.sent and 200 <= response.status < 300 else self._bare(response)

    def _bare(self, response: Response, flaw: str = "") -> Outcome:
        """A proxy may have answered, before or after it passed the request on."""
        text = response.body.decode(errors="replace") if response.media_type == "text/plain" else ""
        words = f"The server answered {self._quote(f'{response.status} {response.phrase}', text)}."
        if response.status in _LOGIN_REFUSED:
            return Outcome(Result.FAILED, words)
        return _unanswered(words + flaw, sent=response.sent)

    def _is_pending(self, output: Output) -> bool:
        return not output.state or output.state in self._settings.pending_states

    def _verdict(self, output: Output) -> Outcome:
        if output.state in self._settings.completed_states:
            result = Result.DONE
        elif output.state in self._settings.error_states:
            result = Result.FAILED
        else:
            result = Result.UNCERTAIN
        request = f"request {self._quote(output.request_id)}" if output.request_id else "it"
        state = self._quote(output.state or "(no state)", output.description)
        return Outcome(result, f"DAMAS reports {request} as {state}.", reply=output.document)

    def _quote(self, *words: str) -> str:
        """The server's words on one line, without the password, which they may echo."""
        text = ": ".join(filter(None, words))
        password = self._password
        for form in html.escape(password), html.escape(password, quote=False), password:
            text = text.replace(form.strip() or form, "***")
        return " ".join(text.split())[:_LONGEST_QUOTE].rstrip(".")


def _unanswered(cause: str, *, sent: bool) -> Outcome:
    if sent:
        return Outcome(Result.UNCERTAIN, f"The request was sent, but not confirmed. {cause}")
    return Outcome(Result.NOT_YET, cause)


def _objection(parcel: Parcel) -> Outcome | None:
    try:
        parse(parcel.content)
    except Unreadable as flaw:
        return Outcome(Result.FAILED, f"{parcel.name} cannot go to DAMAS: {flaw}.")
    return None


def _client(settings: DamasSettings) -> HttpsClient:
    client = HttpsClient(settings, "`url` and `client_certificate`")
    if certificate := settings.client_certificate:
        client.present(certificate, settings.client_key, settings.client_key_passphrase)
    return client


def _password(settings: DamasSettings) -> str:
    password = read_password(settings.password)
    if not password.isprintable():
        raise Refused("The password for DAMAS must hold only printable characters.")
    return password
