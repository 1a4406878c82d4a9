"""Disputes over notes, invoices, compensation requests and payments, from both sides."""

from collections.abc import Callable
from dataclasses import replace
from datetime import date
from functools import partial

from fastapi.responses import Response
from sqlalchemy import select

from gateway import listings
from gateway.calendar import romanian_date
from gateway.console.access import OPERATORS, PARTIES, USERS
from gateway.console.actions import Action, Order, Subject
from gateway.console.area import Advice, Area
from gateway.console.fields import CODE, DAY, FILE, MONTH, NUMBER, PROSE, QUANTITY, Field
from gateway.console.handing_in import hand_in_paper, hand_in_row
from gateway.console.pages.intraday import NOTE
from gateway.console.pages.invoices import INVOICE, REGULARISATION
from gateway.console.search import Filter, Search, whose
from gateway.console.subjects import MESSAGE, OBLIGATION, PAYMENT
from gateway.console.visit import Visiting
from gateway.engine.judging import Verdict
from gateway.engine.schema import messages
from gateway.formats.disputes import DISPUTES, INFORMATION
from gateway.formats.disputes import Subject as About
from gateway.formats.problems import printable
from gateway.listings import Record
from gateway.payments.book import PaymentState
from gateway.settlement.monthly import disputes as procedure
from gateway.settlement.monthly.tables import DisputeState, RoundState

area = Area(joins_menu=True)

DISPUTE = Subject(
    listings.DISPUTES,
    "code participant subject delivery_day month state element reason question information",
    "code",
    CODE,
)

area.advice = {
    "dispute-open": Advice("Check it, then accept, reject or ask.", DISPUTE, "/disputes/{}"),
    "information-late": Advice(
        "Remind the participant, or reject the dispute.", OBLIGATION, "/disputes?state=asked"
    ),
}


def _raise(about: Callable[[Order], Record], order: Order) -> Verdict:
    row = {"participant": order.user.party, **order.values, **about(order)}
    if isinstance(month := row.get("month"), date):
        row["month"] = f"{month:%Y-%m}"
    return hand_in_row(order, DISPUTES.kind, row)[1]


def _note(order: Order) -> Record:
    issued = select(messages.c.time).where(messages.c.id == order.record["note"])
    dated = romanian_date(order.tx.execute(issued).scalar_one())
    return {"subject": About.NOTE, "delivery_day": order.record["delivery_day"], "dated": dated}


def _payment(order: Order) -> Record:
    """One that is not booked yet is known by the date that it bears."""
    payment = order.record
    day, dated = payment["delivery_day"], payment["booked_on"] or payment["date"]
    month = None if day else (payment["period"] or "").partition("R")[0]
    return {"subject": payment["type"], "delivery_day": day, "month": month, "dated": dated}


def _of_month(subject: About, order: Order) -> Record:
    return {"subject": subject, "month": order.record["month"]}


def _inform(order: Order) -> Verdict:
    row = {"participant": order.record["participant"], "dispute": order.record["code"]}
    return hand_in_row(order, INFORMATION.kind, row | dict(order.values))[1]


def _add_evidence(order: Order) -> str:
    dispute = procedure.undecided(order.tx, order.record["code"])
    message = hand_in_paper(order, order.values["file"], dispute.participant)
    text = f"Message {message} is kept as evidence in {dispute.code}."
    if order.user.party is None:
        order.tx.log("evidence-added", f"{text} Reason: {order.reason}", message=message)
    return text


def _ask(order: Order) -> str:
    question = " ".join(order.values["question"].split())
    return order.site.month_end.disputes.ask(order.tx, order.record["code"], question)


def _decide(order: Order, *, accepted: bool) -> str:
    decide = order.site.month_end.disputes.decide
    return decide(order.tx, order.record["code"], order.reason, accepted=accepted)


def _is_undecided(dispute: Record) -> bool:
    return dispute["state"] in (DisputeState.OPEN, DisputeState.ASKED)


def _was_sent(payment: Record) -> bool:
    return bool(payment["period"] and payment["message"]) and (
        payment["state"] != PaymentState.CANCELLED
    )


