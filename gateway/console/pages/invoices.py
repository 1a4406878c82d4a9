"""Our invoices, the participants' own, and the regularisations that settle the two."""

from fastapi.responses import Response

from gateway import listings
from gateway.console.access import USERS
from gateway.console.actions import Action, Order, Subject
from gateway.console.area import Advice, Area
from gateway.console.fields import AMOUNT, CODE, DAY, FILE, MONTH, NUMBER, QUANTITY, TICK, Field
from gateway.console.handing_in import hand_in_paper
from gateway.console.search import Filter, Search, contains, whose
from gateway.console.subjects import OBLIGATION, with_columns
from gateway.console.visit import Visiting
from gateway.errors import NotPossible
from gateway.settlement.monthly import charges
from gateway.settlement.monthly.received import Entered
from gateway.settlement.monthly.tables import (
    RoundState,
    invoices,
    received_invoices,
    regularisations,
)

area = Area(joins_menu=True)

INVOICE = Subject(
    with_columns(listings.INVOICES, invoices.c.id),
    "number participant month subject dated is_credit_note net vat payable pdf",
)
RECEIVED = Subject(
    with_columns(
        listings.RECEIVED_INVOICES,
        received_invoices.c.id,
        received_invoices.c.message.label("invoice"),
    ),
    "number participant month dated vat total is_original invoice differences",
)
REGULARISATION = Subject(
    with_columns(
        listings.REGULARISATIONS,
        regularisations.c.id,
        regularisations.c.message.label("compensation_request"),
        regularisations.c.confirmation.label("signed_form"),
    ),
    "month participant round mode amount state compensation_request signed_form done",
)

_THEIRS, _ROUNDS = "/invoices/received", "/invoices/regularisations"

area.advice = {
    "invoice-missing": Advice(
        "Ask the participant. Enter the invoice if it has come on paper.", OBLIGATION, _THEIRS
    ),
    "invoice-differs": Advice("Ask the participant for a correction.", link=_THEIRS),
    "request-unsigned": Advice("Have the signing certificate mended.", link=_ROUNDS),
    "compensation-late": Advice(
        "Ask the participant to confirm, then record that.", OBLIGATION, _ROUNDS
    ),
    "regularisation-late": Advice("Ask the participant for its transfer.", OBLIGATION, _ROUNDS),
}


def _enter(order: Order) -> str:
    typed = order.values
    entered = Entered(
        typed["participant"],
        typed["number"],
        typed["month"],
        charges.Subject(typed["subject"]),
        typed["mwh"],
        typed["net"],
        typed["vat"],
        typed["dated"],
        bool(typed["original"]),
    )
    return order.site.month_end.received.enter(order.tx, entered, order.reason)


def _record_original(order: Order) -> str:
    whose, number = order.record["participant"], order.record["number"]
    return order.site.month_end.received.record_original(order.tx, whose, number, order.reason)


def _replace(order: Order) -> str:
    closing = order.site.month_end.closing
    return closing.replace_invoice(order.tx, order.record["number"], order.reason)


def _confirm(order: Order) -> str:
    month, whose = order.record["month"], order.record["participant"]
    paper, file = order.values["paper"], order.values["file"]
    if order.record["state"] != RoundState.REQUESTED:
        raise NotPossible("That request no longer stands.")
    if file:
        paper = hand_in_paper(order, file, whose)
    return order.site.month_end.compensation.confirm(order.tx, month, whose, paper, order.reason)


area.actions = [
    Action(
        "enter-invoice",
        "Enter an invoice",
        "For one that came on paper. A credit note's figures are below zero. "
        "Entering a number again mends what was typed.",
        _enter,
        fields=[
            Field("participant", CODE),
            Field("number"),
            Field("month", MONTH),
            Field("subject", choices=list(charges.Subject)),
            Field("mwh", QUANTITY),
            Field("net", AMOUNT),
            Field("vat", AMOUNT),
            Field("dated", DAY, "Its date, if not the month's last", required=False),
            Field("original", TICK, "It is the original", required=False),
        ],
    ),
    Action(
        "record-original",
        "The original came",
        "Records that the original of an entered invoice has come.",
        _record_original,
        on=RECEIVED,
        offered=lambda invoice: not invoice["is_original"],
    ),
    Action(
        "replace-invoice",
        "Replace",
        "Credits the invoice, and issues it again to the details that the register now has.",
        _replace,
        on=INVOICE,
        offered=lambda invoice: not invoice["is_credit_note"],
    ),
    Action(
        "confirm-compensation",
        "Confirm",
        "Records that the participant has confirmed the compensation: in SIC if it is Romanian, "
        "and else on the signed form.",
        _confirm,
        on=REGULARISATION,
        offered=lambda row: row["state"] == RoundState.REQUESTED,
        fields=[
            Field("paper", NUMBER, "The signed form that came, by its number", required=False),
            Field("file", FILE, "Or the signed form as a file", required=False),
        ],
        singly=True,
    ),
]


@area.page("/invoices", USERS, menu="Invoices", tab="OPCOM's invoices")
def ours(visit: Visiting) -> Response:
    filters = [
        Filter("number", condition=contains(invoices.c.number)),
        whose(visit),
        Filter("month", MONTH),
    ]
    columns = INVOICE.columns + (" ubl" if visit.is_staff else "")
    return Search("OPCOM's invoices", INVOICE.listing, columns, filters, INVOICE).show(visit)


@area.page(_THEIRS, USERS, tab="Participants' invoices")
def theirs(visit: Visiting) -> Response:
    filters = [
        Filter("number", condition=contains(received_invoices.c.number)),
        whose(visit),
        Filter("month", MONTH),
    ]
    title, buttons = "Participants' invoices", ["enter-invoice"]
    return Search(title, RECEIVED.listing, RECEIVED.columns, filters, RECEIVED, buttons).show(visit)


@area.page(_ROUNDS, USERS, tab="Regularisations")
def rounds(visit: Visiting) -> Response:
    filters = [whose(visit), Filter("month", MONTH), Filter("state", choices=list(RoundState))]
    listing, columns = REGULARISATION.listing, REGULARISATION.columns
    return Search("Regularisations", listing, columns, filters, REGULARISATION).show(visit)
