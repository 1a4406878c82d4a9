"""Direct debits and payment orders, their refusals, and what staff do about one that has failed."""

import re
from collections.abc import Sequence
from dataclasses import replace
from datetime import date, timedelta

from fastapi.responses import Response
from sqlalchemy import func, select

from gateway.calendar import romanian_date
from gateway.console import bank_answers, fields, proposals
from gateway.console.access import OPERATORS, PARTIES, STAFF, USERS
from gateway.console.actions import Action, Order
from gateway.console.area import Advice, Area
from gateway.console.fields import AMOUNT, DAY, FILE, NUMBER, Field, FieldType
from gateway.console.handing_in import hand_in_paper, hand_in_row
from gateway.console.search import Filter, Search, contains, open_or_closed, whose
from gateway.console.subjects import BANK_FILE, OBLIGATION, PAYMENT, REFUSALS
from gateway.console.visit import Visiting
from gateway.engine.judging import Verdict
from gateway.formats.proofs import PROOFS
from gateway.listings import Record
from gateway.payments import assigning, book
from gateway.payments.book import Payment, PaymentState, PaymentType, payments
from gateway.settlement.tables import setbacks

area = Area(answers=bank_answers.pairs, joins_menu=True)

_DAYS_SHOWN = timedelta(days=14)
_REFUSALS = "/payments/refusals?state=open"

area.advice = {
    **proposals.ADVICE,
    "bank-file-late": Advice("Tell those concerned, then dismiss this.", link="/payments"),
    "payment-odd": Advice(
        "Check it, call the bank if need be, and dismiss this.", link="/payments"
    ),
    "bank-silent": Advice("Phone the bank. Waive this if it has the file.", OBLIGATION),
    "bank-answer-unmatched": Advice("Ask the bank, then dismiss this.", link="/messages/{}"),
    "bank-file-stopped": Advice("Ask the bank, then dismiss this.", link="/payments"),
    "payment-doubtful": Advice("Ask the bank, then dismiss this.", link="/payments"),
    "payment-refused": Advice(
        "Mend the cause, reissue the payment, and dismiss this.", link="/payments?state=refused"
    ),
    "payment-unbooked": Advice(
        "Look among the unmatched entries, or ask the bank and record its word.",
        link="/payments?message={}",
    ),
    "debit-refused": Advice(
        "Await the transfer, reissue the debit, or call the guarantee.",
        PAYMENT,
        _REFUSALS,
        by="refusal",
    ),
    "order-refused": Advice(
        "Have the seller's account mended, then reissue the order.",
        PAYMENT,
        _REFUSALS,
        by="refusal",
    ),
    "guarantee-short": Advice(
        "Have the participant pay by transfer, or reissue the debit.",
        PAYMENT,
        _REFUSALS,
        by="refusal",
    ),
    "call-unsigned": Advice("Have the signing certificate mended.", link=_REFUSALS),
    "deposit-held": Advice("Check that no transfer has come, then draw it.", PAYMENT),
    "paper-received": Advice("Read it, act on it, and dismiss this.", link="/messages/{}"),
}


def _reason_code(text: str) -> str:
    if not re.fullmatch("[A-Za-z0-9]{4}", text):
        raise ValueError(text)
    return text.upper()


def _chosen(order: Order, states: Sequence[str]) -> list[Payment]:
    """The ticked payments, or those of the ticked bank files that are in one of these states."""
    if "reference" in order.record:
        return assigning.chosen(order.tx, [row["reference"] for row in order.records], None, states)
    return [p for file in order.records for p in assigning.chosen(order.tx, (), file["id"], states)]


def _reissue(order: Order) -> str:
    failed = _chosen(order, book.FAILED)
    return " ".join(order.site.settlement.reissue(order.tx, failed, order.reason))


def _record_refusal(order: Order) -> str:
    record, code = order.site.payments.assigning.record_refusal, order.values["code"]
    return " ".join(record(order.tx, p, code, order.reason) for p in _chosen(order, book.LIVE))


