"""What holds for a statement in any format: its fingerprint, its arithmetic and its figures."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from gateway.formats.bank import values
from gateway.formats.bank.model import Balance, Statement
from gateway.formats.bank.notes import Notes
from gateway.formats.problems import Problem
from gateway.formats.reading import Reading


def reading_of(
    statements: Sequence[Statement], closing: Balance | None, notes: Notes
) -> Reading[tuple[Statement, ...]]:
    """`closing` is the balance that the file as a whole ends on."""
    for statement in statements:
        notes.extend(_doubts(statement))
    amounts = [entry.amount for statement in statements for entry in statement.entries]
    summary: dict[str, str | int | None] = {
        "accounts": " ".join(dict.fromkeys(statement.account for statement in statements)),
        "statements": len(statements),
        "entries": len(amounts),
        "credits": f"{values.total(amount for amount in amounts if amount > 0):f}",
        "debits": f"{values.total(-amount for amount in amounts if amount < 0):f}",
        "closing_balance": f"{closing.amount:f}" if closing else None,
    }
    sealed = tuple(replace(s, fingerprint=values.fingerprint(_facts(s))) for s in statements)
    return Reading(sealed, summary, notes.told())


def _facts(statement: Statement) -> Iterator[object]:
    yield statement.account
    for balance in statement.opening, statement.closing, statement.interim:
        yield balance and (balance.amount, balance.currency, balance.day)
    for e in statement.entries:
        details = [(d.amount, d.reference, d.iban, d.reason, d.text) for d in e.details]
        yield e.amount, e.currency, e.booked, e.day, e.bank_reference, e.batch, e.text, details


def _doubts(statement: Statement) -> Iterator[Problem]:
    opening, last = statement.opening, statement.closing or statement.interim
    own = statement.currency
    for balance in filter(None, (opening, last)):
        if own and balance.currency != own:
            cause = f"a balance is in {balance.currency}, but the account is in {own}"
            yield Problem(cause, statement.place)
    for entry in statement.entries:
        if own and entry.currency != own:
            cause = f"an entry is in {entry.currency}, but the account is in {own}"
            yield Problem(cause, entry.place)
        if entry.amount != round(entry.amount, 2):
            yield Problem("an amount has more than two decimals", entry.place)
    if opening and last:
        moved = values.total(entry.amount for entry in statement.entries if entry.booked)
        if (reached := opening.amount + moved) != last.amount:
            cause = (
                f"the statement does not add up: it opens with {opening.amount:f} and books "
                f"{moved:f}, which gives {reached:f}, but it ends with {last.amount:f}"
            )
            yield Problem(cause, statement.place)
