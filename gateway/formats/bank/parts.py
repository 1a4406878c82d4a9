"""Reads the fields of one part of an ISO 20022 message by local names, in any version."""

import re
from collections.abc import Sequence
from datetime import date, datetime, timedelta, timezone
from decimal import Decimal
from functools import lru_cache
from typing import NamedTuple

from gateway.calendar import ROMANIA
from gateway.formats import xml
from gateway.formats.bank import values
from gateway.formats.problems import Problem, Rejected

# These repeat, and each has fields that belong together, so each is a part of its own.
_PARTS = frozenset(
    {"Stmt", "Rpt", "Ntfctn", "Bal", "Ntry", "NtryDtls", "TxDtls"}
    | {"OrgnlPmtInfAndSts", "TxInfAndSts", "TxInf"}
)
_AMOUNT = re.compile(r"\+?(0*[0-9]{1,16}(\.[0-9]{0,5}0*)?|\.[0-9]{1,5})")
_WHEN = re.compile(
    r"(?P<day>(19|2[0-9])[0-9]{2}-[0-9]{2}-[0-9]{2})"
    r"([T ](?P<time>[0-9]{2}:[0-9]{2}(:[0-9]{2}(\.[0-9]+)?)?))?"
    r"(?P<offset>Z|[+-][0-9]{2}(:?[0-9]{2})?)?"
)
_END_OF_DAY = re.compile(r"24:00(:00(\.0+)?)?")
_SIGNS = {"CRDT": 1, "DBIT": -1}
_TRUTHS = {"TRUE": True, "1": True, "YES": True, "FALSE": False, "0": False, "NO": False}


class Money(NamedTuple):
    amount: Decimal
    currency: str | None


class When(NamedTuple):
    """The day as the bank wrote it, and the moment if it wrote a time too."""

    day: date
    time: datetime | None


class Part:
    """An element, with all below it under paths like `Refs/EndToEndId`.

    Where a method takes several paths, the first that has a value counts. An absent field is
    None or empty. One that is there and cannot be made out raises Rejected.
    """

    def __init__(self, element: xml.Element, name: str = "") -> None:
        self._element = element
        self._name = name
        self._below: dict[str, list[xml.Element]] = {}
        self._index(element, "")

    def _index(self, parent: xml.Element, prefix: str) -> None:
        for child in parent[:]:
            path, inner_prefix = _paths(prefix, str(child.tag))
            self._below.setdefault(path, []).append(child)
            if inner_prefix and len(child):
                self._index(child, inner_prefix)

    @property
    def place(self) -> str:
        return self._place_of(self._element)

    def _place_of(self, element: xml.Element) -> str:
        return f"{xml.place(element)}, {self._name}" if self._name else xml.place(element)

    def refusal(self, cause: str, path: str = "") -> Rejected:
        element = self._below.get(path, [self._element])[0]
        return Rejected(Problem(cause, self._place_of(element)))

    def parts(self, path: str) -> list["Part"]:
        return [Part(element, self._name) for element in self._below.get(path, ())]

    def count(self, path: str) -> int:
        return len(self._below.get(path, ()))

    def has(self, path: str) -> bool:
        """Some banks write every element of their layout, filled or not."""
        elements = self._below.get(path, ())
        return any(str(text).strip() for element in elements for text in element.itertext())

    def lines(self, *paths: str) -> Sequence[str]:
        """The text of every element at these paths, as it stands."""
        return [e.text for path in paths for e in self._below.get(path, ()) if e.text]

    def text(self, *paths: str) -> str:
        for path in paths:
            if path in self._below and (text := (self._below[path][0].text or "").strip()):
                return text
        return ""

    def code(self, *paths: str) -> str:
        """Two codes that differ, where the schema allows one, are never chosen between."""
        for path in paths:
            if text := self._only(path):
                return text.upper()
        return ""

    def _only(self, path: str) -> str:
        if not (elements := self._below.get(path)):
            return ""
        if len(elements) > 1 and len({(element.text or "").strip() for element in elements}) > 1:
            raise self.refusal(f"{path} is given more than once, with different values", path)
        return (elements[0].text or "").strip()

    def reference(self, path: str) -> str | None:
        return values.reference(self._only(path)) if path in self._below else None

    def number(self, *paths: str) -> int | None:
        text = self.text(*paths)
        return int(text) if re.fullmatch("[0-9]{1,18}", text) else None

    def truth(self, *paths: str) -> bool | None:
        return _TRUTHS.get(self.code(*paths))

    def sign(self) -> int | None:
        """1 for money in, and -1 for money out."""
        if (code := self.code("CdtDbtInd")) and code not in _SIGNS:
            cause = f"the direction {values.quoted(code)} is neither CRDT nor DBIT"
            raise self.refusal(cause, "CdtDbtInd")
        return _SIGNS.get(code)

    def money(self, path: str) -> Money | None:
        if not (text := self._only(path)):
            return None
        element = self._below[path][0]
        if len(element) or not _AMOUNT.fullmatch(text):
            cause = f"{values.quoted(text)} is not an amount without a sign, such as 1234.56"
            raise self.refusal(cause, path)
        return Money(values.money(Decimal(text)), element.get("Ccy", "").strip().upper() or None)

    def signed_money(self, what: str, account_currency: str | None) -> tuple[Decimal, str]:
        """The `Amt` and `CdtDbtInd` without which an entry or a balance means nothing."""
        if (money := self.money("Amt")) is None:
            raise self.refusal(f"the {what} has no amount (Amt)")
        if (sign := self.sign()) is None:
            raise self.refusal(f"the {what} has no direction (CdtDbtInd)")
        if (currency := money.currency or account_currency) is None:
            raise self.refusal(f"neither the {what} nor its account has a currency (Ccy)", "Amt")
        return money.amount if sign > 0 else -money.amount, currency

    def when(self, path: str) -> When | None:
        """A date or a time, whether it stands bare or inside `Dt` or `DtTm`."""
        for form in (f"{path}/DtTm", f"{path}/Dt", path):
            if text := self._only(form):
                try:
                    return _when(text)
                except ValueError:
                    cause = f"{path} is {values.quoted(text)}, not a date such as 2026-11-03"
                    raise self.refusal(cause, form) from None
        return None

    def moment(self, path: str) -> datetime | None:
        if (when := self.when(path)) is None:
            return None
        return when.time or _zoned(datetime.fromisoformat(when.day.isoformat()))


@lru_cache(maxsize=4096)
def _paths(prefix: str, tag: str) -> tuple[str, str | None]:
    """An element's path, and the start of its children's unless it is a part of its own."""
    name = tag.rpartition("}")[2]
    return prefix + name, None if name in _PARTS else f"{prefix}{name}/"


@lru_cache(maxsize=256)
def _when(text: str) -> When:
    if not (found := _WHEN.fullmatch(text)):
        raise ValueError(text)
    day = date.fromisoformat(found["day"])
    if not found["time"]:
        return When(day, None)
    on, at = day, found["time"]
    if _END_OF_DAY.fullmatch(at):
        on, at = day + timedelta(days=1), "00:00"
    return When(day, _zoned(datetime.fromisoformat(f"{on}T{at}{found['offset'] or ''}")))


def _zoned(moment: datetime) -> datetime:
    """A fixed offset keeps the date as written, and compares rightly across a clock change."""
    if moment.tzinfo:
        return moment
    return moment.replace(tzinfo=timezone(ROMANIA.utcoffset(moment) or timedelta()))
