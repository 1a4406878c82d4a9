"""Actions that one person proposes and another approves. Until then nothing has happened.

An open proposal is an alert, so staff see it and are mailed, and its words are in the event log.
What was typed is kept as a fact beside it.
"""

import json
from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass, replace
from functools import partial

from gateway.console.access import APPROVERS
from gateway.console.actions import Action, Order, Subject, as_notice
from gateway.console.area import Advice
from gateway.console.fields import TEXT
from gateway.console.subjects import ALERT
from gateway.engine import alerts, schema
from gateway.engine.transaction import Transaction
from gateway.errors import NotPossible
from gateway.listings import Record

_CODE = "proposal-open"
_LAST = "last-proposal"
_LONGEST_EFFECT = 1500
_is_open = schema.alerts.c.code == _CODE, schema.alerts.c.closed.is_(None)

PROPOSAL = Subject(
    replace(ALERT.listing, query=ALERT.listing.query.where(*_is_open)),
    "opened text",
    "subject",
    TEXT,
)
ADVICE = {_CODE: Advice("An approver other than its author decides.", PROPOSAL, "/approvals")}
CHANGED = "It would no longer do what was proposed. Decline it, and propose it anew."


@dataclass(frozen=True)
class _Proposal:
    author: str
    action: str
    keys: Sequence[int]
    typed: Mapping[str, str]
    reason: str
    effect: str
    """What the operation said when it was tried, and so what the approver agrees to."""


class _Tried(Exception):
    """Undoes a trial."""


def in_two_steps(*actions: Action) -> list[Action]:
    """Each action as a proposal, and the two decisions that end a proposal."""
    return [
        *(
            replace(action, operation=partial(_propose, action), together=True, is_proposal=True)
            for action in actions
        ),
        Action(
            "approve-proposal",
            "Approve",
            "Does what is proposed, now, under both your names.",
            partial(_approve, {action.name: action for action in actions}),
            on=PROPOSAL,
            audience=APPROVERS,
            second_person=lambda site, tx, alert: [_load(tx, alert).author],
        ),
        Action("decline-proposal", "Decline", "Nothing is done.", _decline, on=PROPOSAL),
    ]


def _propose(action: Action, order: Order) -> str:
    assert action.on is not None
    tx, number = order.tx, int(order.tx.fact(_LAST) or 0) + 1
    effect = _try(action, order)
    typed = {field.name: str(order.values[field.name] or "") for field in action.fields}
    keys = [record[action.on.key] for record in order.records]
    proposal = _Proposal(order.user.actor, action.name, keys, typed, order.reason, effect)
    tx.set_fact(_LAST, str(number))
    tx.set_fact(f"proposal {number}", json.dumps(asdict(proposal)))

    terms = "".join(f", {name.replace('_', ' ')} {value}" for name, value in typed.items())
    rows = "; ".join(_in_words(action.on, record) for record in order.records)
    shown = effect if len(effect) <= _LONGEST_EFFECT else f"{effect[:_LONGEST_EFFECT]}…"
    text = (
        f"Proposal {number}, by {order.user.name}: {action.label.lower()}{terms}, for {rows}. "
        f"If approved: {shown} Reason: {order.reason}"
    )
    alerts.hold(tx, alerts.Alert(_CODE, str(number), text))
    return f"Proposal {number} awaits a second person. Nothing has changed yet."


def _try(action: Action, order: Order) -> str:
    """So that what cannot be done is refused to its author, and not later to the approver."""
    try:
        with order.tx.attempt():
            raise _Tried(as_notice(action.operation(order)).text)
    except _Tried as tried:
        return str(tried)


def _approve(actions: Mapping[str, Action], order: Order) -> str:
    proposal, number = _load(order.tx, order.record), order.record["subject"]
    action = actions[proposal.action]
    reason = (
        f"{proposal.reason.rstrip('.')} (proposal {number}, by {proposal.author}). "
        f"Approved: {order.reason}"
    )
    proposed = replace(
        order,
        decisions=replace(order.decisions, reason=reason),
        records=action.records(order.site, order.tx, order.user, proposal.keys),
        values={field.name: field.read(proposal.typed[field.name]) for field in action.fields},
    )
    if as_notice(action.operation(proposed)).text != proposal.effect:
        raise NotPossible(CHANGED)
    alerts.close(order.tx, _CODE, number, f"proposal {number} is approved. Reason: {order.reason}")
    return proposal.effect


def _decline(order: Order) -> str:
    number = order.record["subject"]
    alerts.close(order.tx, _CODE, number, f"proposal {number} is declined. Reason: {order.reason}")
    return f"Proposal {number} is declined."


def _load(tx: Transaction, alert: Record) -> _Proposal:
    return _Proposal(**json.loads(tx.fact(f"proposal {alert['subject']}") or "{}"))


def _in_words(subject: Subject, record: Record) -> str:
    values = (record[name] for name in subject.columns.split())
    return " ".join(str(value) for value in values if value is not None)
