"""Delivery days with their prices, positions and gates; contestations; and BRP transfers."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import date, datetime
from functools import partial

from fastapi import HTTPException
from fastapi.responses import Response
from sqlalchemy import select

from gateway import listings
from gateway.console import day_figures
from gateway.console.access import OPERATORS, PARTIES, STAFF, USERS
from gateway.console.actions import Action, Order, Subject
from gateway.console.area import Advice, Area
from gateway.console.fields import CODE, DAY, NUMBER, PROSE, TIME, Field
from gateway.console.handing_in import hand_in_form
from gateway.console.search import Filter, Search, whose
from gateway.console.subjects import MESSAGE, OBLIGATION
from gateway.console.visit import Visit, Visiting
from gateway.dayahead import transfer_cases
from gateway.dayahead.tables import ContestationState, contestations, editions, transfers
from gateway.engine.judging import Verdict
from gateway.engine.schema import events, messages
from gateway.engine.transaction import Transaction
from gateway.formats import market_results
from gateway.formats.confirmations import (
    PHYSICAL_NOTIFICATION,
    PRIORITY_CONFIRMATION,
    SETTLEMENT_CONFIRMATION,
    TRADE_CONFIRMATION,
)
from gateway.formats.contestation import CONTESTATIONS, Contestation, write_contestation
from gateway.formats.schedule import SCHEDULES

_ANSWER = re.compile(r"\(message (\d+)\)")
_WHOLE_DAY = SETTLEMENT_CONFIRMATION, PRIORITY_CONFIRMATION, market_results.KIND, SCHEDULES.kind
_TO_DAY = {"delivery_day": "/days/{delivery_day}"}
_CONTESTED = "code party delivery_day interval side reason objection state answer corrected_in"

EDITION = Subject(listings.DAYS, "delivery_day version sent closes final", "delivery_day", DAY)
CONTESTATION = Subject(listings.CONTESTATIONS, _CONTESTED, "code", CODE)
TRANSFER = Subject(
    listings.TRANSFERS, "delivery_day state round participants request reply", "delivery_day", DAY
)


def _answers(tx: Transaction, message: int) -> Iterator[tuple[int, int]]:
    """Only the log ties a schedule to every one of the TSO's answers, and not just the first."""
    about = (events.c.message == message) | events.c.text.contains(f"(message {message})")
    query = select(events.c.message, events.c.text).where(events.c.action == "tso-answered", about)
    for event in tx.execute(query):
        if answer := _ANSWER.search(event.text):
            yield event.message, int(answer[1])
    for case in tx.execute(select(transfers.c.request, transfers.c.reply)):
        if case.reply and message in case:
            yield case.request, case.reply


area = Area(answers=_answers)

_CORRECT = Advice("Send corrected results. A good answer from the TSO closes this.")
_ASK = Advice("Ask the TSO, then dismiss this.", link="/messages/{}")

area.advice = {
    "contestation-open": Advice(
        "Accept it only if the error is ours.", CONTESTATION, "/contestations?code={}"
    ),
    "price-differs": Advice("Have the results or the publication corrected.", link="/days"),
    "membership-changed": Advice("Load that day's results under a higher version.", link="/days"),
    "schedule-twice": _ASK,
    "tso-answer-unmatched": _ASK,
    "tso-silent": Advice("Phone the TSO. Waive this if it has the schedule.", OBLIGATION),
    "schedule-refused": _CORRECT,
    "schedule-changed": _CORRECT,
    "schedule-anomaly": _CORRECT,
    "transfer-reply-late": Advice("Ask the TSO for Table 2.", OBLIGATION, "/transfers"),
    transfer_cases.DIFFERS: Advice("Ask the TSO for a mended Table 2.", link="/transfers"),
    transfer_cases.TO_DO: Advice("Check the TSO's platform, then confirm.", TRANSFER, "/transfers"),
}


def _contest(order: Order) -> Verdict:
    row = Contestation(**{"party": order.user.party, **order.values})
    return hand_in_form(order, CONTESTATIONS.kind, write_contestation(row))[1]


def _answer(order: Order, *, accepted: bool) -> str:
    decide = order.site.day_ahead.contestations.decide
    return decide(order.tx, order.record["code"], order.reason, accepted=accepted)


def _extend_gate(order: Order) -> str:
    day, until = order.record["delivery_day"], order.values["until"]
    return order.site.day_ahead.gates.extend(order.tx, day, until, order.reason)


def _confirm_transfer(order: Order) -> str:
    day = order.record["delivery_day"]
    return order.site.day_ahead.transfer.confirm(order.tx, day, order.reason)


_CONTEST = Action(
    "contest",
    "Contest",
    "Registers a contestation of your confirmation or notification. You get a receipt at once.",
    _contest,
    fields=[
        Field("delivery_day", DAY),
        Field("interval", NUMBER),
        Field("side", choices=["sell", "buy"]),
        Field("about", choices=["confirmation", "notification"], required=False),
        Field("reason", PROSE),
        Field("objection", PROSE),
    ],
    audience=PARTIES,
    needs_reason=False,
)

