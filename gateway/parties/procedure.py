"""Loads master data. A later file adds or replaces rows, by party and date."""

from collections.abc import Iterator, Sequence
from typing import TypeVar

from sqlalchemy import Table

from gateway.engine.procedure import Case, Duplicate, Incoming, MustWait, NeedsApproval, Procedure
from gateway.formats.parties import BRPS, PARTICIPANTS, BalanceResponsibleParty, Participant
from gateway.formats.problems import Problem, Rejected
from gateway.parties import register

P = TypeVar("P", Participant, BalanceResponsibleParty)


def procedure() -> Procedure:
    unchanged = "The register is unchanged."
    return Procedure(
        incoming=[
            Incoming(BRPS, _accept_brps, rank=1, if_rejected=unchanged),
            Incoming(PARTICIPANTS, _accept_participants, rank=2, if_rejected=unchanged),
        ],
        parties_of_sender=register.parties_with_address,
    )


def _accept_brps(case: Case, rows: Sequence[BalanceResponsibleParty]) -> str:
    outcome = _register(case, register.brps, news := _news(case, register.brps, rows))
    holders: dict[str, set[str]] = {}
    for code, states in register.history(case.tx, register.brps).items():
        for columns, _ in states.values():
            holders.setdefault(columns["eic"], set()).add(code)
    if shared := [
        Problem(f"{row.eic} is the EIC of {', '.join(sorted(others))}", f"{row.place}, eic")
        for row in news
        if (others := holders[row.eic] - {row.code})
    ]:
        raise Rejected(*shared)
    return outcome


def _accept_participants(case: Case, rows: Sequence[Participant]) -> str:
    news = _news(case, register.participants, rows)
    known_brps = register.history(case.tx, register.brps)
    if unknown := sorted({row.brp for row in news} - known_brps.keys()):
        raise MustWait(f"the register has no BRP {', '.join(unknown)}")
    if not case.approved and (changes := list(_account_changes(case, news))):
        raise NeedsApproval(f"a change of bank account needs approval ({'; '.join(changes)})")
    for row in news:
        for iban in {row.iban, row.payout_iban or row.iban}:
            if not iban.startswith("RO"):
                case.note(f"The account {iban} of {row.code} is outside Romania.", party=row.code)
    return _register(case, register.participants, news)


def _news(case: Case, table: Table, rows: Sequence[P]) -> list[P]:
    """The rows that change something. A file that has waited never undoes a later one."""
    history, news = register.history(case.tx, table), []
    for row in rows:
        columns = register.as_columns(row)
        known, message = history.get(row.code, {}).get(columns["valid_from"], (None, 0))
        if known == columns:
            register.put(case.tx, table, columns, max(message, case.message))
        elif message < case.message:
            news.append(row)
        else:
            case.note(f"The row of {row.code} is not used: message {message} has a later one.")
    if not news:
        raise Duplicate("the register has all its rows, or later ones in their place")
    return news


def _account_changes(case: Case, rows: Sequence[Participant]) -> Iterator[str]:
    for row in rows:
        known = register.nearest_state(case.tx, register.participants, row.code, row.valid_from)
        if known is None:
            continue
        for use, old, new in (
            ("debited on", known["iban"], row.iban),
            ("paid to", known["payout_iban"] or known["iban"], row.payout_iban or row.iban),
        ):
            if old != new:
                yield f"from {row.valid_from}, {row.code} is {use} {new} in place of {old}"


def _register(case: Case, table: Table, rows: Sequence[P]) -> str:
    for row in rows:
        register.put(case.tx, table, register.as_columns(row), case.message)
        since = f" from {row.valid_from}" if row.valid_from else ""
        text = f"{row.code}, {row.name}, is registered{since}."
        case.tx.log("registered", text, message=case.message, party=row.code)
    return f"{len(rows)} of its rows are new or changed"
