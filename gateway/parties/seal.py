"""The operator's signature on PDFs."""

from datetime import datetime
from functools import cached_property

from pydantic import Field

from adapters.endpoint import Settings, SitePath
from adapters.passwords import PasswordReference, read_password
from adapters.port import Refused
from gateway.formats import pdf


class SigningSettings(Settings):
    certificate: SitePath | None = Field(
        None, description="A PKCS#12 file. Without one, a rehearsal makes a self-signed one."
    )
    password: PasswordReference | None = Field(None, description="`env:NAME` or `file:PATH`.")


class CannotSign(Exception):
    """The argument says why, in words that follow "because"."""


class Seal:
    def __init__(self, settings: SigningSettings, operator: str, *, rehearsal: bool) -> None:
        self._settings = settings
        self._operator = operator
        self._rehearsal = rehearsal
        self._made_up: pdf.Signer | None = None

    def signer(self, now: datetime) -> pdf.Signer:
        if self._settings.certificate is None:
            if not self._rehearsal:
                raise CannotSign("the settings name no certificate under [signing]")
            self._made_up = self._made_up or pdf.Signer.from_pkcs12(
                pdf.self_signed(self._operator, now), None
            )
            return self._made_up
        signer = self._loaded
        # A rehearsal plays at any date, and its signatures bind nobody.
        if not (self._rehearsal or signer.valid_from <= now <= signer.valid_to):
            days = f"{signer.valid_from.date()} to {signer.valid_to.date()}"
            raise CannotSign(f"the signing certificate is valid only from {days}")
        return signer

    def problem(self, now: datetime) -> str | None:
        """Why nothing can be signed, if so."""
        try:
            self.signer(now)
        except CannotSign as error:
            return str(error)
        return None

    @cached_property
    def _loaded(self) -> pdf.Signer:
        path, password = self._settings.certificate, self._settings.password
        assert path is not None
        try:
            return pdf.Signer.from_pkcs12(path.read_bytes(), password and read_password(password))
        except OSError as error:
            raise CannotSign(f"{path} cannot be read: {error.strerror}") from None
        except (ValueError, Refused) as error:
            raise CannotSign(f"{path} cannot be used: {str(error).rstrip('.')}") from None
