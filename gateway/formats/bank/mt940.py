"""Reads SWIFT MT940 statements.

The mt-940 package is not used here. It reads the amount `1000.50` as 1000, cuts a reference at
16 characters and then loses the bank's, and knows no line numbers. The tests compare with it.
"""

import calendar
import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from datetime import date
from decimal import Decimal

from gateway.formats import xml
from gateway.formats.bank import values
from gateway.formats.bank.accounts import labelled_account
from gateway.formats.bank.model import Balance, Detail, Entry, Statement
from gateway.formats.bank.mt940_fields import CLOSING, OPENING, TAG, Field, statements_in, text_of
from gateway.formats.bank.mt940_narrative import Narrative
from gateway.formats.bank.notes import Notes
from gateway.formats.bank.statements import reading_of
from gateway.formats.problems import Problem, Rejected
from gateway.formats.reading import File, Reader, Reading, binary_format

_KNOWN_TAGS = frozenset(
    {"13", "13D", "20", "21", "25", "25P", "28", "28C", "61", "64", "65", "86", "NS"}
    | {*OPENING, *CLOSING}
)
_FLOOR_LIMIT = "34F"
_AMOUNT = "0*[0-9]{1,15}(?:,[0-9]{0,5})?"
_BALANCE = re.compile(
    rf"(?P<mark>[CD])(?P<day>[0-9]{{6}})(?P<currency>[A-Z]{{3}}) ?"
    rf"(?P<amount>{_AMOUNT})\s*(-?\}}.*|-)?",
    re.ASCII,
)
_ENTRY = re.compile(
    rf"""
    (?P<value_day>[0-9]{{6}}) (?: (?P<booking_day>[0-9]{{4}}) | [ ]{{4}} )?
    (?P<mark>R?[CD]) [A-Z]? [ ]?  # the letter is the third of the currency
    (?P<amount>{_AMOUNT})
    (?P<type>[NSF][A-Z0-9 ]{{3}} | $)
    """,
    re.VERBOSE | re.IGNORECASE | re.ASCII,
)
_NUMBER = re.compile("([0-9]{1,18})(?:/([0-9]{1,9}))?")
_MONEY_IN = frozenset({"C", "RD"})
_RETURNED_ITEM = "RTI"
# In place of a reference, these say which one to look for in :86:.
_POINTERS = frozenset({"EREF", "KREF", "MARF", "MREF", "PREF"})


def _match(file: File) -> float:
    if xml.looks_like_xml(file.data) or binary_format(file.data):
        return 0
    lines = text_of(file.data[: 2**13], Notes()).splitlines()
    tags = {found[1][:2] for line in lines if (found := TAG.match(line))}
    return float(len(tags & {"20", "25", "28", "60", "61", "62"}) > 1)


def _read(file: File) -> Reading[tuple[Statement, ...]]:
    notes = Notes()
    statements = [_statement(fields, notes) for fields in statements_in(text_of(file.data, notes))]
    if not statements:
        raise Rejected(Problem("it is not an MT940, whose lines begin with tags such as :20:"))
    return reading_of(statements, statements[-1].closing or statements[-1].interim, notes)


def _statement(fields: Sequence[Field], notes: Notes) -> Statement:
    for field in fields:
        if field.tag == _FLOOR_LIMIT:
            raise field.refusal("it is an interim report (MT942), which is not read")
        if field.tag not in _KNOWN_TAGS:
            notes.add(f"the unknown field :{field.tag}: was passed over", field.place)
    holder = _required(fields, "account", "25", "25P")
    if not (account := labelled_account(holder.value)):
        raise holder.refusal("the statement names no account in :25:")
    opening = _balance(_required(fields, "opening balance", *OPENING))
    end = _required(fields, "closing balance", *CLOSING)
    last, entries = _balance(end), _entries(fields, account, opening.currency)
    # Some banks leave out the comma of a round sum, but so does a file that is cut there.
    if "," not in end.value and opening.amount + sum(e.amount for e in entries) != last.amount:
        raise end.refusal("the closing balance has no comma and does not add up; it may be cut")
    is_last = end.tag != "62M"
    name, numbering = _only(fields, "20"), _only(fields, "28C", "28")
    numbers = _NUMBER.match(numbering.value) if numbering else None
    number, page = map(int, numbers.groups("1")) if numbers else (0, 1)
    return Statement(
        id=name.value if name else "",
        account=account,
        currency=opening.currency,
        entries=entries,
        fingerprint="",
        number=number or None,
        page=page or 1,
        last_page=is_last,
        opening=opening,
        closing=last if is_last else None,
        interim=None if is_last else last,
        place=fields[0].place,
    )


