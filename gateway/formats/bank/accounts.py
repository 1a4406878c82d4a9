"""Gives an account's id one spelling, and finds IBANs in a bank's text."""

import re
from collections.abc import Iterator
from functools import cache, lru_cache

from stdnum import numdb
from stdnum.iso7064 import mod_97_10

_IBAN_START = re.compile("(?=[A-Z]{2}[0-9]{2}[A-Z0-9]{11})")
_IBAN_AND_CURRENCY = re.compile("[A-Z]{2}[0-9]{2}[A-Z0-9]{11,33}")


def account_id(text: str) -> str:
    return "".join(text.split()).upper().lstrip("/")


def labelled_account(text: str) -> str:
    """The IBAN alone, where a BIC stands before it or a currency after it."""
    whole = account_id(text)
    for word in (*whole.split("/"), *text.upper().split()):
        if _IBAN_AND_CURRENCY.fullmatch(word) and 0 < (length := _length(word[:2])) <= len(word):
            rest = word[length:]
            if not rest or (len(rest) == 3 and rest.isalpha()):
                return word[:length]
    return whole


def ibans_in(text: str) -> Iterator[str]:
    """Those with the right check digits, which is all that marks one off from its neighbours."""
    for start in _IBAN_START.finditer(text):
        length = _length(text[start.start() : start.start() + 2])
        iban = text[start.start() : start.start() + length]
        if len(iban) == length and _checks_out(iban):
            yield iban


@lru_cache(maxsize=4096)
def _checks_out(iban: str) -> bool:
    return iban.isascii() and iban.isalnum() and mod_97_10.is_valid(iban[4:] + iban[:4])


@cache
def _length(country: str) -> int:
    """Zero for a country that has no IBANs."""
    structure = numdb.get("iban").info(country)[0][1].get("bban", "")
    return 4 + sum(map(int, re.findall("[0-9]+", structure))) if structure else 0
