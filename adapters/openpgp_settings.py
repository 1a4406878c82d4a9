"""Which OpenPGP keys a source demands, and with which a destination signs and encrypts."""

import re
from collections.abc import Iterator
from enum import Enum
from typing import Annotated, Self

from pydantic import AfterValidator, Field, model_validator

from adapters.passwords import PasswordReference
from adapters.site_settings import Settings, SitePath


def _fingerprint(text: str) -> str:
    # A name or a short id can match a key that someone else has made.
    if not re.fullmatch(r"[0-9A-F]{40}", digits := text.replace(" ", "").upper()):
        raise ValueError("write the primary key's whole fingerprint: 40 hexadecimal digits")
    return digits


Fingerprint = Annotated[str, AfterValidator(_fingerprint)]


class Use(Enum):
    """What a key is needed for."""

    SIGN = "sign"
    VERIFY = "verify"
    ENCRYPT = "encrypt"
    DECRYPT = "decrypt"


class _KeyringSettings(Settings):
    home: SitePath = Field(description="The GnuPG home folder that holds the keys.")
    passphrase: PasswordReference | None = Field(
        None, description="`env:NAME` or `file:PATH`, if our secret key has one."
    )


class OpeningSettings(_KeyringSettings):
    signers: tuple[Fingerprint, ...] = Field(
        (), description="Fingerprints. Every file must be signed by one of these keys."
    )
    decrypt_with: tuple[Fingerprint, ...] = Field(
        (), description="Fingerprints. Every file must be encrypted to one of these keys of ours."
    )

    @model_validator(mode="after")
    def _demands_something(self) -> Self:
        if not (self.signers or self.decrypt_with):
            raise ValueError("give signers, decrypt_with, or both")
        return self

    def needed_keys(self) -> Iterator[tuple[str, Use]]:
        yield from ((key, Use.VERIFY) for key in self.signers)
        yield from ((key, Use.DECRYPT) for key in self.decrypt_with)


class SealingSettings(_KeyringSettings):
    sign_with: Fingerprint | None = Field(None, description="The fingerprint of our signing key.")
    encrypt_to: tuple[Fingerprint, ...] = Field(
        (), description="Fingerprints. Each of these keys can read every file."
    )
    party_keys: dict[str, Fingerprint] = Field(
        {},
        description="A fingerprint for each party's code. A file is also encrypted to its own "
        "party's key, and fails if there is none.",
    )
    armor: bool = Field(False, description="Writes ASCII armour instead of binary.")
    suffix: str = Field(
        ".pgp", pattern=r"^[A-Za-z0-9._-]{0,16}$", description="Added to each file's name."
    )

    @model_validator(mode="after")
    def _does_something(self) -> Self:
        if not (self.sign_with or self.encrypts):
            raise ValueError("give sign_with, encrypt_to or party_keys")
        return self

    @property
    def encrypts(self) -> bool:
        return bool(self.encrypt_to or self.party_keys)

    def needed_keys(self) -> Iterator[tuple[str, Use]]:
        if self.sign_with:
            yield self.sign_with, Use.SIGN
        yield from ((key, Use.ENCRYPT) for key in (*self.encrypt_to, *self.party_keys.values()))
