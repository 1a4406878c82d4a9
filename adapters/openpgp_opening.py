"""Decrypts and verifies a file, and hands out its content only if all that is demanded holds."""

import signal
from collections import defaultdict
from dataclasses import dataclass
from functools import cached_property
from io import BytesIO

from adapters.keyring import LONGEST_RUN_SECONDS, Gpg, read_passphrase, survey
from adapters.limits import MIB
from adapters.openpgp_settings import OpeningSettings
from adapters.port import Refused

_Statuses = dict[str, list[list[str]]]
"""The arguments of gpg's status lines, by keyword (doc/DETAILS in GnuPG)."""

_UNSOUND_SIGNATURES = {
    "BADSIG": "its signature by the key {} does not match its content",
    "REVKEYSIG": "it is signed by the key {}, which is revoked",
    "EXPKEYSIG": "it is signed by the key {}, which has expired",
    "EXPSIG": "its signature by the key {} has expired",
    "NO_PUBKEY": "it is signed by the key {}, which is not among `signers`",
    "ERRSIG": "its signature by the key {} cannot be checked, or uses a weak hash such as SHA-1",
}
_DAMAGED = "it is damaged, or is not one whole OpenPGP message with its content inside"
_PASSPHRASE_ERRORS = (11, 177)  # libgpg-error's "bad passphrase" and "no passphrase"


class Untrusted(Exception):
    """The file is at fault. The argument says how."""


class TooLarge(Exception):
    pass


@dataclass(frozen=True)
class Opened:
    content: bytes
    proof: str
    """By whom it was signed and to whom encrypted, for the event log."""


class Opener:
    def __init__(self, settings: OpeningSettings) -> None:
        self._settings = settings

    def open(self, message: bytes, max_bytes: int) -> Opened:
        """Raises `Refused` where the fault is ours, so that the file can stay at its source."""
        content, statuses, exit_status = self._decrypt(message, max_bytes)
        if len(content) > max_bytes:
            raise TooLarge
        try:
            proofs = [*self._encryption(statuses), *self._signature(statuses)]
            if exit_status == -signal.SIGKILL:
                raise Untrusted(f"gpg did not finish with it in {LONGEST_RUN_SECONDS} seconds")
            # A second text, before or after the signed one, would be covered by no signature.
            if exit_status or len(statuses["PLAINTEXT"]) != 1:
                raise Untrusted(_DAMAGED)
        except Untrusted:
            self._insist_on_our_keys(statuses)
            raise
        return Opened(content, " and ".join(proofs))

    def try_passphrase(self) -> None:
        """Raises `Refused` unless each of our keys can read what is encrypted to it."""
        for key in self._settings.decrypt_with:
            if trial := self._gpg.encrypt(b"trial", [key]):
                self._insist_on_our_keys(self._decrypt(trial.data, MIB)[1])

    @cached_property
    def _gpg(self) -> Gpg:
        return Gpg(self._settings.home)

    def _decrypt(self, message: bytes, max_bytes: int) -> tuple[bytes, _Statuses, int]:
        settings, gpg, content = self._settings, self._gpg, BytesIO()

        def collect(chunk: bytes) -> bool:
            content.write(chunk)
            if content.tell() > max_bytes:
                gpg.abort()  # With `--max-output` it would still unpack the rest, to skip it.
            return False  # Or python-gnupg would keep a second copy.

        passphrase = read_passphrase(settings.passphrase)
        options = [] if settings.signers else ["--skip-verify"]
        statuses: _Statuses = defaultdict(list)
        gpg.on_data = collect
        try:
            result = gpg.decrypt_file(BytesIO(message), passphrase=passphrase, extra_args=options)
        except BrokenPipeError:
            return content.getvalue(), statuses, 2
        finally:
            gpg.on_data = None
        for line in result.stderr.split("\n"):
            if line.startswith("[GNUPG:] "):
                keyword, *arguments = line.split(" ")[1:]
                statuses[keyword].append(arguments)
        return content.getvalue(), statuses, result.returncode

    def _encryption(self, statuses: _Statuses) -> list[str]:
        if statuses["NO_SECKEY"] and not statuses["DECRYPTION_KEY"]:
            keys = ", ".join(key for key, *_ in statuses["NO_SECKEY"][:5])
            raise Untrusted(f"it cannot be decrypted: it is encrypted to {keys}, not to our key")
        broke_off = statuses["BEGIN_DECRYPTION"] and not statuses["DECRYPTION_OKAY"]
        if broke_off or statuses["DECRYPTION_FAILED"] or statuses["BADMDC"]:
            raise Untrusted("it cannot be decrypted: it is damaged, or not encrypted to our key")
        if not self._settings.decrypt_with:
            return []
        if not statuses["PLAINTEXT"]:
            raise Untrusted(_DAMAGED)
        if not statuses["DECRYPTION_OKAY"]:
            raise Untrusted("it is not encrypted, and its source demands that")
        for _, primary_key, *_ in statuses["DECRYPTION_KEY"]:
            if primary_key in self._settings.decrypt_with:
                return [f"encrypted to {primary_key}"]
        raise Untrusted("it is encrypted to a key that is not among `decrypt_with`")

    def _signature(self, statuses: _Statuses) -> list[str]:
        if not self._settings.signers:
            return []
        for keyword, cause in _UNSOUND_SIGNATURES.items():
            for key, *_ in statuses[keyword]:
                raise Untrusted(cause.format(key))
        if not statuses["PLAINTEXT"]:
            raise Untrusted(_DAMAGED)
        if not (statuses["GOODSIG"] and statuses["VALIDSIG"]):
            raise Untrusted("it is not signed, and its source demands that")
        primary_keys = [arguments[9] for arguments in statuses["VALIDSIG"]]
        for key in primary_keys:
            if key in self._settings.signers:
                return [f"signed by {key}"]
        raise Untrusted(_UNSOUND_SIGNATURES["NO_PUBKEY"].format(primary_keys[0]))

    def _insist_on_our_keys(self, statuses: _Statuses) -> None:
        settings = self._settings
        for key in survey(self._gpg, settings.needed_keys()):
            if key.is_absent:
                raise Refused(str(key))
        considered = {fingerprint for fingerprint, *_ in statuses["KEY_CONSIDERED"]}
        if (tried := considered.intersection(settings.decrypt_with)) and _stayed_locked(statuses):
            raise Refused(f"The passphrase of the OpenPGP key {min(tried)} is wrong or missing.")


def _stayed_locked(statuses: _Statuses) -> bool:
    """A damaged session key fails at the same step, with another code, and is the file's fault."""
    return not statuses["DECRYPTION_KEY"] and any(
        step == "pkdecrypt_failed" and int(code) & 0xFFFF in _PASSPHRASE_ERRORS
        for step, code, *_ in statuses["ERROR"]
    )
