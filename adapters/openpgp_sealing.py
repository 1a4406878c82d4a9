"""Signs and encrypts each parcel on its way to another destination.

No two sealings give the same bytes, so nothing may conclude anything from sealing a file again.
"""

import hashlib
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from functools import cached_property
from io import BytesIO

from adapters.keyring import Gpg, read_passphrase, survey
from adapters.openpgp_settings import SealingSettings, Use
from adapters.port import Destination, Outcome, Parcel, Refused, Result

_COVER_NOTE = (
    "Documentul este atașat, criptat cu OpenPGP.\n"
    "The document is attached, encrypted with OpenPGP.\n"
)
_LARGEST_BATCH = 50
"""gpg runs once for each file, and a stop is heeded only between batches."""


class SealingDestination:
    def __init__(self, destination: Destination, settings: SealingSettings) -> None:
        self._destination = destination
        self._settings = settings
        self._staged: dict[str, Parcel] = {}
        self.batch_size = min(destination.batch_size, _LARGEST_BATCH)

    def connect(self) -> None:
        settings = self._settings
        if settings.sign_with or settings.encrypt_to:
            self._seal("trial", b"", settings.encrypt_to)
        self._destination.connect()

    def stage(self, parcels: Sequence[Parcel]) -> list[Outcome]:
        attempts = [self._try_to_seal(parcel) for parcel in parcels]
        sealed = [attempt for attempt in attempts if isinstance(attempt, Parcel)]
        self._staged = {parcel.temporary_name: parcel for parcel in sealed}
        outcomes = iter(self._destination.stage(sealed))
        return [next(outcomes) if isinstance(each, Parcel) else each for each in attempts]

    def publish(self, parcels: Sequence[Parcel]) -> list[Outcome]:
        staged, self._staged = self._staged, {}
        sealed = [staged.get(parcel.temporary_name) or self._sealed(parcel) for parcel in parcels]
        outcomes = self._destination.publish(sealed)
        return [
            self._attested(outcome, parcel, as_staged=parcel.temporary_name in staged)
            for parcel, outcome in zip(sealed, outcomes, strict=True)
        ]

    def inquire(self, parcels: Sequence[Parcel]) -> list[Outcome]:
        return self._destination.inquire([self._emptied(parcel) for parcel in parcels])

    def discard(self, parcels: Sequence[Parcel]) -> None:
        self._destination.discard([self._emptied(parcel) for parcel in parcels])

    def close(self) -> None:
        self._destination.close()

    @cached_property
    def _gpg(self) -> Gpg:
        return Gpg(self._settings.home)

    def _try_to_seal(self, parcel: Parcel) -> Parcel | Outcome:
        try:
            return self._sealed(parcel)
        except Refused as refusal:
            return Outcome(Result.FAILED, str(refusal))

    def _readers(self, parcel: Parcel) -> tuple[str, ...]:
        settings = self._settings
        if not settings.party_keys:
            return settings.encrypt_to
        for party, key in settings.party_keys.items():
            if party.upper() == (parcel.party or "").upper():
                return (*settings.encrypt_to, key)
        raise Refused(f"`party_keys` has no key for {parcel.party or 'a file of no party'}.")

    def _emptied(self, parcel: Parcel) -> Parcel:
        """Under its sealed name, and without all that must not leave in the clear."""
        letter = replace(parcel.letter, attach=True, enclosures=())
        if self._settings.encrypts:
            letter = replace(letter, body=_COVER_NOTE, html=None)
        return replace(parcel, name=parcel.name + self._settings.suffix, content=b"", letter=letter)

    def _sealed(self, parcel: Parcel) -> Parcel:
        readers, empty = self._readers(parcel), self._emptied(parcel)
        enclosures = tuple(
            (name + self._settings.suffix, self._seal(name, content, readers))
            for name, content in parcel.letter.enclosures
        )
        content = self._seal(parcel.name, parcel.content, readers)
        return replace(empty, content=content, letter=replace(empty.letter, enclosures=enclosures))

    def _seal(self, name: str, content: bytes, readers: Sequence[str]) -> bytes:
        settings, gpg, signer = self._settings, self._gpg, self._settings.sign_with
        options = [f"--set-filename={name.encode('ascii', 'replace').decode()}"]
        passphrase = None
        if signer:
            # Not python-gnupg's `--default-key`, for which gpg takes another key if it must.
            options += ["--local-user", signer]
            passphrase = read_passphrase(settings.passphrase)
        how = {"passphrase": passphrase, "extra_args": options}
        with suppress(BrokenPipeError):
            if readers:
                result = gpg.encrypt_file(
                    BytesIO(content), readers, sign=bool(signer), armor=settings.armor, **how
                )
            else:
                result = gpg.sign_file(
                    BytesIO(content), clearsign=False, binary=not settings.armor, **how
                )
            if result.returncode == 0 and result.data:
                return bytes(result.data)
        raise Refused(self._why_not(readers))

    def _why_not(self, readers: Sequence[str]) -> str:
        signer = self._settings.sign_with
        needed = [(key, Use.ENCRYPT) for key in readers] + ([(signer, Use.SIGN)] if signer else [])
        if flaws := [str(key) for key in survey(self._gpg, needed) if key.flaw]:
            return " ".join(flaws)
        if signer:
            return f"gpg cannot sign with the OpenPGP key {signer}. Check its passphrase."
        return f"gpg cannot encrypt to {', '.join(readers)}."

    def _attested(self, outcome: Outcome, sealed: Parcel, *, as_staged: bool) -> Outcome:
        """After a crash the partner gets the earlier sealing, of which we know no more."""
        if outcome.result is not Result.DONE or not as_staged:
            return outcome
        signer, readers = self._settings.sign_with, ", ".join(self._readers(sealed))
        facts = [
            outcome.detail.rstrip("."),
            f"sent as {sealed.name}",
            signer and f"signed by {signer}",
            readers and f"encrypted to {readers}",
            f"with the SHA-256 {hashlib.sha256(sealed.content).hexdigest()}",
        ]
        return replace(outcome, detail=", ".join(filter(None, facts)))
