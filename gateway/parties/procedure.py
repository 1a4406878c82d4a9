"""Loads master data. A later file adds or replaces rows, by party and date."""

from collections.abc import Sequence
from functools import partial
from typing import TypeVar

from sqlalchemy import Table

from gateway.engine import alerts
from gateway.engine.procedure import (
    Case,
    Duplicate,
    Incoming,
    MustWait,
    NeedsApproval,
    Outgoing,
    Procedure,
    text_as_body,
)
from gateway.formats.guarantees import GUARANTEES
from gateway.formats.parties import BRPS, PARTICIPANTS, BalanceResponsibleParty, Participant
from gateway.formats.problems import Problem, Rejected
from gateway.parties import guarantees, register
from gateway.parties.bank_details import Notice, account_changes, relapses
from gateway.parties.desk import INVOICE, NOTICE, SIGNED_INVOICE

P = TypeVar("P", Participant, BalanceResponsibleParty)


def procedure(notice: Notice) -> Procedure:
    unchanged = "The register is unchanged."
    accept_participants = partial(_accept_participants, notice)
    return Procedure(
        incoming=[
            Incoming(BRPS, _accept_brps, rank=1, if_rejected=unchanged),
            Incoming(PARTICIPANTS, accept_participants, rank=2, if_rejected=unchanged),
            Incoming(GUARANTEES, guarantees.accept, rank=3, if_rejected=unchanged),
        ],
        outgoing=[
            Outgoing(NOTICE, register.participant_address, as_mail=text_as_body),
            *(
                Outgoing(kind, register.participant_address, is_numbered=True)
                for kind in (INVOICE, SIGNED_INVOICE)
            ),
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


def _accept_participants(notice: Notice, case: Case, rows: Sequence[Participant]) -> str:
    news = _news(case, register.participants, rows)
    known_brps = register.history(case.tx, register.brps)
    if unknown := sorted({row.brp for row in news} - known_brps.keys()):
        raise MustWait(f"the register has no BRP {', '.join(unknown)}")
    flags = [(row.code, flag) for row in news for flag in notice.flags(case, row)]
    flags += relapses(case, news)
    if not case.approved and (changes := [c for row in news for c in account_changes(case, row)]):
        reasons = "; ".join([*changes, *(flag for _, flag in flags)])
        raise NeedsApproval(f"a change of bank account needs approval ({reasons})")
    for code, flag in flags:
        case.note(f"{flag[0].upper()}{flag[1:]}.", party=code)
    if flags:
        text = f"Message {case.message} is in the register, but {'; '.join(f for _, f in flags)}."
        alerts.report(case.tx, alerts.Alert("bank-details-flagged", str(case.message), text))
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


def _register(case: Case, table: Table, rows: Sequence[P]) -> str:
    for row in rows:
        register.put(case.tx, table, register.as_columns(row), case.message)
        since = f" from {row.valid_from}" if row.valid_from else ""
        text = f"{row.code}, {row.name}, is registered{since}."
        case.tx.log("registered", text, message=case.message, party=row.code)
    return f"{len(rows)} of its rows are new or changed"
