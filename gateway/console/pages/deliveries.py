"""The outbox, the documents that we issued, and all that waits for an approval."""

from collections.abc import Callable

from fastapi.responses import Response

from gateway.console import message_filters, proposals, second_person
from gateway.console.access import APPROVERS, STAFF, USERS
from gateway.console.actions import Action
from gateway.console.area import Advice, Area
from gateway.console.fields import DAY, NUMBER
from gateway.console.search import Filter, Search, contains
from gateway.console.subjects import DELIVERY, MESSAGE
from gateway.console.visit import Visiting
from gateway.engine import queue
from gateway.engine.schema import DeliveryState as State
from gateway.engine.schema import MessageState, deliveries, messages
from gateway.listings import Record

area = Area(joins_menu=True)

_MOST_HELD = 500
_ONE = "/outbox?id={}"
_WAITING = "/outbox?state=waiting&destination={}"

area.advice = {
    "delivery-held": Advice("Check the file. An approver then releases it.", DELIVERY, _ONE),
    "delivery-failed": Advice("Have the cause mended, then retry.", DELIVERY, _ONE),
    "delivery-uncertain": Advice("Ask the partner whether it arrived.", DELIVERY, _ONE),
    "delivery-bounced": Advice("Mend the address, resend, and dismiss this.", DELIVERY, _ONE),
    "destination-down": Advice("Have the cause mended. The gateway keeps trying.", link=_WAITING),
    "destination-unknown": Advice(
        "Have it put back in the settings, or cancel its deliveries.", link=_WAITING
    ),
    "no-route": Advice("Have a route added, then route the document.", MESSAGE, "/messages/{}"),
}


def _while(*states: State) -> Callable[[Record], bool]:
    return lambda delivery: delivery["state"] in states


area.actions = [
    Action(
        "approve",
        "Approve",
        "Releases the delivery. It leaves at the next pass.",
        lambda order: order.decisions.approve(order.record["id"]),
        on=DELIVERY,
        offered=_while(State.HELD),
        audience=APPROVERS,
        second_person=second_person.behind_held_delivery,
    ),
    Action(
        "retry",
        "Retry",
        "Tries the delivery again at the next pass.",
        lambda order: order.decisions.retry(order.record["id"]),
        on=DELIVERY,
        offered=_while(State.FAILED, State.WAITING),
        second_person=second_person.behind_lost_payment_file,
    ),
    Action(
        "settle-arrived",
        "It arrived",
        "Records that the partner has the file. It is not sent again.",
        lambda order: order.decisions.settle(order.record["id"], arrived=True),
        on=DELIVERY,
        offered=_while(State.UNCERTAIN, State.FAILED),
    ),
    Action(
        "settle-not-arrived",
        "It did not arrive",
        "Records that the partner never got the file. It can then be retried or cancelled.",
        lambda order: order.decisions.settle(order.record["id"], arrived=False),
        on=DELIVERY,
        offered=_while(State.UNCERTAIN),
    ),
    Action(
        "resend",
        "Resend",
        "Sends the same bytes once more. A bank file is held until a second person approves it.",
        lambda order: order.decisions.resend(order.record["id"]),
        on=DELIVERY,
        offered=_while(State.DELIVERED, State.UNCERTAIN),
    ),
    Action(
        "cancel",
        "Cancel",
        "Gives the delivery up. The payments of a bank file that never left are cancelled with it.",
        lambda order: order.decisions.cancel(order.record["id"]),
        on=DELIVERY,
        offered=_while(*queue.UNSENT),
    ),
    Action(
        "route",
        "Route",
        "Queues a document that had no route when it was issued.",
        lambda order: order.decisions.route(order.record["id"]),
        on=MESSAGE,
        offered=lambda message: message["unrouted"],
    ),
]


@area.page("/outbox", STAFF, menu="Outbox")
def outbox(visit: Visiting) -> Response:
    filters = message_filters.for_staff(
        visit.site.router.kinds,
        messages.c.outgoing_name,
        Filter("state", choices=list(State)),
        Filter("destination"),
        Filter("id", NUMBER, hidden=True),
        Filter("cause", NUMBER, lambda cause: messages.c.cause == cause, hidden=True),
    )
    columns = "id changed destination name party state attempts detail"
    return Search("Outbox", DELIVERY.listing, columns, filters, DELIVERY).show(visit)


@area.page("/documents", USERS, menu="Documents")
def documents(visit: Visiting) -> Response:
    """Of any kind: what a party sees of them is for the rules of access alone to say."""
    kinds = visit.site.router.kinds
    if visit.is_staff:
        cause = Filter("cause", NUMBER, hidden=True)
        filters = message_filters.for_staff(kinds, messages.c.name, cause)
        columns = "id time kind name party day version size"
        search = Search("Documents", MESSAGE.listing, columns, filters, MESSAGE)
        return search.only(messages.c.document.is_not(None)).show(visit)
    filters = [
        Filter("name", condition=contains(messages.c.name)),
        Filter("kind", choices=sorted(name for name, kind in kinds.items() if kind.address_of)),
        Filter("day", DAY),
    ]
    columns = "time kind name day version size download"
    return Search("Documents", MESSAGE.listing, columns, filters, MESSAGE).show(visit)


@area.page("/approvals", STAFF, menu="Approvals")
def approvals(visit: Visiting) -> Response:
    held = DELIVERY.listing.query.where(deliveries.c.state == State.HELD)
    waiting = MESSAGE.listing.query.where(messages.c.state == MessageState.WAITING)
    return visit.show(
        "approvals.html",
        deliveries=visit.rows(held.order_by(deliveries.c.id).limit(_MOST_HELD)),
        files=visit.rows(waiting.where(messages.c.needs_approval).order_by(messages.c.id)),
        proposals=visit.rows(proposals.PROPOSAL.listing.query.order_by("id")),
        PROPOSAL=proposals.PROPOSAL,
        DELIVERY=DELIVERY,
        MESSAGE=MESSAGE,
    )