def _record_booking(order: Order) -> str:
    record, day = order.site.payments.assigning.record_booking, order.values["booked_on"]
    return " ".join(record(order.tx, p, day, order.reason) for p in _chosen(order, book.LIVE))


def _draw(order: Order) -> str:
    draw = order.site.settlement.calls.draw
    return " ".join(draw(order.tx, call["reference"], order.reason) for call in order.records)


def _call(order: Order) -> str:
    refused = book.named(order.tx, order.record["reference"])
    return order.site.settlement.refusals.call_now(order.tx, refused, order.reason)


def _prove(order: Order) -> Verdict:
    debit, values = order.record, order.values
    row = {"participant": debit["participant"], "debit": debit["reference"]}
    paid = {"amount": values["amount"], "paid_on": values["paid_on"]}
    message, verdict = hand_in_row(order, PROOFS.kind, row | paid)
    if values["file"]:
        hand_in_paper(order, values["file"], debit["participant"])
    if order.user.party is None:
        text = f"Proof for {debit['reference']} is entered. Reason: {order.reason}"
        order.tx.log("proof-entered", text, message=message)
    return verdict


def _send_paper(order: Order) -> str:
    message = hand_in_paper(order, order.values["file"], order.user.party or "")
    return f"It is kept as message {message}, and staff are told."


def _can_be_reissued(payment: Record) -> bool:
    is_owed = payment["is_open"] if payment["period"] else not payment["is_followed"]
    has_failed = payment["state"] in book.FAILED and payment["message"]
    return bool(has_failed and is_owed and payment["type"] != PaymentType.CALL)


def _is_live(payment: Record) -> bool:
    return payment["state"] in book.LIVE


def _is_unpaid_debit(payment: Record) -> bool:
    return bool(payment["type"] == PaymentType.DEBIT and payment["is_open"])


_REISSUE = Action(
    "reissue",
    "Reissue",
    "Issues what has failed again, under a new reference that is linked to the old.",
    _reissue,
    on=PAYMENT,
    offered=_can_be_reissued,
)
_REFUSED = Action(
    "record-refusal",
    "Record a refusal",
    "For what the bank has told you by other means than its files.",
    _record_refusal,
    on=PAYMENT,
    offered=_is_live,
    fields=[
        Field(
            "code",
            FieldType("text", _reason_code, "Write four letters or digits, like AM04."),
            "The bank's code, like AM04",
        )
    ],
)
_BOOKED = replace(
    _REFUSED,
    name="record-booking",
    label="Record a booking",
    operation=_record_booking,
    fields=[Field("booked_on", DAY)],
)
_PROVE = Action(
    "prove",
    "Send proof of payment",
    "Proof that comes in time puts off the call on the guarantee. "
    "The debt stands until the transfer is booked.",
    _prove,
    on=PAYMENT,
    offered=lambda payment: _is_unpaid_debit(payment) and not payment["proof"],
    fields=[
        Field("amount", AMOUNT),
        Field("paid_on", DAY),
        Field("file", FILE, "A PDF or a picture", required=False),
    ],
    audience=PARTIES,
    needs_reason=False,
    singly=True,
)


def _for_a_file(action: Action, holding: str) -> Action:
    name = f"{action.name}-of-file"
    return replace(action, name=name, on=BANK_FILE, offered=lambda file: file[holding])


