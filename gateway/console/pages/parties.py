"""The register of participants and BRPs, each one's history, and a change of bank account."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date

from fastapi import HTTPException
from fastapi.responses import Response
from sqlalchemy import Table, select

from gateway.calendar import romanian_date
from gateway.console.access import STAFF
from gateway.console.actions import Action, Order, Subject
from gateway.console.area import Advice, Area
from gateway.console.fields import CODE, DAY, Field
from gateway.console.handing_in import hand_in_row
from gateway.console.visit import Visiting
from gateway.engine.judging import Verdict
from gateway.engine.schema import MessageState
from gateway.engine.transaction import Transaction
from gateway.errors import NotPossible
from gateway.formats.parties import PARTICIPANTS
from gateway.formats.tables.cells import folded
from gateway.listings import Listing, Record
from gateway.parties import register
from gateway.parties.register import Columns, brps, participants

area = Area()

area.advice = {
    "bank-details-flagged": Advice(
        "Check the details with the participant, then dismiss this.", link="/messages/{}"
    ),
}

PARTICIPANT = Subject(
    Listing(select(participants), participants.c.valid_from),
    "code name valid_from iban bic payout_iban payout_bic",
    "code",
    CODE,
)


@dataclass(frozen=True)
class _Step:
    """One row of a party's history, with what it changed: by column, from what to what."""

    valid_from: date | None
    message: int
    changes: dict[str, tuple[object, object]] | None


def _change_account(order: Order) -> Verdict:
    """It goes in as a participants file of one row, and so is held like any other such change."""
    code, day = order.record["code"], order.values["valid_from"]
    if (state := register.state_on(order.tx, participants, code, day)) is None:
        raise NotPossible(f"{code} is not a participant on {day}.")
    if later := [each for each in register.history(order.tx, participants)[code] if each > day]:
        raise NotPossible(
            f"{code} has a row from {later[0]}, which would bring the old account back. "
            "Upload a participants file that changes both."
        )
    row = state | {name: value for name, value in order.values.items() if name in state}
    row = {"participant" if name == "code" else name: _as_cell(v) for name, v in row.items()}
    message, verdict = hand_in_row(order, PARTICIPANTS.kind, row)
    if verdict.state == MessageState.ACCEPTED:
        raise NotPossible("Neither IBAN differs from the one in the register.")
    if verdict.state != MessageState.WAITING:
        raise NotPossible(verdict.text)
    text = f"A change of the bank account of {code} is asked for. Reason: {order.reason}"
    order.tx.log("account-change-asked", text, message=message)
    return verdict


def _as_cell(value: object) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    return " ".join(value) if isinstance(value, tuple) else str(value or "")


area.actions = [
    Action(
        "change-account",
        "Change the bank account",
        "It takes effect when a second person approves it. "
        "Without a payout account, the participant is paid on the one that is debited.",
        _change_account,
        on=PARTICIPANT,
        fields=[
            Field("valid_from", DAY),
            Field("iban"),
            Field("bic"),
            Field("payout_iban", required=False),
            Field("payout_bic", required=False),
        ],
    )
]


@area.page("/parties", STAFF, menu="Parties")
def parties(visit: Visiting) -> Response:
    words = folded(visit.asked("words"))

    def matching(table: Table) -> list[Record]:
        rows = _today(visit.tx, table)
        return [row for row in rows if any(words in folded(_as_cell(v)) for v in row.values())]

    return visit.show("parties.html", participants=matching(participants), brps=matching(brps))


@area.page("/parties/{code}", STAFF)
def party(visit: Visiting, code: str) -> Response:
    everyone = _today(visit.tx, participants)
    as_participant = [row for row in everyone if row["code"] == code]
    as_brp = [row for row in _today(visit.tx, brps) if row["code"] == code]
    if not (as_participant or as_brp):
        raise HTTPException(404)
    return visit.show(
        "party.html",
        code=code,
        roles=[
            (title, rows[0], list(_history(visit.tx, table, code))[::-1])
            for title, rows, table in (
                ("Participant", as_participant, participants),
                ("BRP", as_brp, brps),
            )
            if rows
        ],
        members=[row for row in everyone if row["brp"] == code] if as_brp else None,
        PARTICIPANT=PARTICIPANT,
    )


def _today(tx: Transaction, table: Table) -> list[Columns]:
    today, codes = romanian_date(tx.now), sorted(register.history(tx, table))
    states = (register.nearest_state(tx, table, code, today) for code in codes)
    return [
        state | {"party": state["code"], "valid_from": _since(state["valid_from"])}
        for state in states
        if state
    ]


def _history(tx: Transaction, table: Table, code: str) -> Iterator[_Step]:
    before: Columns | None = None
    for valid_from, (state, message) in register.history(tx, table)[code].items():
        changes = before and {
            name: (before[name], value)
            for name, value in state.items()
            if name != "valid_from" and before[name] != value
        }
        yield _Step(_since(valid_from), message, changes)
        before = state


def _since(valid_from: date) -> date | None:
    return None if valid_from == register.ALWAYS else valid_from