_GROUNDS = [
    Field("element", label="What is disputed, such as the price or the VAT"),
    Field("reason", PROSE),
    Field("value", QUANTITY, "The figure that would be right", required=False),
    Field("evidence", PROSE, "Evidence, in words. A file is added afterwards.", required=False),
]
_INTERVAL = Field("interval", NUMBER, required=False)
_RAISE = Action(
    "dispute",
    "Raise a dispute",
    "Registers a dispute, if it comes in time. You get a receipt at once.",
    partial(_raise, lambda order: {}),
    fields=[
        Field("subject", choices=list(About)),
        Field("delivery_day", DAY, "Delivery day, for a note or a payment", required=False),
        Field("month", MONTH, "Month, for an invoice or a regularisation", required=False),
        Field("dated", DAY, "Date of the note, or of the booking", required=False),
        _INTERVAL,
        *_GROUNDS,
    ],
    audience=PARTIES,
    needs_reason=False,
)
_INFORM = Action(
    "inform",
    "Give information",
    "Adds information to the dispute. OPCOM's time to correct starts again.",
    _inform,
    on=DISPUTE,
    offered=_is_undecided,
    fields=[Field("information", PROSE)],
    audience=OPERATORS | PARTIES,
    needs_reason=False,
    singly=True,
)
_EVIDENCE = Action(
    "send-evidence",
    "Add evidence",
    "Keeps the file as the participant's paper, which it can see too.",
    _add_evidence,
    on=DISPUTE,
    offered=_is_undecided,
    fields=[Field("file", FILE, "A PDF or a picture")],
    audience=PARTIES,
    needs_reason=False,
    singly=True,
)


def _over(
    name: str,
    on: Subject,
    about: Callable[[Order], Record],
    offered: Callable[[Record], bool] = lambda record: True,
) -> Action:
    """The record says what the dispute is about, so the party gives only its grounds."""
    return replace(
        _RAISE,
        name=f"dispute-{name}",
        label="Dispute",
        operation=partial(_raise, about),
        on=on,
        offered=offered,
        fields=[*_GROUNDS, _INTERVAL] if on is NOTE else _GROUNDS,
        singly=True,
    )


area.actions = [
    _RAISE,
    _over("note", NOTE, _note),
    _over("payment", PAYMENT, _payment, _was_sent),
    _over("invoice", INVOICE, partial(_of_month, About.INVOICE)),
    _over(
        "request",
        REGULARISATION,
        partial(_of_month, About.REQUEST),
        lambda row: row["state"] == RoundState.REQUESTED,
    ),
    replace(
        _RAISE,
        name="register-dispute",
        label="Register a dispute",
        effect="Registers it for a party. It is judged as if it had come as a file.",
        fields=[Field("participant", CODE), *_RAISE.fields],
        audience=OPERATORS,
    ),
    Action(
        "accept-dispute",
        "Accept",
        "The participant is sent the reason, and the corrected document is then due.",
        partial(_decide, accepted=True),
        on=DISPUTE,
        offered=_is_undecided,
    ),
    Action(
        "reject-dispute",
        "Reject",
        "The party is sent the reason.",
        partial(_decide, accepted=False),
        on=DISPUTE,
        offered=_is_undecided,
    ),
    Action(
        "ask",
        "Ask",
        "Asks the participant for more. Our time to correct stands still meanwhile.",
        _ask,
        on=DISPUTE,
        offered=_is_undecided,
        fields=[Field("question", PROSE)],
        needs_reason=False,
        singly=True,
    ),
    _INFORM,
    _EVIDENCE,
    replace(_EVIDENCE, name="add-evidence", audience=OPERATORS, needs_reason=True),
]


@area.page("/disputes", USERS, menu="Disputes")
def all_disputes(visit: Visiting) -> Response:
    return Search(
        "Disputes",
        DISPUTE.listing,
        "code registered participant subject delivery_day month state element reason answer",
        [Filter("code", CODE), Filter("state", choices=list(DisputeState)), whose(visit)],
        buttons=["dispute", "register-dispute"],
        links={"code": "/disputes/{code}"},
    ).show(visit)


@area.page("/disputes/{code}", USERS)
def one_dispute(visit: Visiting, code: str) -> Response:
    dispute = visit.find(DISPUTE, printable(code))
    papers = procedure.evidence(
        visit.tx, dispute["participant"], dispute["registered"], dispute["decided"]
    )
    documents = MESSAGE.listing.query.order_by(messages.c.id)
    is_ours = (messages.c.cause == dispute["message"]) | (messages.c.id == dispute["corrected_by"])
    return visit.show(
        "dispute.html",
        dispute=dispute,
        papers=visit.rows(documents.where(messages.c.id.in_(papers))),
        answers=visit.rows(documents.where(is_ours)),
        DISPUTE=DISPUTE,
    )
