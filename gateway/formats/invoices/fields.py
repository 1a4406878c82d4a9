"""Takes texts, dates and numbers out of anyone's UBL, and gathers what is wrong with them."""

import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal

from gateway.formats import xml
from gateway.formats.invoices.model import ZERO
from gateway.formats.invoices.ubl import one_line
from gateway.formats.problems import Problem
from gateway.formats.xml import Element

_NUMBER = re.compile(r"[+-]?(\d{1,15}(\.\d*)?|\.\d+)", re.ASCII)
_DATE = re.compile(r"(\d{4}-\d\d-\d\d)(T[\d:.]+)?(Z|[+-]\d\d:\d\d)?", re.ASCII)


def elements(parent: Element, *paths: str) -> Iterator[Element]:
    """Those at each path in turn, whatever their namespaces."""
    for path in paths:
        yield from parent.iterfind("/".join(f"{{*}}{name}" for name in path.split("/")))


def filled(parent: Element, *paths: str) -> Element | None:
    """The first one that holds text."""
    return next((element for element in elements(parent, *paths) if _text(element)), None)


def texts(parent: Element, *paths: str) -> list[str]:
    return list(filter(None, map(_text, elements(parent, *paths))))


def text(parent: Element, *paths: str) -> str:
    return next(iter(texts(parent, *paths)), "")


def _text(element: Element) -> str:
    return one_line(element.text or "")


@dataclass
class Fields:
    """A value that cannot be read is a problem, and reading goes on so as to list them all."""

    currency: str
    problems: list[Problem] = field(default_factory=list)

    def required(self, parent: Element, *paths: str) -> Element | None:
        element = filled(parent, *paths)
        if element is None:
            cause = f"{xml.local_name(parent)} lacks {paths[0]}"
            self.problems.append(Problem(cause, xml.place(parent)))
        return element

    def day(self, element: Element | None) -> date | None:
        if element is None:
            return None
        if found := _DATE.fullmatch(_text(element)):
            with suppress(ValueError):
                return date.fromisoformat(found[1])
        self._object(element, "is not a date, such as 2026-10-31")
        return None

    def number(self, element: Element | None) -> Decimal | None:
        if element is None:
            return None
        if _NUMBER.fullmatch(_text(element)):
            return Decimal(_text(element))
        self._object(element, "is not a number with a decimal point, such as 1234.56")
        return None

    def amount(self, element: Element | None, default: Decimal = ZERO) -> Decimal:
        """In the document's currency, with two decimals."""
        if element is None or (value := self.number(element)) is None:
            return default
        if not self.is_in_currency(element):
            currency = element.get("currencyID")
            self._object(element, f"is in {currency}, but the document is in {self.currency}")
        if value.quantize(ZERO) != value:
            self._object(element, "has more than two decimals, and the gateway never rounds")
        return value.quantize(ZERO) + ZERO

    def is_in_currency(self, amount: Element) -> bool:
        stated = amount.get("currencyID", "").strip().upper()
        return stated == self.currency or not stated or not self.currency

    def _object(self, element: Element, cause: str) -> None:
        what = f"{xml.local_name(element)} {_text(element)[:50]}"
        self.problems.append(Problem(f"{what} {cause}", xml.place(element)))
