"""Makes out an MT940 entry's :86:, which no two banks lay out alike. It takes only what is sure."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from gateway.formats.bank import values
from gateway.formats.bank.accounts import ibans_in

# Numbered subfields, as in "000+20Plata+32NAME". Each bank has its own mark before the number.
_NUMBERED = re.compile(r"\s*(?:[0-9]{3})?([?+~^<>])[0-9]{2}")
_FULL_SUBFIELD = 25
_NAME_SUBFIELDS = (32, 33)

# Keywords, as in "/EREF/value/NAME/value" and "EREF+value MREF+value".
_KEYWORD = re.compile(
    r"/(EREF|MARF|MREF|PREF|KREF|IREF|CSID|RTRN|REJT|RETN|NAME|CNTP|BENM|ORDP|REMI|ISDT|IBAN|BIC"
    r"|ADDR|ID|PURP|ULTC|ULTD|ULTB|TRTP|TRCD|SWOC|SWOD|OCMT|CHGS|EXCH|ROC|RFB)/"
    r"|(EREF|MREF|KREF|CRED|DEBT|SVWZ|ABWA|ABWE|IBAN|BIC|COAM|OAMT|PURP)\+"
)
_END_TO_END = re.compile(r"\b(?:END ?TO ?END ?ID|EREF:)[ :]*(\S+)", re.IGNORECASE)

_REASON_CODE = re.compile(r"\s*([A-Z]{2}[0-9]{2}|[A-Z]{4})\b")
_REASON_IN_PROSE = re.compile(
    r"(?i:\b(?:retur|refuz|respin|reject|unpaid)).{0,120}?"
    r"(?<![\w-])((?:AC|AG|AM|BE|FF|MD|MS|RC|RR|SL)[01][0-9])(?![\w-])"
)
_NAME_BEFORE_IBAN = re.compile(
    r"(?i:.*\b(?:pl[aă]titor|beneficiar|ordonator))[ :]+(.{1,70}?)"
    r"(?: [A-Z]{4}RO[A-Z0-9]{2}(?:XXX)?)?(?: (?i:cont|iban):?)?[ ,]*"
)


@dataclass(frozen=True)
class Narrative:
    """`text` is all of it on one line, with words that a line's or subfield's end cut mended."""

    text: str
    reference: str | None
    mandate: str | None
    batch: str | None
    name: str | None
    iban: str | None
    reason: str | None

    @classmethod
    def read(cls, lines: Sequence[str], own_account: str) -> "Narrative":
        joined = "".join(lines)
        subfields = _subfields(joined)
        text = values.one_line(*(value for _, value in subfields) if subfields else [joined])
        keyed = _keyed([value for _, value in subfields] or [text])
        others = set(ibans_in(text)) - {own_account}
        iban = others.pop() if len(others) == 1 else None
        labelled = _END_TO_END.search(text)
        return cls(
            text,
            reference=values.reference(keyed.get("EREF") or (labelled[1] if labelled else "")),
            mandate=values.reference(keyed.get("MARF") or keyed.get("MREF", "")),
            batch=values.reference(keyed.get("PREF") or keyed.get("KREF", "")),
            name=values.reference(_name(subfields, keyed, text, iban)),
            iban=iban,
            reason=_reason(keyed, text),
        )


def _subfields(joined: str) -> list[tuple[int, str]]:
    """By number. One that is full and the one after it are one text, cut in two."""
    if not (found := _NUMBERED.match(joined)):
        return []
    _, *pieces = re.split(rf"{re.escape(found[1])}([0-9]{{2}})", joined)
    subfields: list[tuple[int, str]] = []
    continued_by = None
    for number, value in zip(map(int, pieces[::2]), pieces[1::2], strict=True):
        if number == continued_by:
            subfields[-1] = subfields[-1][0], subfields[-1][1] + value
        else:
            subfields.append((number, value))
        wraps = 20 <= number < 29 or 60 <= number < 65 or number == _NAME_SUBFIELDS[0]
        continued_by = number + 1 if wraps and len(value) >= _FULL_SUBFIELD else None
    return subfields


def _keyed(texts: Sequence[str]) -> dict[str, str]:
    """The first value of each keyword: a payer's own text, which could hold one, comes later."""
    keyed: dict[str, str] = {}
    for text in texts:
        _, *pieces = _KEYWORD.split(text)
        for slashed, plussed, value in zip(pieces[::3], pieces[1::3], pieces[2::3], strict=True):
            keyed.setdefault(slashed or plussed, values.one_line(value).rstrip("/"))
    return keyed


def _name(
    subfields: Sequence[tuple[int, str]], keyed: Mapping[str, str], text: str, iban: str | None
) -> str:
    if named := [value for number, value in subfields if number in _NAME_SUBFIELDS]:
        return values.one_line(*(value.replace(iban or "", "") for value in named)).strip("/ ")
    if "NAME" in keyed:
        return keyed["NAME"]
    if len(account_bic_name := keyed.get("CNTP", "").split("/")) > 2:
        return account_bic_name[2]
    found = _NAME_BEFORE_IBAN.fullmatch(text.partition(iban)[0][-200:]) if iban else None
    return found[1] if found else ""


def _reason(keyed: Mapping[str, str], text: str) -> str | None:
    stated = keyed.get("RTRN") or keyed.get("REJT") or keyed.get("RETN", "")
    found = _REASON_CODE.match(stated) or _REASON_IN_PROSE.search(text)
    return found[1] if found else None