area.actions = [
    _CONTEST,
    replace(
        _CONTEST,
        name="register-contestation",
        label="Register a contestation",
        effect="Registers it for a party. It is judged as if it had come as a file.",
        fields=[Field("party", CODE), *_CONTEST.fields],
        audience=OPERATORS,
    ),
    Action(
        "accept-contestation",
        "Accept",
        "Only our own error justifies it. The party is sent the reason, and a correction is due.",
        partial(_answer, accepted=True),
        on=CONTESTATION,
        offered=lambda row: row["state"] == ContestationState.OPEN,
    ),
    Action(
        "reject-contestation",
        "Reject",
        "The party is sent the reason.",
        partial(_answer, accepted=False),
        on=CONTESTATION,
        offered=lambda row: row["state"] == ContestationState.OPEN,
    ),
    Action(
        "extend-gate",
        "Extend the gate",
        "Keeps the gate for contestations open longer, or opens it again.",
        _extend_gate,
        on=EDITION,
        fields=[Field("until", TIME, "Until (CET/CEST)")],
    ),
    Action(
        "confirm-transfer",
        "Confirm",
        "Tells the TSO that its platform shows the modified notifications.",
        _confirm_transfer,
        on=TRANSFER,
        offered=lambda case: case["state"] == transfer_cases.State.AGREED,
    ),
]


@area.page("/days", STAFF, menu="Day-ahead")
def days(visit: Visiting) -> Response:
    columns = "delivery_day version resolution message sent closes final"
    filters = [Filter("delivery_day", DAY)]
    return Search("Day-ahead", listings.DAYS, columns, filters, links=_TO_DAY).show(visit)


@area.page("/days/{day}", STAFF)
def delivery_day(visit: Visiting, day: date, version: int | None = None) -> Response:
    tx = visit.tx
    versions = visit.rows(listings.DAYS.query.where(editions.c.day == day).order_by("version"))
    chosen = [each for each in versions if version in (None, each["version"])]
    if not chosen:
        raise HTTPException(404)
    edition = chosen[-1]
    issued = MESSAGE.listing.query.where(
        messages.c.cause == edition["message"], messages.c.day == day
    )
    documents = visit.rows(issued.order_by(messages.c.id))
    neighbours = select(editions.c.day).limit(1)
    earlier = neighbours.where(editions.c.day < day).order_by(editions.c.day.desc())
    later = neighbours.where(editions.c.day > day).order_by(editions.c.day)
    contested = listings.CONTESTATIONS.query.where(contestations.c.delivery_day == day)
    return visit.show(
        "day.html",
        edition=edition,
        versions=versions,
        earlier=tx.execute(earlier).scalar(),
        later=tx.execute(later).scalar(),
        binding=visit.site.day_ahead.gates.timetable.binding_at(day),
        zones=day_figures.zones(tx, edition, documents, visit.language),
        positions=day_figures.positions(tx, edition, documents),
        documents=[row for row in documents if row["kind"] in _WHOLE_DAY],
        contestations=visit.rows(contested.order_by(contestations.c.id)),
        transfers=visit.rows(listings.TRANSFERS.query.where(transfers.c.delivery_day == day)),
        EDITION=EDITION,
        CONTESTATION=CONTESTATION,
        TRANSFER=TRANSFER,
    )


@area.page("/contestations", USERS, menu="Contestations")
def all_contestations(visit: Visiting) -> Response:
    filters = [
        Filter("code", CODE),
        Filter("state", choices=list(ContestationState)),
        whose(visit, "party"),
        Filter("delivery_day", DAY),
    ]
    buttons = "contest", "register-contestation"
    search = Search(
        "Contestations", CONTESTATION.listing, _CONTESTED, filters, CONTESTATION, buttons
    )
    return replace(search, links=_TO_DAY if visit.is_staff else {}).show(visit)


@area.page("/transfers", STAFF, menu="BRP transfers")
def all_transfers(visit: Visiting) -> Response:
    filters = [Filter("state", choices=list(transfer_cases.State)), Filter("delivery_day", DAY)]
    search = Search("BRP transfers", TRANSFER.listing, TRANSFER.columns, filters, TRANSFER)
    return replace(search, links=_TO_DAY).show(visit)


@dataclass(frozen=True)
class OpenGate:
    day: date
    about: str
    closes: datetime


def open_gates(visit: Visit) -> list[OpenGate]:
    """What a party has been sent and can still contest."""
    tx, gates, found = visit.tx, visit.site.day_ahead.gates, []
    for edition in tx.execute(select(editions).where(editions.c.watched)).all():
        sent = select(messages.c.kind, messages.c.party).where(messages.c.day == edition.day)
        kinds = {row["kind"] for row in visit.rows(sent)}
        if TRADE_CONFIRMATION in kinds and gates.is_open(tx, edition):
            found.append(OpenGate(edition.day, "confirmation", gates.closes(tx, edition)))
        binding = gates.timetable.binding_at(edition.day)
        if PHYSICAL_NOTIFICATION in kinds and tx.now < binding:
            found.append(OpenGate(edition.day, "notification", binding))
    return found
