"""Writes statements as one CSV table, whose `amount` column holds each entry's money once."""

from collections.abc import Iterator, Sequence
from decimal import Decimal

from gateway.formats.bank import values
from gateway.formats.bank.model import Detail, Entry, Statement
from gateway.formats.tables.writing import Value, write_table

_HEADER = (
    *("account", "statement", "entry", "date", "booked", "amount", "currency", "payment_amount"),
    *("reference", "bank_reference", "batch", "mandate", "name", "iban"),
    *("reversal", "return", "reason", "text"),
)


def write_csv(statements: Sequence[Statement]) -> bytes:
    rows = (
        _row(statement, position, entry, amount, detail)
        for statement in statements
        for position, entry in enumerate(statement.entries, 1)
        for amount, detail in _shares(entry)
    )
    return write_table(_HEADER, rows)


def _shares(entry: Entry) -> Iterator[tuple[Decimal | None, Detail]]:
    """A batch is split only if its payments add up to it: the entry is what was booked."""
    amounts = [_signed(detail, entry) for detail in entry.details]
    if len(entry.details) < 2:
        yield entry.amount, entry.details[0] if entry.details else Detail()
    elif None not in amounts and values.total(filter(None, amounts)) == entry.amount:
        yield from zip(amounts, entry.details, strict=True)
    else:
        yield entry.amount, Detail()
        yield from ((None, detail) for detail in entry.details)


def _signed(detail: Detail, entry: Entry) -> Decimal | None:
    if detail.amount is None:
        return None
    return -detail.amount if (entry.amount < 0) != detail.opposite else detail.amount


def _row(
    statement: Statement, position: int, entry: Entry, amount: Decimal | None, detail: Detail
) -> list[Value]:
    texts = [entry.text] if detail.text in entry.text else [detail.text, entry.text]
    return [
        statement.account,
        statement.id,
        position,
        entry.day,
        _yes_or_no(entry.booked),
        amount,
        entry.currency,
        _signed(detail, entry),
        detail.reference,
        entry.bank_reference,
        detail.batch or entry.batch,
        detail.mandate,
        detail.name,
        detail.iban,
        _yes_or_no(entry.reversal),
        _yes_or_no(detail.is_return),
        detail.reason,
        values.one_line(*texts),
    ]


def _yes_or_no(truth: bool) -> str:
    return "yes" if truth else "no"
