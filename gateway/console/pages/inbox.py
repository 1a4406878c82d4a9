"""The files that came in, the upload of one more, and decisions on those that wait."""

from fastapi import HTTPException
from fastapi.responses import Response

from gateway.console import message_filters, second_person
from gateway.console.access import APPROVERS, OPERATORS, STAFF
from gateway.console.actions import Action, as_notice
from gateway.console.area import LARGEST_FORM, Advice, Area
from gateway.console.handing_in import SOURCE
from gateway.console.logins import Notice
from gateway.console.search import Filter, Search
from gateway.console.subjects import INCOMING, MESSAGE
from gateway.console.visit import Visiting
from gateway.engine import receiving
from gateway.engine.judging import UNKNOWN
from gateway.engine.schema import MessageState, messages
from gateway.formats.reading import MAX_BYTES

area = Area()

_FILE = "/messages/{}"

area.advice = {
    "file-rejected": Advice("Mend the file and upload it again, or dismiss this.", MESSAGE, _FILE),
    "file-waiting": Advice("Upload the master data that it lacks, or reject it.", MESSAGE, _FILE),
    "file-held": Advice("Check with the participant by another channel first.", MESSAGE, _FILE),
    "file-stuck": Advice("Mend its permissions at the source, or remove it."),
    "source-down": Advice("Have the cause mended. The gateway keeps trying."),
}

area.actions = [
    Action(
        "approve-file",
        "Approve",
        "The file takes effect, and with it the change of bank account.",
        lambda order: order.decisions.approve_file(order.record["id"]),
        on=MESSAGE,
        offered=lambda message: message["needs_approval"],
        audience=APPROVERS,
        second_person=second_person.behind_file,
    ),
    Action(
        "reject-file",
        "Reject",
        "Gives the file up. Nothing in it takes effect.",
        lambda order: order.decisions.reject_file(order.record["id"]),
        on=MESSAGE,
        offered=lambda message: message["state"] == MessageState.WAITING,
    ),
]


@area.page("/inbox", STAFF, menu="Inbox")
def inbox(visit: Visiting) -> Response:
    kinds = [*visit.site.judge.kinds, UNKNOWN]
    filters = message_filters.for_staff(kinds, messages.c.name, Filter("state", choices=INCOMING))
    columns = "id time source kind name state reason"
    search = Search("Inbox", MESSAGE.listing, columns, filters, MESSAGE)
    # By state, which has an index: what comes in is a hundredth of what goes out.
    return search.only(messages.c.state.in_(INCOMING)).show(
        visit, "inbox.html", may_upload=visit.may(OPERATORS)
    )


@area.page("/inbox", OPERATORS, method="POST", largest_body=MAX_BYTES + LARGEST_FORM)
def upload(visit: Visiting) -> Response:
    if (sent := visit.uploaded("file")) is None:
        return visit.go_to("/inbox", Notice(visit.language.say("Choose a file first."), ok=False))
    name, content = sent
    if len(content) > MAX_BYTES:
        raise HTTPException(413)
    gateway, judge = visit.console.gateway, visit.site.judge
    file = judge.examine(name, content)
    if visit.entered("inspect"):
        return visit.show("inspected.html", file=file)
    with gateway.store.write(visit.user.actor) as tx:
        message, verdict = receiving.hand_in(tx, judge, file, content, SOURCE)
    gateway.review()
    return visit.go_to(_FILE.format(message), as_notice(verdict))