area.actions = [
    *proposals.in_two_steps(
        _REISSUE,
        _REFUSED,
        _BOOKED,
        _for_a_file(_REISSUE, "has_failed"),
        _for_a_file(_REFUSED, "has_live"),
        _for_a_file(_BOOKED, "has_live"),
        Action(
            "draw",
            "Draw the deposit",
            "Takes what is owed from the participant's cash deposit.",
            _draw,
            on=PAYMENT,
            offered=lambda p: (p["type"], p["state"]) == (PaymentType.CALL, PaymentState.WAITING),
        ),
    ),
    Action(
        "call",
        "Call the guarantee",
        "Calls the participant's guarantees now. The call is then held for a second person.",
        _call,
        on=PAYMENT,
        offered=lambda payment: _is_unpaid_debit(payment) and payment["owed"] > 0,
    ),
    _PROVE,
    replace(
        _PROVE, name="record-proof", label="Record proof", audience=OPERATORS, needs_reason=True
    ),
    Action(
        "send-paper",
        "Send a paper",
        "A scan or a signed form for our staff. If a debit of yours stands refused for lack of "
        "funds, it counts as proof of payment.",
        _send_paper,
        fields=[Field("file", FILE, "A PDF or a picture")],
        audience=PARTIES,
        needs_reason=False,
    ),
]


@area.page("/payments", USERS, menu="Payments", tab="Payments")
def all_payments(visit: Visiting) -> Response:
    types = [PaymentType.DEBIT, PaymentType.ORDER, *[PaymentType.CALL] * visit.is_staff]
    filters = [
        Filter("reference", condition=contains(payments.c.reference)),
        Filter("type", choices=types),
        Filter("state", choices=list(PaymentState)),
        whose(visit),
        Filter("date", DAY),
        Filter("delivery_day", DAY),
        Filter("amount", AMOUNT),
        Filter("message", NUMBER, hidden=True),
    ]
    columns = "date reference type iban amount currency state reason booked_on"
    if visit.is_staff:
        columns = "date reference type participant name amount currency state reason message"
    search = Search("Payments", PAYMENT.listing, columns, filters, PAYMENT)
    number = search.narrowed(visit)[1].values.get("message")
    file = BANK_FILE.find(visit.tx, visit.user, number) if number and visit.is_staff else None
    return search.show(visit, "payments.html", file=file, BANK_FILE=BANK_FILE)


@area.page("/payments/days", STAFF, tab="By day")
def by_day(visit: Visiting) -> Response:
    """By the date of collection or execution. What has no date yet comes first."""
    field, dated = Field("until", DAY, required=False), payments.c.date
    until = fields.read([field], visit.asked).values.get(field.name)
    latest = visit.tx.execute(select(func.max(dated))).scalar()
    last: date = until or latest or romanian_date(visit.tx.now)
    first = last - _DAYS_SHOWN
    is_planned = dated.is_(None) & (payments.c.state == PaymentState.WAITING)
    key = payments.c["date", "type", "currency", "state"]
    query = select(*key, func.count().label("count"), func.sum(payments.c.amount).label("total"))
    query = query.where(payments.c.type != PaymentType.TRANSFER).group_by(*key)
    shown = (dated > first) & (dated <= last)
    groups: dict[tuple[date | None, str, str], dict[str, Record]] = {}
    for row in visit.rows(query.where(shown if until else shown | is_planned)):
        groups.setdefault((row["date"], row["type"], row["currency"]), {})[row["state"]] = row
    return visit.show(
        "payment_days.html",
        groups=sorted(groups.items(), key=lambda g: (date.max - (g[0][0] or date.max), g[0][1:])),
        states=[state for state in PaymentState if any(state in each for each in groups.values())],
        older=visit.tx.execute(select(func.max(dated)).where(dated <= first)).scalar(),
    )


@area.page("/payments/refusals", USERS, tab="Refusals")
def refusals(visit: Visiting) -> Response:
    filters = [
        Filter("reference", condition=contains(payments.c.reference)),
        open_or_closed(setbacks.c.is_open),
        whose(visit),
    ]
    columns = "refused_on reference participant amount state reason is_open proved"
    note = None
    if visit.is_staff:
        columns += " proof owed"
        note = "Owed is what no transfer or call covers yet. It is below zero if OPCOM owes it."
    return Search("Refusals", REFUSALS, columns, filters, PAYMENT, note=note).show(visit)
