"""Participants' accounts and mandates: what has changed, and with how much notice."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from typing import Any

from sqlalchemy import select

from gateway.calendar import DAY, BankingCalendar, romanian_date
from gateway.engine.procedure import Case
from gateway.engine.schema import messages
from gateway.engine.transaction import Transaction
from gateway.formats.parties import Participant
from gateway.parties import register

_MANDATE = "mandate", "mandate_date", "scheme", "iban"
_DETAILS = "iban", "payout_iban", "mandate", "scheme"


@dataclass(frozen=True)
class Notice:
    calendar: BankingCalendar
    banking_days: int

    def flags(self, case: Case, row: Participant) -> Iterator[str]:
        """An account outside Romania (6.1, 6.5), and a change at short notice (9.5)."""
        known = _before(case, row) or {}
        known_ibans = known.get("iban"), known.get("payout_iban")
        for iban in sorted({row.iban, row.payout_iban or row.iban}):
            if not iban.startswith("RO") and iban not in known_ibans:
                yield f"the account {iban} of {row.code} is outside Romania"
        changed = ["account"] if any(account_changes(case, row)) else []
        mandate = row.mandate, row.scheme
        if known.get("mandate") and (known["mandate"], known["scheme"]) != mandate:
            changed.append("mandate")
        if changed:
            came = select(messages.c.time).where(messages.c.id == case.message)
            told_on = romanian_date(case.tx.execute(came).scalar_one())
            if row.valid_from < self.calendar.banking_days_after(told_on, self.banking_days):
                yield (
                    f"{row.code} changes its {' and '.join(changed)} from {row.valid_from}, with "
                    f"less notice than {self.banking_days} banking days"
                )


def account_changes(case: Case, row: Participant) -> Iterator[str]:
    if known := _before(case, row):
        for use, old, new in (
            ("debited on", known["iban"], row.iban),
            ("paid to", known["payout_iban"] or known["iban"], row.payout_iban or row.iban),
        ):
            if old != new:
                yield f"from {row.valid_from}, {row.code} is {use} {new} in place of {old}"


def relapses(case: Case, rows: Sequence[Participant]) -> Iterator[tuple[str, str]]:
    """A row is a whole state, so one already registered for a later date may undo a change."""
    history = register.history(case.tx, register.participants)
    given = {(row.code, row.valid_from) for row in rows}
    for row in rows:
        old, new, states = _before(case, row), register.as_columns(row), history.get(row.code, {})
        start = min((day for day in states if day > row.valid_from), default=None)
        if old is None or start is None or (row.code, start) in given:
            continue
        later, _ = states[start]
        if undone := [name for name in _DETAILS if new[name] != old[name] == later[name]]:
            yield row.code, f"the row of {row.code} from {start} has the old {', '.join(undone)}"


def mandates(tx: Transaction) -> Iterator[dict[str, Any]]:
    """Each mandate that a participant has had, with the days on which it may be collected."""
    today = romanian_date(tx.now)
    for code, states in sorted(register.history(tx, register.participants).items()):
        spans: list[tuple[date, dict[str, Any], int]] = []
        for start, (columns, message) in states.items():
            terms = {name: columns[name] for name in _MANDATE}
            if not spans or spans[-1][1] != terms:
                spans.append((start, terms, message))
        for (start, terms, message), after in zip(spans, [*spans[1:], None], strict=True):
            if not terms["mandate"]:
                continue
            state = "future" if today < start else "in force"
            if after and after[0] <= today:
                state = "changed" if after[1]["mandate"] else "revoked"
            days = {"valid_from": start, "valid_to": after[0] - DAY if after else None}
            yield {"participant": code, **terms, **days, "state": state, "message": message}


def _before(case: Case, row: Participant) -> register.Columns | None:
    return register.nearest_state(case.tx, register.participants, row.code, row.valid_from)
