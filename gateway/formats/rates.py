"""Reads the euro's rate in lei from the files of the National Bank of Romania (BNR)."""

import re
from collections.abc import Iterator
from contextlib import suppress
from datetime import date
from decimal import Decimal

from gateway.formats import xml
from gateway.formats.problems import Problem, Rejected
from gateway.formats.reading import File, Reader, Reading

_NAMESPACES = ("{http://www.bnr.ro/xsd}", "{https://www.bnr.ro/xsd}")
_DAYS = "{*}Body/{*}Cube"
_WEB_PAGE = re.compile(
    rb"(?is)(\xef\xbb\xbf)?\s*(<\?xml[^>]*>\s*)?(<!--[^>]*>\s*)*<(!doctype\s+)?html"
)
_NAMES_BNR = re.compile(rb"(?i)\bbnr\b")


def _match(file: File) -> float:
    if _WEB_PAGE.match(file.data):
        # BNR's former addresses answer with a page, which is claimed so as to say just that.
        return float(_NAMES_BNR.search(file.data) is not None)
    root = file.root
    if root is None or xml.local_name(root) != "DataSet":
        return 0
    return float(str(root.tag).startswith(_NAMESPACES) or root.find(_DAYS) is not None)


def _read(file: File) -> Reading[dict[date, Decimal]]:
    root = _data_set(file)
    rates: dict[date, Decimal] = {}
    problems: list[Problem] = []
    notes: list[Problem] = []
    for cube in root.iterfind(_DAYS):
        try:
            day = _day(cube)
            for rate in _euro_rates(cube):
                if rates.setdefault(day, rate) != rate:
                    raise _refusal(f"{day} has two EUR rates, {rates[day]} and {rate}", cube)
            if day not in rates:
                notes.append(Problem(f"{day} has no EUR rate", xml.place(cube)))
        except Rejected as rejection:
            problems += rejection.problems
    if problems or not rates:
        raise Rejected(*problems or [Problem("it holds no EUR rate")])
    summary: dict[str, str | int] = {
        "days": len(rates),
        "first_day": min(rates).isoformat(),
        "last_day": max(rates).isoformat(),
        "eur_on_last_day": f"{rates[max(rates)]:f}",
    }
    return Reading(dict(sorted(rates.items())), summary, tuple(notes))


def _data_set(file: File) -> xml.Element:
    if _WEB_PAGE.match(file.data):
        cause = "it is a web page, not BNR's XML file of rates; those are at https://curs.bnr.ro/"
        raise Rejected(Problem(cause))
    if file.root is None or xml.local_name(file.root) != "DataSet":
        raise Rejected(Problem("it is not BNR's XML file of rates, whose root element is DataSet"))
    for base in file.root.iterfind("{*}Body/{*}OrigCurrency"):
        if (currency := (base.text or "").strip().upper()) not in ("RON", ""):
            raise _refusal(f"its rates are in {currency}, not in RON", base)
    return file.root


def _day(cube: xml.Element) -> date:
    text = cube.get("date", "").strip()
    if re.fullmatch("2[0-9]{3}-[0-9]{2}-[0-9]{2}", text):
        with suppress(ValueError):
            return date.fromisoformat(text)
    raise _refusal(f"{text!r} is not a date such as 2026-11-03", cube)


def _euro_rates(cube: xml.Element) -> Iterator[Decimal]:
    for rate in cube.iterchildren("{*}Rate"):
        text, multiplier = (rate.text or "").strip(), rate.get("multiplier", "1").strip()
        # A dash stands for a currency that was not quoted on that day.
        if rate.get("currency", "").strip().upper() != "EUR" or text in ("", "-"):
            continue
        if len(rate) or not re.fullmatch(r"[0-9]{1,6}\.[0-9]{1,10}", text) or not Decimal(text):
            raise _refusal(f"{text!r} is not a rate such as 5.2452", rate)
        if not re.fullmatch("10{0,6}", multiplier):
            raise _refusal(f"{multiplier!r} is not a multiplier such as 100", rate)
        yield Decimal(text) / int(multiplier)


def _refusal(cause: str, element: xml.Element) -> Rejected:
    return Rejected(Problem(cause, xml.place(element)))


RATES: Reader[dict[date, Decimal]] = Reader("exchange-rates", _match, _read)
