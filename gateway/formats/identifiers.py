"""Checks identifiers. Each function returns the canonical form, or raises ValueError with why."""

import re
from string import ascii_uppercase, digits

from stdnum import bic as _bic
from stdnum import iban as _iban
from stdnum.eu import at_02 as _creditor_id
from stdnum.eu import eic as _eic
from stdnum.eu import vat as _vat
from stdnum.exceptions import InvalidChecksum, ValidationError
from stdnum.ro import cui as _cui

# The leu, and the ISO 4217 currencies that the National Bank of Romania quotes against it.
_CURRENCY = re.compile(
    "RON|AED|AUD|BRL|CAD|CHF|CNY|CZK|DKK|EGP|EUR|GBP|HKD|HUF|IDR|ILS|INR|ISK"
    "|JPY|KRW|MDL|MXN|MYR|NOK|NZD|PHP|PLN|RSD|RUB|SEK|SGD|THB|TRY|UAH|USD|ZAR"
)
_ROMANIAN_IBAN = re.compile(r"RO[0-9]{2}[A-Z]{4}[A-Z0-9]{16}")
_DIGITS = str.maketrans({each: str(int(each, 36)) for each in digits + ascii_uppercase})
_NOT_IN_AN_ID = re.compile(r"[^A-Za-z0-9/?:().,'+ -]")


def _explained(error: ValidationError, text: str, what: str) -> ValueError:
    if isinstance(error, InvalidChecksum):
        return ValueError(f"the check digits of {text} are wrong")
    return ValueError(f"{text} is not {what}")


def iban(text: str) -> str:
    # stdnum's search of all countries would be a fifth of a large payment list's time.
    if _ROMANIAN_IBAN.fullmatch(text) and int((text[4:] + text[:4]).translate(_DIGITS)) % 97 == 1:
        return text
    try:
        return _iban.validate(text)
    except ValidationError as error:
        raise _explained(error, text, "an IBAN") from None


def bic(text: str) -> str:
    try:
        return _bic.validate(text)
    except ValidationError as error:
        raise _explained(error, text, "a BIC, which has 8 or 11 characters") from None


def eic(text: str) -> str:
    try:
        return _eic.validate(text.upper())
    except ValidationError as error:
        raise _explained(error, text, "an EIC, which has 16 characters") from None


def party_eic(text: str) -> str:
    code = eic(text)
    if code[2] != "X":
        raise ValueError(f"{text} is not a party's EIC, whose third character is X")
    return code


def creditor_id(text: str) -> str:
    try:
        return _creditor_id.validate(text)
    except ValidationError as error:
        raise _explained(error, text, "a SEPA creditor identifier") from None


def romanian_tax_id(text: str) -> str:
    """A CUI. The prefix RO marks registration for VAT, and is kept."""
    try:
        digits = _cui.validate(text)
    except ValidationError as error:
        raise _explained(error, text, "a Romanian tax id (CUI)") from None
    return f"RO{digits}" if text.strip().upper().startswith("RO") else digits


def eu_vat_id(text: str) -> str:
    try:
        return _vat.validate(text)
    except ValidationError as error:
        raise _explained(error, text, "an EU VAT id") from None


def party_code(text: str) -> str:
    """A participant's or BRP's code, in capitals. It names folders and files, on Windows too."""
    code = text.upper()
    if not re.fullmatch(r"[A-Z0-9][A-Z0-9_-]{0,34}", code):
        raise ValueError(f"{text} is not a party code: up to 35 letters, digits, - and _")
    if re.fullmatch(r"CON|PRN|AUX|NUL|(COM|LPT)\d", code):
        raise ValueError(f"{text} cannot be a party code: Windows allows no folder of that name")
    return code


def zone(text: str) -> str:
    """A bidding zone's code, in capitals."""
    if not re.fullmatch(r"[A-Za-z0-9][A-Za-z0-9_-]{0,34}", text):
        raise ValueError(f"{text} is not a zone, such as RO: up to 35 letters, digits, - and _")
    return text.upper()


def country(text: str) -> str:
    if not re.fullmatch(r"[A-Za-z]{2}", text):
        raise ValueError(f"{text} is not a country's two-letter code, such as RO")
    return text.upper()


def currency(text: str) -> str:
    if not _CURRENCY.fullmatch(text.upper()):
        raise ValueError(f"{text} is not the code of a known currency, such as RON or EUR")
    return text.upper()


def email(text: str) -> str:
    if not re.fullmatch(r"[\w.!#$%&'*+/=?^`{|}~-]+@[\w-]+(\.[\w-]+)*", text, re.ASCII):
        raise ValueError(f"{text} is not one mail address")
    return text


def payment_reference(text: str) -> str:
    """An EndToEndId. A bank's answer must find it again, so it is refused, never altered."""
    if len(text) > 35:
        raise ValueError(f"{text} has {len(text)} characters; a bank takes 35 at most")
    if foreign := _NOT_IN_AN_ID.search(text):
        raise ValueError(f"{text} holds {foreign[0]!r}, which banks do not take in an id")
    if text.startswith("/") or text.endswith("/") or "//" in text:
        raise ValueError(f"{text} starts or ends with / or holds //, which banks do not take")
    if text.upper() in ("", "NOTPROVIDED", "NONREF"):
        raise ValueError(f"{text!r} means no reference, and each payment needs one of its own")
    return text


def mandate_id(text: str) -> str:
    if " " in text:
        raise ValueError(f"{text} holds a space, which banks do not take in a mandate id")
    return payment_reference(text)