def _only(fields: Sequence[Field], *tags: str) -> Field | None:
    found = [field for field in fields if field.tag in tags]
    if len(found) > 1:
        cause = f"a second :{found[1].tag}: comes before the statement has been closed by :62F:"
        raise found[1].refusal(cause)
    return found[0] if found else None


def _required(fields: Sequence[Field], what: str, *tags: str) -> Field:
    if field := _only(fields, *tags):
        return field
    raise fields[0].refusal(f"the statement has no {what} (:{tags[0]}:); the file may be cut short")


def _balance(field: Field) -> Balance:
    if not (found := _BALANCE.fullmatch(field.value.upper())):
        cause = f"{values.quoted(field.value)} is not a balance such as C261103RON1234,56"
        raise field.refusal(cause)
    return Balance(_signed(found), found["currency"], _day(found["day"], field))


def _entries(fields: Sequence[Field], account: str, currency: str) -> tuple[Entry, ...]:
    entries: list[Entry] = []
    problems: list[Problem] = []
    for position, (field, lines) in enumerate(_with_narratives(fields), 1):
        place = f"{field.place}, entry {position}"
        try:
            entries.append(_entry(field, Narrative.read(lines, account), currency, place))
        except Rejected as rejection:
            problems += (Problem(problem.cause, place) for problem in rejection.problems)
    if problems:
        raise Rejected(*problems)
    return tuple(entries)


def _with_narratives(fields: Sequence[Field]) -> Iterator[tuple[Field, list[str]]]:
    """Each :61: with the lines of its :86:. One after the closing balance is no entry's."""
    entry: tuple[Field, list[str]] | None = None
    for field in fields:
        if field.tag == "86" and entry:
            entry[1].extend(field.lines)
        elif field.tag == "61" or field.tag in CLOSING:
            if entry:
                yield entry
            entry = (field, []) if field.tag == "61" else None


def _entry(field: Field, narrative: Narrative, currency: str, place: str) -> Entry:
    if not (found := _ENTRY.match(field.value)):
        example = "2611031103C1234,56NTRF"
        cause = f"{values.quoted(field.value)} has no date, direction and amount as in {example}"
        raise field.refusal(cause)
    amount = _signed(found)
    ours, _, banks = field.value[found.end() :].partition("//")
    customer_reference = None if ours.strip(" +") in _POINTERS else values.reference(ours)
    detail = Detail(
        abs(amount),
        reference=narrative.reference or customer_reference,
        mandate=narrative.mandate,
        batch=narrative.batch,
        name=narrative.name,
        iban=narrative.iban,
        text=narrative.text,
        is_return=narrative.reason is not None or found["type"][1:].upper() == _RETURNED_ITEM,
        reason=narrative.reason,
    )
    return Entry(
        amount,
        currency,
        booked=True,
        day=_booking_day(_day(found["value_day"], field), found["booking_day"], field),
        bank_reference=values.reference(banks),
        reversal=len(found["mark"]) == 2,
        batch=None if narrative.reference else narrative.batch,
        text=values.one_line(narrative.text, *field.lines[1:]),
        details=(detail,),
        place=place,
    )


def _signed(found: re.Match[str]) -> Decimal:
    amount = values.money(Decimal(found["amount"].replace(",", ".")))
    return amount if found["mark"].upper() in _MONEY_IN else -amount


def _day(digits: str, field: Field) -> date:
    year = int(digits[:2])
    try:
        return _date(year + (2000 if year < 80 else 1900), digits[2:])
    except ValueError:
        raise field.refusal(f"{digits} is not a date such as 261103") from None


def _booking_day(value_day: date, digits: str | None, field: Field) -> date:
    """It has no year, and around New Year is not in that of the value date."""
    if digits is None or (int(digits[:2]), int(digits[2:])) == (value_day.month, value_day.day):
        return value_day
    candidates = []
    for year in range(value_day.year - 1, value_day.year + 2):
        with suppress(ValueError):
            candidates.append(_date(year, digits))
    if not candidates:
        raise field.refusal(f"{digits} is not a month and day such as 1103")
    return min(candidates, key=lambda day: abs(day - value_day))


def _date(year: int, digits: str) -> date:
    month, day = int(digits[:2]), int(digits[2:])
    # Banks that reckon interest in months of 30 days date it 30 February.
    if month == 2 and day in (29, 30):
        day = 29 if calendar.isleap(year) else 28
    return date(year, month, day)


READER: Reader[tuple[Statement, ...]] = Reader("mt940", _match, _read)
